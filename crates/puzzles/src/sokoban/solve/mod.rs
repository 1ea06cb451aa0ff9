//! The solver. It searches over pushes, and treats positions that differ only by a walk as one.
//!
//! For fewest pushes it runs A* under the matching bound. For any solution it runs two greedier
//! searches, pushing from the start and pulling from the goals, until they meet: a level that is
//! hard from one end is often easy from the other, and either running dry proves it unsolvable.

mod corral;
mod floor;
mod freeze;
mod matching;
pub(super) mod positions;
mod targets;
mod tree;

use std::{cmp::Reverse, collections::BinaryHeap};

use self::{
    floor::Floor,
    targets::Motion,
    tree::{Edge, NodeId, Push, Tree},
};
use super::{Cell, Level, Position, route_player};
use crate::{
    Aim, Direction,
    search::{Budget, Exhausted},
};

/// In the fast mode, a push still to be made weighs this many that are made already.
const GREED: u32 = 3;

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
        Aim::Any => meet_in_the_middle(level, position, budget)?,
    };
    Ok(pushes
        .map(|pushes| add_walks(level, position, pushes.iter().map(|push| (push.from, push.way)))))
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

/// Nodes waiting to be expanded: lowest cost first, then nearest the end, then newest.
struct Open {
    greed: u32,
    heap: BinaryHeap<(Reverse<(u32, u32)>, NodeId)>,
}

impl Open {
    fn new(tree: &Tree, greed: u32) -> Self {
        let mut open = Self { greed, heap: BinaryHeap::new() };
        for root in tree.ids() {
            open.add(tree, root);
        }
        open
    }

    fn cost(&self, tree: &Tree, id: NodeId) -> u32 {
        tree[id].depth + self.greed * tree[id].estimate
    }

    fn add(&mut self, tree: &Tree, id: NodeId) {
        self.heap.push((Reverse((self.cost(tree, id), tree[id].estimate)), id));
    }

    /// Skips the entries of nodes that have since been added again at a lower cost.
    fn take(&mut self, tree: &Tree) -> Option<NodeId> {
        loop {
            let (Reverse((cost, _)), id) = self.heap.pop()?;
            if cost == self.cost(tree, id) {
                return Some(id);
            }
        }
    }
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

fn meet_in_the_middle(
    level: &Level,
    position: &Position,
    budget: &mut Budget,
) -> Result<Option<Vec<Push>>, Exhausted> {
    let mut trees =
        [Tree::pushing(level, position, budget)?, Tree::pulling(level, position, budget)?];
    let mut opens = trees.each_ref().map(|tree| Open::new(tree, GREED));
    let mut edges = Vec::new();
    loop {
        budget.hold(trees[0].bytes() + trees[1].bytes())?;
        // The end with fewer nodes waiting is the narrower one, and gets the turn.
        let side = usize::from(opens[1].heap.len() < opens[0].heap.len());
        let [tree, other] = trees.get_disjoint_mut([side, 1 - side]).expect("two ends");
        let Some(id) = opens[side].take(tree) else { return Ok(None) };
        tree.expand(id, &mut edges, budget)?;
        for &Edge { to, .. } in edges.iter().filter(|edge| edge.is_new) {
            if let Some(met) = other.find(tree.boxes(to), tree[to].player) {
                let mut halves = [tree.pushes(to), other.pushes(met)];
                halves.swap(0, side);
                return Ok(Some(halves.concat()));
            }
            opens[side].add(tree, to);
        }
    }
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
