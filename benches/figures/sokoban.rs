//! How much of the Microban sets the Sokoban solver clears, beside the `soukoban` crate.

use std::time::Duration;

use puzzles::{
    Aim, Kind, Verdict,
    search::Budget,
    sokoban::{Level, Sokoban},
};
use rayon::prelude::*;

use crate::{percentile, reference, timed};

const LIMIT: Duration = Duration::from_secs(10);

type Solver = fn(&Level, Aim) -> bool;

const SOLVERS: &[(&str, Solver)] = &[
    ("ours", ours),
    #[cfg(feature = "peers")]
    ("soukoban", peer),
];

pub fn report() {
    println!(
        "| Set | Solver | Aim | Solved in {LIMIT:?} each | Median ms |\n|---|---|---|---|---|"
    );
    for set in ["Microban", "Microban_II"] {
        let Some(levels) = reference::<Sokoban>(&format!("sokoban/{set}.txt")) else { continue };
        for ((name, solve), aim) in itertools::iproduct!(SOLVERS, [Aim::Any, Aim::Optimal]) {
            let runs: Vec<_> = levels
                .par_iter()
                .with_max_len(1)
                .map(|level| timed(|| solve(level, aim)))
                .collect();
            let (solved, median) = (
                runs.iter().filter(|run| run.0).count(),
                percentile(runs.iter().map(|run| run.1), 50),
            );
            println!("| {set} | {name} | {aim:?} | {solved} of {} | {median:.2} |", runs.len());
        }
    }
}

fn ours(level: &Level, aim: Aim) -> bool {
    let verdict = Sokoban::solve(
        level,
        &Sokoban::start(level),
        aim,
        &mut Budget::unlimited().with_time(LIMIT),
    );
    matches!(verdict, Verdict::Solved(_))
}

#[cfg(feature = "peers")]
fn peer(level: &Level, aim: Aim) -> bool {
    use soukoban::solver::{Algorithm, Solver, Strategy};

    let Ok(map) = Sokoban::write_text(level).parse() else { return false };
    let solver =
        &Solver::new(map, if aim == Aim::Any { Strategy::Quick } else { Strategy::PushOptimal });
    let (running, stopped) = std::sync::mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let _ = stopped.recv_timeout(LIMIT);
            solver.request_stop();
        });
        let _running = running;
        solver.search(Algorithm::AStar).is_ok()
    })
}
