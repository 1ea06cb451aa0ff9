//! Grows the solvable boards of one level from those of the level below.
//!
//! A board with several winning flings need only be reached by one. So flings are ranked, in a way
//! that mirrors keep: rows before columns, and then outer lines before inner ones. A fling is not
//! reversed if it commutes with a winning fling that outranks it, since that wins sooner too.

use super::{
    Census,
    lines::{self, ACROSS, Fling, UP_AND_DOWN},
    table::Table,
};

/// The boards whose lookups are made together.
const BATCH: usize = 32;

/// Enters in `table` the boards that lead to these. Gives the new ones if they are to be kept, and
/// their number with their mirror images. `two_below` is the table in which their own flings end.
pub(super) fn grow(
    census: &Census,
    two_below: &Table,
    table: &Table,
    boards: &[u64],
    keep: bool,
) -> (Vec<u64>, u64) {
    let (mut grown, mut found) = (Vec::new(), 0);
    let (mut origins, mut winners, mut reversals) = (Vec::new(), Vec::new(), Vec::new());
    for batch in boards.chunks(BATCH) {
        origins.clear();
        for &board in batch {
            find_winners(census, two_below, board, &mut winners);
            find_reversals(census, board, &winners, &mut reversals);
            origins.extend(reversals.iter().map(|fling| {
                let origin = census.canonical(board ^ fling.change);
                (origin, table.rank(origin))
            }));
        }
        // A pass with no branch lets many of these far-flung reads be under way at once.
        let mut fresh = 0;
        for index in 0..origins.len() {
            let origin = origins[index];
            origins[fresh] = origin;
            fresh += usize::from(!table.has(origin.1));
        }
        for &(origin, _) in origins[..fresh].iter().filter(|(_, rank)| table.insert(*rank)) {
            found += census.family_size(origin);
            grown.extend(keep.then_some(origin));
        }
    }
    grown.shrink_to_fit();
    (grown, found)
}

fn find_winners(census: &Census, below: &Table, board: u64, winners: &mut Vec<Fling>) {
    winners.clear();
    lines::flings(&census.grid, board, |fling| winners.push(fling));
    let mut kept = 0;
    for index in 0..winners.len() {
        let fling = winners[index];
        winners[kept] = fling;
        kept += usize::from(below.has(below.rank(census.canonical(board ^ fling.change))));
    }
    winners.truncate(kept);
}

/// The flings that lead to a board, but for those that its `winners` make needless.
fn find_reversals(census: &Census, board: u64, winners: &[Fling], reversals: &mut Vec<Fling>) {
    let (mut rows, mut columns) = (u64::MAX, u64::MAX);
    for winner in winners {
        let bit = winner.change.trailing_zeros() as usize;
        if winner.is_across() {
            rows &= outer_lines(bit / 8, census.grid.height, 8);
        } else {
            columns &= (outer_lines(bit % 8, census.grid.width, 1) & 255) * lines::FIRST_COLUMN;
        }
    }
    reversals.clear();
    lines::reversals(&census.grid, board, (UP_AND_DOWN, columns), reversals);
    for &winner in winners.iter().filter(|winner| winner.is_across()) {
        lines::drop_commuting(reversals, winner);
    }
    lines::reversals(&census.grid, board, (ACROSS, rows), reversals);
}

/// Of `count` lines of so many bits each, those that are no nearer the middle than this one.
fn outer_lines(line: usize, count: usize, bits: usize) -> u64 {
    let near = line.min(count - 1 - line);
    ((1 << ((near + 1) * bits)) - 1) | u64::MAX << ((count - 1 - near) * bits)
}
