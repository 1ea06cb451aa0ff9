//! Doing what the player asks for.

use super::{Game, Place, Refusal, Status, Thing, agenda::Entry};
use crate::story::{Form, Lock, Name, Step, Story, ThingId, world::Effect};

/// A rule, and the things to use it on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Action {
    /// The index in [`Story::rules`].
    pub rule: usize,
    /// One thing for each input. The action belongs to the first.
    pub inputs: Vec<ThingId>,
}

/// What an action did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The thing that each of the rule's outputs is.
    pub outputs: Vec<ThingId>,
    /// The areas whose goals it met.
    pub solved: Vec<Name>,
    /// The areas that this unlocked. They wait for [`Game::generate`].
    pub unlocked: Vec<Name>,
}

/// Why something was not done.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Denial {
    /// It is not on offer here and now.
    #[error("that cannot be done now")]
    NotOffered,
    /// The host must have this puzzle solved, and then call [`Game::perform_unlocked`].
    #[error("a {} puzzle must be solved first", .0.kind)]
    Locked(Lock),
    /// In a [guarded](Game::guarded) game, it could be done but is not.
    #[error("{0}")]
    Declined(Refusal),
}

impl Game {
    /// Takes a carryable thing that lies in an unlocked area.
    ///
    /// # Errors
    ///
    /// [`Denial::NotOffered`] for any other thing, and in a lost game.
    pub fn pick_up(&mut self, story: &Story, id: ThingId) -> Result<(), Denial> {
        let can_take = self.is_in_reach(id)
            && self
                .thing(id)
                .is_some_and(|thing| thing.place != Place::Held && thing.form.is_carryable(story));
        self.relocate(id, Place::Held, can_take)
    }

    /// Leaves a held thing in an unlocked area.
    ///
    /// # Errors
    ///
    /// [`Denial::NotOffered`] for any other thing or area, and in a lost game.
    pub fn put_down(&mut self, id: ThingId, area: &Name) -> Result<(), Denial> {
        let can_leave = self.is_unlocked(area) && self.bag().any(|(held, _)| held == id);
        self.relocate(id, Place::In(area.clone()), can_leave)
    }

    fn relocate(&mut self, id: ThingId, place: Place, is_allowed: bool) -> Result<(), Denial> {
        self.things
            .get_mut(&id)
            .filter(|_| is_allowed && self.failure.is_none())
            .map(|thing| thing.place = place)
            .ok_or(Denial::NotOffered)
    }

    pub(super) fn forms(&self, ids: &[ThingId]) -> Option<Vec<&Form>> {
        ids.iter().map(|&id| Some(&self.thing(id)?.form)).collect()
    }

    /// The forms of an action's outputs.
    pub fn results(&self, story: &Story, action: &Action) -> Option<Vec<Form>> {
        story.rules().get(action.rule)?.apply(&self.forms(&action.inputs)?, story)
    }

    /// Does an action that is on offer, unless its rule has a lock.
    ///
    /// # Errors
    ///
    /// As [`Game::perform_unlocked`], or else [`Denial::Locked`] with the lock. Nothing has changed.
    pub fn perform(
        &mut self,
        story: &Story,
        action: &Action,
        here: &Name,
    ) -> Result<Outcome, Denial> {
        match story.rules().get(action.rule).and_then(|rule| rule.lock.clone()) {
            Some(lock) => self.after(story, action, here).and(Err(Denial::Locked(lock))),
            None => self.perform_unlocked(story, action, here),
        }
    }

    /// Does an action that is on offer, the host vouching that its lock has been solved.
    ///
    /// # Errors
    ///
    /// [`Denial::NotOffered`] or [`Denial::Declined`]. Nothing has changed.
    pub fn perform_unlocked(
        &mut self,
        story: &Story,
        action: &Action,
        here: &Name,
    ) -> Result<Outcome, Denial> {
        let (game, outcome) = self.after(story, action, here)?;
        *self = game;
        self.mark_held_up(story);
        Ok(outcome)
    }

    pub(super) fn after(
        &self,
        story: &Story,
        action: &Action,
        here: &Name,
    ) -> Result<(Self, Outcome), Denial> {
        let mut offer = self.offer(story, action, here).ok_or(Denial::NotOffered)?;
        let mut game = offer.reordered.take().unwrap_or_else(|| self.clone());
        let owner = offer.leaf.as_ref().map_or(here, |(leaf, _)| &leaf.0).clone();
        let step = match &offer.leaf {
            Some((leaf, planned)) => game.take_as(story, leaf, planned, action, &offer.effect),
            None => {
                let rule = &story.rules()[action.rule];
                Step::new(rule, action.inputs.clone(), &offer.effect, |_| game.next_id.advance())
            }
        };
        let outcome = game.carry_out(story, action.rule, &step, &owner, here);
        if self.is_guarded {
            game = self.vouch_for(game, story, action, &offer).map_err(Denial::Declined)?;
        }
        Ok((game, outcome))
    }

    /// Ticks off a leaf as the action that was done in its place, and returns it.
    fn take_as(
        &mut self,
        story: &Story,
        leaf: &Entry,
        planned: &Effect,
        action: &Action,
        effect: &Effect,
    ) -> Step {
        self.bring_forward(story, leaf);
        for (own, other) in effect.altered.iter().zip(&planned.altered) {
            let (actual, meant) =
                (action.inputs[own.input], self.step_mut(leaf).inputs[other.input]);
            for (_, puzzle) in self.puzzles_mut().filter(|_| actual != meant) {
                puzzle.exchange(meant, actual);
            }
        }
        let step = self.step_mut(leaf);
        *step = step.recast(planned, &story.rules()[action.rule], action.inputs.clone(), effect);
        step.is_done = true;
        step.clone()
    }

    pub(super) fn step_mut(&mut self, (area, index): &Entry) -> &mut Step {
        &mut self.puzzle_mut(area).expect("a leaf belongs to an open puzzle").steps[*index]
    }

    /// Changes the things as a step says. Discarding the puzzle of `owner` will take that back.
    pub(super) fn carry_out(
        &mut self,
        story: &Story,
        rule: usize,
        step: &Step,
        owner: &Name,
        here: &Name,
    ) -> Outcome {
        let (rule, outputs): (_, Vec<ThingId>) =
            (&story.rules()[rule], step.output_ids().collect());
        let destroyed = step.inputs.iter().filter(|id| !outputs.contains(id));
        let mut changes: Vec<(ThingId, Option<Thing>)> = destroyed.map(|&id| (id, None)).collect();
        for (output, (id, form)) in step.outputs.iter().enumerate() {
            let place = match self.thing(*id).map(|thing| &thing.place) {
                Some(place @ Place::In(_)) if !rule.to_bag.contains(&output) => place.clone(),
                _ if form.is_mobile(story) => Place::Held,
                _ => Place::In(here.clone()),
            };
            changes.push((*id, Some(Thing { form: form.clone(), place })));
        }
        for (id, after) in changes {
            let before = match after.clone() {
                Some(thing) => self.things.insert(id, thing),
                None => self.things.remove(&id),
            };
            if let Some(puzzle) = self.puzzle_mut(owner).filter(|_| before != after) {
                puzzle.undoings.entry(id).or_insert(before);
            }
        }
        if rule.once {
            self.spent.insert(rule.key.clone());
            if let Some((puzzle, product)) = self.puzzle_mut(owner).zip(outputs.first()) {
                puzzle.spent.push((rule.key.clone(), *product));
            }
        }
        self.failure.clone_from(&rule.fails);
        let mut outcome = Outcome { outputs, ..Outcome::default() };
        // Scenery that comes within reach may complete a goal of several terms.
        while let Some(area) = self.goal_met(story, &outcome.outputs) {
            if self.mode == super::Mode::OwnRules {
                self.hand_over(&area);
            }
            self.set_status(&area, Status::Solved);
            outcome.solved.push(area);
            outcome.unlocked.extend(self.unlock(story));
        }
        outcome
    }

    fn goal_met(&self, story: &Story, outputs: &[ThingId]) -> Option<Name> {
        let is_met = |goal: Vec<_>| {
            let world = if goal.len() > 1 {
                self.world(story)
            } else {
                self.world_of(outputs.iter().copied(), story)
            };
            self.failure.is_none() && world.meeting(story, &goal, outputs).is_some()
        };
        self.puzzles().find(|(_, puzzle)| is_met(puzzle.terms())).map(|(area, _)| area.clone())
    }
}
