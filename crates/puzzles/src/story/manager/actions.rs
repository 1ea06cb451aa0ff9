//! What the player can do, and doing it.
//!
//! A rule's first input may lie in the player's area or be held. Its other inputs must be held if
//! they can be carried, and otherwise, like people and wells, be in the same area.

use super::{Game, Mode, Place, Status, Thing, ThingId};
use crate::story::{Form, Lock, Name, Rule, Story, rule::Origin};

/// A rule with very wide inputs is offered in at most this many ways on one thing.
const MOST_BINDINGS: usize = 64;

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
}

impl Game {
    /// Takes a carryable thing that lies in an unlocked area.
    ///
    /// # Errors
    ///
    /// [`Denial::NotOffered`] for any other thing, and in a lost game.
    pub fn pick_up(&mut self, story: &Story, id: ThingId) -> Result<(), Denial> {
        let can_take = self.things_in_reach().any(|(other, thing)| {
            other == id && thing.place != Place::Held && thing.form.is_carryable(story)
        });
        self.relocate(id, Place::Held, can_take)
    }

    /// Leaves a held thing in an unlocked area.
    ///
    /// # Errors
    ///
    /// [`Denial::NotOffered`] for any other thing or area, and in a lost game.
    pub fn put_down(&mut self, id: ThingId, area: &Name) -> Result<(), Denial> {
        let can_leave = self.is_unlocked(area)
            && self.thing(id).is_some_and(|thing| thing.place == Place::Held);
        self.relocate(id, Place::In(area.clone()), can_leave)
    }

    fn relocate(&mut self, id: ThingId, place: Place, is_allowed: bool) -> Result<(), Denial> {
        self.things
            .get_mut(&id)
            .filter(|_| is_allowed && self.failure.is_none())
            .map(|thing| thing.place = place)
            .ok_or(Denial::NotOffered)
    }

    /// Whether a thing can serve as a rule's input, for a player in the area `here`.
    fn is_to_hand(&self, story: &Story, thing: &Thing, input: usize, here: &str) -> bool {
        match &thing.place {
            Place::Held => true,
            Place::In(area) => &**area == here && (input == 0 || !thing.form.is_carryable(story)),
        }
    }

    /// The actions that belong to one thing, for a player in the area `here`.
    pub fn actions(&self, story: &Story, on: ThingId, here: &str) -> Vec<Action> {
        let Some(subject) = self.thing(on).filter(|thing| {
            self.failure.is_none()
                && self.is_unlocked(here)
                && self.is_to_hand(story, thing, 0, here)
        }) else {
            return Vec::new();
        };
        let mut actions = Vec::new();
        for (_, step) in self
            .puzzles()
            .flat_map(|(_, puzzle)| puzzle.leaves())
            .filter(|(_, step)| step.area.as_deref().is_none_or(|area| area == here))
        {
            let action = step.rule(story).and_then(|rule| {
                Some(Action { rule, inputs: self.stand_ins(story, &step.inputs, on, here)? })
            });
            actions.extend(action.filter(|action| {
                !actions.contains(action) && self.results(story, action).is_some()
            }));
        }
        if self.mode == Mode::EveryRule {
            for (index, rule) in story
                .rules()
                .iter()
                .enumerate()
                .filter(|(_, rule)| subject.form.matches(&rule.inputs[0], story))
            {
                for action in self
                    .bindings(story, rule, on, here)
                    .into_iter()
                    .map(|inputs| Action { rule: index, inputs })
                {
                    let is_known = actions.iter().any(|known| {
                        known.rule == index
                            && self.forms(&known.inputs) == self.forms(&action.inputs)
                    });
                    actions.extend(
                        (!is_known && self.results(story, &action).is_some()).then_some(action),
                    );
                }
            }
        }
        actions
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
            let wanted = self.thing(id)?;
            let is_like = |thing: &Thing| {
                thing.form == wanted.form
                    && (thing.place == wanted.place || thing.form.is_carryable(story))
            };
            let fits = |other: &ThingId| {
                !inputs.contains(other)
                    && self.thing(*other).is_some_and(|thing| {
                        is_like(thing) && self.is_to_hand(story, thing, input, here)
                    })
            };
            let found = if input == 0 {
                Some(on).filter(fits)
            } else {
                [id].into_iter().chain(self.things.keys().copied()).find(fits)
            };
            inputs.push(found?);
        }
        Some(inputs)
    }

    fn bindings(&self, story: &Story, rule: &Rule, on: ThingId, here: &str) -> Vec<Vec<ThingId>> {
        rule.inputs.iter().enumerate().skip(1).fold(vec![vec![on]], |partial, (input, term)| {
            let fitting: Vec<ThingId> = self
                .things()
                .filter(|(_, thing)| {
                    self.is_to_hand(story, thing, input, here) && thing.form.matches(term, story)
                })
                .map(|(id, _)| id)
                .collect();
            let longer = partial.iter().flat_map(|ids| {
                fitting.iter().filter(|id| !ids.contains(id)).map(|&id| [&ids[..], &[id]].concat())
            });
            longer.take(MOST_BINDINGS).collect()
        })
    }

    fn forms(&self, ids: &[ThingId]) -> Option<Vec<&Form>> {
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
    /// [`Denial::NotOffered`], or [`Denial::Locked`] with the lock. Nothing has changed.
    pub fn perform(
        &mut self,
        story: &Story,
        action: &Action,
        here: &Name,
    ) -> Result<Outcome, Denial> {
        match story.rules().get(action.rule).and_then(|rule| rule.lock.clone()) {
            Some(lock) if self.is_offered(story, action, here) => Err(Denial::Locked(lock)),
            _ => self.perform_unlocked(story, action, here),
        }
    }

    fn is_offered(&self, story: &Story, action: &Action, here: &str) -> bool {
        let is_same = |offer: &Action| {
            offer.rule == action.rule && self.forms(&offer.inputs) == self.forms(&action.inputs)
        };
        let is_usable = |(input, id): (usize, &ThingId)| {
            !action.inputs[..input].contains(id)
                && self.thing(*id).is_some_and(|thing| self.is_to_hand(story, thing, input, here))
        };
        action.inputs.iter().enumerate().all(is_usable)
            && action
                .inputs
                .first()
                .is_some_and(|&on| self.actions(story, on, here).iter().any(is_same))
    }

    /// Does an action that is on offer, the host vouching that its lock has been solved.
    ///
    /// # Errors
    ///
    /// [`Denial::NotOffered`]. Nothing has changed.
    pub fn perform_unlocked(
        &mut self,
        story: &Story,
        action: &Action,
        here: &Name,
    ) -> Result<Outcome, Denial> {
        let forms = self
            .results(story, action)
            .filter(|_| self.is_offered(story, action, here))
            .ok_or(Denial::NotOffered)?;
        let rule = &story.rules()[action.rule];
        let step = self.claim_step(story, action, here);
        let owner = step.as_ref().map_or(here, |(area, _)| area).clone();
        let ids: Vec<ThingId> = match step {
            Some((_, ids)) => ids,
            None => rule
                .origins
                .iter()
                .map(|origin| {
                    if let Origin::Kept(input) = *origin {
                        action.inputs[input]
                    } else {
                        self.next_id.advance()
                    }
                })
                .collect(),
        };

        let mut changes: Vec<(ThingId, Option<Thing>)> =
            action.inputs.iter().filter(|id| !ids.contains(id)).map(|&id| (id, None)).collect();
        for (&id, form) in ids.iter().zip(&forms) {
            let stays = self.thing(id).map(|thing| thing.place.clone());
            let place = if form.is_carryable(story) {
                stays.unwrap_or(Place::Held)
            } else {
                Place::In(here.clone())
            };
            changes.push((id, Some(Thing { form: form.clone(), place })));
        }
        for (id, after) in changes {
            let before = match after.clone() {
                Some(thing) => self.things.insert(id, thing),
                None => self.things.remove(&id),
            };
            if let Some((_, puzzle)) =
                self.puzzles_mut().find(|(area, _)| **area == owner).filter(|_| before != after)
            {
                puzzle.remember(id, before);
            }
        }

        self.failure.clone_from(&rule.fails);
        let is_met =
            |goal| rule.fails.is_none() && forms.iter().any(|form| form.matches(goal, story));
        let solved: Vec<Name> = self
            .puzzles()
            .filter(|(_, puzzle)| is_met(puzzle.goal()))
            .map(|(area, _)| area.clone())
            .collect();
        for area in &solved {
            self.set_status(area, Status::Solved);
        }
        Ok(Outcome { outputs: ids, solved, unlocked: self.unlock(story) })
    }

    /// Ticks off the leaf that an action is, if it is one, and returns its area and its outputs.
    fn claim_step(
        &mut self,
        story: &Story,
        action: &Action,
        here: &str,
    ) -> Option<(Name, Vec<ThingId>)> {
        let leaves = self.puzzles().flat_map(|(area, puzzle)| {
            puzzle.leaves().map(move |(index, step)| (area, index, step))
        });
        let fitting = leaves.filter(|(.., step)| {
            step.rule(story) == Some(action.rule)
                && step.area.as_deref().is_none_or(|area| area == here)
                && self.forms(&step.inputs) == self.forms(&action.inputs)
        });
        let (area, index, _) = fitting.min_by_key(|(.., step)| step.inputs != action.inputs)?;
        let area = area.clone();
        for (input, &actual) in action.inputs.iter().enumerate() {
            let planned = self.puzzle(&area)?.steps()[index].inputs[input];
            for (_, puzzle) in self.puzzles_mut().filter(|_| planned != actual) {
                puzzle.exchange(planned, actual);
            }
        }
        let (_, puzzle) = self.puzzles_mut().find(|(name, _)| **name == area)?;
        puzzle.mark_done(index);
        let outputs = puzzle.steps()[index].outputs.iter().map(|(id, _)| *id).collect();
        Some((area, outputs))
    }
}
