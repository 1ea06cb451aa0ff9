//! Plays a game to its end by its puzzles' own steps, and writes down how.

use serde::Serialize;

use super::{Game, Puzzle, Stuck, agenda::Entry};
use crate::{
    search::Budget,
    story::{Name, Story, Term, ThingId, generate::Standard},
};

/// How one area was solved.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct AreaRecord {
    /// Its name.
    pub area: Name,
    /// Its goal.
    pub goal: Term,
    /// The other terms of a goal of several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub also: Vec<Term>,
    /// The items that were put into the world for it.
    pub spawned: Vec<Name>,
    /// What was done, in order, leaving out picking things up.
    pub steps: Vec<StepRecord>,
    /// The longest chain among those steps.
    pub depth: usize,
    /// Whether they could be done in no other order.
    #[serde(skip)]
    pub is_straight: bool,
    /// How many of them end a thread.
    #[serde(skip)]
    pub threads: usize,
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
    /// The rule's [number](crate::story::Rule::number).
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

    /// Whether the areas still to come could have puzzles of a standard, were the steps followed.
    pub(super) fn rehearse(
        &self,
        story: &Story,
        standard: Standard,
        budget: &Budget,
    ) -> Result<(), Stuck> {
        let mut game = self.clone();
        while self.map.areas(story).any(|area| game.is_to_come(&area.name)) {
            match game.waiting().and_then(|area| story.area(area)) {
                Some(area) => {
                    game = game.with_puzzle(story, area, &area.goals, 0, standard, budget)?
                }
                None if game.puzzles().next().is_none() => break,
                None => drop(game.take_next_step(story)?),
            }
        }
        Ok(())
    }

    pub(in crate::story) fn play_with(
        &mut self,
        story: &Story,
        mut generate: impl FnMut(&mut Self) -> Result<(), Stuck>,
    ) -> Result<Vec<AreaRecord>, Stuck> {
        let (mut open, mut finished) = (Vec::<AreaRecord>::new(), Vec::new());
        generate(self)?;
        while self.puzzles().next().is_some() {
            for (area, puzzle) in self.puzzles() {
                if open.iter().all(|record| record.area != *area) {
                    open.push(self.blank_record(area, puzzle));
                }
            }
            let (area, step) = self.take_next_step(story)?;
            if let Some(record) = open.iter_mut().find(|record| record.area == area) {
                record.steps.push(step);
            }
            finished.extend(open.extract_if(.., |record| self.is_solved(&record.area)));
            if self.waiting().is_some() {
                generate(self)?;
            }
        }
        Ok(finished)
    }

    fn names(&self, ids: &[ThingId]) -> Vec<Name> {
        ids.iter().filter_map(|&id| Some(self.thing(id)?.form.item().clone())).collect()
    }

    fn blank_record(&self, area: &Name, puzzle: &Puzzle) -> AreaRecord {
        AreaRecord {
            area: area.clone(),
            goal: puzzle.goal().clone(),
            also: puzzle.terms().split_off(1),
            spawned: self.names(puzzle.spawned()),
            steps: Vec::new(),
            depth: puzzle.depth(),
            is_straight: puzzle.is_straight(),
            threads: self.threads.iter().filter(|thread| thread.area == *area).count(),
        }
    }

    pub(super) fn fetch(&mut self, story: &Story, ids: &[ThingId]) {
        for &id in ids {
            // What cannot be picked up, or is held already, is left as it is.
            let _ = self.pick_up(story, id);
        }
    }

    /// Plays the first step of the agenda, and returns it with the area whose it is.
    fn take_next_step(&mut self, story: &Story) -> Result<(Name, StepRecord), Stuck> {
        let off_plan = |area: Option<&Name>| Stuck::OffPlan(area.cloned().unwrap_or_default());
        let first =
            self.agenda().first().map(|&(area, index, step)| ((area.clone(), index), step.clone()));
        let (leaf, mut step): (Entry, _) =
            first.ok_or_else(|| off_plan(self.puzzles().next().map(|(area, _)| area)))?;
        let world = self.world_of(step.inputs.iter().copied(), story);
        let playable =
            step.rule(story).zip(world.effect_of(story, &step)).filter(|_| self.failure.is_none());
        let (index, (rule, effect)) = playable.ok_or_else(|| off_plan(Some(&leaf.0)))?;
        for ((_, form), object) in step.outputs.iter_mut().zip(effect.outputs) {
            *form = object.form;
        }
        self.fetch(story, &step.inputs);
        self.step_mut(&leaf).is_done = true;
        let inputs = self.names(&step.inputs);
        let outcome =
            self.carry_out(story, index, &step, &leaf.0, step.area.as_ref().unwrap_or(&leaf.0));
        let outputs = self.names(&outcome.outputs);
        Ok((leaf.0, StepRecord { action: rule.action.clone(), inputs, outputs, rule: rule.number }))
    }
}
