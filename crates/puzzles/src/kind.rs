//! The one seam that every kind of puzzle fills.

use std::fmt::Debug;

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;

use crate::{
    Appraisal, Difficulty, Generated, Rejection, Request,
    code::{BitReader, BitWriter},
    collection::Collection,
    search::{Budget, Exhausted, Random},
    text::{self, Diagnostic},
};

/// A kind of puzzle: its rules, solver, generator and formats.
///
/// Implementors are empty marker types, and every function is pure.
pub trait Kind: Copy + Debug + PartialEq + Send + Sync + 'static {
    /// The lower-case word that names the kind in commands, files and share codes.
    const NAME: &'static str;
    /// The text of the built-in `rules/<NAME>.ron`.
    const DEFAULT_SETTINGS: &'static str;

    /// The ideas that a solution may need, roughly from the plainest on.
    const FEATURES: &'static [&'static str] = &[];
    /// How a board is written, for the message when none is found.
    const TEXT_FORM: &'static str = "boards as text";

    /// One puzzle. Deserializing validates it, so every value can be played.
    type Puzzle: Clone + Debug + PartialEq + Serialize + DeserializeOwned + Send + Sync;
    /// Everything that moves change.
    type State: Clone + Debug + PartialEq + Send + Sync;
    /// The smallest thing a player can do.
    type Move: Copy + Debug + PartialEq + Send + Sync;
    /// The contents of the kind's rule file.
    type Settings: Debug + PartialEq + DeserializeOwned + Send + Sync;
    /// What a player may choose about a new puzzle besides its difficulty.
    type Variant: Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned + Send + Sync;

    /// The state before the first move.
    fn start(puzzle: &Self::Puzzle) -> Self::State;
    /// The state after a move, or why the rules forbid it.
    ///
    /// # Errors
    ///
    /// If the move is not allowed in this state.
    fn apply(
        puzzle: &Self::Puzzle,
        state: &Self::State,
        step: Self::Move,
    ) -> Result<Self::State, Refusal>;
    /// Whether the state wins.
    fn is_solved(puzzle: &Self::Puzzle, state: &Self::State) -> bool;
    /// Named counts that rate a line of play, the weightiest first. Fewer is better.
    fn tally(puzzle: &Self::Puzzle, moves: &[Self::Move]) -> Vec<(&'static str, u32)>;
    /// How many of `moves`, played from `state`, a person would call the next thing to do.
    fn turn_length(_puzzle: &Self::Puzzle, _state: &Self::State, _moves: &[Self::Move]) -> usize {
        1
    }

    /// Looks for moves that win from `state`.
    fn solve(
        puzzle: &Self::Puzzle,
        state: &Self::State,
        aim: Aim,
        budget: &mut Budget,
    ) -> Verdict<Self::Move>;
    /// A solution from the start that is no worse than `solution`, which must win. It returns
    /// the best that it has when the budget runs out.
    fn improve(
        puzzle: &Self::Puzzle,
        solution: &[Self::Move],
        budget: &mut Budget,
    ) -> Vec<Self::Move> {
        match Self::solve(puzzle, &Self::start(puzzle), Aim::Optimal, budget) {
            Verdict::Solved(best) if Self::tally(puzzle, &best) < Self::tally(puzzle, solution) => {
                best
            }
            _ => solution.into(),
        }
    }
    /// The rest of `solution`, which wins from the start, for a `state` that was reached by other
    /// moves but lies on its way.
    fn rejoin(
        _puzzle: &Self::Puzzle,
        _state: &Self::State,
        _solution: &[Self::Move],
    ) -> Option<Vec<Self::Move>> {
        None
    }
    /// Counts the solutions from the start, saturating at `u64::MAX`.
    ///
    /// # Errors
    ///
    /// If the budget runs out first, which proves nothing.
    fn count_solutions(puzzle: &Self::Puzzle, budget: &mut Budget) -> Result<u64, Exhausted>;

    /// How often [`generate`](crate::generate) may call [`Kind::propose`].
    fn attempts(settings: &Self::Settings, difficulty: Difficulty) -> u32;
    /// The most attempts for a request, and of how many successes the most interesting is kept.
    fn quota(settings: &Self::Settings, request: &Request<Self>) -> (u32, u32) {
        (Self::attempts(settings, request.difficulty), 1)
    }
    /// Makes one try at a puzzle of the grade. Each try has its own `random`; what
    /// should be the same for all tries is taken from the request's seed.
    ///
    /// # Errors
    ///
    /// If this try fails, with the setting that it missed.
    fn propose(
        settings: &Self::Settings,
        request: &Request<Self>,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Generated<Self>, Rejection>;

    /// Rates any puzzle as the generator would. There is no answer if the puzzle cannot be
    /// solved, or the budget runs out.
    fn appraise(
        _settings: &Self::Settings,
        _puzzle: &Self::Puzzle,
        _budget: &Budget,
    ) -> Option<Appraisal> {
        None
    }

    /// Those of [`Kind::FEATURES`] that the puzzle needs. There are none if it cannot be solved,
    /// or the budget runs out.
    fn features(_puzzle: &Self::Puzzle, _budget: &Budget) -> Vec<&'static str> {
        Vec::new()
    }

    /// Reads the kind's own text formats. Text of another kind gives an empty collection.
    fn read_text(text: &str) -> Collection<Self>;
    /// Draws the puzzle as text that [`Kind::read_text`] accepts.
    fn write_text(puzzle: &Self::Puzzle) -> String;
    /// Reads moves in the form of [`Kind::write_moves`], without checking them against a puzzle.
    ///
    /// # Errors
    ///
    /// If the value is not in that form.
    fn read_moves(value: &Value) -> Result<Vec<Self::Move>, String>;
    /// Writes moves as the `solution` field of the JSON formats.
    fn write_moves(puzzle: &Self::Puzzle, moves: &[Self::Move]) -> Value;
    /// Writes moves so that [`Kind::read_moves`] gives back each one in its order, for a save.
    fn write_history(puzzle: &Self::Puzzle, moves: &[Self::Move]) -> Value {
        Self::write_moves(puzzle, moves)
    }
    /// Writes the body of a share code. A released layout never changes.
    fn pack(puzzle: &Self::Puzzle, bits: &mut BitWriter);
    /// Reads the body of a share code.
    ///
    /// # Errors
    ///
    /// If the bits end too soon, or describe no valid puzzle.
    fn unpack(bits: &mut BitReader) -> Result<Self::Puzzle, String>;

    /// Reads the text of a rule file.
    ///
    /// # Errors
    ///
    /// At the first field that is unknown, missing or out of range.
    fn read_settings(text: &str) -> Result<Self::Settings, Diagnostic> {
        text::read_ron(&text::with_plain_spaces(text))
    }

    /// The built-in settings.
    fn default_settings() -> Self::Settings {
        Self::read_settings(Self::DEFAULT_SETTINGS).expect("the built-in rule files are tested")
    }
}

/// The [`Kind::Variant`] of a kind that offers no choices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NoVariant {}

/// Why a move is not allowed, as a sentence for the player.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(pub &'static str);

/// Which solution a solver should return.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// Whichever it finds soonest.
    Any,
    /// One that is best by the first count of [`Kind::tally`].
    Optimal,
}

/// A solver's answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict<M> {
    /// These moves win.
    Solved(Vec<M>),
    /// It is proven that no moves win.
    Unsolvable,
    /// The budget of work, time or memory ran out, or the search was cancelled.
    Timeout,
}

impl<M> From<Result<Option<Vec<M>>, Exhausted>> for Verdict<M> {
    fn from(outcome: Result<Option<Vec<M>>, Exhausted>) -> Self {
        match outcome {
            Ok(Some(moves)) => Self::Solved(moves),
            Ok(None) => Self::Unsolvable,
            Err(Exhausted) => Self::Timeout,
        }
    }
}

/// Whether the moves are all legal from the start and leave the puzzle solved.
pub fn wins<K: Kind>(puzzle: &K::Puzzle, moves: &[K::Move]) -> bool {
    moves
        .iter()
        .try_fold(K::start(puzzle), |state, &step| K::apply(puzzle, &state, step))
        .is_ok_and(|state| K::is_solved(puzzle, &state))
}
