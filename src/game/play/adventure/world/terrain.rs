//! The land, the sea and the woods. Whatever cannot be walked on is wooded, hilly or wet.

use std::collections::BTreeMap;

use bevy::prelude::*;
use content::{
    island::{BRIDGE_REACH, Ground},
    palette::{Colour, Palette},
};

use super::Sculptor;
use crate::game::{
    play::adventure::on_ground,
    presentation::diorama::{
        Model,
        landscape::{self, chance},
    },
};

const SEA_LEVEL: f32 = -0.35;
const FACET: f32 = 1.3;
/// The land is cut into squares of this side, so that those out of view are not drawn.
const CHUNK: f32 = 16.0;
/// How far the land goes on beyond where one can walk.
const MARGIN: f32 = 5.5;
const SHALLOWS: f32 = 3.0;

#[derive(Default)]
struct Chunks(BTreeMap<(i32, i32), Model>);

impl Chunks {
    fn at(&mut self, at: Vec2) -> &mut Model {
        self.0.entry((at / CHUNK).floor().as_ivec2().into()).or_default()
    }
}

fn wobble(at: Vec2) -> f32 {
    0.55 * (at.x * 0.37 + 1.3 * (at.y * 0.23).sin()).sin()
        + 0.45 * (at.y * 0.41 + 1.1 * (at.x * 0.29).cos()).sin()
}

fn smooth(value: f32) -> f32 {
    EaseFunction::SmoothStep.sample_clamped(value)
}

/// How far a place is inland; negative at sea.
fn inland(ground: &Ground, at: Vec2) -> f32 {
    ground
        .hills
        .iter()
        .map(|hill| hill.radius - at.distance(hill.centre))
        .fold(MARGIN - ground.wildness(at), f32::max)
        + 1.2 * wobble(at)
}

fn height(ground: &Ground, at: Vec2) -> f32 {
    let (river, wildness) = (ground.river_distance(at), ground.wildness(at));
    let rise = ground
        .hills
        .iter()
        .map(|hill| hill.height * smooth(1.0 - at.distance(hill.centre) / hill.radius))
        .fold(0.0, f32::max);
    let shore = ((inland(ground, at) - 2.0) * 0.2).min(0.0);
    (shore + rise * smooth((wildness - 1.0) / 5.0) * smooth((river - 2.2) / 5.0)
        - 0.9 * smooth((2.7 - river) / 1.6))
    .max(SEA_LEVEL)
}

fn cover(ground: &Ground, at: Vec2, palette: &Palette) -> Colour {
    let site = ground
        .sites
        .iter()
        .find(|site| at.distance(site.centre) < site.radius + 0.3 + 0.7 * wobble(at * 2.0));
    let near_beach = ground.sites.iter().any(|site| {
        is_sandy(site.ground.as_ref(), palette)
            && at.distance(site.centre) < site.radius + MARGIN + 2.0
            && inland(ground, at) < 6.0
            && at.y > site.centre.y - 2.0
    });
    match site.and_then(|site| site.ground.as_ref()) {
        _ if inland(ground, at) < 2.4 || ground.river_distance(at) < 2.5 || near_beach => {
            palette.sand
        }
        Some(pigment) => pigment.resolve(palette, palette.grass),
        None if site.is_some() => palette.grass,
        None => palette.grass.shaded(0.9),
    }
}

fn is_sandy(ground: Option<&content::island::Pigment>, palette: &Palette) -> bool {
    ground.is_some_and(|pigment| pigment.resolve(palette, palette.grass) == palette.sand)
}

/// Jittered points `step` apart, over all the land and its shallows.
fn lattice(ground: &Ground, step: f32) -> impl Iterator<Item = IVec2> + use<> {
    let discs = ground
        .sites
        .iter()
        .map(|site| (site.centre, site.radius + MARGIN))
        .chain(ground.hills.iter().map(|hill| (hill.centre, hill.radius)));
    let bounds = discs.fold(Rect::EMPTY, |bounds, (centre, radius)| {
        bounds.union(Rect::from_center_half_size(centre, Vec2::splat(radius + SHALLOWS + 2.0)))
    });
    let (least, most) =
        ((bounds.min / step).floor().as_ivec2(), (bounds.max / step).ceil().as_ivec2());
    (least.y..most.y).flat_map(move |y| (least.x..most.x).map(move |x| IVec2::new(x, y)))
}

fn jittered(point: IVec2, step: f32, jitter: f32) -> Vec2 {
    let seed = on_ground(point.as_vec2());
    (point.as_vec2() + jitter * (Vec2::new(chance(seed, 10), chance(seed, 11)) - 0.5)) * step
}

pub(super) fn build(ground: &Ground, sculptor: &mut Sculptor, palette: &Palette) -> Vec<Model> {
    let mut chunks = Chunks::default();
    lay_land(ground, palette, &mut chunks);
    lay_paths(ground, palette, &mut chunks);
    plant(ground, sculptor, palette, &mut chunks);
    for placed in ground.sites.iter().flat_map(|site| &site.decor) {
        let at = on_ground(placed.at).with_y(height(ground, placed.at).min(0.0));
        let transform = Transform::from_translation(at)
            .with_rotation(Quat::from_rotation_y(placed.turn))
            .with_scale(Vec3::splat(placed.scale));
        chunks.at(placed.at).include(&sculptor.decor(&placed.model), transform);
    }
    chunks.0.into_values().map(Model::yielding).chain([sea_and_clouds(palette)]).collect()
}

fn lay_land(ground: &Ground, palette: &Palette, chunks: &mut Chunks) {
    for point in
        lattice(ground, FACET).filter(|&point| inland(ground, point.as_vec2() * FACET) > -SHALLOWS)
    {
        let [a, b, c, d] = [IVec2::ZERO, IVec2::Y, IVec2::ONE, IVec2::X].map(|offset| {
            let at = jittered(point + offset, FACET, 0.55);
            on_ground(at).with_y(height(ground, at))
        });
        for triangle in if (point.x + point.y) % 2 == 0 {
            [[a, b, c], [a, c, d]]
        } else {
            [[a, b, d], [b, c, d]]
        } {
            let middle = triangle.iter().sum::<Vec3>() / 3.0;
            let colour = if middle.y < SEA_LEVEL + 0.02 {
                palette.water
            } else {
                cover(ground, middle.xz(), palette)
            };
            chunks
                .at(middle.xz())
                .face(&triangle, colour.shaded(0.975 + 0.045 * chance(middle, 0)));
        }
    }
}

fn lay_paths(ground: &Ground, palette: &Palette, chunks: &mut Chunks) {
    for way in &ground.ways {
        let steps = (way.ends[0].distance(way.ends[1]) / 0.8) as usize;
        for at in
            (0..=steps).map(|step| way.ends[0].lerp(way.ends[1], step as f32 / steps.max(1) as f32))
        {
            let is_covered = ground.sites.iter().any(|site| {
                at.distance(site.centre) < site.radius - 0.5
                    && cover(ground, at, palette) != palette.grass
            });
            let is_bridged = way.is_bridge && at.distance(way.middle()) < BRIDGE_REACH + 1.0;
            if !is_covered && !is_bridged {
                let at = at + way.heading().perp() * 0.3 * wobble(at * 1.5);
                chunks.at(at).lathe(
                    on_ground(at),
                    &[(0.9 + 0.2 * chance(on_ground(at), 0), 0.012), (0.85, 0.014)],
                    8,
                    palette.sand,
                );
            }
        }
    }
}

fn plant(ground: &Ground, sculptor: &Sculptor, palette: &Palette, chunks: &mut Chunks) {
    const SPACING: f32 = 1.9;
    let placed = || ground.sites.iter().flat_map(|site| site.decor.iter().chain(&site.scenery));
    for at in lattice(ground, SPACING)
        .map(|point| jittered(point, SPACING, 0.8))
        .filter(|&at| inland(ground, at) > 1.5 && ground.river_distance(at) > 2.8)
    {
        let is_taken = placed().any(|placed| {
            at.distance(placed.at) < sculptor.radius(&placed.model) * placed.scale + 0.9
        }) || ground
            .ways
            .iter()
            .any(|way| way.distance(at) < 1.7 || at.distance(way.middle()) < 4.2);
        if is_taken {
            continue;
        }
        let (place, wildness, colour) = (
            on_ground(at).with_y(height(ground, at) + 0.05),
            ground.wildness(at),
            cover(ground, at, palette),
        );
        let (roll, size, model) = (chance(place, 20), chance(place, 21), chunks.at(at));
        let mut growth = Model::default();
        match (wildness, colour == palette.sand) {
            (..0.3, _) if colour == palette.grass => {
                landscape::undergrowth(&mut growth, place, 0.0, palette)
            }
            (..0.3, _) => {}
            (_, true) if roll < 0.14 => {
                growth.lump(place, Vec3::new(0.3, 0.2, 0.25) * (0.5 + size), palette.stone)
            }
            (_, true) => {}
            (..1.5, _) => landscape::bush(&mut growth, place, palette),
            _ if roll < 0.34 => landscape::tree(model, place, 1.9 + size, palette),
            _ if roll < 0.56 => round_tree(
                model,
                place,
                0.8 + 0.5 * size,
                if roll < 0.38 { palette.timber } else { palette.green.shaded(0.9) },
                palette,
            ),
            _ if roll < 0.62 => growth.lump(place, Vec3::new(0.4, 0.3, 0.35), palette.stone),
            _ => {}
        }
        // Small plants were made for a board's scale.
        let scale = if wildness < 0.3 { 1.7 } else { 2.0 + size };
        model.include(
            &growth,
            Transform::from_translation(place * (1.0 - scale) + Vec3::Y * 0.04)
                .with_scale(Vec3::splat(scale)),
        );
    }
}

fn round_tree(model: &mut Model, place: Vec3, size: f32, colour: Colour, palette: &Palette) {
    model.lathe(place, &[(0.22 * size, -0.3), (0.15 * size, 1.5 * size)], 5, palette.bark);
    model.lump(place + Vec3::Y * 2.1 * size, Vec3::new(1.25, 1.1, 1.25) * size, colour);
}

fn sea_and_clouds(palette: &Palette) -> Model {
    const FAR: f32 = 700.0;
    let mut model = Model::mark();
    model.disc(Vec3::Y * (SEA_LEVEL - 0.05), FAR, palette.sea);
    for index in 0..22 {
        let roll = |purpose| chance(Vec3::X * index as f32, purpose);
        let centre = on_ground(Vec2::from_angle(index as f32 * 2.4) * FAR * (0.6 + 0.3 * roll(0)))
            .with_y(38.0 + 50.0 * roll(1));
        for (offset, size) in [(-22.0, 0.6), (0.0, 1.0), (25.0, 0.7)] {
            model.lump(
                centre + Vec3::Y.cross(centre.normalize()) * offset,
                Vec3::new(26.0, 8.0, 26.0) * size * (0.8 + roll(2)),
                palette.white,
            );
        }
    }
    model
}
