//! The puzzle manager: the things in the world, the state of each area, and unlocking.

mod actions;
mod puzzle;
mod reload;
mod walkthrough;

use std::collections::BTreeMap;

use rand::SeedableRng;
use serde::{Deserialize, Serialize};

pub use self::{
    actions::{Action, Denial, Outcome},
    puzzle::{Puzzle, Step},
    walkthrough::{AreaRecord, StepRecord},
};
use super::{Area, Form, Goal, Name, Story, generate::generate};
use crate::{
    Difficulty,
    search::{Budget, Random},
};

/// How many puzzles are tried for an area before one is taken that may spoil a later area.
const LOOKAHEAD_TRIES: u64 = 12;

/// Names one thing for as long as it exists.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize,
)]
#[serde(transparent)]
pub struct ThingId(u32);

impl ThingId {
    /// Takes this id, and moves on to the next.
    pub(super) fn advance(&mut self) -> Self {
        std::mem::replace(self, Self(self.0.wrapping_add(1)))
    }
}

/// Where a thing is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Place {
    /// In the player's inventory.
    Held,
    /// In this area.
    In(Name),
}

/// One instance of an item.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Thing {
    /// What it is.
    pub form: Form,
    /// Where it is.
    pub place: Place,
}

/// Which rules the player may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mode {
    /// Only the steps of open puzzles. No order of them can strand the player.
    #[default]
    OwnRules,
    /// Every rule whose inputs are to hand, fail states included.
    EveryRule,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Status {
    /// Unlocked, and without a puzzle yet.
    Waiting,
    Open(Puzzle),
    Solved,
}

/// Why a game cannot go on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stuck {
    /// No goal of this area can be reached from the world as it is.
    #[error(
        "no puzzle for `{0}` fits the world as it stands; raise its `max_depth`, widen its `steps`, or add rules or spawnable items"
    )]
    NoPuzzle(Name),
    /// A game in the every-rule mode has left its puzzles' steps.
    #[error("the remaining steps of `{0}` can no longer be played")]
    OffPlan(Name),
    /// The budget's flag was raised, or its time ran out.
    #[error("generation was cancelled")]
    Cancelled,
}

/// One playthrough. Every method takes the [`Story`] that the game was begun with, or last
/// [adapted](Game::adapt) to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Game {
    seed: u64,
    mode: Mode,
    difficulty: Difficulty,
    things: BTreeMap<ThingId, Thing>,
    next_id: ThingId,
    /// In the order in which they unlocked.
    unlocked: Vec<(Name, Status)>,
    /// The scenery that each area has been given, by item, whether or not it still exists.
    scenery: BTreeMap<Name, Vec<(Name, ThingId)>>,
    regenerations: u64,
    failure: Option<String>,
}

impl Game {
    /// A world with its scenery, and its start areas waiting for [`Game::generate`].
    ///
    /// A higher difficulty leans to the longer end of each area's `steps`.
    pub fn new(story: &Story, seed: u64, mode: Mode, difficulty: Difficulty) -> Self {
        let mut game = Self {
            seed,
            mode,
            difficulty,
            things: BTreeMap::new(),
            next_id: ThingId::default(),
            unlocked: Vec::new(),
            scenery: BTreeMap::new(),
            regenerations: 0,
            failure: None,
        };
        game.adapt(story);
        game
    }

    /// The seed that it began with.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Which rules the player may use.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// The difficulty that it began with.
    pub fn difficulty(&self) -> Difficulty {
        self.difficulty
    }

    /// Everything that exists, in locked areas too.
    pub fn things(&self) -> impl Iterator<Item = (ThingId, &Thing)> {
        self.things.iter().map(|(&id, thing)| (id, thing))
    }

    /// One thing, if it still exists.
    pub fn thing(&self, id: ThingId) -> Option<&Thing> {
        self.things.get(&id)
    }

    /// The item and the id of all the scenery that an area was given, in the order given.
    pub fn scenery(&self, area: &str) -> &[(Name, ThingId)] {
        self.scenery.get(area).map_or(&[], Vec::as_slice)
    }

    pub(super) fn things_in_reach(&self) -> impl Iterator<Item = (ThingId, &Thing)> {
        self.things().filter(|(_, thing)| match &thing.place {
            Place::Held => true,
            Place::In(area) => self.is_unlocked(area),
        })
    }

    pub(super) fn next_id(&self) -> ThingId {
        self.next_id
    }

    /// The areas that the player may enter, in the order in which they unlocked.
    pub fn unlocked(&self) -> impl Iterator<Item = &Name> {
        self.unlocked.iter().map(|(area, _)| area)
    }

    /// Whether the player may enter an area.
    pub fn is_unlocked(&self, area: &str) -> bool {
        self.status(area).is_some()
    }

    /// Whether an area's goal has been met.
    pub fn is_solved(&self, area: &str) -> bool {
        self.status(area) == Some(&Status::Solved)
    }

    /// Whether every area is solved.
    pub fn is_won(&self, story: &Story) -> bool {
        story.areas().iter().all(|area| self.is_solved(&area.name))
    }

    /// Why the game is lost, if a fail-state rule was used.
    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    /// The puzzles in progress, with their areas.
    pub fn puzzles(&self) -> impl Iterator<Item = (&Name, &Puzzle)> {
        self.unlocked.iter().filter_map(|(area, status)| {
            if let Status::Open(puzzle) = status { Some((area, puzzle)) } else { None }
        })
    }

    /// An area's puzzle, if it is in progress.
    pub fn puzzle(&self, area: &str) -> Option<&Puzzle> {
        self.puzzles().find(|(name, _)| &***name == area).map(|(_, puzzle)| puzzle)
    }

    /// The first unlocked area that has no puzzle yet.
    pub fn waiting(&self) -> Option<&Name> {
        self.unlocked.iter().find(|(_, status)| *status == Status::Waiting).map(|(area, _)| area)
    }

    fn status(&self, area: &str) -> Option<&Status> {
        self.unlocked.iter().find(|(name, _)| &**name == area).map(|(_, status)| status)
    }

    fn set_status(&mut self, area: &str, status: Status) -> Option<Status> {
        self.unlocked
            .iter_mut()
            .find(|(name, _)| &**name == area)
            .map(|(_, old)| std::mem::replace(old, status))
    }

    fn puzzles_mut(&mut self) -> impl Iterator<Item = (&Name, &mut Puzzle)> {
        self.unlocked.iter_mut().filter_map(|(area, status)| {
            if let Status::Open(puzzle) = status { Some((&*area, puzzle)) } else { None }
        })
    }

    /// Unlocks whatever is due, and returns it.
    fn unlock(&mut self, story: &Story) -> Vec<Name> {
        let reached = self
            .unlocked()
            .filter(|area| self.is_solved(area))
            .filter_map(|area| story.area(area))
            .flat_map(|area| &area.connects);
        let candidates = story
            .areas()
            .iter()
            .filter(|area| area.start)
            .chain(reached.filter_map(|name| story.area(name)));
        let mut due: Vec<Name> = Vec::new();
        for area in candidates.filter(|area| {
            !self.is_unlocked(&area.name) && area.requires.iter().all(|other| self.is_solved(other))
        }) {
            due.extend((!due.contains(&area.name)).then(|| area.name.clone()));
        }
        self.unlocked.extend(due.iter().map(|area| (area.clone(), Status::Waiting)));
        due
    }

    /// Makes a puzzle for each area that is waiting for one.
    ///
    /// This is the only slow call. A host with frames to draw runs it on a clone in the background.
    ///
    /// # Errors
    ///
    /// [`Stuck::NoPuzzle`] or [`Stuck::Cancelled`]. The area goes on waiting.
    pub fn generate(&mut self, story: &Story, budget: &Budget) -> Result<(), Stuck> {
        while let Some(area) = self.waiting().and_then(|area| story.area(area)) {
            let mut chosen = None;
            for attempt in 0..LOOKAHEAD_TRIES {
                let trial = match self.with_puzzle(story, area, &area.goals, attempt, budget) {
                    Err(Stuck::NoPuzzle(_)) if chosen.is_some() => break,
                    other => other?,
                };
                // A puzzle can use up what an area still to come cannot do without.
                let is_last = story.areas().iter().all(|area| {
                    trial.status(&area.name).is_some_and(|status| *status != Status::Waiting)
                });
                let future =
                    if is_last { Ok(Vec::new()) } else { trial.clone().rehearse(story, budget) };
                chosen = Some(trial);
                if !matches!(future, Err(Stuck::NoPuzzle(_))) {
                    break;
                }
            }
            *self = chosen.expect("at least one try");
        }
        Ok(())
    }

    /// This game with a puzzle for one of `goals` set up in a waiting area, and proven.
    pub(super) fn with_puzzle(
        &self,
        story: &Story,
        area: &Area,
        goals: &[Goal],
        attempt: u64,
        budget: &Budget,
    ) -> Result<Self, Stuck> {
        let stream = [
            &self.seed.to_le_bytes()[..],
            &self.regenerations.to_le_bytes(),
            &attempt.to_le_bytes(),
            area.name.as_bytes(),
        ]
        .concat();
        let mut random =
            Random::seed_from_u64(self.seed << 32 ^ u64::from(crc32fast::hash(&stream)));
        let draft = generate(story, self, area, goals, &mut random, budget)
            .map_err(|_| Stuck::Cancelled)?;
        let draft = draft.ok_or_else(|| Stuck::NoPuzzle(area.name.clone()))?;
        let mut game = self.clone();
        game.next_id = draft.next_id;
        game.things.extend(draft.spawns.iter().map(|(id, form)| {
            (*id, Thing { form: form.clone(), place: Place::In(area.name.clone()) })
        }));
        game.set_status(
            &area.name,
            Status::Open(Puzzle::new(
                draft.goal,
                draft.spawns.iter().map(|(id, _)| *id).collect(),
                draft.steps,
            )),
        );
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

    /// Undoes all that an area's puzzle spawned, made, changed or used up, and leaves the area
    /// waiting for a different one. Other open puzzles, and what earlier areas gave, stay.
    pub fn discard_puzzle(&mut self, area: &str) {
        if self.puzzle(area).is_some()
            && let Some(Status::Open(puzzle)) = self.set_status(area, Status::Waiting)
        {
            self.regenerations += 1;
            for (id, before) in puzzle.into_undoings() {
                if !self.puzzles().any(|(_, other)| other.claims(id)) {
                    match before {
                        Some(thing) => self.things.insert(id, thing),
                        None => self.things.remove(&id),
                    };
                }
            }
        }
    }
}
