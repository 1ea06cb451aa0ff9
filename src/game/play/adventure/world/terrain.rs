//! The land, its paths and its woods. Whatever cannot be walked on is wooded, hilly or wet.

use std::collections::BTreeMap;

use bevy::prelude::*;
use content::{
    island::{BRIDGE_REACH, Ground, Way},
    palette::{Colour, Palette},
};
use itertools::Itertools;

use super::{
    Sculptor, offshore,
    relief::{self, SEA_LEVEL, cover, height, inland, jittered, lattice, wobble},
};
use crate::game::{
    play::adventure::on_ground,
    presentation::diorama::{
        Model,
        landscape::{self, chance},
    },
};

/// The land is cut into squares of this side, so that those out of view are not drawn.
const CHUNK: f32 = 16.0;

#[derive(Default)]
struct Chunks(BTreeMap<(i32, i32), Model>);

impl Chunks {
    fn at(&mut self, at: Vec2) -> &mut Model {
        self.0.entry((at / CHUNK).floor().as_ivec2().into()).or_default()
    }
}

pub(super) fn build(ground: &Ground, sculptor: Sculptor, palette: &Palette) -> Vec<Model> {
    let (mut chunks, facets) = (Chunks::default(), relief::facets(ground).collect_vec());
    for &facet in facets.iter().filter(|facet| facet.iter().any(|at| at.y > SEA_LEVEL)) {
        lay_facet(chunks.at(facet[0].xz()), facet, |at| cover(ground, at.xz(), palette));
    }
    for way in &ground.ways {
        lay_path(chunks.at(way.middle()), ground, way, palette);
    }
    plant(ground, sculptor, palette, &mut chunks);
    for placed in ground.sites.iter().flat_map(|site| &site.decor) {
        let at = on_ground(placed.at).with_y(height(ground, placed.at).clamp(SEA_LEVEL, 0.0));
        let transform = Transform::from_translation(at)
            .with_rotation(Quat::from_rotation_y(placed.turn))
            .with_scale(Vec3::splat(placed.scale));
        let decor = sculptor.named(&placed.model).ahead_by(20.0 * chance(at, 0));
        chunks.at(placed.at).include(&decor, transform);
    }
    let around = [
        offshore::water(ground, &facets, palette),
        offshore::clouds(palette),
        offshore::gulls(ground, palette),
    ];
    chunks.0.into_values().map(Model::yielding).chain(around).collect()
}

/// A facet is cut where its cover changes, so that edges follow the ground's and not the mesh's.
fn lay_facet(model: &mut Model, facet: [Vec3; 3], cover: impl Fn(Vec3) -> Colour) {
    let (middle, colours) = (facet.iter().sum::<Vec3>() / 3.0, facet.map(&cover));
    let shade = 0.982 + 0.03 * chance(middle, 0);
    let border = |from: usize, to: usize| {
        let (mut inside, mut outside) = (facet[from], facet[to]);
        for _ in 0..7 {
            let half = inside.midpoint(outside);
            *(if cover(half) == colours[from] { &mut inside } else { &mut outside }) = half;
        }
        inside
    };
    let mut face =
        |corners: &[Vec3], corner: usize| model.face(corners, colours[corner].shaded(shade));
    let turns = [[0, 1, 2], [1, 2, 0], [2, 0, 1]];
    match turns.into_iter().find(|&[_, b, c]| colours[b] == colours[c]) {
        Some([a, b, _]) if colours[a] == colours[b] => face(&facet, a),
        Some([a, b, c]) => {
            let (first, second) = (border(a, b), border(a, c));
            face(&[facet[a], first, second], a);
            face(&[first, facet[b], facet[c], second], b);
        }
        None => {
            let borders = turns.map(|[a, b, _]| border(a, b));
            let meeting = borders.iter().sum::<Vec3>() / 3.0;
            for [a, _, c] in turns {
                face(&[facet[a], borders[a], meeting, borders[c]], a);
            }
        }
    }
}

/// A winding ribbon from one clearing to the next, which rounds off just inside each.
fn lay_path(model: &mut Model, ground: &Ground, way: &Way, palette: &Palette) {
    const STEP: f32 = 0.25;
    let [first, last] = way.sites.map(|site| ground.sites[site].radius - 2.2);
    let length = way.ends[0].distance(way.ends[1]) - first - last;
    let edges = (0..=(length / STEP) as usize).map(|step| {
        let along = step as f32 * STEP;
        let at = way.ends[0] + way.heading() * (first + along);
        let to_end = (along.min(length - STEP - along) / 1.2).clamp(0.0, 1.0);
        let width = (0.95 + 0.12 * wobble(at * 3.0)) * (to_end * (2.0 - to_end)).sqrt();
        [-width, width].map(|side| at + way.heading().perp() * (side + 0.3 * wobble(at * 1.5)))
    });
    for ([a, b], [d, c]) in edges.tuple_windows() {
        if !way.is_bridge || (a.midpoint(c) - way.middle()).dot(way.heading()).abs() > BRIDGE_REACH
        {
            model.patch(&[a, b, c], 0.02, palette.sand);
            model.patch(&[a, c, d], 0.02, palette.sand);
        }
    }
}

fn plant(ground: &Ground, sculptor: Sculptor, palette: &Palette, chunks: &mut Chunks) {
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
        let (mut growth, is_green) = (Model::default(), colour.0[1] > colour.0[0]);
        match (wildness, colour == palette.sand) {
            (..0.3, _) if is_green => landscape::undergrowth(&mut growth, place, 0.0, palette),
            (..0.3, _) if roll < 0.12 => growth.lump(
                place - Vec3::Y * 0.05,
                Vec3::new(0.1, 0.04, 0.08) * (0.6 + size),
                colour.shaded(0.85),
            ),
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
    let mut crown = Model::default();
    crown.lump(place + Vec3::Y * 2.1 * size, Vec3::new(1.25, 1.1, 1.25) * size, colour);
    model.add(crown.swaying(place.y + size, 0.05));
}
