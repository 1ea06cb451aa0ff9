//! A puzzle as the deductions see it, and what is known of its line.

use super::fit::{Region, regions_of_pieces};
use crate::{
    search::{Budget, Exhausted},
    witness::{
        Figure, Lattice, Panel, Panels, Point,
        grid::{Bits, Grid, Places},
        judge::Judge,
        rules::review_points,
        solve::Search,
    },
};

/// What is known cannot all be true.
pub(super) struct Contradiction;

/// Edges that are on the line, and edges that are off it. Corners in `on` must be visited.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Marks {
    pub on: Places,
    pub off: Places,
}

impl Marks {
    pub fn on(on: Places) -> Self {
        Self { on, ..Self::default() }
    }

    pub fn off(off: Places) -> Self {
        Self { off: off.edges(), ..Self::default() }
    }

    pub fn and(self, other: Self) -> Self {
        Self { on: self.on | other.on, off: self.off | other.off }
    }

    pub fn includes(self, other: Self) -> bool {
        self.and(other) == self
    }

    pub fn is_true_of(self, line: Places) -> bool {
        (self.on - line).is_empty() && (self.off & line).is_empty()
    }
}

/// One choice of start, of end, and of what the eliminators remove.
pub(super) struct Case<'a> {
    pub lattice: &'a Lattice,
    pub grid: Grid,
    /// The corner from which the first line sets out, and all at which lines begin or end.
    pub start: Bits,
    pub tips: Bits,
    pub ends: Bits,
    /// Edges in whose middle a line begins or ends.
    pub loose: Places,
    pub impassable: Places,
    /// Dotted edges and corners, and the edges between unlike squares.
    pub dots: Places,
    pub between: Places,
    /// For the panels without their eliminators and victims, and as they are.
    pub judges: Vec<Judge>,
    pub whole: Vec<Judge>,
    /// For each polyomino, its cell and the regions that it may have, unless they are too many to list.
    pub regions: Vec<(Bits, Vec<Region>)>,
    /// If every tip is on the rim: the rim's edges that would close the lines into loops.
    pub closure: Option<Places>,
    /// Whether the choice was one of several.
    pub is_a_guess: bool,
}

/// The dotted edges, and those between unlike squares.
pub(in crate::witness) fn forced_edges(grid: &Grid, panel: &Panel) -> [Places; 2] {
    let judge = Judge::new(*grid, panel);
    let squares = judge.colours.iter().fold(0, |all, colour| all | colour.squares);
    let alike = judge.colours.iter().map(|colour| grid.inner_edges(colour.squares));
    [judge.dots.edges(), alike.fold(grid.inner_edges(squares), |between, alike| between - alike)]
}

impl<'a> Case<'a> {
    /// The case that a solution belongs to.
    pub fn of(panels: &'a Panels, line: &[Point], budget: &mut Budget) -> Result<Self, Exhausted> {
        let (lattice, grid) = (panels.lattice(), Grid::new(panels.lattice()));
        let mut corners = line.iter().copied().filter(|&(x, y)| (x | y) % 2 == 0);
        let (first, last) = (corners.next(), corners.next_back());
        let with_image = |point: Option<Point>| {
            grid.places(point.into_iter().chain(point.and_then(|point| lattice.mirror(point))))
                .corners
        };
        let (tips, loose) =
            (with_image(first) | with_image(last), grid.trace(lattice, line).loose.edges());
        let mut strict = panels.panels().to_vec();
        for (panel, review) in strict.iter_mut().zip(review_points(panels, line)) {
            panel.dots.retain(|dot| !review.eliminated.contains(&dot.0));
            panel.symbols.retain(|symbol| !review.eliminated.contains(&symbol.at));
        }
        let has_eliminator =
            |panel: &Panel| panel.symbols.iter().any(|symbol| symbol.figure == Figure::Eliminator);
        let mut judges: Vec<Judge> = strict.iter().map(|panel| Judge::new(grid, panel)).collect();
        let mut regions = Vec::new();
        for (panel, judge) in strict.iter().zip(&mut judges) {
            regions.extend(regions_of_pieces(&grid, panel, judge, budget)?);
        }
        let lines = if lattice.symmetry.is_none() { 1 } else { 2 };
        let blocked = grid.all - Search::new(lattice, panels.panels()).passable();
        Ok(Self {
            lattice,
            grid,
            start: grid.places(first).corners,
            tips,
            ends: with_image(last),
            loose,
            impassable: blocked | grid.edges_at(blocked.corners) | loose,
            dots: judges.iter().fold(Places::default(), |all, judge| all | judge.dots) - loose,
            between: strict
                .iter()
                .fold(Places::default(), |all, panel| all | forced_edges(&grid, panel)[1]),
            judges,
            whole: panels.panels().iter().map(|panel| Judge::new(grid, panel)).collect(),
            regions,
            closure: closure(lattice, &grid, tips),
            is_a_guess: lattice.starts.len().max(lattice.ends.len()) > lines
                || panels.panels().iter().any(has_eliminator),
        })
    }

    pub fn free(&self, marks: Marks) -> Places {
        self.grid.all.edges() - marks.on - marks.off
    }

    /// The corners and edges that are joined to some corners by what is on.
    pub fn joined(&self, corners: Bits, marks: Marks) -> Places {
        self.grid.reach(corners, Places { corners: self.grid.all.corners, ..marks.on })
    }

    /// The corners that the line is known to visit.
    pub fn visited(&self, marks: Marks) -> Bits {
        self.grid.meetings(marks.on)[0] | marks.on.corners | self.tips
    }

    /// Those of them that have all their edges.
    pub fn full(&self, marks: Marks) -> Bits {
        let [one, two, ..] = self.grid.meetings(marks.on);
        two | one & self.tips
    }

    pub fn image(&self, places: Places) -> Places {
        let is_in = |point: &Point| !(self.grid.place(*point) & places).is_empty();
        self.grid.places(
            self.lattice.points().filter(is_in).filter_map(|point| self.lattice.mirror(point)),
        )
    }
}

fn closure(lattice: &Lattice, grid: &Grid, tips: Bits) -> Option<Places> {
    let (right, bottom) = (2 * lattice.cols, 2 * lattice.rows);
    let clockwise = (0..right)
        .map(|x| (x, 0))
        .chain((0..bottom).map(|y| (right, y)))
        .chain((0..right).map(|x| (right - x, bottom)))
        .chain((0..bottom).map(|y| (0, bottom - y)));
    let (mut closure, mut passed) = (Places::default(), 0);
    for place in clockwise.map(|point| grid.place(point)) {
        passed |= place.corners & tips;
        if passed.count_ones() % 2 == 1 {
            closure = closure | place.edges();
        }
    }
    (passed == tips && grid.cells != 0).then_some(closure)
}
