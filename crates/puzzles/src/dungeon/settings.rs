//! The contents of `rules/dungeon.ron`.

use serde::{Deserialize, Deserializer, de};

use super::{
    Dungeon,
    agents::SmartAgent,
    genotype::{Genotype, Ranges},
    level::Damage,
};
use crate::{
    Difficulty,
    bounds::{Band, UpTo, Within},
    grade::Grades,
    rating::{Model, Rated},
    search::optimize::Optimizer,
};

/// The contents of `rules/dungeon.ron`.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub(super) damage: Damage,
    pub(super) decoys_per_trap: UpTo<3>,
    pub(super) smart_agent: SmartAgent,
    pub(super) evolution: Evolution,
    pub(super) grades: Grades<Grade>,
    /// How far a genotype's start and finish may be moved. With any, it may be mirrored too.
    #[serde(default)]
    pub(super) variation: Within<0, 10>,
    #[serde(default)]
    pub(super) model: Model<Dungeon>,
}

impl Rated for Dungeon {
    const TERMS: &'static [&'static str] = &[
        "base",
        "health",
        "spare_health",
        "encounters",
        "effort",
        "reckless",
        "smart",
        "no_detour",
        "shortest_way",
        "steps",
        "greedy",
        "surprise",
        "stones",
        "deductions",
    ];

    fn model(settings: &Settings) -> &Model<Self> {
        &settings.model
    }
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Evolution {
    pub parents: Within<1, 500>,
    pub offspring: Within<1, 500>,
    mutation: UpTo<1>,
    pub dungeons: Within<1, 100>,
    pub quorum: Within<1, 100>,
    ranges: Ranges,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Grade {
    pub bands: Bands,
    /// The share of seeds whose dungeon the greedy player wins.
    pub greedy_wins: Option<UpTo<1>>,
    pub candidates: Within<1, 100>,
    pub attempts: Within<1, 200>,
    ranges: Ranges,
    #[serde(deserialize_with = "some")]
    pub genotypes: Vec<Genotype>,
}

fn some<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Genotype>, D::Error> {
    Some(Vec::deserialize(deserializer)?)
        .filter(|genotypes| !genotypes.is_empty())
        .ok_or_else(|| de::Error::custom("the list is empty; add a genotype"))
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Bands {
    pub spare_health: Band,
    pub encounters: Band,
    pub reckless: Band,
    pub no_detour: Band,
    pub smart: Band,
    #[serde(default)]
    pub steps: Band,
    #[serde(default)]
    pub rating: Band,
    /// It follows from `greedy_wins` and the seed.
    #[serde(skip)]
    pub greedy: Band,
}

impl Bands {
    /// In the order in which they are checked.
    pub fn named(&self) -> [(&'static str, Band); 8] {
        [
            ("spare_health", self.spare_health),
            ("encounters", self.encounters),
            ("reckless", self.reckless),
            ("no_detour", self.no_detour),
            ("smart", self.smart),
            ("steps", self.steps),
            ("greedy", self.greedy),
            ("rating", self.rating),
        ]
    }
}

impl Settings {
    /// The genotypes from which a grade's dungeons are made.
    pub fn genotypes(&self, difficulty: Difficulty) -> &[Genotype] {
        &self.grades[difficulty].genotypes
    }

    pub(super) fn evolution_strategy(&self) -> Optimizer {
        let Evolution { parents, offspring, mutation, .. } = self.evolution;
        Optimizer::EvolutionStrategy {
            parents: parents.get(),
            offspring: offspring.get(),
            mutation: mutation.0,
        }
    }

    /// Those that judge a genotype. The annealer does not steer towards a rating or a length, so
    /// they only choose among finished dungeons.
    pub(super) fn bands(&self, grade: Option<Difficulty>) -> Bands {
        let bands = grade.map(|grade| self.grades[grade].bands).unwrap_or_default();
        Bands { rating: Band::default(), steps: Band::default(), ..bands }
    }

    pub(super) fn ranges(&self, grade: Option<Difficulty>) -> Ranges {
        grade.map_or(self.evolution.ranges, |grade| self.grades[grade].ranges)
    }
}
