//! Finds the other solutions of a panel that has too many lines to draw them all.

use rand::{RngExt, seq::IndexedRandom};

use super::{clues::Canvas, composer::Lines};
use crate::{
    search::{Budget, Exhausted, Random},
    witness::{
        Lattice, Panel,
        constraints::Reasoner,
        solve::{Next, Search},
    },
};

/// Up to this many cells, drawing lines is the quicker way for a generator.
const MOST_CELLS_TO_DRAW: u8 = 30;
/// How many rivals beyond those allowed are enough to choose a clue by.
const SPARE: usize = 6;
/// Each that must be reasoned out is dear, so fewer of those will do.
const SPARE_BY_REASONING: usize = 3;
/// How many known solutions are finished in another way, and the work on each.
const BRANCHES: usize = 8;
const WORK_ON_A_BRANCH: u64 = 600;

pub(super) fn is_large(lattice: &Lattice) -> bool {
    lattice.cols * lattice.rows > MOST_CELLS_TO_DRAW
}

/// More than `most` solutions, or else all of them. Some of the `known` lines may still be right.
pub(super) fn find(
    canvas: &Canvas,
    panels: &[Panel],
    known: &Lines,
    most: usize,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Lines, Exhausted> {
    let (mut search, mut found) = (Search::new(canvas.lattice, panels), Lines::new());
    for line in std::iter::once(&canvas.line).chain(known) {
        if !found.contains(line) && search.accepts(line, budget)? {
            found.push(line.clone());
        }
    }
    for _ in 0..BRANCHES {
        let Some(line) = found.choose(random).filter(|_| found.len() <= most + SPARE) else {
            break;
        };
        let prefix = line[..random.random_range(0..line.len())].to_vec();
        budget.lend(WORK_ON_A_BRANCH, |budget| {
            Search::new(canvas.lattice, panels).shuffled(random).run(&prefix, budget, &mut |line| {
                if found.iter().any(|known| known == line) {
                    return Next::GoOn;
                }
                found.push(line.to_vec());
                Next::Stop
            })
        })?;
    }
    if found.len() > most {
        return Ok(found);
    }
    let mut reasoner = Reasoner::new(canvas.lattice, panels, &[], budget)?;
    for line in &found {
        reasoner.meet(line);
    }
    reasoner.some(most + SPARE_BY_REASONING, &mut search, budget)
}
