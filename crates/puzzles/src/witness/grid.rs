//! A lattice as bitboards. A corner, the edges right of and below it, and the cell between those
//! all have the same bit, each in a layer of its own.

use super::{Lattice, Point};
use crate::search::bits;

/// A set of cells, or of one layer's places.
pub(super) type Bits = u128;

/// A set of places, by layer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Places {
    pub corners: Bits,
    pub across: Bits,
    pub down: Bits,
}

impl Places {
    #[inline]
    fn zip(self, other: Self, join: impl Fn(Bits, Bits) -> Bits) -> Self {
        Self {
            corners: join(self.corners, other.corners),
            across: join(self.across, other.across),
            down: join(self.down, other.down),
        }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.corners | self.across | self.down == 0
    }

    #[inline]
    pub fn edges(self) -> Self {
        Self { corners: 0, ..self }
    }

    /// The edges, one at a time.
    pub fn each_edge(self) -> impl Iterator<Item = Self> {
        let none = Self::default();
        let across = bits(self.across).map(move |bit| Self { across: 1 << bit, ..none });
        across.chain(bits(self.down).map(move |bit| Self { down: 1 << bit, ..none }))
    }

    pub fn count(self) -> u32 {
        self.corners.count_ones() + self.across.count_ones() + self.down.count_ones()
    }
}

impl std::ops::BitOr for Places {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        self.zip(other, |a, b| a | b)
    }
}

impl std::ops::BitAnd for Places {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        self.zip(other, |a, b| a & b)
    }
}

impl std::ops::Sub for Places {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }
}

/// The bits that are in at least one, two, three and four of the sets.
#[inline]
pub(super) fn at_least([a, b, c, d]: [Bits; 4]) -> [Bits; 4] {
    [
        a | b | c | d,
        a & b | c & d | (a | b) & (c | d),
        a & b & (c | d) | c & d & (a | b),
        a & b & c & d,
    ]
}

#[derive(Clone, Copy)]
pub(super) struct Grid {
    stride: u32,
    pub cells: Bits,
    pub all: Places,
}

/// What a line leaves on the grid.
#[derive(Clone, Copy, Default)]
pub(super) struct Trace {
    pub first: Places,
    pub mirror: Places,
    /// Edges on which a line begins or ends. It covers only half of those, so they divide nothing.
    pub loose: Places,
}

impl Trace {
    #[inline]
    pub fn covered(&self) -> Places {
        self.first | self.mirror
    }

    #[inline]
    pub fn walls(&self) -> Places {
        self.covered() - self.loose
    }
}

impl Grid {
    pub fn new(lattice: &Lattice) -> Self {
        let stride = u32::from(lattice.cols) + 1;
        let block = |cols: u8, rows: u8| -> Bits {
            (0..u32::from(rows)).fold(0, |block, row| block | ((1 << cols) - 1) << (row * stride))
        };
        let (cols, rows) = (lattice.cols, lattice.rows);
        let all = Places {
            corners: block(cols + 1, rows + 1),
            across: block(cols, rows + 1),
            down: block(cols + 1, rows),
        };
        Self { stride, cells: block(cols, rows), all }
    }

    /// The mask tells the compiler that a shift by this stays within a word.
    #[inline]
    pub fn stride(&self) -> u32 {
        self.stride & 15
    }

    #[inline]
    pub fn bit(&self, (x, y): Point) -> Bits {
        1 << (u32::from(y / 2) * self.stride + u32::from(x / 2))
    }

    #[inline(always)]
    pub fn place(&self, point: Point) -> Places {
        let (bit, parity) = (self.bit(point), point.0 % 2 + point.1 % 2 * 2);
        let layer = |wanted| std::hint::select_unpredictable(parity == wanted, bit, 0);
        Places { corners: layer(0), across: layer(1), down: layer(2) }
    }

    pub fn places(&self, points: impl IntoIterator<Item = Point>) -> Places {
        points.into_iter().fold(Places::default(), |places, point| places | self.place(point))
    }

    pub fn points_of_cells(&self, cells: Bits) -> impl Iterator<Item = Point> + use<> {
        let stride = self.stride;
        bits(cells).map(move |bit| ((bit % stride * 2 + 1) as u8, (bit / stride * 2 + 1) as u8))
    }

    pub fn trace(&self, lattice: &Lattice, line: &[Point]) -> Trace {
        let mirrored = |points: &[Point]| {
            self.places(points.iter().filter_map(|&point| lattice.mirror(point)))
        };
        let tips = line.first().zip(line.last()).map(|(&first, &last)| [first, last]);
        let tips = tips.as_ref().map_or(&[][..], |tips| tips);
        Trace {
            first: self.places(line.iter().copied()),
            mirror: mirrored(line),
            loose: mirrored(tips) | self.places(tips.iter().copied()),
        }
    }

    /// The cells that can be reached from `cells` without crossing a wall.
    #[inline]
    pub fn flood(&self, mut cells: Bits, walls: Places) -> Bits {
        let stride = self.stride();
        loop {
            let sideways = cells << 1 & !walls.down | (cells & !walls.down) >> 1;
            let upright = cells << stride & !walls.across | (cells & !walls.across) >> stride;
            let grown = cells | (sideways | upright) & self.cells;
            if grown == cells {
                return cells;
            }
            cells = grown;
        }
    }

    /// The regions that `cells` belong to.
    pub fn regions(&self, mut cells: Bits, walls: Places) -> impl Iterator<Item = Bits> {
        std::iter::from_fn(move || {
            let region = self.flood(1 << bits(cells).next()?, walls);
            cells &= !region;
            Some(region)
        })
    }

    /// The corners and edges that a line at the corners `heads` could still get to through `free`.
    #[inline]
    pub fn reach(&self, heads: Bits, free: Places) -> Places {
        let (mut corners, stride) = (heads, self.stride());
        loop {
            let across = (corners | corners >> 1) & free.across;
            let down = (corners | corners >> stride) & free.down;
            let grown = corners | (across | across << 1 | down | down << stride) & free.corners;
            if grown == corners {
                return Places { corners, across, down };
            }
            corners = grown;
        }
    }

    /// For each side, the cells that have one of `edges` there.
    #[inline]
    pub fn sides(&self, edges: Places) -> [Bits; 4] {
        [edges.across, edges.across >> self.stride(), edges.down, edges.down >> 1]
            .map(|cells| cells & self.cells)
    }

    /// The corners at which at least one, two, three and four of `edges` meet.
    #[inline]
    pub fn meetings(&self, edges: Places) -> [Bits; 4] {
        at_least([edges.across, edges.across << 1, edges.down, edges.down << self.stride()])
    }

    /// The edges that end at some corners.
    #[inline]
    pub fn edges_at(&self, corners: Bits) -> Places {
        let (across, down) = (corners | corners >> 1, corners | corners >> self.stride());
        Places { corners: 0, across, down } & self.all
    }

    /// The corners and edges of some cells.
    #[inline]
    pub fn outline(&self, cells: Bits) -> Places {
        let (across, down) = (cells | cells << self.stride(), cells | cells << 1);
        Places { corners: across | across << 1, across, down }
    }

    /// The edges that have one of `cells` on both sides.
    #[inline]
    pub fn inner_edges(&self, cells: Bits) -> Places {
        Places { corners: 0, across: cells & cells << self.stride(), down: cells & cells << 1 }
    }
}
