//! One run of a tree search or an optimizer: its budget, its goal and the best it has found.

use super::{Budget, Exhausted};

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// A candidate reached the goal.
    Solved,
    /// The work or the time ran out, or the search was cancelled.
    OutOfBudget,
    /// The search's tables would have passed the memory cap.
    OutOfMemory,
    /// There was nothing left to try: the tree was exhausted, or the climber was on a peak.
    Stuck,
}

impl From<Exhausted> for Ending {
    fn from(_: Exhausted) -> Self {
        Self::OutOfBudget
    }
}

/// A candidate that a search has scored.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate<S> {
    /// The state or the genome.
    pub value: S,
    /// Higher is better.
    pub score: f64,
    /// Its depth in a tree, or the step or generation of an optimizer that made it.
    pub depth: usize,
}

type Watcher<'a, S> = &'a mut dyn FnMut(&S, f64);

/// What every search reports to. A unit of work is one candidate scored.
///
/// The best candidate is kept however the search ends.
pub struct Quest<'a, S> {
    budget: Budget,
    goal: f64,
    best: Option<Candidate<S>>,
    deepest: usize,
    watcher: Option<Watcher<'a, S>>,
    always_polls: bool,
}

impl<'a, S: Clone> Quest<'a, S> {
    /// A quest that ends at the first score of `goal` or more. An infinite goal uses the whole budget.
    pub fn new(goal: f64, budget: &Budget) -> Self {
        Self {
            budget: budget.fork(u64::MAX),
            goal,
            best: None,
            deepest: 0,
            watcher: None,
            always_polls: false,
        }
    }

    /// Shows `watcher` every candidate and its score, in an order that the seed alone fixes.
    pub fn watched_by(self, watcher: Watcher<'a, S>) -> Self {
        Self { watcher: Some(watcher), ..self }
    }

    /// Looks at the clock after every candidate, and not just now and then.
    pub(crate) fn always_polling(self) -> Self {
        Self { always_polls: true, ..self }
    }

    /// The first candidate with the highest score.
    pub fn best(&self) -> Option<&Candidate<S>> {
        self.best.as_ref()
    }

    /// The greatest depth of any candidate.
    pub fn deepest(&self) -> usize {
        self.deepest
    }

    /// How many candidates were scored.
    pub fn evaluations(&self) -> u64 {
        self.budget.spent()
    }

    #[inline]
    pub(super) fn offer(&mut self, value: &S, score: f64, depth: usize) -> Result<(), Ending> {
        self.deepest = self.deepest.max(depth);
        if self.best.as_ref().is_none_or(|best| score > best.score) {
            self.best = Some(Candidate { value: value.clone(), score, depth });
        }
        if let Some(watcher) = &mut self.watcher {
            watcher(value, score);
        }
        let booked = self.budget.spend(1);
        if score >= self.goal {
            return Err(Ending::Solved);
        }
        booked?;
        if self.always_polls {
            self.poll()?;
        }
        if self.budget.is_spent() { Err(Ending::OutOfBudget) } else { Ok(()) }
    }

    pub(super) fn hold(&self, bytes: usize) -> Result<(), Ending> {
        self.budget.hold(bytes).map_err(|_| Ending::OutOfMemory)
    }

    pub(super) fn poll(&self) -> Result<(), Exhausted> {
        self.budget.poll()
    }
}
