//! The expressive range of a grade: any two metrics over many seeds.

use bevy_egui::egui::{Ui, vec2};
use content::{
    charts::{Axis, HeatMap},
    statistics::percentile,
};
use egui_phosphor::bold as icon;
use itertools::Itertools;
use puzzles::Difficulty;

use super::{
    Rules, Shop,
    samples::{self, Sample, Samples},
};
use crate::game::presentation::{
    boards::Board,
    theme::{forms, plots},
};

const TIME: &str = "milliseconds";
const BINS: usize = 16;

pub(super) struct RangeTab<K: Board> {
    seeds: usize,
    made_for: Option<(u32, Difficulty)>,
    samples: Samples<K>,
    axes: [&'static str; 2],
    bin: Option<(usize, usize)>,
}

impl<K: Board> Default for RangeTab<K> {
    fn default() -> Self {
        Self {
            seeds: 100,
            made_for: None,
            samples: Samples::default(),
            axes: ["rating", "interest"],
            bin: None,
        }
    }
}

fn value<K: Board>(sample: &Sample<K>, metric: &str) -> f64 {
    sample.made.metrics.get(metric).copied().unwrap_or(sample.ms)
}

impl<K: Board> RangeTab<K> {
    pub fn show(&mut self, ui: &mut Ui, rules: &Rules<K>, shop: &mut Shop) {
        if std::mem::replace(&mut self.made_for, rules.stamp()) != rules.stamp() {
            (self.samples, self.bin) = (samples::make(rules, 0, self.seeds, shop), None);
        }
        ui.horizontal(|ui| {
            ui.label("Seeds");
            forms::number(ui, "Seeds", &mut self.seeds, 1..=2_000);
            if forms::chip(ui, "Measure", icon::PLAY, false) {
                self.made_for = None;
            }
            if self.samples.poll()
                && forms::progress(ui, self.samples.items.len() as f32 / self.seeds as f32)
            {
                self.samples.stop();
            }
        });
        samples::show_failure(ui, &self.samples);
        let made: Vec<&Sample<K>> = self.samples.items.iter().flatten().collect();
        let Some(first) = made.first() else { return };
        let metrics: Vec<&'static str> = first.made.metrics.keys().copied().chain([TIME]).collect();
        let axes = self.axes;
        ui.horizontal(|ui| {
            for (axis, label) in self.axes.iter_mut().zip(["Across", "Up"]) {
                ui.label(label);
                forms::menu(
                    ui,
                    label,
                    axis,
                    metrics.iter().map(|&metric| (metric, metric.replace('_', " "))),
                );
            }
        });
        self.bin.take_if(|_| axes != self.axes);

        let axis = |metric: &str| {
            let values = || made.iter().map(|sample| value(sample, metric));
            let (least, most) = values().minmax().into_option().unwrap_or_default();
            Axis::covering(metric, least, most, values().all(|value| value.fract() == 0.0), BINS)
        };
        let places =
            made.iter().map(|sample| self.axes.map(|metric| value(sample, metric))).enumerate();
        let map = HeatMap::new(axis(self.axes[0]), axis(self.axes[1]), places);
        let size = vec2(
            ui.available_width(),
            (ui.available_height() - 0.2 * ui.available_width() - 56.0).max(120.0),
        );
        plots::heat_map(ui, "Fullest bin", &map, size, &mut self.bin);
        let [median, slow, slowest] = [50, 95, 100]
            .map(|percent| percentile(made.iter().map(|sample| sample.ms), percent).unwrap_or(0.0));
        let different = made.iter().map(|sample| &sample.code).unique().count();
        ui.label(format!("{different} different of {}. Made in {median:.1} ms; 95% within {slow:.1}, all within {slowest:.1}.", made.len()));
        match self.bin.and_then(|bin| map.bins.get(&bin)) {
            Some(indices) => samples::show_row(ui, indices.iter().map(|&index| made[index]), shop),
            None => forms::note(
                ui,
                "Darker bins hold more puzzles. Click one to see some, and play them.",
            ),
        }
    }
}
