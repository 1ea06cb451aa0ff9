//! Threads: a problem stands in an early area, and its means cannot be had until a later one.

use serde::{Deserialize, Serialize};

use super::Prospects;
use crate::story::{Area, Form, Name, Rule, Story, ThingId, supply::Supply};

/// A step that a later area's puzzle is to have. Until then no other touches its subject.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(in crate::story) struct Thread {
    /// The area whose puzzle solves it.
    pub area: Name,
    /// The scenery that has the problem.
    pub subject: ThingId,
    /// The key of the rule that solves it.
    pub rule: Name,
}

impl Thread {
    /// The variants of its rule.
    pub fn rules<'a>(&self, story: &'a Story) -> impl Iterator<Item = &'a Rule> {
        story.rules().iter().filter(|rule| rule.key == self.rule)
    }

    /// The threads that could run from `earlier` areas to one. `scenery` gives what stands in each.
    pub fn candidates<'s>(
        story: &Story,
        earlier: &[&Area],
        area: &Area,
        scenery: impl Fn(&Name) -> &'s [(Name, ThingId)],
    ) -> Vec<Self> {
        let by_then = Supply::within(story, earlier, |_| true);
        let mut prospects = Prospects::among(story, area, &[earlier, &[area]].concat());
        let mut threads = Vec::new();
        for rule in
            prospects.rules_towards_goals(false).into_iter().map(|rule| &story.rules()[rule])
        {
            if rule.inputs.iter().all(|input| by_then.offers(input)) {
                continue;
            }
            let has_the_problem = |(item, _): &&(Name, ThingId)| {
                let form = Form::new(item, story);
                !form.is_mobile(story) && form.matches(&rule.inputs[0], story)
            };
            let subjects =
                earlier.iter().flat_map(|other| scenery(&other.name)).filter(has_the_problem);
            let elsewhere = subjects.filter(|&subject| !scenery(&area.name).contains(subject));
            threads.extend(elsewhere.map(|&(_, subject)| Self {
                area: area.name.clone(),
                subject,
                rule: rule.key.clone(),
            }));
        }
        threads.dedup();
        threads
    }
}
