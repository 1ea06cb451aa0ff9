//! What is measured on a board: its trees, the luck that a guesser needs, and its ideas.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Board, Throw, evaluate,
    grid::{Grid, Shot},
    solve::{BYTES_PER_BOARD, Solver},
};
use crate::{
    Direction, Metrics,
    search::{Budget, Exhausted, bits},
};

pub(super) const TERMS: [&str; 7] =
    ["base", "balls", "positions", "brute_force_tree", "expert_tree", "expert_ratio", "surprise"];

pub(super) const FEATURES: [&str; 11] = [
    "fling",
    "choice",
    "side",
    "both_ways",
    "chain",
    "straggler",
    "wait",
    "touching",
    "row",
    "long_chain",
    "crowd",
];
const CROWD: u32 = 9;

/// The board must be solvable.
pub(super) fn metrics(
    grid: &Grid<u128>,
    board: u128,
    budget: &mut Budget,
) -> Result<Metrics, Exhausted> {
    let sizes = evaluate::measure(grid, board, budget)?;
    let chance = guessers_chance(grid, board, &mut FxHashMap::default(), budget)?;
    Ok(Metrics::from([
        ("balls", board.count_ones().into()),
        ("positions", sizes.positions as f64),
        ("brute_force_tree", sizes.brute_force as f64),
        ("expert_tree", sizes.expert as f64),
        ("expert_ratio", sizes.ratio()),
        ("surprise", libm::log2(1.0 / chance)),
    ]))
}

/// The chance of a win for one who flings at random, but never so that no fling is left.
fn guessers_chance(
    grid: &Grid<u128>,
    board: u128,
    known: &mut FxHashMap<u128, f64>,
    budget: &mut Budget,
) -> Result<f64, Exhausted> {
    if board.is_power_of_two() {
        return Ok(1.0);
    } else if let Some(&chance) = known.get(&board) {
        return Ok(chance);
    }
    budget.spend(1)?;
    let (mut sum, mut choices) = (0.0, 0);
    for (_, after) in grid.flings(board) {
        if after.is_power_of_two() || grid.find_fling(after, |_, _| Some(())).is_some() {
            sum += guessers_chance(grid, after, known, budget)?;
            choices += 1;
        }
    }
    let chance = sum / f64::from(choices.max(1));
    budget.hold(known.len() * BYTES_PER_BOARD)?;
    known.insert(board, chance);
    Ok(chance)
}

/// Whether the board can be won with no fling that `is_barred` on the board it is made on.
fn wins_without(
    grid: &Grid<u128>,
    board: u128,
    is_barred: &dyn Fn(u128, Shot) -> bool,
    seen: &mut FxHashSet<u128>,
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    budget.spend(1)?;
    budget.hold(seen.len() * BYTES_PER_BOARD)?;
    for (shot, after) in grid.flings(board) {
        if !is_barred(board, shot)
            && seen.insert(after)
            && wins_without(grid, after, is_barred, seen, budget)?
        {
            return Ok(true);
        }
    }
    Ok(board.is_power_of_two())
}

/// There are none for a board that cannot be solved.
pub(super) fn features(
    board: &Board,
    budget: &mut Budget,
) -> Result<Option<Vec<&'static str>>, Exhausted> {
    let (grid, board) = (&board.grid(), board.bits());
    let (mut solving, mut winners, mut losers) = (budget.clone(), Vec::new(), Vec::new());
    let mut solver = Solver::new(grid, &mut solving);
    let Some(solution) = solver.solution(board)? else { return Ok(None) };
    for (shot, after) in grid.flings(board) {
        if solver.is_solvable(after)? { &mut winners } else { &mut losers }.push(shot);
    }
    let ahead = |board: u128, (bit, way): Shot| board & grid.ray(bit, way);
    let touch = |balls: u128, way| balls & grid.shift(balls, way) != 0;
    let mut needs = |is_barred: &dyn Fn(u128, Shot) -> bool| {
        wins_without(grid, board, is_barred, &mut FxHashSet::default(), budget).map(|wins| !wins)
    };
    let is_sideways = |way| matches!(way, Direction::Left | Direction::Right);
    let is_return = |win: &Shot, loss: &Shot| {
        loss.1 == win.1.opposite() && ahead(board, *win) >> loss.0 & 1 == 1
    };
    let is_alone = |bit| Direction::ALL.into_iter().all(|way| ahead(board, (bit, way)) == 0);
    let is_later = |&shot: &Shot| solution.contains(&Throw::of(shot, grid.stride));
    let is_blocked =
        |bit, way| grid.fling(board, (bit, way)).is_none() && ahead(board, (bit, way)) != 0;
    let needed = [
        !solution.is_empty(),
        !losers.is_empty(),
        winners.iter().any(|win| losers.iter().any(|loss| is_return(win, loss))),
        needs(&|_, shot| is_sideways(shot.1))? && needs(&|_, shot| !is_sideways(shot.1))?,
        needs(&|board, shot| ahead(board, shot).count_ones() >= 2)?,
        !solution.is_empty() && bits(board).any(is_alone),
        losers.iter().any(is_later),
        bits(board).any(|bit| Direction::ALL.into_iter().any(|way| is_blocked(bit, way))),
        needs(&|board, shot| touch(ahead(board, shot), shot.1))?,
        needs(&|board, shot| ahead(board, shot).count_ones() >= 3)?,
        board.count_ones() >= CROWD,
    ];
    Ok(Some(FEATURES.into_iter().zip(needed).filter_map(|(name, is)| is.then_some(name)).collect()))
}
