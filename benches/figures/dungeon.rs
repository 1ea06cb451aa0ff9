//! Dungeons: the choice of inner generator, and evolution against random genotypes.

use puzzles::{
    Difficulty, Kind,
    dungeon::{Dungeon, Evolution, Settings, express},
    search::{Budget, optimize::Optimizer},
};

use crate::{dungeon_by_sat, percentile, timed};

const RUNS: u64 = 10;
const GENERATIONS: usize = 60;
const SHOWN: [usize; 7] = [0, 10, 20, 30, 40, 50, 60];

pub fn report() {
    let (settings, budget) = (Dungeon::default_settings(), Budget::unlimited());
    println!(
        "| Grade | Whole dungeons by search, ms | Bare layouts by SAT, ms | 40 generations, s |\n|---|---|---|---|"
    );
    for grade in Difficulty::ALL {
        let genotypes = settings.genotypes(grade);
        let (made, ours) =
            timed(|| express(&settings, Some(grade), &genotypes[0], 20, 1, &budget).len());
        let (found, by_sat) = timed(|| dungeon_by_sat::layouts(&genotypes[0], 20));
        let (_, evolving) = timed(|| Evolution::new(Some(grade), 0).run(&settings, &budget, drop));
        println!(
            "| {grade} | {made} in {ours:.1} | {found} in {by_sat:.0} | {:.1} |",
            evolving / 1000.0
        );
    }

    println!(
        "\n| Search | Best fitness at generations {SHOWN:?} | Parents' mean at 40 | The best at 40, on fresh dungeons | 40 generations, s |\n|---|---|---|---|---|"
    );
    let [evolved, random] = [("Evolved", None), ("Random", Some(Optimizer::Sampling))]
        .map(|(name, optimizer)| row(&settings, name, optimizer));
    let without_quorum =
        Dungeon::read_settings(&Dungeon::DEFAULT_SETTINGS.replace("quorum: 10", "quorum: 1"))
            .unwrap();
    row(&without_quorum, "Evolved, with a quorum of 1", None);
    let wins = evolved.iter().zip(&random).filter(|(evolved, random)| evolved > random).count();
    println!("\nOn fresh dungeons the evolved genotype is the fitter in {wins} of {RUNS} runs.");
}

/// Returns each run's champion's fitness on other dungeons, in which its luck has no part.
fn row(settings: &Settings, name: &str, optimizer: Option<Optimizer>) -> Vec<f64> {
    let (mut curves, mut fresh, mut times) = (Vec::new(), Vec::new(), Vec::new());
    for seed in 0..RUNS {
        let (mut evolution, mut curve) = (Evolution::new(None, seed), Vec::new());
        (evolution.generations, evolution.optimizer) = (GENERATIONS, optimizer);
        let started = std::time::Instant::now();
        evolution
            .run(settings, &Budget::unlimited(), |generation| {
                curve.push((generation, started.elapsed()))
            })
            .unwrap();
        let again = (0..5).flat_map(|seed| {
            express(settings, None, &curve[40].0.champion, 20, seed, &Budget::unlimited())
        });
        fresh.push(mean(again.map(|made| made.metrics["fitness"])));
        times.push(curve[40].1.as_secs_f64());
        curves.push(curve);
    }
    let best = SHOWN.map(|at| format!("{:.2}", mean(curves.iter().map(|curve| curve[at].0.best))));
    let parents = mean(curves.iter().map(|curve| curve[40].0.mean));
    println!(
        "| {name} | {} | {parents:.2} | {:.2} | {:.1} at most |",
        best.join(", "),
        mean(fresh.iter().copied()),
        percentile(times, 100)
    );
    fresh
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    if count > 0.0 { sum / count } else { 0.0 }
}
