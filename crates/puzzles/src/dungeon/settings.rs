//! The contents of `rules/dungeon.ron`.

use serde::{Deserialize, Deserializer, de};

use super::{
    agents::SmartAgent,
    genotype::{Genotype, Ranges},
    level::Damage,
};
use crate::{
    Difficulty,
    bounds::{Band, UpTo, Within},
    grade::Grades,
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
}

impl Bands {
    /// In the order in which they are checked.
    pub fn named(&self) -> [(&'static str, Band); 5] {
        [
            ("spare_health", self.spare_health),
            ("encounters", self.encounters),
            ("reckless", self.reckless),
            ("no_detour", self.no_detour),
            ("smart", self.smart),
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

    pub(super) fn bands(&self, grade: Option<Difficulty>) -> Bands {
        grade.map(|grade| self.grades[grade].bands).unwrap_or_default()
    }

    pub(super) fn ranges(&self, grade: Option<Difficulty>) -> Ranges {
        grade.map_or(self.evolution.ranges, |grade| self.grades[grade].ranges)
    }
}
