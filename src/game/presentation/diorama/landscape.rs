//! Turf, paving and what grows, for the boards, the title and the island.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use bevy::prelude::*;
use content::palette::{Colour, Palette};

use super::{Model, model::rounded_rectangle};

/// The width of grass around a grid.
pub const VERGE: f32 = 0.7;
const DEPTH: f32 = 0.85;
/// The grass lies this far below the floor.
const LAWN: f32 = -0.05;

/// A number from 0 to 1 that is always the same for a place, so rebuilding a scene changes nothing.
pub fn chance(place: Vec3, purpose: u32) -> f32 {
    (BuildHasherDefault::<DefaultHasher>::new().hash_one((
        place.x.to_bits(),
        place.z.to_bits(),
        purpose,
    )) >> 40) as f32
        / (1 << 24) as f32
}

/// Turf on a slab of earth, under a grid whose first cell is centred on the origin.
pub fn island(across: usize, down: usize, palette: &Palette) -> Model {
    let grid = Vec2::new(across as f32, down as f32);
    let centre = Vec3::new(grid.x - 1.0, 0.0, grid.y - 1.0) / 2.0;
    let ring = |inset: f32, height: f32| {
        rounded_rectangle(centre.with_y(height), grid + 2.0 * (VERGE - inset), 0.9 - inset, 4)
    };
    let mut model = Model::default();
    model.loft(&[ring(0.32, -DEPTH), ring(0.12, -0.55), ring(0.08, -0.25)], palette.soil);
    model.loft(&[ring(0.0, -0.28), ring(0.0, LAWN - 0.07), ring(0.08, LAWN)], palette.grass);

    let (near, far) = (Vec2::splat(-0.5 - VERGE / 2.0), grid - 0.5 + VERGE / 2.0);
    let rows = (0..across).flat_map(|x| [near.y, far.y].map(|z| Vec3::new(x as f32, 0.0, z)));
    let columns = (0..down).flat_map(|z| [near.x, far.x].map(|x| Vec3::new(x, 0.0, z as f32)));
    for place in rows.chain(columns) {
        undergrowth(&mut model, place, 0.08, palette);
    }
    model
}

/// One square of wall, a little lighter or darker than its neighbours.
pub fn wall(model: &mut Model, place: Vec3, height: f32, colour: Colour) {
    let size = Vec3::new(1.0, height + 0.1, 1.0);
    model.block(
        place.with_y(height - size.y / 2.0),
        size,
        0.06,
        colour.shaded(0.93 + 0.14 * chance(place, 0)),
    );
}

/// One square of chequered floor.
pub fn paving(model: &mut Model, x: i32, y: i32, palette: &Palette) {
    let colour = if (x + y) % 2 == 0 { palette.floor } else { palette.floor_dark };
    model.rectangle(Vec3::new(x as f32, 0.0, y as f32), Vec2::ONE, colour);
}

pub fn tree(model: &mut Model, place: Vec3, size: f32, palette: &Palette) {
    let mut tree = Model::default();
    tree.lathe(Vec3::ZERO, &[(0.1, 0.0), (0.08, 0.4)], 5, palette.bark);
    for (tier, (radius, base)) in [(0.48, 0.28), (0.38, 0.62), (0.26, 0.96)].into_iter().enumerate()
    {
        tree.lathe(
            Vec3::ZERO,
            &[(0.0, base), (radius, base), (0.0, base + 0.62)],
            7,
            palette.leaves.shaded(0.92 + 0.1 * tier as f32),
        );
    }
    let turn = Quat::from_rotation_y(6.0 * chance(place, 3));
    model.include(
        &tree.swaying(0.2, 0.04),
        Transform::from_translation(place + Vec3::Y * LAWN)
            .with_rotation(turn)
            .with_scale(Vec3::splat(size)),
    );
}

pub fn bush(model: &mut Model, place: Vec3, palette: &Palette) {
    model.lump(place + Vec3::new(-0.08, 0.1, 0.0), Vec3::splat(0.27), palette.leaves);
    model.lump(place + Vec3::new(0.17, 0.04, 0.1), Vec3::splat(0.19), palette.leaves.shaded(1.12));
}

/// Perhaps a pebble, a flower or a tuft, within `spread` of a place.
pub fn undergrowth(model: &mut Model, place: Vec3, spread: f32, palette: &Palette) {
    let spot = place
        + Vec3::new(chance(place, 4) - 0.5, 0.0, chance(place, 5) - 0.5) * 2.0 * spread
        + Vec3::Y * LAWN;
    match chance(place, 6) {
        0.0..0.1 => model.lump(spot, Vec3::new(0.13, 0.1, 0.11), palette.stone),
        0.1..0.26 => {
            model.lathe(spot, &[(0.0, 0.04), (0.085, 0.1)], 5, palette.paper);
            model.lathe(spot, &[(0.035, 0.1), (0.02, 0.125)], 5, palette.timber);
        }
        0.26..0.55 => {
            let mut tuft = Model::default();
            for (offset, height) in [(-0.06, 0.14), (0.0, 0.22), (0.07, 0.16)] {
                tuft.lathe(
                    spot + Vec3::X * offset,
                    &[(0.04, 0.0), (0.0, height)],
                    3,
                    palette.leaves.shaded(1.1),
                );
            }
            model.add(tuft.swaying(spot.y, 0.22));
        }
        _ => {}
    }
}
