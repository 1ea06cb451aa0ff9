//! Generation time, variety and difficulty for every kind and grade, beside the time on one thread.

use std::collections::HashSet;

use itertools::Itertools;
use puzzles::{
    Difficulty, Generated, Kind, Request, code,
    dungeon::{Dungeon, Tile},
    refraction::{Device, Refraction},
    search::Cancel,
    witness::{Choices, Witness},
};

use crate::{percentile, timed};

const SEEDS: u64 = 100;

pub fn report() {
    println!(
        "| Kind | Grade | Median ms | 95th percentile | 95th on one thread | Different of {SEEDS} | Median metrics |"
    );
    println!("|---|---|---|---|---|---|---|");
    puzzles::for_each_kind!(K => rows::<K>(K::NAME, &Default::default()));
    let mut joint = Choices::default();
    joint.joint = true;
    rows::<Witness>("joint witness", &joint);
    variety();
}

fn many<K: Kind>(grade: Difficulty, seeds: u64) -> Vec<Generated<K>> {
    let settings = K::default_settings();
    let make = |seed| puzzles::generate(&settings, &Request::new(grade, seed), &Cancel::new());
    (0..seeds).map(|seed| make(seed).unwrap()).collect()
}

fn variety() {
    println!(
        "\n| Grade | Refraction: sums in 200 seeds | Dungeons: greedy wins of {SEEDS} | Most steps | Pairings |"
    );
    println!("|---|---|---|---|---|");
    for grade in Difficulty::ALL {
        let sum = |made: &Generated<Refraction>| {
            let devices = made.puzzle.fixed().map(|(_, piece)| piece.device);
            devices.filter(|device| *device != Device::Blocker).sorted().collect_vec()
        };
        let sums = many::<Refraction>(grade, 200).iter().map(sum).unique().count();
        let dungeons = many::<Dungeon>(grade, SEEDS);
        let all = |metric| dungeons.iter().map(move |made| made.metrics[metric]);
        let pairing = |Generated { puzzle, .. }: &Generated<Dungeon>| {
            let place = |end| puzzle.squares().find(|&at| puzzle.tile(at) == end);
            (puzzle.width(), puzzle.height(), place(Tile::Start), place(Tile::Finish))
        };
        let pairings = dungeons.iter().map(pairing).unique().count();
        let (wins, steps) = (all("greedy").sum::<f64>(), percentile(all("steps"), 100));
        println!("| {grade} | {sums} | {wins} | {steps} | {pairings} |");
    }
}

fn rows<K: Kind>(name: &str, variant: &K::Variant) {
    let (settings, one_thread) =
        (K::default_settings(), rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap());
    for grade in Difficulty::ALL {
        let make = |seed| {
            let request = Request::new(grade, seed).with_variant(variant.clone());
            timed(|| puzzles::generate::<K>(&settings, &request, &Cancel::new()).unwrap())
        };
        let (made, times): (Vec<_>, Vec<_>) = (0..SEEDS).map(make).unzip();
        let alone = one_thread.install(|| percentile((0..SEEDS).map(|seed| make(seed).1), 95));
        let different =
            made.iter().map(|made| code::encode::<K>(&made.puzzle)).collect::<HashSet<_>>().len();
        let median = |metric: &&str| {
            format!("{metric} {:.1}", percentile(made.iter().map(|made| made.metrics[metric]), 50))
        };
        let metrics: Vec<String> = made[0].metrics.keys().map(median).collect();
        let [median, slow] = [50, 95].map(|percent| percentile(times.clone(), percent));
        println!(
            "| {name} | {grade} | {median:.1} | {slow:.1} | {alone:.1} | {different} | {} |",
            metrics.join(", ")
        );
    }
}
