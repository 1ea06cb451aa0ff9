//! What dots, gaps, squares, stars and triangles ask of the line.

use itertools::Itertools;

use super::{Model, Terms};
use crate::{
    search::{Budget, Exhausted, sat::Lit},
    witness::{DotKind, Figure, Panel, Point, Symbol},
};

/// A symbol, whether it is on the panel, and whether it is still in play after the eliminators.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub symbol: Symbol,
    pub is_shown: Lit,
    pub stays: Lit,
}

impl Model {
    /// Adds one panel, given in parts that are each there if their literal holds.
    pub fn add_panel(&mut self, parts: &[(&Panel, Lit)], budget: &Budget) -> Result<(), Exhausted> {
        self.formula.check(budget)?;
        let (mut entries, mut dots) = (Vec::new(), Vec::new());
        for &(part, is_shown) in parts {
            let entry = |&symbol| Entry { symbol, is_shown, stays: is_shown };
            entries.extend(part.symbols.iter().map(entry));
            for &gap in &part.gaps {
                self.formula.forbid(&[is_shown, self.line.covered[gap]]);
            }
            for &(dot, kind) in &part.dots {
                dots.push((dot, is_shown));
                match kind {
                    DotKind::Any => {}
                    DotKind::FirstLine => self.formula.forbid(&[is_shown, self.line.mirror[dot]]),
                    DotKind::MirrorLine => self.formula.forbid(&[is_shown, self.line.first[dot]]),
                }
            }
        }
        self.eliminate(&mut entries, &mut dots);
        for (dot, stays) in dots {
            self.formula.imply(&[stays], [self.line.covered[dot]]);
        }
        for entry in &entries {
            match entry.symbol.figure {
                Figure::Triangle(count) => self.count_edges(entry.symbol.at, count, entry.stays),
                Figure::Star => self.pair_star(entry, &entries),
                _ => {}
            }
        }
        self.separate_squares(&entries);
        self.tile(&entries, budget)
    }

    /// Each way to cover a cell's edges, with the number of them that it covers.
    pub fn edge_patterns(&self, cell: Point) -> impl Iterator<Item = (u8, [Lit; 4])> + use<> {
        let edges = self.edges_of(cell);
        (0..16_u8).map(move |pattern| {
            let edge = |side: usize| edges[side].negated_unless(pattern >> side & 1 == 1);
            (pattern.count_ones() as u8, std::array::from_fn(edge))
        })
    }

    fn edges_of(&self, (x, y): Point) -> [Lit; 4] {
        [(x, y - 1), (x, y + 1), (x - 1, y), (x + 1, y)].map(|edge| self.line.covered[edge])
    }

    fn count_edges(&mut self, cell: Point, count: u8, stays: Lit) {
        let (edges, count) = (self.edges_of(cell), usize::from(count));
        for too_many in edges.into_iter().combinations(count + 1) {
            self.formula.imply(&too_many, [!stays]);
        }
        for not_all_bare in edges.into_iter().combinations(5 - count) {
            self.formula.imply(&[stays], not_all_bare);
        }
    }

    fn pair_star(&mut self, star: &Entry, entries: &[Entry]) {
        let within = self.region_of(star.symbol.at);
        let partners: Vec<Lit> = (entries.iter())
            .filter(|other| other.symbol.hue == star.symbol.hue && other.symbol != star.symbol)
            .map(|other| self.formula.all(&[star.stays, other.stays, within[other.symbol.at]]))
            .collect();
        self.formula.at_most_one(&partners);
        self.formula.imply(&[star.stays], partners);
    }

    /// Each region has the number of one colour, in binary.
    fn separate_squares(&mut self, entries: &[Entry]) {
        let squares = || entries.iter().filter(|entry| entry.symbol.figure == Figure::Square);
        let hues: Vec<_> = squares().map(|square| square.symbol.hue).unique().collect();
        for digit in 0..hues.len().next_power_of_two().ilog2() {
            let digits: Terms =
                self.regions.cells.iter().map(|&cell| (cell, self.formula.fresh())).collect();
            self.regions.spread(&mut self.formula, &self.line, &digits);
            for Entry { symbol, stays, .. } in squares() {
                let number = hues.iter().take_while(|&&hue| hue != symbol.hue).count();
                let has_digit = digits[symbol.at].negated_unless(number >> digit & 1 == 1);
                self.formula.imply(&[*stays], [has_digit]);
            }
        }
    }
}
