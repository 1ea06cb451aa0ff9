//! Hints in three grades: a nudge, then the thing, then the step.

use puzzles::story::{self, Place, Plan, ThingId};

use super::{Adventure, state::Caption};
use crate::game::foundation::job::Jobs;

#[derive(Clone, Debug, PartialEq)]
pub struct Hint {
    /// From 0, the nudge, to 2, the step.
    pub grade: u8,
    /// Absent while the planner is at work.
    pub text: Option<String>,
    /// The thing to point at.
    pub beacon: Option<ThingId>,
}

impl Hint {
    pub const PLAINEST: u8 = 2;
}

impl Adventure {
    pub(super) fn next_hint(&mut self, jobs: &Jobs) {
        let grade = match &self.caption {
            Some(Caption::Hint(hint)) => (hint.grade + 1).min(Hint::PLAINEST),
            // The plan in hand may have been made for another area.
            _ => {
                self.start_planning(jobs);
                0
            }
        };
        self.caption = Some(Caption::Hint(Hint { grade, text: None, beacon: None }));
        self.fill_in_hint();
    }

    pub(super) fn fill_in_hint(&mut self) {
        let (Some(Caption::Hint(Hint { grade, .. })), Some(plan)) = (&self.caption, &self.plan)
        else {
            return;
        };
        let (text, beacon) = match plan {
            Plan::Next { action, area } => self.explain(action, area.as_deref(), *grade),
            Plan::Done => ("There is nothing left to do.".into(), None),
            Plan::OutOfReach => ("This can no longer be won. Take something back.".into(), None),
            Plan::Unknown => {
                ("There are too many possibilities to see a way from here.".into(), None)
            }
        };
        self.caption = Some(Caption::Hint(Hint { grade: *grade, text: Some(text), beacon }));
    }

    /// An input of an action that must be picked up first.
    pub fn to_fetch(&self, action: &story::Action) -> Option<ThingId> {
        action
            .inputs
            .iter()
            .copied()
            .find(|&id| self.prop(id).is_some_and(|prop| prop.is_carryable))
    }

    fn explain(
        &self,
        action: &story::Action,
        area: Option<&str>,
        grade: u8,
    ) -> (String, Option<ThingId>) {
        let (subject, fetch) = (action.inputs[0], self.to_fetch(action));
        let thing = fetch.unwrap_or(subject);
        let place = match self.now.game.thing(thing).map(|thing| &thing.place) {
            Some(Place::In(area)) => format!("in {}", self.area_title(area)),
            _ => "in your bag".into(),
        };
        let text = match (grade, fetch) {
            (0, Some(_)) => format!("Something lying about {place} would be useful."),
            (0, None) => format!("You have all you need for the next step. Look {place}."),
            (1, _) => format!("Think about this, {place}: {}.", self.title(thing)),
            (_, Some(_)) => {
                format!("Pick up: {}. Then: {}.", self.title(thing), self.describe(action))
            }
            (_, None) => format!(
                "{}{}.",
                self.describe(action),
                area.filter(|area| *area != &**self.here())
                    .map(|area| format!(", in {}", self.area_title(area)))
                    .unwrap_or_default()
            ),
        };
        (text, (grade > 0).then_some(thing))
    }

    fn describe(&self, action: &story::Action) -> String {
        let things: Vec<String> = action.inputs.iter().map(|&id| self.title(id)).collect();
        format!("{} ({})", self.island.story.rules()[action.rule].action, things.join(" + "))
    }
}
