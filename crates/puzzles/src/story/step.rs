//! One use of a rule on particular things, and the order that steps must keep.
//!
//! Two steps keep the order in which they were proven if one alters a thing that the other uses.
//! Steps that are left unordered do not affect each other, so every order that remains wins.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Form, Name, Rule, Story, ThingId, rule::Origin, world::Effect};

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
    /// The indices of the steps of its own puzzle that must come before it.
    pub after: Vec<usize>,
    /// Whether it has been done.
    pub is_done: bool,
    action: String,
    signature: String,
    alters: Vec<ThingId>,
    /// Its place in an order that wins all the open puzzles together.
    #[serde(default)]
    pub(super) turn: usize,
    /// Whether another puzzle has yet to make, or to finish with, something that it needs.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_held_up: bool,
}

impl Step {
    /// `name_new` gives the id of each thing that it makes.
    pub(super) fn new(
        rule: &Rule,
        inputs: Vec<ThingId>,
        effect: &Effect,
        mut name_new: impl FnMut(&Form) -> ThingId,
    ) -> Self {
        let output = |(origin, object): (&Origin, &super::world::Object)| match *origin {
            Origin::Kept(input) => (inputs[input], object.form.clone()),
            _ => (name_new(&object.form), object.form.clone()),
        };
        Self {
            outputs: rule.origins.iter().zip(&effect.outputs).map(output).collect(),
            alters: effect.altered.iter().map(|one| inputs[one.input]).collect(),
            inputs,
            area: effect.site.clone(),
            after: Vec::new(),
            is_done: false,
            action: rule.action.clone(),
            signature: rule.signature.clone(),
            turn: 0,
            is_held_up: false,
        }
    }

    /// The same step done another way, whose effect [comes to](Effect::comes_to) that of `planned`.
    pub(super) fn recast(
        &self,
        planned: &Effect,
        rule: &Rule,
        inputs: Vec<ThingId>,
        effect: &Effect,
    ) -> Self {
        let outputs = self.output_ids().zip(&planned.outputs);
        let mut unclaimed: Vec<_> = outputs.filter(|(id, _)| !self.inputs.contains(id)).collect();
        let name_new = |form: &Form| {
            let like = unclaimed.iter().position(|(_, object)| object.form == *form);
            unclaimed.remove(like.expect("both ways make the same things")).0
        };
        Self {
            after: self.after.clone(),
            turn: self.turn,
            ..Self::new(rule, inputs, effect, name_new)
        }
    }

    /// Works out `after` for steps that are in an order that wins.
    pub(super) fn link(steps: &mut [Self]) {
        for index in 0..steps.len() {
            let conflicts = |earlier: &usize| {
                let (step, other) = (&steps[index], &steps[*earlier]);
                step.inputs
                    .iter()
                    .any(|&id| other.writes(id) || step.alters(id) && other.inputs.contains(&id))
            };
            steps[index].after = (0..index).filter(conflicts).collect();
        }
    }

    /// The longest chain of steps of which each supplies the next.
    pub(super) fn depth(steps: &[Self]) -> usize {
        let mut heights = BTreeMap::<ThingId, usize>::new();
        let height = |step: &Self| {
            let height =
                1 + step.inputs.iter().filter_map(|id| heights.get(id)).max().unwrap_or(&0);
            heights.extend(step.output_ids().filter(|&id| step.writes(id)).map(|id| (id, height)));
            height
        };
        steps.iter().map(height).max().unwrap_or(0)
    }

    /// The numbers of some steps' rules that have a lock.
    pub(super) fn locks<'a>(
        steps: impl IntoIterator<Item = &'a Self>,
        story: &Story,
    ) -> Vec<usize> {
        let rules = steps.into_iter().filter_map(|step| Some(&story.rules()[step.rule(story)?]));
        rules.filter(|rule| rule.lock.is_some()).map(|rule| rule.number).collect()
    }

    pub(super) fn output_ids(&self) -> impl Iterator<Item = ThingId> {
        self.outputs.iter().map(|(id, _)| *id)
    }

    /// Whether it changes or destroys a thing.
    pub(super) fn alters(&self, id: ThingId) -> bool {
        self.alters.contains(&id)
    }

    /// Whether it makes, changes or destroys a thing.
    pub(super) fn writes(&self, id: ThingId) -> bool {
        self.alters(id) || !self.inputs.contains(&id) && self.output_ids().any(|made| made == id)
    }

    /// The index of its rule in [`Story::rules`]. An edit to the rule's words does not lose it.
    pub fn rule(&self, story: &Story) -> Option<usize> {
        let item = self.outputs.first()?.1.item();
        let alike = || {
            let rules = story.yielding(item).iter().map(|(rule, _)| *rule);
            rules.filter(|&rule| story.rules()[rule].signature == self.signature)
        };
        alike().find(|&rule| story.rules()[rule].action == self.action).or_else(|| alike().next())
    }

    pub(super) fn ids_mut(&mut self) -> impl Iterator<Item = &mut ThingId> {
        let outputs = self.outputs.iter_mut().map(|(id, _)| id);
        self.inputs.iter_mut().chain(&mut self.alters).chain(outputs)
    }
}
