//! Which targets a lone box can be brought to, allowing for the side that the player is on.

use std::collections::VecDeque;

use crate::sokoban::{
    Cell,
    solve::{
        cuts::{Cuts, ways},
        floor::Floor,
        targets::Motion,
        trips::moved,
    },
};

/// One bit for each target. More than this many share bits, and are not matched.
type TargetSet = u128;
const MOST_MATCHED: usize = TargetSet::BITS as usize;

pub(super) struct Reach {
    /// For each cell, by the side that the player is on.
    targets: Vec<[TargetSet; 4]>,
    cuts: Cuts,
    /// For each cell, the sides from which some target can be reached.
    live_sides: Vec<u8>,
    count: usize,
}

impl Reach {
    /// Whatever is not open on `floor` is a wall.
    pub fn new(floor: &Floor, motion: Motion, targets: &[Cell]) -> Self {
        let (mut sets, mut cuts) =
            (vec![[0 as TargetSet; 4]; floor.cells().len()], Cuts::new(floor));
        let (mut is_queued, mut queue) = (vec![false; sets.len()], VecDeque::new());
        for (index, &target) in targets.iter().enumerate().filter(|&(_, &it)| floor.is_open(it)) {
            if !cuts.has(target) {
                cuts.add(floor, target);
            }
            sets[usize::from(target)] = [1 << (index % MOST_MATCHED); 4];
            is_queued[usize::from(target)] = true;
            queue.push_back(target);
        }
        while let Some(cell) = queue.pop_front() {
            is_queued[usize::from(cell)] = false;
            for side in ways(cuts.open_ways(cell)) {
                let set = sets[usize::from(cell)][usize::from(side)];
                let Some(from) = moved(&cuts, motion.reversed(), cell, side) else { continue };
                let earlier = &mut sets[usize::from(from)];
                if set & !earlier[usize::from(side)] != 0 {
                    for side in ways(cuts.sides(from, cuts.beside(from, side))) {
                        earlier[usize::from(side)] |= set;
                    }
                    if !std::mem::replace(&mut is_queued[usize::from(from)], true) {
                        queue.push_back(from);
                    }
                }
            }
        }
        let live =
            |sets: &[TargetSet; 4]| (0..4).map(|side| u8::from(sets[side] != 0) << side).sum();
        Self {
            live_sides: sets.iter().map(live).collect(),
            targets: sets,
            cuts,
            count: targets.len(),
        }
    }

    #[inline]
    pub fn is_live(&self, cell: Cell, side: u8) -> bool {
        self.live_sides[usize::from(cell)] >> side & 1 != 0
    }

    /// With the player on whichever side is best.
    pub fn targets(&self, cell: Cell) -> TargetSet {
        self.targets[usize::from(cell)].iter().fold(0, |all, set| all | set)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.targets[..]) + 13 * self.live_sides.len()
    }

    /// Whether each box can have a target of its own, among those that `is_free` by index.
    pub fn can_match(
        &self,
        boxes: impl Iterator<Item = Cell>,
        player: Cell,
        is_free: impl Fn(usize) -> bool,
    ) -> bool {
        let mut sets = boxes.map(|cell| {
            let side = ways(self.cuts.sides(cell, player)).next().unwrap_or(0);
            self.targets[usize::from(cell)][usize::from(side)]
        });
        if self.count > MOST_MATCHED {
            return sets.all(|set| set != 0);
        }
        let all: TargetSet =
            (0..self.count).filter(|&index| is_free(index)).map(|index| 1 << index).sum();
        let (mut owners, mut vacant) = ([0; MOST_MATCHED], all);
        sets.all(|set| seat(set & all, &mut owners, &mut vacant, &mut 0))
    }
}

/// Kuhn's augmenting path. A target's owner is known by the set that it can reach.
fn seat(
    set: TargetSet,
    owners: &mut [TargetSet],
    vacant: &mut TargetSet,
    tried: &mut TargetSet,
) -> bool {
    if set & *vacant != 0 {
        let target = (set & *vacant).trailing_zeros();
        (owners[target as usize], *vacant) = (set, *vacant & !(1 << target));
        return true;
    }
    while set & !*tried != 0 {
        let target = (set & !*tried).trailing_zeros();
        *tried |= 1 << target;
        if seat(owners[target as usize], owners, vacant, tried) {
            owners[target as usize] = set;
            return true;
        }
    }
    false
}
