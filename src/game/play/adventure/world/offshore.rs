//! The sea and the rivers, the clouds and the gulls.

use bevy::prelude::*;
use content::{island::Ground, palette::Palette};

use super::relief::{self, SEA_LEVEL, SHALLOWS};
use crate::game::{
    play::adventure::on_ground,
    presentation::diorama::{Model, Motion, Pattern, landscape::chance},
};

const FAR: f32 = 700.0;
/// Water this deep has the colour of the open sea, and no surf.
const DEEP: f32 = 1.15;

/// None is laid under the land, since water is dear to draw.
pub fn water(ground: &Ground, facets: &[[Vec3; 3]], palette: &Palette) -> Model {
    const TILE: f32 = 4.0;
    let mut model = Model::mark();
    let corner = |floor: Vec3| {
        let depth = (SEA_LEVEL - floor.y).min(DEEP);
        let colour = palette.water.mixed(palette.sea, (depth / DEEP).clamp(0.0, 1.0));
        (
            floor.with_y(SEA_LEVEL),
            colour.mixed(palette.sand, (0.4 - 1.3 * depth).clamp(0.0, 0.4)),
            depth,
        )
    };
    for facet in facets.iter().filter(|facet| facet.iter().any(|at| at.y < SEA_LEVEL)) {
        model.water(facet.map(corner));
    }
    let mut open_sea = |Rect { min, max }: Rect| {
        let [a, b, c, d] = [min, min.with_y(max.y), max, max.with_y(min.y)]
            .map(|at| (on_ground(at).with_y(SEA_LEVEL - 0.05), palette.sea, DEEP));
        model.water([a, b, c]);
        model.water([a, c, d]);
    };
    for middle in relief::lattice(ground, TILE).map(|point| (point.as_vec2() + 0.5) * TILE) {
        if relief::inland(ground, middle) < 1.5 * TILE - SHALLOWS {
            open_sea(Rect::from_center_size(middle, Vec2::splat(TILE)));
        }
    }
    let Rect { min, max } = relief::bounds(ground).inflate(-1.0);
    for (from, to) in [
        ((-FAR, -FAR), (FAR, min.y)),
        ((-FAR, max.y), (FAR, FAR)),
        ((-FAR, min.y - 1.0), (min.x, max.y + 1.0)),
        ((max.x, min.y - 1.0), (FAR, max.y + 1.0)),
    ] {
        open_sea(Rect::from_corners(from.into(), to.into()));
    }
    model
}

pub fn clouds(palette: &Palette) -> Model {
    let mut model = Model::mark();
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
    model.evenly_lit().moving(Motion::new(Pattern::Spin(Vec3::Y), Vec3::ZERO, 1500.0))
}

/// Two wheel about each area.
pub fn gulls(ground: &Ground, palette: &Palette) -> Model {
    let mut model = Model::default();
    for (site, index) in ground.sites.iter().flat_map(|site| [(site, 0), (site, 1)]) {
        let roll = |purpose: u32| chance(on_ground(site.centre), 4 * index + purpose);
        let centre = on_ground(site.centre + Vec2::from_angle(6.3 * roll(0)) * 4.0);
        let mut flying = Model::default();
        let place =
            Transform::from_xyz(-site.radius * (0.9 + 0.3 * roll(1)), 6.2 + index as f32, 0.0);
        flying.include(&gull(palette), place.with_rotation(Quat::from_rotation_z(-0.2)));
        let round = Motion::new(Pattern::Spin(Vec3::Y), Vec3::ZERO, 22.0 + 10.0 * roll(2));
        model.include(
            &flying.moving(round).ahead_by(40.0 * roll(3)),
            Transform::from_translation(centre),
        );
    }
    model
}

fn gull(palette: &Palette) -> Model {
    let (mut model, mut wing) = (Model::default(), Model::default());
    model.lump(Vec3::ZERO, Vec3::new(0.09, 0.08, 0.28), palette.white);
    model.lump(Vec3::new(0.0, 0.04, 0.24), Vec3::splat(0.075), palette.white);
    model.lump(Vec3::new(0.0, 0.03, 0.34), Vec3::new(0.025, 0.025, 0.06), palette.orange);
    wing.lump(Vec3::new(0.26, 0.02, 0.04), Vec3::new(0.3, 0.02, 0.12), palette.white);
    wing.lump(Vec3::new(0.56, 0.02, -0.02), Vec3::new(0.15, 0.02, 0.07), palette.stone);
    let wing = wing.moving(Motion::new(Pattern::Swing(Vec3::Z * 0.45), Vec3::ZERO, 0.9));
    model.include(&wing, Transform::from_scale(Vec3::new(-1.0, 1.0, 1.0)));
    model.add(wing);
    model
}
