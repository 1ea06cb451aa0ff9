//! Carries a game over to an edited story, and proves again that its puzzles can be played.

use super::{Game, Place, Thing};
use crate::story::{Form, Map, Name, Story};

impl Game {
    /// Fits the game to a story that may have been edited, keeping all that still makes sense.
    ///
    /// Returns the areas whose puzzles no longer do. Each needs [`Game::discard_puzzle`] and then
    /// [`Game::generate`]. Call this too on a game that was just loaded.
    pub fn adapt(&mut self, story: &Story) -> Vec<Name> {
        self.unlocked.retain(|(area, _)| story.area(area).is_some());
        self.redraw(story);
        self.scenery.retain(|area, _| self.map.has(area));
        self.things.retain(|_, thing| {
            let Some(form) = thing.form.carried_over(story) else { return false };
            let is_homeless = matches!(&thing.place, Place::In(area) if !self.map.has(area));
            let was_never_seen = is_homeless
                && matches!(&thing.place, Place::In(area) if story.area(area).is_some());
            let place = match (form.is_mobile(story), &thing.place) {
                _ if was_never_seen => None,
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
        self.embody(story);
        self.unlock(story);
        let (things, map) = (&self.things, &self.map);
        self.threads.retain(|thread| {
            let is_over = self.unlocked.iter().any(|(area, _)| *area == thread.area);
            map.has(&thread.area)
                && thread.rules(story).next().is_some()
                && (is_over || things.contains_key(&thread.subject))
        });

        let broken = self.beyond_repair(story);
        let stale = self.puzzles().filter(|(area, puzzle)| {
            // With every rule open the player may have left the plan, and may still win another way.
            broken.contains(area)
                || puzzle.remaining().any(|step| step.rule(story).is_none())
                || story
                    .area(area)
                    .is_some_and(|area| !area.goals.iter().any(|goal| puzzle.is_for(goal)))
        });
        let stale = stale.map(|(area, _)| area.clone()).collect();
        self.mark_held_up(story);
        stale
    }

    /// Keeps the map if the story still allows it, and otherwise the part that has been reached.
    fn redraw(&mut self, story: &Story) {
        if !Map::is_drawn(story) {
            self.map = Map::whole(story);
        } else if !self.map.fits(story) {
            let reached: Vec<Name> = self.unlocked().cloned().collect();
            let drawn = Map::around(story, self.seed, Some((&self.map, &reached)));
            self.map = drawn.unwrap_or_else(|| Map::whole(story));
        }
    }

    /// Adds the scenery that is listed and was never placed, and removes what is no longer listed.
    fn furnish(&mut self, story: &Story) {
        let is_shared =
            |item: &Name| story.item(item).is_some_and(|item| item.shared == Some(true));
        let mut dropped = Vec::new();
        for area in self.map.areas(story) {
            let mut missing = area.scenery.clone();
            let mut placed = self.scenery.remove(&area.name).unwrap_or_default();
            placed.retain(|(item, id)| {
                let listed = missing
                    .iter()
                    .position(|listed| listed == item)
                    .map(|index| missing.remove(index));
                dropped.extend(listed.is_none().then_some((*id, &area.name)));
                listed.is_some()
            });
            for item in missing {
                let mut elsewhere = self.scenery.values().flatten().filter(|_| is_shared(&item));
                let known = elsewhere.find(|&other| other.0 == item && !placed.contains(other));
                let id = known.map(|(_, id)| *id).unwrap_or_else(|| {
                    let id = self.next_id.advance();
                    self.things.insert(
                        id,
                        Thing {
                            form: Form::new(&item, story),
                            place: Place::In(area.name.clone()),
                        },
                    );
                    id
                });
                placed.push((item, id));
            }
            self.scenery.insert(area.name.clone(), placed);
        }
        self.shared.clear();
        for (area, placed) in &self.scenery {
            for (_, id) in placed {
                self.shared.entry(*id).or_default().push(area.clone());
            }
        }
        for (id, area) in dropped {
            if let Some(thing) =
                self.things.get_mut(&id).filter(|thing| thing.place == Place::In(area.clone()))
            {
                match self.shared.get(&id) {
                    Some(others) => thing.place = Place::In(others[0].clone()),
                    None => drop(self.things.remove(&id)),
                }
            }
        }
        self.shared.retain(|_, areas| areas.len() > 1);
    }

    /// Gives the player each property that the story speaks of.
    fn embody(&mut self, story: &Story) {
        for form in story.player_forms() {
            if self.things.values().all(|thing| thing.form.facet() != form.facet()) {
                self.things.insert(self.next_id.advance(), Thing { form, place: Place::Held });
            }
        }
    }
}
