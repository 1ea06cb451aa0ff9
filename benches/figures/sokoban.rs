//! How much of the Microban sets the Sokoban solver clears.

use std::time::Duration;

use puzzles::{Aim, Kind, Verdict, search::Budget, sokoban::Sokoban};
use rayon::prelude::*;

use crate::{percentile, reference, timed};

const LIMIT: Duration = Duration::from_secs(10);

pub fn report() {
    println!(
        "| Set | Solver | Solved in {LIMIT:?} each | Median ms | Not solved |\n|---|---|---|---|---|"
    );
    for set in ["Microban", "Microban_II"] {
        let Some(levels) = reference::<Sokoban>(&format!("sokoban/{set}.txt")) else { continue };
        for (name, aim) in [("fast", Aim::Any), ("fewest pushes", Aim::Optimal)] {
            let solve = |level| {
                Sokoban::solve(
                    level,
                    &Sokoban::start(level),
                    aim,
                    &mut Budget::unlimited().with_time(LIMIT),
                )
            };
            let runs: Vec<_> = levels
                .par_iter()
                .with_max_len(1)
                .map(|level| timed(|| matches!(solve(level), Verdict::Solved(_))))
                .collect();
            let missed: Vec<String> = (1..)
                .zip(&runs)
                .filter(|(_, run)| !run.0)
                .map(|(number, _)| format!("{number}"))
                .collect();
            let median = percentile(runs.iter().map(|run| run.1), 50);
            println!(
                "| {set} | {name} | {} of {} | {median:.2} | {} |",
                runs.len() - missed.len(),
                runs.len(),
                missed.join(", ")
            );
        }
    }
}
