//! The positions that a search has found, and how each leads to the next.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{
    corral::Corrals,
    floor::{Floor, Square},
    freeze,
    matching::{MANY_BOXES, Matching},
    targets::{Motion, Targets},
};
use crate::{
    Direction,
    search::{Budget, Exhausted},
    sokoban::{Cell, Level, Position},
};

pub(super) type NodeId = u32;

/// The box at `from` moves one cell.
#[derive(Clone, Copy)]
pub(super) struct Push {
    pub from: Cell,
    pub way: Direction,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    parent: NodeId,
    pub depth: u32,
    /// The matching bound on the pushes still needed.
    pub estimate: u32,
    /// Where the last move left the player. With `way`, this tells which box moved.
    pub player: Cell,
    way: Direction,
}

/// A move out of the node last expanded.
pub(super) struct Edge {
    pub to: NodeId,
    pub is_new: bool,
    pub player: Cell,
    pub way: Direction,
}

pub(super) struct Tree {
    motion: Motion,
    targets: Targets,
    box_count: usize,
    nodes: Vec<Node>,
    /// The sorted boxes of every node, end to end.
    boxes: Vec<Cell>,
    /// Hashed on the boxes alone, so the player's reach is worked out only when they match.
    index: HashTable<NodeId>,
    corrals: Option<Corrals>,
    matching: Matching,
    floor: Floor,
    lookup_floor: Floor,
    candidates: Vec<Push>,
}

impl std::ops::Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }
}

impl Tree {
    /// A tree rooted at `position`; empty if the bound already shows it lost.
    pub fn pushing(level: &Level, position: &Position, budget: &Budget) -> Result<Self, Exhausted> {
        let mut tree = Self::new(level, &level.goals(), Motion::Push, budget)?;
        tree.corrals = Some(Corrals::default());
        let mut boxes = position.boxes().to_vec();
        boxes.sort_unstable();
        if super::stuck_boxes(level, position).is_empty() {
            tree.plant(&boxes, [position.player()], budget)?;
        }
        Ok(tree)
    }

    /// A tree that works back to `position`, with a root for each place the player could finish.
    pub fn pulling(level: &Level, position: &Position, budget: &Budget) -> Result<Self, Exhausted> {
        let mut tree = Self::new(level, position.boxes(), Motion::Pull, budget)?;
        let goals = level.goals();
        tree.floor.place(&goals);
        let mut players = Vec::new();
        for cell in level.cells() {
            if tree.floor[cell] == Square::Empty {
                tree.floor.flood(cell);
                players.push(cell);
            }
        }
        tree.plant(&goals, players, budget)?;
        Ok(tree)
    }

    /// Turns off corral pruning, which drops solutions that only reorder another's pushes.
    pub fn keeping_every_order(self) -> Self {
        Self { corrals: None, ..self }
    }

    fn new(
        level: &Level,
        targets: &[Cell],
        motion: Motion,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        Ok(Self {
            motion,
            targets: Targets::new(level, targets, motion, budget)?,
            box_count: targets.len(),
            nodes: Vec::new(),
            boxes: Vec::new(),
            index: HashTable::new(),
            corrals: None,
            matching: Matching::default(),
            floor: Floor::new(level),
            lookup_floor: Floor::new(level),
            candidates: Vec::new(),
        })
    }

    fn plant(
        &mut self,
        boxes: &[Cell],
        players: impl IntoIterator<Item = Cell>,
        budget: &Budget,
    ) -> Result<(), Exhausted> {
        if let Some(estimate) = self.matching.solve(&self.targets, boxes, budget)? {
            for player in players {
                self.insert(
                    boxes,
                    Node { parent: 0, depth: 0, estimate, player, way: Direction::Up },
                );
            }
        }
        Ok(())
    }

    pub fn ids(&self) -> std::ops::Range<NodeId> {
        0..self.nodes.len() as NodeId
    }

    pub fn boxes(&self, id: NodeId) -> &[Cell] {
        boxes_of(&self.boxes, self.box_count, id)
    }

    /// The most memory that the tree and its open list can be using, as tables grow by doubling.
    pub fn bytes(&self) -> usize {
        const INDEX_AND_OPEN_LIST: usize = 24;
        let node = size_of::<Node>() + self.box_count * size_of::<Cell>() + INDEX_AND_OPEN_LIST;
        self.targets.bytes() + 2 * node * self.nodes.len()
    }

    /// The node with these sorted boxes whose player can walk to `player`.
    pub fn find(&mut self, boxes: &[Cell], player: Cell) -> Option<NodeId> {
        let mut flooded = false;
        let same = |&id: &NodeId| {
            if boxes_of(&self.boxes, self.box_count, id) != boxes {
                return false;
            }
            let known = self.nodes[id as usize].player;
            if known != player && !flooded {
                self.lookup_floor.place(boxes);
                self.lookup_floor.flood(player);
                flooded = true;
            }
            known == player || self.lookup_floor[known] == Square::Reached
        };
        self.index.find(FxBuildHasher.hash_one(boxes), same).copied()
    }

    fn insert(&mut self, boxes: &[Cell], node: Node) -> NodeId {
        let id = self.nodes.len() as NodeId;
        self.nodes.push(node);
        self.boxes.extend_from_slice(boxes);
        let rehash =
            |&id: &NodeId| FxBuildHasher.hash_one(boxes_of(&self.boxes, self.box_count, id));
        self.index.insert_unique(FxBuildHasher.hash_one(boxes), id, rehash);
        id
    }

    /// Fills `edges` with the moves out of a node that lead to no known deadlock.
    pub fn expand(
        &mut self,
        id: NodeId,
        edges: &mut Vec<Edge>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        budget.spend(1)?;
        edges.clear();
        let mut boxes = freeze::Cluster::from_slice(self.boxes(id));
        self.list_candidates(&boxes, self[id].player);
        let (mut sorted, mut matched) = (boxes.clone(), false);
        for candidate in 0..self.candidates.len() {
            let Push { from, way } = self.candidates[candidate];
            let to = self.floor.beside(from, way);
            if self.motion == Motion::Push
                && freeze::follows_push(&mut self.floor, &self.targets, from, to)
            {
                continue;
            }
            let player = match self.motion {
                Motion::Push => from,
                Motion::Pull => self.floor.beside(to, way),
            };
            let moved = boxes.partition_point(|&cell| cell < from);
            sorted.copy_from_slice(&boxes);
            sorted[moved] = to;
            sorted.sort_unstable();
            if let Some(to) = self.find(&sorted, player) {
                edges.push(Edge { to, is_new: false, player, way });
                continue;
            }
            if !std::mem::replace(&mut matched, true) {
                self.matching.solve(&self.targets, &boxes, budget)?;
            } else if self.box_count > MANY_BOXES {
                budget.poll()?;
            }
            boxes[moved] = to;
            if let Some(estimate) = self.matching.after_move(&self.targets, &boxes, moved) {
                let to = self.insert(
                    &sorted,
                    Node { parent: id, depth: self[id].depth + 1, estimate, player, way },
                );
                edges.push(Edge { to, is_new: true, player, way });
            }
            boxes[moved] = from;
        }
        Ok(())
    }

    fn list_candidates(&mut self, boxes: &[Cell], player: Cell) {
        let floor = &mut self.floor;
        floor.place(boxes);
        floor.flood(player);
        self.candidates.clear();
        for &from in boxes {
            for way in Direction::ALL {
                let to = floor.beside(from, way);
                let possible = match self.motion {
                    Motion::Push => {
                        floor[floor.beside(from, way.opposite())] == Square::Reached
                            && floor.is_open(to)
                    }
                    Motion::Pull => {
                        floor[to] == Square::Reached && floor.is_open(floor.beside(to, way))
                    }
                };
                if possible && !self.targets.dead[usize::from(to)] {
                    self.candidates.push(Push { from, way });
                }
            }
        }
        if let Some(corrals) = &mut self.corrals {
            corrals.narrow(floor, &self.targets, boxes, &mut self.candidates);
        }
    }

    /// Routes a known node through `parent` if that is shorter, and says whether it was.
    pub fn shorten(&mut self, parent: NodeId, edge: &Edge) -> bool {
        let depth = self[parent].depth + 1;
        let node = &mut self.nodes[edge.to as usize];
        let shorter = depth < node.depth;
        if shorter {
            *node = Node { parent, depth, player: edge.player, way: edge.way, ..*node };
        }
        shorter
    }

    /// The pushes between a node and its root, in the order in which they are played.
    pub fn pushes(&self, mut id: NodeId) -> Vec<Push> {
        let mut pushes = Vec::new();
        while self[id].depth > 0 {
            let Node { parent, player, way, .. } = self[id];
            pushes.push(match self.motion {
                Motion::Push => Push { from: player, way },
                Motion::Pull => {
                    Push { from: self.floor.beside(player, way.opposite()), way: way.opposite() }
                }
            });
            id = parent;
        }
        if self.motion == Motion::Push {
            pushes.reverse();
        }
        pushes
    }
}

#[inline]
fn boxes_of(all: &[Cell], count: usize, id: NodeId) -> &[Cell] {
    &all[id as usize * count..][..count]
}
