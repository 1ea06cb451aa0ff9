//! Where the light goes.

use std::collections::BTreeSet;

use smallvec::SmallVec;

use super::{Cell, Fraction, Jam, Layout, Level, Piece};
use crate::Direction;

/// A straight run of light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Beam {
    /// The piece that gives it.
    pub from: Cell,
    /// The way it goes.
    pub heading: Direction,
    /// The steps to the piece that stops it, or to the first cell off the grid.
    pub length: u8,
    /// Whether it ends in an input.
    pub is_taken: bool,
    /// Its power.
    pub power: Fraction,
}

/// How a target is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The target.
    pub cell: Cell,
    /// Its power.
    pub wanted: Fraction,
    /// The sum of what enters it.
    pub received: Option<Fraction>,
    /// Whether the two are the same size.
    pub is_met: bool,
}

/// The light on a level with its pieces laid out.
pub struct Flow<'a> {
    level: &'a Level,
    pieces: Vec<Option<Piece>>,
    outputs: Vec<Option<Fraction>>,
    /// The lit pieces, each after those that feed it.
    lit: Vec<Cell>,
}

impl<'a> Flow<'a> {
    /// Follows the light from the sources. Every device needs all its inputs, so a loop stays dark.
    pub fn trace(level: &'a Level, layout: &Layout) -> Self {
        let mut pieces = vec![None; level.cells().count()];
        let placed =
            layout.iter().zip(&level.tray).filter_map(|(cell, &piece)| Some(((*cell)?, piece)));
        for (cell, piece) in level.fixed().chain(placed) {
            if let Some(slot) = pieces.get_mut(level.index(cell)) {
                *slot = Some(piece);
            }
        }
        let mut flow = Self { level, outputs: vec![None; pieces.len()], pieces, lit: Vec::new() };
        let mut woken: Vec<Cell> = level.sources().map(|(cell, ..)| cell).collect();
        while let Some(cell) = woken.pop() {
            let (Some(piece), None) = (flow.piece(cell), flow.output(cell)) else { continue };
            if let Ok(power) = piece.device.emit(&flow.inputs(cell), level.like_denominators) {
                flow.outputs[level.index(cell)] = Some(power);
                flow.lit.push(cell);
                woken.extend(
                    piece
                        .outputs
                        .iter()
                        .filter_map(|side| flow.facing(cell, side))
                        .map(|(next, _)| next),
                );
            }
        }
        flow
    }

    pub(super) fn piece(&self, cell: Cell) -> Option<Piece> {
        self.pieces[self.level.index(cell)]
    }

    fn output(&self, cell: Cell) -> Option<Fraction> {
        self.outputs[self.level.index(cell)]
    }

    /// The cells beyond a side, out to the edge.
    fn line(&self, cell: Cell, side: Direction) -> impl Iterator<Item = Cell> {
        std::iter::successors(Some(cell), move |&cell| self.level.beside(cell, side)).skip(1)
    }

    fn facing(&self, cell: Cell, side: Direction) -> Option<(Cell, Piece)> {
        self.line(cell, side).find_map(|cell| Some((cell, self.piece(cell)?)))
    }

    /// The beam that arrives at a side.
    pub(super) fn entering(&self, cell: Cell, side: Direction) -> Option<Fraction> {
        self.output(
            self.facing(cell, side).filter(|(_, piece)| piece.outputs.has(side.opposite()))?.0,
        )
    }

    pub(super) fn inputs(&self, cell: Cell) -> SmallVec<[Fraction; 4]> {
        self.piece(cell)
            .iter()
            .flat_map(|piece| piece.inputs.iter())
            .filter_map(|side| self.entering(cell, side))
            .collect()
    }

    /// Adds the cells, empty ones included, that decide what arrives at a side.
    pub(super) fn upstream(
        &self,
        cell: Cell,
        side: Direction,
        cells: &mut BTreeSet<Cell>,
        followed: &mut Vec<Cell>,
    ) {
        for cell in self.line(cell, side) {
            cells.insert(cell);
            let Some(piece) = self.piece(cell) else { continue };
            if piece.outputs.has(side.opposite()) && !followed.contains(&cell) {
                followed.push(cell);
                for side in piece.inputs.iter() {
                    self.upstream(cell, side, cells, followed);
                }
            }
            break;
        }
    }

    /// The lit pieces, each after those that feed it.
    pub(super) fn lit(&self) -> &[Cell] {
        &self.lit
    }

    /// Every beam.
    pub fn beams(&self) -> Vec<Beam> {
        let mut beams = Vec::new();
        for &from in &self.lit {
            let (Some(piece), Some(power)) = (self.piece(from), self.output(from)) else {
                continue;
            };
            beams.extend(piece.outputs.iter().map(|heading| {
                Beam {
                    from,
                    heading,
                    length: 1 + self
                        .line(from, heading)
                        .take_while(|&cell| self.piece(cell).is_none())
                        .count() as u8,
                    is_taken: self
                        .facing(from, heading)
                        .is_some_and(|(_, next)| next.inputs.has(heading.opposite())),
                    power,
                }
            }));
        }
        beams
    }

    /// The pieces of the tray that take light in and give none, and why.
    pub fn jams(&self) -> impl Iterator<Item = (Cell, Jam)> {
        self.level.cells().filter_map(|cell| {
            let device = self.piece(cell)?.device;
            let inputs = Some(self.inputs(cell))
                .filter(|inputs| !inputs.is_empty() && !device.class().is_fixed())?;
            Some((cell, device.emit(&inputs, self.level.like_denominators).err()?))
        })
    }

    /// One for each target.
    pub fn readings(&self) -> impl Iterator<Item = Reading> {
        self.level.targets().map(|(cell, _, wanted)| {
            let inputs = self.inputs(cell);
            Reading {
                cell,
                wanted,
                received: Fraction::sum(&inputs),
                is_met: wanted.compare_sum(&inputs).is_eq(),
            }
        })
    }

    /// Whether every target is satisfied.
    pub fn wins(&self) -> bool {
        self.readings().all(|reading| reading.is_met)
    }
}
