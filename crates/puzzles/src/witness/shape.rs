//! The shape of a polyomino.

use serde::{Deserialize, Serialize};

pub(super) const MAX_SIDE: u8 = 8;

/// Up to 8 by 8 cells, pushed to the top left. It serializes as rows of `#` and `.`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "Vec<String>", into = "Vec<String>")]
pub struct Shape(u64);

impl Shape {
    pub(super) fn from_cells(cells: impl IntoIterator<Item = (u8, u8)>) -> Option<Self> {
        let cells: Vec<(u8, u8)> = cells.into_iter().collect();
        let (left, top) =
            (cells.iter().map(|cell| cell.0).min()?, cells.iter().map(|cell| cell.1).min()?);
        let bit = |&(x, y): &(u8, u8)| {
            (x - left < MAX_SIDE && y - top < MAX_SIDE)
                .then(|| 1 << ((y - top) * MAX_SIDE + x - left))
        };
        cells.iter().map(bit).sum::<Option<u64>>().map(Self)
    }

    /// The column and row of each cell.
    pub fn cells(self) -> impl Iterator<Item = (u8, u8)> {
        crate::search::bits(self.0).map(|bit| (bit as u8 % MAX_SIDE, bit as u8 / MAX_SIDE))
    }

    /// Cells across and down.
    pub fn size(self) -> (u8, u8) {
        self.cells().fold((0, 0), |(width, height), (x, y)| (width.max(x + 1), height.max(y + 1)))
    }

    pub(super) fn area(self) -> u32 {
        self.0.count_ones()
    }

    /// The different shapes that turning gives, itself among them.
    pub(super) fn rotations(self) -> Vec<Self> {
        let turn = |shape: &Self| Self::from_cells(shape.cells().map(|(x, y)| (MAX_SIDE - y, x)));
        let mut rotations: Vec<Self> = std::iter::successors(Some(self), turn).take(4).collect();
        rotations.sort_unstable();
        rotations.dedup();
        rotations
    }
}

impl TryFrom<Vec<String>> for Shape {
    type Error = String;

    fn try_from(rows: Vec<String>) -> Result<Self, String> {
        if rows.len() > MAX_SIDE.into()
            || rows.iter().any(|row| row.chars().count() > MAX_SIDE.into())
        {
            return Err(format!("a shape is at most {MAX_SIDE} by {MAX_SIDE} cells"));
        } else if let Some(stray) = rows.concat().chars().find(|letter| !"#. ".contains(*letter)) {
            return Err(format!("{stray:?} cannot stand in a shape; use # and ."));
        }
        let cells = (0..).zip(&rows).flat_map(|(y, row)| {
            (0..).zip(row.chars()).filter(|cell| cell.1 == '#').map(move |(x, _)| (x, y))
        });
        Self::from_cells(cells).ok_or("a shape needs at least one #".into())
    }
}

impl From<Shape> for Vec<String> {
    fn from(shape: Shape) -> Self {
        let (width, height) = shape.size();
        let letter = |x, y| if shape.cells().any(|cell| cell == (x, y)) { '#' } else { '.' };
        (0..height).map(|y| (0..width).map(|x| letter(x, y)).collect()).collect()
    }
}
