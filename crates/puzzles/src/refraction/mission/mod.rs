//! Missions: the network that a level is built around, before it has a place on the grid.

mod constraints;
mod expression;
mod grammar;
mod pipeline;

use rand::seq::IndexedRandom;

pub(super) use self::grammar::Grammar;
pub use self::{constraints::Bounds, expression::Expression};
use super::{Class, Device};
use crate::search::{Budget, Exhausted, Random};

/// What a mission is asked to hold.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Brief {
    /// The sums that its network must build.
    pub expressions: Vec<Expression>,
    /// How many benders the network has.
    pub benders: usize,
    /// How many pieces of the tray it does not need.
    pub distractors: usize,
    /// The classes that those are drawn from.
    pub distractor_classes: Vec<Class>,
    /// How many blockers there are.
    pub blockers: usize,
    /// Whether combiners need equal denominators.
    pub like_denominators: bool,
}

impl Brief {
    /// With distractors of every class, and combiners that need equal denominators.
    pub fn new(
        expressions: Vec<Expression>,
        benders: usize,
        distractors: usize,
        blockers: usize,
    ) -> Self {
        let distractor_classes = Class::ALL.into_iter().filter(|class| !class.is_fixed()).collect();
        Self {
            expressions,
            benders,
            distractors,
            distractor_classes,
            blockers,
            like_denominators: true,
        }
    }
}

/// A network of devices without loops, and the pieces that stand around it.
#[derive(Clone, Debug, PartialEq)]
pub struct Mission {
    pub(super) devices: Vec<Device>,
    pub(super) beams: Vec<(usize, usize)>,
    pub(super) distractors: Vec<Device>,
    pub(super) blockers: usize,
    pub(super) like_denominators: bool,
}

impl Mission {
    /// Builds one by the seven-step pipeline. It is `None` if the expressions cannot be built: if
    /// there are none, or a common denominator needs a factor that no expander has.
    pub fn construct(brief: &Brief, random: &mut Random) -> Option<Self> {
        pipeline::build(brief, random)
    }

    /// Finds one with the SAT solver. `None` is a proof that none lies within the bounds.
    ///
    /// # Errors
    ///
    /// If the budget runs out first, which proves nothing.
    pub fn constrain(
        brief: &Brief,
        bounds: &Bounds,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Exhausted> {
        constraints::find(brief, bounds, random, budget)
    }

    /// The network's devices.
    pub fn devices(&self) -> &[Device] {
        &self.devices
    }

    /// Its beams, from one device's number to another's. A splitter's other outputs are wasted.
    pub fn beams(&self) -> &[(usize, usize)] {
        &self.beams
    }

    /// The last two steps of the pipeline: distractors and blockers.
    fn around(
        devices: Vec<Device>,
        beams: Vec<(usize, usize)>,
        brief: &Brief,
        random: &mut Random,
    ) -> Self {
        let mut distractor = |_| {
            let class = brief.distractor_classes.choose(random).copied();
            let of_class: Vec<Device> = Device::ARITHMETIC
                .into_iter()
                .filter(|device| Some(device.class()) == class)
                .collect();
            of_class.choose(random).copied().unwrap_or(Device::Bender)
        };
        let distractors = (0..brief.distractors).map(&mut distractor).collect();
        Self {
            devices,
            beams,
            distractors,
            blockers: brief.blockers,
            like_denominators: brief.like_denominators,
        }
    }

    /// The devices that a beam joins to this one, either way.
    pub(super) fn neighbours(&self, device: usize) -> impl Iterator<Item = usize> {
        self.beams.iter().filter_map(move |&(from, to)| {
            (from == device).then_some(to).or((to == device).then_some(from))
        })
    }

    /// Whether two devices are joined twice, or three in a triangle. Straight beams do neither.
    pub(super) fn has_short_cycle(&self) -> bool {
        self.beams.iter().any(|&(from, to)| {
            self.neighbours(from).filter(|&other| other == to).count() > 1
                || self
                    .neighbours(from)
                    .any(|third| self.neighbours(to).any(|other| other == third))
        })
    }
}
