//! Tells at a glance that some of a board's balls can never meet the others.
//!
//! A struck ball moves towards the one that was flung, so balls stay within their *hull*: their cells,
//! and every cell between two of the hull's in a row or column. A fling needs three cells in line. If
//! the hull's lines of three or more do not join every ball to the rest, at least two will be left.

use super::lines::{ACROSS, FIRST_COLUMN, UP_AND_DOWN, behind, shift};
use crate::Direction;

/// The boards that are judged together, which lets the compiler use vector instructions.
pub(super) const BATCH: usize = 8;

/// Which of the boards have a stranded ball, and so cannot be solved.
pub(super) fn stranded(boards: [u64; BATCH]) -> [bool; BATCH] {
    let hulls = settle(boards, |_, hull| fill(fill(hull, UP_AND_DOWN), ACROSS));
    let rows = hulls.map(|hull| hull & whole_rows(hull & shift(hull, Direction::Left, 2)));
    let columns = hulls.map(|hull| hull & whole_columns(hull & shift(hull, Direction::Up, 2)));
    let first_balls = boards.map(|board| board & board.wrapping_neg());
    let joined = settle(first_balls, |index, joined| {
        let joined = joined | rows[index] & whole_rows(joined & rows[index]);
        joined | columns[index] & whole_columns(joined & columns[index])
    });
    std::array::from_fn(|index| boards[index] & !joined[index] != 0)
}

/// Spreads each set of cells until none changes.
#[inline(always)]
fn settle(mut sets: [u64; BATCH], spread: impl Fn(usize, u64) -> u64) -> [u64; BATCH] {
    loop {
        let mut gained = 0;
        for (index, set) in sets.iter_mut().enumerate() {
            let wider = spread(index, *set);
            gained |= wider ^ *set;
            *set = wider;
        }
        if gained == 0 {
            return sets;
        }
    }
}

#[inline(always)]
fn fill(cells: u64, [one_way, other_way]: [Direction; 2]) -> u64 {
    cells | behind(cells, one_way) & behind(cells, other_way)
}

#[inline(always)]
fn whole_rows(cells: u64) -> u64 {
    let (low, top) = (FIRST_COLUMN * 127, FIRST_COLUMN * 128);
    // Any of a byte's low bits carries into its top one.
    let marks = (((cells & low) + low) | cells) & top;
    marks | (marks - (marks >> 7))
}

#[inline(always)]
fn whole_columns(cells: u64) -> u64 {
    [32, 16, 8].into_iter().fold(cells, |cells, bits| cells | cells.rotate_left(bits))
}
