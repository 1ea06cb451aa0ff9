//! Shows the adventure: the island, its things and gates, the player and the camera.

mod atmosphere;
mod camera;
mod festivity;
mod figures;
mod gates;
mod offshore;
mod relief;
mod sculpt;
mod terrain;
mod things;

use std::collections::HashMap;

use bevy::prelude::*;
use content::palette::Palette;
use puzzles::story::Form;

use super::{Adventure, Prop, is_outdoors, on_ground};
use crate::game::{
    foundation::{clock::Clock, navigation::Screen, notices::Notices, schedule::Phase},
    presentation::diorama::{Builder, Built},
    services::reload::Live,
};

pub use self::{camera::Rig, sculpt::Sculptor};

/// Small things are drawn larger than life, or they would be lost in the grass.
const CARRYABLE_SCALE: f32 = 1.45;
const HIGHEST_LABEL: f32 = 2.8;

pub fn plugin(app: &mut App) {
    app.init_resource::<Rig>().init_resource::<Meshes>();
    let systems = (
        build_island,
        things::spawn,
        things::behave,
        gates::swing,
        figures::dress_hero,
        figures::move_hero,
        figures::show_carried,
        figures::move_signs,
        festivity::shower,
        camera::steer,
        atmosphere::pass_the_day,
    )
        .chain();
    app.add_systems(Update, systems.in_set(Phase::Draw).run_if(is_outdoors));
    app.add_systems(OnExit(Screen::Adventure), atmosphere::leave);
}

/// Kept between visits, so that coming back from a lock is quick.
#[derive(Resource, Default)]
pub struct Meshes {
    /// The island, by its address and revision, and the palette that they were made for.
    made_for: Option<(usize, u32, u32)>,
    land: Vec<Built>,
    /// Each with its height.
    things: HashMap<Form, (Built, f32)>,
}

impl Meshes {
    /// A little above a prop, where a hint's arrow points.
    pub fn summit_of(&self, prop: &Prop) -> Vec3 {
        let height = self.things.get(&prop.form).map_or(0.0, |(_, height)| *height);
        on_ground(prop.at).with_y(prop.lift + height * scale_of(prop) + 0.35)
    }

    /// Where a label points at a prop: its summit, unless it towers over the player.
    pub fn top_of(&self, prop: &Prop) -> Vec3 {
        let summit = self.summit_of(prop);
        summit.with_y(summit.y.min(prop.lift + HIGHEST_LABEL))
    }
}

fn scale_of(prop: &Prop) -> f32 {
    if prop.is_carryable { CARRYABLE_SCALE } else { 1.0 }
}

/// On everything that [`build_island`] must replace.
#[derive(Component)]
struct OnIsland;

/// One frame of a turn about the vertical, at `speed` radians a second.
fn turn_towards(from: Quat, turn: f32, speed: f32, clock: &mut Clock) -> Quat {
    let (to, step) = (Quat::from_rotation_y(turn), speed * clock.delta);
    if from.angle_between(to) <= step.max(0.01) {
        return to;
    }
    clock.keep_moving();
    from.rotate_towards(to, step)
}

fn scoped(name: &'static str) -> impl Bundle {
    (Name::new(name), OnIsland, DespawnOnExit(Screen::Adventure))
}

fn build_island(
    adventure: Res<Adventure>,
    palette: Res<Live<Palette>>,
    mut meshes: ResMut<Meshes>,
    mut builder: Builder,
    old: Query<Entity, With<OnIsland>>,
    mut notices: ResMut<Notices>,
) {
    let wanted = Some((
        std::sync::Arc::as_ptr(&adventure.island).addr(),
        adventure.revision,
        palette.revision,
    ));
    let is_stale = meshes.made_for != wanted || adventure.is_added();
    if !is_stale && !old.is_empty() {
        return;
    }
    let (island, palette) = (&adventure.island, &palette.value);
    if is_stale {
        let land = terrain::build(&island.ground, Sculptor::new(island, palette), palette);
        if !island.models.faults.is_empty() {
            let faults = island.models.faults.iter().map(ToString::to_string).collect();
            notices.problem("model", "A model cannot be shown", faults);
        }
        *meshes = Meshes {
            made_for: wanted,
            land: land.into_iter().map(|model| builder.build(model)).collect(),
            things: HashMap::new(),
        };
    }
    for entity in old.iter() {
        builder.commands.entity(entity).despawn();
    }
    for chunk in &meshes.land {
        builder.spawn(chunk, scoped("Land"));
    }
    gates::spawn(&island.ground, palette, &mut builder);
    figures::spawn_signs(palette, &mut builder);
}
