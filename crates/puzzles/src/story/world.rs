//! The world as plans see it: things, and where those stand that cannot be carried.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use serde::{Deserialize, Serialize};

use super::{Form, Name, Rule, Step, Story, Term, rule::Origin};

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

/// A thing apart from its identity. Equal objects can take each other's parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Object {
    pub form: Form,
    /// The areas in which it can be used, unless it goes with the player.
    pub homes: Option<Arc<[Name]>>,
}

impl Object {
    pub fn new(form: Form, area: &Name, story: &Story) -> Self {
        Self { homes: (!form.is_mobile(story)).then(|| [area.clone()].into()), form }
    }

    pub fn can_be_in(&self, area: &Name) -> bool {
        self.homes.as_ref().is_none_or(|homes| homes.contains(area))
    }
}

/// An input that is changed or destroyed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Alteration {
    before: Object,
    after: Option<Object>,
    pub input: usize,
}

/// What a rule does with particular inputs.
#[derive(Clone, Debug)]
pub(super) struct Effect {
    /// Where it is done, if that matters.
    pub site: Option<Name>,
    pub outputs: Vec<Object>,
    /// Sorted.
    pub altered: Vec<Alteration>,
    /// The outputs that are new things.
    made: Vec<usize>,
}

impl Effect {
    /// Only the outputs and the site, for a search that tries very many.
    pub fn in_brief(story: &Story, rule: &Rule, inputs: &[&Object], near: &Name) -> Option<Self> {
        let homes = inputs.iter().find_map(|input| input.homes.as_deref());
        let mut sites = [near].into_iter().chain(homes.into_iter().flatten());
        let site = sites.find(|site| inputs.iter().all(|input| input.can_be_in(site)))?;
        let forms =
            rule.apply(&inputs.iter().map(|input| &input.form).collect::<Vec<_>>(), story)?;
        let place = |(form, origin): (Form, &Origin)| match *origin {
            Origin::Kept(input) if inputs[input].homes.is_some() && !form.is_mobile(story) => {
                Object { form, homes: inputs[input].homes.clone() }
            }
            _ => Object::new(form, site, story),
        };
        let outputs: Vec<Object> = forms.into_iter().zip(&rule.origins).map(place).collect();
        let is_bound = homes.is_some() || outputs.iter().any(|output| output.homes.is_some());
        Some(Self {
            site: is_bound.then(|| site.clone()),
            outputs,
            made: Vec::new(),
            altered: Vec::new(),
        })
    }

    /// It is done in the area `near` if it can be. `None` if it cannot be done at all.
    pub fn of(story: &Story, rule: &Rule, inputs: &[&Object], near: &Name) -> Option<Self> {
        let Self { site, outputs, .. } = Self::in_brief(story, rule, inputs, near)?;
        let alteration = |(input, &before): (usize, &&Object)| {
            let after = rule.fate(input).map(|output| &outputs[output]);
            (after != Some(before)).then(|| Alteration {
                before: before.clone(),
                after: after.cloned(),
                input,
            })
        };
        let mut altered: Vec<Alteration> =
            inputs.iter().enumerate().filter_map(alteration).collect();
        altered.sort();
        let is_new = |output: &usize| !matches!(rule.origins[*output], Origin::Kept(_));
        Some(Self { site, made: (0..outputs.len()).filter(is_new).collect(), outputs, altered })
    }

    /// Whether the two differ only in what they leave as it was, such as a tool or a source.
    /// Their alterations then correspond in order.
    pub fn comes_to(&self, other: &Self) -> bool {
        fn essence(effect: &Effect) -> impl PartialEq {
            let mut made: Vec<&Object> =
                effect.made.iter().map(|&at| &effect.outputs[at]).collect();
            made.sort();
            (effect.altered.iter().map(|one| (&one.before, &one.after)).collect::<Vec<_>>(), made)
        }
        essence(self) == essence(other)
    }
}

/// The things in reach.
#[derive(Clone, Debug, Default)]
pub(super) struct World {
    pub things: BTreeMap<ThingId, Object>,
    /// The keys of the rules that were usable once.
    pub spent: BTreeSet<Name>,
    pub next_id: ThingId,
}

impl World {
    pub fn add(&mut self, object: Object) -> ThingId {
        let id = self.next_id.advance();
        self.things.insert(id, object);
        id
    }

    pub fn effect(
        &self,
        story: &Story,
        rule: &Rule,
        inputs: &[ThingId],
        near: &Name,
    ) -> Option<Effect> {
        let is_repeated = (1..inputs.len()).any(|input| inputs[..input].contains(&inputs[input]));
        if is_repeated || rule.once && self.spent.contains(&rule.key) {
            return None;
        }
        let inputs: Vec<&Object> =
            inputs.iter().map(|id| self.things.get(id)).collect::<Option<_>>()?;
        Effect::of(story, rule, &inputs, near)
    }

    /// What a step would do now, if that is what it was planned to do.
    pub fn effect_of<'a>(&self, story: &'a Story, step: &Step) -> Option<(&'a Rule, Effect)> {
        let rule = &story.rules()[step.rule(story)?];
        let effect =
            self.effect(story, rule, &step.inputs, &step.area.clone().unwrap_or_default())?;
        let is_as_planned = effect.altered.iter().all(|one| step.alters(step.inputs[one.input]));
        (is_as_planned && (effect.site.is_none() || effect.site == step.area))
            .then_some((rule, effect))
    }

    /// Plays a step, or leaves the world as it was.
    pub fn replay(&mut self, story: &Story, step: &Step) -> Option<()> {
        let (rule, effect) = self.effect_of(story, step)?;
        self.settle(rule, step, effect);
        Some(())
    }

    /// Plays a rule, and returns it as a step.
    pub fn enact(
        &mut self,
        story: &Story,
        rule: &Rule,
        inputs: Vec<ThingId>,
        near: &Name,
    ) -> Option<Step> {
        let effect = self.effect(story, rule, &inputs, near)?;
        let step = Step::new(rule, inputs, &effect, |_| self.next_id.advance());
        self.settle(rule, &step, effect);
        Some(step)
    }

    fn settle(&mut self, rule: &Rule, step: &Step, effect: Effect) {
        for id in &step.inputs {
            self.things.remove(id);
        }
        self.things.extend(step.output_ids().zip(effect.outputs));
        self.spent.extend(rule.once.then(|| rule.key.clone()));
    }

    /// The things that meet a goal now, after an action that gave `outputs`.
    ///
    /// A goal of one term is met by giving such a thing. One of several is met whenever each term
    /// has a thing of its own.
    pub fn meeting(
        &self,
        story: &Story,
        goal: &[Term],
        outputs: &[ThingId],
    ) -> Option<Vec<ThingId>> {
        let fitting = |term| {
            let things =
                self.things.iter().filter(|(id, _)| goal.len() > 1 || outputs.contains(id));
            let fitting = things.filter(|(_, thing)| thing.form.matches(term, story));
            fitting.map(|(id, _)| *id).take(goal.len()).collect()
        };
        let fitting: Vec<Vec<ThingId>> = goal.iter().map(fitting).collect();
        let mut chosen = Vec::new();
        (fitting.iter().all(|ids| !ids.is_empty()) && choose_apart(&fitting, &mut chosen))
            .then_some(chosen)
    }
}

/// Takes a different thing from each list.
fn choose_apart(lists: &[Vec<ThingId>], chosen: &mut Vec<ThingId>) -> bool {
    let Some(list) = lists.get(chosen.len()) else { return true };
    for id in list {
        if !chosen.contains(id) {
            chosen.push(*id);
            if choose_apart(lists, chosen) {
                return true;
            }
            chosen.pop();
        }
    }
    false
}
