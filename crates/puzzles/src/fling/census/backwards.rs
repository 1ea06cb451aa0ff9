//! The fast census. Unique boards are rare, so each level's are grown from the level below.
//!
//! A board is unique if one fling leads to a unique board and no other leads to a solvable one.
//! Small boards are looked up in a table of all that are solvable, itself grown backwards; larger
//! ones are searched down to that table, which is quick because most boards are solvable.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::{Census, CensusError, Row};
use crate::search::{Cancel, Progress, bits, ranking::binomial};

/// A larger table would take longer to fill than the searching it saves.
const MAX_TABLE_BOARDS: u64 = 1_500_000_000;
/// Room that is set aside for the lists of unique boards. If they outgrow it, memory is checked again.
const LIST_RESERVE: u64 = 256 << 20;
const CHUNK: usize = 1024;

/// The solvable boards with one number of balls, a bit for each at its canonical member's rank.
struct Table {
    pieces: usize,
    /// `ways[i][bit]` is what the `i`th ball adds to the rank by lying at `bit`.
    ways: Vec<[u32; 64]>,
    solvable: Vec<AtomicU64>,
}

impl Table {
    fn new(census: &Census, pieces: usize) -> Self {
        let cell = |bit: usize| (census.grid.cells & ((1 << bit) - 1)).count_ones() as usize;
        let ways = (1..=pieces)
            .map(|nth| std::array::from_fn(|bit| binomial(cell(bit), nth).unwrap_or(0) as u32))
            .collect();
        Self {
            pieces,
            ways,
            solvable: (0..census.boards(pieces).div_ceil(64)).map(|_| AtomicU64::new(0)).collect(),
        }
    }

    #[inline(always)]
    fn rank(&self, mut board: u64) -> u32 {
        self.ways.iter().fold(0, |rank, ways| {
            let bit = board.trailing_zeros() & 63;
            board &= board.wrapping_sub(1);
            rank + ways[bit as usize]
        })
    }

    #[inline(always)]
    fn has(&self, rank: u32) -> bool {
        self.solvable[rank as usize / 64].load(Relaxed) >> (rank % 64) & 1 == 1
    }

    /// Says whether the board is new.
    fn insert(&self, rank: u32) -> bool {
        self.solvable[rank as usize / 64].fetch_or(1 << (rank % 64), Relaxed) >> (rank % 64) & 1
            == 0
    }
}

fn tabled_pieces(census: &Census) -> usize {
    (2..=census.pieces)
        .take_while(|&pieces| census.boards(pieces) <= MAX_TABLE_BOARDS)
        .last()
        .unwrap_or(2)
}

fn table_bytes(census: &Census) -> u64 {
    // The last table, and at most a quarter of the level below as a list that is copied once.
    let level = |pieces| census.boards(pieces) / 8 + census.boards(pieces - 1) / 4 * 16;
    (2..=tabled_pieces(census)).map(level).max().unwrap_or(0)
}

pub(super) fn memory_needed(census: &Census) -> u64 {
    table_bytes(census) + LIST_RESERVE.min(table_bytes(census))
}

pub(super) fn run(
    census: &Census,
    report: &mut dyn FnMut(Row),
    progress: &Progress,
    cancel: &Cancel,
) -> Result<Vec<u64>, CensusError> {
    let mut solvable: Vec<u64> = bits(census.grid.cells)
        .map(|bit| 1 << bit)
        .filter(|&board| census.canonical(board) == board)
        .collect();
    let (mut table, mut unique) = (Table::new(census, 1), Vec::new());
    let last_table = tabled_pieces(census);
    for pieces in 2..=census.pieces {
        progress.begin(format!("{pieces} pieces"), (unique.len() + solvable.len()) as u64);
        unique =
            in_chunks(&unique, progress, cancel, |boards| grow_unique(census, &table, boards))?;
        let mut solvable_count = None;
        if pieces <= last_table {
            let count = AtomicU64::new(0);
            table = Table::new(census, pieces);
            let keep = pieces < last_table || pieces == 2;
            solvable = in_chunks(&solvable, progress, cancel, |boards| {
                grow_solvable(census, &table, boards, keep, &count)
            })?;
            solvable_count = Some(count.into_inner());
        }
        if pieces == 2 {
            unique.clone_from(&solvable);
        }
        let unique_count = unique.par_iter().map(|&board| census.family_size(board)).sum();
        report(Row {
            pieces,
            boards: census.boards(pieces),
            solvable: solvable_count,
            unique: unique_count,
        });
        census
            .hold(size_of_val(&table.solvable[..]) as u64 + 4 * size_of_val(&unique[..]) as u64)?;
    }
    Ok(unique)
}

/// The boards that `grow` finds, sorted so that neighbours look up neighbouring parts of a table.
fn in_chunks(
    boards: &[u64],
    progress: &Progress,
    cancel: &Cancel,
    grow: impl Fn(&[u64]) -> Vec<u64> + Sync,
) -> Result<Vec<u64>, CensusError> {
    let grow_chunk = |chunk: &[u64]| {
        progress.advance(chunk.len() as u64);
        if cancel.is_cancelled() { Err(CensusError::Cancelled) } else { Ok(grow(chunk)) }
    };
    let mut grown =
        boards.par_chunks(CHUNK).map(grow_chunk).collect::<Result<Vec<_>, _>>()?.concat();
    grown.par_sort_unstable();
    grown.dedup();
    Ok(grown)
}

fn grow_solvable(
    census: &Census,
    table: &Table,
    boards: &[u64],
    keep: bool,
    count: &AtomicU64,
) -> Vec<u64> {
    let (mut grown, mut found, mut origins) = (Vec::new(), 0, Vec::new());
    for batch in boards.chunks(8) {
        origins.clear();
        for &board in batch {
            census.grid.for_each_origin(board, |_, origin| {
                let origin = census.canonical(origin);
                origins.push((origin, table.rank(origin)));
            });
        }
        // A pass with no branch lets many of these far-flung reads be under way at once.
        let mut fresh = 0;
        for index in 0..origins.len() {
            origins[fresh] = origins[index];
            fresh += usize::from(!table.has(origins[index].1));
        }
        for &(origin, _) in origins[..fresh].iter().filter(|(_, rank)| table.insert(*rank)) {
            found += census.family_size(origin);
            grown.extend(keep.then_some(origin));
        }
    }
    count.fetch_add(found, Relaxed);
    grown.shrink_to_fit();
    grown
}

fn grow_unique(census: &Census, table: &Table, boards: &[u64]) -> Vec<u64> {
    let mut grown = Vec::new();
    for &board in boards {
        let above_table = board.count_ones() as usize - table.pieces;
        census.grid.for_each_origin(board, |shot, origin| {
            let rival = |other, after| {
                (other != shot && is_solvable(census, table, after, above_table)).then_some(())
            };
            if census.grid.find_fling(origin, rival).is_none() {
                grown.push(census.canonical(origin));
            }
        });
    }
    grown
}

fn is_solvable(census: &Census, table: &Table, board: u64, above_table: usize) -> bool {
    match above_table.checked_sub(1) {
        None => table.has(table.rank(census.canonical(board))),
        Some(above) => census
            .grid
            .find_fling(board, |_, after| is_solvable(census, table, after, above).then_some(()))
            .is_some(),
    }
}
