//! Whether the light and the devices that are left can still give the beams that are wanted.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::arithmetic::Arithmetic;
use crate::{
    refraction::{Device, Fraction},
    search::{Budget, Exhausted},
};

/// A fraction, by its place among the useful ones.
pub(super) type Power = u32;
pub(super) type Powers = SmallVec<[Power; 12]>;

/// The devices that are left.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Stock {
    /// By [`Device::ARITHMETIC`].
    pub kinds: [u8; 7],
    pub most: u8,
}

impl Stock {
    pub fn without(mut self, kind: usize) -> Option<Self> {
        self.kinds[kind] = self.kinds[kind].checked_sub(1)?;
        self.most = self.most.checked_sub(1)?;
        Some(self)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Demand {
    pub wanted: Powers,
    /// The outputs that nothing takes yet.
    pub spare: Powers,
    pub stock: Stock,
    /// The targets from this one on have yet to say what they want.
    pub target: usize,
}

/// A way to make a power: a kind of device, and its inputs.
pub(super) type Recipe = (usize, Powers);

pub(super) struct Supply {
    fractions: Vec<Fraction>,
    /// By the power that they make.
    pub recipes: Vec<Vec<Recipe>>,
    /// For each target in the order of their turns, the sets of beams that satisfy it.
    pub deliveries: Vec<Vec<Powers>>,
}

/// The demands that are decided.
pub(super) type Verdicts = FxHashMap<Demand, bool>;

pub(super) fn kind_of(device: Device) -> Option<usize> {
    Device::ARITHMETIC.iter().position(|&other| other == device)
}

impl Supply {
    pub fn new(sums: &Arithmetic, turns: &[usize]) -> Self {
        let fractions = sums.powers();
        let power = |fraction: &Fraction| fractions.partition_point(|other| other < fraction);
        let powers = |beams: &[Fraction]| beams.iter().map(|beam| power(beam) as Power).collect();
        let mut recipes = vec![Vec::new(); fractions.len()];
        for step in &sums.steps {
            recipes[power(&step.output)]
                .extend(kind_of(step.device).map(|kind| (kind, powers(&step.inputs))));
        }
        let deliveries = turns
            .iter()
            .map(|&target| sums.deliveries[target].iter().map(|beams| powers(beams)).collect())
            .collect();
        Self { fractions, recipes, deliveries }
    }

    /// There is none if the fraction is of no use.
    pub fn power(&self, fraction: Fraction) -> Option<Power> {
        self.fractions.binary_search(&fraction).ok().map(|index| index as Power)
    }

    /// It lets a splitter feed itself, so only `false` is a proof.
    pub fn may_meet(
        &self,
        mut demand: Demand,
        known: &mut Verdicts,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        if demand.wanted.is_empty() && demand.target == self.deliveries.len() {
            return Ok(true);
        }
        demand.wanted.sort_unstable();
        demand.spare.sort_unstable();
        if let Some(&verdict) = known.get(&demand) {
            return Ok(verdict);
        }
        budget.spend(1)?;
        budget.hold(known.len() * 2 * size_of::<Demand>())?;
        let verdict = self.may_meet_next(demand.clone(), known, budget)?;
        known.insert(demand, verdict);
        Ok(verdict)
    }

    fn may_meet_next(
        &self,
        mut demand: Demand,
        known: &mut Verdicts,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        // A beam that no spare output gives is the likeliest to fail.
        let lacking = demand.wanted.iter().position(|power| !demand.spare.contains(power));
        let Some(index) = lacking.or(demand.wanted.len().checked_sub(1)) else {
            for beams in &self.deliveries[demand.target] {
                let next =
                    Demand { wanted: beams.clone(), target: demand.target + 1, ..demand.clone() };
                if self.may_meet(next, known, budget)? {
                    return Ok(true);
                }
            }
            return Ok(false);
        };
        let power = demand.wanted.swap_remove(index);
        if let Some(index) = demand.spare.iter().position(|&spare| spare == power) {
            let mut next = demand.clone();
            next.spare.remove(index);
            if self.may_meet(next, known, budget)? {
                return Ok(true);
            }
        }
        for (kind, inputs) in &self.recipes[power as usize] {
            let Some(stock) = demand.stock.without(*kind) else { continue };
            let mut next = Demand { stock, ..demand.clone() };
            next.wanted.extend_from_slice(inputs);
            next.spare.extend((1..Device::ARITHMETIC[*kind].ports().1).map(|_| power));
            if self.may_meet(next, known, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
