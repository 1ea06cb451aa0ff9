//! Turns a kind's single attempts into a puzzle that the request alone determines.

use std::collections::BTreeMap;

use rand::{Rng, SeedableRng};

use crate::{
    Difficulty, Kind,
    search::{Cancel, Random, race},
    wins,
};

/// What was measured on a puzzle, by name.
pub type Metrics = BTreeMap<&'static str, f64>;

/// Everything that, together with the settings, fixes a generated puzzle.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Request<K: Kind> {
    /// The grade whose bands the puzzle must meet.
    pub difficulty: Difficulty,
    /// The source of all chance.
    pub seed: u64,
    /// The kind's own choices.
    pub variant: K::Variant,
}

impl<K: Kind> Request<K> {
    /// A request for the default variant.
    pub fn new(difficulty: Difficulty, seed: u64) -> Self {
        Self { difficulty, seed, variant: K::Variant::default() }
    }

    /// The same request for another variant.
    pub fn with_variant(self, variant: K::Variant) -> Self {
        Self { variant, ..self }
    }
}

/// A new puzzle with the proof that it can be solved.
#[derive(Clone, Debug, PartialEq)]
pub struct Generated<K: Kind> {
    /// The puzzle.
    pub puzzle: K::Puzzle,
    /// Moves that win it.
    pub solution: Vec<K::Move>,
    /// The measurements that placed it in its grade.
    pub metrics: Metrics,
}

/// Why one attempt gave no puzzle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rejection {
    /// How many checks the attempt had passed. When all attempts fail, the check to blame is the
    /// last one reached, for nothing ever got past it.
    pub stage: u8,
    /// The setting behind the check that failed.
    pub setting: &'static str,
}

impl Rejection {
    pub(crate) const fn new(stage: u8, setting: &'static str) -> Self {
        Self { stage, setting }
    }
}

/// Why [`generate`] gave no puzzle.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GenerateError {
    /// The cancel flag was raised.
    #[error("generation was cancelled")]
    Cancelled,
    /// Every attempt was rejected.
    #[error(
        "no {kind} puzzle of grade {difficulty} was found in {attempts} attempts: \
         none got past `{setting}` ({reached} got that far); loosen it, or raise `attempts`"
    )]
    Unmet {
        /// The kind's name.
        kind: &'static str,
        /// The grade asked for.
        difficulty: Difficulty,
        /// How many attempts were made.
        attempts: u32,
        /// The setting that stood in the way.
        setting: &'static str,
        /// How many attempts passed every check before it.
        reached: u32,
    },
}

/// Makes a puzzle, and replays its solution through the rules before returning it.
///
/// Attempts run on rayon's pool. Each has its own random stream and the lowest-numbered success
/// is the result, so neither the thread count nor the machine's speed can change it.
///
/// # Errors
///
/// [`GenerateError::Unmet`] names the setting that no attempt could meet, and
/// [`GenerateError::Cancelled`] follows the flag.
///
/// # Panics
///
/// If the kind proposes a solution that does not win.
pub fn generate<K: Kind>(
    settings: &K::Settings,
    request: &Request<K>,
    cancel: &Cancel,
) -> Result<Generated<K>, GenerateError> {
    let Request { difficulty, seed, .. } = request;
    let attempts = K::attempts(settings, *difficulty);
    let stream = Random::seed_from_u64(*seed).next_u64() ^ (u64::from(difficulty.get()) << 32);
    let outcomes = race(attempts, cancel, |number, budget| {
        let mut random = Random::seed_from_u64(stream ^ u64::from(number));
        K::propose(settings, request, &mut random, budget)
    });
    if cancel.is_cancelled() {
        return Err(GenerateError::Cancelled);
    }

    let mut rejections = BTreeMap::<Rejection, u32>::new();
    for outcome in outcomes {
        match outcome {
            Ok(made) => {
                assert!(
                    wins::<K>(&made.puzzle, &made.solution),
                    "{request:?} gave a false solution"
                );
                return Ok(made);
            }
            Err(rejection) => *rejections.entry(rejection).or_default() += 1,
        }
    }
    let (setting, reached) =
        rejections.pop_last().map_or(("attempts", 0), |(last, count)| (last.setting, count));
    Err(GenerateError::Unmet { kind: K::NAME, difficulty: *difficulty, attempts, setting, reached })
}
