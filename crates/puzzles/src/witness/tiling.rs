//! Whether polyominoes tile a region.
//!
//! Negative pieces are placed first, anywhere on the grid. Each cell must then be covered once
//! for lying in the region, and once more for each negative piece on it.

use smallvec::SmallVec;

use super::{
    Shape,
    grid::{Bits, Grid, Places},
    panel::MAX_NEGATIVES,
};
use crate::search::{Budget, Exhausted, bits};

/// One way up of a shape.
#[derive(Clone, PartialEq)]
pub(super) struct Pose {
    /// Its cells, the first at bit 0.
    cells: Bits,
    /// Where that first cell can go without the rest leaving the grid.
    anchors: Bits,
}

impl Pose {
    /// `None` if the shape is larger than the grid.
    pub fn new(grid: &Grid, shape: Shape) -> Option<Self> {
        let ((cols, rows), (width, height)) =
            (grid.points_of_cells(grid.cells).last()?, shape.size());
        let (spare_x, spare_y) =
            (cols.div_ceil(2).checked_sub(width)?, rows.div_ceil(2).checked_sub(height)?);
        let cells = shape.cells().fold(0, |cells, (x, y)| cells | grid.bit((2 * x, 2 * y)));
        let corners = (0..=spare_y).flat_map(|y| (0..=spare_x).map(move |x| (2 * x, 2 * y)));
        let first = cells.trailing_zeros();
        Some(Self {
            cells: cells >> first,
            anchors: corners.fold(0, |anchors, corner| anchors | grid.bit(corner) << first),
        })
    }

    pub fn placements(&self) -> impl Iterator<Item = Bits> {
        bits(self.anchors).map(|anchor| self.cells << anchor)
    }
}

pub(super) struct Piece {
    /// The cell that its symbol is in.
    pub home: Bits,
    area: u32,
    pub poses: Vec<Pose>,
    is_negative: bool,
}

impl Piece {
    pub fn new(grid: &Grid, home: Bits, shape: Shape, rotatable: bool, is_negative: bool) -> Self {
        let shapes = if rotatable { shape.rotations() } else { vec![shape] };
        Self {
            home,
            area: shape.area(),
            poses: shapes.into_iter().filter_map(|shape| Pose::new(grid, shape)).collect(),
            is_negative,
        }
    }
}

/// `layers[n]` holds the cells that need more than `n` further pieces.
type Layers = [Bits; MAX_NEGATIVES + 2];

/// The home of each piece and the cells it was placed on.
pub(super) type Tiling = Vec<(Bits, Bits)>;

/// Places the pieces so that none lies across one of `cuts`.
pub(super) fn tile<'a>(
    grid: &Grid,
    pieces: impl Iterator<Item = &'a Piece>,
    region: Bits,
    cuts: Places,
    budget: &mut Budget,
) -> Result<Option<Tiling>, Exhausted> {
    let (negatives, positives): (Pieces, Pieces) = pieces.partition(|piece| piece.is_negative);
    let area = |pieces: &Pieces| pieces.iter().map(|piece| piece.area).sum::<u32>();
    let mut layers = Layers::default();
    match area(&positives).checked_sub(area(&negatives)) {
        // Pieces that cancel out entirely ask nothing of the region.
        Some(0) => {}
        Some(total) if total == region.count_ones() => layers[0] = region,
        _ => return Ok(None),
    }
    let mut tiler = Tiler { grid, cuts, positives, placed: Vec::new(), budget };
    Ok(tiler.cancel(&negatives, layers, 0)?.then_some(tiler.placed))
}

type Pieces<'a> = SmallVec<[&'a Piece; 8]>;

struct Tiler<'a, 'b> {
    grid: &'b Grid,
    cuts: Places,
    /// Those not placed yet.
    positives: Pieces<'a>,
    placed: Tiling,
    budget: &'b mut Budget,
}

impl Tiler<'_, '_> {
    fn cancel(
        &mut self,
        negatives: &[&Piece],
        layers: Layers,
        cancelled: Bits,
    ) -> Result<bool, Exhausted> {
        let Some((piece, rest)) = negatives.split_first() else {
            // Where a cell is cancelled, no piece is left for the line to cut.
            return self.cover(layers, self.cuts - self.grid.outline(cancelled));
        };
        for cells in piece.poses.iter().flat_map(Pose::placements) {
            let deeper = std::array::from_fn(|layer| {
                layers[layer]
                    | cells & layer.checked_sub(1).map_or(Bits::MAX, |below| layers[below])
            });
            self.placed.push((piece.home, cells));
            if self.cancel(rest, deeper, cancelled | cells)? {
                return Ok(true);
            }
            self.placed.pop();
        }
        Ok(false)
    }

    /// Some piece must have its first cell on the first cell that needs one.
    fn cover(&mut self, layers: Layers, cuts: Places) -> Result<bool, Exhausted> {
        let Some(first) = bits(layers[0]).next() else { return Ok(true) };
        self.budget.spend(1)?;
        for index in 0..self.positives.len() {
            let piece = self.positives[index];
            if self.positives[..index].iter().any(|tried| tried.poses == piece.poses) {
                continue;
            }
            for pose in piece.poses.iter().filter(|pose| pose.anchors >> first & 1 == 1) {
                let cells = pose.cells << first;
                if cells & !layers[0] != 0 || !(self.grid.inner_edges(cells) & cuts).is_empty() {
                    continue;
                }
                let shallower = std::array::from_fn(|layer| {
                    layers[layer] & !cells | layers.get(layer + 1).unwrap_or(&0) & cells
                });
                self.positives.remove(index);
                self.placed.push((piece.home, cells));
                if self.cover(shallower, cuts)? {
                    return Ok(true);
                }
                self.placed.pop();
                self.positives.insert(index, piece);
            }
        }
        Ok(false)
    }
}
