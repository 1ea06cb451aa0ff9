//! Two greedy searches, pushing from the start and pulling from the goals, until they meet.
//!
//! A level that is hard from one end is often easy from the other, and either running dry proves
//! it unsolvable.

use super::{
    open::Open,
    tree::{Edge, Push, Tree},
};
use crate::{
    search::{Budget, Exhausted},
    sokoban::{Level, Position},
};

/// A push still to be made weighs this many that are made already.
const GREED: u32 = 3;

/// A solution, or the proof that there is none.
pub(super) type Answer = Option<Vec<Push>>;

pub(super) struct Meeting {
    trees: [Tree; 2],
    opens: [Open; 2],
    edges: Vec<Edge>,
}

impl Meeting {
    pub fn new(level: &Level, position: &Position, budget: &Budget) -> Result<Self, Exhausted> {
        let trees =
            [Tree::pushing(level, position, budget)?, Tree::pulling(level, position, budget)?];
        Ok(Self {
            opens: trees.each_ref().map(|tree| Open::new(tree, GREED)),
            trees,
            edges: Vec::new(),
        })
    }

    pub fn bytes(&self) -> usize {
        self.trees[0].bytes() + self.trees[1].bytes()
    }

    /// Expands this many positions, unless the answer comes sooner.
    pub fn advance(
        &mut self,
        count: u64,
        budget: &mut Budget,
    ) -> Result<Option<Answer>, Exhausted> {
        for _ in 0..count {
            budget.hold(self.bytes())?;
            // The end with fewer nodes waiting is the narrower one, and gets the turn.
            let side = usize::from(self.opens[1].waiting() < self.opens[0].waiting());
            let [tree, other] = self.trees.get_disjoint_mut([side, 1 - side]).expect("two ends");
            let Some(id) = self.opens[side].take(tree) else { return Ok(Some(None)) };
            tree.expand(id, &mut self.edges, budget)?;
            for &Edge { to, .. } in self.edges.iter().filter(|edge| edge.is_new) {
                if let Some(met) = other.find(tree.boxes(to), tree[to].player) {
                    let mut halves = [tree.pushes(to), other.pushes(met)];
                    halves.swap(0, side);
                    return Ok(Some(Some(halves.concat())));
                }
                self.opens[side].add(tree, to);
            }
        }
        Ok(None)
    }
}
