//! The solvers, and the questions that they answer.
//!
//! All start from the level's arithmetic. The depth-first search settles most levels at once, and
//! the SAT solver takes whatever it leaves, and every question about cells, patterns and layouts.
//! Going through the [`networks`] counts solutions, and shows whether a piece can be done without.

mod arithmetic;
mod constraints;
mod depth_first;
mod networks;
mod placing;
mod room;
mod shade;
mod sight;
mod stockpile;
mod supply;
mod wiring;

use std::collections::BTreeMap;

use self::{arithmetic::Arithmetic, constraints::Model, depth_first::Outcome, networks::Means};
use super::{Cell, Device, Flow, Layout, Level, Pattern, Piece, Put};
use crate::{
    Aim,
    search::{Budget, Exhausted},
};

/// The work that each solver gets in a round before it hands over.
const PATIENCE: u64 = 200_000;
const SAT_PATIENCE: u64 = 1_000_000;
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
}

fn all_arithmetic(level: &Level, budget: &mut Budget) -> Result<Arithmetic, Exhausted> {
    Arithmetic::of(level, &level.tray, level.tray.len(), budget)
}

fn stock_of(tray: &[Piece]) -> Vec<(Piece, usize)> {
    let mut stock = BTreeMap::new();
    for &piece in tray {
        *stock.entry(piece).or_default() += 1;
    }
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

/// Tries few devices before many, since the arithmetic of few is small. Each round covers those
/// before it, so the last decides; its arithmetic is returned too.
fn in_rounds(
    level: &Level,
    query: &Query,
    budget: &mut Budget,
    mut round: impl FnMut(&Arithmetic, usize, &mut Budget) -> Result<Outcome, Exhausted>,
) -> Result<(Outcome, Arithmetic), Exhausted> {
    budget.poll()?;
    let tray = query.working(level);
    let most = tray.iter().filter(|piece| piece.device != Device::Bender).count();
    let mut last = (Outcome::Impossible, Arithmetic::default());
    for devices in 0..=most.min(query.most_pieces.unwrap_or(most)) {
        let sums = Arithmetic::of(level, &tray, devices, budget)?;
        if sums.longest == Some(devices) {
            last = (round(&sums, devices, budget)?, sums);
        }
        if matches!(last.0, Outcome::Found(_)) {
            break;
        }
    }
    Ok(last)
}

/// Runs a search on a share of the budget. It is `None` if only the share ran out.
fn briefly<T>(
    work: u64,
    budget: &mut Budget,
    search: impl FnOnce(&mut Budget) -> Result<T, Exhausted>,
) -> Result<Option<T>, Exhausted> {
    let mut share = budget.fork(work);
    let outcome = search(&mut share);
    budget.spend(share.spent())?;
    budget.poll().map(|()| outcome.ok())
}

/// Solves by depth-first search with restarts alone. It never places a piece just to block a
/// beam, so it is [`Exhausted`] where only that could help.
///
/// # Errors
///
/// In that case, and if the budget runs out. Neither proves anything.
pub fn solve_depth_first(level: &Level, budget: &mut Budget) -> Result<Option<Layout>, Exhausted> {
    let round = |sums: &_, devices, budget: &mut _| {
        depth_first::search(
            level,
            &level.tray,
            sums,
            (devices, level.tray.len()),
            u64::MAX / 4,
            budget,
        )
    };
    match in_rounds(level, &Query::default(), budget, round)?.0 {
        Outcome::Found(layout) => Ok(Some(layout)),
        Outcome::Impossible => Ok(None),
        Outcome::Undecided => Err(Exhausted),
    }
}

/// Answers a query with the SAT solver alone. `None` is a proof that no solution meets it.
///
/// # Errors
///
/// If the budget runs out first, which proves nothing.
pub fn solve_by_constraints(
    level: &Level,
    query: &Query,
    budget: &mut Budget,
) -> Result<Option<Layout>, Exhausted> {
    answer(level, query, 0, budget)
}

/// Answers a query by whichever solver suits it. `None` is a proof that no solution meets it.
///
/// # Errors
///
/// If the budget runs out first, which proves nothing.
pub fn solve(
    level: &Level,
    query: &Query,
    budget: &mut Budget,
) -> Result<Option<Layout>, Exhausted> {
    let is_about_the_tray = query.placed.iter().all(Option::is_none)
        && query.avoid_cells.is_empty()
        && query
            .avoid_patterns
            .iter()
            .all(|pattern| matches!(pattern[..], [class] if !class.is_fixed()));
    let avoids = !query.avoid_pieces.is_empty() || !query.avoid_patterns.is_empty();
    if is_about_the_tray && avoids && query.most_pieces.is_none() {
        return do_without(level, query, budget);
    }
    let suits_depth_first = is_about_the_tray && query.avoid_pieces.is_empty();
    answer(level, query, if suits_depth_first { PATIENCE } else { 0 }, budget)
}

/// Answers a query that only takes pieces away. That often ends in a proof, which going through
/// the networks gives soonest.
fn do_without(
    level: &Level,
    query: &Query,
    budget: &mut Budget,
) -> Result<Option<Layout>, Exhausted> {
    let working = query.working(level);
    let round = |sums: &Arithmetic, devices, budget: &mut Budget| {
        let means = Means { working: &working, avoided: &query.avoid_pieces, sums, devices };
        Ok(networks::find(level, &means, budget)?.map_or(Outcome::Impossible, Outcome::Found))
    };
    match in_rounds(level, query, budget, round)?.0 {
        Outcome::Found(layout) => Ok(Some(layout)),
        Outcome::Impossible | Outcome::Undecided => Ok(None),
    }
}

/// In each round the depth-first search gets `patience`, and then the SAT solver has a turn.
fn answer(
    level: &Level,
    query: &Query,
    patience: u64,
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
    // The model depends only on the sums, so it and what it has learnt last as long as they do.
    let mut last: Option<(Arithmetic, Model)> = None;
    let mut complete = |sums: &Arithmetic, budget: &mut Budget| {
        last.take_if(|(known, _)| !known.has_the_sums_of(sums));
        let (_, model) =
            last.get_or_insert_with(|| (sums.clone(), Model::new(level, query, &kept, sums)));
        model.complete(&kept, budget).map(Result::ok)
    };
    let (tray, pieces) = (query.working(level), query.most_pieces.unwrap_or(level.tray.len()));
    let round = |sums: &Arithmetic, devices, budget: &mut Budget| {
        Ok(match depth_first::search(level, &tray, sums, (devices, pieces), patience, budget)? {
            Outcome::Undecided => briefly(SAT_PATIENCE, budget, |share| complete(sums, share))?
                .map_or(Outcome::Undecided, |found| {
                    found.map_or(Outcome::Impossible, Outcome::Found)
                }),
            decided => decided,
        })
    };
    match in_rounds(level, query, budget, round)? {
        (Outcome::Found(layout), _) => Ok(Some(layout)),
        (Outcome::Impossible, _) => Ok(None),
        (Outcome::Undecided, sums) => complete(&sums, budget),
    }
}

/// Whether the level cannot be solved without this piece of the tray.
///
/// # Errors
///
/// If the budget runs out first, which proves nothing.
pub fn is_essential(level: &Level, piece: usize, budget: &mut Budget) -> Result<bool, Exhausted> {
    Ok(solve(level, &Query { avoid_pieces: vec![piece], ..Query::default() }, budget)?.is_none())
}

/// Turns a solution into one of the fewest pieces. If the budget runs out, it is the best so far.
pub(super) fn shorten(
    level: &Level,
    best: &mut Layout,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    while let Some(most) = best.iter().flatten().count().checked_sub(1)
        && let Some(better) =
            solve(level, &Query { most_pieces: Some(most), ..Query::default() }, budget)?
    {
        *best = better;
    }
    Ok(())
}

/// Moves that win from a layout, leaving in place what can be left.
pub(super) fn moves_from(
    level: &Level,
    layout: &Layout,
    aim: Aim,
    budget: &mut Budget,
) -> Result<Option<Vec<Put>>, Exhausted> {
    let query = Query::default();
    let Some(mut fresh) = solve(level, &query, budget)? else { return Ok(None) };
    if layout.iter().all(Option::is_none) {
        if aim == Aim::Optimal {
            shorten(level, &mut fresh, budget)?;
        }
        return Ok(Some(moves_between(level, layout, &fresh)));
    }
    // Where all the arithmetic is too much, that of solutions as short as the known one serves.
    let devices = fresh
        .iter()
        .zip(&level.tray)
        .filter(|(cell, piece)| cell.is_some() && piece.device != Device::Bender);
    let sums = match briefly(WORK_ON_KEEPING, budget, |share| all_arithmetic(level, share))? {
        Some(all) => all,
        None => Arithmetic::of(level, &level.tray, devices.count(), budget)?,
    };
    let (mut model, mut kept) = (Model::new(level, &query, layout, &sums), layout.clone());
    while let Some(last) = kept.iter().rposition(Option::is_some) {
        match briefly(WORK_ON_KEEPING, budget, |share| model.complete(&kept, share))? {
            Some(Ok(found)) => return Ok(Some(moves_between(level, layout, &found))),
            Some(Err(Some(piece))) => kept[piece] = None,
            Some(Err(None)) | None => kept[last] = None,
        }
    }
    Ok(Some(moves_between(level, layout, &fresh)))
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
    let sums = all_arithmetic(level, budget)?;
    let Some(devices) = sums.longest else { return Ok(0) };
    networks::count(
        level,
        &Means { working: &level.tray, avoided: &[], sums: &sums, devices },
        budget,
    )
}
