//! A level, where its tray's pieces stand, and the one move there is.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Class, Device, Fraction, Piece, format::LevelData};
use crate::{Direction, Refusal};

/// The depth-first solver keeps a set of cells in 128 bits.
pub(super) const MAX_SIDE: u8 = 11;
pub(super) const MAX_TRAY: usize = 30;
/// Sources and targets together. The text format has a letter for each.
const MAX_ENDS: usize = 26;

/// A column and a row.
pub type Cell = (u8, u8);

/// Where each piece of the tray stands, if it is on the grid.
pub type Layout = Vec<Option<Cell>>;

/// Puts a piece of the tray on a cell, or back in the tray.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Put {
    /// Its place in the tray.
    pub piece: usize,
    /// Where it goes.
    pub to: Option<Cell>,
}

/// A grid of sources, targets and blockers, and a tray of pieces to put on it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "LevelData", into = "LevelData")]
pub struct Level {
    pub(super) size: (u8, u8),
    pub(super) like_denominators: bool,
    pub(super) fixed: BTreeMap<Cell, Piece>,
    pub(super) tray: Vec<Piece>,
}

impl Level {
    pub(super) fn new(
        (width, height): (usize, usize),
        like_denominators: bool,
        placed: Vec<((usize, usize), Piece)>,
        tray: Vec<Piece>,
    ) -> Result<Self, String> {
        if ![width, height].iter().all(|side| (1..=MAX_SIDE.into()).contains(side)) {
            return Err(format!(
                "the grid is {width} by {height}; use 1 to {MAX_SIDE} cells each way"
            ));
        }
        let mut fixed = BTreeMap::new();
        for ((x, y), piece) in placed {
            let class = piece.device.class();
            let fault = |what: &str| format!("the {} at {x}, {y}: {what}", class.word());
            piece.check().map_err(|rule| fault(&rule))?;
            if !class.is_fixed() {
                return Err(fault(
                    "only sources, targets and blockers are fixed; move it to the tray",
                ));
            } else if x >= width || y >= height {
                return Err(fault("it is off the grid"));
            } else if fixed.insert((x as u8, y as u8), piece).is_some() {
                return Err(fault("another piece is on the same cell"));
            }
        }
        for (number, piece) in (1..).zip(&tray) {
            piece.check().map_err(|rule| format!("piece {number} of the tray: {rule}"))?;
            if piece.device.class().is_fixed() {
                return Err(format!(
                    "piece {number} of the tray: a {} cannot be moved; fix it on the grid",
                    piece.device.class().word()
                ));
            }
        }
        let level = Self { size: (width as u8, height as u8), like_denominators, fixed, tray };
        if level.targets().next().is_none() {
            Err("there is no target; add one".into())
        } else if level.tray.len() > MAX_TRAY {
            Err(format!("the tray has more than {MAX_TRAY} pieces"))
        } else if level.fixed().filter(|(_, piece)| piece.device.class() != Class::Blocker).count()
            > MAX_ENDS
        {
            Err(format!("there are more than {MAX_ENDS} sources and targets"))
        } else {
            Ok(level)
        }
    }

    /// Cells across and down.
    pub fn size(&self) -> (u8, u8) {
        self.size
    }

    /// The sources, targets and blockers.
    pub fn fixed(&self) -> impl Iterator<Item = (Cell, Piece)> {
        self.fixed.iter().map(|(&cell, &piece)| (cell, piece))
    }

    /// The pieces that the player moves.
    pub fn tray(&self) -> &[Piece] {
        &self.tray
    }

    /// Each target's cell, piece and wanted power.
    pub(super) fn targets(&self) -> impl Iterator<Item = (Cell, Piece, Fraction)> {
        self.fixed().filter_map(|(cell, piece)| match piece.device {
            Device::Target(wanted) => Some((cell, piece, wanted)),
            _ => None,
        })
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = (Cell, Piece, Fraction)> {
        self.fixed().filter_map(|(cell, piece)| match piece.device {
            Device::Source(power) => Some((cell, piece, power)),
            _ => None,
        })
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        cells(self.size)
    }

    /// The cell's place in [`Level::cells`].
    pub(super) fn index(&self, (x, y): Cell) -> usize {
        usize::from(y) * usize::from(self.size.0) + usize::from(x)
    }

    pub(super) fn beside(&self, cell: Cell, way: Direction) -> Option<Cell> {
        way.step(cell).filter(|&next| self.contains(next))
    }

    fn contains(&self, (x, y): Cell) -> bool {
        x < self.size.0 && y < self.size.1
    }

    pub(super) fn after(&self, layout: &Layout, Put { piece, to }: Put) -> Result<Layout, Refusal> {
        match to {
            _ if piece >= layout.len() => Err(Refusal("The tray has no such piece.")),
            _ if layout[piece] == to => Err(Refusal("The piece is already there.")),
            Some(cell) if !self.contains(cell) => Err(Refusal("That is off the grid.")),
            Some(cell) if self.fixed.contains_key(&cell) || layout.contains(&to) => {
                Err(Refusal("That square is taken."))
            }
            _ => {
                let mut layout = layout.clone();
                layout[piece] = to;
                Ok(layout)
            }
        }
    }
}

pub(super) fn cells((width, height): (u8, u8)) -> impl Iterator<Item = Cell> {
    (0..height).flat_map(move |y| (0..width).map(move |x| (x, y)))
}
