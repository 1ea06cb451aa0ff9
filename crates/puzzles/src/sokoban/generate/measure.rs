//! Solves a draft, trims the floor and the boxes that play no part, and holds the result to the grade's bands.

use super::{
    BOX_CHANGES, BOXES, EFFORT, Grade, IDLE_FLOOR, PUSHES, SOLVER_GAVE_UP, labour,
    room::{Cells, Draft, each},
};
use crate::{
    Aim, Direction, Generated, Rejection,
    bounds::Band,
    search::Budget,
    sokoban::{Level, Sokoban, rate, solve::solve},
};

/// The most that a grade's `effort` can allow the solver.
const MAX_EFFORT: f64 = 500_000.0;
/// Trimming can change the best solution and so free more floor, but rarely more than once.
const MAX_TRIMS: usize = 4;

pub(super) fn judge(
    mut draft: Draft,
    grade: &Grade,
    budget: &Budget,
) -> Result<Generated<Sokoban>, Rejection> {
    let work = match grade.effort {
        Band { most: f64::INFINITY, least: 0.0 } => rate::WORK_ON_SHORTEST,
        Band { most, .. } => most.min(MAX_EFFORT) as u64,
    };
    let budget = &budget.fork(work);
    let fewest_pushes = |level| Some(solved(level, &mut budget.clone())?.metrics["pushes"]);
    for _ in 0..=MAX_TRIMS {
        let Generated { puzzle: level, solution, mut metrics } =
            solved(draft.level(), &mut budget.clone()).ok_or(SOLVER_GAVE_UP)?;
        // Trimming keeps this solution and adds none, so the fewest pushes are already final.
        grade.pushes.admit(metrics["pushes"], PUSHES)?;

        let used = cells_used(&draft, &solution);
        let used = draft.look.kept_with(draft.frame, used);
        let floor = trimmed(&draft, used, grade.idle_floor.0);
        if floor != draft.floor {
            draft.floor = floor;
            continue;
        }
        if grade.drop_idle_boxes
            && let Some(lighter) = labour::without_an_idle_box(&draft, &solution, fewest_pushes)
        {
            grade.boxes.band().admit(lighter.boxes.count_ones().into(), BOXES)?;
            draft = lighter;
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
    let metrics = rate::counts(&level, &solution, budget.spent());
    Some(Generated { puzzle: level, solution, metrics })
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
        let far = each(patch & !near).next().unwrap_or(patch);
        floor &= !(far | draft.look.image(frame, far));
    }
}
