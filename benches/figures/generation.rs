//! Generation time, variety and difficulty for every kind and grade.

use std::collections::HashSet;

use puzzles::{Difficulty, Kind, Request, code, search::Cancel};

use crate::{percentile, timed};

const SEEDS: u64 = 100;

pub fn report() {
    println!(
        "| Kind | Grade | Median ms | 95th percentile ms | Different of {SEEDS} | Median metrics |"
    );
    println!("|---|---|---|---|---|---|");
    puzzles::for_each_kind!(K => Difficulty::ALL.into_iter().for_each(row::<K>));
}

fn row<K: Kind>(grade: Difficulty) {
    let settings = K::default_settings();
    let make = |seed| {
        timed(|| {
            puzzles::generate::<K>(&settings, &Request::new(grade, seed), &Cancel::new()).unwrap()
        })
    };
    let (made, times): (Vec<_>, Vec<_>) = (0..SEEDS).map(make).unzip();
    let different =
        made.iter().map(|made| code::encode::<K>(&made.puzzle)).collect::<HashSet<_>>().len();
    let median = |name: &&str| {
        format!(
            "{name} {}",
            (percentile(made.iter().map(|made| made.metrics[name]), 50) * 10.0).round() / 10.0
        )
    };
    let metrics: Vec<String> = made[0].metrics.keys().map(median).collect();
    let [median, slow] = [50, 95].map(|percent| percentile(times.clone(), percent));
    println!(
        "| {} | {grade} | {median:.1} | {slow:.1} | {different} | {} |",
        K::NAME,
        metrics.join(", ")
    );
}
