//! The queue of a search over single pushes.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::tree::{NodeId, Tree};

/// Nodes waiting to be expanded: lowest cost first, then nearest the end, then newest.
pub(super) struct Open {
    greed: u32,
    heap: BinaryHeap<(Reverse<(u32, u32)>, NodeId)>,
}

impl Open {
    pub fn new(tree: &Tree, greed: u32) -> Self {
        let mut open = Self { greed, heap: BinaryHeap::new() };
        for root in tree.ids() {
            open.add(tree, root);
        }
        open
    }

    pub fn waiting(&self) -> usize {
        self.heap.len()
    }

    fn cost(&self, tree: &Tree, id: NodeId) -> u32 {
        tree[id].depth + self.greed * tree[id].estimate
    }

    pub fn add(&mut self, tree: &Tree, id: NodeId) {
        self.heap.push((Reverse((self.cost(tree, id), tree[id].estimate)), id));
    }

    /// Skips the entries of nodes that have since been added again at a lower cost.
    pub fn take(&mut self, tree: &Tree) -> Option<NodeId> {
        loop {
            let (Reverse((cost, _)), id) = self.heap.pop()?;
            if cost == self.cost(tree, id) {
                return Some(id);
            }
        }
    }
}
