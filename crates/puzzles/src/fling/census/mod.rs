//! Counts every uniquely solvable board, and picks the best.

mod backwards;
mod lines;
mod retrograde;
mod solvable;
mod stranded;
mod table;
mod trial;
mod unique;

use super::{Board, TreeSizes, evaluate, grid::Grid};
use crate::search::{
    Budget, Cancel, Exhausted, Progress, best_of,
    ranking::{Indices, binomial},
};

/// A census keeps a board in 64 bits, a row to a byte.
const MAX_SIDE: usize = 8;

/// How a census is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Grows boards backwards from the level below, one of each mirror family, on all cores.
    Backwards,
    /// Sturtevant and Ota's Algorithm 5: visits every board on one core, with two bit arrays by rank.
    Retrograde,
}

/// The counts for one number of pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The number of balls.
    pub pieces: usize,
    /// All boards.
    pub boards: u64,
    /// Those that can be solved, where the method works that out.
    pub solvable: Option<u64>,
    /// Those that can be solved in exactly one way.
    pub unique: u64,
}

/// Why a census did not finish.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CensusError {
    /// The board is too large for a census.
    #[error(
        "a census takes boards of up to {MAX_SIDE} by {MAX_SIDE} cells; lower `width` or `height` in the rules"
    )]
    Size,
    /// The number of pieces does not fit the board.
    #[error("the number of pieces must be from 2 to {0}")]
    Pieces(usize),
    /// It would not fit in memory.
    #[error("this census needs {} of memory and {} is available; use fewer pieces", gibibytes(*.needed), gibibytes(*.available))]
    Memory {
        /// The bytes it needs.
        needed: u64,
        /// The bytes it may use.
        available: u64,
    },
    /// The cancel flag was raised.
    #[error("the census was cancelled")]
    Cancelled,
}

fn gibibytes(bytes: u64) -> String {
    format!("{:.2} GiB", bytes as f64 / f64::from(1 << 30))
}

impl From<Exhausted> for CensusError {
    fn from(_: Exhausted) -> Self {
        Self::Cancelled
    }
}

/// A census that is known to be possible.
pub struct Census {
    grid: Grid<u64>,
    pieces: usize,
    method: Method,
    memory: u64,
}

/// The uniquely solvable boards of a census's last row, one of each mirror family.
pub struct UniqueBoards {
    grid: Grid<u64>,
    boards: Vec<u64>,
}

impl Census {
    /// Plans a census of 2 to `pieces` balls that uses at most `memory` bytes.
    ///
    /// # Errors
    ///
    /// If the board is too large, the balls do not fit it, or the tables would not fit in `memory`.
    pub fn new(
        (width, height): (usize, usize),
        pieces: usize,
        method: Method,
        memory: u64,
    ) -> Result<Self, CensusError> {
        if !(1..=MAX_SIDE).contains(&width) || !(1..=MAX_SIDE).contains(&height) {
            return Err(CensusError::Size);
        } else if !(2..=width * height).contains(&pieces) {
            return Err(CensusError::Pieces(width * height));
        }
        let census = Self { grid: Grid::new(width, height, MAX_SIDE), pieces, method, memory };
        census.hold(match method {
            Method::Backwards => backwards::memory_needed(&census),
            Method::Retrograde => retrograde::memory_needed(&census),
        })?;
        Ok(census)
    }

    /// Takes the census, passing each row to `report` as soon as it is known.
    ///
    /// # Errors
    ///
    /// If the flag is raised, or a table outgrows the memory allowed.
    pub fn run(
        self,
        report: &mut dyn FnMut(Row),
        progress: &Progress,
        cancel: &Cancel,
    ) -> Result<UniqueBoards, CensusError> {
        let boards = match self.method {
            Method::Backwards => backwards::run(&self, report, progress, cancel)?,
            Method::Retrograde => retrograde::run(&self, report, progress, cancel)?,
        };
        Ok(UniqueBoards { grid: self.grid, boards })
    }

    fn boards(&self, pieces: usize) -> u64 {
        binomial(self.grid.width * self.grid.height, pieces).expect("subsets of 64 cells fit")
    }

    fn hold(&self, needed: u64) -> Result<(), CensusError> {
        if needed > self.memory {
            Err(CensusError::Memory { needed, available: self.memory })
        } else {
            Ok(())
        }
    }

    /// A board and its three mirror images.
    #[inline(always)]
    fn family(&self, board: u64) -> [u64; 4] {
        let flip = |board: u64| board.swap_bytes() >> (8 * (MAX_SIDE - self.grid.height));
        let mirrored = board.reverse_bits().swap_bytes() >> (MAX_SIDE - self.grid.width);
        [board, mirrored, flip(board), flip(mirrored)]
    }

    /// The member that stands for a board's whole family.
    #[inline(always)]
    fn canonical(&self, board: u64) -> u64 {
        let [a, b, c, d] = self.family(board);
        a.min(b).min(c.min(d))
    }

    fn family_size(&self, board: u64) -> u64 {
        4 / self.family(board).iter().filter(|&&image| image == board).count() as u64
    }
}

impl UniqueBoards {
    /// The `keep` boards on which an expert saves the most, best first.
    ///
    /// # Errors
    ///
    /// If the flag is raised.
    pub fn best(
        &self,
        keep: usize,
        progress: &Progress,
        cancel: &Cancel,
    ) -> Result<Vec<(Board, TreeSizes)>, Exhausted> {
        let wide = Grid::new(self.grid.width, self.grid.height, self.grid.stride);
        let measure = |index: usize| {
            evaluate::measure(&wide, self.boards[index].into(), &mut Budget::unlimited())
        };
        let ratio = |&index: &usize| measure(index).ok().map(|sizes| sizes.ratio());
        let best = best_of(&Indices(self.boards.len()), keep, ratio, progress, cancel)?;
        best.into_iter()
            .map(|(index, _)| {
                Ok((Board::from_bits(&self.grid, self.boards[index]), measure(index)?))
            })
            .collect()
    }
}
