//! The dearer tests for a deadlock, which are run only on the move that a search has chosen.

use std::{cmp::Reverse, collections::BinaryHeap, sync::Arc};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{reach::Reach, terrain::Terrain};
use crate::{
    Direction,
    sokoban::{
        Cell,
        solve::{
            corral::Corrals,
            floor::{Floor, Square},
            freeze::{self, Cluster},
            targets::Motion,
            tree::Push,
            trips::{key_of, position_key},
        },
    },
};

const MOST_REACHES: usize = 256;
const MOST_VERDICTS: usize = 1 << 20;

#[derive(Clone, Copy)]
enum Verdict {
    Dead,
    Alive,
    /// With how often it has been asked about.
    Unknown(u32),
}

pub(super) struct Deadlocks {
    /// By the boxes that are frozen on goals.
    reaches: FxHashMap<u64, Arc<Reach>>,
    verdicts: FxHashMap<u64, Verdict>,
    frozen: Cluster,
    floor: Floor,
    corrals: Corrals,
    corral_of: Vec<u16>,
    /// The positions examined since this was last taken.
    pub work: u64,
}

impl Deadlocks {
    pub fn new(floor: &Floor) -> Self {
        Self {
            reaches: FxHashMap::default(),
            verdicts: FxHashMap::default(),
            frozen: Cluster::new(),
            floor: floor.clone(),
            corrals: Corrals::default(),
            corral_of: Vec::new(),
            work: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.reaches.values().next().map_or(0, |reach| reach.bytes()) * self.reaches.len()
            + 2 * 17 * self.verdicts.capacity()
    }

    /// Where boxes can still be pushed, with those that are frozen as walls; or none, if one that is
    /// frozen is off its goal or the rest cannot each have a goal.
    pub fn reach(
        &mut self,
        terrain: &Terrain,
        floor: &mut Floor,
        (boxes, player): (&[Cell], Cell),
    ) -> Option<Arc<Reach>> {
        self.frozen = freeze::frozen(floor, &terrain.goals.dead, boxes.into());
        if self.frozen.iter().any(|&cell| !terrain.goals.is_target[usize::from(cell)]) {
            return None;
        }
        if self.reaches.len() > MOST_REACHES {
            self.reaches.clear();
        }
        let reach = self.reaches.entry(key_of(&self.frozen)).or_insert_with(|| {
            self.work += 20;
            self.floor.place(&self.frozen);
            Reach::new(&self.floor, Motion::Push, &terrain.course(Motion::Push).targets).into()
        });
        let loose = boxes.iter().copied().filter(|cell| !self.frozen.contains(cell));
        reach.can_match(loose, player, |_| true).then(|| reach.clone())
    }

    /// Whether some corral can never be opened. It follows [`Self::reach`], on a flooded floor.
    pub fn is_sealed(
        &mut self,
        terrain: &Terrain,
        floor: &Floor,
        (boxes, player): (&[Cell], Cell),
        reach: &Reach,
    ) -> bool {
        // Each corral alone, and then together with those that share its boxes.
        for is_merged in [false, true] {
            self.corral_of.clear();
            self.corral_of.resize(floor.cells().len(), 0);
            let mut number = 0;
            for seed in boxes.iter().flat_map(|&cell| floor.around(cell)) {
                if floor[seed] == Square::Empty && self.corral_of[usize::from(seed)] == 0 {
                    number += 1;
                    let fence = self.fence(floor, seed, number, is_merged);
                    if self.is_dead(terrain, fence, player, reach) {
                        return true;
                    }
                }
            }
            if number == 0 {
                break;
            }
        }
        false
    }

    fn fence(&mut self, floor: &Floor, seed: Cell, number: u16, is_merged: bool) -> Cluster {
        let (mut fence, mut pending) = (Cluster::new(), Cluster::from_slice(&[seed]));
        self.corral_of[usize::from(seed)] = number;
        while let Some(cell) = pending.pop() {
            for next in floor.around(cell) {
                let is_box = floor[next] == Square::Crate && !self.frozen.contains(&next);
                if (is_box || floor[next] == Square::Empty)
                    && std::mem::replace(&mut self.corral_of[usize::from(next)], number) != number
                {
                    fence.extend(is_box.then_some(next));
                    pending.extend((is_merged || !is_box).then_some(next));
                }
            }
        }
        fence
    }

    fn lay_out(&mut self, boxes: &[Cell], player: Cell) -> u64 {
        self.work += 1;
        self.floor.place(boxes);
        for &cell in &self.frozen {
            self.floor[cell] = Square::Wall;
        }
        self.floor.flood(player);
        position_key(boxes, &self.floor) ^ key_of(&self.frozen).rotate_left(31)
    }

    fn is_dead(&mut self, terrain: &Terrain, boxes: Cluster, player: Cell, reach: &Reach) -> bool {
        if self.verdicts.len() > MOST_VERDICTS {
            self.verdicts.clear();
        }
        let key = self.lay_out(&boxes, player);
        let asked = match self.verdicts.get(&key) {
            Some(Verdict::Dead) => return true,
            Some(Verdict::Alive) => return false,
            Some(Verdict::Unknown(asked)) => asked + 1,
            None => 1,
        };
        // What keeps coming up is worth a longer look.
        let is_due = asked.is_power_of_two() && asked.trailing_zeros() % 3 == 0;
        let found = is_due
            .then(|| self.search(terrain, boxes, player, reach, (40 + 20 * asked).min(50_000)))
            .flatten();
        self.verdicts.insert(key, found.unwrap_or(Verdict::Unknown(asked)));
        matches!(found, Some(Verdict::Dead))
    }

    /// Plays on with these boxes alone, until no floor is shut in. A box that gets clear is dropped.
    fn search(
        &mut self,
        terrain: &Terrain,
        boxes: Cluster,
        player: Cell,
        reach: &Reach,
        most: u32,
    ) -> Option<Verdict> {
        let mut is_near = vec![false; self.floor.cells().len()];
        for cell in self
            .floor
            .cells()
            .filter(|&cell| matches!(self.floor[cell], Square::Empty | Square::Crate))
        {
            for near in self.floor.around(cell).into_iter().chain([cell]) {
                is_near[usize::from(near)] = true;
            }
        }
        self.lay_out(&[], player);
        let whole = self.floor.flooded().len();
        let (mut open, mut seen) =
            (BinaryHeap::from([(Reverse((0, 0, 0)), player, boxes)]), FxHashSet::default());
        let mut pushes = Vec::new();
        while let Some((Reverse((.., depth)), player, boxes)) = open.pop() {
            let key = self.lay_out(&boxes, player);
            if !seen.insert(key) {
                continue;
            }
            let shut_in = whole.saturating_sub(self.floor.flooded().len() + boxes.len());
            match self.verdicts.get(&key) {
                Some(Verdict::Dead) => continue,
                Some(Verdict::Alive) => return Some(Verdict::Alive),
                _ if shut_in == 0
                    || boxes.iter().all(|&cell| terrain.goals.is_target[usize::from(cell)]) =>
                {
                    return Some(Verdict::Alive);
                }
                _ if seen.len() > most as usize => return None,
                _ => {}
            }
            list_pushes(&self.floor, &boxes, reach, &mut pushes);
            self.corrals.narrow(&self.floor, &terrain.goals, &boxes, &mut pushes);
            for &Push { from, way } in &pushes {
                let to = self.floor.beside(from, way);
                if reach.is_live(to, way.opposite() as u8)
                    && !freeze::follows_push(&mut self.floor, &terrain.goals, from, to)
                {
                    let others = boxes.iter().copied().filter(|&cell| cell != from);
                    let next: Cluster =
                        others.chain(is_near[usize::from(to)].then_some(to)).collect();
                    open.push((Reverse((next.len(), shut_in, depth + 1)), from, next));
                }
            }
        }
        self.verdicts.extend(seen.into_iter().map(|key| (key, Verdict::Dead)));
        Some(Verdict::Dead)
    }
}

/// The single pushes that can be made on a flooded floor.
pub(super) fn list_pushes(floor: &Floor, boxes: &[Cell], reach: &Reach, pushes: &mut Vec<Push>) {
    pushes.clear();
    for &from in boxes {
        for way in Direction::ALL {
            let (behind, to) = (floor.beside(from, way.opposite()), floor.beside(from, way));
            if floor[behind] == Square::Reached
                && floor.is_open(to)
                && reach.is_live(to, way.opposite() as u8)
            {
                pushes.push(Push { from, way });
            }
        }
    }
}
