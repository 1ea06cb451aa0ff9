//! The small celebration over a solved board or area.

use bevy::prelude::*;
use content::palette::Palette;

use super::{Model, landscape::chance};

const FLAKES: u32 = 90;
pub const COLOURS: u32 = 5;
pub const SECONDS: f32 = 2.2;

pub fn flake(colour: u32, palette: &Palette) -> Model {
    let colour =
        [palette.goal, palette.timber, palette.good, palette.hint, palette.paper][colour as usize];
    let mut model = Model::mark();
    model.lump(Vec3::ZERO, Vec3::new(0.12, 0.02, 0.08), colour);
    model
}

/// Each flake's colour and place, `seconds` after the burst.
pub fn burst(ground: Rect, seconds: f32) -> impl Iterator<Item = (u32, Transform)> {
    let (centre, reach) = (ground.center(), ground.half_size().max_element());
    let age = seconds / SECONDS;
    (0..FLAKES).filter(move |_| age < 1.0).map(move |index| {
        let roll = |purpose| chance(Vec3::X * index as f32, purpose);
        // Air stops a flake soon after the burst, and then it drifts down.
        let flown = 1.0 - (-6.0 * age).exp();
        let across = centre
            + Vec2::from_angle(std::f32::consts::TAU * roll(0)) * roll(1).sqrt() * reach * flown;
        let height = 0.5 + reach * ((0.3 + 0.4 * roll(2)) * flown - 0.4 * age * age);
        let spin = Quat::from_scaled_axis(Vec3::new(roll(3), roll(4), roll(5)) * 18.0 * age);
        let size = reach / 4.5 * (4.0 * (1.0 - age)).min(1.0);
        (
            index % COLOURS,
            Transform::from_xyz(across.x, height, across.y)
                .with_rotation(spin)
                .with_scale(Vec3::splat(size)),
        )
    })
}
