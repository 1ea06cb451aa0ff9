//! Sums drawn from a grammar, within a designer's bounds.
//!
//! A sum is a fraction, a sum divided by 2 or 3, or two or three sums added.

use num_integer::Integer;
use rand::{RngExt, seq::IndexedRandom};
use serde::Deserialize;

use super::Expression;
use crate::{
    bounds::{Span, Within},
    refraction::{Device, Fraction},
    search::Random,
};

const TRIES: usize = 2_000;

/// The counts are for all of a level's sums together.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::refraction) struct Grammar {
    count: Span<1, 4>,
    /// Those of the sources.
    denominators: Vec<Within<1, 99>>,
    /// The largest denominator that any beam may have.
    largest: Within<1, 999>,
    splits: Span<0, 6>,
    additions: Span<0, 6>,
    expansions: Span<0, 8>,
}

impl Grammar {
    /// There are none if the bounds seem to leave none.
    pub fn draw(&self, random: &mut Random) -> Option<Vec<Expression>> {
        (0..TRIES).find_map(|_| {
            let mut shares = vec![(0, 0); self.count.draw(random)];
            let count = shares.len();
            for _ in 0..self.splits.draw(random) {
                shares[random.random_range(0..count)].0 += 1;
            }
            for _ in 0..self.additions.draw(random) {
                shares[random.random_range(0..count)].1 += 1;
            }
            let mut expansions = 0;
            let sum =
                |(splits, additions)| Some(self.sum(splits, additions, &mut expansions, random)?.0);
            let sums = shares.into_iter().map(sum).collect::<Option<Vec<_>>>()?;
            (self.expansions.least..=self.expansions.most).contains(&expansions).then_some(sums)
        })
    }

    /// A sum of at most 1, and the beam that it gives.
    fn sum(
        &self,
        splits: usize,
        additions: usize,
        expansions: &mut usize,
        random: &mut Random,
    ) -> Option<(Expression, Fraction)> {
        if splits + additions == 0 {
            let below = self.denominators.choose(random)?.0;
            let beam = Fraction::new(random.random_range(1..below.max(2)), below)?;
            return Some((Expression::plain(beam), beam));
        }
        let (device, mut shares) = match random.random_range(0..splits + additions) < splits {
            true => (Device::Splitter(random.random_range(2..=3)), (splits - 1, additions)),
            false if additions > 1 && random.random() => {
                (Device::Combiner(3), (splits, additions - 2))
            }
            false => (Device::Combiner(2), (splits, additions - 1)),
        };
        let (mut operands, mut beams) = (Vec::new(), Vec::new());
        for later in (0..device.ports().0).rev() {
            let mut share = |left: &mut usize| {
                let share = if later == 0 { *left } else { random.random_range(0..=*left) };
                *left -= share;
                share
            };
            let (splits, additions) = (share(&mut shares.0), share(&mut shares.1));
            let (operand, beam) = self.sum(splits, additions, expansions, random)?;
            operands.push(operand);
            beams.push(beam);
        }
        let common = beams.iter().fold(1, |common: u32, beam| common.lcm(&beam.denominator()));
        for beam in &beams {
            *expansions += expanders_for(common / beam.denominator())?;
        }
        let beam = device.emit(&beams, false).ok()?;
        let fits = beam.denominator() <= self.largest.0 && beam.numerator() <= beam.denominator();
        Some((Expression::made_by(device, operands).ok().filter(|_| fits)?, beam))
    }
}

/// How many expanders multiply by `factor`, if any do.
fn expanders_for(factor: u32) -> Option<usize> {
    match [2, 3, 5].into_iter().find(|&prime| factor.is_multiple_of(prime)) {
        Some(prime) => Some(1 + expanders_for(factor / prime)?),
        None => (factor == 1).then_some(0),
    }
}
