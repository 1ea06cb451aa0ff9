//! A table of solvable boards.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use prefetch_index::prefetch_index;

use super::Census;
use crate::search::ranking::binomial;

/// The solvable boards with one number of balls, a bit for each at its canonical member's rank.
pub(super) struct Table {
    pub pieces: usize,
    /// What each ball in turn adds to the rank by lying at each bit.
    /// Fours are quicker to loop over. A ball that is not there lies at 64 and adds nothing.
    ways: Vec<[[u32; 65]; 4]>,
    solvable: Vec<AtomicU64>,
}

impl Table {
    pub fn new(census: &Census, pieces: usize) -> Self {
        let cell = |bit: usize| (census.grid.cells & ((1 << bit) - 1)).count_ones() as usize;
        let ball = |nth: usize| {
            let ways = |bit| if bit < 64 { binomial(cell(bit), nth).unwrap_or(0) } else { 0 };
            std::array::from_fn(|bit| ways(bit) as u32)
        };
        let four = |first: usize| std::array::from_fn(|index| ball(first + index));
        let ways = (1..=pieces).step_by(4).map(four).collect();
        Self {
            pieces,
            ways,
            solvable: (0..census.boards(pieces).div_ceil(64)).map(|_| AtomicU64::new(0)).collect(),
        }
    }

    /// Also starts to fetch the board's bit, so it pays to rank many boards before looking any up.
    #[inline(always)]
    pub fn rank(&self, mut board: u64) -> u32 {
        let mut rank = 0;
        for four in &self.ways {
            for ways in four {
                rank += ways[board.trailing_zeros() as usize];
                board &= board.wrapping_sub(1);
            }
        }
        prefetch_index(&self.solvable, rank as usize / 64);
        rank
    }

    #[inline(always)]
    pub fn has(&self, rank: u32) -> bool {
        self.solvable[rank as usize / 64].load(Relaxed) >> (rank % 64) & 1 == 1
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.solvable[..])
    }

    /// Says whether the board is new.
    pub fn insert(&self, rank: u32) -> bool {
        self.solvable[rank as usize / 64].fetch_or(1 << (rank % 64), Relaxed) >> (rank % 64) & 1
            == 0
    }
}
