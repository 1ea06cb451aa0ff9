//! Bhaumik et al.'s three fitness functions, and their weighted means.

use std::{fmt, str::FromStr};

use super::{Measures, Settings};
use crate::text::did_you_mean;

const NAMES: [&str; 3] = ["empty", "path", "connectivity"];
const HEAVIEST: f64 = 1e6;

/// A weighted mean of the three goals. It is 1 exactly when all that have weight are met.
///
/// It is written `path`, or `path:2,connectivity` for a mixture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fitness([f64; 3]);

impl Fitness {
    /// The number of empty tiles lies in a range.
    pub const EMPTY: Self = Self([1.0, 0.0, 0.0]);
    /// The longest shortest path is long enough.
    pub const PATH: Self = Self([0.0, 1.0, 0.0]);
    /// The empty tiles are connected.
    pub const CONNECTIVITY: Self = Self([0.0, 0.0, 1.0]);
    /// The three on their own.
    pub const ALL: [Self; 3] = [Self::EMPTY, Self::PATH, Self::CONNECTIVITY];

    /// A mixture with weights for empty tiles, path length and connectivity.
    ///
    /// # Errors
    ///
    /// If a weight is out of range, or all are 0.
    pub fn weighted(weights: [f64; 3]) -> Result<Self, String> {
        if !weights
            .iter()
            .all(|weight| *weight == 0.0 || (1.0 / HEAVIEST..=HEAVIEST).contains(weight))
        {
            Err("a weight is 0, or from 0.000001 to 1000000".into())
        } else if weights == [0.0; 3] {
            Err("all weights are 0; raise one".into())
        } else {
            Ok(Self(weights))
        }
    }

    /// The weights of empty tiles, path length and connectivity.
    pub fn weights(self) -> [f64; 3] {
        self.0
    }

    /// The fitness of a map, from 0 to 1.
    pub fn score(self, settings: &Settings, measures: Measures) -> f64 {
        self.of(settings, || measures.empty, || measures.path, || measures.regions)
    }

    /// Takes only the measures that have weight.
    #[inline]
    pub(super) fn of(
        self,
        settings: &Settings,
        empty: impl Fn() -> u32,
        path: impl Fn() -> u32,
        regions: impl Fn() -> u32,
    ) -> f64 {
        let [for_empty, for_path, for_regions] = self.0;
        let mut miss = 0.0;
        if for_empty > 0.0 {
            let (empty, (width, height)) = (f64::from(empty()), settings.size());
            let (least, most) = (settings.empty.least as f64, settings.empty.most as f64);
            if empty < least {
                miss += for_empty * (1.0 - empty / least);
            } else if empty > most {
                miss += for_empty * (empty - most) / ((width * height) as f64 - most);
            }
        }
        if for_path > 0.0 {
            miss += for_path * (1.0 - f64::from(path()) / f64::from(settings.path.0)).max(0.0);
        }
        if for_regions > 0.0 {
            miss += for_regions
                * match regions() {
                    0 => 1.0,
                    regions => (1.0 - f64::from(settings.regions.0) / f64::from(regions)).max(0.0),
                };
        }
        1.0 - miss / (for_empty + for_path + for_regions)
    }
}

impl FromStr for Fitness {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut weights = [0.0; 3];
        for term in text.split([',', '+']) {
            let (name, weight) = term.split_once([':', '=']).unwrap_or((term, "1"));
            let goal = NAMES.iter().position(|known| name.trim().eq_ignore_ascii_case(known));
            let goal = goal.ok_or_else(|| {
                format!("unknown fitness `{name}`; {}", did_you_mean(name, &NAMES))
            })?;
            weights[goal] += weight.trim().parse::<f64>().map_err(|_| {
                format!("`{weight}` is not a weight; write a mixture as path:2,connectivity:1")
            })?;
        }
        Self::weighted(weights)
    }
}

impl fmt::Display for Fitness {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let term = |(name, weight): (&&str, f64)| {
            if weight == 1.0 { (*name).to_owned() } else { format!("{name}:{weight}") }
        };
        let terms: Vec<String> =
            NAMES.iter().zip(self.0).filter(|pair| pair.1 > 0.0).map(term).collect();
        f.write_str(&terms.join(","))
    }
}
