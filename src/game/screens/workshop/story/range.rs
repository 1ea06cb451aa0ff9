//! What a story can make, over many seeds.

use std::sync::Arc;

use bevy_egui::egui::{self, Ui, vec2};
use content::island::Island;
use egui_phosphor::bold as icon;
use itertools::Itertools;
use puzzles::{
    search::{Budget, Progress},
    story::{Measures, Rule, measure},
};

use super::Shop;
use crate::game::{
    foundation::{job::Job, opening::NewGame},
    presentation::theme::{forms, plots},
};

pub(super) struct RangeTab {
    seeds: u64,
    /// The story that was measured, and over how many seeds.
    subject: Option<(Arc<Island>, u64)>,
    job: Option<(Job<Measures>, Arc<Progress>)>,
    measures: Option<Measures>,
    /// The area whose steps are counted; all of them if absent.
    area: Option<usize>,
}

impl Default for RangeTab {
    fn default() -> Self {
        Self { seeds: 200, subject: None, job: None, measures: None, area: None }
    }
}

impl RangeTab {
    fn start(&mut self, island: &Arc<Island>, shop: &Shop) {
        let (progress, seeds) = (Arc::new(Progress::new()), self.seeds);
        let (measured, reported) = (island.clone(), progress.clone());
        let job = Job::spawn(&shop.game.jobs, move |cancel| {
            measure(
                &measured.story,
                0..seeds,
                NewGame::USUAL_DIFFICULTY,
                &reported,
                &Budget::unlimited().with_cancel(cancel),
            )
        });
        *self = Self {
            seeds,
            subject: Some((island.clone(), seeds)),
            job: Some((job, progress)),
            ..Self::default()
        };
    }

    /// Returns the number of a rule that was clicked.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        island: Option<&Arc<Island>>,
        shop: &Shop,
    ) -> Option<usize> {
        let Some(island) = island else {
            forms::note(ui, "There is nothing to measure until the story can be read.");
            return None;
        };
        ui.horizontal(|ui| {
            ui.label("Seeds");
            forms::number(ui, "Seeds", &mut self.seeds, 1..=10_000);
            let is_stale =
                self.subject.as_ref().is_none_or(|(measured, _)| !Arc::ptr_eq(measured, island));
            if forms::chip(ui, "Measure", icon::PLAY, false) || is_stale {
                self.start(island, shop);
            }
            let Some((job, progress)) = &mut self.job else { return };
            ui.ctx().request_repaint_after_secs(0.3);
            let outcome = job.take();
            if outcome.is_some() || forms::progress(ui, progress.fraction() as f32) {
                (self.job, self.measures) = (None, outcome.and_then(Result::ok));
            }
        });
        let (measures, (_, seeds)) = self.measures.as_ref().zip(self.subject.as_ref())?;
        let summary = format!(
            "{} of {seeds} games can be won, and {} of them differ.",
            measures.won, measures.distinct
        );
        forms::verdict(ui, measures.won as u64 == *seeds, &summary);
        let shown = egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for line in content::story_measures::summary(measures) {
                ui.add(egui::Label::new(line).wrap());
            }
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| show_areas(ui, measures, &mut self.area));
                let areas = measures
                    .areas
                    .iter()
                    .enumerate()
                    .filter(|(index, _)| self.area.is_none_or(|area| area == *index));
                let counts = areas.flat_map(|(_, area)| area.steps.iter().copied()).counts();
                plots::histogram(
                    ui,
                    "steps",
                    vec2(ui.available_width(), 220.0),
                    "steps in a puzzle",
                    counts.into_iter(),
                );
            });
            let rules = || island.story.rules().iter().unique_by(|rule| rule.number);
            let unused =
                rules().filter(|rule| rule.fails.is_none() && measures.rule_uses[rule.number] == 0);
            let telling = rules().filter(|rule| measures.telling_rules.contains(&rule.number));
            let unused = show_rules(ui, "Rules never used", unused.collect());
            show_rules(ui, "Rules whose clue names all of their answer", telling.collect())
                .or(unused)
        });
        shown.inner
    }
}

fn show_rules(ui: &mut Ui, heading: &str, rules: Vec<&Rule>) -> Option<usize> {
    forms::subheading(ui, format!("{heading}: {}", rules.len()));
    rules.into_iter().fold(None, |clicked, rule| {
        let line = forms::verdict(ui, false, &rule.to_string())
            .on_hover_cursor(egui::CursorIcon::PointingHand);
        clicked.or(line.clicked().then_some(rule.number))
    })
}

fn show_areas(ui: &mut Ui, measures: &Measures, chosen: &mut Option<usize>) {
    egui::Grid::new("areas").spacing([10.0, 3.0]).show(ui, |ui| {
        forms::chips(ui, chosen, &[(None, "All areas")]);
        ui.label("different");
        ui.end_row();
        for (index, area) in measures.areas.iter().enumerate() {
            forms::chips(ui, chosen, &[(Some(index), &area.area)]);
            ui.label(area.distinct.to_string());
            ui.end_row();
        }
    });
}
