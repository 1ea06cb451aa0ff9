//! The map lab: all 48 configurations, and the bitboards against plain queues.

#[path = "../../tests/suite/maps/plain.rs"]
mod plain;

use std::{hint::black_box, time::Duration};

use puzzles::{
    maps::{Algorithm, Configuration, Fitness, Representation, Settings},
    search::Budget,
};
use rayon::prelude::*;

use self::plain::Plain;
use crate::{percentile, timed};

const RUNS: u64 = 100;
const LIMIT: Duration = Duration::from_secs(1);

pub fn report() {
    speed();
    println!("\n| Search | Empty tiles | Path length | Connectivity |\n|---|---|---|---|");
    for configuration in
        Configuration::all().into_iter().filter(|each| each.fitness == Fitness::EMPTY)
    {
        let cells = Fitness::ALL.map(|fitness| cell(Configuration { fitness, ..configuration }));
        println!("| {configuration} | {} |", cells.join(" | "));
    }
}

/// The percentage solved, the median milliseconds and the median depth of a solution.
fn cell(configuration: Configuration) -> String {
    let settings = Settings::default();
    let search = |seed| {
        timed(|| configuration.search(&settings, seed as u64, &settings.budget().with_time(LIMIT)))
    };
    let runs: Vec<_> = (0..RUNS as usize).into_par_iter().with_max_len(1).map(search).collect();
    let depths: Vec<f64> =
        runs.iter().filter(|(run, _)| run.is_solved()).map(|(run, _)| run.depth as f64).collect();
    let median = percentile(runs.iter().map(|(_, ms)| *ms), 50);
    let places = if median < 10.0 { 2 } else { 0 };
    format!("{}%, {median:.places$}, {}", depths.len(), percentile(depths, 50))
}

/// Times whole searches, so the bitboards' figure includes the search's own work. The queues are
/// timed alone, on maps that those searches looked at.
fn speed() {
    println!(
        "| Fitness | Bitboards, with the search, ns a map | Queues alone, ns | Ratio |\n|---|---|---|---|"
    );
    let (settings, budget) = (Settings::default(), Budget::unlimited().with_work(2_000));
    let measures: [fn(&Plain) -> u32; 4] =
        [Plain::empty, Plain::path, Plain::regions, |map| map.empty() + map.path() + map.regions()];
    let all_three = Fitness::weighted([1.0; 3]).unwrap();
    for (fitness, measure) in Fitness::ALL.into_iter().chain([all_three]).zip(measures) {
        let search = Configuration {
            algorithm: Algorithm::BreadthFirst,
            representation: Representation::Narrow,
            fitness,
        };
        let seeds =
            || (0..3_000).filter(|&seed| !search.search(&settings, seed, &budget).is_solved());
        let seeds: Vec<u64> = seeds().collect();
        let (evaluations, fast) = timed(|| {
            seeds
                .iter()
                .map(|&seed| search.search(&settings, seed, &budget).evaluations)
                .sum::<u64>()
        });
        let films = seeds.iter().take(200).map(|&seed| search.film(&settings, seed, &budget));
        let maps: Vec<Plain> =
            films.flat_map(|run| run.frames).map(|frame| Plain::new(&frame.map.rows())).collect();
        let (_, slow) = timed(|| maps.iter().map(|map| measure(black_box(map))).sum::<u32>());
        let (fast, slow) = (1e6 * fast / evaluations as f64, 1e6 * slow / maps.len() as f64);
        println!("| {fitness} | {fast:.0} | {slow:.0} | {:.1} |", slow / fast);
    }
}
