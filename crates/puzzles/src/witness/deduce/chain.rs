//! The few deductions that one edge of the line rests on.

use super::{
    GLANCE, Technique, WHAT_IF,
    case::{Case, Marks},
};
use crate::{
    search::{Budget, Exhausted, bits},
    witness::grid::Places,
};

/// One place that is settled, and how.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub technique: Technique,
    pub found: Marks,
}

impl Link {
    pub fn place(&self) -> Places {
        self.found.on | self.found.off
    }

    /// Whether anyone who knows how to draw a line would see it without being told.
    pub fn is_obvious(&self) -> bool {
        use Technique::*;
        matches!(self.technique, Gap | NoFork | CarryOn | Mirror)
    }

    /// The more it takes to see, the higher.
    pub fn depth(&self) -> (bool, bool, Technique) {
        (!self.is_obvious(), self.technique != Technique::DeadEnd, self.technique)
    }

    /// What is known, with the opposite of this.
    pub fn denied(&self, marks: Marks) -> Marks {
        marks.and(Marks { on: self.found.off, off: self.found.on })
    }
}

fn links(technique: Technique, on: Places, off: Places) -> impl Iterator<Item = Link> {
    let corners = bits(on.corners).map(|bit| Places { corners: 1 << bit, ..Places::default() });
    let found = on.each_edge().chain(corners).map(Marks::on).chain(off.each_edge().map(Marks::off));
    found.map(move |found| Link { technique, found })
}

impl Case<'_> {
    /// Deductions from `given` to `wanted`, none of them needless. If it takes a choice or a
    /// trial, the last link says so. `target` is a solution, and `rivals` are all that are known.
    pub fn chain(
        &mut self,
        given: Marks,
        wanted: Marks,
        (target, rivals): (Places, &[Places]),
        budget: &mut Budget,
    ) -> Result<Vec<Link>, Exhausted> {
        let (mut marks, mut chain) = (given, Vec::new());
        while !marks.includes(wanted) {
            budget.spend(1)?;
            let (technique, more) = match self.simplest(marks) {
                Some(step) => step,
                None => {
                    let (technique, edge) = self.when_stuck(marks, target, rivals, budget)?;
                    if matches!(technique, Technique::Choice | Technique::Trial) {
                        return Ok(vec![Link { technique, found: wanted }]);
                    }
                    (technique, marks.and(Marks { on: edge & target, off: edge - target }))
                }
            };
            chain.extend(links(technique, more.on - marks.on, more.off - marks.off));
            marks = more;
        }
        for index in (0..chain.len()).rev() {
            let link = chain.remove(index);
            if link.found == wanted || !self.follows(given, &chain, index, budget)? {
                chain.insert(index, link);
            }
        }
        Ok(chain)
    }

    /// Whether each link from `first` on follows from those before it.
    fn follows(
        &mut self,
        given: Marks,
        chain: &[Link],
        first: usize,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let mut marks = known_by(given, &chain[..first]);
        for link in &chain[first..] {
            budget.spend(1)?;
            let holds = match link.technique {
                Technique::Glance => self.refute(link.denied(marks), GLANCE, budget)?.is_some(),
                Technique::WhatIf => self.refute(link.denied(marks), WHAT_IF, budget)?.is_some(),
                plain => self.apply(plain, marks).is_ok_and(|found| found.includes(link.found)),
            };
            if !holds {
                return Ok(false);
            }
            marks = marks.and(link.found);
        }
        Ok(true)
    }

    /// All that the obvious deductions add.
    pub fn with_the_obvious(&self, mut marks: Marks) -> Marks {
        let obvious = [Technique::Gap, Technique::Mirror, Technique::NoFork, Technique::CarryOn];
        loop {
            let add = |marks: Marks, technique| {
                self.apply(technique, marks).map_or(marks, |found| marks.and(found))
            };
            let more = obvious.into_iter().fold(marks, add);
            if more == std::mem::replace(&mut marks, more) {
                return marks;
            }
        }
    }
}

pub(super) fn known_by(given: Marks, chain: &[Link]) -> Marks {
    chain.iter().fold(given, |marks, link| marks.and(link.found))
}
