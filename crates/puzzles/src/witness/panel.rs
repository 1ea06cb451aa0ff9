//! What panels are made of, and the checks that make them a puzzle.

use serde::{Deserialize, Serialize};

use super::{Shape, format::data::PanelsData};
use crate::Direction;

/// The most cells across or down. The corners then fit in 128 bits.
pub(super) const MAX_SIDE: u8 = 10;
const MAX_PANELS: usize = 6;
pub(super) const MAX_NEGATIVES: usize = 8;

/// An `x` and a `y` in doubled coordinates.
pub type Point = (u8, u8);

/// The colour of a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[allow(missing_docs, reason = "colours")]
pub enum Hue {
    Black,
    White,
    Red,
    Orange,
    Yellow,
    Green,
    Blue,
    Purple,
    Pink,
    Cyan,
}

impl Hue {
    /// All of them, in the order of their discriminants.
    pub const ALL: [Self; 10] = [
        Self::Black,
        Self::White,
        Self::Red,
        Self::Orange,
        Self::Yellow,
        Self::Green,
        Self::Blue,
        Self::Purple,
        Self::Pink,
        Self::Cyan,
    ];
    pub(super) const NAMES: [&str; 10] =
        ["black", "white", "red", "orange", "yellow", "green", "blue", "purple", "pink", "cyan"];
}

/// What a symbol asks of its region.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Figure {
    /// All squares in the region have one colour.
    Square,
    /// Exactly two symbols in the region have this one's colour.
    Star,
    /// The line uses this many of the cell's edges, from 1 to 3.
    Triangle(u8),
    /// The region's polyominoes tile it exactly.
    Polyomino {
        /// Its cells.
        shape: Shape,
        /// It may be turned, but not mirrored.
        rotatable: bool,
        /// It cancels cells of the others.
        negative: bool,
    },
    /// Removes itself and one symbol or dot that is at fault, or another eliminator.
    Eliminator,
}

/// A figure in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol {
    /// Its cell.
    pub at: Point,
    /// What it asks.
    pub figure: Figure,
    /// Its colour.
    pub hue: Hue,
}

/// Which line must cover a dot.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize,
)]
#[serde(rename_all = "snake_case")]
pub enum DotKind {
    /// Either.
    #[default]
    Any,
    /// The one that the player draws.
    FirstLine,
    /// Its mirror image.
    MirrorLine,
}

/// How a second line follows the first. With neither flag there is no second line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Symmetry {
    /// Left and right change places.
    pub mirror_x: bool,
    /// Top and bottom change places.
    pub mirror_y: bool,
}

impl Symmetry {
    /// Whether there is just one line.
    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }
}

/// The grid that the line is drawn on, which joint panels share.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lattice {
    /// Cells across.
    pub cols: u8,
    /// Cells down.
    pub rows: u8,
    /// Where the line may begin.
    pub starts: Vec<Point>,
    /// Where it may finish.
    pub ends: Vec<Point>,
    /// The second line, if any.
    pub symmetry: Symmetry,
}

pub(super) fn is_cell((x, y): Point) -> bool {
    x % 2 == 1 && y % 2 == 1
}

impl Lattice {
    /// From the bottom left corner to the top right one.
    pub(super) fn plain(cols: u8, rows: u8) -> Self {
        Self {
            cols,
            rows,
            starts: vec![(0, 2 * rows)],
            ends: vec![(2 * cols, 0)],
            symmetry: Symmetry::default(),
        }
    }

    /// Every corner, edge and cell, row by row.
    pub fn points(&self) -> impl Iterator<Item = Point> + use<> {
        let across = 2 * self.cols;
        (0..=2 * self.rows).flat_map(move |y| (0..=across).map(move |x| (x, y)))
    }

    fn contains(&self, (x, y): Point) -> bool {
        x <= 2 * self.cols && y <= 2 * self.rows
    }

    /// The corner or edge next to a place, if there is one that way.
    pub fn beside(&self, place: Point, way: Direction) -> Option<Point> {
        way.step(place).filter(|&next| self.contains(next) && !is_cell(next))
    }

    /// Where the second line is when the first is at a place.
    #[inline]
    pub fn mirror(&self, (x, y): Point) -> Option<Point> {
        let Symmetry { mirror_x, mirror_y } = self.symmetry;
        (mirror_x || mirror_y).then(|| {
            (
                if mirror_x { 2 * self.cols - x } else { x },
                if mirror_y { 2 * self.rows - y } else { y },
            )
        })
    }

    pub(super) fn is_on_rim(&self, (x, y): Point) -> bool {
        x == 0 || y == 0 || x == 2 * self.cols || y == 2 * self.rows
    }

    /// Whether a line can rest here: at a corner or an end.
    pub fn is_stop(&self, point: Point) -> bool {
        (point.0 | point.1).is_multiple_of(2) || self.ends.contains(&point)
    }
}

/// What one panel asks of the line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Panel {
    /// Places that must be covered.
    pub dots: Vec<(Point, DotKind)>,
    /// Places that cannot be.
    pub gaps: Vec<Point>,
    /// What is in the cells.
    pub symbols: Vec<Symbol>,
}

/// One panel, or several that one line must solve together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "PanelsData", into = "PanelsData")]
pub struct Panels {
    lattice: Lattice,
    panels: Vec<Panel>,
}

impl Panels {
    /// Checks that everything lies where it can, and puts it in a fixed order.
    ///
    /// # Errors
    ///
    /// If something lies where it cannot, or a limit is passed.
    pub fn new(mut lattice: Lattice, mut panels: Vec<Panel>) -> Result<Self, String> {
        if lattice.cols.max(lattice.rows) > MAX_SIDE {
            return Err(format!(
                "the panel is too large; the limit is {MAX_SIDE} by {MAX_SIDE} cells"
            ));
        } else if !(1..=MAX_PANELS).contains(&panels.len()) {
            return Err(format!("there are {} panels; use 1 to {MAX_PANELS}", panels.len()));
        }
        for list in [&mut lattice.starts, &mut lattice.ends] {
            list.sort_unstable();
            list.dedup();
        }
        check_places(&lattice, "start", false, lattice.starts.clone())?;
        check_places(&lattice, "end", false, lattice.ends.clone())?;
        for panel in &mut panels {
            panel.dots.sort_unstable();
            panel.gaps.sort_unstable();
            panel.gaps.dedup();
            panel.symbols.sort_unstable();
            check_places(&lattice, "dot", false, panel.dots.iter().map(|dot| dot.0).collect())?;
            check_places(&lattice, "gap", false, panel.gaps.clone())?;
            check_places(
                &lattice,
                "symbol",
                true,
                panel.symbols.iter().map(|symbol| symbol.at).collect(),
            )?;
            if let Some(Symbol { at: (x, y), .. }) = panel
                .symbols
                .iter()
                .find(|symbol| matches!(symbol.figure, Figure::Triangle(0 | 4..)))
            {
                return Err(format!("the triangle at {x}, {y} needs a count of 1, 2 or 3"));
            }
            if panel
                .symbols
                .iter()
                .filter(|symbol| matches!(symbol.figure, Figure::Polyomino { negative: true, .. }))
                .count()
                > MAX_NEGATIVES
            {
                return Err(format!("a panel holds at most {MAX_NEGATIVES} negative polyominoes"));
            }
        }
        Ok(Self { lattice, panels })
    }

    /// The grid that all the panels share.
    pub fn lattice(&self) -> &Lattice {
        &self.lattice
    }

    /// The panels, from left to right.
    pub fn panels(&self) -> &[Panel] {
        &self.panels
    }

    /// Whether a gap on any panel blocks the line here, or blocks its mirror image.
    pub fn is_blocked(&self, point: Point) -> bool {
        let is_gap = |point| self.panels.iter().any(|panel| panel.gaps.contains(&point));
        is_gap(point) || self.lattice.mirror(point).is_some_and(is_gap)
    }
}

fn check_places(
    lattice: &Lattice,
    what: &str,
    in_cells: bool,
    sorted: Vec<Point>,
) -> Result<(), String> {
    for (index, &point @ (x, y)) in sorted.iter().enumerate() {
        let fault = if !lattice.contains(point) {
            format!(
                "is off the panel; x runs to {} and y to {}",
                2 * lattice.cols,
                2 * lattice.rows
            )
        } else if is_cell(point) != in_cells {
            let cure = if in_cells {
                "is not in a cell; make both x and y odd"
            } else {
                "is in a cell; make x or y even"
            };
            cure.into()
        } else if sorted.get(index + 1) == Some(&point) {
            "is given twice; remove one".into()
        } else {
            continue;
        };
        return Err(format!("the {what} at {x}, {y} {fault}"));
    }
    Ok(())
}
