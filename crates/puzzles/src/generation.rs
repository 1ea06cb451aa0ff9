//! Turns a kind's single attempts into a puzzle that the request alone determines.

use std::collections::BTreeMap;

use itertools::Itertools;
use rand::{Rng, RngExt, SeedableRng};

use crate::{
    Difficulty, Kind,
    bounds::Band,
    rating::INTEREST,
    search::{Cancel, Random, race},
    wins,
};

/// How far a puzzle's rating may lie from the one asked for.
const LEEWAY: f64 = 0.25;

/// What was measured on a puzzle, by name. Every built-in kind gives a `rating` and an `interest`.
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
    /// If present, the puzzle's rating lies within a quarter of this instead of in its grade's band.
    pub rating: Option<f64>,
}

impl<K: Kind> Request<K> {
    /// A request for the default variant.
    pub fn new(difficulty: Difficulty, seed: u64) -> Self {
        Self { difficulty, seed, variant: K::Variant::default(), rating: None }
    }

    /// A request for a rating, which may lie below or beyond the grades.
    pub fn rated(rating: f64, seed: u64) -> Self {
        Self { rating: Some(rating), ..Self::new(Difficulty::nearest(rating), seed) }
    }

    /// The rating asked for, or the middle of the grade.
    pub(crate) fn aim(&self) -> f64 {
        self.rating.unwrap_or(self.difficulty.get().into())
    }

    /// The rating whose grade's settings one attempt uses. Near the edge of a grade either side may
    /// be the better source, so both are tried.
    pub(crate) fn source(&self, random: &mut Random) -> f64 {
        self.aim() + self.rating.map_or(0.0, |_| random.random_range(-LEEWAY..LEEWAY))
    }

    /// The ratings that will do, given those of the grade.
    pub(crate) fn band(&self, of_grade: Band) -> Band {
        self.rating.map_or(of_grade, |aim| Band { least: aim - LEEWAY, most: aim + LEEWAY })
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
    /// Every attempt at a rating was rejected.
    #[error(
        "no {kind} puzzle of rating {} was found in {attempts} attempts: none got past \
         `{setting}`; ask for another rating, or change the settings of the nearest grade",
        f64::from(*.hundredths) / 100.0
    )]
    #[non_exhaustive]
    UnmetRating {
        /// The kind's name.
        kind: &'static str,
        /// The rating asked for, in hundredths.
        hundredths: i32,
        /// How many attempts were made.
        attempts: u32,
        /// The setting that stood in the way.
        setting: &'static str,
    },
}

/// Makes a puzzle, and replays its solution through the rules before returning it.
///
/// Attempts run on rayon's pool. Each has its own random stream, and the result is the most
/// interesting of the first few successes by number, so neither the thread count nor the machine's
/// speed can change it.
///
/// # Errors
///
/// [`GenerateError::Unmet`] and [`GenerateError::UnmetRating`] name the setting that no attempt
/// could meet, and [`GenerateError::Cancelled`] follows the flag.
///
/// # Panics
///
/// If the kind proposes a solution that does not win.
pub fn generate<K: Kind>(
    settings: &K::Settings,
    request: &Request<K>,
    cancel: &Cancel,
) -> Result<Generated<K>, GenerateError> {
    let outcomes = attempt(settings, request, u32::MAX, cancel);
    if cancel.is_cancelled() {
        return Err(GenerateError::Cancelled);
    }

    let (made, rejections): (Vec<_>, Vec<_>) = outcomes.into_iter().partition_result();
    let interest = |made: &Generated<K>| made.metrics.get(INTEREST).copied().unwrap_or(0.0);
    if let Some(made) = made.into_iter().max_by(|a, b| interest(a).total_cmp(&interest(b))) {
        assert!(wins::<K>(&made.puzzle, &made.solution), "{request:?} gave a false solution");
        return Ok(made);
    }
    let (attempts, difficulty) = (K::quota(settings, request).0, request.difficulty);
    let farthest = rejections.into_iter().max_set();
    let (kind, setting) = (K::NAME, farthest.first().map_or("attempts", |last| last.setting));
    Err(match request.rating {
        Some(rating) => {
            let hundredths = (rating * 100.0).round() as i32;
            GenerateError::UnmetRating { kind, hundredths, attempts, setting }
        }
        None => {
            let reached = farthest.len() as u32;
            GenerateError::Unmet { kind, difficulty, attempts, setting, reached }
        }
    })
}

/// The outcome of each attempt, up to the last candidate.
pub(crate) fn attempt<K: Kind>(
    settings: &K::Settings,
    request: &Request<K>,
    most: u32,
    cancel: &Cancel,
) -> Vec<Result<Generated<K>, Rejection>> {
    let Request { difficulty, seed, .. } = request;
    let (attempts, candidates) = K::quota(settings, request);
    // The band of a rating is half as wide as that of a grade.
    let candidates = if request.rating.is_some() { candidates.div_ceil(2) } else { candidates };
    let stream = Random::seed_from_u64(*seed).next_u64() ^ (u64::from(difficulty.get()) << 32);
    race(attempts.min(most), candidates, cancel, |number, budget| {
        let mut random = Random::seed_from_u64(stream ^ u64::from(number));
        K::propose(settings, request, &mut random, budget)
    })
}
