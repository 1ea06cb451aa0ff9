//! The hero and what they carry, and the signs that follow the pointer and the hints.

use bevy::prelude::*;
use content::{island::Activity, palette::Palette};
use puzzles::story::Form;

use super::{Meshes, Sculptor, scoped, turn_towards};
use crate::game::{
    foundation::{clock::Clock, navigation::Overlay},
    play::adventure::{Adventure, Ceremony, Prop, on_ground},
    presentation::diorama::{Builder, Model, Pose, Stage},
    services::{reload::Live, settings::Settings},
};

const HERO_SCALE: f32 = 1.4;
/// From farther off than this, a hint's arrow keeps its size on the screen.
const BEACON_DISTANCE: f32 = 19.0;
const SECONDS_TO_REACH: f32 = 0.45;

#[derive(Component)]
pub(super) struct Hero {
    /// The states of the player that the model was made for.
    facets: Vec<Form>,
}

#[derive(Component)]
pub(super) struct Carried(Form);

#[derive(Component, Clone, Copy)]
pub(super) enum Sign {
    /// Under the thing that is pointed at.
    Ring,
    /// Over the thing that a hint names.
    Beacon,
}

pub(super) fn dress_hero(
    (adventure, palette): (Res<Adventure>, Res<Live<Palette>>),
    shown: Option<Single<(Entity, &Hero, &Transform)>>,
    mut builder: Builder,
) {
    let mut place = Transform::IDENTITY;
    if let Some((entity, hero, transform)) = shown.as_deref() {
        if adventure.player_facets().eq(&hero.facets) {
            return;
        }
        builder.commands.entity(*entity).despawn();
        place = **transform;
    }
    let facets: Vec<Form> = adventure.player_facets().cloned().collect();
    let built = builder.build(Sculptor::new(&adventure.island, &palette.value).hero(&facets));
    builder.spawn(&built, (scoped("Hero"), Hero { facets }, place, Pose::default()));
}

pub(super) fn spawn_signs(palette: &Palette, builder: &mut Builder) {
    let (mut ring, mut beacon) = (Model::mark(), Model::mark());
    ring.lathe_open(Vec3::Y * 0.05, &[(1.0, 0.0), (0.86, 0.001)], 28, palette.on_accent);
    beacon.lathe(
        Vec3::ZERO,
        &[(0.0, 0.0), (0.36, 0.55), (0.15, 0.55), (0.15, 1.05)],
        8,
        palette.hint,
    );
    for (sign, model) in [(Sign::Ring, ring), (Sign::Beacon, beacon)] {
        let built = builder.build(model);
        builder.spawn(&built, (scoped("Sign"), sign));
    }
}

pub(super) fn move_hero(
    (adventure, ceremony, settings): (Res<Adventure>, Res<Ceremony>, Res<Settings>),
    hero: Single<(&mut Transform, &mut Pose), With<Hero>>,
    mut stage: ResMut<Stage>,
    mut clock: ResMut<Clock>,
) {
    let ((mut transform, mut pose), at) = (hero.into_inner(), on_ground(adventure.player()));
    let rotation = turn_towards(
        transform.rotation,
        adventure.facing.x.atan2(adventure.facing.y),
        14.0,
        &mut clock,
    );
    transform.set_if_neq(Transform {
        translation: at + Vec3::Y * 0.04,
        rotation,
        scale: Vec3::splat(HERO_SCALE),
    });
    let is_reaching =
        adventure.reached_at.is_some_and(|moment| clock.since(moment) < SECONDS_TO_REACH);
    if is_reaching {
        clock.keep_moving();
    }
    pose.set(Activity::Walk, adventure.is_walking && !settings.reduced_motion);
    pose.set(Activity::Reach, is_reaching && !settings.reduced_motion);
    pose.set(Activity::Carry, adventure.carried().is_some());
    stage.hero = Some(ceremony.watched().map_or(at, |opener| on_ground(opener.at)));
}

pub(super) fn show_carried(
    (adventure, palette): (Res<Adventure>, Res<Live<Palette>>),
    hero: Single<Entity, With<Hero>>,
    shown: Query<(Entity, &Carried)>,
    mut builder: Builder,
) {
    let (wanted, shown) =
        (adventure.carried().and_then(|id| adventure.form(id)), shown.single().ok());
    if wanted == shown.map(|(_, Carried(form))| form) {
        return;
    }
    if let Some((entity, _)) = shown {
        builder.commands.entity(entity).despawn();
    }
    if let Some(form) = wanted {
        let built = builder.build(Sculptor::new(&adventure.island, &palette.value).thing(form));
        let in_hands = Transform::from_xyz(0.0, 0.36, 0.4).with_scale(Vec3::splat(0.75));
        builder
            .spawn(&built, (Name::new("Carried"), Carried(form.clone()), in_hands, ChildOf(*hero)));
    }
}

pub(super) fn move_signs(
    (adventure, meshes, overlay): (Res<Adventure>, Res<Meshes>, Res<Overlay>),
    (ceremony, stage): (Res<Ceremony>, Res<Stage>),
    mut signs: Query<(&Sign, &mut Transform, &mut Visibility)>,
) {
    let round = |prop: &Prop| ceremony.is_at_home(prop).then_some((prop.at, prop.radius + 0.4));
    let ring = match (adventure.hovered.and_then(|id| adventure.prop(id)), adventure.route.first())
    {
        (Some(prop), _) => round(prop),
        (None, Some(&destination)) => Some((destination, 0.4)),
        (None, None) => adventure.nearest().and_then(round),
    };
    for (sign, mut transform, mut visibility) in &mut signs {
        let wanted = match sign {
            Sign::Ring if *overlay == Overlay::Ending || ceremony.is_celebrating() => None,
            Sign::Ring => ring.map(|(at, radius)| {
                Transform::from_translation(on_ground(at))
                    .with_scale(Vec3::new(radius, 1.0, radius))
            }),
            Sign::Beacon => adventure.beacon().map(|prop| {
                let size =
                    stage.shot.map_or(1.0, |shot| (shot.distance / BEACON_DISTANCE).max(1.0));
                Transform::from_translation(meshes.summit_of(prop)).with_scale(Vec3::splat(size))
            }),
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
