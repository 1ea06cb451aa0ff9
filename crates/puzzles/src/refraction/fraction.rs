//! Exact fractions that are not reduced on the way.

use std::{cmp::Ordering, fmt, str::FromStr};

use num_integer::Integer;
use serde::{Deserialize, Serialize};

/// The largest numerator or denominator. A piece that would pass it gives no beam.
pub(super) const LARGEST: u32 = 9_999;

/// A beam's power. 1/2 and 2/4 are different fractions of the same [`size`](Self::compare).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "(i64, i64)")]
pub struct Fraction(u32, u32);

impl Fraction {
    /// `None` unless both numbers are from 1 to 9,999.
    pub fn new(numerator: u32, denominator: u32) -> Option<Self> {
        [numerator, denominator]
            .iter()
            .all(|number| (1..=LARGEST).contains(number))
            .then_some(Self(numerator, denominator))
    }

    /// The number above the line.
    pub fn numerator(self) -> u32 {
        self.0
    }

    /// The number below the line.
    pub fn denominator(self) -> u32 {
        self.1
    }

    /// Orders by size, so that 1/2 equals 2/4.
    pub fn compare(self, other: Self) -> Ordering {
        (self.0 * other.1).cmp(&(other.0 * self.1))
    }

    /// Its size, nearly.
    pub fn to_f64(self) -> f64 {
        f64::from(self.0) / f64::from(self.1)
    }

    pub(super) fn reduced(self) -> Self {
        let common = self.0.gcd(&self.1);
        Self(self.0 / common, self.1 / common)
    }

    pub(super) fn split(self, ways: u8) -> Option<Self> {
        match u32::from(ways) {
            ways if self.0.is_multiple_of(ways) => Some(Self(self.0 / ways, self.1)),
            ways => Self::new(self.0, self.1 * ways),
        }
    }

    pub(super) fn expanded(self, factor: u8) -> Option<Self> {
        Self::new(self.0 * u32::from(factor), self.1 * u32::from(factor))
    }

    /// The sum over the least common denominator.
    pub(super) fn sum(terms: &[Self]) -> Option<Self> {
        let (numerator, denominator) = Self::wide_sum(terms);
        Self::new(numerator.try_into().ok()?, denominator.try_into().ok()?)
    }

    /// How the sum of up to four terms compares with this, however large its numbers are.
    pub(super) fn compare_sum(self, terms: &[Self]) -> Ordering {
        let (numerator, denominator) = Self::wide_sum(terms);
        (numerator * u128::from(self.1)).cmp(&(denominator * u128::from(self.0)))
    }

    fn wide_sum(terms: &[Self]) -> (u128, u128) {
        let common = terms.iter().fold(1_u64, |common, term| common.lcm(&term.1.into()));
        let scaled = |term: &Self| u128::from(term.0) * u128::from(common / u64::from(term.1));
        (terms.iter().map(scaled).sum(), common.into())
    }
}

impl TryFrom<(i64, i64)> for Fraction {
    type Error = String;

    fn try_from((above, below): (i64, i64)) -> Result<Self, String> {
        let fraction = above
            .try_into()
            .ok()
            .zip(below.try_into().ok())
            .and_then(|(above, below)| Self::new(above, below));
        fraction.ok_or_else(|| {
            format!("{above}/{below} is out of range; use numbers from 1 to {LARGEST}")
        })
    }
}

impl FromStr for Fraction {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let numbers = above.trim().parse().ok().zip(below.trim().parse().ok());
        Self::try_from(
            numbers.ok_or_else(|| format!("`{text}` is no fraction; write one like 3/4"))?,
        )
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self(whole, 1) => write!(f, "{whole}"),
            Self(above, below) => write!(f, "{above}/{below}"),
        }
    }
}
