//! From any state, the next useful step, or a proof that there is none.

use super::{Action, Game, Mode};
use crate::{
    search::{Budget, Exhausted},
    story::{
        Name, Step, Story, Term,
        planner::{Net, Problem},
    },
};

/// What the planner found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Plan {
    /// Doing this brings the open goals nearer. Its inputs may first have to be fetched.
    Next {
        /// What to do.
        action: Action,
        /// Where, if it cannot be done anywhere.
        area: Option<Name>,
    },
    /// There is no open goal.
    Done,
    /// It is proven that the open goals cannot all be reached.
    OutOfReach,
    /// The budget ran out.
    Unknown,
}

/// Plans for all the open goals together, attending to the area `focus` first where it can.
pub fn plan(story: &Story, game: &Game, focus: &str, budget: &mut Budget) -> Plan {
    if game.puzzles().next().is_none() {
        Plan::Done
    } else if game.failure().is_some() {
        Plan::OutOfReach
    } else if game.unplayable(story).is_empty() {
        game.next_step(story, focus).and_then(|step| advise(story, step)).unwrap_or(Plan::Unknown)
    } else if game.mode() == Mode::OwnRules {
        Plan::OutOfReach
    } else {
        game.plan_afresh(story, budget).unwrap_or(Plan::Unknown)
    }
}

fn advise(story: &Story, step: &Step) -> Option<Plan> {
    let action = Action { rule: step.rule(story)?, inputs: step.inputs.clone() };
    Some(Plan::Next { action, area: step.area.clone() })
}

impl Game {
    fn next_step(&self, story: &Story, focus: &str) -> Option<&Step> {
        let leaf =
            self.puzzle(focus).and_then(|puzzle| puzzle.leaves().next()).map(|(_, step)| step);
        let is_allowed = |step: &&Step| {
            let (mut game, here) =
                (self.clone(), step.area.clone().unwrap_or_else(|| focus.into()));
            game.fetch(story, &step.inputs);
            let action = step.rule(story).map(|rule| Action { rule, inputs: step.inputs.clone() });
            action.is_some_and(|action| game.after(story, &action, &here).is_ok())
        };
        let leaf = leaf.filter(|step| !self.is_guarded || is_allowed(step));
        leaf.or_else(|| self.agenda().first().map(|&(.., step)| step))
    }

    fn plan_afresh(&self, story: &Story, budget: &mut Budget) -> Result<Plan, Exhausted> {
        let (mut world, areas): (_, Vec<Name>) =
            (self.world(story), self.unlocked().cloned().collect());
        let goals: Vec<Vec<Term>> = self.puzzles().map(|(_, puzzle)| puzzle.terms()).collect();
        let net = Net::new(story, &Problem::new(&world, &goals, &areas), budget)?;
        let Some(path) = net.any_way(budget)? else { return Ok(Plan::OutOfReach) };
        let steps = net.enact(story, &mut world, &path, |id| self.whereabouts(id).is_empty());
        Ok(steps.and_then(|steps| advise(story, steps.first()?)).unwrap_or(Plan::Unknown))
    }
}
