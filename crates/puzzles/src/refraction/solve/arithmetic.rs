//! Solves a level's sums without its geometry, to learn which fractions can be of any use.
//!
//! Only beams that feed a target are followed: a source or a splitter's output may be ignored,
//! and everything else must be used up. Both solvers then work with these few fractions alone.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::{
    refraction::{Device, Fraction, Level, Piece},
    search::{Budget, Exhausted},
};

/// More than the error of any sum of sizes.
const ROUNDING: f64 = 1e-9;
/// Beyond this, trying every subset of the beams costs more than it saves.
const MOST_BEAMS_TO_WEIGH: usize = 7;

type Powers = SmallVec<[Fraction; 4]>;

/// A device at work. Its inputs are sorted.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Step {
    pub output: Fraction,
    pub device: Device,
    pub inputs: Powers,
}

/// All that occurs in any way of getting the sums right.
#[derive(Clone, Default)]
pub(super) struct Arithmetic {
    pub steps: BTreeSet<Step>,
    /// For each target, the sorted sets of beams that may satisfy it.
    pub deliveries: Vec<BTreeSet<Powers>>,
    /// The most devices that any of the ways uses; `None` if there is no way.
    pub longest: Option<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// How many sources have been drawn on or passed over.
    sources: usize,
    loose: Powers,
    /// Combiners that still lack an input.
    waiting: SmallVec<[(u8, Powers); 1]>,
    /// What each target has so far; `None` once it is satisfied.
    received: SmallVec<[Option<Powers>; 4]>,
    /// By [`Device::ARITHMETIC`].
    stock: [u8; 7],
    used: usize,
}

struct Search<'a> {
    sources: Vec<Fraction>,
    /// Each one's power and number of inputs.
    targets: Vec<(Fraction, usize)>,
    like_denominators: bool,
    most: usize,
    seen: FxHashMap<State, bool>,
    found: Arithmetic,
    budget: &'a mut Budget,
}

impl Arithmetic {
    /// The ways that take at most `most` devices, benders aside, from `tray`.
    pub fn of(
        level: &Level,
        tray: &[Piece],
        most: usize,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let targets: Vec<_> =
            level.targets().map(|(_, piece, wanted)| (wanted, piece.inputs.count())).collect();
        let start = State {
            sources: 0,
            loose: Powers::new(),
            waiting: SmallVec::new(),
            received: smallvec![Some(Powers::new()); targets.len()],
            stock: Device::ARITHMETIC
                .map(|device| tray.iter().filter(|piece| piece.device == device).count() as u8),
            used: 0,
        };
        let mut search = Search {
            sources: level.sources().map(|(.., power)| power).collect(),
            found: Self { deliveries: vec![BTreeSet::new(); targets.len()], ..Self::default() },
            targets,
            like_denominators: level.like_denominators,
            most,
            seen: FxHashMap::default(),
            budget,
        };
        search.visit(start)?;
        Ok(search.found)
    }

    /// Whether both have the same steps and deliveries, however many devices those may take.
    pub fn has_the_sums_of(&self, other: &Self) -> bool {
        (&self.steps, &self.deliveries) == (&other.steps, &other.deliveries)
    }

    /// Every useful fraction, sorted.
    pub fn powers(&self) -> Vec<Fraction> {
        let inputs = self.steps.iter().map(|step| &step.inputs);
        inputs
            .chain(self.deliveries.iter().flatten())
            .flatten()
            .copied()
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect()
    }
}

/// Each distinct way to hand the beams to `sides` sides, any spare sides staying dark.
pub(super) fn dealings<P: Copy + Ord>(beams: &[P], sides: usize) -> Vec<Vec<Option<P>>> {
    let mut hand: Vec<_> = beams.iter().copied().map(Some).collect();
    hand.resize(sides, None);
    let dealt: BTreeSet<_> = itertools::Itertools::permutations(hand.into_iter(), sides).collect();
    dealt.into_iter().collect()
}

/// Whether an amount is made up of some whole sources, and a share of some other sources and beams.
fn sheds(amount: f64, share: f64, sources: &[Fraction], beams: &[Fraction]) -> bool {
    if amount < ROUNDING {
        return amount > -ROUNDING;
    }
    match (sources, beams) {
        ([source, sources @ ..], _) => {
            sheds(amount, share, sources, beams)
                || sheds(amount - source.to_f64(), share, sources, beams)
                || share > 0.0 && sheds(amount - share * source.to_f64(), share, sources, beams)
        }
        ([], [beam, beams @ ..]) => {
            sheds(amount, share, &[], beams)
                || sheds(amount - share * beam.to_f64(), share, &[], beams)
        }
        ([], []) => false,
    }
}

impl Search<'_> {
    fn visit(&mut self, mut state: State) -> Result<bool, Exhausted> {
        if state.received.iter().all(Option::is_none) {
            let is_tidy = state.loose.is_empty() && state.waiting.is_empty();
            self.found.longest = self.found.longest.max(is_tidy.then_some(state.used));
            return Ok(is_tidy);
        } else if self.is_hopeless(&state) {
            return Ok(false);
        }
        state.loose.sort_unstable();
        state.waiting.sort_unstable();
        if let Some(&wins) = self.seen.get(&state) {
            return Ok(wins);
        }
        self.budget.spend(1)?;
        self.budget.hold(self.seen.len() * 2 * size_of::<State>())?;
        let mut next = state.clone();
        let wins = match (next.loose.pop(), self.sources.get(state.sources).copied()) {
            (Some(beam), _) => {
                self.deliver(beam, &next)?
                    | self.combine(beam, &next)?
                    | self.transform(beam, &next)?
            }
            (None, Some(power)) => {
                next.sources += 1;
                self.visit(next.clone())? | self.visit(State { loose: smallvec![power], ..next })?
            }
            (None, None) => false,
        };
        self.seen.insert(state, wins);
        Ok(wins)
    }

    /// Whether the light that is left cannot come out even, or its beams are too many or too few.
    fn is_hopeless(&self, state: &State) -> bool {
        let size = |powers: &[Fraction]| powers.iter().map(|power| power.to_f64()).sum::<f64>();
        let (mut lacking, mut ends) = (0.0, 0);
        for (received, (wanted, sides)) in state.received.iter().zip(&self.targets) {
            lacking += received.as_ref().map_or(0.0, |received| wanted.to_f64() - size(received));
            ends += received.as_ref().map_or(0, |received| sides - received.len());
        }
        let held: f64 = state.waiting.iter().map(|(_, inputs)| size(inputs)).sum();
        let merges = (usize::from(state.stock[2]) + 2 * usize::from(state.stock[3]))
            .min(2 * (self.most - state.used));
        let vacancies: usize =
            state.waiting.iter().map(|(ways, inputs)| usize::from(*ways) - inputs.len()).sum();
        let sources = &self.sources[state.sources..];
        let surplus = size(&state.loose) + size(sources) + held - lacking;
        let needy = state.received.iter().flatten().count() + vacancies;
        let splits = (usize::from(state.stock[0]) + 2 * usize::from(state.stock[1]))
            .min(2 * (self.most - state.used));
        surplus < -ROUNDING
            || state.loose.len() + state.waiting.len() > ends + merges + vacancies
            || state.loose.len() + state.waiting.len() + sources.len() + splits < needy
            || !self.may_shed(surplus, state)
    }

    /// Whether just this much light may be lost. That is by sources that are passed over and by
    /// splitters, so there are few amounts once at most one splitter can still be used.
    fn may_shed(&self, surplus: f64, state: &State) -> bool {
        let sources = &self.sources[state.sources..];
        let (halvers, thirders) = (state.stock[0] > 0, state.stock[1] > 0);
        let splitters = usize::from(state.stock[0] + state.stock[1]).min(self.most - state.used);
        if splitters > 1 || sources.len() + state.loose.len() > MOST_BEAMS_TO_WEIGH {
            return true;
        } else if splitters == 0 {
            return sheds(surplus, 0.0, sources, &[]);
        }
        let mut beams = state.loose.clone();
        beams.extend(state.waiting.iter().flat_map(|(_, inputs)| inputs).copied());
        [(halvers, 1.0 / 2.0), (thirders, 1.0 / 3.0), (thirders, 2.0 / 3.0)]
            .into_iter()
            .any(|(is_left, share)| is_left && sheds(surplus, share, sources, &beams))
    }

    fn deliver(&mut self, beam: Fraction, state: &State) -> Result<bool, Exhausted> {
        let mut wins = false;
        for (target, received) in state.received.iter().enumerate() {
            let Some(mut received) = received.clone() else { continue };
            received.insert(received.partition_point(|&other| other < beam), beam);
            let (wanted, sides) = self.targets[target];
            let order = wanted.compare_sum(&received);
            if order.is_eq() || order.is_lt() && received.len() < sides {
                let mut next = state.clone();
                next.received[target] = order.is_lt().then(|| received.clone());
                if self.visit(next)? {
                    wins = true;
                    self.found.deliveries[target].extend(order.is_eq().then_some(received));
                }
            }
        }
        Ok(wins)
    }

    fn combine(&mut self, beam: Fraction, state: &State) -> Result<bool, Exhausted> {
        let mut wins = false;
        for index in 0..state.waiting.len() {
            let mut next = state.clone();
            let (ways, mut inputs) = next.waiting.swap_remove(index);
            if self.like_denominators && inputs[0].denominator() != beam.denominator() {
                continue;
            }
            inputs.insert(inputs.partition_point(|&other| other < beam), beam);
            wins |= if inputs.len() < ways.into() {
                next.waiting.push((ways, inputs));
                self.visit(next)?
            } else {
                self.work(Device::Combiner(ways), inputs, next)?
            };
        }
        Ok(wins)
    }

    /// Sends the beam into each kind of device that is left.
    fn transform(&mut self, beam: Fraction, state: &State) -> Result<bool, Exhausted> {
        let mut wins = false;
        for (index, device) in Device::ARITHMETIC.into_iter().enumerate() {
            if state.stock[index] > 0 && state.used < self.most {
                let mut next = State { used: state.used + 1, ..state.clone() };
                next.stock[index] -= 1;
                wins |= if let Device::Combiner(ways) = device {
                    next.waiting.push((ways, smallvec![beam]));
                    self.visit(next)?
                } else {
                    self.work(device, smallvec![beam], next)?
                };
            }
        }
        Ok(wins)
    }

    fn work(
        &mut self,
        device: Device,
        inputs: Powers,
        mut state: State,
    ) -> Result<bool, Exhausted> {
        let Ok(output) = device.emit(&inputs, self.like_denominators) else { return Ok(false) };
        let mut wins = false;
        for _ in 0..device.ports().1 {
            state.loose.push(output);
            wins |= self.visit(state.clone())?;
        }
        self.found.steps.extend(wins.then_some(Step { output, device, inputs }));
        Ok(wins)
    }
}
