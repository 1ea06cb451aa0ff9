//! Sets of cells, and what they say about pieces that must see each other.

use crate::{
    Direction,
    refraction::{Cell, Level, rules::MAX_SIDE},
};

pub(super) type Cells = u128;

/// A set of pieces, by their numbers. A level has at most 56 that are not blockers.
pub(super) type Nodes = u64;

const STRIDE: u32 = MAX_SIDE as u32;

pub(super) fn only((x, y): Cell) -> Cells {
    1 << (u32::from(y) * STRIDE + u32::from(x))
}

pub(super) fn first(cells: Cells) -> Cell {
    ((cells.trailing_zeros() % STRIDE) as u8, (cells.trailing_zeros() / STRIDE) as u8)
}

/// A beam between two pieces, known by their numbers.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    pub heading: Direction,
}

impl Link {
    pub fn ends(&self) -> Nodes {
        1 << self.from | 1 << self.to
    }
}

pub(super) struct Sight {
    /// The cells without a fixed piece.
    pub open: Cells,
    /// By direction, the cells that a step can end on.
    landings: [Cells; 4],
}

fn shift(cells: Cells, way: Direction, steps: u32) -> Cells {
    match way {
        Direction::Up => cells >> (steps * STRIDE),
        Direction::Down => cells << (steps * STRIDE),
        Direction::Left => cells >> steps,
        Direction::Right => cells << steps,
    }
}

impl Sight {
    pub fn new(level: &Level) -> Self {
        let those =
            |keep: &dyn Fn(Cell) -> bool| level.cells().filter(|&cell| keep(cell)).map(only).sum();
        Self {
            open: those(&|cell| !level.fixed.contains_key(&cell)),
            landings: Direction::ALL
                .map(|way| those(&|cell| level.beside(cell, way.opposite()).is_some())),
        }
    }

    /// All that is seen from any of the cells, up to and with the first fixed piece.
    pub fn ray(&self, cells: Cells, way: Direction) -> Cells {
        self.ray_over(self.open, cells, way)
    }

    /// The same, up to and with the first cell that is not `open`.
    #[inline(always)]
    pub fn ray_over(&self, open: Cells, cells: Cells, way: Direction) -> Cells {
        // A copy for each direction has constant shifts, which are much the quicker in 128 bits.
        match way {
            Direction::Up => self.flood(open, cells, Direction::Up),
            Direction::Down => self.flood(open, cells, Direction::Down),
            Direction::Left => self.flood(open, cells, Direction::Left),
            Direction::Right => self.flood(open, cells, Direction::Right),
        }
    }

    #[inline(always)]
    fn flood(&self, open: Cells, mut cells: Cells, way: Direction) -> Cells {
        let landings = self.landings[way as usize];
        let mut clear = open & landings;
        for steps in [1, 2, 4, 8] {
            cells |= clear & shift(cells, way, steps);
            clear &= shift(clear, way, steps);
        }
        shift(cells, way, 1) & landings
    }

    /// Narrows where each piece may stand until the links agree, and says whether all still can.
    pub fn narrow(&self, places: &mut [Cells], links: &[Link]) -> bool {
        loop {
            let before = places.iter().map(|cells| cells.count_ones()).sum::<u32>();
            let mut taken = 0;
            for &Link { from, to, heading } in links.iter().rev().chain(links) {
                places[to] &= self.ray(places[from], heading);
                let behind = self.ray(places[to], heading.opposite());
                places[from] &= behind;
                if places[from] == 0 {
                    return false;
                } else if places[from].is_power_of_two() && places[to].is_power_of_two() {
                    taken |= self.ray(places[from], heading) & behind;
                }
            }
            for cells in places.iter().filter(|cells| cells.is_power_of_two()) {
                if taken & cells != 0 {
                    return false;
                }
                taken |= cells;
            }
            for cells in places.iter_mut().filter(|cells| !cells.is_power_of_two()) {
                *cells &= !taken;
            }
            if places.contains(&0) {
                return false;
            } else if places.iter().map(|cells| cells.count_ones()).sum::<u32>() == before {
                return true;
            }
        }
    }
}
