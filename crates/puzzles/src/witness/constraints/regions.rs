//! Which cells share a region.
//!
//! Clauses can say that a region spreads wherever there is no wall, but not cheaply that it is in
//! one piece. Two facts of the plane come close: a region lies on one side of a line that runs from
//! rim to rim, and it meets the rim between just two of the places where a line touches it.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{LineTerms, Terms};
use crate::{
    search::sat::{Formula, Lit},
    witness::{
        Lattice, Point,
        grid::{Grid, Places},
    },
};

pub(super) struct Regions {
    pub grid: Grid,
    pub cells: Vec<Point>,
    /// Each edge within the panel, and the cells that it lies between.
    pub borders: Vec<(Point, [Point; 2])>,
    /// Clockwise, each corner of the rim, the edge after it, and that edge's cell.
    rim: Vec<[Point; 3]>,
    /// Whether all tips are corners of the rim. If so, `sides` change at every wall.
    has_sides: Lit,
    sides: Terms,
    /// For some cells, the cells of their regions.
    around: BTreeMap<Point, Terms>,
}

fn rim(lattice: &Lattice) -> Vec<[Point; 3]> {
    let (right, bottom) = (2 * lattice.cols, 2 * lattice.rows);
    let (across, down) = ((1..right).step_by(2), (1..bottom).step_by(2));
    (across.clone().map(|x| [(x - 1, 0), (x, 0), (x, 1)]))
        .chain(down.clone().map(|y| [(right, y - 1), (right, y), (right - 1, y)]))
        .chain(across.rev().map(|x| [(x + 1, bottom), (x, bottom), (x, bottom - 1)]))
        .chain(down.rev().map(|y| [(0, y + 1), (0, y), (1, y)]))
        .collect()
}

/// If `condition` holds, `a` and `b` are the same.
fn equate(formula: &mut Formula, condition: [Lit; 2], a: Lit, b: Lit) {
    formula.imply(&[condition[0], condition[1], a], [b]);
    formula.imply(&[condition[0], condition[1], b], [a]);
}

impl Regions {
    /// The lattice has a cell at least.
    pub fn new(formula: &mut Formula, lattice: &Lattice, line: &LineTerms) -> Self {
        let (grid, rim) = (Grid::new(lattice), rim(lattice));
        let cells: Vec<Point> = grid.points_of_cells(grid.cells).collect();
        let borders: Vec<_> = (cells.iter())
            .flat_map(|&(x, y)| {
                [((x + 1, y), [(x, y), (x + 2, y)]), ((x, y + 1), [(x, y), (x, y + 2)])]
            })
            .filter(|&(edge, _)| !lattice.is_on_rim(edge))
            .collect();
        let is_elsewhere = |point: &Point| rim.iter().all(|step| step[0] != *point);
        let stray_tips = lattice.points().filter(is_elsewhere).map(|point| line.tips[point]);
        let has_sides = formula.all(&stray_tips.map(|tip| !tip).collect_vec());
        let mut sides = Terms::default();
        if has_sides != Lit::FALSE {
            sides = cells.iter().map(|&cell| (cell, formula.fresh())).collect();
            let change = |formula: &mut Formula, at: Lit, a: Lit, b: Lit| {
                equate(formula, [has_sides, !at], a, b);
                equate(formula, [has_sides, at], a, !b);
            };
            for &(edge, [a, b]) in &borders {
                change(formula, line.walls[edge], sides[a], sides[b]);
            }
            // What lies beyond the rim changes sides at each tip.
            let mut beyond = Lit::FALSE;
            for &[corner, edge, cell] in &rim {
                if line.tips[corner] != Lit::FALSE {
                    let before = std::mem::replace(&mut beyond, formula.fresh());
                    change(formula, line.tips[corner], before, beyond);
                }
                change(formula, line.walls[edge], beyond, sides[cell]);
            }
        }
        Self { grid, cells, borders, rim, has_sides, sides, around: BTreeMap::new() }
    }

    /// Makes something the same throughout each region.
    pub fn spread(&self, formula: &mut Formula, line: &LineTerms, terms: &Terms) {
        for &(edge, [a, b]) in &self.borders {
            equate(formula, [Lit::TRUE, !line.walls[edge]], terms[a], terms[b]);
        }
    }

    /// Whether each cell is in the region of `home`.
    pub fn around(&mut self, formula: &mut Formula, line: &LineTerms, home: Point) -> Terms {
        if let Some(known) = self.around.get(&home) {
            return known.clone();
        }
        let mut term = |cell| match self.around.get(&cell) {
            Some(theirs) => theirs[home],
            None if cell == home => Lit::TRUE,
            None => formula.fresh(),
        };
        let within: Terms = self.cells.iter().map(|&cell| (cell, term(cell))).collect();
        self.spread(formula, line, &within);
        for &cell in self.cells.iter().filter(|&&cell| cell != home) {
            equate(formula, [self.has_sides, within[cell]], self.sides[cell], self.sides[home]);
        }
        for &(edge, [a, b]) in &self.borders {
            formula.forbid(&[self.has_sides, line.walls[edge], within[a], within[b]]);
        }
        for touches in [&line.first, &line.mirror] {
            let mut shores = Vec::new();
            for &[corner, edge, cell] in self.rim.iter().filter(|it| touches[it[0]] != Lit::FALSE) {
                let begins = formula.fresh();
                formula.imply(&[touches[corner], !line.walls[edge], within[cell]], [begins]);
                shores.push(begins);
            }
            formula.at_most_one(&shores);
        }
        self.around.insert(home, within.clone());
        within
    }

    /// Clauses against each region of the model that was just found which is not in one piece.
    pub fn objections(&self, formula: &Formula, line: &LineTerms, walls: Places) -> Vec<Vec<Lit>> {
        let mut clauses = Vec::new();
        for (&home, within) in &self.around {
            let region = self.grid.flood(self.grid.bit(home), walls);
            let is_in = |cell| self.grid.bit(cell) & region != 0;
            let fence = self.borders.iter().filter(|&&(_, [a, b])| is_in(a) != is_in(b));
            let breaches = fence.map(|&(edge, _)| !line.walls[edge]);
            let strays = self.cells.iter().filter(|&&it| !is_in(it) && formula.holds(within[it]));
            clauses.extend(strays.map(|&cell| breaches.clone().chain([!within[cell]]).collect()));
        }
        clauses
    }
}
