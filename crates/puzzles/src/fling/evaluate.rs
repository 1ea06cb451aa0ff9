//! Sturtevant and Ota's measure of a board: how much an expert's insight saves.
//!
//! If two flings could be made in either order, a solution that used them in a row would not be
//! unique. So an expert who knows it is unique never tries a fling that commutes with the last.

use rustc_hash::FxHashMap;

use super::{
    Board,
    grid::{Grid, Shot},
    solve::sum_over_tree,
};
use crate::search::{Budget, Exhausted};

/// The sizes of a board's search trees, in nodes, the root included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TreeSizes {
    /// The different boards that can be reached.
    pub positions: u64,
    /// The tree of all series of flings.
    pub brute_force: u64,
    /// The same without flings that commute with the one before.
    pub expert: u64,
}

impl TreeSizes {
    /// How many times less an expert must search.
    pub fn ratio(&self) -> f64 {
        self.brute_force as f64 / self.expert as f64
    }
}

/// Measures both trees.
///
/// # Errors
///
/// If the budget runs out first, which proves nothing.
pub fn tree_sizes(board: &Board, budget: &mut Budget) -> Result<TreeSizes, Exhausted> {
    measure(&board.grid(), board.bits(), budget)
}

pub(super) fn measure(
    grid: &Grid<u128>,
    board: u128,
    budget: &mut Budget,
) -> Result<TreeSizes, Exhausted> {
    let mut sums = FxHashMap::default();
    let brute_force = sum_over_tree(grid, board, &|_| None, 1, &mut sums, budget)?;
    Ok(TreeSizes {
        positions: sums.len() as u64,
        brute_force,
        expert: expert_tree(grid, board, None, budget)?,
    })
}

fn expert_tree(
    grid: &Grid<u128>,
    board: u128,
    last: Option<(u128, Shot)>,
    budget: &mut Budget,
) -> Result<u64, Exhausted> {
    budget.spend(1)?;
    let mut size = 1;
    for (shot, after) in grid.flings(board) {
        let swapped =
            last.and_then(|(before, last_shot)| grid.fling(grid.fling(before, shot)?, last_shot));
        if swapped != Some(after) {
            size += expert_tree(grid, after, Some((board, shot)), budget)?;
        }
    }
    Ok(size)
}
