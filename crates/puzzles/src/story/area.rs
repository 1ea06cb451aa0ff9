//! Areas and their goals.

use std::collections::BTreeMap;

use super::{
    Item, Name, Term,
    format::{AreaText, GoalText, MAX_STEPS, Settings, Word},
    item::FLOOR,
    name::{name, spaced},
    sources::{Sources, Spot, Topic},
};

/// One of the things that an area may ask for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Goal {
    /// What must come to exist.
    pub term: Term,
    /// What must exist at the same time, each term met by a thing of its own.
    pub also: Vec<Term>,
    /// How that is put to the player; with an `objective`, only to one who asks for a hint.
    pub hint: String,
    /// The problem, as the world puts it.
    pub objective: Option<String>,
    /// Who puts it.
    pub speaker: Option<String>,
    pub(super) spot: Spot,
}

impl Goal {
    fn new(text: &GoalText, player: Option<&Name>, sources: &Sources) -> Self {
        let written =
            Term::parse_list(&text.term.0).expect("terms are checked before they are built");
        let mut terms = written.into_iter().flat_map(|(_, term)| {
            if Some(&term.kind) == player { term.split() } else { vec![term] }
        });
        Self {
            term: terms.next().expect("a goal asks for something"),
            also: terms.collect(),
            hint: text.hint.clone(),
            objective: text.objective.clone(),
            speaker: text.speaker.clone(),
            spot: sources.spot(Topic::Areas, &text.term),
        }
    }

    pub(super) fn terms(&self) -> Vec<Term> {
        [&self.term].into_iter().chain(&self.also).cloned().collect()
    }
}

impl std::fmt::Display for Goal {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.term.fmt(f)?;
        self.also.iter().try_for_each(|term| write!(f, ", {term}"))
    }
}

/// A part of the world with one puzzle.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Area {
    /// Its name in the files.
    pub name: Name,
    /// What players see it called.
    pub title: String,
    /// Whether it is open from the beginning.
    pub start: bool,
    /// Its puzzle has one of these. With none, it is solved as it unlocks.
    pub goals: Vec<Goal>,
    /// The longest chain of steps in its puzzle.
    pub max_depth: usize,
    /// The areas that solving it may unlock. [`Map`](super::Map) has those of one game.
    pub connects: Vec<Name>,
    /// Areas that must be solved too before it unlocks, if the game has them.
    pub requires: Vec<Name>,
    /// The items that stand in it before anything is generated.
    pub scenery: Vec<Name>,
    /// How many places of each sort it has for things to be spawned on.
    pub places: BTreeMap<Name, usize>,
    /// The least and most steps, if the designer gave them.
    pub(super) steps: Option<(usize, usize)>,
    /// How many steps of its puzzle can be begun with, at the least.
    pub(super) branches: usize,
    pub(super) is_optional: bool,
    /// The least and most of `connects` that a game keeps.
    pub(super) exits: Option<(usize, usize)>,
    pub(super) needs: Vec<Name>,
    pub(super) excludes: Vec<Name>,
    pub(super) spot: Spot,
}

impl Area {
    pub(super) fn new(
        text: &AreaText,
        settings: &Settings,
        player: Option<&Name>,
        sources: &Sources,
    ) -> Self {
        let names = |words: &[Word]| words.iter().map(Word::name).collect();
        let branches = text.branches.or(settings.branches.filter(|_| !text.start));
        Self {
            name: text.name.name(),
            title: text.title.clone().unwrap_or_else(|| spaced(&text.name.name())),
            start: text.start,
            goals: text.goals.iter().map(|goal| Goal::new(goal, player, sources)).collect(),
            max_depth: text.max_depth.map_or(1, |depth| depth.get()),
            connects: names(&text.connects),
            requires: names(&text.requires),
            scenery: names(&text.scenery),
            places: text.places.iter().map(|(sort, count)| (name(sort), count.get())).collect(),
            steps: text.steps.map(|steps| (steps.least, steps.most)),
            branches: branches.map_or(1, |branches| branches.get()),
            is_optional: text.optional,
            exits: text.exits.map(|exits| (exits.least, exits.most)),
            needs: names(&text.needs),
            excludes: names(&text.excludes),
            spot: sources.spot(Topic::Areas, &text.name),
        }
    }

    pub(super) fn step_limits(&self) -> (usize, usize) {
        self.steps.unwrap_or((1, MAX_STEPS as usize))
    }

    /// How many things can be spawned on a sort of place.
    pub(super) fn room_on(&self, sort: &str) -> usize {
        self.places.get(sort).copied().unwrap_or(if sort == FLOOR { usize::MAX } else { 0 })
    }

    pub(super) fn can_spawn(&self, item: &Item) -> bool {
        item.spawnable && item.is_allowed_in(&self.name) && self.room_on(&item.spawn_on) > 0
    }
}
