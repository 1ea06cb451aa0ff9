//! Fresh puzzles from the rules as they stand, and the gallery that shows a few.

use std::time::Instant;

use bevy_egui::egui::{self, Align2, FontId, Sense, Ui, vec2};
use content::{seeds::fresh_seed, source::Source};
use egui_phosphor::bold as icon;
use itertools::Itertools;
use puzzles::{Difficulty, GenerateError, Generated, Metrics, Request, code, search::Budget};

use super::{Rules, Shop};
use crate::game::{
    foundation::{job::Feed, opening::Opening},
    presentation::{
        boards::Board,
        theme::{self, forms, widgets},
    },
};

pub(super) const PER_ROW: usize = 4;
/// The height that is kept under a picture for its rating and interest.
const CAPTION: f32 = 24.0;

pub(super) struct Sample<K: Board> {
    pub made: Generated<K>,
    pub code: String,
    features: Vec<&'static str>,
    pub seed: u64,
    pub ms: f64,
}

impl<K: Board> Sample<K> {
    pub fn new(made: Generated<K>, seed: u64, ms: f64) -> Self {
        Self { code: code::encode::<K>(&made.puzzle), made, features: Vec::new(), seed, ms }
    }
}

/// It ends at the first failure, which is then its last item.
pub(super) type Samples<K> = Feed<Result<Sample<K>, GenerateError>>;

pub(super) fn make<K: Board>(
    rules: &Rules<K>,
    first: u64,
    count: usize,
    shop: &Shop,
) -> Samples<K> {
    let (settings, grade) = (rules.settings.clone(), rules.grade);
    Feed::spawn(&shop.game.jobs, move |cancel, emit| {
        for seed in (first..).take(count) {
            let started = Instant::now();
            let made = puzzles::generate::<K>(&settings, &Request::new(grade, seed), cancel);
            let has_failed = made.is_err();
            let ms = started.elapsed().as_secs_f64() * 1000.0;
            emit(made.map(|made| Sample {
                features: K::features(&made.puzzle, &Budget::unlimited().with_cancel(cancel)),
                ..Sample::new(made, seed, ms)
            }));
            if has_failed {
                return;
            }
        }
    })
}

pub(super) fn show_failure<K: Board>(ui: &mut Ui, samples: &Samples<K>) {
    if let Some(Err(error)) = samples.items.last() {
        forms::verdict(ui, false, &error.to_string());
    }
}

pub(super) fn play<K: Board>(puzzle: &K::Puzzle, shop: &mut Shop) {
    let source = Source::new("Workshop", code::encode::<K>(puzzle));
    shop.game.openings.write(Opening::Levels { kind: K::NAME, source });
}

/// One row of pictures, each of which plays its puzzle.
pub(super) fn show_row<'a, K: Board>(
    ui: &mut Ui,
    samples: impl Iterator<Item = &'a Sample<K>>,
    shop: &mut Shop,
) {
    let palette = theme::palette(ui.ctx());
    let width = ((ui.available_width() + 6.0) / PER_ROW as f32 - 6.0).floor();
    ui.horizontal(|ui| {
        for (number, sample) in
            (1..).zip(samples.map(Some).pad_using(PER_ROW, |_| None).take(PER_ROW))
        {
            let Some(Sample { made, features, seed, ms, .. }) = sample else {
                let (area, _) = ui.allocate_exact_size(vec2(width, 0.8 * width), Sense::hover());
                ui.painter().rect_filled(area, 12.0, palette.button);
                continue;
            };
            let tile = widgets::pressable(
                ui,
                &format!("Sample {number}"),
                vec2(width, 0.8 * width),
                Sense::click(),
                palette.grass,
            );
            let (picture, foot) =
                tile.rect.shrink(7.0).split_top_bottom_at_y(tile.rect.bottom() - CAPTION);
            K::sketch(&made.puzzle, ui.painter(), picture, &palette);
            let caption =
                format!("{:.1}, interest {:.2}", made.metrics["rating"], made.metrics["interest"]);
            ui.painter().text(
                foot.center_bottom(),
                Align2::CENTER_BOTTOM,
                caption,
                FontId::proportional(12.5),
                palette.ink.into(),
            );
            let about = format!(
                "{}\n\nSeed {seed}, {ms:.0} ms. {}",
                summary(&made.metrics, features),
                details(&made.metrics, &[])
            );
            if tile.on_hover_text(egui::RichText::new(about).size(13.5)).clicked() {
                play::<K>(&made.puzzle, shop);
            }
        }
    });
}

/// What the model of a person makes of a puzzle.
pub(super) fn summary(metrics: &Metrics, features: &[&str]) -> String {
    let numbers = format!("Rating {:.2}, interest {:.2}.", metrics["rating"], metrics["interest"]);
    match features {
        [] => numbers,
        _ => format!("{numbers} Needs: {}.", features.join(", ").replace('_', " ")),
    }
}

/// The metrics behind a summary, and what its words mean.
pub(super) fn details(metrics: &Metrics, misses: &[&str]) -> String {
    let describe = |(name, value): (&&str, &f64)| {
        let miss = if misses.contains(name) { " (outside its band)" } else { "" };
        format!("{name}_{}{miss}", (value * 100.0).round() / 100.0).replace('_', "\u{a0}")
    };
    let others = metrics.iter().filter(|metric| !["rating", "interest"].contains(metric.0));
    format!(
        "Measured: {}.\n\nThe rating is how hard it should feel, in grades. The interest is how much it \
         should be liked, from about 0 to 1. The manual's Ratings page explains each need and measure.",
        others.map(describe).join(", ")
    )
}

pub(super) struct Gallery<K: Board> {
    /// It stays while the settings change, so that only their effect shows.
    seed: u64,
    made_for: Option<(u32, Difficulty)>,
    samples: Samples<K>,
}

impl<K: Board> Default for Gallery<K> {
    fn default() -> Self {
        Self { seed: fresh_seed(), made_for: None, samples: Feed::default() }
    }
}

impl<K: Board> Gallery<K> {
    pub fn show(&mut self, ui: &mut Ui, rules: &Rules<K>, shop: &mut Shop) {
        if std::mem::replace(&mut self.made_for, rules.stamp()) != rules.stamp() {
            self.samples = make(rules, self.seed, PER_ROW, shop);
        }
        let is_running = self.samples.poll();
        show_row(ui, self.samples.items.iter().flatten(), shop);
        ui.horizontal(|ui| {
            if forms::chip(ui, "Other samples", icon::SPARKLE, false) {
                *self = Self::default();
            }
            if !is_running {
                forms::note(ui, "Rating and interest. Point for more, or click to play.");
            } else if forms::progress(ui, self.samples.items.len() as f32 / PER_ROW as f32) {
                self.samples.stop();
            }
        });
        show_failure(ui, &self.samples);
    }
}
