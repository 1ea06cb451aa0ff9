//! What one player has tried and asked for. It only grows, so two copies merge without loss.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::Teach;
use crate::search::Budget;

/// Why a puzzle is played. Ideas go by their names and chapters by their titles.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Purpose {
    /// A new idea alone, in a very small puzzle.
    Lesson(String),
    /// The same idea, where the obvious theory fails.
    Twist(String),
    /// The same idea among known ones.
    Mix(String),
    /// Known ideas, at the player's skill.
    Practice,
    /// To skip a chapter, and those before it.
    Test(String),
    /// The player's own choice.
    Free,
}

/// How an attempt ended, from the worst to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Outcome {
    /// It was left, or its solution was shown.
    GaveUp,
    /// A hint gave a move.
    Shown,
    /// A hint gave a place or a reason.
    Hinted,
    /// Unaided, after several restarts.
    Laboured,
    /// Unaided, after one restart.
    Restarted,
    /// Unaided, at the first go.
    Clean,
}

impl Outcome {
    pub(super) const ALL: [Self; 6] =
        [Self::GaveUp, Self::Shown, Self::Hinted, Self::Laboured, Self::Restarted, Self::Clean];

    /// Whether the puzzle was solved unaided.
    pub fn is_success(self) -> bool {
        self >= Self::Laboured
    }
}

/// What a player may ask of the next puzzle.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Wish {
    /// Half a grade down, which wears off.
    Easier,
    /// Half a grade up, which wears off.
    Harder,
    /// The test of the chapter with this title.
    Test(String),
    /// The lesson of the idea with this name.
    Lesson(String),
}

/// What the model needs to know of a puzzle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Brief {
    /// Why it is played.
    pub purpose: Purpose,
    /// How hard it is.
    pub rating: f64,
    /// What it needs or shows.
    pub features: Vec<String>,
}

impl Brief {
    /// That of a puzzle which the player chose. There is none if it cannot be rated in the budget.
    pub fn of<K: Teach>(
        settings: &K::Settings,
        puzzle: &K::Puzzle,
        budget: &Budget,
    ) -> Option<Self> {
        let appraisal = K::appraise(settings, puzzle, budget)?;
        let features = with_shown::<K>(puzzle, &appraisal.features);
        Some(Self { purpose: Purpose::Free, rating: appraisal.rating, features })
    }
}

pub(super) fn with_shown<K: Teach>(puzzle: &K::Puzzle, needed: &[&str]) -> Vec<String> {
    let shown = K::shows(puzzle);
    let features = K::FEATURES.iter().filter(|name| needed.contains(name) || shown.contains(name));
    features.map(|&name| name.into()).collect()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Event {
    Attempt { code: String, brief: Brief, outcome: Outcome },
    Wish(Wish),
}

/// One player's record in one kind. It holds no estimate, so it outlasts any syllabus or model.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Learner {
    /// Each with its time, which rises strictly.
    pub(super) events: Vec<(u64, Event)>,
}

impl Learner {
    /// Takes in what another copy holds. Only the first attempt at a puzzle is kept.
    pub fn merge(&mut self, other: Self) {
        self.events.extend(other.events);
        self.events.sort_by_key(|&(at, _)| at);
        self.events.dedup();
        let mut tried = HashSet::new();
        self.events.retain(|(_, event)| match event {
            Event::Attempt { code, .. } => tried.insert(code.clone()),
            Event::Wish(_) => true,
        });
    }

    /// Returns the time that it is kept under, since a clock may be set back.
    pub(super) fn add(&mut self, event: Event, at: u64) -> u64 {
        let at = self.events.last().map_or(at, |&(last, _)| at.max(last.saturating_add(1)));
        self.events.push((at, event));
        at
    }
}
