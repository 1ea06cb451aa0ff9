//! The fast census. Unique boards are rare, so each level's are grown from the level below.
//!
//! A board is unique if one fling leads to a unique board and no other leads to a solvable one.
//! Small boards are looked up in a table of all that are solvable, itself grown backwards; larger
//! ones are searched down to that table, which is quick because most boards are solvable.

use std::{
    mem::replace,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use rayon::prelude::*;

use super::{
    Census, CensusError, Row, solvable,
    table::Table,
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
    let mut solvable: Vec<u64> = bits(census.grid.cells)
        .map(|bit| 1 << bit)
        .filter(|&board| census.canonical(board) == board)
        .collect();
    let (mut table, mut unique) = (Table::new(census, 1), Vec::new());
    let mut below = Table::new(census, 0);
    let last_table = tabled_pieces(census);
    for pieces in 2..=census.pieces {
        progress.begin(format!("{pieces} pieces"), (unique.len() + solvable.len()) as u64);
        unique =
            in_chunks(&unique, progress, cancel, |boards| unique::grow(census, &table, boards))?;
        unique.par_sort_unstable_by_key(|unique| unique.board);
        unique.dedup_by_key(|unique| unique.board);
        let mut solvable_count = None;
        if pieces <= last_table {
            let count = AtomicU64::new(0);
            let two_below = replace(&mut below, replace(&mut table, Table::new(census, pieces)));
            let keep = pieces < last_table || pieces == 2;
            solvable = in_chunks(&solvable, progress, cancel, |boards| {
                let (grown, found) = solvable::grow(census, &two_below, &table, boards, keep);
                count.fetch_add(found, Relaxed);
                grown
            })?;
            // Neighbours then look up neighbouring parts of a table.
            solvable.par_sort_unstable();
            solvable_count = Some(count.into_inner());
        }
        if pieces == 2 {
            unique = solvable.iter().filter_map(|&board| Unique::of_two(census, board)).collect();
        }
        let unique_count = unique.par_iter().map(|unique| census.family_size(unique.board)).sum();
        report(Row {
            pieces,
            boards: census.boards(pieces),
            solvable: solvable_count,
            unique: unique_count,
        });
        census
            .hold((table.bytes() + below.bytes()) as u64 + 4 * size_of_val(&unique[..]) as u64)?;
    }
    Ok(unique.iter().map(|unique| unique.board).collect())
}

/// The boards that `grow` finds.
fn in_chunks<B: Copy + Send + Sync>(
    boards: &[B],
    progress: &Progress,
    cancel: &Cancel,
    grow: impl Fn(&[B]) -> Vec<B> + Sync,
) -> Result<Vec<B>, CensusError> {
    let grow_chunk = |chunk: &[B]| {
        progress.advance(chunk.len() as u64);
        if cancel.is_cancelled() { Err(CensusError::Cancelled) } else { Ok(grow(chunk)) }
    };
    Ok(boards.par_chunks(CHUNK).map(grow_chunk).collect::<Result<Vec<_>, _>>()?.concat())
}
