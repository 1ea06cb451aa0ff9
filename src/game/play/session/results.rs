//! What a player has achieved in one kind. Two copies of the game can merge theirs without loss.

use std::collections::BTreeMap;

use jiff::civil::Date;
use puzzles::Difficulty;
use serde::{Deserialize, Serialize};

use crate::game::foundation::daily;

/// How far a generated puzzle got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Begun,
    Helped,
    Solved,
}

/// The lowest tally with which each puzzle was solved, by share code.
pub type Best = BTreeMap<String, Vec<u32>>;

/// The moves of those results, for levels that were not generated here.
pub type Solutions = BTreeMap<String, serde_json::Value>;

/// Every generated puzzle on which a move was made, by grade and seed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Played(BTreeMap<Difficulty, BTreeMap<u64, Outcome>>);

impl Played {
    pub fn note(&mut self, grade: Difficulty, seed: u64, outcome: Outcome) {
        let known = self.0.entry(grade).or_default().entry(seed).or_insert(outcome);
        *known = outcome.max(*known);
    }

    fn outcome(&self, grade: Difficulty, seed: u64) -> Option<Outcome> {
        self.0.get(&grade)?.get(&seed).copied()
    }

    pub fn daily(&self, day: Date) -> Option<Outcome> {
        daily::grades(day)
            .into_iter()
            .filter_map(|grade| self.outcome(grade, daily::seed(day)))
            .max()
    }

    pub fn has_solved(&self, day: Date) -> bool {
        self.daily(day) >= Some(Outcome::Helped)
    }

    /// How many got at least this far.
    pub fn count(&self, grade: Difficulty, least: Outcome) -> usize {
        self.0
            .get(&grade)
            .map_or(0, |seeds| seeds.values().filter(|&&outcome| outcome >= least).count())
    }
}

/// The part of a kind's save that only ever grows.
#[derive(Default, Deserialize)]
pub struct Results {
    pub best: Best,
    #[serde(default)]
    pub played: Played,
    #[serde(default)]
    solutions: Solutions,
}

impl Results {
    pub(super) fn merge_into(
        self,
        best: &mut Best,
        played: &mut Played,
        solutions: &mut Solutions,
    ) {
        for (code, moves) in self.solutions {
            if !solutions.contains_key(&code) || self.best.get(&code) < best.get(&code) {
                solutions.insert(code, moves);
            }
        }
        for (code, tally) in self.best {
            let known = best.entry(code).or_insert_with(|| tally.clone());
            *known = tally.min(std::mem::take(known));
        }
        for (grade, seeds) in self.played.0 {
            for (seed, outcome) in seeds {
                played.note(grade, seed, outcome);
            }
        }
    }
}
