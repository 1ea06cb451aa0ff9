//! The three measures of a map, on bitboards.

use super::{Map, Measures, tiles::Tiles};

/// The geometry of maps of one size.
pub(super) struct Grid<T> {
    pub width: usize,
    pub height: usize,
    stride: usize,
    /// The bit of each tile, row by row.
    pub bits: Vec<u16>,
    all: T,
    rim: T,
}

/// Runs `$body` with `$grid` bound to the smallest kind of grid that holds the size.
macro_rules! with_grid {
    ($grid:ident = $width:expr, $height:expr => $body:expr) => {{
        use $crate::maps::{grid::Grid, tiles::Rows};
        if let Some($grid) = Grid::<u128>::new($width, $height) {
            $body
        } else if let Some($grid) = Grid::<Rows<24>>::new($width, $height) {
            $body
        } else {
            let $grid = Grid::<Rows<64>>::new($width, $height).expect("sizes are checked");
            $body
        }
    }};
}
pub(super) use with_grid;

impl<T: Tiles> Grid<T> {
    pub fn new(width: usize, height: usize) -> Option<Self> {
        let stride = T::stride(width, height)?;
        let bits = (0..width * height).map(|tile| (tile / width * stride + tile % width) as u16);
        let mut grid =
            Self { width, height, stride, bits: bits.collect(), all: T::NONE, rim: T::NONE };
        let all = grid.tiles(|_| true);
        let inner = all.east() & all.west() & all.north(stride) & all.south(stride);
        (grid.all, grid.rim) = (all, all & !inner);
        Some(grid)
    }

    /// The set of the tiles, numbered row by row, that pass a test.
    pub fn tiles(&self, mut test: impl FnMut(usize) -> bool) -> T {
        let mut tiles = T::NONE;
        for tile in (0..self.bits.len()).filter(|&tile| test(tile)) {
            tiles.flip(self.bits[tile].into());
        }
        tiles
    }

    pub fn map(&self, empty: &T) -> Map {
        Map {
            width: self.width,
            empty: self.bits.iter().map(|&bit| empty.has(bit.into())).collect(),
        }
    }

    pub fn measure(&self, empty: T) -> Measures {
        Measures { empty: empty.count(), path: self.path(empty), regions: self.regions(empty) }
    }

    /// Regions less holes is the Euler number, which two counts of corners give. So only the holes
    /// are flooded, and they are far fewer than the regions.
    pub fn regions(&self, empty: T) -> u32 {
        let (left, above) = (empty.east(), empty.south(self.stride));
        let convex = empty & !left & !above;
        let concave = empty & left & above & !above.east();
        let mut walls = self.all & !empty;
        let (mut seed, mut holes) = (walls & self.rim, 0);
        loop {
            walls = walls & !self.flood_diagonally(seed, walls);
            if walls == T::NONE {
                return convex.count() + holes - concave.count();
            }
            (seed, holes) = (walls.first(), holes + 1);
        }
    }

    #[inline]
    fn flood_diagonally(&self, mut reached: T, within: T) -> T {
        loop {
            let wide = reached | reached.east() | reached.west();
            let grown = (wide | wide.north(self.stride) | wide.south(self.stride)) & within;
            if grown == reached {
                return reached;
            }
            reached = grown;
        }
    }

    #[inline]
    fn around(&self, tiles: T) -> T {
        tiles.east() | tiles.west() | tiles.north(self.stride) | tiles.south(self.stride)
    }

    /// The tiles within `steps` of a set.
    #[inline]
    fn ball(&self, centre: T, steps: u32, within: T) -> T {
        (0..steps).fold(centre, |ball, _| (ball | self.around(ball)) & within)
    }

    /// Searches breadth first: the distance of the farthest tiles, those tiles, and all it reached.
    #[inline]
    fn sweep(&self, from: T, within: T) -> (u32, T, T) {
        let (mut steps, mut frontier, mut left) = (0, from, within & !from);
        loop {
            let next = self.around(frontier) & left;
            if next == T::NONE {
                return (steps, frontier, within & !left);
            }
            (steps, frontier, left) = (steps + 1, next, left ^ next);
        }
    }

    /// The longest shortest path over all pairs, in steps.
    pub fn path(&self, empty: T) -> u32 {
        let (mut left, mut longest) = (empty & self.around(empty), 0);
        while left.count() > longest + 1 {
            let (reach, far, region) = self.sweep(left.first(), left);
            left = left ^ region;
            if 2 * reach > longest {
                longest = self.diameter(region, far.first(), longest);
            }
        }
        longest
    }

    /// The greater of `longest` and a region's diameter, from as few sweeps as bounds allow.
    ///
    /// A longer path must have an end more than half of `longest` from any one tile, and the middle
    /// of a long path leaves few such suspects. A sweep from one of them that falls `k` short also
    /// clears all tiles within `k` of it.
    fn diameter(&self, region: T, end: T, longest: u32) -> u32 {
        let (length, far, _) = self.sweep(end, region);
        let mut longest = longest.max(length);
        let middle =
            self.ball(end, length / 2, region) & self.ball(far.first(), length.div_ceil(2), region);
        // In the open the middle is a diagonal line, and its own middle is the most central.
        let middle = (0..middle.count() / 2).fold(middle, |line, _| line ^ line.first()).first();
        let mut suspects = region & !self.ball(middle, longest / 2, region) & !end;
        while suspects != T::NONE {
            let suspect = suspects.first();
            let reach = self.sweep(suspect, region).0;
            longest = longest.max(reach);
            suspects = suspects & !self.ball(suspect, longest - reach, region);
        }
        longest
    }
}
