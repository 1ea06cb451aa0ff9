//! The ways to wire devices backwards from the targets, worked out as far as they are visited.
//!
//! It knows no cells, sides or benders, so a stage is worked out once for all the routes that come
//! to it. A stage holds every choice of fractions that fits, so a route is tried once for them all.

use std::{collections::BTreeMap, ops::Range, rc::Rc};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{
    arithmetic::{Arithmetic, dealings},
    supply::{Demand, Power, Powers, Stock, Supply, Verdicts, kind_of},
};
use crate::{
    refraction::{Device, Level, Piece},
    search::{Budget, Exhausted},
};

/// What feeds the input whose turn it is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Feed {
    /// Only a target's side can stay dark.
    Nothing,
    /// One of the pieces that have an output to spare, which are kept in the order of their coming.
    Supplier(usize),
    /// A new device, whose inputs have the next turns, the last of them first.
    Device(Device),
}

/// One choice of fractions.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Draft {
    /// By input that is not yet fed. The last has its turn.
    wanted: SmallVec<[Option<Power>; 8]>,
    /// By supplier.
    given: Powers,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Remainder {
    /// By supplier, its outputs that nothing takes.
    spare: SmallVec<[u8; 16]>,
    stock: Stock,
    target: usize,
}

type Stage = (Remainder, Vec<Draft>);
type Branches = BTreeMap<Feed, Stage>;

pub(super) struct Wiring {
    /// The targets in the order in which they are fed.
    pub turns: Vec<usize>,
    /// The first suppliers: those of the sources that are of any use.
    pub sources: Vec<usize>,
    /// By turn, the target's number of inputs.
    sides: Vec<usize>,
    supply: Supply,
    verdicts: Verdicts,
    /// Each stage, and its part of `choices` once it has been visited.
    stages: Vec<(Rc<Stage>, Option<Range<usize>>)>,
    numbers: FxHashMap<Rc<Stage>, usize>,
    /// A feed, and the stage to which it leads.
    pub choices: Vec<(Feed, usize)>,
    stage_bytes: usize,
    /// How many wirings share the memory.
    pub copies: usize,
}

impl Wiring {
    /// The stage at which nothing is fed.
    pub const START: usize = 0;

    pub fn new(level: &Level, tray: &[Piece], sums: &Arithmetic, devices: usize) -> Self {
        let inputs: Vec<usize> =
            level.targets().map(|(_, piece, _)| piece.inputs.count()).collect();
        let mut turns: Vec<usize> = (0..inputs.len()).collect();
        turns.sort_by_key(|&target| sums.deliveries[target].len());
        let supply = Supply::new(sums, &turns);
        let (sources, given): (Vec<usize>, Powers) = level
            .sources()
            .enumerate()
            .filter_map(|(source, (.., fraction))| Some((source, supply.power(fraction)?)))
            .unzip();
        let mut stock = Stock { kinds: [0; 7], most: devices as u8 };
        for kind in tray.iter().filter_map(|piece| kind_of(piece.device)) {
            stock.kinds[kind] += 1;
        }
        let remainder =
            Remainder { spare: smallvec::smallvec![1; sources.len()], stock, target: 0 };
        let start = (remainder, vec![Draft { wanted: SmallVec::new(), given }]);
        Self {
            sides: turns.iter().map(|&target| inputs[target]).collect(),
            turns,
            sources,
            supply,
            verdicts: Verdicts::default(),
            stages: vec![(Rc::new(start), None)],
            numbers: FxHashMap::default(),
            choices: Vec::new(),
            stage_bytes: 0,
            copies: 1,
        }
    }

    /// What its tables take, with room for them to double.
    fn bytes(&self) -> usize {
        2 * (self.stage_bytes
            + size_of_val(&self.stages[..])
            + size_of_val(&self.choices[..])
            + self.verdicts.len() * size_of::<Demand>())
    }

    /// Which of the `choices` there are at a stage where some input or target is not yet fed.
    pub fn choices_at(
        &mut self,
        stage: usize,
        budget: &mut Budget,
    ) -> Result<Range<usize>, Exhausted> {
        if let Some(choices) = &self.stages[stage].1 {
            return Ok(choices.clone());
        }
        let (mut remainder, mut drafts) = Stage::clone(&self.stages[stage].0);
        if drafts[0].wanted.is_empty() {
            remainder.target += 1;
            drafts = self.with_target(&drafts, &remainder, budget)?;
        }
        let (first, mut branches) = (self.choices.len(), Branches::new());
        for mut draft in drafts {
            budget.spend(1)?;
            match draft.wanted.pop().flatten() {
                Some(power) => self.branch(power, &draft, &remainder, &mut branches, budget)?,
                None => add(&mut branches, Feed::Nothing, &remainder, draft),
            }
        }
        for (feed, next) in branches {
            let next = self.number(next);
            self.choices.push((feed, next));
        }
        budget.hold(self.copies * self.bytes())?;
        self.stages[stage].1 = Some(first..self.choices.len());
        Ok(first..self.choices.len())
    }

    /// Wirings that leave the same to be done come to the same stage.
    fn number(&mut self, (remainder, mut drafts): Stage) -> usize {
        drafts.sort_unstable();
        drafts.dedup();
        *self.numbers.entry(Rc::new((remainder, drafts))).or_insert_with_key(|stage| {
            self.stage_bytes += size_of::<Stage>() + stage.1.capacity() * size_of::<Draft>();
            self.stages.push((stage.clone(), None));
            self.stages.len() - 1
        })
    }

    /// The drafts with each way to satisfy the target that has just had its turn come.
    fn with_target(
        &mut self,
        drafts: &[Draft],
        remainder: &Remainder,
        budget: &mut Budget,
    ) -> Result<Vec<Draft>, Exhausted> {
        let (turn, mut wanting) = (remainder.target - 1, Vec::new());
        for Draft { given, .. } in drafts {
            for beams in &self.supply.deliveries[turn] {
                budget.spend(1)?;
                let demand = remainder.demand(beams.clone(), given);
                if self.supply.may_meet(demand, &mut self.verdicts, budget)? {
                    let hands = dealings(beams, self.sides[turn]).into_iter();
                    wanting.extend(
                        hands.map(|hand| Draft { wanted: hand.into(), given: given.clone() }),
                    );
                }
            }
        }
        Ok(wanting)
    }

    /// Adds each way to give a power.
    fn branch(
        &mut self,
        power: Power,
        draft: &Draft,
        remainder: &Remainder,
        branches: &mut Branches,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let wanted: Powers = draft.wanted.iter().flatten().copied().collect();
        for (supplier, &given) in draft.given.iter().enumerate() {
            if given == power && remainder.spare[supplier] > 0 {
                let (mut left, mut draft) = (remainder.clone(), draft.clone());
                left.spare[supplier] -= 1;
                if left.spare[supplier] == 0 {
                    left.spare.remove(supplier);
                    draft.given.remove(supplier);
                }
                let demand = left.demand(wanted.clone(), &draft.given);
                if self.supply.may_meet(demand, &mut self.verdicts, budget)? {
                    add(branches, Feed::Supplier(supplier), &left, draft);
                }
            }
        }
        for (kind, inputs) in &self.supply.recipes[power as usize] {
            let Some(stock) = remainder.stock.without(*kind) else { continue };
            let device = Device::ARITHMETIC[*kind];
            let (mut left, mut draft) = (Remainder { stock, ..remainder.clone() }, draft.clone());
            if let Device::Splitter(ways) = device {
                left.spare.push(ways - 1);
                draft.given.push(power);
            }
            let demand = left.demand(wanted.iter().chain(inputs).copied().collect(), &draft.given);
            if self.supply.may_meet(demand, &mut self.verdicts, budget)? {
                for hand in dealings(inputs, inputs.len()) {
                    let mut draft = draft.clone();
                    draft.wanted.extend(hand);
                    add(branches, Feed::Device(device), &left, draft);
                }
            }
        }
        Ok(())
    }
}

fn add(branches: &mut Branches, feed: Feed, remainder: &Remainder, draft: Draft) {
    branches.entry(feed).or_insert_with(|| (remainder.clone(), Vec::new())).1.push(draft);
}

impl Remainder {
    fn demand(&self, wanted: Powers, given: &[Power]) -> Demand {
        let outputs = given.iter().zip(&self.spare);
        let spare = outputs.flat_map(|(&power, &count)| (0..count).map(move |_| power)).collect();
        Demand { wanted, spare, stock: self.stock, target: self.target }
    }
}
