//! Small rooms as sets of bits, on which the generators move boxes many cells at a time.

use rand::RngExt;

use crate::{
    Direction,
    search::Random,
    sokoban::{Level, level::floor_letter},
};

/// A set of cells. The cell at `x`, `y` is bit `y * stride + x`.
pub(super) type Cells = u128;

/// The rectangle that a room lies in. A spare column keeps shifts from wrapping between rows.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub width: usize,
    pub height: usize,
}

impl Frame {
    fn stride(self) -> usize {
        self.width + 1
    }

    pub fn cell(self, x: usize, y: usize) -> Cells {
        1 << (y * self.stride() + x)
    }

    /// The `x` and `y` of the lowest cell of a set.
    pub fn coordinates(self, cells: Cells) -> (usize, usize) {
        let bit = cells.trailing_zeros() as usize;
        (bit % self.stride(), bit / self.stride())
    }

    pub fn rectangle(self, (left, top): (usize, usize), width: usize, height: usize) -> Cells {
        (top..top + height).fold(0, |cells, y| cells | (self.cell(left, y) * ((1 << width) - 1)))
    }

    pub fn all(self) -> Cells {
        self.rectangle((0, 0), self.width, self.height)
    }

    #[inline]
    pub fn shift(self, cells: Cells, way: Direction) -> Cells {
        // The mask tells the compiler that the shift stays within a word.
        let stride = self.stride() & 63;
        match way {
            Direction::Up => cells >> stride,
            Direction::Down => cells << stride,
            Direction::Left => cells >> 1,
            Direction::Right => cells << 1,
        }
    }

    #[inline]
    pub fn around(self, cells: Cells) -> Cells {
        Direction::ALL.into_iter().fold(0, |all, way| all | self.shift(cells, way))
    }

    #[inline]
    pub fn flood(self, mut reached: Cells, open: Cells) -> Cells {
        loop {
            let grown = reached | self.around(reached) & open;
            if grown == reached {
                return reached;
            }
            reached = grown;
        }
    }

    /// The connected parts of a set.
    pub fn regions(self, mut cells: Cells) -> impl Iterator<Item = Cells> {
        std::iter::from_fn(move || {
            let region = self.flood(each(cells).next()?, cells);
            cells ^= region;
            Some(region)
        })
    }

    /// Open floor of 3 by 4 cells multiplies the positions without making the level harder.
    pub fn has_hall(self, floor: Cells) -> bool {
        let erode = |cells: Cells, way| cells & self.shift(cells, way);
        let squares = [Direction::Left, Direction::Left, Direction::Up, Direction::Up]
            .into_iter()
            .fold(floor, erode);
        erode(squares, Direction::Left) | erode(squares, Direction::Up) != 0
    }

    /// Fills in every dead end of `floor` that is not in `keep`.
    pub fn without_nooks(self, mut floor: Cells, keep: Cells) -> Cells {
        loop {
            let [a, b, c, d] = Direction::ALL.map(|way| self.shift(floor, way));
            let through = a & b | c & d | (a | b) & (c | d);
            if floor & (through | keep) == floor {
                return floor;
            }
            floor &= through | keep;
        }
    }
}

/// The cells of a set, one at a time.
#[inline]
pub(super) fn each(mut cells: Cells) -> impl Iterator<Item = Cells> {
    std::iter::from_fn(move || {
        let lowest = cells & cells.wrapping_neg();
        cells ^= lowest;
        (lowest != 0).then_some(lowest)
    })
}

pub(super) fn pick(cells: Cells, random: &mut Random) -> Option<Cells> {
    each(cells).nth(random.random_range(0..cells.count_ones().max(1)) as usize)
}

/// What makes a room's theme visible, and so must outlast trimming.
#[derive(Clone, Copy, Default)]
pub(super) struct Look {
    pub kept: Cells,
    /// Whether left and right, and whether top and bottom, change places in its symmetry.
    pub flips: (bool, bool),
}

impl Look {
    /// Without symmetry, cells are their own image.
    pub fn image(self, frame: Frame, cells: Cells) -> Cells {
        each(cells).fold(0, |image, cell| {
            let (x, y) = frame.coordinates(cell);
            let x = if self.flips.0 { frame.width - 1 - x } else { x };
            image | frame.cell(x, if self.flips.1 { frame.height - 1 - y } else { y })
        })
    }

    /// The floor that has to stay if `used` does.
    pub fn kept_with(self, frame: Frame, used: Cells) -> Cells {
        used | self.image(frame, used) | self.kept
    }
}

/// A solvable level that has not been measured yet.
#[derive(Clone, Copy)]
pub(super) struct Draft {
    pub frame: Frame,
    pub floor: Cells,
    pub goals: Cells,
    pub boxes: Cells,
    pub player: Cells,
    pub look: Look,
}

impl Draft {
    /// The level, with walls only where they touch the floor.
    pub fn level(&self) -> Level {
        let frame = self.frame;
        // Coordinates here are two greater, to leave space for the walls and their neighbours.
        let holds = |cells: Cells, x: usize, y: usize| {
            (2..frame.width + 2).contains(&x)
                && (2..frame.height + 2).contains(&y)
                && cells & frame.cell(x - 2, y - 2) != 0
        };
        let letter = |x, y| {
            if holds(self.floor, x, y) {
                floor_letter(
                    holds(self.goals, x, y),
                    holds(self.boxes, x, y),
                    holds(self.player, x, y),
                )
            } else if (x - 1..=x + 1).any(|x| (y - 1..=y + 1).any(|y| holds(self.floor, x, y))) {
                '#'
            } else {
                ' '
            }
        };
        let rows: Vec<String> = (1..frame.height + 3)
            .map(|y| (1..frame.width + 3).map(|x| letter(x, y)).collect())
            .collect();
        Level::from_rows(&rows).expect("a draft is walled in and has a goal for each box")
    }
}
