//! Searches a board's rival flings for a second solution.
//!
//! A second solution mostly keeps close to the known one. So each pass goes down to the table by the
//! boards that are most like the known solution's, and takes twice as many as the pass before.

use std::cmp::Reverse;

use super::{
    Census, lines,
    stranded::{BATCH, stranded},
};

/// Wider passes would save nothing, and a census can be cancelled only between them.
const MAX_WIDTH: usize = 1 << 14;

/// What the trials of one thread share.
pub(super) struct Court {
    /// The flings by which a trial's rivals lie above the table.
    pub height: usize,
    trials_opened: usize,
    /// Boards that have been met, each with the number of the trial that met it. Some are forgotten.
    met: Vec<(u64, usize)>,
    /// Those that the last flings led to.
    reached: Vec<u64>,
    /// Those with as few balls as the table's, which wait to be looked up.
    pub lookups: Vec<u64>,
}

impl Court {
    pub fn new(height: usize) -> Self {
        let met = vec![(0, 0); Self::slots(height)];
        Self { height, trials_opened: 0, met, reached: Vec::new(), lookups: Vec::new() }
    }

    /// With an allowance for the boards that wait in a trial, which are fewer than those it meets.
    pub fn bytes(height: usize) -> usize {
        2 * Self::slots(height) * size_of::<(u64, usize)>()
    }

    /// Enough for most trials, each fling of height making them some two and a half times as wide.
    fn slots(height: usize) -> usize {
        1 << (10 + height * 5 / 4).min(23)
    }

    /// Drops the reached boards that this trial has met before, without a branch.
    fn forget_met(&mut self, trial: usize) {
        let (mut kept, spare_bits) = (0, 64 - self.met.len().ilog2());
        for index in 0..self.reached.len() {
            let board = self.reached[index];
            let slot =
                &mut self.met[(board.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> spare_bits) as usize];
            let (met, by) = std::mem::replace(slot, (board, trial));
            self.reached[kept] = board;
            kept += usize::from((met != board) | (by != trial));
        }
        self.reached.truncate(kept);
    }
}

/// The boards of a trial that have one number of balls.
#[derive(Default)]
struct Layer {
    /// The known solution's.
    known: u64,
    /// Those not yet played on, each after its `unlikeness`.
    waiting: Vec<(u32, u64)>,
}

/// The search from one board. It can be opened again for another.
#[derive(Default)]
pub(super) struct Trial {
    number: usize,
    /// From the rivals' own layer down to the last above the table.
    layers: Vec<Layer>,
    /// The boards that the next pass takes from each layer.
    width: usize,
}

impl Trial {
    /// Begins on `board`. `known` are the boards of its known solution that lie above the table, and
    /// `winner` the cells that its first fling changes.
    pub fn open(
        &mut self,
        census: &Census,
        court: &mut Court,
        (board, winner): (u64, u64),
        known: &[u64],
    ) {
        court.trials_opened += 1;
        (self.number, self.width) = (court.trials_opened, 1);
        self.layers.resize_with(known.len(), Layer::default);
        for (layer, &known) in self.layers.iter_mut().zip(known) {
            layer.known = known;
            layer.waiting.clear();
        }
        let mut winner = Some(winner);
        let rivals = if known.is_empty() { &mut court.lookups } else { &mut court.reached };
        lines::flings(&census.grid, board, |fling| {
            // Flings from the two ends of a line can have one result. The second is then a rival.
            if winner.take_if(|winner| *winner == fling.change).is_none() {
                rivals.push(board ^ fling.change);
            }
        });
        if let Some(layer) = self.layers.first_mut() {
            layer.admit(court);
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.layers.iter().all(|layer| layer.waiting.is_empty())
    }

    /// Makes a pass, which ends in boards for the court to look up.
    pub fn pass(&mut self, census: &Census, court: &mut Court) {
        let mut layers = &mut self.layers[..];
        while let Some((layer, below)) = layers.split_first_mut() {
            let reached = if below.is_empty() { &mut court.lookups } else { &mut court.reached };
            for board in layer.take_likest(self.width) {
                lines::flings(&census.grid, board, |fling| reached.push(board ^ fling.change));
            }
            if let Some(next) = below.first_mut() {
                court.forget_met(self.number);
                next.admit(court);
            }
            layers = below;
        }
        self.width = (2 * self.width).min(MAX_WIDTH);
    }
}

impl Layer {
    /// Takes over the boards that have been reached.
    fn admit(&mut self, court: &mut Court) {
        let boards = &mut court.reached;
        // In a short trial, looking for stranded balls costs more than it saves.
        if court.height <= 2 {
            self.waiting
                .extend(boards.drain(..).map(|board| (unlikeness(board, self.known), board)));
            return;
        }
        let mut kept = self.waiting.len();
        boards.resize(boards.len().next_multiple_of(BATCH), 0);
        self.waiting.resize(kept + boards.len(), (0, 0));
        for &batch in boards.as_chunks().0 {
            let (lost, scores) =
                (stranded(batch), batch.map(|board| unlikeness(board, self.known)));
            for index in 0..BATCH {
                self.waiting[kept] = (scores[index], batch[index]);
                kept += usize::from(!lost[index] & (batch[index] != 0));
            }
        }
        self.waiting.truncate(kept);
        boards.clear();
    }

    fn take_likest(&mut self, count: usize) -> impl Iterator<Item = u64> {
        let left = self.waiting.len().saturating_sub(count);
        if left > 0 {
            self.waiting.select_nth_unstable_by_key(left, |&(score, _)| Reverse(score));
        }
        self.waiting.drain(left..).map(|(_, board)| board)
    }
}

/// Mostly the balls that are out of place. Balls that touch count a little, as they block flings.
#[inline(always)]
fn unlikeness(board: u64, known: u64) -> u32 {
    3 * (board & !known).count_ones() + (board & (board >> 1 | board >> 8)).count_ones()
}
