//! The least damage with which the finish can be reached.
//!
//! Walking is free and nothing comes back, so where the hero stands does not matter. The search is
//! over *encounters*: which monsters, traps and buffs are met, and in what order.

use std::{cmp::Reverse, collections::BinaryHeap};

use itertools::iproduct;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Buff, Hero, Level, Square, Tile, rules::Pouch};
use crate::{
    Direction,
    search::{Budget, Exhausted, bits},
};

/// What a situation takes in all three tables, with their room to grow.
const BYTES_PER_SITUATION: usize = 256;

/// An errand of up to this many encounters may be moved as one to save walking.
const LONGEST_RUN: usize = 3;

/// A set of encounters.
pub(super) type Set = u128;
pub(super) const FINISH: Set = 1 << 127;

/// Which encounters can be walked to from which.
pub(super) struct Encounters<'a> {
    pub level: &'a Level,
    hero: &'a Hero,
    pub squares: Vec<Square>,
    pub opens: Vec<Set>,
    open_at_first: Set,
    pub dangers: Set,
    disarms: Set,
    battles: Set,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Situation {
    pub met: Set,
    /// Follows from `met`, and is kept to save working it out.
    pub open: Set,
    pouch: Pouch,
}

#[derive(Clone, Copy)]
struct Reached {
    situation: Situation,
    parent: u32,
}

/// The best order of encounters.
pub(super) struct Plan {
    pub damage: u32,
    pub order: Vec<Square>,
}

fn is_encounter(tile: Tile) -> bool {
    matches!(tile, Tile::Trap | Tile::Monster(_) | Tile::Buff(Buff::Disarm | Buff::Battle))
}

impl<'a> Encounters<'a> {
    pub fn new(level: &'a Level, hero: &'a Hero) -> Self {
        let squares: Vec<Square> =
            level.squares().filter(|&square| is_encounter(hero.sees(level, square))).collect();
        let mut bit_at = vec![0; level.tiles.len()];
        for (bit, &square) in (0..).zip(&squares) {
            bit_at[usize::from(square)] = 1 << bit;
        }
        bit_at[usize::from(level.finish)] = FINISH;

        // Each stretch of free floor is flooded once, for the encounters on its shores.
        let (mut zone_of, mut shores) = (vec![None; level.tiles.len()], Vec::<Set>::new());
        let mut pending = Vec::new();
        let mut reach = |from: Square| {
            if bit_at[usize::from(from)] != 0 {
                return bit_at[usize::from(from)];
            } else if let Some(zone) = zone_of[usize::from(from)] {
                return shores[zone];
            }
            let mut shore = 0;
            zone_of[usize::from(from)] = Some(shores.len());
            pending.push(from);
            while let Some(square) = pending.pop() {
                for near in level.neighbours(square) {
                    let index = usize::from(near);
                    shore |= bit_at[index];
                    if bit_at[index] == 0 && zone_of[index].replace(shores.len()).is_none() {
                        pending.push(near);
                    }
                }
            }
            shores.push(shore);
            shore
        };
        let open_at_first = reach(hero.at());
        let opens = squares
            .iter()
            .map(|&square| level.neighbours(square).fold(0, |set, near| set | reach(near)))
            .collect();
        let such = |test: &dyn Fn(Tile) -> bool| {
            let squares = squares.iter().filter(|&&square| test(level.tile(square)));
            squares.fold(0, |set, &square| set | bit_at[usize::from(square)])
        };
        let dangers = such(&|tile| level.damage(tile) > 0);
        let disarms = such(&|tile| tile == Tile::Buff(Buff::Disarm));
        let battles = such(&|tile| tile == Tile::Buff(Buff::Battle));
        Self { level, hero, squares, opens, open_at_first, dangers, disarms, battles }
    }

    /// The situation after an encounter, and the damage that it does.
    pub fn meet(&self, from: &Situation, bit: u32) -> (Situation, u32) {
        let (pouch, damage) =
            from.pouch.meet(self.level, self.level.tile(self.squares[bit as usize]));
        (
            Situation {
                met: from.met | 1 << bit,
                open: from.open | self.opens[bit as usize],
                pouch,
            },
            damage,
        )
    }

    pub fn worth_meeting(&self, from: &Situation) -> Set {
        let open = from.open & !from.met;
        // All traps cost the same, so it is never worse to take a disarm as soon as one can.
        if let Some(disarm) = bits(open & self.disarms).next() {
            return 1 << disarm;
        }
        // Battle buffs that open no way are alike, so one stands for all.
        let alike =
            bits(open & self.battles).filter(|&bit| self.opens[bit as usize] & !from.open == 0);
        alike.skip(1).fold(open, |open, bit| open & !(1 << bit))
    }

    pub fn first(&self) -> Situation {
        Situation { met: 0, open: self.open_at_first, pouch: self.hero.pouch }
    }

    /// The damage of an order of encounters, if it can be followed and opens the finish.
    fn rehearse(&self, mut order: impl Iterator<Item = u32>) -> Option<u32> {
        let (end, damage) =
            order.try_fold((self.first(), self.hero.damage), |(from, total), bit| {
                let (next, damage) = self.meet(&from, bit);
                (from.open >> bit & 1 == 1).then_some((next, total + damage))
            })?;
        (end.open & FINISH != 0).then_some(damage)
    }

    /// Visits the situations that open the finish, least damage first, until `visit` says stop.
    /// Those with `fatal` damage are left out. Returns all that were reached, and the last visited.
    fn search(
        &self,
        fatal: u32,
        budget: &mut Budget,
        mut visit: impl FnMut(&Situation) -> bool,
    ) -> Result<(Vec<Reached>, Option<usize>), Exhausted> {
        // Of equally harmful plans the shortest is the most natural, so the low byte counts encounters.
        let mut waiting = BinaryHeap::from([Reverse((self.hero.damage << 8, 0_u32))]);
        let mut reached = vec![Reached { situation: self.first(), parent: 0 }];
        let mut costs = FxHashMap::with_capacity_and_hasher(200, Default::default());
        while let Some(Reverse((cost, index))) = waiting.pop().filter(|_| self.hero.damage < fatal)
        {
            let from = reached[index as usize].situation;
            if costs.get(&(from.met, from.pouch)).is_some_and(|&least| least < cost) {
                continue;
            }
            budget.spend(1)?;
            budget.hold(reached.len() * BYTES_PER_SITUATION)?;
            if from.open & FINISH != 0 {
                if visit(&from) {
                    return Ok((reached, Some(index as usize)));
                }
                continue;
            }
            for bit in bits(self.worth_meeting(&from)) {
                let (situation, damage) = self.meet(&from, bit);
                let cost = cost + (damage << 8) + 1;
                // A danger that opens no way only uses up health or a buff.
                if cost >> 8 >= fatal || self.dangers >> bit & 1 == 1 && situation.open == from.open
                {
                    continue;
                }
                let least = costs.entry((situation.met, situation.pouch)).or_insert(u32::MAX);
                if cost < *least {
                    *least = cost;
                    waiting.push(Reverse((cost, reached.len() as u32)));
                    reached.push(Reached { situation, parent: index });
                }
            }
        }
        Ok((reached, None))
    }

    /// The plan with the least damage, if that is under `fatal`.
    pub fn best(&self, fatal: u32, budget: &mut Budget) -> Result<Option<Plan>, Exhausted> {
        let (reached, end) = self.search(fatal, budget, |_| true)?;
        Ok(end.and_then(|mut index| {
            let mut order = Vec::new();
            while index != 0 {
                let Reached { situation, parent } = reached[index];
                index = parent as usize;
                order.push((situation.met ^ reached[index].situation.met).trailing_zeros());
            }
            order.reverse();
            let damage = self.rehearse(order.iter().copied())?;
            // The search takes every disarm, and the hero need not.
            for bit in bits(self.disarms) {
                if self.rehearse(order.iter().copied().filter(|&other| other != bit))
                    == Some(damage)
                {
                    order.retain(|&other| other != bit);
                }
            }
            Some(Plan {
                damage,
                order: order.iter().map(|&bit| self.squares[bit as usize]).collect(),
            })
        }))
    }

    /// Reorders a plan for as long as that saves walking at no cost.
    fn straighten(&self, plan: &mut Plan, budget: &Budget) {
        let bit = |square: &Square| self.squares.partition_point(|other| other < square) as u32;
        let apart: FxHashMap<Square, _> = plan
            .order
            .iter()
            .chain([&self.level.finish])
            .map(|&square| (square, self.level.distances(square)))
            .collect();
        let walk = |order: &[Square]| {
            let (froms, tos) = (
                [self.hero.at()].into_iter().chain(order.iter().copied()),
                order.iter().chain([&self.level.finish]),
            );
            froms
                .zip(tos)
                .filter_map(|(from, to)| apart[to][usize::from(from)])
                .map(u32::from)
                .sum::<u32>()
        };
        let count = plan.order.len();
        while budget.poll().is_ok() {
            let before = walk(&plan.order);
            let moved = |(from, to, length): (usize, usize, usize)| {
                let mut order = plan.order.clone();
                let run: Vec<Square> = order.drain(from..(from + length).min(count)).collect();
                let to = to.min(order.len());
                order.splice(to..to, run);
                Some(order).filter(|order| {
                    walk(order) < before
                        && self.rehearse(order.iter().map(bit)) == Some(plan.damage)
                })
            };
            match iproduct!(0..count, 0..count, 1..=LONGEST_RUN).find_map(moved) {
                Some(order) => plan.order = order,
                None => break,
            }
        }
    }

    /// The steps that carry out a plan. They keep off cracked stones where they can.
    pub fn steps(&self, plan: &Plan) -> Vec<Direction> {
        let (level, mut hero, mut moves) = (self.level, self.hero.clone(), Vec::new());
        for &square in plan.order.iter().chain([&level.finish]) {
            let is_free =
                |square| !is_encounter(hero.sees(level, square)) && square != level.finish;
            let walk = hero.route(level, square).or_else(|| hero.walk(level, square, is_free));
            let walk = walk.expect("a plan meets only what is open");
            hero = hero.after(level, &walk);
            moves.extend(walk);
        }
        moves
    }
}

pub(super) fn solve(
    level: &Level,
    hero: &Hero,
    budget: &mut Budget,
) -> Result<Option<Vec<Direction>>, Exhausted> {
    budget.poll()?;
    if level.distances(hero.at())[usize::from(level.finish)].is_none() {
        return Ok(None);
    }
    let encounters = Encounters::new(level, hero);
    let Some(mut plan) = encounters.best(level.health, budget)? else { return Ok(None) };
    encounters.straighten(&mut plan, budget);
    Ok(Some(encounters.steps(&plan)))
}

/// Steps that reach true sight by the clues alone, and the finish from there.
pub(super) fn by_way_of_sight(
    level: &Level,
    hero: &Hero,
    budget: &mut Budget,
) -> Result<Option<Vec<Direction>>, Exhausted> {
    for sight in level.squares().filter(|&at| level.tile(at) == Tile::Buff(Buff::TrueSight)) {
        let mut errand = Level { finish: sight, ..level.at_its_worst() };
        errand.set(level.finish, Tile::Wall);
        if let Some(there) = solve(&errand, hero, budget)?
            && let Some(on) = solve(level, &hero.clone().after(level, &there), budget)?
        {
            return Ok(Some([there, on].concat()));
        }
    }
    Ok(None)
}

/// Counts the sets of dangers with which one can win, and of which none can be left out.
pub(super) fn count(level: &Level, budget: &mut Budget) -> Result<u64, Exhausted> {
    let hero = Hero::new(level);
    let encounters = Encounters::new(level, &hero);
    let mut winning = FxHashSet::default();
    encounters.search(level.health, budget, |situation| {
        winning.insert(situation.met & encounters.dangers);
        false
    })?;
    let mut winning: Vec<Set> = winning.into_iter().collect();
    winning.sort_unstable();
    let mut least = Vec::<Set>::new();
    for set in winning {
        budget.spend(1 + least.len() as u64 / 64)?;
        if least.iter().all(|smaller| smaller & !set != 0) {
            least.push(set);
        }
    }
    Ok(least.len() as u64)
}
