//! A solution as a person sees it: one crate after another is taken in hand and left somewhere.

use std::{cmp::Reverse, collections::BinaryHeap};

use rustc_hash::FxHashSet;

use crate::{
    Direction,
    search::{Budget, Exhausted},
    sokoban::{
        Cell, Level, Position, Tile,
        rules::trace,
        solve::{
            add_walks,
            positions::{Positions, Step},
        },
    },
};

/// Taking another crate in hand weighs as much as this many pushes.
const CHANGE: u32 = 12;
const WORK: u64 = 30_000;

/// All that is done with one crate before another is pushed.
pub(super) struct Go {
    /// The crate's index.
    pub which: usize,
    /// The cells that it stands on, from the first to the last.
    pub path: Vec<Cell>,
    pub pushes: Vec<Direction>,
    /// How many moves of the plan are made by its end.
    pub end: usize,
}

impl Go {
    pub fn from(&self) -> Cell {
        self.path[0]
    }

    pub fn to(&self) -> Cell {
        self.path[self.pushes.len()]
    }
}

pub(super) fn goes(level: &Level, position: &Position, plan: &[Direction]) -> Vec<Go> {
    let (mut goes, mut cells) = (Vec::<Go>::new(), position.boxes().to_vec());
    for (end, step) in (1..).zip(trace(level, position, plan)) {
        let Some(which) = step.pushed else { continue };
        let fresh = Go { which, path: vec![cells[which]], pushes: Vec::new(), end };
        let mut go = goes.pop_if(|go| go.which == which).unwrap_or(fresh);
        cells[which] = level.beside(cells[which], step.way);
        go.path.push(cells[which]);
        go.pushes.push(step.way);
        goes.push(Go { end, ..go });
    }
    goes
}

/// A plan that changes crates less often, if one is soon found. The solver's own jump to and fro.
pub(super) fn tidier(
    level: &Level,
    position: &Position,
    plan: &[Direction],
    budget: &Budget,
) -> Result<Option<Vec<Direction>>, Exhausted> {
    let to_beat: u32 =
        goes(level, position, plan).iter().map(|go| CHANGE + go.pushes.len() as u32).sum();
    let budget = &mut budget.fork(WORK);
    let mut positions = Positions::starting_at(level, position, budget)?;
    // Each line so far: its cost, the line that it extends, and its last push.
    let mut lines = vec![(0, 0, None::<Step>)];
    let (mut waiting, mut seen) = (BinaryHeap::from([(Reverse(0), 0)]), FxHashSet::default());
    while let Some((_, index)) = waiting.pop() {
        let (cost, _, last) = lines[index];
        let (at, in_hand) =
            last.map_or((Positions::START, None), |it| (it.leads_to, Some(it.onto)));
        if positions.distance(at) == 0 {
            let back = std::iter::successors(Some(index), |&index| Some(lines[index].1));
            let line: Vec<Step> = back.map_while(|index| lines[index].2).collect();
            let pushes = line.iter().rev().map(|step| (step.from, step.way));
            return Ok(Some(add_walks(level, position, pushes)));
        } else if !seen.insert((at, in_hand)) {
            continue;
        }
        budget.spend(1)?;
        positions.explore(at, budget)?;
        for &step in positions.steps(at) {
            let cost = cost + 1 + CHANGE * u32::from(in_hand != Some(step.from));
            let is_astray = |&&cell: &&Cell| cell != step.onto && level.tile(cell) != Tile::Goal;
            let astray = positions.boxes(step.leads_to).iter().filter(is_astray).count() as u32;
            let least = cost + positions.distance(step.leads_to) + CHANGE * astray;
            if least < to_beat {
                waiting.push((Reverse(least), lines.len()));
                lines.push((cost, index, Some(step)));
            }
        }
    }
    Ok(None)
}
