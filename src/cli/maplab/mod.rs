//! `maplab`: searches for maps with one configuration, or compares all 48.

mod report;

use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use content::{
    assets::{AssetFolders, maps_file},
    palette::theme_file,
};
use puzzles::maps::{Algorithm, Configuration, Fitness, Representation, Run, Settings};
use rayon::prelude::*;

use super::{Failure, Outcome, fresh_seed, output, require_seeds, seconds};

#[derive(clap::Args)]
pub struct MapLab {
    /// The search
    #[arg(long, value_name = "A", required_unless_present = "all", ignore_case = true, value_parser = one_of(Algorithm::ALL, Algorithm::name))]
    algorithm: Option<Algorithm>,
    /// How a tree search changes the map; the optimizers ignore it
    #[arg(long, value_name = "R", default_value = "narrow", ignore_case = true, value_parser = one_of(Representation::ALL, Representation::name))]
    representation: Representation,
    /// empty, path or connectivity; or a weighted mixture, such as path:2,connectivity
    #[arg(long, value_name = "F", required_unless_present = "all")]
    fitness: Option<Fitness>,
    /// Compare all 48 configurations
    #[arg(long, conflicts_with_all = ["algorithm", "representation", "fitness"])]
    all: bool,
    /// Searches to a configuration, from consecutive seeds [default: 1, or 12 with --all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=100_000))]
    runs: Option<u64>,
    /// The first seed [default: a random one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How long each search may take [default: as in maps.ron, or 1 with --all]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// Another size, up to 64x64, with the goals scaled to it
    #[arg(long, value_name = "WxH", value_parser = size)]
    size: Option<(usize, usize)>,
    /// Write CSV and heat maps to this folder [default: none, or maplab with --all]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print one JSON object to a run
    #[arg(long)]
    json: bool,
}

fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    all: [T; N],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.map(name)).try_map(move |word| {
        all.into_iter().find(|&each| name(each).eq_ignore_ascii_case(&word)).ok_or("unknown")
    })
}

fn size(text: &str) -> Result<(usize, usize), &'static str> {
    let (width, height) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
    width.parse().ok().zip(height.parse().ok()).ok_or("give a size such as 16x12")
}

/// A run, with what the library does not know of it.
struct Trial {
    configuration: Configuration,
    seed: u64,
    run: Run,
    ms: f64,
}

impl MapLab {
    pub(super) fn run(&self, assets: &AssetFolders) -> Outcome {
        let settings = self.settings(assets)?;
        let (first, runs) = (
            self.seed.unwrap_or_else(fresh_seed),
            self.runs.unwrap_or(if self.all { 12 } else { 1 }),
        );
        require_seeds(first, runs)?;
        let configurations = match self.algorithm.zip(self.fitness) {
            Some((algorithm, fitness)) => {
                vec![Configuration { algorithm, representation: self.representation, fitness }]
            }
            None => Configuration::all(),
        };
        let folder = self.out.clone().or(self.all.then(|| "maplab".into()));
        folder.as_deref().map(output::require_folder).transpose()?;
        let palette = assets.load(&theme_file())?;

        let bar = output::progress_bar(runs * configurations.len() as u64);
        let trials_of = |&configuration: &Configuration| -> Vec<Trial> {
            bar.set_message(format!("{configuration}, {}", configuration.fitness));
            let offsets = (0..runs as usize).into_par_iter().with_max_len(1);
            offsets
                .map(|offset| self.trial(&settings, configuration, first + offset as u64))
                .inspect(|_| bar.inc(1))
                .collect()
        };
        let trials: Vec<_> = configurations.par_iter().with_max_len(1).map(trials_of).collect();
        drop(bar);
        for trial in trials.iter().flatten().filter(|_| self.json || !self.all) {
            output::say(if self.json {
                report::as_json(trial).to_string()
            } else {
                report::as_text(trial)
            })?;
        }
        if let Some(folder) = &folder {
            report::write_files(folder, &trials, &settings, &palette)?;
        }
        if !self.json && (self.all || runs > 1) {
            output::say(report::table(&trials))?;
        }
        if let Some(folder) = folder.filter(|_| !self.json) {
            output::say(format!(
                "\nWrote summary.csv, runs.csv and the heat maps to {}",
                folder.display()
            ))?;
        }
        Ok(())
    }

    fn settings(&self, assets: &AssetFolders) -> Result<Settings, Failure> {
        let settings = assets.load(&maps_file())?;
        let Some((width, height)) = self.size else { return Ok(settings) };
        settings.resized(width, height).map_err(|fault| Failure::Usage(format!("--size: {fault}")))
    }

    fn trial(&self, settings: &Settings, configuration: Configuration, seed: u64) -> Trial {
        let limit = self.time_limit.or(self.all.then_some(Duration::from_secs(1)));
        let budget =
            limit.map_or_else(|| settings.budget(), |limit| settings.budget().with_time(limit));
        let started = Instant::now();
        let run = configuration.search(settings, seed, &budget);
        Trial { configuration, seed, run, ms: output::milliseconds(started.elapsed()) }
    }
}
