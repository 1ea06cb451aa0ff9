//! Runs a dungeon evolution in view, and makes its result a grade's genotypes.

use bevy_egui::egui::{Ui, vec2};
use content::{genotypes, seeds::fresh_seed};
use egui_phosphor::bold as icon;
use puzzles::{
    Difficulty, Kind,
    dungeon::{Dungeon, Evolution, Evolved, Generation},
    search::Budget,
};

use super::{
    Binder, Shop,
    samples::{self, Sample},
};
use crate::game::{
    foundation::job::Feed,
    presentation::theme::{forms, plots},
};

enum Report {
    Generation(Generation),
    /// Some dungeons of a new champion.
    Champion(Vec<Sample<Dungeon>>),
    Finished(Vec<Evolved>),
}

pub(super) struct EvolutionTab {
    /// The one that is running, or ran last.
    evolution: Evolution,
    generations: usize,
    reports: Feed<Report>,
}

impl Default for EvolutionTab {
    fn default() -> Self {
        let evolution = Evolution::new(None, 0);
        Self { evolution, generations: evolution.generations, reports: Feed::default() }
    }
}

impl EvolutionTab {
    pub fn stop(&mut self) {
        self.reports.stop();
    }

    fn start(&mut self, settings: <Dungeon as Kind>::Settings, grade: Difficulty, shop: &Shop) {
        self.evolution = Evolution::new(Some(grade), fresh_seed());
        self.evolution.generations = self.generations;
        let evolution = self.evolution;
        self.reports = Feed::spawn(&shop.game.jobs, move |cancel, emit| {
            let (budget, mut champion) = (Budget::unlimited().with_cancel(cancel), None);
            let evolved = evolution.run(&settings, &budget, |generation| {
                if champion.replace(generation.champion) != Some(generation.champion) {
                    let started = std::time::Instant::now();
                    let dungeons = evolution.dungeons(&settings, &generation.champion, &budget);
                    let ms =
                        started.elapsed().as_secs_f64() * 1000.0 / dungeons.len().max(1) as f64;
                    let shown = dungeons.into_iter().take(samples::PER_ROW);
                    emit(Report::Champion(
                        shown.map(|made| Sample::new(made, evolution.seed, ms)).collect(),
                    ));
                }
                emit(Report::Generation(generation));
            });
            emit(Report::Finished(genotypes::best_of(
                [&evolved.unwrap_or_default()[..]].into_iter(),
            )));
        });
    }

    pub fn show(&mut self, ui: &mut Ui, binder: &mut Binder, grade: Difficulty, shop: &mut Shop) {
        let is_running = self.reports.poll();
        let (mut curve, mut champion, mut best) = (Vec::new(), &[][..], None);
        for report in &self.reports.items {
            match report {
                Report::Generation(generation) => curve.push(*generation),
                Report::Champion(samples) => champion = samples,
                Report::Finished(evolved) => best = Some(evolved),
            }
        }
        let (mut starts, mut stops) = (false, false);
        ui.horizontal(|ui| {
            ui.label("Generations");
            forms::number(ui, "Generations", &mut self.generations, 1..=500);
            starts =
                forms::chip(ui, &format!("Evolve grade {grade}"), icon::PLAY, curve.is_empty());
            stops = is_running
                && forms::progress(
                    ui,
                    curve.len() as f32 / (self.evolution.generations + 1) as f32,
                );
            if let Some((best, grade)) =
                best.filter(|best| !best.is_empty()).zip(self.evolution.grade)
                && forms::chip(ui, &format!("Adopt as grade {grade}"), icon::CHECK, true)
            {
                match genotypes::adopted(binder.text(0), grade, best) {
                    Ok(text) => {
                        binder.edit(0, text, None);
                        shop.game.notices.inform("Adopted. Save to put it in force.");
                    }
                    Err(why) => {
                        shop.game.notices.problem("workshop", "Nothing was adopted", vec![why])
                    }
                }
            }
        });
        let series = |of: fn(&Generation) -> f64| {
            (0..).zip(&curve).map(|(number, each)| [f64::from(number), of(each)]).collect()
        };
        let length =
            if curve.is_empty() { self.generations } else { self.evolution.generations } as f64;
        let course = plots::Course {
            across: "generation: best fitness, and the parents' mean (dashed)",
            length,
            top: 2.0,
            is_logarithmic: false,
        };
        let size = vec2(
            ui.available_width(),
            (ui.available_height() - 0.2 * ui.available_width() - 56.0).max(120.0),
        );
        plots::curves(
            ui,
            "evolution",
            size,
            course,
            series(|each| each.best),
            series(|each| each.mean),
        );
        match (curve.last(), best) {
            (_, Some(best)) if best.is_empty() => {
                _ = forms::verdict(ui, false, genotypes::NONE_FOUND)
            }
            (Some(last), _) => {
                _ = ui.label(format!(
                    "Best {:.3}, mean {:.3}. The best genotype gives these; click to play.",
                    last.best, last.mean
                ))
            }
            (None, _) => forms::note(
                ui,
                "Fitness is how much the way winds, plus how much of the reckless agent's damage the smart one avoids.",
            ),
        }
        samples::show_row(ui, champion.iter(), shop);
        if let Some(Ok(settings)) = starts.then(|| Dungeon::read_settings(binder.text(0))) {
            self.start(settings, grade, shop);
        } else if stops {
            self.stop();
        }
    }
}
