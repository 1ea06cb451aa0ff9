//! What the player can do.
//!
//! A rule's first input may lie in the player's area or be held. Its other inputs must be held if
//! they can be carried, and otherwise, like people and wells, be in the same area.

use itertools::Itertools;

use super::{Action, Game, Mode, Place, agenda::Entry};
use crate::story::{Name, Rule, Step, Story, ThingId, world::Effect};

/// A rule with very wide inputs is offered in at most this many ways on one thing.
const MOST_BINDINGS: usize = 64;

/// An action that is on offer.
pub(super) struct Offer {
    pub effect: Effect,
    /// The leaf that it comes to, if any, and what that was planned to do.
    pub leaf: Option<(Entry, Effect)>,
    /// The game in which that is a leaf, if it takes another order of the steps.
    pub reordered: Option<Game>,
}

impl Game {
    /// Whether a thing can serve as a rule's input, for a player in the area `here`.
    fn is_to_hand(&self, story: &Story, id: ThingId, input: usize, here: &str) -> bool {
        self.thing(id).is_some_and(|thing| {
            thing.place == Place::Held
                || self.whereabouts(id).iter().any(|area| &**area == here)
                    && (input == 0 || !thing.form.is_carryable(story))
        })
    }

    /// The actions that belong to one thing, for a player in the area `here`. The steps of open
    /// puzzles come first.
    ///
    /// With [`Mode::OwnRules`] they are those steps, done with any source or tool that would serve.
    pub fn actions(&self, story: &Story, on: ThingId, here: &str) -> Vec<Action> {
        let Some(subject) = self.thing(on).filter(|_| self.is_to_hand(story, on, 0, here)) else {
            return Vec::new();
        };
        let leaves = self.puzzles().flat_map(|(_, puzzle)| puzzle.leaves());
        let planned = leaves.filter_map(|(_, step)| {
            let rule = step.rule(story)?;
            Some(Action { rule, inputs: self.stand_ins(story, &step.inputs, on, here)? })
        });
        let rules = story
            .rules()
            .iter()
            .enumerate()
            .filter(|(_, rule)| subject.form.matches(&rule.inputs[0], story));
        let others = rules.flat_map(|(index, rule)| {
            self.bindings(story, rule, on, here).map(move |inputs| Action { rule: index, inputs })
        });
        let (here, mut offered) = (Name::from(here), Vec::<(bool, Action)>::new());
        for action in planned.chain(others) {
            let is_like = |(_, known): &(bool, Action)| {
                known.rule == action.rule && self.forms(&known.inputs) == self.forms(&action.inputs)
            };
            if !offered.iter().any(is_like) {
                offered.extend(
                    self.offer(story, &action, &here).map(|offer| (offer.leaf.is_none(), action)),
                );
            }
        }
        offered.sort_by_key(|(is_off_plan, _)| *is_off_plan);
        offered.into_iter().map(|(_, action)| action).collect()
    }

    /// A step's inputs, with `on` as the first, and any that is not to hand replaced by its like.
    fn stand_ins(
        &self,
        story: &Story,
        planned: &[ThingId],
        on: ThingId,
        here: &str,
    ) -> Option<Vec<ThingId>> {
        let mut inputs = Vec::new();
        for (input, &id) in planned.iter().enumerate() {
            let wanted = &self.thing(id)?.form;
            let fits = |other: &ThingId| {
                !inputs.contains(other)
                    && self.thing(*other).is_some_and(|thing| thing.form == *wanted)
                    && self.is_to_hand(story, *other, input, here)
            };
            let found = match input {
                0 => Some(on).filter(fits),
                _ => [id].into_iter().chain(self.things.keys().copied()).find(fits),
            };
            inputs.push(found?);
        }
        Some(inputs)
    }

    fn bindings(
        &self,
        story: &Story,
        rule: &Rule,
        on: ThingId,
        here: &str,
    ) -> impl Iterator<Item = Vec<ThingId>> + use<> {
        let mut bindings = vec![vec![on]];
        for (input, term) in rule.inputs.iter().enumerate().skip(1) {
            let fitting = self.things().filter(|(id, thing)| {
                thing.form.matches(term, story) && self.is_to_hand(story, *id, input, here)
            });
            let fitting: Vec<_> = fitting.collect();
            let longer = bindings.iter().flat_map(|ids| {
                let free = fitting.iter().filter(|(id, _)| !ids.contains(id));
                free.unique_by(|(_, thing)| &thing.form).map(|(id, _)| [&ids[..], &[*id]].concat())
            });
            bindings = longer.take(MOST_BINDINGS).collect();
        }
        bindings.into_iter()
    }

    pub(super) fn offer(&self, story: &Story, action: &Action, here: &Name) -> Option<Offer> {
        let rule = story.rules().get(action.rule)?;
        let is_to_hand = |(input, &id)| self.is_to_hand(story, id, input, here);
        if self.failure.is_some()
            || !self.is_unlocked(here)
            || !action.inputs.iter().enumerate().all(is_to_hand)
        {
            return None;
        }
        let effect = self.world_of(action.inputs.iter().copied(), story).effect(
            story,
            rule,
            &action.inputs,
            here,
        )?;
        let likeness = |step: &Step| {
            let (planned_rule, planned) =
                self.world_of(step.inputs.iter().copied(), story).effect_of(story, step)?;
            let difference = (planned_rule.number != rule.number, step.inputs != action.inputs);
            (rule.may_replace(planned_rule) && effect.comes_to(&planned))
                .then_some((difference, planned))
        };
        let leaf_of = |game: &Self| {
            let leaves = game.puzzles().flat_map(|(area, puzzle)| {
                puzzle.leaves().map(move |(index, step)| ((area.clone(), index), step))
            });
            let alike = leaves.filter_map(|(entry, step)| Some((entry, likeness(step)?)));
            alike
                .min_by_key(|(_, (difference, _))| *difference)
                .map(|(entry, (_, planned))| (entry, planned))
        };
        let leaf = leaf_of(self);
        if leaf.is_some() || self.mode == Mode::EveryRule {
            return Some(Offer { effect, leaf, reordered: None });
        }
        let mut alike = self.out_of_turn().filter(|(.., step)| likeness(step).is_some());
        let mut reordered = alike.find_map(|(.., step)| self.beginning_with(story, step))?;
        reordered.mark_held_up(story);
        let leaf = leaf_of(&reordered)?;
        Some(Offer { effect, leaf: Some(leaf), reordered: Some(reordered) })
    }
}
