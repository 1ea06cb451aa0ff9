//! Solves by reasoning about edges and regions, with the SAT solver.
//!
//! Every solution satisfies the formula, so a formula with no model is a proof. The converse is not
//! promised: each model's line goes before the judge, and what was wrong with it becomes a clause.

mod eliminators;
mod line;
mod pieces;
mod regions;
mod symbols;
mod terms;
#[cfg(test)]
mod tests;

use self::{line::LineTerms, regions::Regions, terms::Terms};
use super::{Lattice, Panel, Point, grid::Places, solve::Search};
use crate::search::{
    Budget, Exhausted,
    sat::{Formula, Lit},
};

/// What a conflict, and a model, cost in positions of the line-drawing search.
const WORK_PER_CONFLICT: u64 = 150;
const WORK_PER_MODEL: u64 = 1_000;

struct Model {
    formula: Formula,
    line: LineTerms,
    regions: Regions,
}

impl Model {
    fn new(lattice: &Lattice) -> Self {
        let mut formula = Formula::new().with_work_per_conflict(WORK_PER_CONFLICT);
        let line = LineTerms::new(&mut formula, lattice);
        let regions = Regions::new(&mut formula, lattice, &line);
        Self { formula, line, regions }
    }

    fn region_of(&mut self, cell: Point) -> Terms {
        self.regions.around(&mut self.formula, &self.line, cell)
    }
}

/// Finds solutions one after another, and keeps what it learns. The lattice has a cell at least.
pub(super) struct Reasoner<'a> {
    lattice: &'a Lattice,
    model: Model,
    /// For each part that can be left out, whether it is there.
    switches: Vec<Lit>,
    /// Those literals as they are now set.
    assumed: Vec<Lit>,
    /// The lines that the formula no longer allows, though they may be solutions.
    met: Vec<Vec<Point>>,
    /// Entry k holds if the line passes at least k milestones.
    lengths: Vec<Lit>,
}

impl<'a> Reasoner<'a> {
    /// For the solutions that begin with `prefix`, which must be a legal line.
    pub fn new(
        lattice: &'a Lattice,
        panels: &[Panel],
        prefix: &[Point],
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut model = Model::new(lattice);
        for lit in model.line.beginning(prefix) {
            model.formula.require([lit]);
        }
        for panel in panels {
            model.add_panel(&[(panel, Lit::TRUE)], budget)?;
        }
        Ok(Self::of(lattice, model, Vec::new()))
    }

    /// For panels in parts that can be left out. Each part comes with the number of its panel.
    pub fn in_parts(
        lattice: &'a Lattice,
        parts: &[(usize, &Panel)],
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut model = Model::new(lattice);
        let switches = model.formula.several(parts.len());
        for panel in 0..=parts.iter().map(|part| part.0).max().unwrap_or(0) {
            let own = parts.iter().zip(&switches).filter(|(part, _)| part.0 == panel);
            let own: Vec<_> = own.map(|(part, &switch)| (part.1, switch)).collect();
            model.add_panel(&own, budget)?;
        }
        Ok(Self::of(lattice, model, switches))
    }

    fn of(lattice: &'a Lattice, model: Model, switches: Vec<Lit>) -> Self {
        let assumed = switches.clone();
        Self { lattice, model, switches, assumed, met: Vec::new(), lengths: Vec::new() }
    }

    /// Leaves out one part, and no other.
    pub fn leave_out(&mut self, part: usize) {
        self.assumed.clone_from(&self.switches);
        self.assumed[part] = !self.switches[part];
    }

    /// Takes a part away for good. Those after it move up.
    pub fn remove(&mut self, part: usize) {
        self.model.formula.forbid(&[self.switches.remove(part)]);
        self.assumed.clone_from(&self.switches);
    }

    /// Saves finding a line that is known already.
    pub fn meet(&mut self, line: &[Point]) {
        if !self.met.iter().any(|met| met == line) {
            self.model.line.rule_out(&mut self.model.formula, line);
            self.met.push(line.to_vec());
        }
    }

    /// From now on, finds only lines that are shorter than this one.
    pub fn beat(&mut self, line: &[Point]) {
        let Model { formula, line: terms, .. } = &mut self.model;
        let milestones = terms.milestones();
        let passed = line.iter().filter(|place| milestones.contains(place)).count();
        if self.lengths.len() <= passed {
            let lits: Vec<Lit> = milestones.iter().map(|&place| terms.first[place]).collect();
            self.lengths = formula.count(&lits, passed);
        }
        formula.forbid(&[self.lengths[passed]]);
    }

    /// Up to `most` solutions. `search` judges for the panels as they are now.
    pub fn some(
        &mut self,
        most: usize,
        search: &mut Search,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<Point>>, Exhausted> {
        let mut lines = Vec::new();
        for line in &self.met {
            if lines.len() < most && search.accepts(line, budget)? {
                lines.push(line.clone());
            }
        }
        while lines.len() < most
            && let Some(line) = self.another(search, budget)?
        {
            lines.push(line);
        }
        Ok(lines)
    }

    /// A solution that has not been met before.
    pub fn another(
        &mut self,
        search: &mut Search,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Point>>, Exhausted> {
        while self.model.formula.solve(&self.assumed, budget)? {
            budget.spend(WORK_PER_MODEL)?;
            let (line, loops) = self.model.line.read(&self.model.formula);
            // Loops may have done nothing for the symbols, and then the line is right without them.
            let is_right = search.accepts(&line, budget)?;
            if !is_right && loops.is_empty() {
                self.object_to(&line, search, budget)?;
            }
            for places in &loops {
                self.model.line.connect(&mut self.model.formula, places);
            }
            if is_right || loops.is_empty() {
                self.meet(&line);
            }
            if is_right {
                return Ok(Some(line));
            }
        }
        Ok(None)
    }

    /// Rules out what is wrong with the line of the model that was just found.
    fn object_to(
        &mut self,
        line: &[Point],
        search: &mut Search,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let Model { formula, line: terms, regions } = &mut self.model;
        let (grid, trace) = (regions.grid, regions.grid.trace(self.lattice, line));
        let mut clauses = regions.objections(formula, terms, trace.walls());
        for (region, grounds) in search.wrong_regions(&trace, budget)? {
            let fence = grid.outline(region).edges() & grid.inner_edges(grid.cells);
            let changes = |places: Places, terms: &Terms| -> Vec<Lit> {
                let lits = (self.lattice.points())
                    .filter(|&point| !(grid.place(point) & places).is_empty())
                    .map(|point| terms[point]);
                lits.map(|lit| lit.negated_unless(!formula.holds(lit))).collect()
            };
            let other_parts = self.assumed.iter().map(|&lit| !lit).collect();
            let covered = grounds | grid.inner_edges(region);
            clauses.push(
                [changes(fence, &terms.walls), changes(covered, &terms.covered), other_parts]
                    .concat(),
            );
        }
        for clause in clauses {
            formula.require(clause);
        }
        Ok(())
    }
}
