//! All that a new puzzle has to fit in with, and a puzzle that has not touched the world yet.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{Thread, prospects::Bans};
use crate::{
    Difficulty,
    story::{
        Area, Form, Name, Step, Story, Term, ThingId,
        rule::Origin,
        world::{Object, World},
    },
};

pub(in crate::story) struct Setting<'a> {
    pub story: &'a Story,
    pub area: &'a Area,
    pub difficulty: Difficulty,
    pub now: World,
    /// The world as the open puzzles will leave it. The new one is built on this, and so uses the
    /// tools that they make.
    pub later: World,
    /// The goals of those puzzles, how many steps they have left, and the locks among those.
    pub other_goals: Vec<Vec<Term>>,
    pub other_steps: usize,
    pub other_locks: Vec<usize>,
    /// Every form that exists in reach or that an open puzzle will make.
    pub foreseen: Vec<Form>,
    /// The unlocked areas, from this one outwards.
    pub open_areas: Vec<Name>,
    /// The areas that may unlock before this one is solved.
    pub opening_meanwhile: Vec<&'a Area>,
    pub distances: BTreeMap<Name, usize>,
    /// The threads that end here, and those that end in areas still to come.
    pub owed: Vec<Thread>,
    pub reserved: Vec<Thread>,
}

/// A standard that a puzzle misses, the gravest last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(in crate::story) enum Shortfall {
    Branches,
    /// No shorter way was found, nor was it proven that there is none.
    Unproven,
    /// Another area opens a shorter way.
    Shortcut,
    Thread,
    NeedlessSteps,
}

#[derive(Clone)]
pub(in crate::story) struct Draft {
    pub goal: Vec<Term>,
    pub spawns: Vec<(ThingId, Form)>,
    pub steps: Vec<Step>,
    pub next_id: ThingId,
    pub shortfall: Option<Shortfall>,
}

impl Draft {
    pub fn drop_unused_spawns(&mut self) {
        let steps = &self.steps;
        self.spawns.retain(|(id, _)| steps.iter().any(|step| step.inputs.contains(id)));
    }

    /// What tells it from another, whatever the order of its steps.
    pub fn essence(&self, story: &Story) -> (Vec<Term>, Vec<Option<usize>>, Vec<Form>) {
        let rules = self.steps.iter().map(|step| step.rule(story)).sorted().collect();
        (
            self.goal.clone(),
            rules,
            self.spawns.iter().map(|(_, form)| form.clone()).sorted().collect(),
        )
    }

    pub fn weaves(&self, thread: &Thread, story: &Story) -> bool {
        self.steps.iter().any(|step| {
            step.inputs[0] == thread.subject
                && step.rule(story).is_some_and(|rule| story.rules()[rule].key == thread.rule)
        })
    }
}

impl Setting<'_> {
    pub(super) fn distance(&self, area: &Name) -> usize {
        self.distances.get(area).copied().unwrap_or(self.distances.len())
    }

    pub(super) fn distance_to(&self, object: &Object) -> usize {
        object
            .homes
            .iter()
            .flat_map(|homes| &**homes)
            .map(|home| self.distance(home))
            .min()
            .unwrap_or(0)
    }

    /// A world with a draft's spawns in it.
    pub(super) fn stocked(&self, world: &World, draft: &Draft) -> World {
        let spawned = |(id, form): &(ThingId, Form)| {
            (*id, Object::new(form.clone(), &self.area.name, self.story))
        };
        let mut world = World { next_id: draft.next_id, ..world.clone() };
        world.things.extend(draft.spawns.iter().map(spawned));
        world
    }

    pub(super) fn meets_another_goal(&self, form: &Form) -> bool {
        self.other_goals.iter().flatten().any(|term| form.matches(term, self.story))
    }

    /// The rules of the threads that end elsewhere, and what they make.
    pub(super) fn bans(&self) -> Bans {
        let mut bans = Bans::default();
        for rule in self.reserved.iter().flat_map(|thread| thread.rules(self.story)) {
            bans.rules.insert(rule.number);
            if let Origin::New(item) = &rule.origins[0] {
                bans.items.insert(item.clone());
            }
        }
        bans
    }

    /// Whether a draft's steps reach its goal with the last of them and no sooner, and meet no other.
    pub(super) fn ends_rightly(&self, draft: &Draft) -> bool {
        let (story, mut world) = (self.story, self.stocked(&self.later, draft));
        let is_right = |(index, step): (usize, &Step)| {
            let is_last = index + 1 == draft.steps.len();
            let outputs: Vec<ThingId> =
                step.output_ids().take(if is_last { 1 } else { usize::MAX }).collect();
            world.replay(story, step).is_some()
                && world.meeting(story, &draft.goal, &outputs).is_some() == is_last
                && !step.outputs.iter().any(|(_, form)| self.meets_another_goal(form))
        };
        !draft.steps.is_empty() && draft.steps.iter().enumerate().all(is_right)
    }

    /// How many of a draft's steps can be begun with at once.
    pub(super) fn branches(&self, draft: &Draft) -> usize {
        let world = self.stocked(&self.now, draft);
        let is_open =
            |step: &&Step| step.after.is_empty() && world.effect_of(self.story, step).is_some();
        draft.steps.iter().filter(is_open).count()
    }
}
