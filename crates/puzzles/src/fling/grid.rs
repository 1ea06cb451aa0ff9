//! Flings and their reversal on bitboards.
//!
//! Whether balls touch or not, a fling comes to this: the flung ball's cell empties, and every
//! ball ahead of it is found one cell nearer.

use num_traits::PrimInt;

use crate::{Direction, search::bits};

/// The bit of the flung ball, and its direction.
pub(super) type Shot = (u32, Direction);

/// The geometry of a board whose cell at `x`, `y` is bit `y * stride + x` of a `W`.
pub(super) struct Grid<W> {
    pub width: usize,
    pub height: usize,
    pub stride: usize,
    pub cells: W,
    /// For each cell and direction, the cells beyond it.
    rays: Vec<[W; 4]>,
    /// For each direction, the cells at the far edge.
    edges: [W; 4],
}

impl<W: PrimInt> Grid<W> {
    pub fn new(width: usize, height: usize, stride: usize) -> Self {
        let mut grid = Self {
            width,
            height,
            stride,
            cells: W::zero(),
            rays: vec![[W::zero(); 4]; height * stride],
            edges: [W::zero(); 4],
        };
        for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
            let bit = y * stride + x;
            grid.cells = grid.cells | W::one() << bit;
            for way in Direction::ALL {
                let (dx, dy) = way.delta();
                let inside = |at: usize, delta: i32, steps: isize, size| {
                    at.checked_add_signed(delta as isize * steps).filter(|&at| at < size)
                };
                let beyond = (1..).map_while(|steps| {
                    Some(inside(y, dy, steps, height)? * stride + inside(x, dx, steps, width)?)
                });
                let ray = beyond.fold(W::zero(), |ray, bit| ray | W::one() << bit);
                grid.rays[bit][way as usize] = ray;
                if ray.is_zero() {
                    grid.edges[way as usize] = grid.edges[way as usize] | W::one() << bit;
                }
            }
        }
        grid
    }

    /// The cells beyond one.
    pub fn ray(&self, bit: u32, way: Direction) -> W {
        self.rays[bit as usize][way as usize]
    }

    #[inline(always)]
    pub fn shift(&self, set: W, way: Direction) -> W {
        match way {
            Direction::Up => set >> self.stride,
            Direction::Down => set << self.stride,
            Direction::Left => set >> 1,
            Direction::Right => set << 1,
        }
    }

    /// The board after a fling, if there is a ball to fling, a gap after it and a ball to hit.
    #[inline(always)]
    pub fn fling(&self, board: W, (bit, way): Shot) -> Option<W> {
        let ball = W::one() << bit as usize;
        let ahead = board & self.rays[bit as usize][way as usize];
        let nearer = self.shift(ahead, way.opposite());
        (!ahead.is_zero() && (nearer & ball).is_zero() && !(board & ball).is_zero())
            .then(|| board ^ ball ^ ahead | nearer)
    }

    /// Offers each legal fling and its result to `visit`, until that gives `Some`.
    #[inline(always)]
    pub fn find_fling<R>(
        &self,
        board: W,
        mut visit: impl FnMut(Shot, W) -> Option<R>,
    ) -> Option<R> {
        for bit in bits(board) {
            for way in Direction::ALL {
                if let Some(found) =
                    self.fling(board, (bit, way)).and_then(|after| visit((bit, way), after))
                {
                    return Some(found);
                }
            }
        }
        None
    }

    pub fn flings(&self, board: W) -> smallvec::SmallVec<[(Shot, W); 24]> {
        let mut flings = smallvec::SmallVec::new();
        self.find_fling(board, |shot, after| {
            flings.push((shot, after));
            None::<()>
        });
        flings
    }

    /// Visits each fling that leads to `board`, with the board it is made on.
    #[inline(always)]
    pub fn for_each_origin(&self, board: W, mut visit: impl FnMut(Shot, W)) {
        for way in Direction::ALL {
            // A line can have been flung along only if its last cell is now empty.
            let behind = |set: W| {
                bits(set).fold(W::zero(), |all, bit| {
                    all | self.rays[bit as usize][way.opposite() as usize]
                })
            };
            for bit in bits(behind(board) & !behind(board & self.edges[way as usize]) & !board) {
                let ahead = board & self.rays[bit as usize][way as usize];
                visit(
                    (bit, way),
                    board ^ ahead | self.shift(ahead, way) | W::one() << bit as usize,
                );
            }
        }
    }
}
