//! The solver. It searches over pushes, and treats positions that differ only by a walk as one.
//!
//! For fewest pushes it runs A* under the matching bound. For any solution it runs a portfolio.

mod corral;
mod cuts;
mod features;
mod floor;
mod freeze;
mod matching;
mod meeting;
mod open;
mod portfolio;
pub(super) mod positions;
mod shorten;
mod targets;
mod tree;
mod trips;

use itertools::Itertools;

use self::{
    floor::Floor,
    open::Open,
    targets::Motion,
    tree::{Push, Tree},
};
use super::{Cell, Level, Position, route_player};
use crate::{
    Aim, Direction,
    search::{Budget, Exhausted},
};

/// What `improve` gives to the search for the fewest pushes, in positions times boxes.
const WORK_ON_FEWEST: u64 = 2_000_000;

pub(super) fn solve(
    level: &Level,
    position: &Position,
    aim: Aim,
    budget: &mut Budget,
) -> Result<Option<Vec<Direction>>, Exhausted> {
    if position.is_solved(level) {
        return Ok(Some(Vec::new()));
    }
    let pushes = match aim {
        Aim::Optimal => fewest_pushes(level, position, budget)?,
        Aim::Any => portfolio::solve(level, position, budget)?,
    };
    Ok(pushes
        .map(|pushes| add_walks(level, position, pushes.iter().map(|push| (push.from, push.way)))))
}

/// Each push of a line of play from the start, with the position before it.
fn pushes_in(level: &Level, moves: &[Direction]) -> Vec<(Position, Push)> {
    let (mut position, mut pushes) = (level.start().clone(), Vec::new());
    for &way in moves {
        let Ok(next) = position.step(level, way) else { break };
        let (from, before) = (next.player(), std::mem::replace(&mut position, next));
        pushes.extend(before.boxes().contains(&from).then_some((before, Push { from, way })));
    }
    pushes
}

/// The fewest pushes if they are soon found, or else the solution shortened.
pub(super) fn improve(level: &Level, solution: &[Direction], budget: &Budget) -> Vec<Direction> {
    let (start, pushes) =
        (level.start(), pushes_in(level, solution).into_iter().map(|(_, push)| push));
    let shorter = shorten::shorten(level, start, pushes.collect(), budget);
    let work = WORK_ON_FEWEST / start.boxes().len().max(1) as u64;
    let best =
        fewest_pushes(level, start, &mut budget.fork(work)).ok().flatten().unwrap_or(shorter);
    add_walks(level, start, best.iter().map(|push| (push.from, push.way)))
}

pub(super) fn rejoin(
    level: &Level,
    position: &Position,
    solution: &[Direction],
) -> Option<Vec<Direction>> {
    let (pushes, boxes) =
        (pushes_in(level, solution), position.boxes().iter().sorted().collect_vec());
    let is_same = |(before, _): &(Position, Push)| {
        before.boxes().iter().sorted().eq(boxes.iter().copied())
            && route_player(level, position, before.player()).is_some()
    };
    let rest = &pushes[pushes.iter().rposition(is_same)?..];
    Some(add_walks(level, position, rest.iter().map(|(_, push)| (push.from, push.way))))
}

/// The boxes that can never reach a goal because they stand on a dead square or are frozen.
///
/// This is quick and never wrong, but a position can be lost with no box stuck.
pub fn stuck_boxes(level: &Level, position: &Position) -> Vec<Cell> {
    let dead = targets::dead_squares(level, &level.goals(), Motion::Push);
    let mut floor = Floor::new(level);
    floor.place(position.boxes());
    let frozen = freeze::frozen(&mut floor, &dead, position.boxes().into());
    let stuck = |cell: &Cell| {
        level.tile(*cell) != super::Tile::Goal
            && (dead[usize::from(*cell)] || frozen.contains(cell))
    };
    position.boxes().iter().copied().filter(stuck).collect()
}

/// For each cell, the pushes in which a lone box there can reach one of `goals`, if it can.
pub(super) fn pushes_to(level: &Level, goals: &[Cell]) -> Vec<Option<u16>> {
    let distances = targets::distances_to(level, goals, Motion::Push).into_iter();
    distances.map(|pushes| (pushes != targets::UNREACHABLE).then_some(pushes)).collect()
}

fn fewest_pushes(
    level: &Level,
    position: &Position,
    budget: &mut Budget,
) -> Result<Option<Vec<Push>>, Exhausted> {
    let mut tree = Tree::pushing(level, position, budget)?;
    let mut open = Open::new(&tree, 1);
    let mut edges = Vec::new();
    while let Some(id) = open.take(&tree) {
        if tree[id].estimate == 0 {
            return Ok(Some(tree.pushes(id)));
        }
        budget.hold(tree.bytes())?;
        tree.expand(id, &mut edges, budget)?;
        for edge in &edges {
            if edge.is_new || tree.shorten(id, edge) {
                open.add(&tree, edge.to);
            }
        }
    }
    Ok(None)
}

/// How many different series of pushes win in the fewest.
pub(super) fn count_optimal(level: &Level, budget: &mut Budget) -> Result<u64, Exhausted> {
    let Some(best) = fewest_pushes(level, level.start(), budget)? else { return Ok(0) };
    let mut tree = Tree::pushing(level, level.start(), budget)?.keeping_every_order();
    let (mut ways, mut edges) = (vec![1_u64], Vec::new());
    let (mut total, mut id) = (0_u64, 0);
    // Nodes are numbered as they are found, so this visits them breadth first.
    while let Some(&here) = ways.get(id as usize) {
        if tree[id].estimate == 0 {
            total = total.saturating_add(here);
        } else if (tree[id].depth + tree[id].estimate) as usize <= best.len() {
            budget.hold(tree.bytes())?;
            tree.expand(id, &mut edges, budget)?;
            ways.resize(tree.ids().len(), 0);
            for edge in edges.iter().filter(|edge| tree[edge.to].depth == tree[id].depth + 1) {
                ways[edge.to as usize] = ways[edge.to as usize].saturating_add(here);
            }
        }
        id += 1;
    }
    Ok(total)
}

/// The steps that make some pushes, each of the box on a cell.
pub(super) fn add_walks(
    level: &Level,
    from: &Position,
    pushes: impl Iterator<Item = (Cell, Direction)>,
) -> Vec<Direction> {
    let (mut position, mut moves) = (from.clone(), Vec::new());
    for (cell, push) in pushes {
        let behind = level.beside(cell, push.opposite());
        let walk = route_player(level, &position, behind).expect("the search reached this cell");
        for way in walk.into_iter().chain([push]) {
            position = position.step(level, way).expect("the search made this push");
            moves.push(way);
        }
    }
    moves
}
