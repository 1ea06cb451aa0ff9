//! What is measured on a level: its shortest solution, and how a fallible player fares.

mod ideas;
mod player;

use itertools::Itertools;

pub(super) use self::ideas::FEATURES;
use super::{
    Level, Tile,
    rules::trace,
    solve::{
        positions::{Positions, Step},
        solve,
    },
};
use crate::{
    Aim, Direction, Metrics,
    search::{Budget, Exhausted},
};

pub(super) const TERMS: [&str; 12] = [
    "base",
    "boxes",
    "seated",
    "moves",
    "pushes",
    "box_lines",
    "box_changes",
    "pushes_away",
    "returns",
    "surprise",
    "restarts",
    "effort",
];

/// Beyond this much work, any solution stands in for the shortest.
pub(super) const WORK_ON_SHORTEST: u64 = 80_000;

/// A solution, of the fewest pushes if that can be had, and its counts.
pub(super) fn solved(level: &Level, budget: &Budget) -> Option<(Vec<Direction>, Metrics)> {
    let mut shortest = budget.fork(WORK_ON_SHORTEST);
    let solution = solve(level, level.start(), Aim::Optimal, &mut shortest)
        .or_else(|_| solve(level, level.start(), Aim::Any, &mut budget.fork(u64::MAX)))
        .ok()??;
    let metrics = counts(level, &solution, shortest.spent());
    Some((solution, metrics))
}

/// What can be read off a solution that took the solver `effort`.
pub(super) fn counts(level: &Level, solution: &[Direction], effort: u64) -> Metrics {
    let pushes: Vec<(usize, Direction)> = trace(level, level.start(), solution)
        .filter_map(|step| Some((step.pushed?, step.way)))
        .collect();
    let boxes = level.start().boxes();
    let counts = [
        ("boxes", boxes.len()),
        ("seated", boxes.iter().filter(|&&cell| level.tile(cell) == Tile::Goal).count()),
        ("moves", solution.len()),
        ("pushes", pushes.len()),
        ("box_lines", pushes.chunk_by(|a, b| a == b).count()),
        ("box_changes", pushes.windows(2).filter(|pair| pair[0].0 != pair[1].0).count()),
        ("effort", effort as usize),
    ];
    counts.into_iter().map(|(name, count)| (name, count as f64)).collect()
}

/// Adds what the fallible player makes of a level that `solution` wins.
pub(super) fn add_play(
    level: &Level,
    solution: &[Direction],
    metrics: &mut Metrics,
    budget: &Budget,
) -> Result<(), Exhausted> {
    let budget = &mut budget.fork(u64::MAX);
    let mut positions = Positions::new(level, budget)?;
    let shortest = positions.follow(solution, budget)?;
    let restarts = player::restarts(&mut positions, budget)?;
    let (line, surprise) = player::likeliest_line(&positions, budget)?;
    let distances = [Positions::START].into_iter().chain(shortest.iter().map(|step| step.leads_to));
    let away = distances.map(|id| positions.distance(id)).tuple_windows().filter(|(a, b)| b >= a);
    metrics.extend([
        ("restarts", restarts),
        ("surprise", surprise),
        ("pushes_away", away.count() as f64),
        ("returns", returns(&line) as f64),
    ]);
    Ok(())
}

/// How often a line goes back to a box that it had left.
fn returns(line: &[Step]) -> usize {
    let (mut left, mut count) = (Vec::new(), 0);
    for go in line.chunk_by(|a, b| a.onto == b.from) {
        let before = left.len();
        left.retain(|&cell| cell != go[0].from);
        count += before - left.len();
        left.push(go[go.len() - 1].onto);
    }
    count
}

/// The ideas that are needed in a level that `solution` wins.
pub(super) fn features(
    level: &Level,
    solution: &[Direction],
    budget: &Budget,
) -> Result<Vec<&'static str>, Exhausted> {
    let mut positions = Positions::new(level, budget)?;
    let line = positions.follow(solution, &mut budget.fork(u64::MAX))?;
    ideas::needed(&mut positions, &line, budget)
}
