//! Which solver a panel gets. Drawing lines is quickest on small panels and on lenient ones.

use super::{
    Lattice, Panels, Point,
    constraints::Reasoner,
    solve::{Next, Search},
};
use crate::{
    Aim,
    search::{Budget, Exhausted},
};

/// A panel of up to this many cells has few enough lines to draw them all.
const MOST_CELLS_TO_DRAW: u8 = 25;
/// The work of the first turn at drawing. Each turn is twice as long as the one before.
const FIRST_TURN: u64 = 20_000;
/// How much longer the turns at reasoning are.
const REASONING_SHARE: u64 = 6;

pub(super) fn is_small(lattice: &Lattice) -> bool {
    lattice.cols * lattice.rows <= MOST_CELLS_TO_DRAW
}

/// A whole solution that begins with `prefix`, which must be a legal line.
pub(super) fn solve(
    panels: &Panels,
    prefix: &[Point],
    aim: Aim,
    budget: &mut Budget,
) -> Result<Option<Vec<Point>>, Exhausted> {
    let (lattice, panels) = (panels.lattice(), panels.panels());
    let mut search = Search::new(lattice, panels);
    if is_small(lattice) {
        return search.best(prefix, aim, budget);
    }
    let (mut reasoner, mut best, mut turn) = (None, None::<Vec<Point>>, FIRST_TURN);
    loop {
        let drawn = budget.lend(turn, |budget| {
            search.run(prefix, budget, &mut |line| {
                best = Some(line.to_vec());
                if aim == Aim::Any { Next::Stop } else { Next::ShorterThan(line.len()) }
            })
        })?;
        if drawn.is_some() {
            return Ok(best);
        }
        let reasoner = match &mut reasoner {
            Some(reasoner) => reasoner,
            None => reasoner.insert(Reasoner::new(lattice, panels, prefix, budget)?),
        };
        let reasoned = budget.lend(turn.saturating_mul(REASONING_SHARE), |budget| {
            loop {
                if let Some(line) = &best {
                    search.only_shorter_than(line.len());
                    reasoner.beat(line);
                }
                let Some(line) = reasoner.another(&mut search, budget)? else { return Ok(()) };
                best = Some(line);
                if aim == Aim::Any {
                    return Ok(());
                }
            }
        })?;
        if reasoned.is_some() {
            return Ok(best);
        }
        turn = turn.saturating_mul(2);
    }
}
