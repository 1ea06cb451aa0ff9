//! From what is measured on a puzzle to its rating and its interest.

use std::{fmt, marker::PhantomData};

use serde::{Deserialize, Deserializer, de};

use crate::{Kind, Metrics};

/// The names under which [`Metrics`] hold the two results.
pub(crate) const RATING: &str = "rating";
pub(crate) const INTEREST: &str = "interest";
const BASE: &str = "base";
const HEAVIEST: f64 = 1_000.0;

/// A kind whose rule file weighs its metrics.
pub(crate) trait Rated: Kind {
    /// `base`, and the metrics that may be given a weight.
    const TERMS: &'static [&'static str];

    fn model(settings: &Self::Settings) -> &Model<Self>;
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, bound = "")]
pub(crate) struct Model<K: Rated> {
    rating: Formula<K>,
    interest: Formula<K>,
}

/// A rule file with no model takes the built-in one.
impl<K: Rated> Default for Model<K> {
    fn default() -> Self {
        K::model(&K::default_settings()).clone()
    }
}

impl<K: Rated> Model<K> {
    /// Adds the rating and the interest to the metrics that they follow from.
    pub fn apply(&self, metrics: &mut Metrics) {
        // Nothing is easier than no effort at all.
        metrics.insert(RATING, self.rating.value(metrics).max(0.0));
        metrics.insert(INTEREST, self.interest.value(metrics));
    }
}

/// A base, plus each weight times ln(1 + its metric): people feel ratios, not differences.
#[derive(Clone, Debug, PartialEq)]
struct Formula<K>(Vec<(&'static str, f64)>, PhantomData<K>);

impl<K> Formula<K> {
    fn value(&self, metrics: &Metrics) -> f64 {
        let term = |name| if name == BASE { 1.0 } else { libm::log1p(metrics[name]) };
        self.0.iter().map(|&(name, weight)| weight * term(name)).sum()
    }
}

impl<'de, K: Rated> Deserialize<'de> for Formula<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("Formula", K::TERMS, Self(Vec::new(), PhantomData))
    }
}

impl<'de, K: Rated> de::Visitor<'de> for Formula<K> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("weights such as (base: 1, moves: 0.5)")
    }

    fn visit_map<A: de::MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(written) = map.next_key::<String>()? {
            let known = K::TERMS.iter().find(|term| **term == written);
            let name = *known.ok_or_else(|| de::Error::unknown_field(&written, K::TERMS))?;
            if self.0.iter().any(|term| term.0 == name) {
                return Err(de::Error::duplicate_field(name));
            }
            let weight: f64 = map.next_value()?;
            if !(-HEAVIEST..=HEAVIEST).contains(&weight) {
                return Err(de::Error::custom(format!(
                    "{weight} is out of range for `{name}`; use -{HEAVIEST} to {HEAVIEST}"
                )));
            }
            self.0.push((name, weight));
        }
        Ok(self)
    }
}
