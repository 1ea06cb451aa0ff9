//! Solves a draft, trims the floor that plays no part, and holds the result to the grade's bands.

use super::{
    BOX_CHANGES, EFFORT, Grade, IDLE_FLOOR, PUSHES, SOLVER_GAVE_UP,
    room::{Cells, Draft, each},
};
use crate::{
    Aim, Direction, Generated, Metrics, Rejection,
    search::Budget,
    sokoban::{Level, Sokoban, rules::trace, solve::solve},
};

/// The solver's allowance when a grade puts no top on `effort`.
const MAX_EFFORT: f64 = 500_000.0;
/// Trimming can change the best solution and so free more floor, but rarely more than once.
const MAX_TRIMS: usize = 3;

pub(super) fn judge(
    mut draft: Draft,
    grade: &Grade,
    budget: &Budget,
) -> Result<Generated<Sokoban>, Rejection> {
    for _ in 0..=MAX_TRIMS {
        let mut budget = budget.fork(grade.effort.most.min(MAX_EFFORT) as u64);
        let Generated { puzzle: level, solution, mut metrics } =
            solved(draft.level(), &mut budget).ok_or(SOLVER_GAVE_UP)?;
        // Trimming keeps this solution and adds none, so the fewest pushes are already final.
        grade.pushes.admit(metrics["pushes"], PUSHES)?;

        let used = cells_used(&draft, &solution);
        let floor = trimmed(&draft, used, grade.idle_floor.0);
        if floor != draft.floor {
            draft.floor = floor;
            continue;
        }
        let idle = draft.frame.regions(floor & !used).map(Cells::count_ones).max().unwrap_or(0);
        metrics.extend([("idle_floor", idle.into()), ("floor", floor.count_ones().into())]);
        grade.box_changes.admit(metrics["box_changes"], BOX_CHANGES)?;
        grade.effort.admit(metrics["effort"], EFFORT)?;
        return Ok(Generated { puzzle: level, solution, metrics });
    }
    Err(IDLE_FLOOR)
}

/// A level with a solution of the fewest pushes, and what is measured on that.
pub(super) fn solved(level: Level, budget: &mut Budget) -> Option<Generated<Sokoban>> {
    let solution = solve(&level, level.start(), Aim::Optimal, budget).ok()??;
    let mut metrics = measure(&level, &solution);
    metrics.insert("effort", budget.spent() as f64);
    Some(Generated { puzzle: level, solution, metrics })
}

fn measure(level: &Level, solution: &[Direction]) -> Metrics {
    let pushes: Vec<(usize, Direction)> = trace(level, level.start(), solution)
        .filter_map(|step| Some((step.pushed?, step.way)))
        .collect();
    let counts = [
        ("boxes", level.start().boxes().len()),
        ("moves", solution.len()),
        ("pushes", pushes.len()),
        ("box_lines", pushes.chunk_by(|a, b| a == b).count()),
        ("box_changes", pushes.windows(2).filter(|pair| pair[0].0 != pair[1].0).count()),
    ];
    counts.into_iter().map(|(name, count)| (name, count as f64)).collect()
}

/// Every cell a box visits is a goal or is later stepped on, so the player's track is enough.
fn cells_used(draft: &Draft, solution: &[Direction]) -> Cells {
    let start = (draft.player, draft.player | draft.goals | draft.boxes);
    let step = |(player, used), &way: &Direction| {
        let player = draft.frame.shift(player, way);
        (player, used | player)
    };
    solution.iter().fold(start, step).1
}

/// Walls up idle patches from their far side until none is larger than `limit`.
/// Some idle floor stays on purpose: a room cut to its solution gives the solution away.
fn trimmed(draft: &Draft, used: Cells, limit: u32) -> Cells {
    let frame = draft.frame;
    let mut floor = draft.floor;
    loop {
        floor = frame.without_nooks(frame.flood(used, floor), used);
        let Some(patch) = frame.regions(floor & !used).find(|patch| patch.count_ones() > limit)
        else {
            return floor;
        };
        let mut near = used;
        while patch & !(near | frame.around(near) & floor) != 0 {
            near |= frame.around(near) & floor;
        }
        floor ^= each(patch & !near).next().unwrap_or(patch);
    }
}
