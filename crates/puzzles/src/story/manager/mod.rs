//! The puzzle manager: the things in the world, the state of each area, and unlocking.

mod actions;
mod advice;
mod agenda;
mod attempts;
mod generation;
mod guard;
mod offers;
mod problems;
mod puzzle;
mod reload;
mod walkthrough;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

pub use self::{
    actions::{Action, Denial, Outcome},
    advice::{Plan, plan},
    attempts::Attempt,
    guard::Refusal,
    puzzle::Puzzle,
    walkthrough::{AreaRecord, StepRecord},
};
use super::{
    Form, Map, Name, Story, ThingId,
    generate::Thread,
    world::{Object, World},
};
use crate::Difficulty;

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
    /// The search for this area's puzzle ran out of patience. There may yet be one.
    #[error(
        "the search for a puzzle for `{0}` gave up; widen its `steps`, or add rules or spawnable items"
    )]
    GaveUp(Name),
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
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    is_guarded: bool,
    /// Empty in a save from before games drew their maps, which means the whole story.
    #[serde(default)]
    map: Map,
    /// The scenery that belongs to several areas, with those areas.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    shared: BTreeMap<ThingId, Vec<Name>>,
    /// The keys of the rules that were usable once.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    spent: BTreeSet<Name>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    threads: Vec<Thread>,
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
            is_guarded: false,
            map: Map::draw(story, seed),
            shared: BTreeMap::new(),
            spent: BTreeSet::new(),
            threads: Vec::new(),
        };
        game.adapt(story);
        game
    }

    /// A game in which every rule may be tried, and nobody is stranded.
    ///
    /// Its mode is [`Mode::EveryRule`], but an action is carried out only if it is proven that the
    /// game can still be won. Any other is [declined](Denial::Declined). Its puzzles' steps are
    /// planned again whenever the player finds another way.
    pub fn guarded(story: &Story, seed: u64, difficulty: Difficulty) -> Self {
        Self { is_guarded: true, ..Self::new(story, seed, Mode::EveryRule, difficulty) }
    }

    /// Whether it was begun by [`Game::guarded`].
    pub fn is_guarded(&self) -> bool {
        self.is_guarded
    }

    /// Whether the player may have left the puzzles' steps behind.
    fn may_stray(&self) -> bool {
        self.mode == Mode::EveryRule && !self.is_guarded
    }

    /// Its areas, and the ways between them.
    pub fn map(&self) -> &Map {
        &self.map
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

    /// Everything that exists, in locked areas too, and the [player's state](Form::facet).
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

    /// What the player carries.
    pub fn bag(&self) -> impl Iterator<Item = (ThingId, &Form)> {
        let held = self.things().filter(|(_, thing)| thing.place == Place::Held);
        held.map(|(id, thing)| (id, &thing.form)).filter(|(_, form)| form.facet().is_none())
    }

    /// The areas in which a thing stands: several if they share it, and none if it is held.
    pub fn whereabouts(&self, id: ThingId) -> &[Name] {
        let Some(Thing { place: Place::In(area), .. }) = self.thing(id) else { return &[] };
        let shared = self.shared.get(&id).filter(|areas| areas.contains(area));
        shared.map_or(std::slice::from_ref(area), Vec::as_slice)
    }

    fn is_in_reach(&self, id: ThingId) -> bool {
        self.thing(id).is_some_and(|thing| thing.place == Place::Held)
            || self.whereabouts(id).iter().any(|area| self.is_unlocked(area))
    }

    fn object(&self, id: ThingId, story: &Story) -> Option<Object> {
        let form = self.thing(id).filter(|_| self.is_in_reach(id))?.form.clone();
        let open = self.whereabouts(id).iter().filter(|area| self.is_unlocked(area));
        Some(Object { homes: (!form.is_mobile(story)).then(|| open.cloned().collect()), form })
    }

    fn world(&self, story: &Story) -> World {
        self.world_of(self.things.keys().copied(), story)
    }

    /// A world with only some of the things in it.
    fn world_of(&self, ids: impl Iterator<Item = ThingId>, story: &Story) -> World {
        let things = ids.filter_map(|id| Some((id, self.object(id, story)?))).collect();
        World { things, spent: self.spent.clone(), next_id: self.next_id }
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

    /// Whether every area of its map is solved.
    pub fn is_won(&self, story: &Story) -> bool {
        self.areas_left(story).next().is_none()
    }

    fn areas_left<'a>(&self, story: &'a Story) -> impl Iterator<Item = &'a super::Area> {
        let is_in_game = |area: &Name| self.map.has(area) || self.map == Map::default();
        story
            .areas()
            .iter()
            .filter(move |area| is_in_game(&area.name) && !self.is_solved(&area.name))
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

    fn puzzle_mut(&mut self, area: &str) -> Option<&mut Puzzle> {
        self.puzzles_mut().find(|(name, _)| &***name == area).map(|(_, puzzle)| puzzle)
    }

    /// Unlocks whatever is due. An area with no goal is solved there and then.
    fn unlock(&mut self, story: &Story) -> Vec<Name> {
        if self.map == Map::default() {
            self.map = Map::whole(story);
        }
        let mut opened = Vec::new();
        loop {
            for (area, status) in &mut self.unlocked {
                if *status == Status::Waiting
                    && story.area(area).is_some_and(|area| area.goals.is_empty())
                {
                    *status = Status::Solved;
                }
            }
            let solved = self.unlocked().filter(|area| self.is_solved(area));
            let reached =
                solved.flat_map(|area| self.map.exits(area)).filter_map(|name| story.area(name));
            let mut candidates = self.map.areas(story).filter(|area| area.start).chain(reached);
            let is_met = |other: &Name| self.is_solved(other) || !self.map.has(other);
            let due = candidates
                .find(|area| !self.is_unlocked(&area.name) && area.requires.iter().all(is_met));
            drop(candidates);
            let Some(area) = due else { return opened };
            self.unlocked.push((area.name.clone(), Status::Waiting));
            opened.push(area.name.clone());
        }
    }
}
