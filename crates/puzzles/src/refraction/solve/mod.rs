//! The two solvers, and the questions that they answer.
//!
//! Both start from the level's arithmetic. The depth-first search settles most levels at once, and
//! the SAT solver takes whatever it leaves, and every question about cells, patterns and layouts.

mod arithmetic;
mod constraints;
mod depth_first;
mod sight;

use std::collections::BTreeMap;

use self::{arithmetic::Arithmetic, constraints::Model, depth_first::Outcome};
use super::{Cell, Device, Flow, Layout, Level, Pattern, Piece, Put};
use crate::{
    Aim,
    search::{Budget, Exhausted},
};

/// The work that the depth-first search gets for each number of devices before it hands over.
const PATIENCE: u64 = 200_000;
/// The work that goes into keeping a player's piece before a hint takes it away.
const WORK_ON_KEEPING: u64 = 200_000;

/// What a solution must and must not do. The default asks nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Query {
    /// Pieces that stay where they are: can this partial placement be completed?
    pub placed: Layout,
    /// Pieces, by their places in the tray, that stay there.
    pub avoid_pieces: Vec<usize>,
    /// Cells that stay empty.
    pub avoid_cells: Vec<Cell>,
    /// Chains that no light passes through on its way to a target.
    pub avoid_patterns: Vec<Pattern>,
    /// The most pieces on the grid.
    pub most_pieces: Option<usize>,
}

impl Query {
    fn usable(&self, level: &Level) -> Vec<Piece> {
        level
            .tray
            .iter()
            .enumerate()
            .filter(|(index, _)| !self.avoid_pieces.contains(index))
            .map(|(_, &piece)| piece)
            .collect()
    }

    /// The pieces that may feed a target.
    fn working(&self, level: &Level) -> Vec<Piece> {
        let mut pieces = self.usable(level);
        pieces.retain(|piece| !self.avoid_patterns.contains(&vec![piece.device.class()]));
        pieces
    }

    fn arithmetic(&self, level: &Level, budget: &mut Budget) -> Result<Arithmetic, Exhausted> {
        Arithmetic::of(
            level,
            &self.working(level),
            self.most_pieces.unwrap_or(usize::MAX).min(level.tray.len()),
            budget,
        )
    }
}

fn stock_of(tray: &[Piece]) -> Vec<(Piece, usize)> {
    let mut stock = BTreeMap::new();
    tray.iter().for_each(|&piece| *stock.entry(piece).or_default() += 1);
    stock.into_iter().collect()
}

/// Gives each placing to a like piece that is still in the tray.
fn assign(
    level: &Level,
    mut layout: Layout,
    avoided: &[usize],
    placings: impl Iterator<Item = (Cell, Piece)>,
) -> Layout {
    for (cell, piece) in placings {
        let is_spare = |&index: &usize| {
            level.tray[index] == piece && layout[index].is_none() && !avoided.contains(&index)
        };
        if let Some(index) = (0..layout.len()).find(is_spare) {
            layout[index] = Some(cell);
        }
    }
    layout
}

/// Tries few devices before many, since the arithmetic of few is small.
fn search(
    level: &Level,
    query: &Query,
    patience: u64,
    budget: &mut Budget,
) -> Result<Outcome, Exhausted> {
    let tray = query.working(level);
    let pieces = query.most_pieces.unwrap_or(tray.len());
    let mut outcome = Outcome::Impossible;
    for devices in
        0..=tray.iter().filter(|piece| piece.device != Device::Bender).count().min(pieces)
    {
        let sums = Arithmetic::of(level, &tray, devices, budget)?;
        if sums.longest == Some(devices) {
            outcome =
                depth_first::search(level, &tray, &sums, (devices, pieces), patience, budget)?;
        }
        if matches!(outcome, Outcome::Found(_)) {
            break;
        }
    }
    Ok(outcome)
}

/// Solves by depth-first search with restarts alone. It never places a piece just to block a
/// beam, so it is [`Exhausted`] where only that could help.
pub fn solve_depth_first(level: &Level, budget: &mut Budget) -> Result<Option<Layout>, Exhausted> {
    match search(level, &Query::default(), u64::MAX / 4, budget)? {
        Outcome::Found(layout) => Ok(Some(layout)),
        Outcome::Impossible => Ok(None),
        Outcome::Undecided => Err(Exhausted),
    }
}

/// Answers a query with the SAT solver alone. `None` is a proof that no solution meets it.
pub fn solve_by_constraints(
    level: &Level,
    query: &Query,
    budget: &mut Budget,
) -> Result<Option<Layout>, Exhausted> {
    let place = |layout, (piece, &to): (usize, &Option<Cell>)| match to {
        Some(_) if query.avoid_pieces.contains(&piece) => None,
        Some(_) => level.after(&layout, Put { piece, to }).ok(),
        None => Some(layout),
    };
    let Some(kept) = query.placed.iter().enumerate().try_fold(vec![None; level.tray.len()], place)
    else {
        return Ok(None);
    };
    let sums = query.arithmetic(level, budget)?;
    if sums.longest.is_none() {
        return Ok(None);
    }
    Ok(Model::new(level, query, &kept, &sums).complete(&kept, budget)?.ok())
}

/// Answers a query by whichever solver suits it. `None` is a proof that no solution meets it.
pub fn solve(
    level: &Level,
    query: &Query,
    budget: &mut Budget,
) -> Result<Option<Layout>, Exhausted> {
    budget.poll()?;
    let is_about_the_tray = query.placed.iter().all(Option::is_none)
        && query.avoid_pieces.is_empty()
        && query.avoid_cells.is_empty()
        && query
            .avoid_patterns
            .iter()
            .all(|pattern| matches!(pattern[..], [class] if !class.is_fixed()));
    match if is_about_the_tray {
        search(level, query, PATIENCE, budget)?
    } else {
        Outcome::Undecided
    } {
        Outcome::Found(layout) => Ok(Some(layout)),
        Outcome::Impossible => Ok(None),
        Outcome::Undecided => solve_by_constraints(level, query, budget),
    }
}

/// Whether the level cannot be solved without this piece of the tray.
pub fn is_essential(level: &Level, piece: usize, budget: &mut Budget) -> Result<bool, Exhausted> {
    Ok(solve(level, &Query { avoid_pieces: vec![piece], ..Query::default() }, budget)?.is_none())
}

/// The solution with the fewest pieces, given one solution.
pub(super) fn fewest(
    level: &Level,
    mut best: Layout,
    budget: &mut Budget,
) -> Result<Layout, Exhausted> {
    while let Some(most) = best.iter().flatten().count().checked_sub(1)
        && let Some(better) =
            solve(level, &Query { most_pieces: Some(most), ..Query::default() }, budget)?
    {
        best = better;
    }
    Ok(best)
}

/// Moves that win from a layout, leaving in place what can be left.
pub(super) fn moves_from(
    level: &Level,
    layout: &Layout,
    aim: Aim,
    budget: &mut Budget,
) -> Result<Option<Vec<Put>>, Exhausted> {
    let query = Query::default();
    if layout.iter().all(Option::is_none) {
        let Some(found) = solve(level, &query, budget)? else { return Ok(None) };
        let found = if aim == Aim::Optimal { fewest(level, found, budget)? } else { found };
        return Ok(Some(moves_between(level, layout, &found)));
    }
    let mut model = Model::new(level, &query, layout, &query.arithmetic(level, budget)?);
    let mut kept = layout.clone();
    while let Some(last) = kept.iter().rposition(Option::is_some) {
        let mut allowance = budget.fork(WORK_ON_KEEPING);
        let outcome = model.complete(&kept, &mut allowance);
        budget.spend(allowance.spent())?;
        match outcome {
            Ok(Ok(found)) => return Ok(Some(moves_between(level, layout, &found))),
            Ok(Err(None)) => return Ok(None),
            Ok(Err(Some(piece))) => kept[piece] = None,
            Err(Exhausted) => kept[last] = None,
        }
    }
    Ok(solve(level, &query, budget)?.map(|found| moves_between(level, layout, &found)))
}

/// Takes pieces away, and then places pieces in the order in which the light reaches them.
pub(super) fn moves_between(level: &Level, from: &Layout, to: &Layout) -> Vec<Put> {
    let changed = || (0..from.len()).filter(|&piece| from[piece] != to[piece]);
    let removals =
        changed().filter(|&piece| from[piece].is_some()).map(|piece| Put { piece, to: None });
    let mut placings: Vec<Put> = changed()
        .filter(|&piece| to[piece].is_some())
        .map(|piece| Put { piece, to: to[piece] })
        .collect();
    let flow = Flow::trace(level, to);
    placings.sort_by_key(|put| {
        flow.lit().iter().position(|&cell| Some(cell) == put.to).unwrap_or(usize::MAX)
    });
    removals.chain(placings).collect()
}

/// Counts the ways to feed the targets. Idle pieces, and swapping like pieces, make no new way.
pub(super) fn count(level: &Level, budget: &mut Budget) -> Result<u64, Exhausted> {
    let (query, empty) = (Query::default(), vec![None; level.tray.len()]);
    let mut model = Model::new(level, &query, &empty, &query.arithmetic(level, budget)?);
    let mut count = 0;
    while let Ok(layout) = model.complete(&empty, budget)? {
        model.exclude(&layout);
        count += 1;
    }
    Ok(count)
}
