//! An area's puzzle: steps on particular things, in a partial order.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Thing;
use crate::story::{
    Goal, Name, Step, Term, ThingId,
    generate::{Draft, Shortfall},
};

/// A goal, and steps that are proven to reach it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Puzzle {
    goal: Term,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    also: Vec<Term>,
    spawned: Vec<ThingId>,
    pub(super) steps: Vec<Step>,
    /// What each thing that has been altered was before; `None` if it did not exist.
    pub(super) undoings: BTreeMap<ThingId, Option<Thing>>,
    /// The rules that were usable once and have been used for it, each with its main output.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) spent: Vec<(Name, ThingId)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(in crate::story) shortfall: Option<Shortfall>,
}

impl Puzzle {
    pub(super) fn new(mut draft: Draft) -> Self {
        let spawned: Vec<ThingId> = draft.spawns.iter().map(|(id, _)| *id).collect();
        Self {
            goal: draft.goal.remove(0),
            also: draft.goal,
            undoings: spawned.iter().map(|&id| (id, None)).collect(),
            spawned,
            steps: draft.steps,
            spent: Vec::new(),
            shortfall: draft.shortfall,
        }
    }

    /// What must come to exist; of a goal of several terms, the first.
    pub fn goal(&self) -> &Term {
        &self.goal
    }

    /// Whether this is its goal.
    pub fn is_for(&self, goal: &Goal) -> bool {
        self.goal == goal.term && self.also == goal.also
    }

    pub(super) fn terms(&self) -> Vec<Term> {
        [&self.goal].into_iter().chain(&self.also).cloned().collect()
    }

    /// The things that were put into the world for it.
    pub fn spawned(&self) -> &[ThingId] {
        &self.spawned
    }

    /// All its steps, in an order that wins. A step may use a tool that another open puzzle makes.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The steps that are not done.
    pub fn remaining(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().filter(|step| !step.is_done)
    }

    /// The leaves: steps that are not done and wait for no other, with their indices.
    pub fn leaves(&self) -> impl Iterator<Item = (usize, &Step)> {
        self.own_leaves().filter(|(_, step)| !step.is_held_up)
    }

    /// The same, whatever other puzzles have yet to do.
    pub(super) fn own_leaves(&self) -> impl Iterator<Item = (usize, &Step)> {
        let is_done = |index: &usize| self.steps.get(*index).is_some_and(|step| step.is_done);
        let steps = self.steps.iter().enumerate();
        steps.filter(move |(_, step)| !step.is_done && step.after.iter().all(is_done))
    }

    /// The longest chain of steps of which each supplies the next.
    pub fn depth(&self) -> usize {
        Step::depth(&self.steps)
    }

    /// Whether its steps can be done in only one order.
    pub(super) fn is_straight(&self) -> bool {
        (1..self.steps.len()).all(|index| self.steps[index].after.contains(&(index - 1)))
    }

    /// Whether it spawns, makes or alters a thing, sooner or later.
    pub(super) fn claims(&self, id: ThingId) -> bool {
        self.spawned.contains(&id) || self.steps.iter().any(|step| step.writes(id))
    }

    pub(super) fn replace_remaining(&mut self, steps: impl IntoIterator<Item = Step>) {
        self.steps.retain(|step| step.is_done);
        self.steps.extend(steps);
        Step::link(&mut self.steps);
    }

    /// Lets two things of the same form exchange their parts.
    pub(super) fn exchange(&mut self, a: ThingId, b: ThingId) {
        let other = |id: ThingId| match id {
            _ if id == a => b,
            _ if id == b => a,
            _ => id,
        };
        for id in self.steps.iter_mut().flat_map(Step::ids_mut).chain(&mut self.spawned) {
            *id = other(*id);
        }
        let undoings = std::mem::take(&mut self.undoings).into_iter();
        self.undoings = undoings.map(|(id, before)| (other(id), before)).collect();
    }
}
