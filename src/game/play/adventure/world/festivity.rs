//! Confetti over whatever has solved an area.

use bevy::prelude::*;
use content::palette::Palette;

use super::scoped;
use crate::game::{
    play::adventure::Ceremony,
    presentation::diorama::{Builder, confetti},
    services::reload::Live,
};

const REACH: f32 = 4.5;

#[derive(Component)]
pub(super) struct Flake(usize);

pub(super) fn shower(
    (ceremony, palette): (Res<Ceremony>, Res<Live<Palette>>),
    mut flakes: Query<(Entity, &Flake, &mut Transform)>,
    mut builder: Builder,
) {
    let burst = |(at, seconds)| {
        confetti::burst(Rect::from_center_half_size(at, Vec2::splat(REACH)), seconds)
    };
    let wanted: Vec<_> = ceremony.admired().into_iter().flat_map(burst).collect();
    if flakes.is_empty() && !wanted.is_empty() {
        let sorts: Vec<_> = (0..confetti::COLOURS)
            .map(|colour| builder.build(confetti::flake(colour, &palette.value)))
            .collect();
        for (index, &(colour, place)) in wanted.iter().enumerate() {
            builder.spawn(&sorts[colour as usize], (scoped("Flake"), Flake(index), place));
        }
    }
    for (entity, &Flake(index), mut transform) in &mut flakes {
        match wanted.get(index) {
            Some(&(_, place)) => *transform = place,
            None => builder.commands.entity(entity).despawn(),
        }
    }
}
