//! Sturtevant and Ota's retrograde analysis, kept plain as a baseline and a cross-check.

use super::{Census, CensusError, Row};
use crate::search::{
    Cancel, Progress, bits,
    ranking::{Combinations, Ranking},
};

const REPORT_EVERY: u64 = 1 << 16;

struct Level {
    space: Combinations,
    solvable: Vec<u64>,
    unique: Vec<u64>,
}

fn get(array: &[u64], rank: u64) -> bool {
    array[(rank / 64) as usize] >> (rank % 64) & 1 == 1
}

fn set(array: &mut [u64], rank: u64, value: bool) {
    array[(rank / 64) as usize] |= u64::from(value) << (rank % 64);
}

/// Two bits for each board of two neighbouring levels.
pub(super) fn memory_needed(census: &Census) -> u64 {
    (2..=census.pieces)
        .map(|pieces| census.boards(pieces) / 4 + census.boards(pieces - 1) / 4)
        .max()
        .unwrap_or(0)
}

pub(super) fn run(
    census: &Census,
    report: &mut dyn FnMut(Row),
    progress: &Progress,
    cancel: &Cancel,
) -> Result<Vec<u64>, CensusError> {
    let grid = &census.grid;
    let level = |pieces, fill| {
        let space =
            Combinations::new(grid.width * grid.height, pieces).expect("the census was planned");
        let array = vec![fill; space.max_rank().div_ceil(64) as usize];
        Level { space, solvable: array.clone(), unique: array }
    };
    let bit_of: Vec<u32> = bits(grid.cells).collect();
    let cell_of = |bit: u32| bit as usize / 8 * grid.width + bit as usize % 8;
    let (mut below, mut families, mut child) = (level(1, u64::MAX), Vec::new(), Vec::new());
    for pieces in 2..=census.pieces {
        let mut here = level(pieces, 0);
        let boards = here.space.max_rank();
        progress.begin(format!("{pieces} pieces"), boards / REPORT_EVERY);
        let mut cells = here.space.unrank(0);
        for rank in 0..boards {
            if rank.is_multiple_of(REPORT_EVERY) {
                progress.advance(1);
                if cancel.is_cancelled() {
                    return Err(CensusError::Cancelled);
                }
            }
            let board = cells.iter().fold(0, |board, &cell| board | 1 << bit_of[cell]);
            let (mut solvable, mut unique) = (0, 0);
            grid.find_fling(board, |_, after| {
                child.clear();
                child.extend(bits(after).map(cell_of));
                let rank = below.space.rank(&child);
                solvable += u32::from(get(&below.solvable, rank));
                unique += u32::from(get(&below.unique, rank));
                (solvable > 1).then_some(())
            });
            let is_unique = if pieces == 2 { solvable > 0 } else { solvable == 1 && unique == 1 };
            set(&mut here.solvable, rank, solvable > 0);
            set(&mut here.unique, rank, is_unique);
            if is_unique && pieces == census.pieces && census.canonical(board) == board {
                families.push(board);
            }
            here.space.increment(&mut cells);
        }
        let count = |array: &[u64]| array.iter().map(|word| u64::from(word.count_ones())).sum();
        report(Row {
            pieces,
            boards,
            solvable: Some(count(&here.solvable)),
            unique: count(&here.unique),
        });
        below = here;
    }
    families.sort_unstable();
    Ok(families)
}
