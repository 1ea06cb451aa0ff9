//! Embedding by randomized depth-first search, restarted with twice the patience each time.

use std::collections::BTreeSet;

use itertools::Itertools;
use rand::seq::SliceRandom;

use super::{SIDE, heading, span};
use crate::{
    refraction::{Cell, Device, Mission, rules},
    search::{Budget, Exhausted, Random},
};

const FIRST_RUN: u64 = 100;

struct Search<'a> {
    mission: &'a Mission,
    cells: Vec<Option<Cell>>,
    random: &'a mut Random,
    run: Budget,
}

pub(super) fn place(
    mission: &Mission,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<Vec<Cell>>, Exhausted> {
    let mut limit = FIRST_RUN;
    loop {
        let mut search = Search {
            mission,
            cells: vec![None; mission.devices.len()],
            random,
            run: budget.fork(limit),
        };
        let outcome = search.descend();
        budget.spend(search.run.spent())?;
        match outcome {
            Ok(is_placed) => {
                return Ok(is_placed.then(|| search.cells.into_iter().flatten().collect()));
            }
            Err(Exhausted) => budget.poll()?,
        }
        limit = limit.saturating_mul(2);
    }
}

impl Search<'_> {
    fn placed_neighbours(&self, node: usize) -> impl Iterator<Item = Cell> {
        self.mission.neighbours(node).filter_map(|other| self.cells[other])
    }

    fn beams(&self) -> impl Iterator<Item = (Cell, Cell)> {
        self.mission.beams.iter().filter_map(|&(from, to)| self.cells[from].zip(self.cells[to]))
    }

    fn descend(&mut self) -> Result<bool, Exhausted> {
        self.run.spend(1)?;
        let used: BTreeSet<Cell> = self
            .beams()
            .flat_map(|(from, to)| span(from, to))
            .chain(self.cells.iter().flatten().copied())
            .collect();
        if used.len() + self.mission.blockers > usize::from(SIDE * SIDE) {
            return Ok(false);
        }
        let mut waiting =
            (0..self.cells.len()).filter(|&node| self.cells[node].is_none()).collect_vec();
        waiting.shuffle(self.random);
        let Some(node) =
            waiting.into_iter().max_by_key(|&node| self.placed_neighbours(node).count())
        else {
            return Ok(true);
        };
        let is_in_sight = |cell, other| {
            heading(cell, other).is_some()
                && span(cell, other)
                    .all(|passed| passed == other || !self.cells.contains(&Some(passed)))
        };
        let mut choices = rules::cells((SIDE, SIDE))
            .filter(|&cell| {
                !used.contains(&cell)
                    && self.placed_neighbours(node).all(|other| is_in_sight(cell, other))
            })
            .collect_vec();
        choices.shuffle(self.random);
        for cell in choices {
            self.cells[node] = Some(cell);
            if self.mission.neighbours(node).chain([node]).all(|node| self.turns_rightly(node))
                && self.descend()?
            {
                return Ok(true);
            }
        }
        self.cells[node] = None;
        Ok(false)
    }

    /// A bender bends and an expander does not, as far as can yet be told.
    fn turns_rightly(&self, node: usize) -> bool {
        let Some(((before, after), _)) =
            self.placed_neighbours(node).collect_tuple().zip(self.cells[node])
        else {
            return true;
        };
        match self.mission.devices[node] {
            Device::Bender => heading(before, after).is_none(),
            Device::Expander(_) => heading(before, after).is_some(),
            _ => true,
        }
    }
}
