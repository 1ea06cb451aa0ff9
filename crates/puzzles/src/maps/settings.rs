//! The contents of `rules/maps.ron`.

use std::time::Duration;

use serde::Deserialize;

use super::Algorithm;
use crate::{
    bounds::{Span, UpTo, Within},
    search::{Budget, optimize::Optimizer, tree::TreeSearch},
    text::{Diagnostic, read_ron, with_plain_spaces},
};

pub(super) const MAX_SIDE: u32 = 64;
const MAX_TILES: u32 = MAX_SIDE * MAX_SIDE;

/// The contents of `rules/maps.ron`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    width: Within<2, MAX_SIDE>,
    height: Within<2, MAX_SIDE>,
    pub(super) empty: Span<0, MAX_TILES>,
    pub(super) path: Within<1, MAX_TILES>,
    pub(super) regions: Within<1, MAX_TILES>,
    starts: Starts,
    seconds: UpTo<86_400>,
    memory_mib: Within<1, 65_536>,
    monte_carlo: MonteCarlo,
    annealing: Annealing,
    evolution_strategy: EvolutionStrategy,
    genetic_algorithm: GeneticAlgorithm,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "Vec<Within<0, 100>>")]
struct Starts(Vec<Within<0, 100>>);

impl TryFrom<Vec<Within<0, 100>>> for Starts {
    type Error = &'static str;

    fn try_from(starts: Vec<Within<0, 100>>) -> Result<Self, Self::Error> {
        if starts.is_empty() {
            Err("the list is empty; add a percentage")
        } else {
            Ok(Self(starts))
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct MonteCarlo {
    rollout: Within<0, 10_000>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Annealing {
    temperature: UpTo<1_000_000>,
    cooling: UpTo<1>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct EvolutionStrategy {
    parents: Within<1, 10_000>,
    offspring: Within<1, 10_000>,
    mutation: UpTo<1>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct GeneticAlgorithm {
    population: Within<2, 10_000>,
    elitism: UpTo<1>,
    crossover: UpTo<1>,
    mutation: UpTo<1>,
}

pub(super) enum Method {
    Tree(TreeSearch),
    Optimizer(Optimizer),
}

impl Default for Settings {
    fn default() -> Self {
        Self::read(Self::DEFAULT).expect("the built-in rule files are tested")
    }
}

impl Settings {
    /// The text of the built-in `rules/maps.ron`.
    pub const DEFAULT: &'static str = include_str!("../../../../assets/rules/maps.ron");

    /// Reads the text of a rule file.
    ///
    /// # Errors
    ///
    /// At the first field that is unknown, missing or out of range.
    pub fn read(text: &str) -> Result<Self, Diagnostic> {
        let settings: Self = read_ron(&with_plain_spaces(text))?;
        let tiles = settings.width.get() * settings.height.get();
        let needs = [("empty", settings.empty.least), ("path", settings.path.get() + 1)];
        let Some((field, _)) = needs.into_iter().find(|&(_, needed)| needed > tiles) else {
            return Ok(settings);
        };
        let message =
            format!("{field}: the map has only {tiles} tiles; ask for less, or enlarge it");
        Err(Diagnostic::at_offset(text, text.find(&format!("{field}:")).unwrap_or(0), message))
    }

    /// Tiles across and down.
    pub fn size(&self) -> (usize, usize) {
        (self.width.get(), self.height.get())
    }

    /// The path that the goal asks for, in steps.
    pub fn path(&self) -> u32 {
        self.path.0
    }

    /// The same task at another size. The share of empty tiles and the tiles changed by a mutation
    /// stay as they are, and the path grows with the sides.
    ///
    /// # Errors
    ///
    /// If a side is out of range.
    pub fn resized(&self, width: usize, height: usize) -> Result<Self, String> {
        let side = |side: usize| Within::try_from(side.min(1 << 20) as i64);
        let mut resized = Self { width: side(width)?, height: side(height)?, ..self.clone() };
        let (old_width, old_height) = self.size();
        let growth = (width * height) as f64 / (old_width * old_height) as f64;
        for end in [&mut resized.empty.least, &mut resized.empty.most] {
            *end = (*end as f64 * growth).round() as usize;
        }
        let serpentine = |rows: usize, length: usize| rows.div_ceil(2) * length + rows / 2 - 1;
        let possible = serpentine(width, height).max(serpentine(height, width));
        resized.path.0 = (self.path.get() * (width + height) / (old_width + old_height))
            .clamp(1, possible) as u32;
        for chance in
            [&mut resized.evolution_strategy.mutation, &mut resized.genetic_algorithm.mutation]
        {
            chance.0 = (chance.0 / growth).min(0.5);
        }
        Ok(resized)
    }

    /// The file's limits on time and memory. The time counts from this call.
    pub fn budget(&self) -> Budget {
        let time = Duration::from_secs_f64(self.seconds.0);
        Budget::unlimited()
            .with_time(time)
            .with_memory(self.memory_mib.get().saturating_mul(1 << 20))
    }

    /// Consecutive seeds take the starting percentages in turn.
    pub(super) fn start(&self, seed: u64) -> u32 {
        self.starts.0[(seed % self.starts.0.len() as u64) as usize].0
    }

    pub(super) fn method(&self, algorithm: Algorithm) -> Method {
        let (Annealing { temperature, cooling }, es, ga) =
            (self.annealing, self.evolution_strategy, self.genetic_algorithm);
        match algorithm {
            Algorithm::BreadthFirst => Method::Tree(TreeSearch::BreadthFirst),
            Algorithm::DepthFirst => Method::Tree(TreeSearch::DepthFirst),
            Algorithm::BestFirst => Method::Tree(TreeSearch::BestFirst),
            Algorithm::MonteCarlo => {
                Method::Tree(TreeSearch::MonteCarlo { rollout: self.monte_carlo.rollout.get() })
            }
            Algorithm::HillClimbing => Method::Optimizer(Optimizer::HillClimbing),
            Algorithm::Annealing => Method::Optimizer(Optimizer::Annealing {
                temperature: temperature.0,
                cooling: cooling.0,
            }),
            Algorithm::EvolutionStrategy => Method::Optimizer(Optimizer::EvolutionStrategy {
                parents: es.parents.get(),
                offspring: es.offspring.get(),
                mutation: es.mutation.0,
            }),
            Algorithm::GeneticAlgorithm => Method::Optimizer(Optimizer::GeneticAlgorithm {
                population: ga.population.get(),
                elite: (ga.elitism.0 * f64::from(ga.population.0)).round() as usize,
                crossover: ga.crossover.0,
                mutation: ga.mutation.0,
            }),
        }
    }
}
