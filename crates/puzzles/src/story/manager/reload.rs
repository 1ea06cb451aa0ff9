//! Carries a game over to an edited story, and proves again that its puzzles can be played.

use std::collections::BTreeMap;

use super::{Game, Mode, Place, Puzzle, Thing, ThingId};
use crate::story::{Form, Name, Story};

impl Game {
    /// Fits the game to a story that may have been edited, keeping all that still makes sense.
    ///
    /// Returns the areas whose puzzles no longer do. Each needs [`Game::discard_puzzle`] and then
    /// [`Game::generate`]. Call this too on a game that was just loaded.
    pub fn adapt(&mut self, story: &Story) -> Vec<Name> {
        self.unlocked.retain(|(area, _)| story.area(area).is_some());
        self.scenery.retain(|area, _| story.area(area).is_some());
        self.things.retain(|_, thing| {
            let Some(form) = thing.form.carried_over(story) else { return false };
            let is_homeless = matches!(&thing.place, Place::In(area) if story.area(area).is_none());
            let place = match (form.is_carryable(story), &thing.place) {
                (true, _) if is_homeless => Some(Place::Held),
                (false, _) if is_homeless => None,
                (false, Place::Held) => {
                    self.unlocked.last().map(|(area, _)| Place::In(area.clone()))
                }
                (_, place) => Some(place.clone()),
            };
            place.map(|place| *thing = Thing { form, place }).is_some()
        });
        self.furnish(story);
        self.unlock(story);

        let has_lost_goal = |(area, puzzle): &(&Name, &Puzzle)| {
            story
                .area(area)
                .is_some_and(|area| area.goals.iter().all(|goal| goal.term != *puzzle.goal()))
        };
        let mut stale: Vec<Name> =
            self.puzzles().filter(has_lost_goal).map(|(area, _)| area.clone()).collect();
        for area in self.unplayable(story) {
            // With every rule open the player may have left the plan, and may still win another way.
            let has_lost_rule = self
                .puzzle(&area)
                .is_some_and(|puzzle| puzzle.remaining().any(|step| step.rule(story).is_none()));
            if (self.mode == Mode::OwnRules || has_lost_rule) && !stale.contains(&area) {
                stale.push(area);
            }
        }
        stale
    }

    /// Adds the scenery that is listed and was never placed, and removes what is no longer listed.
    fn furnish(&mut self, story: &Story) {
        for area in story.areas() {
            let mut missing = area.scenery.clone();
            let placed = self.scenery.entry(area.name.clone()).or_default();
            placed.retain(|(item, id)| {
                let listed = missing
                    .iter()
                    .position(|listed| listed == item)
                    .map(|index| missing.remove(index));
                if listed.is_none()
                    && self
                        .things
                        .get(id)
                        .is_some_and(|thing| thing.place == Place::In(area.name.clone()))
                {
                    self.things.remove(id);
                }
                listed.is_some()
            });
            for item in missing {
                let id = self.next_id.advance();
                self.things.insert(
                    id,
                    Thing { form: Form::new(&item, story), place: Place::In(area.name.clone()) },
                );
                placed.push((item, id));
            }
        }
    }

    /// Plays the remaining steps of all open puzzles forwards in one copy of the world, and
    /// returns the areas where that fails or does not end in the goal.
    pub(in crate::story) fn unplayable(&self, story: &Story) -> Vec<Name> {
        let mut world: BTreeMap<ThingId, Thing> =
            self.things_in_reach().map(|(id, thing)| (id, thing.clone())).collect();
        let mut reaches_goal = |puzzle: &Puzzle| {
            let mut last = Vec::new();
            for step in puzzle.remaining() {
                let things: Vec<&Thing> =
                    step.inputs.iter().map(|id| world.get(id)).collect::<Option<_>>()?;
                let site = step.area.clone().map_or(Place::Held, Place::In);
                let rule = &story.rules()[step.rule(story)?];
                last =
                    rule.apply(&things.iter().map(|thing| &thing.form).collect::<Vec<_>>(), story)?;
                let is_in_place = things
                    .iter()
                    .all(|thing| thing.form.is_carryable(story) || thing.place == site);
                let is_as_planned = (0..things.len()).all(|input| {
                    step.altered().contains(&step.inputs[input])
                        || rule.fate(input).is_some_and(|output| last[output] == things[input].form)
                });
                (is_in_place
                    && is_as_planned
                    && (step.area.is_some() || last.iter().all(|form| form.is_carryable(story))))
                .then_some(())?;
                for id in &step.inputs {
                    world.remove(id);
                }
                world.extend(step.outputs.iter().zip(&last).map(|((id, _), form)| {
                    (*id, Thing { form: form.clone(), place: site.clone() })
                }));
            }
            last.first().filter(|form| form.matches(puzzle.goal(), story)).map(drop)
        };
        self.puzzles()
            .filter(|(_, puzzle)| reaches_goal(puzzle).is_none())
            .map(|(area, _)| area.clone())
            .collect()
    }
}
