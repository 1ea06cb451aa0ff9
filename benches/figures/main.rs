//! Prints the tables of docs/performance.md. Arguments choose sections by name.
//!
//! These are distributions over seeds and counts under a time limit, which a harness that repeats
//! one call cannot give. `calls.rs` uses one.

mod dungeon;
mod dungeon_by_sat;
mod fling;
mod generation;
mod journey;
mod maps;
mod refraction;
mod sokoban;
mod story;
mod witness;

use std::{path::PathBuf, time::Instant};

use puzzles::{Kind, collection::Collection};

const SECTIONS: &[(&str, fn())] = &[
    ("generation", generation::report),
    ("sokoban", sokoban::report),
    ("fling", fling::report),
    ("witness", witness::report),
    ("refraction", refraction::report),
    ("dungeon", dungeon::report),
    ("journey", journey::report),
    ("maps", maps::report),
    ("story", story::report),
];

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, report) in SECTIONS
        .iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|word| word == name))
    {
        println!("\n## {name}\n");
        report();
    }
}

/// The result, and the milliseconds it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let started = Instant::now();
    (work(), started.elapsed().as_secs_f64() * 1000.0)
}

fn percentile(values: impl IntoIterator<Item = f64>, percent: usize) -> f64 {
    content::statistics::percentile(values, percent).unwrap_or(f64::NAN)
}

/// The puzzles of a file of outside data, or `None` with a note if that is not to hand.
fn reference<K: Kind>(name: &str) -> Option<Vec<K::Puzzle>> {
    let path =
        std::env::var_os("PUZZLEWRIGHT_REFERENCE").map(|folder| PathBuf::from(folder).join(name));
    let Some(bytes) = path.and_then(|path| std::fs::read(path).ok()) else {
        println!("Skipped: {name} was not found under PUZZLEWRIGHT_REFERENCE.");
        return None;
    };
    let collection = Collection::<K>::read(&puzzles::text::decode(&bytes).ok()?);
    Some(collection.entries.into_iter().map(|entry| entry.puzzle).collect())
}
