//! Gives each area its puzzle as it unlocks, with an eye on the areas still to come.

use itertools::Itertools;
use rand::{SeedableRng, seq::SliceRandom};

use super::{Game, Place, Puzzle, Status, Stuck, Thing};
use crate::{
    search::{Budget, Random},
    story::{
        Area, Goal, Name, Rule, Step, Story, ThingId,
        generate::{Failure, Setting, Standard, Survey, Thread},
    },
};

/// How many fine puzzles, and then how many plain ones, are tried for an area before one is taken
/// that may spoil a later area.
const FINE_TRIES: u64 = 6;
const FINE_TRIES_FOR_A_THREAD: u64 = 16;
const PLAIN_TRIES: u64 = 12;
/// How many threads are rehearsed for each that is wanted.
const THREAD_TRIES: usize = 8;

/// What a puzzle leaves possible in the areas still to come, the best last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outlook {
    Stuck,
    ShortPuzzles,
    ThreadLost,
    NoThreads,
    Clear,
}

impl Game {
    /// Makes a puzzle for each area that is waiting for one.
    ///
    /// This is slow, as is an action in a [guarded](Game::guarded) game. A host with frames to draw
    /// runs them on a clone in the background.
    ///
    /// # Errors
    ///
    /// [`Stuck::NoPuzzle`], [`Stuck::GaveUp`] or [`Stuck::Cancelled`]. The area goes on waiting.
    pub fn generate(&mut self, story: &Story, budget: &Budget) -> Result<(), Stuck> {
        let mut outcome = Ok(());
        self.unlock(story);
        while self.waiting().is_some() && outcome.is_ok() {
            outcome = self.generate_next(story, budget);
        }
        self.mark_held_up(story);
        outcome
    }

    pub(in crate::story) fn generate_next(
        &mut self,
        story: &Story,
        budget: &Budget,
    ) -> Result<(), Stuck> {
        // A puzzle that was discarded may have left another without its footing.
        for area in self.beyond_repair(story) {
            self.discard_puzzle(&area);
        }
        let Some(name) = self.waiting().cloned() else { return Ok(()) };
        let area = story.area(&name).ok_or(Stuck::NoPuzzle(name))?;
        self.reserve_threads(story, budget)?;
        let is_last = self.map.areas(story).all(|area| self.is_unlocked(&area.name));
        let wanted = if is_last { story.threads() } else { self.threads.len() };
        let (mut best, mut recast) = (None::<(Outlook, Self)>, None::<Self>);
        let mut fine_tries = FINE_TRIES;
        for attempt in 0.. {
            let standard = if attempt < fine_tries { Standard::Finest } else { Standard::PATIENT };
            let game = recast.as_ref().unwrap_or(self);
            let mut trial =
                match game.with_puzzle(story, area, &area.goals, attempt, standard, budget) {
                    Err(Stuck::NoPuzzle(_) | Stuck::GaveUp(_))
                        if best.is_some() || self.is_guarded =>
                    {
                        break;
                    }
                    other => other?,
                };
            if let Some(puzzle) = trial.puzzle_mut(&area.name).filter(|_| attempt >= fine_tries) {
                puzzle.shortfall = Some(crate::story::generate::Shortfall::NeedlessSteps);
            }
            let mut outlook = trial.outlook(story, budget)?;
            recast = None;
            if trial.threads.len() < wanted && attempt < fine_tries {
                recast = Some(self.with_other_threads(story, area, &trial.threads, attempt));
                fine_tries = FINE_TRIES_FOR_A_THREAD;
            }
            if trial.threads.len() < wanted {
                outlook = outlook.min(Outlook::ThreadLost);
            }
            if best.as_ref().is_none_or(|(known, _)| outlook > *known) {
                best = Some((outlook, trial));
            }
            let enough =
                if attempt + 1 < fine_tries { Outlook::Clear } else { Outlook::ThreadLost };
            if best.as_ref().is_some_and(|(outlook, _)| *outlook >= enough)
                || attempt + 1 == fine_tries + PLAIN_TRIES
            {
                break;
            }
        }
        *self = match best {
            Some((outlook, trial)) if outlook > Outlook::Stuck || !self.is_guarded => trial,
            // This is the very puzzle by which the last action was proven safe.
            _ => self.with_puzzle(story, area, &area.goals, 0, Standard::Any, budget)?,
        };
        Ok(())
    }

    /// A puzzle can use up what an area still to come cannot do without.
    fn outlook(&self, story: &Story, budget: &Budget) -> Result<Outlook, Stuck> {
        let goes_on = |standard| match self.rehearse(story, standard, budget) {
            Err(Stuck::Cancelled) => Err(Stuck::Cancelled),
            outcome => Ok(matches!(outcome, Ok(()) | Err(Stuck::OffPlan(_)))),
        };
        Ok(if self.is_guarded && !goes_on(Standard::Any)? {
            Outlook::Stuck
        } else if goes_on(Standard::Threaded)? {
            Outlook::Clear
        } else if self.reserved().next().is_some() && goes_on(Standard::Plain(6))? {
            Outlook::NoThreads
        } else if self.is_guarded {
            Outlook::ShortPuzzles
        } else {
            Outlook::Stuck
        })
    }

    /// The threads whose areas have no puzzle yet.
    fn reserved(&self) -> impl Iterator<Item = &Thread> {
        self.threads.iter().filter(|thread| self.is_to_come(&thread.area))
    }

    /// Problems that are on view although no puzzle has them yet, since their means lie in an area
    /// that is still to open. Each is a thing, and the rule that will be used on it.
    pub fn threads<'a>(&self, story: &'a Story) -> impl Iterator<Item = (ThingId, &'a Rule)> {
        self.reserved().filter_map(|thread| Some((thread.subject, thread.rules(story).next()?)))
    }

    pub(super) fn is_to_come(&self, area: &str) -> bool {
        self.status(area).is_none_or(|status| *status == Status::Waiting)
    }

    /// Chooses as many threads as are lacking, each proven by a rehearsal of the whole game.
    fn reserve_threads(&mut self, story: &Story, budget: &Budget) -> Result<(), Stuck> {
        let lacking = story.threads().saturating_sub(self.threads.len());
        if lacking == 0 {
            return Ok(());
        }
        let mut random = self.random("threads", self.unlocked.len() as u64);
        let locked = self.map.areas(story).filter(|area| !self.is_unlocked(&area.name));
        let mut candidates: Vec<Thread> =
            locked.flat_map(|area| self.possible_threads(story, area)).collect();
        candidates.shuffle(&mut random);
        for _ in 0..THREAD_TRIES * lacking {
            candidates.retain(|new| self.threads.iter().all(|old| old.subject != new.subject));
            let crowding =
                |new: &&Thread| self.threads.iter().filter(|old| old.area == new.area).count();
            let Some(next) = candidates.iter().position_min_by_key(crowding) else { break };
            self.threads.push(candidates.remove(next));
            match self.rehearse(story, Standard::Threaded, budget) {
                Ok(()) if self.threads.len() == story.threads() => break,
                Ok(()) => {}
                Err(stuck) => {
                    self.threads.pop();
                    if stuck == Stuck::Cancelled {
                        return Err(stuck);
                    }
                }
            }
        }
        Ok(())
    }

    /// They begin in the areas that must come before, or that have.
    fn possible_threads(&self, story: &Story, area: &Area) -> Vec<Thread> {
        let solved = self.map.areas(story).filter(|other| self.is_solved(&other.name));
        let earlier = self.map.before(story, &area.name).into_iter().chain(solved);
        let earlier = earlier.unique_by(|other| &other.name).collect_vec();
        Thread::candidates(story, &earlier, area, |area| self.scenery(area))
    }

    /// A thread that a rehearsal could weave may fit no fine puzzle. Another then takes its place.
    fn with_other_threads(
        &self,
        story: &Story,
        area: &Area,
        kept: &[Thread],
        attempt: u64,
    ) -> Self {
        let mut candidates = self.possible_threads(story, area);
        candidates.shuffle(&mut self.random("threads", attempt));
        let threads = kept.iter().cloned().chain(candidates).unique_by(|thread| thread.subject);
        Self { threads: threads.take(story.threads()).collect(), ..self.clone() }
    }

    fn random(&self, purpose: &str, attempt: u64) -> Random {
        let numbers = [self.seed, self.regenerations, attempt].map(u64::to_le_bytes);
        let stream = [numbers.as_flattened(), purpose.as_bytes()].concat();
        Random::seed_from_u64(self.seed << 32 ^ u64::from(crc32fast::hash(&stream)))
    }

    fn setting<'a>(&self, story: &'a Story, area: &'a Area) -> Setting<'a> {
        let (now, agenda) = (self.world(story), self.agenda());
        let mut later = now.clone();
        if self.puzzles().next().is_some() {
            let projection = self.project(story, None);
            let broken: Vec<&Puzzle> =
                projection.unmet.iter().filter_map(|area| self.puzzle(area)).collect();
            later = projection.world;
            later.things.retain(|&id, _| !broken.iter().any(|puzzle| puzzle.claims(id)));
        }
        let promised = agenda.iter().flat_map(|(.., step)| &step.outputs).map(|(_, form)| form);
        let distances = self.map.distances(&area.name);
        let mut meanwhile = self.map.opening(story, |other| other.name != area.name);
        meanwhile.retain(|other| !self.is_unlocked(&other.name));
        let (owed, reserved) =
            self.reserved().cloned().partition(|thread| thread.area == area.name);
        Setting {
            story,
            area,
            difficulty: self.difficulty,
            other_goals: self.puzzles().map(|(_, puzzle)| puzzle.terms()).collect(),
            other_steps: agenda.len(),
            other_locks: Step::locks(agenda.iter().map(|&(.., step)| step), story),
            foreseen: now
                .things
                .values()
                .map(|thing| &thing.form)
                .chain(promised)
                .cloned()
                .collect(),
            open_areas: self
                .unlocked()
                .cloned()
                .sorted_by_key(|other: &Name| distances.get(other).copied().unwrap_or(usize::MAX))
                .collect(),
            opening_meanwhile: meanwhile,
            distances,
            owed,
            reserved,
            now,
            later,
        }
    }

    pub(in crate::story) fn survey(
        &self,
        story: &Story,
        area: &Area,
        goal: &Goal,
        budget: &Budget,
    ) -> Survey {
        let unbounded = Area { steps: None, ..area.clone() };
        self.setting(story, &unbounded).survey(
            &goal.terms(),
            &mut self.random(&area.name, 0),
            budget,
        )
    }

    /// This game with a puzzle for one of `goals` set up in a waiting area, and proven.
    pub(in crate::story) fn with_puzzle(
        &self,
        story: &Story,
        area: &Area,
        goals: &[Goal],
        attempt: u64,
        standard: Standard,
        budget: &Budget,
    ) -> Result<Self, Stuck> {
        let mut random = self.random(&area.name, attempt);
        let draft = self.setting(story, area).generate(goals, standard, &mut random, budget);
        let mut draft = draft.map_err(|failure| match failure {
            Failure::NoneFits => Stuck::NoPuzzle(area.name.clone()),
            Failure::GaveUp => Stuck::GaveUp(area.name.clone()),
            Failure::Cancelled => Stuck::Cancelled,
        })?;
        let mut game = self.clone();
        game.next_id = draft.next_id;
        game.threads.retain(|thread| thread.area != area.name || draft.weaves(thread, story));
        for (id, form) in &draft.spawns {
            game.things
                .insert(*id, Thing { form: form.clone(), place: Place::In(area.name.clone()) });
        }
        let first_turn = self.agenda().last().map_or(0, |(.., step)| step.turn + 1);
        for (turn, step) in (first_turn..).zip(&mut draft.steps) {
            step.turn = turn;
        }
        game.set_status(&area.name, Status::Open(Puzzle::new(draft)));
        let broken = game.unplayable(story);
        assert!(
            broken
                .iter()
                .all(|other| *other != area.name && self.unplayable(story).contains(other)),
            "the puzzle for {} broke {broken:?}",
            area.name
        );
        Ok(game)
    }

    /// This game with one more of an item, as it was when new.
    pub(in crate::story) fn with_another(
        &self,
        story: &Story,
        item: &Name,
        area: &Name,
    ) -> (Self, ThingId) {
        let mut game = self.clone();
        let (id, form) = (game.next_id.advance(), crate::story::Form::new(item, story));
        game.things.insert(id, Thing { form, place: Place::In(area.clone()) });
        (game, id)
    }
}
