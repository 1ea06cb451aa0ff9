//! An area's puzzle: steps on particular things, in a partial order.
//!
//! Two steps keep the order in which they were proven if one alters a thing that the other uses.
//! Steps that are left unordered do not affect each other, so every order that remains wins.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Thing, ThingId};
use crate::story::{Form, Name, Rule, Story, Term};

/// One use of a rule.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Step {
    /// The things it is done with, in the rule's order.
    pub inputs: Vec<ThingId>,
    /// The things there will be afterwards, in the rule's order.
    pub outputs: Vec<(ThingId, Form)>,
    /// The area it must be done in, if it cannot be done anywhere.
    pub area: Option<Name>,
    /// The indices of the steps that must come before it.
    pub after: Vec<usize>,
    /// Whether it has been done.
    pub is_done: bool,
    action: String,
    signature: String,
    alters: Vec<ThingId>,
}

impl Step {
    pub(in crate::story) fn new<'a>(
        rule: &Rule,
        inputs: Vec<ThingId>,
        outputs: Vec<(ThingId, Form)>,
        alters: Vec<ThingId>,
        area: Option<Name>,
        earlier: impl Iterator<Item = &'a Step>,
    ) -> Self {
        let conflicts = |other: &Step| {
            inputs
                .iter()
                .any(|&id| other.writes(id) || alters.contains(&id) && other.inputs.contains(&id))
        };
        let after = earlier
            .enumerate()
            .filter(|(_, other)| conflicts(other))
            .map(|(index, _)| index)
            .collect();
        Self {
            inputs,
            outputs,
            area,
            after,
            is_done: false,
            action: rule.action.clone(),
            signature: rule.signature.clone(),
            alters,
        }
    }

    /// Whether it makes, changes or destroys a thing.
    fn writes(&self, id: ThingId) -> bool {
        self.alters.contains(&id)
            || !self.inputs.contains(&id) && self.outputs.iter().any(|(made, _)| *made == id)
    }

    /// The index of its rule in [`Story::rules`]. An edit to the rule's words does not lose it.
    pub fn rule(&self, story: &Story) -> Option<usize> {
        let item = self.outputs.first()?.1.item();
        let alike = || {
            story
                .yielding(item)
                .iter()
                .map(|(rule, _)| *rule)
                .filter(|&rule| story.rules()[rule].signature == self.signature)
        };
        alike().find(|&rule| story.rules()[rule].action == self.action).or_else(|| alike().next())
    }

    pub(super) fn altered(&self) -> &[ThingId] {
        &self.alters
    }
}

/// A goal, and steps that are proven to reach it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Puzzle {
    goal: Term,
    spawned: Vec<ThingId>,
    steps: Vec<Step>,
    /// What each thing that has been altered was before; `None` if it did not exist.
    undoings: BTreeMap<ThingId, Option<Thing>>,
}

impl Puzzle {
    pub(super) fn new(goal: Term, spawned: Vec<ThingId>, steps: Vec<Step>) -> Self {
        Self { goal, undoings: spawned.iter().map(|&id| (id, None)).collect(), spawned, steps }
    }

    /// What must come to exist.
    pub fn goal(&self) -> &Term {
        &self.goal
    }

    /// The things that were put into the world for it.
    pub fn spawned(&self) -> &[ThingId] {
        &self.spawned
    }

    /// All its steps, in an order that wins.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The steps that are not done.
    pub fn remaining(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().filter(|step| !step.is_done)
    }

    /// The leaves: steps that are not done and wait for no other, with their indices.
    pub fn leaves(&self) -> impl Iterator<Item = (usize, &Step)> {
        let is_done = |index: &usize| self.steps.get(*index).is_some_and(|step| step.is_done);
        self.steps
            .iter()
            .enumerate()
            .filter(move |(_, step)| !step.is_done && step.after.iter().all(is_done))
    }

    /// The longest chain of steps of which each supplies the next.
    pub fn depth(&self) -> usize {
        let mut heights = BTreeMap::<ThingId, usize>::new();
        let height = |step: &Step| {
            let height =
                1 + step.inputs.iter().filter_map(|id| heights.get(id)).max().unwrap_or(&0);
            heights.extend(
                step.outputs.iter().filter(|(id, _)| step.writes(*id)).map(|(id, _)| (*id, height)),
            );
            height
        };
        self.steps.iter().map(height).max().unwrap_or(0)
    }

    /// Whether a thing is this puzzle's alone: spawned, made or altered by it, sooner or later.
    /// No other puzzle builds on such a thing, which is what lets this one be discarded.
    pub(in crate::story) fn claims(&self, id: ThingId) -> bool {
        self.spawned.contains(&id) || self.steps.iter().any(|step| step.writes(id))
    }

    pub(in crate::story) fn will_use(&self, id: ThingId) -> bool {
        self.remaining().any(|step| step.inputs.contains(&id))
    }

    pub(super) fn mark_done(&mut self, index: usize) {
        self.steps[index].is_done = true;
    }

    pub(super) fn remember(&mut self, id: ThingId, before: Option<Thing>) {
        self.undoings.entry(id).or_insert(before);
    }

    pub(super) fn into_undoings(self) -> BTreeMap<ThingId, Option<Thing>> {
        self.undoings
    }

    /// Lets two things of the same form exchange their parts.
    pub(super) fn exchange(&mut self, a: ThingId, b: ThingId) {
        let other = |id: ThingId| {
            if id == a {
                b
            } else if id == b {
                a
            } else {
                id
            }
        };
        let in_steps = self.steps.iter_mut().flat_map(|step| {
            step.inputs
                .iter_mut()
                .chain(&mut step.alters)
                .chain(step.outputs.iter_mut().map(|(id, _)| id))
        });
        for id in in_steps.chain(&mut self.spawned) {
            *id = other(*id);
        }
        self.undoings = std::mem::take(&mut self.undoings)
            .into_iter()
            .map(|(id, before)| (other(id), before))
            .collect();
    }
}
