//! Trips: one box goes as far as it likes while the others stay put.

use super::{
    cuts::{Cuts, ways},
    floor::{Floor, Square},
    targets::Motion,
    tree::Push,
};
use crate::{Direction, sokoban::Cell};

/// A box goes `from` a cell `to` another, and leaves the player on `player`, beside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Trip {
    pub from: Cell,
    pub to: Cell,
    pub player: Cell,
}

/// Somewhere that a box can be brought to.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub cell: Cell,
    /// The side that the player arrives on, and one bit for each that they can then walk to.
    pub side: u8,
    pub sides: u8,
    pub length: u16,
    previous: u32,
}

/// Where a box on `cell` goes when it is moved by a player on `side`, who stays on that side.
#[inline]
pub(super) fn moved(cuts: &Cuts, motion: Motion, cell: Cell, side: u8) -> Option<Cell> {
    let (way, needs_room) = match motion {
        Motion::Push => (side ^ 1, cell),
        Motion::Pull => (side, cuts.beside(cell, side)),
    };
    (cuts.open_ways(needs_room) >> way & 1 != 0).then(|| cuts.beside(cell, way))
}

pub(super) struct Stops {
    /// Nearest first. The first is where the box stands.
    pub all: Vec<Stop>,
    sides_seen: Vec<u8>,
}

impl Stops {
    pub fn new(floor: &Floor) -> Self {
        Self { all: Vec::new(), sides_seen: vec![0; floor.cells().len()] }
    }

    /// `cuts` is a survey of the floor without the box. `allows` is asked about a cell and a side.
    #[inline]
    pub fn explore(
        &mut self,
        cuts: &Cuts,
        motion: Motion,
        (cell, sides): (Cell, u8),
        allows: impl Fn(Cell, u8) -> bool,
    ) {
        for stop in self.all.drain(..) {
            self.sides_seen[usize::from(stop.cell)] = 0;
        }
        self.all.push(Stop {
            cell,
            side: sides.trailing_zeros() as u8,
            sides,
            length: 0,
            previous: 0,
        });
        self.sides_seen[usize::from(cell)] = sides;
        let mut next = 0;
        while let Some(&Stop { cell, sides, length, .. }) = self.all.get(next as usize) {
            for side in ways(sides) {
                if let Some(to) = moved(cuts, motion, cell, side)
                    .filter(|&to| !self.has(to, side) && allows(to, side))
                {
                    let sides = cuts.sides(to, cuts.beside(to, side));
                    self.sides_seen[usize::from(to)] |= sides;
                    self.all.push(Stop {
                        cell: to,
                        side,
                        sides,
                        length: length.saturating_add(1),
                        previous: next,
                    });
                }
            }
            next += 1;
        }
    }

    #[inline]
    pub fn has(&self, cell: Cell, side: u8) -> bool {
        self.sides_seen[usize::from(cell)] >> side & 1 != 0
    }

    #[inline]
    pub fn visits(&self, cell: Cell) -> bool {
        self.sides_seen[usize::from(cell)] != 0
    }
}

/// Plays trips on a floor of its own.
pub(super) struct Porter {
    pub floor: Floor,
    pub cuts: Cuts,
    pub stops: Stops,
}

impl Porter {
    pub fn new(floor: &Floor) -> Self {
        Self { floor: floor.clone(), cuts: Cuts::new(floor), stops: Stops::new(floor) }
    }

    /// Finds the stops of the box on `cell`, which is lifted off the floor and left off.
    pub fn lift(&mut self, cell: Cell, player: Cell) {
        self.floor[cell] = Square::Empty;
        self.cuts.survey(&self.floor, player);
        let sides = if self.cuts.has(cell) { self.cuts.sides(cell, player) } else { 0 };
        self.stops.explore(&self.cuts, Motion::Push, (cell, sides), |_, _| true);
    }

    /// Pushes a box by the shortest way, and returns the stop. After a failure the box is lost.
    pub fn play(&mut self, trip: Trip, player: Cell) -> Option<Stop> {
        (self.floor[trip.from] == Square::Crate).then(|| self.lift(trip.from, player))?;
        let is_end = |stop: &&Stop| {
            stop.cell == trip.to
                && ways(stop.sides).any(|side| self.cuts.beside(trip.to, side) == trip.player)
        };
        let stop = *self.stops.all.iter().find(is_end)?;
        self.floor[trip.to] = Square::Crate;
        Some(stop)
    }

    /// The single pushes of some trips, if they can be played.
    pub fn pushes(
        &mut self,
        boxes: &[Cell],
        mut player: Cell,
        trips: &[Trip],
    ) -> Option<Vec<Push>> {
        self.floor.place(boxes);
        let mut pushes = Vec::new();
        for &trip in trips {
            let (mut stop, before) = (self.play(trip, player)?, pushes.len());
            while stop.length > 0 {
                let way = Direction::ALL[usize::from(stop.side)].opposite();
                stop = self.stops.all[stop.previous as usize];
                pushes.push(Push { from: stop.cell, way });
            }
            pushes[before..].reverse();
            player = trip.player;
        }
        Some(pushes)
    }
}

/// A random number for a box on a cell; a position's key is the exclusive or of these.
#[inline]
pub(super) fn key(cell: Cell) -> u64 {
    let mixed = (u64::from(cell) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(27)
}

pub(super) fn key_of(boxes: &[Cell]) -> u64 {
    boxes.iter().fold(0, |all, &cell| all ^ key(cell))
}

/// The key of the boxes, with the player in the region last flooded.
pub(super) fn position_key(boxes: &[Cell], floor: &Floor) -> u64 {
    key_of(boxes) ^ key(floor.region()).rotate_left(17)
}
