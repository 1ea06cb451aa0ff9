//! Grows the unique boards of one level from those of the level below.
//!
//! Most flings that lead to a unique board commute with its own winning fling, which then wins a
//! move earlier too. Each of the others is put on trial: its rivals are searched down to the table.

use std::iter::successors;

use super::{
    Census,
    lines::{self, ACROSS, Fling, UP_AND_DOWN},
    table::Table,
    trial::{Court, Trial},
};
use crate::search::Cancel;

/// Short trials make their passes so many at a time, so that their reads of the table overlap.
const LANES: usize = 48;

/// One board of a mirror family, and its solution.
#[derive(Clone, Copy)]
pub(super) struct Unique {
    pub board: u64,
    /// Each fling's place among the board's. The first must be right; the rest only guide trials,
    /// so it does no harm that a long solution loses its end.
    solution: [u8; 16],
}

impl Unique {
    /// The two ways to play the last fling count as one.
    pub fn of_two(board: u64) -> Self {
        Self { board, solution: [0; 16] }
    }

    fn winner(self, census: &Census) -> Option<Fling> {
        let (mut place, mut winner) = (0, None);
        lines::flings(&census.grid, self.board, |fling| {
            winner = winner.or((place == self.solution[0]).then_some(fling));
            place += 1;
        });
        winner
    }

    /// After its winning fling.
    fn next(mut self, census: &Census) -> Self {
        self.board ^= self.winner(census).map_or(0, |winner| winner.change);
        self.solution.rotate_left(1);
        self
    }

    /// Before a fling that changed these cells.
    fn previous(mut self, census: &Census, change: u64) -> Self {
        self.board ^= change;
        self.solution.rotate_right(1);
        let mut place = 0;
        lines::flings(&census.grid, self.board, |fling| {
            if fling.change == change {
                self.solution[0] = place;
            }
            place += 1;
        });
        self
    }
}

/// A board that leads to a unique one, and may be unique itself.
#[derive(Clone, Copy)]
struct Suspect {
    /// The index of the board that it leads to.
    parent: usize,
    /// The cells in which the two differ.
    change: u64,
}

struct Lane {
    suspect: Suspect,
    trial: Trial,
    /// Where its lookups of this pass end.
    lookups_end: usize,
}

/// The unique boards that lead to these. Some are missing if the flag is raised.
pub(super) fn grow(
    census: &Census,
    table: &Table,
    court: &mut Court,
    boards: &[Unique],
    cancel: &Cancel,
) -> Vec<Unique> {
    let height = court.height;
    let solution = |&board| successors(Some(board), |board: &Unique| Some(board.next(census)));
    let known: Vec<u64> = boards
        .iter()
        .flat_map(|board| solution(board).take(height))
        .map(|step| step.board)
        .collect();
    let mut suspects = suspects(census, boards).into_iter();
    let (mut grown, mut lanes, mut spare) = (Vec::new(), Vec::<Lane>::new(), Vec::<Trial>::new());
    while !cancel.is_cancelled() {
        court.lookups.clear();
        for lane in &mut lanes {
            lane.trial.pass(census, court);
            lane.lookups_end = court.lookups.len();
        }
        while lanes.len() < LANES.unbounded_shr(height as u32).max(1)
            && let Some(suspect @ Suspect { parent, change }) = suspects.next()
        {
            let mut trial = spare.pop().unwrap_or_default();
            let start = (boards[parent].board ^ change, change);
            trial.open(census, court, start, &known[parent * height..][..height]);
            trial.pass(census, court);
            lanes.push(Lane { suspect, trial, lookups_end: court.lookups.len() });
        }
        if lanes.is_empty() {
            break;
        }
        count_solvable(census, table, &mut court.lookups);
        let mut solvable = 0;
        lanes.retain_mut(|lane| {
            let so_far = lane.lookups_end.checked_sub(1).map_or(0, |last| court.lookups[last]);
            if std::mem::replace(&mut solvable, so_far) == so_far {
                if !lane.trial.is_exhausted() {
                    return true;
                }
                grown.push(boards[lane.suspect.parent].previous(census, lane.suspect.change));
            }
            spare.push(std::mem::take(&mut lane.trial));
            false
        });
    }
    grown.shrink_to_fit();
    grown
}

/// The boards that lead to these by a fling that does not commute with the next, one to a family.
fn suspects(census: &Census, boards: &[Unique]) -> Vec<Suspect> {
    let (mut suspects, mut reversals) = (Vec::new(), Vec::new());
    for (parent, &unique @ Unique { board, .. }) in boards.iter().enumerate() {
        let Some(winner) = unique.winner(census) else { continue };
        let (rows, columns) =
            if winner.is_across() { (winner.line(), u64::MAX) } else { (u64::MAX, winner.line()) };
        reversals.clear();
        lines::reversals(&census.grid, board, (ACROSS, rows), &mut reversals);
        lines::reversals(&census.grid, board, (UP_AND_DOWN, columns), &mut reversals);
        lines::drop_commuting(&mut reversals, winner);
        // A unique board leads to only one, so two of a family can come only from a symmetric board.
        if census.family_size(board) < 4 {
            reversals.sort_by_key(|fling| census.canonical(board ^ fling.change));
            reversals.dedup_by_key(|fling| census.canonical(board ^ fling.change));
        }
        suspects.extend(reversals.iter().map(|fling| Suspect { parent, change: fling.change }));
    }
    suspects
}

/// Replaces each board by the number of solvable ones up to and with it.
fn count_solvable(census: &Census, table: &Table, boards: &mut [u64]) {
    for board in &mut *boards {
        *board = table.rank(census.canonical(*board)).into();
    }
    // A pass with nothing else to do lets many of these far-flung reads be under way at once.
    let mut solvable = 0;
    for rank in boards {
        solvable += u64::from(table.has(*rank as u32));
        *rank = solvable;
    }
}
