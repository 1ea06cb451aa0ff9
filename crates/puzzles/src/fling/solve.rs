//! Depth-first search that remembers every board it has decided.

use rustc_hash::FxHashMap;

use super::{
    Throw,
    grid::{Grid, Shot},
};
use crate::search::{Budget, Exhausted};

/// An entry of a table of boards, with room for the table to double.
pub(super) const BYTES_PER_BOARD: usize = 112;

pub(super) struct Solver<'a> {
    grid: &'a Grid<u128>,
    budget: &'a mut Budget,
    known: FxHashMap<u128, bool>,
}

impl<'a> Solver<'a> {
    pub fn new(grid: &'a Grid<u128>, budget: &'a mut Budget) -> Self {
        Self { grid, budget, known: FxHashMap::default() }
    }

    pub fn solution(&mut self, mut board: u128) -> Result<Option<Vec<Throw>>, Exhausted> {
        let mut throws = Vec::new();
        while !board.is_power_of_two() {
            let Some((shot, after)) = self.winning_fling(board, None)? else { return Ok(None) };
            throws.push(Throw::of(shot, self.grid.stride));
            board = after;
        }
        Ok(Some(throws))
    }

    /// A fling other than `except` that leaves the board solvable, and what it leaves.
    pub fn winning_fling(
        &mut self,
        board: u128,
        except: Option<Shot>,
    ) -> Result<Option<(Shot, u128)>, Exhausted> {
        self.budget.spend(1)?;
        let grid = self.grid;
        let try_fling = |shot, after| {
            (Some(shot) != except).then(|| {
                self.is_solvable(after).map(|wins| wins.then_some((shot, after))).transpose()
            })?
        };
        grid.find_fling(board, try_fling).transpose()
    }

    pub fn is_solvable(&mut self, board: u128) -> Result<bool, Exhausted> {
        if board.is_power_of_two() {
            return Ok(true);
        } else if let Some(&known) = self.known.get(&board) {
            return Ok(known);
        }
        let solvable = self.winning_fling(board, None)?.is_some();
        self.budget.hold(self.known.len() * BYTES_PER_BOARD)?;
        self.known.insert(board, solvable);
        Ok(solvable)
    }
}

/// The series of flings that win, the two ways of ending counted as one.
pub(super) fn count(grid: &Grid<u128>, board: u128, budget: &mut Budget) -> Result<u64, Exhausted> {
    let leaf = |board: u128| {
        (board.count_ones() <= 2)
            .then(|| u64::from(board.is_power_of_two() || !grid.flings(board).is_empty()))
    };
    sum_over_tree(grid, board, &leaf, 0, &mut FxHashMap::default(), budget)
}

/// Adds up the tree of flings under `board`: `each` for an inner node, and what `leaf` says for
/// the others. A board that is met again is looked up in `sums`.
pub(super) fn sum_over_tree(
    grid: &Grid<u128>,
    board: u128,
    leaf: &impl Fn(u128) -> Option<u64>,
    each: u64,
    sums: &mut FxHashMap<u128, u64>,
    budget: &mut Budget,
) -> Result<u64, Exhausted> {
    if let Some(sum) = leaf(board).or_else(|| sums.get(&board).copied()) {
        return Ok(sum);
    }
    budget.spend(1)?;
    let mut sum = each;
    for (_, after) in grid.flings(board) {
        sum = sum.saturating_add(sum_over_tree(grid, after, leaf, each, sums, budget)?);
    }
    budget.hold(sums.len() * BYTES_PER_BOARD)?;
    sums.insert(board, sum);
    Ok(sum)
}
