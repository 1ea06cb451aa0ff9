//! Plays a game to its end through the same calls as a player, and writes down how.

use serde::Serialize;

use super::{Action, Game, Stuck};
use crate::{
    search::Budget,
    story::{Name, Story, Term},
};

/// How one area was solved.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct AreaRecord {
    /// Its name.
    pub area: Name,
    /// Its goal.
    pub goal: Term,
    /// The items that were put into the world for it.
    pub spawned: Vec<Name>,
    /// What was done, in order, leaving out picking things up.
    pub steps: Vec<StepRecord>,
    /// The longest chain among those steps.
    pub depth: usize,
}

/// One step, by the names of its items.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[non_exhaustive]
pub struct StepRecord {
    /// What was done.
    pub action: String,
    /// What with.
    pub inputs: Vec<Name>,
    /// What there was afterwards.
    pub outputs: Vec<Name>,
    /// The rule's place in its file, from 0.
    pub rule: usize,
}

impl Game {
    /// Solves the areas in the order in which they unlock, taking every lock as solved.
    ///
    /// # Errors
    ///
    /// As [`Game::generate`], and [`Stuck::OffPlan`] if play has left the steps of a puzzle.
    pub fn play_out(&mut self, story: &Story, budget: &Budget) -> Result<Vec<AreaRecord>, Stuck> {
        self.play_with(story, |game| game.generate(story, budget))
    }

    /// The same without looking ahead, as a look ahead itself.
    pub(super) fn rehearse(
        &mut self,
        story: &Story,
        budget: &Budget,
    ) -> Result<Vec<AreaRecord>, Stuck> {
        self.play_with(story, |game| {
            while let Some(area) = game.waiting().and_then(|area| story.area(area)) {
                *game = game.with_puzzle(story, area, &area.goals, 0, budget)?;
            }
            Ok(())
        })
    }

    pub(in crate::story) fn play_with(
        &mut self,
        story: &Story,
        mut generate: impl FnMut(&mut Self) -> Result<(), Stuck>,
    ) -> Result<Vec<AreaRecord>, Stuck> {
        let mut records = Vec::new();
        loop {
            generate(self)?;
            let Some(area) = self.puzzles().next().map(|(area, _)| area.clone()) else {
                return Ok(records);
            };
            records.push(self.solve_area(story, &area).ok_or(Stuck::OffPlan(area))?);
        }
    }

    fn solve_area(&mut self, story: &Story, area: &Name) -> Option<AreaRecord> {
        let puzzle = self.puzzle(area)?.clone();
        let names = |game: &Self, ids: &[_]| {
            ids.iter().filter_map(|&id| Some(game.thing(id)?.form.item().clone())).collect()
        };
        let mut record = AreaRecord {
            area: area.clone(),
            goal: puzzle.goal().clone(),
            spawned: names(self, puzzle.spawned()),
            steps: Vec::new(),
            depth: puzzle.depth(),
        };
        for step in puzzle.remaining() {
            for &id in &step.inputs {
                // What cannot be picked up, or is held already, is left as it is.
                let _ = self.pick_up(story, id);
            }
            let action = Action { rule: step.rule(story)?, inputs: step.inputs.clone() };
            let (rule, inputs) = (&story.rules()[action.rule], names(self, &action.inputs));
            let outcome =
                self.perform_unlocked(story, &action, step.area.as_ref().unwrap_or(area)).ok()?;
            record.steps.push(StepRecord {
                action: rule.action.clone(),
                inputs,
                outputs: names(self, &outcome.outputs),
                rule: rule.number,
            });
        }
        self.is_solved(area).then_some(record)
    }
}
