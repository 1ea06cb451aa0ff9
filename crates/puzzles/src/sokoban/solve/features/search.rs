//! The search loop, which shares its turns among the cells of the feature space.

use std::{cmp::Reverse, collections::BinaryHeap, ops::Range};

use rustc_hash::FxHashMap;

use super::{
    deadlock::Deadlocks,
    moves::{Move, Mover},
    plan::{Plan, Step},
    score::Score,
    style::{Scouting, Style},
    terrain::{Course, Terrain},
};
use crate::{
    search::{Budget, Exhausted},
    sokoban::{
        Cell,
        solve::{
            floor::Square,
            freeze::Cluster,
            targets::Motion,
            trips::{Trip, key_of, position_key},
        },
    },
};

pub(super) type NodeId = u32;

/// A node keeps this many of its moves at first, and lists them again if it needs more.
const FIRST_BATCH: usize = 6;

/// What one search after another draws on.
pub(super) struct Means<'a> {
    pub deadlocks: &'a mut Deadlocks,
    pub budget: &'a mut Budget,
}

struct Node {
    parent: Option<NodeId>,
    trip: Trip,
    /// Its boxes in the search's list; when unpacking, as many cells follow that still await one.
    boxes: Range<u32>,
    /// How often advice was ignored on the way here.
    weight: u32,
    /// The best score on the way here, which decides its cell.
    record: Score,
    /// The next moves, last first, and how many were listed before or with them; 0 if all were.
    moves: Vec<Move>,
    listed: u32,
}

type Queue = BinaryHeap<Reverse<(u32, Score, NodeId)>>;

pub(super) struct Search<'a> {
    terrain: &'a Terrain,
    course: &'a Course,
    is_unpacking: bool,
    mover: Mover<'a>,
    style: Style,
    nodes: Vec<Node>,
    cells: Vec<Cell>,
    /// By key, the node of each position that has been met and was not dead.
    known: FxHashMap<u64, Option<NodeId>>,
    queues: Vec<Queue>,
    queue_of: FxHashMap<Score, usize>,
    rota: usize,
    turns: u64,
    stored_moves: usize,
    pub best: Option<(Score, NodeId)>,
}

/// A node, with its position's key.
pub(super) type Found = (NodeId, u64);

impl<'a> Search<'a> {
    /// Without a plan it is a scout, and works the other way.
    pub fn new(
        terrain: &'a Terrain,
        style: Style,
        plan: Option<Plan>,
        means: &mut Means,
    ) -> Result<Self, Exhausted> {
        let course =
            terrain.course(if plan.is_some() { style.motion } else { style.motion.reversed() });
        let is_unpacking = plan.is_none() && style.scouting != Scouting::Spread;
        let mut search = Self {
            terrain,
            course,
            is_unpacking,
            mover: Mover::new(terrain, course, style, plan),
            style,
            nodes: Vec::new(),
            cells: Vec::new(),
            known: FxHashMap::default(),
            queues: Vec::new(),
            queue_of: FxHashMap::default(),
            rota: 0,
            turns: 0,
            stored_moves: 0,
            best: None,
        };
        let bases = if is_unpacking { &course.targets[..] } else { &[] };
        for &player in &course.players {
            search.visit(
                None,
                Trip { player, ..Trip::default() },
                0,
                (&course.boxes, bases),
                means,
            )?;
        }
        Ok(search)
    }

    pub fn bytes(&self) -> usize {
        // Tables grow by doubling.
        let nodes = self.nodes.len() * (size_of::<Node>() + 40)
            + size_of_val(&self.cells[..])
            + 17 * self.known.capacity();
        2 * nodes
            + self.stored_moves * size_of::<Move>()
            + self.mover.tally.plan().map_or(0, Plan::bytes)
    }

    /// The share of the plan that is done in the best position.
    pub fn progress(&self) -> f32 {
        let share = |((score, _), plan): ((Score, _), &Plan)| {
            1.0 - f32::from(score.left) / f32::from(plan.length().max(1))
        };
        self.best.zip(self.mover.tally.plan()).map_or(0.0, share)
    }

    pub fn find(&self, key: u64) -> Option<NodeId> {
        self.known.get(&key).copied().flatten()
    }

    pub fn boxes(&self, id: NodeId) -> &[Cell] {
        let Range { start, end } = self.nodes[id as usize].boxes;
        &self.cells[start as usize..end as usize]
    }

    fn bases(&self, id: NodeId) -> &[Cell] {
        &self.cells[self.nodes[id as usize].boxes.end as usize..]
            [..self.boxes(id).len() * usize::from(self.is_unpacking)]
    }

    pub fn player(&self, id: NodeId) -> Cell {
        self.nodes[id as usize].trip.player
    }

    /// Each node on the way back from one to its root, with its parent.
    fn ancestry(&self, id: NodeId) -> impl Iterator<Item = (NodeId, NodeId)> {
        let with_parent = |id: NodeId| Some((id, self.nodes[id as usize].parent?));
        std::iter::successors(with_parent(id), move |&(_, parent)| with_parent(parent))
    }

    /// The plan by which the opposite search would undo the way to a node.
    pub fn undoing(&self, id: NodeId) -> Vec<Step> {
        let undo = |(id, parent)| {
            let Trip { from, to, .. } = self.nodes[id as usize].trip;
            Step {
                from: (self.boxes(id).len() == self.boxes(parent).len()).then_some(to),
                to: from,
            }
        };
        self.ancestry(id).map(undo).collect()
    }

    /// The way between a node and its root, as it is played with pushes.
    pub fn trips(&mut self, id: NodeId) -> Vec<Trip> {
        let mut trips = Vec::new();
        for (id, parent) in self.ancestry(id).collect::<Vec<_>>() {
            let trip = self.nodes[id as usize].trip;
            trips.push(match self.course.motion {
                Motion::Push => trip,
                Motion::Pull => {
                    let mut floor = self.terrain.floor.clone();
                    floor.place(self.boxes(parent));
                    floor.flood(self.player(parent));
                    let beside = floor
                        .around(trip.from)
                        .into_iter()
                        .find(|&cell| floor[cell] == Square::Reached);
                    Trip {
                        from: trip.to,
                        to: trip.from,
                        player: beside.expect("the box was pulled from there"),
                    }
                }
            });
        }
        if self.course.motion == Motion::Push {
            trips.reverse();
        }
        trips
    }

    /// Plays moves until one leads to a new position. Returns none when there are no more.
    pub fn advance(&mut self, means: &mut Means) -> Result<Option<Found>, Exhausted> {
        self.turns += 1;
        let mut queue = self
            .best
            .filter(|_| self.turns.is_multiple_of(2))
            .map(|(score, _)| self.queue_of[&score.cell(self.style)]);
        loop {
            if queue.is_none_or(|queue| self.queues[queue].is_empty()) {
                let mut onward =
                    (1..=self.queues.len()).map(|step| (self.rota + step) % self.queues.len());
                let Some(next) = onward.find(|&queue| !self.queues[queue].is_empty()) else {
                    return Ok(None);
                };
                (self.rota, queue) = (next, Some(next));
            }
            let Reverse((weight, _, id)) =
                queue.and_then(|queue| self.queues[queue].pop()).expect("it is not empty");
            let (mut boxes, mut bases) =
                (Cluster::from_slice(self.boxes(id)), Cluster::from_slice(self.bases(id)));
            let node = &mut self.nodes[id as usize];
            let Move { trip, is_removal, .. } =
                node.moves.pop().expect("a node in a queue has a move");
            if node.moves.is_empty() {
                self.stored_moves -= std::mem::take(&mut node.moves).capacity();
                if node.listed > 0 {
                    self.lay_out(&boxes, self.player(id));
                    self.list((&boxes, &bases), self.player(id), means)?;
                    self.keep_moves(id);
                }
            }
            boxes.retain(|cell| *cell != trip.from);
            match is_removal {
                true => bases.retain(|cell| *cell != trip.to),
                false => boxes.push(trip.to),
            }
            let found = self.visit(Some(id), trip, weight, (&boxes, &bases), means)?;
            self.enqueue(id);
            if found.is_some() {
                return Ok(found);
            }
        }
    }

    fn lay_out(&mut self, boxes: &[Cell], player: Cell) {
        self.mover.floor.place(boxes);
        self.mover.floor.flood(player);
    }

    /// Lists the moves of the position that is laid out, and returns its score unless it is dead.
    fn list(
        &mut self,
        (boxes, bases): (&[Cell], &[Cell]),
        player: Cell,
        means: &mut Means,
    ) -> Result<Option<Score>, Exhausted> {
        let (terrain, course, mover) = (self.terrain, self.course, &mut self.mover);
        mover.moves.clear();
        let Means { deadlocks, budget } = means;
        let score = match course.motion {
            Motion::Push if !self.is_unpacking => {
                let reach =
                    deadlocks.reach(terrain, &mut mover.floor, (boxes, player)).filter(|reach| {
                        !deadlocks.is_sealed(terrain, &mover.floor, (boxes, player), reach)
                    });
                mover.work += std::mem::take(&mut deadlocks.work);
                reach.map(|reach| mover.list((boxes, player), &reach, &[], budget))
            }
            _ => {
                let is_free =
                    |index: usize| !self.is_unpacking || bases.contains(&course.targets[index]);
                course.reach.can_match(boxes.iter().copied(), player, is_free).then(|| {
                    let sinks = mover.sinks(boxes, bases);
                    mover.list((boxes, player), &course.reach, &sinks, budget)
                })
            }
        };
        budget.spend((2 + std::mem::take(&mut mover.work)) * terrain.weight / 16)?;
        score.transpose()
    }

    fn visit(
        &mut self,
        parent: Option<NodeId>,
        trip: Trip,
        weight: u32,
        (boxes, bases): (&[Cell], &[Cell]),
        means: &mut Means,
    ) -> Result<Option<Found>, Exhausted> {
        means.budget.spend(1)?;
        self.lay_out(boxes, trip.player);
        let key = position_key(boxes, &self.mover.floor) ^ key_of(bases).rotate_left(41);
        if self.known.contains_key(&key) {
            return Ok(None);
        }
        let (score, id) =
            (self.list((boxes, bases), trip.player, means)?, self.nodes.len() as NodeId);
        self.known.insert(key, score.map(|_| id));
        let Some(score) = score else { return Ok(None) };
        let record = parent.map_or(score, |parent| score.min(self.nodes[parent as usize].record));
        let start = self.cells.len() as u32;
        self.cells.extend(boxes.iter().chain(bases));
        self.nodes.push(Node {
            parent,
            trip,
            boxes: start..start + boxes.len() as u32,
            weight,
            record,
            moves: Vec::new(),
            listed: 0,
        });
        self.best = self.best.filter(|best| best.0 <= score).or(Some((score, id)));
        self.keep_moves(id);
        self.enqueue(id);
        Ok(Some((id, key)))
    }

    /// Gives a node its next batch of the moves that have just been listed.
    fn keep_moves(&mut self, id: NodeId) {
        let (node, all) = (&mut self.nodes[id as usize], &mut self.mover.moves);
        let first = (node.listed as usize).min(all.len());
        let end = (4 * first).max(FIRST_BATCH).min(all.len());
        node.listed = if end < all.len() { end as u32 } else { 0 };
        if end < all.len() {
            all.select_nth_unstable(end);
        }
        all[..end].sort_unstable();
        node.moves = all[first..end].iter().rev().copied().collect();
        self.stored_moves += node.moves.capacity();
    }

    fn enqueue(&mut self, id: NodeId) {
        let node = &self.nodes[id as usize];
        let queue = *self.queue_of.entry(node.record.cell(self.style)).or_insert_with(|| {
            self.queues.push(Queue::new());
            self.queues.len() - 1
        });
        if let Some(next) = node.moves.last() {
            self.queues[queue].push(Reverse((
                node.weight + u32::from(next.weight),
                next.score,
                id,
            )));
        }
    }
}
