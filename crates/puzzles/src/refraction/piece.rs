//! What stands on the grid, and what it does to a beam.

use serde::Deserialize;

use super::Fraction;
use crate::Direction;

/// What a piece does, whichever way it faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Device {
    /// Gives this power.
    Source(Fraction),
    /// Wants this power.
    Target(Fraction),
    /// Stops beams.
    Blocker,
    /// Turns a beam through a right angle.
    Bender,
    /// Shares a beam among 2 or 3 outputs.
    Splitter(u8),
    /// Adds 2 or 3 beams.
    Combiner(u8),
    /// Multiplies numerator and denominator by 2, 3 or 5.
    Expander(u8),
}

/// A [`Device`] without its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize)]
#[allow(missing_docs)]
pub enum Class {
    Source,
    Target,
    Blocker,
    Bender,
    Splitter,
    Combiner,
    Expander,
}

/// A chain of pieces, each of which shines on the next.
pub type Pattern = Vec<Class>;

/// Why a piece that a beam enters gives none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Jam {
    /// One of a combiner's inputs is dark.
    DarkInput,
    /// A combiner was given these two, whose denominators differ.
    Unlike(Fraction, Fraction),
    /// The result's numbers would pass 9,999.
    TooLarge,
}

impl Device {
    /// Those that change a beam's fraction.
    pub(super) const ARITHMETIC: [Self; 7] = [
        Self::Splitter(2),
        Self::Splitter(3),
        Self::Combiner(2),
        Self::Combiner(3),
        Self::Expander(2),
        Self::Expander(3),
        Self::Expander(5),
    ];

    /// Its class.
    pub fn class(self) -> Class {
        match self {
            Self::Source(_) => Class::Source,
            Self::Target(_) => Class::Target,
            Self::Blocker => Class::Blocker,
            Self::Bender => Class::Bender,
            Self::Splitter(_) => Class::Splitter,
            Self::Combiner(_) => Class::Combiner,
            Self::Expander(_) => Class::Expander,
        }
    }

    /// How many inputs and outputs it has. A target may have more inputs.
    pub(super) fn ports(self) -> (usize, usize) {
        match self {
            Self::Source(_) => (0, 1),
            Self::Target(_) => (1, 0),
            Self::Blocker => (0, 0),
            Self::Bender | Self::Expander(_) => (1, 1),
            Self::Splitter(ways) => (1, ways.into()),
            Self::Combiner(ways) => (ways.into(), 1),
        }
    }

    /// What each output gives when these beams enter.
    pub(super) fn emit(
        self,
        inputs: &[Fraction],
        like_denominators: bool,
    ) -> Result<Fraction, Jam> {
        if inputs.len() < self.ports().0 {
            return Err(Jam::DarkInput);
        }
        match self {
            Self::Source(power) => Ok(power),
            Self::Target(_) | Self::Blocker => Err(Jam::DarkInput),
            Self::Bender => Ok(inputs[0]),
            Self::Splitter(ways) => inputs[0].split(ways).ok_or(Jam::TooLarge),
            Self::Expander(factor) => inputs[0].expanded(factor).ok_or(Jam::TooLarge),
            Self::Combiner(_) => {
                match inputs.iter().find(|other| other.denominator() != inputs[0].denominator()) {
                    Some(&other) if like_denominators => Err(Jam::Unlike(inputs[0], other)),
                    _ => Fraction::sum(inputs).ok_or(Jam::TooLarge),
                }
            }
        }
    }
}

impl Class {
    pub(super) const ALL: [Self; 7] = [
        Self::Source,
        Self::Target,
        Self::Blocker,
        Self::Bender,
        Self::Splitter,
        Self::Combiner,
        Self::Expander,
    ];

    /// Its name in files and sentences.
    pub fn word(self) -> &'static str {
        ["source", "target", "blocker", "bender", "splitter", "combiner", "expander"][self as usize]
    }

    pub(super) fn is_fixed(self) -> bool {
        self <= Self::Blocker
    }
}

/// Some of a square's four sides. North is [`Direction::Up`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Sides(pub(super) u8);

impl Sides {
    pub(super) const LETTERS: [(char, Direction); 4] = [
        ('n', Direction::Up),
        ('e', Direction::Right),
        ('s', Direction::Down),
        ('w', Direction::Left),
    ];

    /// Whether the side is among them.
    pub fn has(self, side: Direction) -> bool {
        self.0 >> side as u8 & 1 == 1
    }

    /// Clockwise from north.
    pub fn iter(self) -> impl Iterator<Item = Direction> + Clone {
        Self::LETTERS.into_iter().map(|(_, side)| side).filter(move |&side| self.has(side))
    }

    pub(super) fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    pub(super) fn toggle(&mut self, side: Direction) {
        self.0 ^= 1 << side as u8;
    }
}

impl FromIterator<Direction> for Sides {
    fn from_iter<I: IntoIterator<Item = Direction>>(sides: I) -> Self {
        Self(sides.into_iter().fold(0, |bits, side| bits | 1 << side as u8))
    }
}

/// A device and the way it faces, which never changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Piece {
    /// What it does.
    pub device: Device,
    /// The sides at which beams enter.
    pub inputs: Sides,
    /// The sides at which beams leave.
    pub outputs: Sides,
}

impl Piece {
    pub(super) const BLOCKER: Self =
        Self { device: Device::Blocker, inputs: Sides(0), outputs: Sides(0) };

    pub(super) fn check(self) -> Result<(), String> {
        let (inputs, outputs) = (self.inputs.count(), self.outputs.count());
        let is_straight = self.inputs.iter().any(|side| self.outputs.has(side.opposite()));
        let fits = (inputs, outputs) == self.device.ports();
        let (is_sound, rule) = match self.device {
            Device::Source(_) => (fits, "one output and no input"),
            Device::Target(_) => (inputs > 0 && outputs == 0, "at least one input and no output"),
            Device::Blocker => (fits, "no input and no output"),
            Device::Bender => {
                (fits && !is_straight, "one input, and one output at a right angle to it")
            }
            Device::Splitter(ways) => {
                (fits && (2..=3).contains(&ways), "one input, and 2 or 3 outputs on other sides")
            }
            Device::Combiner(ways) => {
                (fits && (2..=3).contains(&ways), "2 or 3 inputs, and one output on another side")
            }
            Device::Expander(factor) => (
                fits && is_straight && [2, 3, 5].contains(&factor),
                "one input, one output opposite it, and a factor of 2, 3 or 5",
            ),
        };
        if is_sound && self.inputs.0 & self.outputs.0 == 0 {
            Ok(())
        } else {
            Err(format!("every {} needs {rule}", self.device.class().word()))
        }
    }
}
