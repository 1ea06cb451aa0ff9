//! The pieces that may feed a target, as sets that are quick to search.

use super::{
    sight::{self, Cells, Sight},
    supply::kind_of,
};
use crate::{
    Direction,
    refraction::{Device, Level, Piece},
};

/// A set of the stockpile's pieces. A tray has at most 30.
pub(super) type Pieces = u32;

pub(super) struct Stockpile {
    /// Each piece, and the cells at which light could come to all its inputs. Twins are neighbours.
    pub pieces: Vec<(Piece, Cells)>,
    pub benders: Pieces,
    /// By [`Device::ARITHMETIC`].
    kinds: [Pieces; 7],
    /// By heading, those with such an output.
    giving: [Pieces; 4],
    /// Those that the next piece is a twin of.
    doubled: Pieces,
}

impl Stockpile {
    pub fn new(level: &Level, sight: &Sight, tray: &[Piece]) -> Self {
        let lit = Direction::ALL.map(|side| {
            let sources =
                level.sources().filter(|(_, piece, _)| piece.outputs.has(side.opposite()));
            let givers = sources.fold(sight.open, |cells, (cell, ..)| cells | sight::only(cell));
            sight.ray(givers, side.opposite())
        });
        let cells = |piece: Piece| {
            piece.inputs.iter().fold(sight.open, |cells, side| cells & lit[side as usize])
        };
        let mut tray = tray.to_vec();
        tray.sort_unstable();
        let those = |test: &dyn Fn(usize) -> bool| {
            (0..tray.len()).filter(|&index| test(index)).map(|index| 1 << index).sum()
        };
        Self {
            pieces: tray.iter().map(|&piece| (piece, cells(piece))).collect(),
            benders: those(&|index| tray[index].device == Device::Bender),
            kinds: Device::ARITHMETIC.map(|device| those(&|index| tray[index].device == device)),
            giving: Direction::ALL.map(|heading| those(&|index| tray[index].outputs.has(heading))),
            doubled: those(&|index| tray.get(index + 1) == Some(&tray[index])),
        }
    }

    pub fn all(&self) -> Pieces {
        (1 << self.pieces.len()) - 1
    }

    pub fn input_of_bender(&self, index: u32) -> Direction {
        Direction::ALL[self.pieces[index as usize].0.inputs.0.trailing_zeros() as usize]
    }

    pub fn of_kind(&self, device: Device) -> Pieces {
        kind_of(device).map_or(self.benders, |kind| self.kinds[kind])
    }

    /// Those of the pieces `left` that can give a beam a heading. Of twins it is only the last.
    pub fn giving(&self, left: Pieces, heading: Direction) -> Pieces {
        left & self.giving[heading as usize] & !(left >> 1 & self.doubled)
    }
}
