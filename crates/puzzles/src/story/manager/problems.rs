//! What the world has to say about the steps that are still to be done.

use super::Game;
use crate::story::{Form, Rule, Story, ThingId};

impl Game {
    /// The rules that are next to be used on a thing or its like, and any thread's that it waits for.
    ///
    /// A step is left out while the thing has yet to be put into the state that it asks for.
    pub fn problems<'a>(&self, story: &'a Story, id: ThingId) -> Vec<&'a Rule> {
        let Some(thing) = self.thing(id) else { return Vec::new() };
        let is_like = |other: ThingId| {
            let is_its_like =
                |other: &super::Thing| other.form == thing.form && thing.form.is_carryable(story);
            other == id || self.thing(other).is_some_and(is_its_like)
        };
        let steps = self.agenda().into_iter().filter(|(.., step)| is_like(step.inputs[0]));
        let planned = steps.filter_map(|(.., step)| Some(&story.rules()[step.rule(story)?]));
        let awaited =
            self.threads(story).filter(|(subject, _)| *subject == id).map(|(_, rule)| rule);
        let mut rules: Vec<&Rule> = Vec::new();
        for rule in planned.chain(awaited).filter(|rule| thing.form.matches(&rule.inputs[0], story))
        {
            if rules.iter().all(|known| known.number != rule.number) {
                rules.push(rule);
            }
        }
        rules
    }

    /// What the world says of a rule just now: its `want`, and each of its `lacks` that still holds.
    pub fn clues<'a>(&self, story: &Story, rule: &'a Rule) -> Vec<&'a str> {
        let in_reach =
            || self.things().filter(|(id, _)| self.is_in_reach(*id)).map(|(_, thing)| &thing.form);
        let lacking = rule
            .lacks
            .iter()
            .filter(|(term, _)| !in_reach().any(|form: &Form| form.matches(term, story)));
        rule.want.as_deref().into_iter().chain(lacking.map(|(_, says)| &**says)).collect()
    }
}
