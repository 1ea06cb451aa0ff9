//! A board's flings and their reversals, found for all its lines at once, a row to a byte.

use crate::{Direction, fling::grid::Grid, search::bits};

pub(super) const ACROSS: [Direction; 2] = [Direction::Left, Direction::Right];
pub(super) const UP_AND_DOWN: [Direction; 2] = [Direction::Up, Direction::Down];

pub(super) const FIRST_COLUMN: u64 = u64::MAX / 255;

#[derive(Clone, Copy)]
pub(super) struct Fling {
    /// The flung ball's cell and those beyond it. No other cell has a say in what happens.
    pub reach: u64,
    /// The cells that fill or empty.
    pub change: u64,
}

impl Fling {
    /// Whether the two can be played in either order, to the same end.
    #[inline(always)]
    pub fn commutes_with(self, other: Self) -> bool {
        self.reach & other.change | self.change & other.reach == 0
    }

    pub fn is_across(self) -> bool {
        self.change.trailing_zeros() / 8 == self.change.ilog2() / 8
    }

    /// The whole row or column along which it goes.
    pub fn line(self) -> u64 {
        let bit = self.change.trailing_zeros();
        if self.is_across() { 255 << (bit / 8 * 8) } else { FIRST_COLUMN << (bit % 8) }
    }
}

/// Moves cells some steps, dropping those that leave their row.
#[inline(always)]
pub(super) fn shift(cells: u64, way: Direction, steps: u32) -> u64 {
    let staying = FIRST_COLUMN * (255 >> steps);
    match way {
        Direction::Up => cells >> (8 * steps),
        Direction::Down => cells << (8 * steps),
        Direction::Left => cells >> steps & staying,
        Direction::Right => (cells & staying) << steps,
    }
}

/// The cells from which any of these lies ahead.
#[inline(always)]
pub(super) fn behind(cells: u64, way: Direction) -> u64 {
    let back = way.opposite();
    let mut behind = shift(cells, back, 1);
    for steps in [1, 2, 4] {
        behind |= shift(behind, back, steps);
    }
    behind
}

/// Visits every legal fling.
#[inline(always)]
pub(super) fn flings(grid: &Grid<u64>, board: u64, mut visit: impl FnMut(Fling)) {
    // Each is spelt out so that its shifts are constant.
    flings_one_way(grid, board, Direction::Up, &mut visit);
    flings_one_way(grid, board, Direction::Down, &mut visit);
    flings_one_way(grid, board, Direction::Left, &mut visit);
    flings_one_way(grid, board, Direction::Right, &mut visit);
}

#[inline(always)]
fn flings_one_way(grid: &Grid<u64>, board: u64, way: Direction, visit: &mut impl FnMut(Fling)) {
    for bit in bits(board & behind(board, way) & !shift(board, way.opposite(), 1)) {
        let (ball, ray) = (1 << bit, grid.ray(bit, way));
        let ahead = board & ray;
        visit(Fling { reach: ball | ray, change: ball | ahead ^ shift(ahead, way.opposite(), 1) });
    }
}

/// Adds the flings that lead to `board` along some rows or some columns.
#[inline(always)]
pub(super) fn reversals(
    grid: &Grid<u64>,
    board: u64,
    ([first, second], lines): ([Direction; 2], u64),
    found: &mut Vec<Fling>,
) {
    reversals_one_way(grid, board, first, lines, found);
    reversals_one_way(grid, board, second, lines, found);
}

#[inline(always)]
fn reversals_one_way(
    grid: &Grid<u64>,
    board: u64,
    way: Direction,
    lines: u64,
    found: &mut Vec<Fling>,
) {
    // A line can have been flung along only if its last cell is now empty.
    let last = board & !shift(grid.cells, way.opposite(), 1);
    for bit in bits(lines & grid.cells & behind(board, way) & !behind(last, way) & !board) {
        let (ball, ray) = (1 << bit, grid.ray(bit, way));
        let ahead = board & ray;
        found.push(Fling { reach: ball | ray, change: ball | ahead ^ shift(ahead, way, 1) });
    }
}

/// Drops the flings that commute with another, without a branch that would often be mispredicted.
#[inline(always)]
pub(super) fn drop_commuting(flings: &mut Vec<Fling>, other: Fling) {
    let mut kept = 0;
    for index in 0..flings.len() {
        let fling = flings[index];
        flings[kept] = fling;
        kept += usize::from(!fling.commutes_with(other));
    }
    flings.truncate(kept);
}
