//! A board, and what a fling does to it.

use serde::{Deserialize, Serialize};

use super::{
    grid::{Grid, Shot},
    letters,
};
use crate::{
    Direction, Refusal,
    search::bits,
    text::{Diagnostic, Rows},
};

/// The most cells across or down. The whole board then fits in 128 bits.
pub(super) const MAX_SIDE: u32 = 11;

/// The ball at `x`, `y` is flung one way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Throw {
    /// The ball's column.
    pub x: u8,
    /// The ball's row.
    pub y: u8,
    /// Where it goes.
    pub way: Direction,
}

impl Throw {
    pub(super) fn of((bit, way): Shot, stride: usize) -> Self {
        Self { x: (bit as usize % stride) as u8, y: (bit as usize / stride) as u8, way }
    }
}

/// A grid with at least one ball. It serializes as `{"rows": […]}`, with `o` for a ball.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "Rows", into = "Rows")]
pub struct Board {
    width: u8,
    height: u8,
    balls: u128,
}

impl TryFrom<Rows> for Board {
    type Error = String;

    fn try_from(Rows { rows }: Rows) -> Result<Self, String> {
        Self::from_rows(&rows).map_err(Diagnostic::in_rows)
    }
}

impl From<Board> for Rows {
    fn from(board: Board) -> Self {
        Self { rows: board.rows() }
    }
}

impl Board {
    /// Reads rows of `o` and `.`. A diagnostic's line and column count within `rows`.
    ///
    /// # Errors
    ///
    /// If the rows are no board, or too large a one.
    pub fn from_rows(rows: &[impl AsRef<str>]) -> Result<Self, Diagnostic> {
        let (width, cells) = letters::read_cells(rows, MAX_SIDE as usize)?;
        let balls = cells.iter().rfold(0, |balls, &is_ball| balls << 1 | u128::from(is_ball));
        if balls == 0 {
            return Err(Diagnostic::new(1, 1, "there is no ball; add an o"));
        }
        Ok(Self { width: width as u8, height: rows.len() as u8, balls })
    }

    pub(super) fn from_bits<W: num_traits::PrimInt>(grid: &Grid<W>, set: W) -> Self {
        let index = |bit: u32| bit as usize / grid.stride * grid.width + bit as usize % grid.stride;
        Self {
            width: grid.width as u8,
            height: grid.height as u8,
            balls: bits(set).fold(0, |balls, bit| balls | 1 << index(bit)),
        }
    }

    /// The rows, top first.
    pub fn rows(&self) -> Vec<String> {
        let letter = |x, y| if self.has_ball(x, y) { 'o' } else { '.' };
        (0..self.height).map(|y| (0..self.width).map(|x| letter(x, y)).collect()).collect()
    }

    /// Cells across.
    pub fn width(&self) -> u8 {
        self.width
    }

    /// Cells down.
    pub fn height(&self) -> u8 {
        self.height
    }

    /// Whether a ball lies at `x`, `y`.
    pub fn has_ball(&self, x: u8, y: u8) -> bool {
        x < self.width && y < self.height && self.balls >> (y * self.width + x) & 1 == 1
    }

    /// The `x` and `y` of every ball, row by row.
    pub fn balls(&self) -> impl Iterator<Item = (u8, u8)> {
        bits(self.balls).map(|bit| (bit as u8 % self.width, bit as u8 / self.width))
    }

    /// Every legal fling.
    pub fn throws(&self) -> Vec<Throw> {
        self.grid()
            .flings(self.balls)
            .into_iter()
            .map(|(shot, _)| Throw::of(shot, self.width.into()))
            .collect()
    }

    pub(super) fn bits(&self) -> u128 {
        self.balls
    }

    pub(super) fn grid(&self) -> Grid<u128> {
        Grid::new(self.width.into(), self.height.into(), self.width.into())
    }

    pub(super) fn after(&self, Throw { x, y, way }: Throw) -> Result<Self, Refusal> {
        if !self.has_ball(x, y) {
            return Err(Refusal("There is no ball there."));
        }
        let (dx, dy) = way.delta();
        match self.grid().fling(self.balls, (u32::from(y * self.width + x), way)) {
            Some(balls) => Ok(Self { balls, ..*self }),
            None if self
                .has_ball(x.wrapping_add_signed(dx as i8), y.wrapping_add_signed(dy as i8)) =>
            {
                Err(Refusal("Too close: a ball needs a free square for its run-up."))
            }
            None => Err(Refusal("There is no ball to hit that way.")),
        }
    }
}
