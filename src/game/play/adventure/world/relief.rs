//! The shape of the land, and what covers it.

use bevy::prelude::*;
use content::{
    island::{Ground, Pigment},
    palette::{Colour, Palette},
};

use crate::game::{play::adventure::on_ground, presentation::diorama::landscape::chance};

pub const SEA_LEVEL: f32 = -0.35;
/// How far the land goes on beyond where one can walk.
const MARGIN: f32 = 5.5;
/// How far out the sea has its full depth.
pub const SHALLOWS: f32 = 7.0;

pub fn wobble(at: Vec2) -> f32 {
    0.55 * (at.x * 0.37 + 1.3 * (at.y * 0.23).sin()).sin()
        + 0.45 * (at.y * 0.41 + 1.1 * (at.x * 0.29).cos()).sin()
}

fn smooth(value: f32) -> f32 {
    EaseFunction::SmoothStep.sample_clamped(value)
}

/// How far a place is inland; negative at sea.
pub fn inland(ground: &Ground, at: Vec2) -> f32 {
    ground
        .hills
        .iter()
        .map(|hill| hill.radius - at.distance(hill.centre))
        .fold(MARGIN - ground.wildness(at), f32::max)
        + 1.2 * wobble(at)
}

pub fn height(ground: &Ground, at: Vec2) -> f32 {
    let (river, wildness) = (ground.river_distance(at), ground.wildness(at));
    let rise = ground
        .hills
        .iter()
        .map(|hill| hill.height * smooth(1.0 - at.distance(hill.centre) / hill.radius))
        .fold(0.0, f32::max);
    let shore = ((inland(ground, at) - 2.0) * 0.2).min(0.0);
    shore + rise * smooth((wildness - 1.0) / 5.0) * smooth((river - 2.2) / 5.0)
        - 0.3 * (3.0 - river).max(0.0)
}

pub fn cover(ground: &Ground, at: Vec2, palette: &Palette) -> Colour {
    let site = ground
        .sites
        .iter()
        .find(|site| at.distance(site.centre) < site.radius + 0.3 + 0.6 * wobble(at * 1.5));
    let near_beach = ground.sites.iter().any(|site| {
        is_sandy(site.ground.as_ref(), palette)
            && at.distance(site.centre + Vec2::Y * 5.0) < site.radius + 4.0 + wobble(at)
    });
    match site.and_then(|site| site.ground.as_ref()) {
        _ if inland(ground, at) < 2.4 || ground.river_distance(at) < 2.6 || near_beach => {
            palette.sand
        }
        Some(pigment) => pigment.resolve(palette, palette.grass),
        None if site.is_some() => palette.grass,
        None => palette.grass.shaded(0.9),
    }
}

fn is_sandy(ground: Option<&Pigment>, palette: &Palette) -> bool {
    ground.is_some_and(|pigment| pigment.resolve(palette, palette.grass) == palette.sand)
}

/// All the land and its shallows.
pub fn bounds(ground: &Ground) -> Rect {
    let discs = ground
        .sites
        .iter()
        .map(|site| (site.centre, site.radius + MARGIN))
        .chain(ground.hills.iter().map(|hill| (hill.centre, hill.radius)));
    discs.fold(Rect::EMPTY, |bounds, (centre, radius)| {
        bounds.union(Rect::from_center_half_size(centre, Vec2::splat(radius + SHALLOWS + 2.0)))
    })
}

/// The points of a grid over [`bounds`], in steps.
pub fn lattice(ground: &Ground, step: f32) -> impl Iterator<Item = IVec2> + use<> {
    let Rect { min, max } = bounds(ground);
    let (least, most) = ((min / step).floor().as_ivec2(), (max / step).ceil().as_ivec2());
    (least.y..most.y).flat_map(move |y| (least.x..most.x).map(move |x| IVec2::new(x, y)))
}

/// The triangles of the ground, above the water and under it.
pub fn facets(ground: &Ground) -> impl Iterator<Item = [Vec3; 3]> {
    const FACET: f32 = 1.3;
    let near =
        lattice(ground, FACET).filter(|point| inland(ground, point.as_vec2() * FACET) > -SHALLOWS);
    near.flat_map(|point| {
        let [a, b, c, d] = [IVec2::ZERO, IVec2::Y, IVec2::ONE, IVec2::X].map(|offset| {
            let at = jittered(point + offset, FACET, 0.45);
            on_ground(at).with_y(height(ground, at))
        });
        if (point.x + point.y) % 2 == 0 { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] }
    })
}

pub fn jittered(point: IVec2, step: f32, jitter: f32) -> Vec2 {
    let seed = on_ground(point.as_vec2());
    (point.as_vec2() + jitter * (Vec2::new(chance(seed, 10), chance(seed, 11)) - 0.5)) * step
}
