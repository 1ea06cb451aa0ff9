//! Makes an area's puzzle: backwards from its goal, and forwards from the real world at once.
//!
//! Each step is played in a copy of the world as soon as its inputs stand, so nothing is spent
//! twice and nobody is in two states. A dead end backtracks, into earlier branches if need be.
//! The planner then cuts the result down to a shortest way.

mod choices;
mod lean;
mod near;
mod prospects;
mod search;
mod setting;
mod threads;

use rand::{RngExt, seq::SliceRandom};
use rustc_hash::FxHashSet;

use self::search::{Aim, Search};
pub(super) use self::{
    prospects::Prospects,
    setting::{Draft, Setting, Shortfall},
    threads::Thread,
};
use super::{Goal, Term};
use crate::search::{Budget, Exhausted, Random};

/// A search that has gone wrong early can take long to find out, so it is started afresh with
/// other choices, and a larger allowance each round.
const FIRST_ALLOWANCE: u64 = 150;
const TRIES_PER_ROUND: usize = 3;
/// How many puzzles are tried for a goal before the next has its turn.
const TRIES_PER_GOAL: usize = 8;
const MOST_TURNS: usize = 60;

/// How much is asked of a puzzle.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standard {
    /// No needless step, its threads and its branches; or else as near to that as can be found.
    Finest,
    /// As many steps as the area asks for, and its threads.
    Threaded,
    /// As many steps as the area asks for, in so many rounds.
    Plain(u32),
    /// Any puzzle at all.
    Any,
}

impl Standard {
    pub const BRIEF: Self = Self::Plain(3);
    pub const PATIENT: Self = Self::Plain(9);
}

/// Why there is no puzzle.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Failure {
    /// Every way was tried.
    NoneFits,
    GaveUp,
    Cancelled,
}

impl From<Exhausted> for Failure {
    fn from(_: Exhausted) -> Self {
        Self::Cancelled
    }
}

/// The lengths of the puzzles that a goal has, whatever the area's `steps`.
pub(super) struct Survey {
    pub lengths: Option<(usize, usize)>,
    pub is_complete: bool,
    pub is_foreseen: bool,
}

impl Setting<'_> {
    /// A puzzle for one of `goals`.
    pub fn generate(
        mut self,
        goals: &[Goal],
        standard: Standard,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Draft, Failure> {
        let mut goals: Vec<Vec<Term>> = goals.iter().map(Goal::terms).collect();
        goals.shuffle(random);
        let least = self.area.step_limits().0;
        match standard {
            Standard::Finest => self.finest_by_any_means(&goals, random, budget),
            Standard::Threaded if !self.owed.is_empty() || !self.reserved.is_empty() => {
                let draft = self.plain(&goals, least, 3, random, budget)?;
                let is_woven = self.owed.iter().all(|thread| draft.weaves(thread, self.story));
                is_woven.then_some(draft).ok_or(Failure::GaveUp)
            }
            Standard::Threaded => self.plain(&goals, least, 6, random, budget),
            Standard::Plain(rounds) => {
                self.without_threads().plain(&goals, least, rounds, random, budget)
            }
            Standard::Any => self.without_threads().plain(&goals, 0, 5, random, budget),
        }
    }

    fn without_threads(&mut self) -> &Self {
        self.owed.clear();
        self.reserved.clear();
        self
    }

    fn finest_by_any_means(
        &mut self,
        goals: &[Vec<Term>],
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Draft, Failure> {
        if let Some(draft) = self.finest(goals, random, budget)? {
            return Ok(draft);
        }
        if !self.owed.is_empty() || !self.reserved.is_empty() {
            let shortfall = (!self.owed.is_empty()).then_some(Shortfall::Thread);
            if let Some(draft) = self.without_threads().finest(goals, random, budget)? {
                return Ok(Draft { shortfall: draft.shortfall.max(shortfall), ..draft });
            }
        }
        let draft = self.plain(goals, self.area.step_limits().0, 9, random, budget)?;
        Ok(Draft { shortfall: Some(Shortfall::NeedlessSteps), ..draft })
    }

    /// What the search for a fine puzzle may take. A story that asks for more is given longer.
    fn patience(&self) -> u64 {
        let rules = self.story.rules().len().clamp(400, 1_000) as u64;
        let is_demanding = self.area.branches > 1 || self.story.threads() > 0;
        (rules - 300) * if is_demanding { 300 } else { 30 }
    }

    /// The best of as many shortened puzzles as there is patience for.
    fn finest(
        &self,
        goals: &[Vec<Term>],
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Option<Draft>, Exhausted> {
        let mut search = Search::new(self);
        let mut goals: Vec<&Vec<Term>> =
            goals.iter().filter(|goal| search.is_worth_trying(goal)).collect();
        let (mut patience, least) = (budget.fork(self.patience()), self.area.step_limits().0);
        let (mut best, mut least_for_others) = (None::<Draft>, None);
        let (mut met, mut last_novelty) = (FxHashSet::default(), 0);
        for turn in 0..MOST_TURNS {
            // A small story soon runs out of puzzles that have not been met.
            let is_exhausted = turn >= last_novelty + 3 * goals.len();
            let Some(goal) = goals.pop().filter(|_| !is_exhausted) else { break };
            goals.insert(0, goal);
            for _ in 0..TRIES_PER_GOAL {
                budget.poll()?;
                let aim = Aim {
                    target: self.target_steps(random),
                    least,
                    is_thrifty: true,
                    stays_near: turn < 2 * goals.len(),
                    is_thorough: false,
                };
                let mut allowance = budget
                    .fork((FIRST_ALLOWANCE + 10 * least as u64) << (turn / goals.len()).min(3));
                let found = search.run(goal, aim, random, &mut allowance);
                let has_time = patience.spend(allowance.spent() + 1).is_ok();
                let gave_up = found.is_err();
                let found =
                    found.ok().flatten().filter(|draft| met.insert(draft.essence(self.story)));
                if gave_up || found.is_some() {
                    last_novelty = turn;
                }
                let shortened = found.and_then(|draft| self.shortened(draft, least, &mut patience));
                if let Some(mut draft) = shortened {
                    self.use_near_sources(&mut draft);
                    if self.owed.iter().all(|thread| draft.weaves(thread, self.story)) {
                        let others = *least_for_others
                            .get_or_insert_with(|| self.least_for_others(&mut patience));
                        if draft.shortfall.is_none()
                            && self.has_shortcut(&draft, others, &mut patience)
                        {
                            draft.shortfall = Some(Shortfall::Shortcut);
                        }
                        let is_narrow =
                            self.area.branches > 1 && self.branches(&draft) < self.area.branches;
                        draft.shortfall =
                            draft.shortfall.or(is_narrow.then_some(Shortfall::Branches));
                        best = best.into_iter().chain([draft]).min_by_key(|draft| draft.shortfall);
                    }
                }
                if !has_time
                    || patience.spend(0).is_err()
                    || best.as_ref().is_some_and(|best| best.shortfall.is_none())
                {
                    return budget.poll().map(|()| best);
                }
            }
        }
        Ok(best)
    }

    fn plain(
        &self,
        goals: &[Vec<Term>],
        least: usize,
        rounds: u32,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Draft, Failure> {
        let mut search = Search::new(self);
        // Each goal that may yet have a puzzle, and whether a quick search has found that it has none.
        let mut hopes: Vec<(&Vec<Term>, bool)> = goals.iter().map(|goal| (goal, false)).collect();
        for round in 0..rounds {
            let mut index = 0;
            'goals: while let Some((goal, is_thorough)) = hopes.get_mut(index) {
                for _ in 0..TRIES_PER_ROUND {
                    budget.poll()?;
                    let target = if least == 0 { 0 } else { self.target_steps(random) };
                    let aim = Aim {
                        target,
                        least,
                        is_thrifty: false,
                        stays_near: false,
                        is_thorough: *is_thorough,
                    };
                    let is_hopeless = !search.is_worth_trying(goal)
                        || match search.run(
                            goal,
                            aim,
                            random,
                            &mut budget.fork(FIRST_ALLOWANCE << round),
                        ) {
                            Ok(Some(mut draft)) => {
                                self.use_near_sources(&mut draft);
                                return Ok(draft);
                            }
                            Ok(None) => std::mem::replace(is_thorough, true),
                            Err(Exhausted) => false,
                        };
                    if is_hopeless {
                        hopes.remove(index);
                        continue 'goals;
                    }
                }
                index += 1;
            }
        }
        budget.poll()?;
        Err(if hopes.is_empty() { Failure::NoneFits } else { Failure::GaveUp })
    }

    /// The steps to aim for: from the lower half of the area's range at difficulty 1, and from the
    /// upper half at 5. With no range, as many as the rules and the depth allow.
    fn target_steps(&self, random: &mut Random) -> usize {
        const WITHOUT_RANGE: usize = 40;
        let Some((least, most)) = self.area.steps else { return WITHOUT_RANGE };
        let half = (most - least).div_ceil(2);
        least
            + (most - least - half) * usize::from(self.difficulty.get() - 1) / 4
            + random.random_range(0..=half)
    }

    /// For an area without `steps`, meets as many of a goal's puzzles as it can.
    pub fn survey(mut self, goal: &[Term], random: &mut Random, budget: &Budget) -> Survey {
        const WORK: u64 = 6_000;
        let mut search = Search::new(self.without_threads());
        let mut is_complete = !search.is_worth_trying(goal);
        for target in [0, usize::MAX].repeat(4) {
            let aim = Aim {
                target,
                least: usize::MAX,
                is_thrifty: false,
                stays_near: false,
                is_thorough: true,
            };
            is_complete =
                is_complete || search.run(goal, aim, random, &mut budget.fork(WORK)).is_ok();
        }
        Survey { lengths: search.lengths, is_complete, is_foreseen: search.is_foreseen(goal) }
    }
}
