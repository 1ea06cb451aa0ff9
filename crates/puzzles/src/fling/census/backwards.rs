//! The fast census. Unique boards are rare, so each level's are grown from the level below.
//!
//! A board is unique if one fling leads to a unique board and no other leads to a solvable one.
//! Small boards are looked up in a table of all that are solvable, itself grown backwards; larger
//! ones are searched down to that table, in a [trial](super::trial).

use std::{
    mem::replace,
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use rayon::prelude::*;

use super::{
    Census, CensusError, Row, solvable,
    table::Table,
    trial::Court,
    unique::{self, Unique},
};
use crate::search::{Cancel, Progress, bits};

/// A larger table would take longer to fill than the searching it saves.
const MAX_TABLE_BOARDS: u64 = 1_500_000_000;
/// Room that is set aside for the lists of unique boards. If they outgrow it, memory is checked again.
const LIST_RESERVE: u64 = 256 << 20;
const CHUNK: usize = 1024;

fn tabled_pieces(census: &Census) -> usize {
    (2..=census.pieces)
        .take_while(|&pieces| census.boards(pieces) <= MAX_TABLE_BOARDS)
        .last()
        .unwrap_or(2)
}

fn table_bytes(census: &Census) -> u64 {
    // The last table, and at most a quarter of the level below as a list that is copied once.
    // The copy is gone before the last table is made, which leaves room for the two before it.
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
    run_with_tables(census, tabled_pieces(census), report, progress, cancel)
}

/// Makes tables for up to `last_table` balls.
fn run_with_tables(
    census: &Census,
    last_table: usize,
    report: &mut dyn FnMut(Row),
    progress: &Progress,
    cancel: &Cancel,
) -> Result<Vec<u64>, CensusError> {
    let mut solvable: Vec<u64> = bits(census.grid.cells)
        .map(|bit| 1 << bit)
        .filter(|&board| census.canonical(board) == board)
        .collect();
    let (mut table, mut unique) = (Table::new(census, 1), Vec::new());
    let mut below = Table::new(census, 0);
    for pieces in 2..=census.pieces {
        progress.begin(format!("{pieces} pieces"), (unique.len() + solvable.len()) as u64);
        let height = pieces - 1 - table.pieces;
        let courts = rayon::current_num_threads().min(unique.len()) * Court::bytes(height);
        census
            .hold((table.bytes() + below.bytes() + 4 * size_of_val(&unique[..]) + courts) as u64)?;
        unique = grow_unique(census, &table, height, &unique, progress, cancel)?;
        let mut solvable_count = None;
        if pieces <= last_table {
            let count = AtomicU64::new(0);
            let two_below = replace(&mut below, replace(&mut table, Table::new(census, pieces)));
            let keep = pieces < last_table || pieces == 2;
            solvable = in_chunks(&solvable, CHUNK, progress, cancel, |boards| {
                let (grown, found) = solvable::grow(census, &two_below, &table, boards, keep);
                count.fetch_add(found, Relaxed);
                grown
            })?;
            // Neighbours then look up neighbouring parts of a table.
            solvable.par_sort_unstable();
            solvable_count = Some(count.into_inner());
        }
        if pieces == 2 {
            unique = solvable.iter().copied().map(Unique::of_two).collect();
        }
        let unique_count = unique.par_iter().map(|unique| census.family_size(unique.board)).sum();
        report(Row {
            pieces,
            boards: census.boards(pieces),
            solvable: solvable_count,
            unique: unique_count,
        });
    }
    let mut boards: Vec<u64> = unique.iter().map(|unique| census.canonical(unique.board)).collect();
    boards.par_sort_unstable();
    Ok(boards)
}

fn grow_unique(
    census: &Census,
    table: &Table,
    height: usize,
    boards: &[Unique],
    progress: &Progress,
    cancel: &Cancel,
) -> Result<Vec<Unique>, CensusError> {
    // A court can be too large to make for each chunk.
    let courts = Mutex::new(Vec::new());
    let idle_courts = || courts.lock().unwrap_or_else(PoisonError::into_inner);
    // Longer trials come in smaller chunks, so that the threads finish together.
    let size = CHUNK.unbounded_shr(height as u32).max(1);
    in_chunks(boards, size, progress, cancel, |boards| {
        let mut court = idle_courts().pop().unwrap_or_else(|| Court::new(height));
        let grown = unique::grow(census, table, &mut court, boards, cancel);
        idle_courts().push(court);
        grown
    })
}

/// The boards that `grow` finds.
fn in_chunks<B: Copy + Send + Sync>(
    boards: &[B],
    size: usize,
    progress: &Progress,
    cancel: &Cancel,
    grow: impl Fn(&[B]) -> Vec<B> + Sync,
) -> Result<Vec<B>, CensusError> {
    let grow_chunk = |chunk: &[B]| {
        let grown = grow(chunk);
        progress.advance(chunk.len() as u64);
        if cancel.is_cancelled() { Err(CensusError::Cancelled) } else { Ok(grown) }
    };
    Ok(boards
        .par_chunks(size)
        .with_max_len(1)
        .map(grow_chunk)
        .collect::<Result<Vec<_>, _>>()?
        .concat())
}

#[cfg(test)]
mod tests {
    use super::{super::Method, *};

    /// A small board needs no long trials unless it is denied its tables.
    #[test]
    fn trials_find_the_boards_that_tables_do() {
        for (size, pieces) in [((5, 4), 20), ((8, 3), 11), ((3, 8), 9), ((8, 2), 16), ((8, 8), 5)] {
            let census = Census::new(size, pieces, Method::Backwards, u64::MAX).unwrap();
            let [by_tables, by_short_trials, by_long_trials] =
                [pieces, pieces / 2 + 1, 2].map(|last_table| {
                    let mut counts = Vec::new();
                    let report = &mut |row: Row| counts.push(row.unique);
                    let (progress, cancel) = (Progress::new(), Cancel::new());
                    let boards = run_with_tables(&census, last_table, report, &progress, &cancel);
                    (counts, boards.unwrap())
                });
            assert!(by_tables.0[3] > 0, "{size:?}");
            assert_eq!(by_short_trials, by_tables, "{size:?}");
            assert_eq!(by_long_trials, by_tables, "{size:?}");
        }
    }
}
