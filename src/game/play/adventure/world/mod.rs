//! Shows the adventure: the island, its things and gates, the player and the camera.

mod camera;
mod gates;
mod gltf_file;
mod sculpt;
mod terrain;

use std::collections::HashMap;

use bevy::prelude::*;
use content::palette::Palette;
use puzzles::story::{Form, ThingId};

use super::{Adventure, Prop, is_outdoors, on_ground, state::Caption};
use crate::game::{
    foundation::{clock::Clock, navigation::Screen, notices::Notices, schedule::Phase},
    presentation::diorama::{Builder, Built, Model, Stage, props},
    services::{reload::Live, settings::Settings},
};

pub use self::{camera::Rig, gates::Leaf, sculpt::Sculptor};

/// Small things are drawn larger than life, or they would be lost in the grass.
const CARRYABLE_SCALE: f32 = 1.45;
const PLAYER_SCALE: f32 = 1.4;
const HIGHEST_LABEL: f32 = 2.8;

pub fn plugin(app: &mut App) {
    app.init_resource::<Rig>().init_resource::<Meshes>();
    let systems = (build_island, show_things, gates::swing, move_player, camera::steer).chain();
    app.add_systems(Update, systems.in_set(Phase::Draw).run_if(is_outdoors));
    app.add_systems(OnExit(Screen::Adventure), |mut stage: ResMut<Stage>| stage.shot = None);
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
    /// Where a label or an arrow points at a prop: its top, unless it towers over the player.
    pub fn top_of(&self, prop: &Prop) -> Vec3 {
        let height = self.things.get(&prop.form).map_or(0.0, |(_, height)| *height);
        on_ground(prop.at)
            + Vec3::Y * prop.lift
            + Vec3::Y * (height * scale_of(prop) + 0.35).min(HIGHEST_LABEL)
    }
}

fn scale_of(prop: &Prop) -> f32 {
    if prop.is_carryable { CARRYABLE_SCALE } else { 1.0 }
}

/// On everything that [`build_island`] must replace.
#[derive(Component)]
struct OnIsland;

#[derive(Component)]
struct Shown(ThingId, Form);

#[derive(Component, Clone, Copy, Debug)]
enum Figure {
    Player,
    /// Under the thing that is pointed at.
    Ring,
    /// Over the thing that a hint names.
    Beacon,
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
        let mut sculptor = Sculptor::new(island, palette);
        let land = terrain::build(&island.ground, &mut sculptor, palette);
        sculptor.report(&mut notices);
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

    let (mut ring, mut beacon) = (Model::mark(), Model::mark());
    ring.lathe_open(Vec3::Y * 0.05, &[(1.0, 0.0), (0.86, 0.001)], 28, palette.on_accent);
    beacon.lathe(
        Vec3::ZERO,
        &[(0.0, 0.0), (0.36, 0.55), (0.15, 0.55), (0.15, 1.05)],
        8,
        palette.hint,
    );
    for (figure, model) in
        [(Figure::Player, props::keeper(palette)), (Figure::Ring, ring), (Figure::Beacon, beacon)]
    {
        let built = builder.build(model);
        builder.spawn(&built, (scoped("Figure"), figure));
    }
}

fn show_things(
    adventure: Res<Adventure>,
    palette: Res<Live<Palette>>,
    mut meshes: ResMut<Meshes>,
    mut builder: Builder,
    mut shown: Query<(Entity, &Shown, &mut Transform)>,
    mut notices: ResMut<Notices>,
) {
    let place = |prop: &Prop| {
        Transform::from_translation(on_ground(prop.at) + Vec3::Y * (prop.lift + 0.03))
            .with_rotation(Quat::from_rotation_y(prop.turn))
            .with_scale(Vec3::splat(scale_of(prop)))
    };
    let mut missing: Vec<_> = adventure.props.iter().collect();
    for (entity, Shown(id, form), mut transform) in &mut shown {
        match missing.iter().position(|prop| prop.id == *id && prop.form == *form) {
            Some(index) => _ = transform.set_if_neq(place(missing.swap_remove(index))),
            None => builder.commands.entity(entity).despawn(),
        }
    }
    for prop in missing {
        let (built, _) = meshes.things.entry(prop.form.clone()).or_insert_with(|| {
            let mut sculptor = Sculptor::new(&adventure.island, &palette.value);
            let mut model = sculptor.thing(&prop.form);
            sculptor.report(&mut notices);
            if prop.is_carryable {
                // A pale mat says that it can be taken, and sets it off from any ground.
                model.disc(Vec3::Y * 0.004, 0.42, palette.value.paper);
            }
            let height = model.height();
            (builder.build(model.yielding()), height)
        });
        builder.spawn(built, (scoped("Thing"), Shown(prop.id, prop.form.clone()), place(prop)));
    }
}

fn move_player(
    adventure: Res<Adventure>,
    mut figures: Query<(&Figure, &mut Transform, &mut Visibility)>,
    meshes: Res<Meshes>,
    mut clock: ResMut<Clock>,
    settings: Res<Settings>,
) {
    for (figure, mut transform, mut visibility) in &mut figures {
        let wanted = match figure {
            Figure::Player => {
                let facing = Quat::from_rotation_y(adventure.facing.x.atan2(adventure.facing.y));
                let turned = transform.rotation.rotate_towards(facing, 14.0 * clock.delta);
                if turned.angle_between(facing) > 0.01 {
                    clock.keep_moving();
                }
                let bob = if adventure.is_walking && !settings.reduced_motion {
                    (clock.now as f32 * 11.0).sin().abs() * 0.14
                } else {
                    0.0
                };
                Some(
                    Transform::from_translation(
                        on_ground(adventure.player()) + Vec3::Y * (0.04 + bob),
                    )
                    .with_rotation(turned)
                    .with_scale(Vec3::splat(PLAYER_SCALE)),
                )
            }
            Figure::Ring => {
                match (adventure.hovered.and_then(|id| adventure.prop(id)), adventure.route.first())
                {
                    (Some(prop), _) => Some((prop.at, prop.radius + 0.4)),
                    (None, Some(&destination)) => Some((destination, 0.4)),
                    (None, None) => adventure.nearest().map(|prop| (prop.at, prop.radius + 0.4)),
                }
                .map(|(at, radius)| {
                    Transform::from_translation(on_ground(at))
                        .with_scale(Vec3::new(radius, 1.0, radius))
                })
            }
            Figure::Beacon => {
                let beacon = if let Some(Caption::Hint(hint)) = &adventure.caption {
                    hint.beacon
                } else {
                    None
                };
                beacon
                    .and_then(|id| adventure.prop(id))
                    .map(|prop| Transform::from_translation(meshes.top_of(prop) + Vec3::Y * 0.2))
            }
        };
        visibility.set_if_neq(if wanted.is_some() {
            Visibility::Inherited
        } else {
            Visibility::Hidden
        });
        if let Some(wanted) = wanted {
            transform.set_if_neq(wanted);
        }
    }
}
