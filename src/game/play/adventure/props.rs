//! Where the things of the game stand on the island.

use std::collections::BTreeMap;

use bevy::prelude::*;
use content::island::{Island, Site, Walkable};
use puzzles::story::{Form, Game, Name, Place, ThingId};

use super::{Adventure, state::Moment};

/// A thing as it stands in the world.
pub struct Prop {
    pub id: ThingId,
    pub form: Form,
    pub area: Name,
    pub at: Vec2,
    /// How far off the ground it is.
    pub lift: f32,
    pub turn: f32,
    pub radius: f32,
    pub is_carryable: bool,
}

impl Prop {
    /// Roughly how tall it is.
    pub fn height(&self) -> f32 {
        self.lift + if self.is_carryable { 0.8 } else { 1.5 + 0.6 * self.radius }
    }
}

/// A place of the right sort for a thing that has none yet, or else one on the floor.
fn vacant_place(
    site: &Site,
    sort: Option<&Name>,
    spots: &BTreeMap<ThingId, [f32; 2]>,
    game: &Game,
    id: ThingId,
) -> Vec2 {
    let is_vacant =
        |at: &Vec2, room: f32| spots.values().all(|&other| at.distance(other.into()) > room);
    let special = site.places.iter().filter(|(own, _)| Some(own) == sort).map(|(_, at)| at.xz());
    let (listed, spare) = site.spawns.split_at(site.listed_spawns);
    let on_floor = [listed, spare]
        .map(|spawns| spawns.iter().copied().filter(|at| is_vacant(at, 1.0)).collect());
    let mut choices =
        [special.filter(|at| is_vacant(at, 0.1)).collect()].into_iter().chain(on_floor);
    let vacant: Vec<Vec2> =
        choices.find(|vacant: &Vec<_>| !vacant.is_empty()).unwrap_or(vec![site.spawns[0]]);
    vacant[crc32fast::hash(format!("{} {id:?}", game.seed()).as_bytes()) as usize % vacant.len()]
}

impl Adventure {
    pub(super) fn place_things(&mut self) {
        let (Island { story, ground, models, .. }, Moment { game, spots, .. }) =
            (&*self.island, &mut self.now);
        // An edit to the layout can leave a thing in the sea.
        spots.retain(|&id, at| {
            game.thing(id).is_some_and(|thing| thing.place != Place::Held)
                && ground.wildness((*at).into()) < 0.0
        });
        self.props.clear();
        for (id, thing) in game.things() {
            // What several areas share stands in the one that opened first.
            let areas = game.whereabouts(id);
            let area = game.unlocked().find(|area| areas.contains(area)).or(areas.first());
            let Some(site) = area.and_then(|area| ground.site(area)) else { continue };
            let given = game.scenery(&site.name);
            let home = given.iter().position(|(_, other)| *other == id).and_then(|index| {
                let (item, _) = &given[index];
                let mut alike = site.scenery.iter().filter(|placed| *placed.model == **item);
                alike.nth(given[..index].iter().filter(|(other, _)| other == item).count())
            });
            let at =
                spots.get(&id).map(|&at| at.into()).or(home.map(|home| home.at)).unwrap_or_else(
                    || {
                        let sort = story.item(thing.form.item()).map(|item| &item.spawn_on);
                        let at = vacant_place(site, sort, spots, game, id);
                        spots.insert(id, at.into());
                        at
                    },
                );
            self.props.push(Prop {
                id,
                form: thing.form.clone(),
                area: site.name.clone(),
                at,
                lift: site
                    .places
                    .iter()
                    .find(|(_, place)| place.xz() == at)
                    .map_or(0.0, |(_, place)| place.y),
                turn: home.map_or(at.x * 2.0 % 0.8, |home| home.turn),
                radius: models.radius(thing.form.item()),
                is_carryable: thing.form.is_carryable(story),
            });
        }
        let open = ground.sites.iter().map(|site| game.is_unlocked(&site.name)).collect();
        let solids = self.props.iter().filter(|prop| !prop.is_carryable);
        self.walkable = Walkable::new(
            ground,
            models,
            open,
            solids.map(|prop| (prop.at, prop.radius)).collect(),
        );
        self.now.player =
            self.walkable.nearest_free(ground, self.player()).unwrap_or(ground.start).into();
    }

    /// A place beside the player with nothing on it.
    pub(super) fn vacant_spot(&self) -> Vec2 {
        let around = (0..24).map(|index| {
            self.player()
                + Vec2::from_angle(2.4 * index as f32).rotate(self.facing)
                    * (0.9 + 0.04 * index as f32)
        });
        let is_vacant = |at: &Vec2| {
            self.walkable.is_free(&self.island.ground, *at)
                && self.props.iter().all(|prop| prop.at.distance(*at) > 0.8)
        };
        around.into_iter().find(is_vacant).unwrap_or(self.player())
    }
}
