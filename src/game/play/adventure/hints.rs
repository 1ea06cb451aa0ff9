//! Hints in grades: a nudge, then the thing, then the story's own words, then the step.

use itertools::Itertools;
use puzzles::story::{self, Plan, ThingId};

use super::{Adventure, Prop, state::Caption};
use crate::game::foundation::job::Jobs;

#[derive(Clone, Debug, PartialEq)]
pub struct Hint {
    /// From 0, the nudge.
    pub grade: usize,
    pub is_plainest: bool,
    /// Absent while the planner is at work.
    pub text: Option<String>,
    /// The thing to point at.
    pub beacon: Option<ThingId>,
}

impl Adventure {
    pub(super) fn next_hint(&mut self, jobs: &Jobs) {
        let grade = match &self.caption {
            Some(Caption::Hint(hint)) => hint.grade + usize::from(!hint.is_plainest),
            // The plan in hand may have been made for another area.
            _ => {
                self.start_planning(jobs);
                0
            }
        };
        self.caption =
            Some(Caption::Hint(Hint { grade, is_plainest: false, text: None, beacon: None }));
        self.fill_in_hint();
    }

    pub(super) fn fill_in_hint(&mut self) {
        let (Some(Caption::Hint(Hint { grade, .. })), Some(plan)) = (&self.caption, &self.plan)
        else {
            return;
        };
        let mut grades = match plan {
            Plan::Next { action, area } => self.explain(action, area.as_deref()),
            Plan::Done => vec![("There is nothing left to do.".into(), None)],
            Plan::OutOfReach => {
                vec![("This can no longer be won. Take something back.".into(), None)]
            }
            Plan::Unknown => {
                vec![("There are too many possibilities to see a way from here.".into(), None)]
            }
        };
        let (grade, is_plainest) = ((*grade).min(grades.len() - 1), grade + 1 >= grades.len());
        let (text, beacon) = grades.swap_remove(grade);
        self.caption = Some(Caption::Hint(Hint { grade, is_plainest, text: Some(text), beacon }));
    }

    /// The thing that the hint on show points at.
    pub fn beacon(&self) -> Option<&Prop> {
        let Some(Caption::Hint(hint)) = &self.caption else { return None };
        self.prop(hint.beacon?)
    }

    /// An input of an action that must be picked up first.
    pub fn to_fetch(&self, action: &story::Action) -> Option<ThingId> {
        action
            .inputs
            .iter()
            .copied()
            .find(|&id| self.prop(id).is_some_and(|prop| prop.is_carryable))
    }

    /// Each grade's words, and the thing that it points at.
    fn explain(
        &self,
        action: &story::Action,
        area: Option<&str>,
    ) -> Vec<(String, Option<ThingId>)> {
        // The plan may have chosen the twin of something that is in the bag.
        let in_bag = |id: ThingId| {
            let is_twin =
                |&(held, form): &_| !action.inputs.contains(&held) && Some(form) == self.form(id);
            self.held()
                .find(is_twin)
                .filter(|_| self.prop(id).is_some())
                .map_or(id, |(held, _)| held)
        };
        let inputs = action.inputs.iter().copied().map(in_bag).collect();
        let mut action = action.clone();
        action.inputs = inputs;
        let (subject, fetch) = (action.inputs[0], self.to_fetch(&action));
        let place = |id| {
            self.prop(id)
                .map_or("in your bag".into(), |prop| format!("in {}", self.area_title(&prop.area)))
        };
        let thing = fetch.unwrap_or(subject);
        let nudge = match fetch {
            Some(_) => format!("Something lying about {} would be useful.", place(thing)),
            None => format!("You have all you need for the next step. Look {}.", place(thing)),
        };
        let goal =
            self.goal(self.here()).filter(|goal| goal.objective.is_some() && !goal.hint.is_empty());
        let mut grades = vec![
            (goal.map_or(nudge.clone(), |goal| format!("{} {nudge}", goal.hint)), None),
            (format!("Think about this, {}: {}.", place(thing), self.title(thing)), Some(thing)),
        ];
        let rule = &self.island.story.rules()[action.rule];
        let things = action.inputs.iter().filter(|&&id| !self.is_player(id));
        let mut step =
            format!("{} ({})", rule.action, things.map(|&id| self.title(id)).join(" + "));
        step.extend(
            area.filter(|area| *area != &**self.here())
                .map(|area| format!(", in {}", self.area_title(area))),
        );
        let words = if rule.hints.is_empty() { vec![step + "."] } else { rule.hints.clone() };
        let first = fetch.map(|id| format!("Pick up: {}. ", self.title(id))).unwrap_or_default();
        // An item in the bag cannot be pointed at, but what it is to be used on can.
        let target = fetch.or(action.inputs.iter().copied().find(|&id| self.prop(id).is_some()));
        grades.extend(words.iter().map(|words| (format!("{first}{words}"), target)));
        grades
    }
}
