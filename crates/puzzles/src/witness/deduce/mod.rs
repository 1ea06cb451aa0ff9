//! Solves a panel as a person would: edge by edge, always for the simplest reason that there is.

mod case;
mod chain;
mod explain;
mod fit;
mod line;
mod symbols;
mod technique;
mod words;

pub(super) use self::{
    case::forced_edges,
    technique::{FEATURES, Technique},
};
use self::{
    case::{Case, Marks},
    line::{Finding, unless},
};
use super::{
    Panels, Point,
    grid::{Places, Trace},
};
use crate::search::{Budget, Exhausted};

/// The most regions that a person compares for [`Technique::Outline`] and [`Technique::Fit`].
const OUTLINES: usize = 2;
const FITS: usize = 12;
/// The rounds of deductions within which a supposition must fail.
const GLANCE: usize = 1;
const WHAT_IF: usize = 5;

/// The reason for each step of drawing `line`. `solutions` tell a free choice from a guess.
pub(super) fn reasons(
    panels: &Panels,
    line: &[Point],
    solutions: &[Vec<Point>],
    budget: &mut Budget,
) -> Result<Vec<Technique>, Exhausted> {
    let mut case = Case::of(panels, line, budget)?;
    let (grid, lattice) = (case.grid, panels.lattice());
    let walls = |line: &[Point]| {
        let trace = grid.trace(lattice, line);
        trace.covered() - trace.loose.edges()
    };
    let (target, mut rivals): (_, Vec<Places>) =
        (walls(line), solutions.iter().map(|line| walls(line)).collect());
    let (mut marks, mut steps) = (Marks::default(), Vec::new());
    steps.extend(case.is_a_guess.then_some(Technique::Trial));
    while case.ends != 0 && !(target.edges() - marks.on).is_empty() {
        budget.spend(1)?;
        let (technique, more) = match case.simplest(marks) {
            Some(step) => step,
            None => {
                rivals.retain(|&rival| marks.is_true_of(rival));
                let (technique, edge) = case.when_stuck(marks, target, &rivals, budget)?;
                (technique, marks.and(Marks { on: edge & target, off: edge - target }))
            }
        };
        debug_assert!(more.is_true_of(target), "{technique:?} is false of {panels:?}");
        steps.push(technique);
        marks = more;
    }
    Ok(steps)
}

impl Case<'_> {
    /// The simplest deduction that adds anything, and all that is then known.
    fn simplest(&self, marks: Marks) -> Option<(Technique, Marks)> {
        Technique::ALL.into_iter().find_map(|technique| {
            let more = marks.and(self.apply(technique, marks).ok()?);
            (more != marks).then_some((technique, more))
        })
    }

    /// The edges and corners that a line, or the beginning of one, is known by.
    fn walls(&self, line: &[Point]) -> Places {
        self.grid.trace(self.lattice, line).covered() - self.loose
    }

    fn apply(&self, technique: Technique, marks: Marks) -> Finding {
        let found = match technique {
            Technique::Gap => Marks::off(self.impassable),
            Technique::Dot => Marks::on(self.dots),
            Technique::Separate => Marks::on(self.between),
            Technique::Mirror => self.mirror(marks)?,
            Technique::NoFork => self.no_fork(marks)?,
            Technique::DeadEnd => self.dead_end(marks)?,
            Technique::CarryOn => self.carry_on(marks)?,
            Technique::NoLoop => self.no_loop(marks)?,
            Technique::Reach => self.reach(marks)?,
            Technique::Count => self.count(marks)?,
            Technique::KeepApart => self.keep_apart(marks)?,
            Technique::Partner => self.partner(marks)?,
            Technique::Outline => self.fit(marks, OUTLINES)?,
            Technique::Sides => self.sides(marks)?,
            Technique::Fit => self.fit(marks, FITS)?,
            Technique::Choice | Technique::Glance | Technique::WhatIf | Technique::Trial => {
                Marks::default()
            }
        };
        let all = marks.and(found);
        unless(!(all.on & all.off).is_empty(), found)
    }

    /// The edge to settle next when no plain deduction is left, and how.
    fn when_stuck(
        &mut self,
        marks: Marks,
        target: Places,
        rivals: &[Places],
        budget: &mut Budget,
    ) -> Result<(Technique, Places), Exhausted> {
        let head = self.joined(self.start, marks).corners & !self.full(marks);
        let (free, ways) = (self.free(marks), self.grid.edges_at(head) & self.free(marks));
        let onward =
            (ways & target).each_edge().chain((free & target).each_edge()).next().unwrap_or(free);
        let disputed = rivals
            .iter()
            .fold(Places::default(), |all, &rival| all | (rival - target) | (target - rival));
        if !ways.is_empty() && (ways - target - disputed).is_empty() {
            return Ok((Technique::Choice, onward));
        }
        let (mut best, mut most) = ((Technique::Trial, onward), WHAT_IF);
        for edge in (ways - disputed).each_edge().chain((free - ways - disputed).each_edge()) {
            let supposed = marks.and(Marks { on: edge - target, off: edge & target });
            match self.refute(supposed, most, budget)?.map(|(rounds, _)| rounds) {
                Some(..=GLANCE) => return Ok((Technique::Glance, edge)),
                Some(rounds) => (best, most) = ((Technique::WhatIf, edge), rounds - 1),
                None => {}
            }
        }
        Ok(best)
    }

    /// The rounds of deductions after which a supposition fails, and the one that finds it out.
    fn refute(
        &mut self,
        mut marks: Marks,
        most: usize,
        budget: &mut Budget,
    ) -> Result<Option<(usize, Option<Technique>)>, Exhausted> {
        for round in 1..=most {
            budget.spend(1)?;
            let all = |marks: Marks, technique| {
                self.apply(technique, marks).map(|found| marks.and(found)).map_err(|_| technique)
            };
            match Technique::ALL.into_iter().try_fold(marks, all) {
                Err(technique) => return Ok(Some((round, Some(technique)))),
                Ok(more) if self.shows_a_fault(more, budget)? => return Ok(Some((round, None))),
                Ok(more) if more == marks => break,
                Ok(more) => marks = more,
            }
        }
        Ok(None)
    }

    /// Whether a finished line, or a region that is closed, is wrong.
    fn shows_a_fault(&mut self, marks: Marks, budget: &mut Budget) -> Result<bool, Exhausted> {
        let (grid, first) = (self.grid, self.joined(self.start, marks));
        let is_finished = first.corners & self.ends != 0;
        let mirror =
            if self.lattice.symmetry.is_none() { Places::default() } else { self.image(first) };
        if is_finished && self.visited(marks) & !(first | mirror).corners != 0 {
            return Ok(true);
        }
        // Which line a loose edge belongs to is not known here, so its dot may have either colour.
        let coloured = Trace { first, mirror, loose: self.loose };
        let trace = Trace {
            first: Places { corners: self.visited(marks), ..marks.on | self.loose },
            ..coloured
        };
        let undecided =
            grid.sides(self.free(marks)).into_iter().fold(0, |cells, side| cells | side);
        let closed = grid.cells & !if is_finished { 0 } else { grid.flood(undecided, marks.on) };
        for judge in &mut self.whole {
            if !judge.trespasses(&coloured).is_empty()
                || !judge.accepts_regions(closed, &trace, budget)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
