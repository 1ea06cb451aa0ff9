//! The ways in which one search differs from another. What stalls one often lets the next through.

use crate::sokoban::{
    Cell,
    solve::{targets::Motion, trips::key},
};

/// How the plan is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scouting {
    /// A box is removed at any of the largest group of cells on which boxes begin.
    MainGroup,
    /// A box is removed at any cell on which one begins.
    AnyBase,
    /// Boxes are only got off their cells and out of one another's way.
    Spread,
    /// Targets are filled in any order.
    None,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Style {
    /// Of the main search.
    pub motion: Motion,
    pub scouting: Scouting,
    /// One bit for each way in which it departs from the usual.
    habits: u64,
    /// Breaks ties at random, unless it is 0.
    seed: u64,
}

impl Style {
    pub const USUAL: Self =
        Self { motion: Motion::Push, scouting: Scouting::MainGroup, habits: 0, seed: 0 };

    /// The styles for short searches, in turn.
    pub fn number(index: u64) -> Self {
        use {Motion::*, Scouting::*};
        const ROTA: [(Motion, Scouting); 8] = [
            (Push, AnyBase),
            (Push, MainGroup),
            (Push, Spread),
            (Push, None),
            (Pull, Spread),
            (Pull, MainGroup),
            (Push, MainGroup),
            (Push, AnyBase),
        ];
        let (motion, scouting) = ROTA[index as usize % ROTA.len()];
        let random = key(index as Cell);
        match index {
            // The usual style, with every advisor at its most careful.
            1 => Self { habits: 0b1100_0011, ..Self::USUAL },
            ..6 => Self { motion, scouting, ..Self::USUAL },
            _ => Self { motion, scouting, habits: random, seed: random },
        }
    }

    fn has(self, bit: u8) -> bool {
        self.habits >> bit & 1 == 1
    }

    /// A number from 0 to `most` that is always the same for a cell.
    pub fn noise(self, cell: Cell, most: u16) -> u16 {
        ((key(cell).wrapping_mul(self.seed) >> 40) % (u64::from(most) + 1)) as u16
    }

    /// Whether the advisor that clears the way may choose a move that cannot be taken back.
    pub fn opens_rashly(self) -> bool {
        !self.has(0)
    }

    pub fn explores_rashly(self) -> bool {
        !self.has(1)
    }

    /// Whether the scout takes the nearest box out first.
    pub fn is_hasty(self) -> bool {
        self.has(2) && self.has(3)
    }

    /// Whether boxes are led at once to where they must be at the end of the plan.
    pub fn looks_far_ahead(self) -> bool {
        !self.has(6)
    }

    pub fn tidies(self) -> bool {
        self.has(7)
    }

    pub fn minds_links(self) -> bool {
        self.has(4) && self.has(5)
    }
}
