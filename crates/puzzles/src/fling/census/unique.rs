//! Grows the unique boards of one level from those of the level below.
//!
//! Most flings that lead to a unique board commute with its own winning fling, which then wins a
//! move earlier too. Each of the others is put on trial: its rivals are searched down to the table.

use super::{
    Census,
    lines::{self, ACROSS, Fling, UP_AND_DOWN},
    table::Table,
};

/// The trials that take their steps together, so that their reads of the table overlap.
const LANES: usize = 48;
/// The table of boards that trials have met has two to this power entries.
const MET_BITS: u32 = 13;

/// A canonical board, and the fling that wins on it.
#[derive(Clone, Copy)]
pub(super) struct Unique {
    pub board: u64,
    winner: Fling,
}

impl Unique {
    /// The two ways to play the last fling count as one.
    pub fn of_two(census: &Census, board: u64) -> Option<Self> {
        let mut winner = None;
        lines::flings(&census.grid, board, |fling| winner = Some(fling));
        Some(Self { board, winner: winner? })
    }

    fn canonical(self, census: &Census) -> Self {
        let images = census.family(self.board).into_iter().enumerate();
        let (image, board) = images.min_by_key(|&(_, board)| board).unwrap_or((0, self.board));
        let [reach, change] =
            [self.winner.reach, self.winner.change].map(|cells| census.family(cells)[image]);
        Self { board, winner: Fling { reach, change } }
    }
}

/// A board that is unique unless one of the boards `ahead` is solvable.
struct Trial {
    suspect: Unique,
    /// Tells the boards that it has met from those that other trials have.
    number: usize,
    /// Each with the flings that it lies above the table.
    ahead: Vec<(u64, usize)>,
    /// Where its lookups of this step end.
    lookups_end: usize,
}

/// The unique boards that lead to these, some of them twice.
pub(super) fn grow(census: &Census, table: &Table, boards: &[Unique]) -> Vec<Unique> {
    let Some(first) = boards.first() else { return Vec::new() };
    let height = first.board.count_ones() as usize - table.pieces;
    let mut suspects = suspects(census, boards).into_iter().enumerate();
    let (mut grown, mut trials, mut spare) = (Vec::new(), Vec::<Trial>::new(), Vec::new());
    let (mut met, mut lookups) = (vec![(0, 0); 1 << MET_BITS], Vec::new());
    loop {
        while trials.len() < LANES
            && let Some(suspect) = suspects.next()
        {
            trials.push(Trial::open(census, suspect, height, spare.pop().unwrap_or_default()));
        }
        if trials.is_empty() {
            grown.shrink_to_fit();
            return grown;
        }
        lookups.clear();
        for trial in &mut trials {
            trial.step(census, &mut met, &mut lookups);
        }
        count_solvable(census, table, &mut lookups);
        let solvable_before = |end: usize| end.checked_sub(1).map_or(0, |last| lookups[last]);
        let mut solvable = 0;
        trials.retain_mut(|trial| {
            let before = std::mem::replace(&mut solvable, solvable_before(trial.lookups_end));
            if solvable == before {
                if !trial.ahead.is_empty() {
                    return true;
                }
                grown.push(trial.suspect.canonical(census));
            }
            spare.push(std::mem::take(&mut trial.ahead));
            false
        });
    }
}

/// The boards that lead to these by a fling that does not commute with the next.
fn suspects(census: &Census, boards: &[Unique]) -> Vec<Unique> {
    let (mut suspects, mut reversals) = (Vec::new(), Vec::new());
    for &Unique { board, winner } in boards {
        let (rows, columns) =
            if winner.is_across() { (winner.line(), u64::MAX) } else { (u64::MAX, winner.line()) };
        reversals.clear();
        lines::reversals(&census.grid, board, (ACROSS, rows), &mut reversals);
        lines::reversals(&census.grid, board, (UP_AND_DOWN, columns), &mut reversals);
        lines::drop_commuting(&mut reversals, winner);
        suspects.extend(
            reversals.iter().map(|&winner| Unique { board: board ^ winner.change, winner }),
        );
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

impl Trial {
    fn open(
        census: &Census,
        (number, suspect): (usize, Unique),
        height: usize,
        mut ahead: Vec<(u64, usize)>,
    ) -> Self {
        ahead.clear();
        let (mut winner, mut old_rivals) = (Some(suspect.winner), 0);
        lines::flings(&census.grid, suspect.board, |rival| {
            // Flings from the two ends of a line can have one result. The second is then a rival.
            if winner.take_if(|winner| winner.change == rival.change).is_none() {
                let last = ahead.len();
                ahead.push((suspect.board ^ rival.change, height));
                // One that commutes with the winner loses a move later, so it is tried last.
                ahead.swap(old_rivals, last);
                old_rivals += usize::from(rival.commutes_with(suspect.winner));
            }
        });
        Self { suspect, number, ahead, lookups_end: 0 }
    }

    /// Searches on, depth first, until it has some boards to look up.
    fn step(&mut self, census: &Census, met: &mut [(u64, usize)], lookups: &mut Vec<u64>) {
        while let Some((board, height)) = self.ahead.pop() {
            if height == 0 {
                lookups.push(board);
                lookups.extend(self.ahead.drain(..).map(|(board, _)| board));
                break;
            }
            let entry = (board, self.number);
            let slot = board.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - MET_BITS);
            if std::mem::replace(&mut met[slot as usize], entry) == entry {
                continue;
            } else if height == 1 {
                lines::flings(&census.grid, board, |fling| lookups.push(board ^ fling.change));
                break;
            }
            lines::flings(&census.grid, board, |fling| {
                self.ahead.push((board ^ fling.change, height - 1));
            });
        }
        self.lookups_end = lookups.len();
    }
}
