//! Missions as a SAT problem. Devices fill a row of slots, and beams run only to later slots.

use std::{collections::BTreeSet, ops::RangeInclusive};

use itertools::{Itertools, iproduct};
use rand::seq::{IndexedRandom, SliceRandom};
use serde::{Deserialize, Deserializer};

use super::{Brief, Expression, Mission};
use crate::{
    bounds::{Span, Within},
    refraction::{Class, Device, Fraction, Pattern, Stance},
    search::{
        Budget, Exhausted, Random,
        sat::{Formula, Lit},
    },
};

/// The formula grows with the square of each of these.
const MOST_SLOTS: usize = 48;
const MOST_POWERS: usize = 400;

/// What a mission may be made of, besides what its [`Brief`] asks.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Bounds {
    /// What sources may give, besides the plain fractions of the brief's expressions.
    #[serde(deserialize_with = "fractions")]
    pub powers: Vec<Fraction>,
    /// No beam's denominator is larger, and no beam is larger than 1 or than any asked for.
    #[serde(deserialize_with = "denominator")]
    pub largest_denominator: u32,
    /// How many sources there are.
    #[serde(deserialize_with = "span")]
    pub sources: RangeInclusive<usize>,
    /// How many targets there are; always at least one.
    #[serde(deserialize_with = "span")]
    pub targets: RangeInclusive<usize>,
    /// How many splitters there are.
    #[serde(deserialize_with = "span")]
    pub splitters: RangeInclusive<usize>,
    /// How many combiners there are.
    #[serde(deserialize_with = "span")]
    pub combiners: RangeInclusive<usize>,
    /// How many expanders there are.
    #[serde(deserialize_with = "span")]
    pub expanders: RangeInclusive<usize>,
    /// Chains that must all occur.
    pub required: Vec<Pattern>,
    /// Chains that may not.
    pub forbidden: Vec<Pattern>,
    /// Whether a splitter has an output that nothing takes.
    pub wasted_beams: Stance,
}

impl Default for Bounds {
    fn default() -> Self {
        Self {
            powers: Vec::new(),
            largest_denominator: 12,
            sources: 1..=1,
            targets: 1..=1,
            splitters: 0..=0,
            combiners: 0..=0,
            expanders: 0..=0,
            required: Vec::new(),
            forbidden: Vec::new(),
            wasted_beams: Stance::Free,
        }
    }
}

fn span<'de, D: Deserializer<'de>>(deserializer: D) -> Result<RangeInclusive<usize>, D::Error> {
    Span::<0, 6>::deserialize(deserializer).map(|span| span.least..=span.most)
}

fn denominator<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    Within::<1, 24>::deserialize(deserializer).map(|number| number.0)
}

fn fractions<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Fraction>, D::Error> {
    Vec::<String>::deserialize(deserializer)?
        .iter()
        .map(|text| text.parse().map_err(serde::de::Error::custom))
        .collect()
}

/// Stands for every source and every target among a slot's choices; the power comes later.
const CHOICES: [(Class, u8); 10] = [
    (Class::Source, 0),
    (Class::Target, 0),
    (Class::Bender, 0),
    (Class::Splitter, 2),
    (Class::Splitter, 3),
    (Class::Combiner, 2),
    (Class::Combiner, 3),
    (Class::Expander, 2),
    (Class::Expander, 3),
    (Class::Expander, 5),
];

fn device((class, number): (Class, u8), power: Fraction) -> Device {
    match class {
        Class::Source => Device::Source(power),
        Class::Target => Device::Target(power.reduced()),
        Class::Blocker => Device::Blocker,
        Class::Bender => Device::Bender,
        Class::Splitter => Device::Splitter(number),
        Class::Combiner => Device::Combiner(number),
        Class::Expander => Device::Expander(number),
    }
}

struct Slot {
    /// By [`CHOICES`]. An unused slot has none.
    choices: Vec<Lit>,
    /// By power, what it gives, or takes if it is a target.
    gives: Vec<Lit>,
    /// By input and earlier slot, whether that feeds it.
    fed_by: Vec<Vec<Lit>>,
    /// By earlier slot, whether that feeds any input.
    follows: Vec<Lit>,
}

struct Model {
    formula: Formula,
    powers: Vec<Fraction>,
    /// The device of each choice, with any power.
    devices: [Device; 10],
    slots: Vec<Slot>,
}

pub(super) fn find(
    brief: &Brief,
    bounds: &Bounds,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<Mission>, Exhausted> {
    let counts = [
        (Class::Source, bounds.sources.clone()),
        (Class::Target, (*bounds.targets.start()).max(1)..=*bounds.targets.end()),
        (Class::Bender, brief.benders..=brief.benders),
        (Class::Splitter, bounds.splitters.clone()),
        (Class::Combiner, bounds.combiners.clone()),
        (Class::Expander, bounds.expanders.clone()),
    ];
    let may_use = |class| counts.iter().any(|(other, count)| *other == class && *count.end() > 0);
    let parts = || brief.expressions.iter().flat_map(Expression::parts);
    let sources: Vec<Fraction> = parts()
        .filter(|part| part.device.is_none())
        .map(|part| part.value)
        .chain(bounds.powers.iter().copied())
        .collect();
    let largest = parts()
        .map(|part| part.value)
        .chain(sources.iter().copied())
        .map(Fraction::to_f64)
        .fold(1.0, f64::max);
    let is_allowed = |power: &Fraction| {
        power.denominator() <= bounds.largest_denominator && power.to_f64() <= largest
    };
    let powers = reachable(&sources, may_use, is_allowed, brief.like_denominators)?;
    let slots = counts.iter().fold(0_usize, |slots, (_, count)| slots.saturating_add(*count.end()));
    let Some(&any_power) = powers.first() else { return Ok(None) };
    if slots > MOST_SLOTS {
        return Err(Exhausted);
    }

    let mut model = Model {
        formula: Formula::new(),
        powers,
        devices: CHOICES.map(|choice| device(choice, any_power)),
        slots: Vec::new(),
    };
    for _ in 0..slots {
        budget.poll()?;
        model.add_slot(&sources, may_use, brief.like_denominators);
    }
    let mut wishes = Vec::new();
    for (class, count) in &counts {
        let lits = model.of_class(*class);
        let at_least = model.formula.count(&lits, slots.max(*count.start()) + 1);
        model.formula.require([at_least[*count.start()]]);
        model.formula.forbid(&[at_least[count.end() + 1]]);
        if let Some(&wished) = count.clone().collect_vec().choose(random) {
            wishes.extend([at_least[wished], !at_least[wished + 1]]);
        }
    }
    model.use_outputs(bounds.wasted_beams);
    for expression in &brief.expressions {
        let built = model.carrying(expression, false);
        model.formula.require(built);
    }
    for pattern in &bounds.required {
        model.chain(pattern, true);
    }
    for pattern in &bounds.forbidden {
        model.chain(pattern, false);
    }

    wishes.shuffle(random);
    let mut whims: Vec<Lit> = model
        .slots
        .iter()
        .flat_map(|slot| [&slot.choices, &slot.follows, &slot.gives])
        .filter_map(|lits| lits.choose(random).copied())
        .collect();
    whims.shuffle(random);
    wishes.extend(whims.into_iter().filter(|&whim| whim != Lit::FALSE));
    Ok(model.formula.solve_wishing(wishes, budget)?.then(|| model.mission(brief, random)))
}

/// Every allowed fraction that the usable devices can make of the sources.
fn reachable(
    sources: &[Fraction],
    may_use: impl Fn(Class) -> bool,
    is_allowed: impl Fn(&Fraction) -> bool,
    like_denominators: bool,
) -> Result<Vec<Fraction>, Exhausted> {
    let (mut powers, mut fresh): (BTreeSet<Fraction>, Vec<Fraction>) =
        (BTreeSet::new(), sources.to_vec());
    while let Some(power) = fresh.pop() {
        if is_allowed(&power) && powers.insert(power) {
            let devices = Device::ARITHMETIC.into_iter().filter(|device| may_use(device.class()));
            fresh.extend(iproduct!(devices, &powers).filter_map(|(device, &other)| {
                device.emit(&[power, other], like_denominators).ok()
            }));
        }
        if powers.len() > MOST_POWERS {
            return Err(Exhausted);
        }
    }
    Ok(powers.into_iter().collect())
}

impl Model {
    fn pick(&self, lits: &[Lit], power: Option<Fraction>) -> Lit {
        power
            .and_then(|power| self.powers.binary_search(&power).ok())
            .map_or(Lit::FALSE, |index| lits[index])
    }

    fn choosing(&mut self, choices: &[Lit], test: impl Fn(Device) -> bool) -> Lit {
        let lits = choices
            .iter()
            .zip(self.devices)
            .filter(|(_, device)| test(*device))
            .map(|(&lit, _)| lit)
            .collect_vec();
        self.formula.any(&lits)
    }

    /// By slot, whether its device passes the test.
    fn holding(&mut self, test: impl Fn(Device) -> bool) -> Vec<Lit> {
        (0..self.slots.len())
            .map(|slot| self.choosing(&self.slots[slot].choices.clone(), &test))
            .collect()
    }

    fn of_class(&mut self, class: Class) -> Vec<Lit> {
        self.holding(|device| device.class() == class)
    }

    fn one_power(&mut self) -> Vec<Lit> {
        let lits = self.formula.several(self.powers.len());
        self.formula.at_most_one(&lits);
        self.formula.require(lits.iter().copied());
        lits
    }

    fn add_slot(
        &mut self,
        sources: &[Fraction],
        may_use: impl Fn(Class) -> bool,
        like_denominators: bool,
    ) {
        let choices = CHOICES
            .map(|(class, _)| if may_use(class) { self.formula.fresh() } else { Lit::FALSE })
            .to_vec();
        self.formula.at_most_one(&choices);
        if let Some(before) = self.slots.last() {
            // The unused slots come last, so that a mission is not found again with a gap in it.
            for &choice in &choices {
                self.formula.imply(&[choice], before.choices.iter().copied());
            }
        }
        let (gives, mut takes, mut fed_by) = (self.one_power(), Vec::new(), Vec::new());
        for input in 0..if may_use(Class::Combiner) { 3 } else { 1 } {
            let (feeders, power) = (self.formula.several(self.slots.len()), self.one_power());
            let is_used = self.choosing(&choices, |device| device.ports().0 > input);
            self.formula.at_most_one(&[&feeders[..], &[!is_used]].concat());
            self.formula.imply(&[is_used], feeders.iter().copied());
            for (&feeder, slot) in feeders.iter().zip(&self.slots) {
                for (&given, &taken) in slot.gives.iter().zip(&power) {
                    self.formula.imply(&[feeder, given], [taken]);
                }
            }
            takes.push(power);
            fed_by.push(feeders);
        }
        let mut follows = Vec::new();
        for earlier in 0..self.slots.len() {
            let inputs = fed_by.iter().map(|feeders| feeders[earlier]).collect_vec();
            self.formula.at_most_one(&inputs);
            follows.push(self.formula.any(&inputs));
            // No triangles, which straight beams cannot make.
            for first in 0..earlier {
                self.formula.forbid(&[
                    follows[first],
                    follows[earlier],
                    self.slots[earlier].follows[first],
                ]);
            }
        }
        for (choice, device) in
            choices.iter().copied().zip(self.devices).filter(|(choice, _)| *choice != Lit::FALSE)
        {
            match device {
                Device::Source(_) => self.formula.imply(
                    &[choice],
                    sources.iter().map(|&power| self.pick(&gives, Some(power))).collect_vec(),
                ),
                Device::Combiner(2) => {
                    self.add_up(choice, [&takes[0], &takes[1]], &gives, like_denominators)
                }
                Device::Combiner(_) => {
                    let subtotal = self.one_power();
                    self.add_up(choice, [&takes[0], &takes[1]], &subtotal, like_denominators);
                    self.add_up(choice, [&subtotal, &takes[2]], &gives, like_denominators);
                }
                _ => {
                    for (&power, &taken) in self.powers.iter().zip(&takes[0]) {
                        let output = if device.class() == Class::Target {
                            Some(power)
                        } else {
                            device.emit(&[power], true).ok()
                        };
                        self.formula.imply(&[choice, taken], [self.pick(&gives, output)]);
                    }
                }
            }
        }
        self.slots.push(Slot { choices, gives, fed_by, follows });
    }

    fn add_up(
        &mut self,
        condition: Lit,
        [left, right]: [&[Lit]; 2],
        total: &[Lit],
        like_denominators: bool,
    ) {
        for (&first, &has_first) in self.powers.iter().zip(left) {
            let mut partners = Vec::new();
            for (&second, &has_second) in self.powers.iter().zip(right) {
                let sum = self.pick(
                    total,
                    Device::Combiner(2).emit(&[first, second], like_denominators).ok(),
                );
                if sum != Lit::FALSE {
                    self.formula.imply(&[condition, has_first, has_second], [sum]);
                    partners.push(has_second);
                }
            }
            self.formula.imply(&[condition, has_first], partners);
        }
    }

    /// Every device but a target feeds something, and no more than it has outputs.
    fn use_outputs(&mut self, wasted_beams: Stance) {
        let mut wastes = Vec::new();
        let has_outputs =
            [1, 2, 3, 4].map(|outputs| self.holding(|device| device.ports().1 >= outputs));
        for slot in 0..self.slots.len() {
            let beams =
                self.slots[slot + 1..].iter().map(|later| later.follows[slot]).collect_vec();
            let at_least = self.formula.count(&beams, 4);
            self.formula.imply(&[has_outputs[0][slot]], [at_least[1]]);
            for (has, &uses) in has_outputs.iter().zip(&at_least[1..]) {
                self.formula.imply(&[uses], [has[slot]]);
                wastes.push(vec![has[slot], !uses]);
            }
        }
        wasted_beams.impose(&mut self.formula, wastes);
    }

    /// By slot, a witness that it gives the expression, or with `may_pass` just passes it on.
    fn carrying(&mut self, expression: &Expression, may_pass: bool) -> Vec<Lit> {
        let operands =
            expression.operands.iter().map(|operand| self.carrying(operand, true)).collect_vec();
        let makers = self.holding(|device| expression.device.is_none_or(|wanted| wanted == device));
        let passers = self
            .holding(|device| may_pass && matches!(device, Device::Bender | Device::Expander(_)));
        let mut carries: Vec<Lit> = Vec::new();
        for (index, slot) in self.slots.iter().enumerate() {
            let (makes, passes) =
                (self.formula.witness(&[makers[index]]), self.formula.witness(&[passers[index]]));
            let same_size = self
                .powers
                .iter()
                .zip(&slot.gives)
                .filter(|(power, _)| power.compare(expression.value).is_eq());
            self.formula.imply(&[makes], same_size.map(|(_, &lit)| lit));
            let inputs = operands
                .iter()
                .zip(&slot.fed_by)
                .map(|(operand, feeders)| (makes, operand, feeders));
            for (condition, carried, feeders) in inputs.chain([(passes, &carries, &slot.fed_by[0])])
            {
                for (&feeder, &carried) in feeders.iter().zip(carried) {
                    self.formula.imply(&[condition, feeder], [carried]);
                }
            }
            carries.push(self.formula.any(&[makes, passes]));
        }
        carries
    }

    fn chain(&mut self, pattern: &[Class], is_required: bool) {
        let Some((&first, rest)) = pattern.split_first() else { return };
        // By slot, whether the chain so far ends there.
        let mut ends = self.of_class(first);
        for &class in rest {
            let is_class = self.of_class(class);
            let extend = |(slot, is_class): (&Slot, Lit)| {
                let links = slot
                    .follows
                    .iter()
                    .zip(&ends)
                    .map(|(&follows, &end)| !self.formula.any(&[!follows, !end, !is_class]))
                    .collect_vec();
                self.formula.any(&links)
            };
            ends = self.slots.iter().zip(is_class).map(extend).collect();
        }
        let occurs = self.formula.any(&ends);
        self.formula.require([occurs.negated_unless(is_required)]);
    }

    fn mission(&self, brief: &Brief, random: &mut Random) -> Mission {
        let chosen = |lits: &[Lit]| lits.iter().position(|&lit| self.formula.holds(lit));
        let devices = self
            .slots
            .iter()
            .map_while(|slot| {
                Some(device(CHOICES[chosen(&slot.choices)?], self.powers[chosen(&slot.gives)?]))
            })
            .collect();
        let beams = self
            .slots
            .iter()
            .enumerate()
            .flat_map(|(to, slot)| {
                slot.fed_by.iter().filter_map(move |feeders| Some((chosen(feeders)?, to)))
            })
            .collect();
        Mission::around(devices, beams, brief, random)
    }
}
