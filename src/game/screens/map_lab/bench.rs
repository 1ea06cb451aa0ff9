//! One side of the lab: a configuration, a film of one search, and the range of many.

use std::time::{Duration, Instant};

use bevy_egui::egui::{self, Ui, vec2};
use content::{charts::map_range, seeds::fresh_seed, statistics::percentile};
use egui_phosphor::bold as icon;
use puzzles::{
    maps::{Algorithm, Configuration, Fitness, Map, Representation, Run, Settings},
    search::Ending,
};

use super::pictures;
use crate::game::{
    foundation::{
        clock::Clock,
        job::{Feed, Jobs},
    },
    presentation::theme::{forms, plots, widgets},
};

const RUNS: u64 = 300;
const TIME_LIMIT: Duration = Duration::from_secs(1);
const MEMORY: usize = 128 << 20;
/// A search takes milliseconds, so it is filmed and then shown at this pace.
const FRAMES_PER_SECOND: f32 = 30.0;

const ALGORITHMS: [&str; 8] = [
    "Breadth first",
    "Depth first",
    "Best first",
    "Monte Carlo",
    "Hill climbing",
    "Annealing",
    "Evolution strategy",
    "Genetic algorithm",
];

pub(super) struct Bench {
    configuration: Configuration,
    /// Each run and its milliseconds. The first is filmed.
    runs: Feed<(Run, f64)>,
    frame: f32,
    bin: Option<(usize, usize)>,
    /// The run whose map is on show, in place of the film.
    chosen: Option<usize>,
}

impl Bench {
    pub fn new(configuration: Configuration) -> Self {
        Self { configuration, runs: Feed::default(), frame: 0.0, bin: None, chosen: None }
    }

    pub fn start(&mut self, settings: &Settings, seed: u64, jobs: &Jobs) {
        let (settings, configuration) = (settings.clone(), self.configuration);
        let runs = Feed::spawn(jobs, move |cancel, emit| {
            for offset in (0..RUNS).take_while(|_| !cancel.is_cancelled()) {
                let budget =
                    settings.budget().with_time(TIME_LIMIT).with_memory(MEMORY).with_cancel(cancel);
                let search = if offset == 0 { Configuration::film } else { Configuration::search };
                let started = Instant::now();
                emit((
                    search(&configuration, &settings, seed + offset, &budget),
                    started.elapsed().as_secs_f64() * 1000.0,
                ));
            }
        });
        *self = Self { runs, ..Self::new(configuration) };
    }

    pub fn stop(&mut self) {
        self.runs.stop();
    }

    /// Returns a map that is to become a Sokoban room.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        name: &str,
        settings: &Settings,
        jobs: &Jobs,
        clock: &mut Clock,
        is_furnishing: bool,
    ) -> Option<Map> {
        let before = self.configuration;
        self.choose(ui, name);
        if self.configuration != before {
            self.start(settings, fresh_seed(), jobs);
        }
        let is_running = self.runs.poll();
        let frames = self.runs.items.first().map_or(0, |(run, _)| run.frames.len());
        if (self.frame as usize) < frames {
            self.frame += FRAMES_PER_SECOND * clock.delta;
            clock.keep_moving();
        }
        let side = ((ui.available_height() - 84.0) / 2.0).min(ui.available_width() * 0.48);
        ui.horizontal_top(|ui| self.show_search(ui, name, side));
        let sent = ui.horizontal(|ui| self.show_caption(ui, name, is_furnishing)).inner;
        ui.horizontal_top(|ui| self.show_range(ui, name, settings, side));
        ui.horizontal(|ui| {
            let solved = self.runs.items.iter().filter(|(run, _)| run.is_solved()).count();
            let median = percentile(self.runs.items.iter().map(|(_, ms)| *ms), 50).unwrap_or(0.0);
            ui.label(format!(
                "{solved} of {} solved, median {median:.2} ms",
                self.runs.items.len()
            ));
            if is_running && forms::progress(ui, self.runs.items.len() as f32 / RUNS as f32) {
                self.stop();
            }
        });
        sent
    }

    fn choose(&mut self, ui: &mut Ui, name: &str) {
        let Configuration { algorithm, representation, fitness } = &mut self.configuration;
        ui.horizontal(|ui| {
            forms::menu(
                ui,
                &format!("{name} algorithm"),
                algorithm,
                Algorithm::ALL.into_iter().zip(ALGORITHMS),
            );
            if algorithm.is_tree_search() {
                forms::chips(
                    ui,
                    representation,
                    &Representation::ALL.map(|each| (each, each.name())),
                );
            }
        });
        ui.horizontal(|ui| {
            let mut weights = fitness.weights();
            ui.label(widgets::faint(ui.ctx(), "Weights:", forms::TEXT));
            for (weight, goal) in weights.iter_mut().zip(["empty", "path", "connectivity"]) {
                ui.label(goal);
                if forms::number(ui, &format!("{name} {goal}"), weight, 0.0..=100.0).dragged() {
                    *weight = weight.round();
                }
            }
            *fitness = Fitness::weighted(weights).unwrap_or(*fitness);
        });
    }

    fn show_search(&self, ui: &mut Ui, name: &str, side: f32) {
        let film = self.runs.items.first().map(|(run, _)| run);
        let frames = film
            .map_or(&[][..], |run| &run.frames[..run.frames.len().min(self.frame as usize + 1)]);
        let map = self.shown().map(|run| &run.map).or(frames.last().map(|frame| &frame.map));
        pictures::large(ui, map, side);
        let series = |of: fn(&puzzles::maps::Frame) -> f64| {
            frames.iter().map(|frame| [(frame.evaluations as f64).log10(), of(frame)]).collect()
        };
        let length = film.map_or(1.0, |run| (run.evaluations as f64).log10().ceil());
        let course = plots::Course {
            across: "maps tried: best and latest fitness",
            length,
            top: 1.0,
            is_logarithmic: true,
        };
        plots::curves(
            ui,
            name,
            vec2(ui.available_width(), side),
            course,
            series(|frame| frame.best),
            series(|frame| frame.fitness),
        );
    }

    /// The finished run that is on show: the chosen one, or the filmed one once the film is over.
    fn shown(&self) -> Option<&Run> {
        let (run, _) = self.runs.items.get(self.chosen.unwrap_or(0))?;
        (self.chosen.is_some() || self.frame as usize >= run.frames.len()).then_some(run)
    }

    fn show_caption(&self, ui: &mut Ui, name: &str, is_furnishing: bool) -> Option<Map> {
        let Some(run) = self.shown() else {
            let is_stopped = self.runs.items.is_empty() && !self.runs.is_running();
            ui.label(if is_stopped { "Stopped before the first map." } else { "Searching…" });
            return None;
        };
        let is_connected = run.measures.regions == 1;
        let label = if is_furnishing { "Making a level…" } else { "Play as Sokoban" };
        let button =
            ui.scope(|ui| forms::command(ui, label, icon::PLAY, is_connected && !is_furnishing));
        widgets::record(ui, &format!("{name} play"), button.response.rect);
        let ending = match run.ending {
            Ending::Solved => "",
            Ending::Stuck => "Stuck. ",
            Ending::OutOfMemory => "Out of memory. ",
            _ => "Out of time. ",
        };
        let regions = if is_connected {
            "connected".into()
        } else {
            format!("{} regions", run.measures.regions)
        };
        ui.add(
            egui::Label::new(format!(
                "{ending}{} empty, path {}, {regions}",
                run.measures.empty, run.measures.path
            ))
            .truncate(),
        );
        button.inner.then(|| run.map.clone())
    }

    fn show_range(&mut self, ui: &mut Ui, name: &str, settings: &Settings, side: f32) {
        let range = map_range(
            settings,
            self.configuration.fitness,
            self.runs.items.iter().map(|(run, _)| run),
        );
        plots::heat_map(ui, &format!("{name} bin"), &range, vec2(side + 30.0, side), &mut self.bin);
        ui.vertical(|ui| match self.bin.and_then(|bin| range.bins.get(&bin)) {
            Some(indices) => {
                let maps = indices.iter().map(|&index| (index, &self.runs.items[index].0.map));
                pictures::thumbnails(ui, name, maps, side, &mut self.chosen);
            }
            None => forms::note(ui, "Each solved map lands in a bin, and darker bins hold more. Pick one to see its maps."),
        });
    }
}
