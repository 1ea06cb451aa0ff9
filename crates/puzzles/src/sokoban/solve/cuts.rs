//! How a box on any one cell would cut the open floor in parts, from one depth-first search.

use super::floor::Floor;
use crate::sokoban::Cell;

/// The part that holds the search's root. The others are numbered by the way that leads into them.
const ROOT_PART: u8 = 4;

#[derive(Clone, Copy, Default)]
struct Visit {
    /// When the search came to the cell, and the last number that it gave out below it.
    first: u32,
    last: u32,
    /// One bit for each way: the cell there is open; and only this cell joins it to the root.
    open: u8,
    severed: u8,
}

pub(super) struct Cuts {
    visits: Vec<Visit>,
    /// Numbers run on from one survey to the next, so that nothing needs clearing.
    since: u32,
    clock: u32,
    /// A cell, the ways still to try from it, and the earliest cell that those below it touch.
    stack: Vec<(Cell, u8, u32)>,
    offsets: [Cell; 4],
    root: Cell,
}

impl Cuts {
    pub fn new(floor: &Floor) -> Self {
        let visits = vec![Visit::default(); floor.cells().len()];
        Self { visits, since: 1, clock: 0, stack: Vec::new(), offsets: floor.around(0), root: 0 }
    }

    /// Surveys the open floor that is joined to `root`, and forgets any other.
    pub fn survey(&mut self, floor: &Floor, root: Cell) {
        if self.clock > u32::MAX / 2 {
            *self = Self::new(floor);
        }
        (self.since, self.root) = (self.clock + 1, root);
        self.add(floor, root);
    }

    /// Surveys another region too.
    pub fn add(&mut self, floor: &Floor, root: Cell) {
        let mut top = self.enter(floor, root);
        loop {
            let (cell, ways, low) = top;
            if ways != 0 {
                let next = self.beside(cell, ways.trailing_zeros() as u8);
                let seen = self.visits[usize::from(next)].first;
                if seen >= self.since {
                    top = (cell, ways & (ways - 1), low.min(seen));
                } else {
                    self.stack.push(top);
                    top = self.enter(floor, next);
                }
                continue;
            }
            self.visits[usize::from(cell)].last = self.clock;
            let Some((parent, ways, parent_low)) = self.stack.pop() else { return };
            let visit = &mut self.visits[usize::from(parent)];
            visit.severed |= if low >= visit.first { ways & ways.wrapping_neg() } else { 0 };
            top = (parent, ways & (ways - 1), parent_low.min(low));
        }
    }

    #[inline]
    fn enter(&mut self, floor: &Floor, cell: Cell) -> (Cell, u8, u32) {
        self.clock += 1;
        let open = (0..4)
            .fold(0, |open, way| open | u8::from(floor.is_open(self.beside(cell, way))) << way);
        self.visits[usize::from(cell)] = Visit { first: self.clock, last: 0, open, severed: 0 };
        (cell, open, self.clock)
    }

    #[inline]
    pub fn beside(&self, cell: Cell, way: u8) -> Cell {
        cell.wrapping_add(self.offsets[usize::from(way & 3)])
    }

    #[inline]
    pub fn has(&self, cell: Cell) -> bool {
        self.visits[usize::from(cell)].first >= self.since
    }

    /// One bit for each way in which the next cell is open.
    #[inline]
    pub fn open_ways(&self, cell: Cell) -> u8 {
        self.visits[usize::from(cell)].open
    }

    /// How many parts a box on `cell` leaves of the region first surveyed.
    #[inline]
    pub fn parts(&self, cell: Cell) -> u16 {
        self.visits[usize::from(cell)].severed.count_ones() as u16 + u16::from(cell != self.root)
    }

    /// The part that `other` is in, with a box on `cell`.
    #[inline]
    pub fn part(&self, cell: Cell, other: Cell) -> u8 {
        let number = self.visits[usize::from(other)].first;
        let holds = |&way: &u8| {
            let Visit { first, last, .. } = self.visits[usize::from(self.beside(cell, way))];
            (first..=last).contains(&number)
        };
        ways(self.visits[usize::from(cell)].severed).find(holds).unwrap_or(ROOT_PART)
    }

    /// One bit for each side of a box on `cell` that a player on `player` can walk to.
    #[inline]
    pub fn sides(&self, cell: Cell, player: Cell) -> u8 {
        let Visit { open, severed, .. } = self.visits[usize::from(cell)];
        if severed == 0 {
            return open;
        }
        let own = self.part(cell, player);
        ways(open)
            .filter(|&way| self.part(cell, self.beside(cell, way)) == own)
            .map(|way| 1 << way)
            .sum()
    }
}

/// The ways whose bits are set, numbered as in `Direction::ALL`.
#[inline]
pub(super) fn ways(mut bits: u8) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let way = (bits != 0).then(|| bits.trailing_zeros() as u8);
        bits &= bits.wrapping_sub(1);
        way
    })
}
