//! The things and the people on the island: where they stand, whom they face and what they do.

use bevy::prelude::*;
use content::{island::Activity, palette::Palette};
use puzzles::story::{Form, ThingId};

use super::{Meshes, Sculptor, scale_of, scoped, turn_towards};
use crate::game::{
    foundation::{clock::Clock, navigation::Overlay},
    play::adventure::{Adventure, Ceremony, Prop, on_ground},
    presentation::diorama::{Builder, Pose, landscape::chance},
    services::{reload::Live, settings::Settings},
};

/// From how far off its edge a living thing notices the player.
const NOTICE: f32 = 2.6;

#[derive(Component)]
pub(super) struct Shown(ThingId, Form);

fn place(prop: &Prop) -> Transform {
    Transform::from_translation(on_ground(prop.at) + Vec3::Y * (prop.lift + 0.03))
        .with_rotation(Quat::from_rotation_y(prop.turn))
        .with_scale(Vec3::splat(scale_of(prop)))
}

pub(super) fn spawn(
    (adventure, palette): (Res<Adventure>, Res<Live<Palette>>),
    mut meshes: ResMut<Meshes>,
    mut builder: Builder,
    shown: Query<(Entity, &Shown)>,
) {
    let mut missing: Vec<_> = adventure.props.iter().collect();
    for (entity, Shown(id, form)) in &shown {
        match missing.iter().position(|prop| prop.id == *id && prop.form == *form) {
            Some(index) => _ = missing.swap_remove(index),
            None => builder.commands.entity(entity).despawn(),
        }
    }
    for prop in missing {
        let (built, _) = meshes.things.entry(prop.form.clone()).or_insert_with(|| {
            let mut model = Sculptor::new(&adventure.island, &palette.value).living(&prop.form);
            if prop.is_carryable {
                // A pale mat says that it can be taken, and sets it off from any ground.
                model.disc(Vec3::Y * 0.004, 0.42, palette.value.paper);
            }
            let height = model.height();
            // Whoever is being talked to must stay whole, and is too small to hide the hero.
            (builder.build(if height > 2.0 { model.yielding() } else { model }), height)
        });
        let pose = Pose::offset_by(20.0 * chance(on_ground(prop.at), 0));
        builder
            .spawn(built, (scoped("Thing"), Shown(prop.id, prop.form.clone()), place(prop), pose));
    }
}

pub(super) fn behave(
    (adventure, ceremony): (Res<Adventure>, Res<Ceremony>),
    (overlay, settings): (Res<Overlay>, Res<Settings>),
    mut shown: Query<(&Shown, &mut Transform, &mut Pose)>,
    mut clock: ResMut<Clock>,
) {
    let (island, attended) =
        (&adventure.island, adventure.subject.filter(|_| *overlay == Overlay::Actions));
    for (&Shown(id, _), mut transform, mut pose) in &mut shown {
        let Some(prop) = adventure.prop(id) else { continue };
        let (mut wanted, to_player) = (place(prop), adventure.player() - prop.at);
        let opener = ceremony.opener.as_ref().filter(|opener| opener.id == id);
        let is_near = to_player.length() < prop.radius + NOTICE;
        let is_alive = || Sculptor::is_alive(island, &prop.form);
        let is_speaking = adventure.is_speaking(id) || attended == Some(id) && is_alive();
        let facing = match opener {
            Some(opener) => Some(opener.facing),
            None => ((is_near || is_speaking) && !settings.reduced_motion && is_alive())
                .then_some(to_player),
        };
        if let Some(opener) = opener {
            wanted.translation = on_ground(opener.at) + Vec3::Y * 0.03;
        }
        let turn = facing.map_or(prop.turn, |facing| facing.x.atan2(facing.y));
        wanted.rotation = turn_towards(transform.rotation, turn, 7.0, &mut clock);
        transform.set_if_neq(wanted);
        let is_at_work = (0..ceremony.openings.len()).any(|way| ceremony.is_opening(way));
        let is_walking = opener.is_some_and(|opener| !opener.route.is_empty());
        pose.set(Activity::Walk, is_walking);
        pose.set(Activity::Reach, opener.is_some() && is_at_work && !is_walking);
        pose.set(Activity::Talk, is_speaking && opener.is_none() && !settings.reduced_motion);
    }
}
