//! The map lab's results as text, JSON, a table, CSV and heat maps.

use std::path::Path;

use content::{
    charts::{map_range, svg},
    palette::Palette,
    source::Fault,
    statistics::percentile,
};
use puzzles::{maps::Settings, search::Ending};
use serde_json::{Value, json};

use super::Trial;
use crate::cli::output::{self, number};

fn ending(trial: &Trial) -> &'static str {
    match trial.run.ending {
        Ending::Solved => "solved",
        Ending::OutOfMemory => "out of memory",
        Ending::Stuck => "stuck",
        _ => "out of time",
    }
}

/// The fields that say which configuration a record is about, and then `more`.
fn record(Trial { configuration, .. }: &Trial, more: Value) -> Value {
    let mut record = json!({
        "algorithm": configuration.algorithm.name(),
        "representation": configuration.representation_used().map(|used| used.name()),
        "fitness": configuration.fitness.to_string(),
    });
    if let (Some(record), Value::Object(more)) = (record.as_object_mut(), more) {
        record.extend(more);
    }
    record
}

pub(super) fn as_json(trial @ Trial { run, .. }: &Trial) -> Value {
    let fields = json!({
        "seed": trial.seed,
        "start": run.start,
        "solved": run.is_solved(),
        "ending": ending(trial),
        "empty": run.measures.empty,
        "path": run.measures.path,
        "regions": run.measures.regions,
        "score": run.fitness,
        "depth": run.depth,
        "deepest": run.deepest,
        "evaluations": run.evaluations,
        "ms": trial.ms,
        "rows": run.map.rows(),
    });
    record(trial, fields)
}

pub(super) fn as_text(trial @ Trial { run, seed, ms, .. }: &Trial) -> String {
    format!(
        "; Seed {seed}, from {}% empty: {} after {ms:.1} ms and {} maps{}\n{}\n\
         ; Empty {}, path {}, regions {}, fitness {:.3}, depth {}\n",
        run.start,
        ending(trial),
        run.evaluations,
        if run.is_solved() { "" } else { "; this is the best" },
        run.map.rows().join("\n"),
        run.measures.empty,
        run.measures.path,
        run.measures.regions,
        run.fitness,
        run.depth,
    )
}

fn summary(trials: &[Trial]) -> Value {
    let solved = || trials.iter().filter(|trial| trial.run.is_solved());
    let times = || trials.iter().map(|trial| trial.ms);
    let fields = json!({
        "runs": trials.len(),
        "solved_percent": number(100.0 * solved().count() as f64 / trials.len() as f64),
        "median_ms": percentile(times(), 50).map(number),
        "mean_ms": number(times().sum::<f64>() / trials.len() as f64),
        "solution_depth": percentile(solved().map(|trial| trial.run.depth as f64), 50).map(number),
        "deepest": percentile(trials.iter().map(|trial| trial.run.deepest as f64), 50).map(number),
    });
    record(&trials[0], fields)
}

pub(super) fn table(trials: &[Vec<Trial>]) -> String {
    let line = |[fitness, search, solved, median, mean, depth, deepest]: [&str; 7]| {
        format!(
            "{fitness:<13} {search:<18} {solved:>7} {median:>10} {mean:>9} {depth:>7} {deepest:>8}"
        )
    };
    let row = |trials: &Vec<Trial>| {
        let (summary, configuration) = (summary(trials), trials[0].configuration);
        let figure = |field: &str, places| {
            summary[field].as_f64().map_or("-".into(), |figure| format!("{figure:.places$}"))
        };
        line([
            &configuration.fitness.to_string(),
            &configuration.to_string(),
            &(figure("solved_percent", 0) + "%"),
            &figure("median_ms", 2),
            &figure("mean_ms", 1),
            &figure("solution_depth", 0),
            &figure("deepest", 0),
        ])
    };
    let heading = line(["Fitness", "Search", "Solved", "Median ms", "Mean ms", "Depth", "Deepest"]);
    [heading].into_iter().chain(trials.iter().map(row)).collect::<Vec<_>>().join("\n")
}

pub(super) fn write_files(
    folder: &Path,
    trials: &[Vec<Trial>],
    settings: &Settings,
    palette: &Palette,
) -> Result<(), Fault> {
    output::write_csv(&folder.join("summary.csv"), trials.iter().map(|trials| summary(trials)))?;
    output::write_csv(&folder.join("runs.csv"), trials.iter().flatten().map(as_json))?;
    for group in trials.chunk_by(|a, b| a[0].configuration.fitness == b[0].configuration.fitness) {
        let fitness = group[0][0].configuration.fitness;
        let map = |trials: &Vec<Trial>| {
            let runs = trials.iter().map(|trial| &trial.run);
            (trials[0].configuration.to_string(), map_range(settings, fitness, runs))
        };
        let maps: Vec<_> = group.iter().map(map).collect();
        let name = format!("range-{}.svg", fitness.to_string().replace([':', ','], "-"));
        let title = format!("Expressive range, for {fitness}");
        output::write_file(&folder.join(name), svg::heat_maps(&title, &maps, palette))?;
    }
    Ok(())
}
