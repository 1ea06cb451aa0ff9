//! What the solver says of a board that is being drawn, as soon as it knows.

use std::{sync::Arc, time::Duration};

use bevy_egui::egui::Ui;

use puzzles::{Aim, Appraisal, Verdict, search::Budget};
use serde::Deserialize;
use serde_json::Value;

use super::samples::{details, summary};
use crate::game::{
    foundation::job::{Feed, Jobs},
    presentation::{
        boards::{Board, editor::Place},
        theme::{forms, widgets},
    },
};

/// For each question.
const PATIENCE: Duration = Duration::from_secs(8);
const PATIENCE_PER_VARIATION: Duration = Duration::from_millis(500);
const MEMORY: usize = 256 << 20;

/// Each is `None` if the time ran out.
enum Finding {
    Solvable(Option<bool>),
    Solutions(Option<u64>),
    Grade(Option<Appraisal>),
    Variation(Place, Option<u64>),
}

#[derive(Default)]
pub(super) struct Analysis(Feed<Finding>);

impl Analysis {
    pub fn start<K: Board>(
        puzzle: K::Puzzle,
        variations: Vec<(Place, Value)>,
        settings: Arc<K::Settings>,
        jobs: &Jobs,
    ) -> Self {
        Self(Feed::spawn(jobs, move |cancel, emit| {
            let budget =
                |time| Budget::unlimited().with_time(time).with_memory(MEMORY).with_cancel(cancel);
            let verdict = K::solve(&puzzle, &K::start(&puzzle), Aim::Any, &mut budget(PATIENCE));
            emit(Finding::Solvable(
                (verdict != Verdict::Timeout).then_some(verdict != Verdict::Unsolvable),
            ));
            if matches!(verdict, Verdict::Solved(_)) {
                emit(Finding::Grade(K::appraise(&settings, &puzzle, &budget(PATIENCE))));
                emit(Finding::Solutions(K::count_solutions(&puzzle, &mut budget(PATIENCE)).ok()));
            }
            for (place, other) in variations.into_iter().take_while(|_| !cancel.is_cancelled()) {
                let count =
                    |other| K::count_solutions(&other, &mut budget(PATIENCE_PER_VARIATION)).ok();
                emit(Finding::Variation(
                    place,
                    K::Puzzle::deserialize(&other).map_or(Some(0), count),
                ));
            }
        }))
    }

    pub fn variations(&self) -> impl Iterator<Item = (Place, Option<u64>)> {
        self.0.items.iter().filter_map(|finding| match *finding {
            Finding::Variation(place, count) => Some((place, count)),
            _ => None,
        })
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let is_running = self.0.poll();
        let (mut is_good, mut sentences, mut about) = (true, Vec::new(), None);
        for finding in &self.0.items {
            sentences.push(match finding {
                Finding::Solvable(Some(true)) => "Solvable.".into(),
                Finding::Solvable(known) => {
                    is_good = false;
                    if known.is_some() { "Not solvable." } else { "Too hard for the solver." }
                        .into()
                }
                Finding::Solutions(Some(1)) => "One solution.".into(),
                Finding::Solutions(Some(count)) => format!("It has {count} solutions."),
                Finding::Solutions(None) => "Solutions not counted in time.".into(),
                Finding::Grade(Some(Appraisal { grade, features, misses, metrics, .. })) => {
                    about = Some((summary(metrics, features), details(metrics, misses)));
                    format!("Grade {grade}.")
                }
                Finding::Grade(None) => "Not graded in time.".into(),
                Finding::Variation(..) => continue,
            });
        }
        ui.horizontal(|ui| {
            if !sentences.is_empty() {
                let line = forms::verdict(ui, is_good, &sentences.join(" "));
                widgets::record(ui, &sentences.join(" "), line.rect);
            }
            if is_running && forms::progress(ui, sentences.len() as f32 / 4.0) {
                self.0.stop();
            }
        });
        if let Some((summary, details)) = about {
            let line = ui.label(&summary).on_hover_text(details);
            widgets::record(ui, &summary, line.rect);
        }
    }
}
