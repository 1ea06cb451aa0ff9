//! A progression that follows one player, after Butler, Andersen, Smith, Gulwani and Popović.
//!
//! A [`Syllabus`] maps a kind's ideas, and a [`Learner`] is all that one player has tried. A
//! [`Journey`] holds both: it estimates the player's skill, and makes the puzzle that should be next.
//!
//! ```
//! use puzzles::{Kind, fling::Fling, journey::*, search::Cancel};
//!
//! let mut journey = Journey::<Fling>::new(Syllabus::built_in().into(), Learner::default());
//! let task = journey.serve(&Fling::default_settings(), 7, &Cancel::new())?;
//! assert_eq!(task.brief.purpose, Purpose::Lesson("fling".into()));
//! journey.note(&task.puzzle, task.brief, Outcome::Clean, 0);
//! assert_eq!(journey.order().purpose, Purpose::Twist("fling".into()));
//! # Ok::<(), Unserved>(())
//! ```

mod anthology;
mod learner;
mod serve;
mod simulation;
mod skill;
mod standing;
mod syllabus;

use std::{fmt::Debug, hash::Hash};

use rustc_hash::FxHashSet;
use serde::de::DeserializeOwned;

pub use self::{
    anthology::anthology,
    learner::{Brief, Learner, Outcome, Purpose, Wish},
    serve::{Task, Unserved},
    simulation::{Pupil, Sitting},
    standing::{Journey, Order, Progress},
    syllabus::{Chapter, Idea, Syllabus},
};
use crate::{
    Kind,
    search::{Budget, Exhausted, Random},
};

/// A kind that can be taught, an idea at a time.
pub trait Teach: Kind {
    /// The text of the built-in `journey/<NAME>.ron`.
    const SYLLABUS: &'static str;
    /// Plausible ways to play that do not always win.
    const THEORIES: &'static [&'static str];

    /// The bounds within which small puzzles are drafted.
    type Sketch: Clone + Debug + PartialEq + DeserializeOwned + Send + Sync;

    /// Makes one try at a small puzzle, with moves that win it.
    fn draft(
        settings: &Self::Settings,
        sketch: &Self::Sketch,
        random: &mut Random,
        budget: &Budget,
    ) -> Option<(Self::Puzzle, Vec<Self::Move>)>;

    /// Whether a solvable puzzle shows one of [`Teach::THEORIES`] to be wrong.
    ///
    /// # Errors
    ///
    /// If the budget runs out first.
    fn refutes(puzzle: &Self::Puzzle, theory: &str, budget: &mut Budget)
    -> Result<bool, Exhausted>;

    /// The features whose pieces are in sight, needed or not. A player must know those too.
    fn shows(_puzzle: &Self::Puzzle) -> Vec<&'static str> {
        Vec::new()
    }

    /// Choices that make the generator likelier to use the `wanted` features beside `known` ones.
    fn favouring(_wanted: &[&str], _known: &[&str], _random: &mut Random) -> Self::Variant {
        Self::Variant::default()
    }
}

/// Whether every way of following a habit loses. `onward` gives the states that it allows.
pub(crate) fn never_wins<S: Clone + Eq + Hash>(
    start: S,
    onward: impl Fn(&S) -> Vec<S>,
    is_won: impl Fn(&S) -> bool,
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    let (mut waiting, mut seen) = (vec![start], FxHashSet::default());
    while let Some(state) = waiting.pop() {
        if is_won(&state) {
            return Ok(false);
        }
        budget.spend(1)?;
        waiting.extend(onward(&state).into_iter().filter(|next| seen.insert(next.clone())));
    }
    Ok(true)
}
