//! Two players who know where the traps are, but do not plan: a greedy one and a fallible one.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::solve::{Encounters, FINISH, Set, Situation};
use crate::search::{Budget, bits};

// What puts the fallible player off a choice, in natural logarithms of the odds.
const PER_DAMAGE_TO_THE_FINISH: f64 = 0.35;
const PER_DAMAGE_AT_ONCE: f64 = 0.35;
const PER_BUFF_IN_SIGHT: f64 = -1.0;
/// Beyond this many situations, the rest count as lost.
const WORK: u64 = 100_000;

/// Each choice with its odds.
type Choices = SmallVec<[(u32, f64); 12]>;

pub(super) struct Players<'a> {
    map: &'a Encounters<'a>,
    /// For each encounter, the least damage from there to the finish, buffs aside.
    tolls: Vec<u32>,
}

impl<'a> Players<'a> {
    pub fn new(map: &'a Encounters<'a>) -> Self {
        let own = |bit: usize| map.level.damage(map.level.tile(map.squares[bit]));
        let (mut tolls, mut has_changed) = (vec![u32::MAX; map.squares.len()], true);
        while std::mem::take(&mut has_changed) {
            for (bit, &opens) in map.opens.iter().enumerate() {
                let onward =
                    bits(opens).map(|next| tolls.get(next as usize).copied().unwrap_or(0)).min();
                let toll = onward.unwrap_or(u32::MAX).saturating_add(own(bit));
                has_changed |= toll < tolls[bit];
                tolls[bit] = tolls[bit].min(toll);
            }
        }
        Self { map, tolls }
    }

    /// The greedy player takes every buff that it can reach unharmed, and otherwise meets the next
    /// danger on the way to the finish that costs least. It wins always or never, but for ties.
    pub fn greedy_chance(&self, budget: &Budget) -> f64 {
        self.chance(budget, &|from| {
            let open = self.buff_or_dangers(from);
            let least = bits(open).map(|bit| self.tolls[bit as usize]).min();
            bits(open)
                .filter(|&bit| Some(self.tolls[bit as usize]) == least)
                .map(|bit| (bit, 1.0))
                .collect()
        })
    }

    /// One buff if any is open, and otherwise every open danger.
    fn buff_or_dangers(&self, from: &Situation) -> Set {
        let open = from.open & !from.met;
        bits(open & !self.map.dangers).next().map_or(open, |buff| 1 << buff)
    }

    /// Whether there is a win for one who never leaves a buff for later.
    pub fn can_win_hoarding(&self, budget: &Budget) -> bool {
        self.chance(budget, &|from| {
            bits(self.buff_or_dangers(from)).map(|bit| (bit, 1.0)).collect()
        }) > 0.0
    }

    /// Whether there is a win for one who always meets the mildest danger that leads anywhere.
    pub fn can_win_weakest_first(&self, budget: &Budget) -> bool {
        self.chance(budget, &|from| {
            let Encounters { level, squares, .. } = self.map;
            let damage = |&bit: &u32| level.damage(level.tile(squares[bit as usize]));
            let leads_on =
                |&bit: &u32| damage(&bit) == 0 || self.map.opens[bit as usize] & !from.open != 0;
            let mildest = bits(self.buff_or_dangers(from)).filter(leads_on).min_set_by_key(damage);
            mildest.into_iter().map(|bit| (bit, 1.0)).collect()
        }) > 0.0
    }

    /// The fallible player leans the same way, but is tempted by buffs and may try anything.
    pub fn fallible_chance(&self, budget: &Budget) -> f64 {
        self.chance(budget, &|from| self.temptations(from))
    }

    fn temptations(&self, from: &Situation) -> Choices {
        let worthwhile = self.map.worth_meeting(from);
        let least = bits(worthwhile).map(|bit| self.tolls[bit as usize]).min().unwrap_or(0);
        let choice = |bit: u32| {
            let (after, damage) = self.map.meet(from, bit);
            let (is_danger, news) = (self.map.dangers >> bit & 1 == 1, after.open & !from.open);
            let cost = match is_danger {
                true => {
                    PER_DAMAGE_TO_THE_FINISH * f64::from((self.tolls[bit as usize] - least).min(20))
                        + PER_DAMAGE_AT_ONCE * f64::from(damage.min(20))
                        + PER_BUFF_IN_SIGHT
                            * f64::from((news & !self.map.dangers & !FINISH).count_ones())
                }
                false => PER_BUFF_IN_SIGHT,
            };
            (!is_danger || news != 0).then(|| (bit, libm::exp(-cost)))
        };
        bits(worthwhile).filter_map(choice).collect()
    }

    fn chance(&self, budget: &Budget, choices: &dyn Fn(&Situation) -> Choices) -> f64 {
        let start = (self.map.first(), self.map.level.health);
        self.chance_from(
            start,
            choices,
            &mut FxHashMap::default(),
            &mut budget.clone().with_work(budget.spent() + WORK),
        )
    }

    fn chance_from(
        &self,
        (from, health): (Situation, u32),
        choices: &dyn Fn(&Situation) -> Choices,
        known: &mut FxHashMap<(Situation, u32), f64>,
        budget: &mut Budget,
    ) -> f64 {
        if from.open & FINISH != 0 {
            return 1.0;
        } else if let Some(&chance) = known.get(&(from, health)) {
            return chance;
        } else if budget.spend(1).is_err() {
            return 0.0;
        }
        let (mut wins, mut all) = (0.0, 0.0);
        for (bit, odds) in choices(&from) {
            let (after, damage) = self.map.meet(&from, bit);
            all += odds;
            if damage < health {
                wins += odds * self.chance_from((after, health - damage), choices, known, budget);
            }
        }
        let chance = if wins > 0.0 { wins / all } else { 0.0 };
        known.insert((from, health), chance);
        chance
    }
}
