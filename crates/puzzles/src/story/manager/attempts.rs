//! What comes of bringing things together, for a host whose player chooses items and not actions.

use itertools::Itertools;

use super::{Action, Game};
use crate::story::{Form, Name, Rule, Story, Term, ThingId};

/// What some things amount to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Attempt {
    /// All that these actions need the player to bring. A puzzle's own step comes first.
    Complete(Vec<Action>),
    /// Some of what an action needs.
    Partial {
        /// How many more things it takes.
        missing: usize,
    },
    /// The things of a step that is to come, though something is not yet as it must be.
    NotYet,
    /// Nothing.
    Nothing,
}

impl Game {
    /// What the player means by bringing things together in the area `here`.
    ///
    /// They must bring every input that can be carried, and one that cannot if there is any. Their
    /// own state, and whatever else stands in the area, is taken as given.
    pub fn attempt(&self, story: &Story, things: &[ThingId], here: &str) -> Attempt {
        let Some(forms) = self.forms(things).filter(|_| things.iter().all_unique()) else {
            return Attempt::Nothing;
        };
        let has_fixed = forms.iter().any(|form| !form.is_mobile(story));
        let standing = self
            .things()
            .filter(|(id, thing)| !thing.form.is_carryable(story) || things.contains(id));
        let carried = self.bag().map(|(id, _)| id).filter(|_| things.len() > 1);
        let subjects = standing.map(|(id, _)| id).chain(carried).unique();
        let offers = subjects
            .filter(|&id| self.could_join(story, id, &forms))
            .flat_map(|id| self.actions(story, id, here));
        let gaps: Vec<(usize, Action)> = offers
            .filter_map(|action| Some((self.gap(story, &action, &forms, has_fixed)?, action)))
            .collect();

        let here = Name::from(here);
        let is_step = |action: &Action| {
            self.offer(story, action, &here).is_some_and(|offer| offer.leaf.is_some())
        };
        let complete = gaps.iter().filter(|(gap, _)| *gap == 0).map(|(_, action)| action.clone());
        let complete: Vec<Action> =
            complete.sorted_by_cached_key(|action| !is_step(action)).collect();
        let planned = self
            .agenda()
            .into_iter()
            .filter_map(|(.., step)| Some(&story.rules()[step.rule(story)?]));
        let planned: Vec<&Rule> =
            planned.chain(self.threads(story).map(|(_, rule)| rule)).collect();
        let fitting = planned
            .iter()
            .filter(|rule| can_fill(rule, &forms, |form, term| form.matches(term, story)));
        let planned_gap = fitting.map(|rule| {
            pieces(rule, story, has_fixed)
                .saturating_sub(forms.iter().filter(|form| form.is_mobile(story)).count())
        });
        let is_partial = |gap: &usize| *gap > 0 && things.len() > 1;

        if complete.first().is_some_and(is_step) {
            Attempt::Complete(complete)
        } else if let Some(missing) = planned_gap.filter(is_partial).min() {
            Attempt::Partial { missing }
        } else if !complete.is_empty() {
            Attempt::Complete(complete)
        } else if let Some(missing) = gaps.iter().map(|(gap, _)| *gap).filter(is_partial).min() {
            Attempt::Partial { missing }
        } else if things.len() > 1
            && planned.iter().any(|rule| {
                can_fill(rule, &forms, |form, term| story.is_a(form.item(), &term.kind))
            })
        {
            Attempt::NotYet
        } else {
            Attempt::Nothing
        }
    }

    /// Whether a thing is the first input of some rule that could take all the forms.
    fn could_join(&self, story: &Story, id: ThingId, forms: &[&Form]) -> bool {
        let Some(thing) = self.thing(id) else { return false };
        let mut rules =
            story.rules().iter().filter(|rule| thing.form.matches(&rule.inputs[0], story));
        rules.any(|rule| can_fill(rule, forms, |form, term| form.matches(term, story)))
    }

    /// How many more things must be brought for an action, if it has all the forms among its inputs.
    fn gap(
        &self,
        story: &Story,
        action: &Action,
        forms: &[&Form],
        has_fixed: bool,
    ) -> Option<usize> {
        let mut rest = self.forms(&action.inputs)?;
        for form in forms {
            rest.swap_remove(rest.iter().position(|input| input == form)?);
        }
        let lacks_a_site = !has_fixed && rest.iter().any(|form| !form.is_mobile(story));
        Some(
            rest.iter().filter(|form| form.is_carryable(story)).count() + usize::from(lacks_a_site),
        )
    }
}

/// Whether each form has an input of its own.
fn can_fill(rule: &Rule, forms: &[&Form], fits: impl Fn(&Form, &Term) -> bool) -> bool {
    let inputs =
        |form: &&Form| rule.inputs.iter().positions(|term| fits(form, term)).collect::<Vec<_>>();
    forms.iter().map(inputs).multi_cartesian_product().any(|chosen| chosen.iter().all_unique())
}

/// How many things the player must bring to a rule, besides a fixed one that they have brought.
fn pieces(rule: &Rule, story: &Story, has_fixed: bool) -> usize {
    let things = rule.inputs.iter().filter(|term| story.facet_of(term).is_none());
    let (carried, fixed): (Vec<&Term>, Vec<&Term>) =
        things.partition(|term| story.items_of(&term.kind).any(|item| item.starts_carryable()));
    carried.len() + usize::from(!has_fixed && !fixed.is_empty())
}
