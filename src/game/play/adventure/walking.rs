//! Moves the player, by the keys, by a stick or along a route.

use bevy::prelude::*;
use puzzles::Direction;

use super::Adventure;
use crate::game::{
    foundation::{clock::Clock, navigation::Overlay},
    presentation::{
        boards::heading,
        input::{Keyboard, Pad},
    },
    services::sound::Cue,
};

const SPEED: f32 = 6.0;
/// The length of a step.
const PACE: f32 = 1.5;

/// Which way the camera looks round from north, in radians. The keys move relative to it.
#[derive(Resource, Default)]
pub struct Bearing(pub f32);

pub(super) fn walk(
    mut adventure: ResMut<Adventure>,
    (keyboard, pad): (Res<Keyboard>, Res<Pad>),
    bearing: Res<Bearing>,
    overlay: Res<Overlay>,
    mut clock: ResMut<Clock>,
    (mut cues, mut since_step): (MessageWriter<Cue>, Local<f32>),
) {
    let adventure = &mut *adventure;
    let (from, ground) = (adventure.player(), &adventure.island.ground);
    let wish: Vec2 = Direction::ALL
        .into_iter()
        .filter(|&way| keyboard.is_moving(way))
        .map(|way| heading(way).xz())
        .sum();
    let wish = wish.try_normalize().unwrap_or(pad.lean());
    let (mut at, mut stride) =
        (from, if *overlay == Overlay::None { SPEED * clock.delta.min(0.4) } else { 0.0 });
    if let Some(way) = wish.try_normalize().filter(|_| stride > 0.0) {
        adventure.facing = Vec2::from_angle(-bearing.0).rotate(way);
        at = adventure.walkable.slide(ground, at, adventure.facing * stride * wish.length());
        (adventure.errand, adventure.hovered, adventure.pointer) = (None, None, None);
        adventure.route.clear();
        clock.keep_moving();
    }
    while let Some(&corner) = adventure.route.last().filter(|_| stride > 0.0) {
        adventure.facing = (corner - at).normalize_or(adventure.facing);
        (at, stride) = (at.move_towards(corner, stride), stride - at.distance(corner));
        adventure.route.pop_if(|corner| *corner == at);
        clock.keep_moving();
    }
    let area = adventure.here().clone();
    adventure.now.player = at.into();
    if *adventure.here() != area {
        (adventure.caption, adventure.card) = (None, None);
    }
    *since_step += at.distance(from);
    if *since_step > PACE {
        *since_step = 0.0;
        cues.write(Cue::Step(adventure.island.ground.underfoot(at)));
    }
    if std::mem::replace(&mut adventure.is_walking, at != from) && at == from {
        adventure.unsaved = true;
        clock.settle();
    }
    adventure.leave_card_behind();
}
