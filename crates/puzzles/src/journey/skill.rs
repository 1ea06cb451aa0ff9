//! A player's skill: the rating of the puzzles that they solve three times in four.
//!
//! Outcomes follow an ordered logistic model, and the belief about the skill is kept whole, on a
//! grid.

use super::Outcome;

const STEP: f64 = 0.025;
const STEPS: usize = 301;
/// How fast the odds of success fall, in natural logarithms to a grade.
const SLOPE: f64 = 3.0;
/// How far a skill may move between two puzzles, as a standard deviation.
const DRIFT: f64 = 0.07;
const DRIFT_STEPS: usize = 10;
/// In a lapse, anyone plays as if this far above the puzzle.
const LUCK: f64 = 0.3;

fn logistic(x: f64) -> f64 {
    1.0 / (1.0 + libm::exp(-x))
}

/// The chance of an outcome for a player of that skill. Each is one unit of log odds from the next.
pub(super) fn chance(outcome: Outcome, skill: f64, rating: f64) -> f64 {
    let odds = SLOPE * (skill - rating) + libm::log(3.0);
    let at_least = |rank: usize| match rank {
        0 => 1.0,
        6 => 0.0,
        _ => logistic(odds + Outcome::Laboured as usize as f64 - rank as f64),
    };
    at_least(outcome as usize) - at_least(outcome as usize + 1)
}

/// How likely each skill is, up to a factor.
#[derive(Clone, Debug)]
pub(super) struct Belief(Vec<f64>);

fn skill_at(step: usize) -> f64 {
    step as f64 * STEP
}

/// Most newcomers are beginners, but any skill is possible.
impl Default for Belief {
    fn default() -> Self {
        let prior = |skill: f64| libm::exp(-skill / 2.0) * logistic(20.0 * (skill - 0.3));
        Self((0..STEPS).map(skill_at).map(prior).collect())
    }
}

impl Belief {
    pub fn likeliest(&self) -> f64 {
        skill_at((0..STEPS).max_by(|&a, &b| self.0[a].total_cmp(&self.0[b])).unwrap_or(0))
    }

    /// `lapse` is the chance that the outcome had nothing to do with skill.
    pub fn observe(&mut self, outcome: Outcome, rating: f64, lapse: f64) {
        let bell: [f64; DRIFT_STEPS + 1] =
            std::array::from_fn(|apart| libm::exp(-0.5 * (skill_at(apart) / DRIFT).powi(2)));
        let by_luck = lapse * chance(outcome, rating + LUCK, rating);
        let after = |step: usize| {
            let near = step.saturating_sub(DRIFT_STEPS)..STEPS.min(step + DRIFT_STEPS + 1);
            let drifted: f64 = near.map(|from| self.0[from] * bell[from.abs_diff(step)]).sum();
            drifted * (by_luck + (1.0 - lapse) * chance(outcome, skill_at(step), rating))
        };
        let weights: Vec<f64> = (0..STEPS).map(after).collect();
        let total: f64 = weights.iter().sum();
        self.0 = weights.into_iter().map(|weight| weight / total).collect();
    }
}
