//! The positions that can be reached, each worked out once, for those who visit them often.

use std::ops::Range;

use super::tree::{Edge, NodeId, Tree};
use crate::{
    Direction,
    search::{Budget, Exhausted},
    sokoban::{Cell, Level, Position},
};

pub(in crate::sokoban) type PositionId = NodeId;

/// A push that is not plainly fatal.
#[derive(Clone, Copy)]
pub(in crate::sokoban) struct Step {
    pub from: Cell,
    pub onto: Cell,
    pub way: Direction,
    pub leads_to: PositionId,
}

pub(in crate::sokoban) struct Positions<'a> {
    pub level: &'a Level,
    tree: Tree,
    steps: Vec<Step>,
    /// For each position that has been explored, its part of `steps`.
    explored: Vec<Option<Range<usize>>>,
    edges: Vec<Edge>,
}

impl<'a> Positions<'a> {
    pub const START: PositionId = 0;

    /// The level must be solvable.
    pub fn new(level: &'a Level, budget: &Budget) -> Result<Self, Exhausted> {
        Self::starting_at(level, level.start(), budget)
    }

    /// The level must be solvable from there.
    pub fn starting_at(
        level: &'a Level,
        start: &Position,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let tree = Tree::pushing(level, start, budget)?.keeping_every_order();
        Ok(Self { level, tree, steps: Vec::new(), explored: vec![None], edges: Vec::new() })
    }

    /// How many have been seen. Their numbers run up to this.
    pub fn count(&self) -> usize {
        self.explored.len()
    }

    /// Sorted.
    pub fn boxes(&self, id: PositionId) -> &[Cell] {
        self.tree.boxes(id)
    }

    /// The pushes that would be left if no box were in another's way. Only a win has none.
    pub fn distance(&self, id: PositionId) -> u32 {
        self.tree[id].estimate
    }

    /// Works out a position's steps, unless that has been done.
    pub fn explore(&mut self, id: PositionId, budget: &mut Budget) -> Result<(), Exhausted> {
        if self.explored[id as usize].is_none() {
            budget.hold(2 * self.tree.bytes() + 2 * size_of_val(&self.steps[..]))?;
            self.tree.expand(id, &mut self.edges, budget)?;
            let first = self.steps.len();
            self.steps.extend(self.edges.iter().map(|edge| Step {
                from: edge.player,
                onto: self.level.beside(edge.player, edge.way),
                way: edge.way,
                leads_to: edge.to,
            }));
            self.explored[id as usize] = Some(first..self.steps.len());
            self.explored.resize(self.tree.ids().len(), None);
        }
        Ok(())
    }

    /// None until the position has been explored.
    pub fn steps(&self, id: PositionId) -> &[Step] {
        self.explored[id as usize].clone().map_or(&[], |part| &self.steps[part])
    }

    /// The steps of a solution, exploring as it goes.
    pub fn follow(
        &mut self,
        solution: &[Direction],
        budget: &mut Budget,
    ) -> Result<Vec<Step>, Exhausted> {
        let (mut at, mut player, mut line) = (Self::START, self.level.start().player(), Vec::new());
        for &way in solution {
            player = self.level.beside(player, way);
            if self.boxes(at).contains(&player) {
                self.explore(at, budget)?;
                let same = |step: &&Step| (step.from, step.way) == (player, way);
                let step = *self.steps(at).iter().find(same).expect("a winning push is not fatal");
                line.push(step);
                at = step.leads_to;
            }
        }
        Ok(line)
    }
}
