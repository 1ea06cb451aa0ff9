//! The meshes of the raft and the balls.

use bevy::prelude::*;
use content::palette::{Colour, Palette};
use puzzles::fling::Board as Balls;

use crate::game::presentation::diorama::{Model, landscape, props};

pub const RADIUS: f32 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    /// Its number gives its colour, which means nothing but helps the eye follow it.
    Ball(usize),
    CursorFrame,
    ChoiceFrame,
    HintFrame,
    Arrow,
    FaintArrow,
    Spark,
    Ripple,
}

pub fn colour(number: usize, palette: &Palette) -> Colour {
    let colours = [
        palette.red,
        palette.blue,
        palette.orange,
        palette.green,
        palette.purple,
        palette.cyan,
        palette.pink,
        palette.yellow,
    ];
    colours[number % colours.len()]
}

pub fn piece(piece: Piece, palette: &Palette) -> Model {
    match piece {
        Piece::Ball(number) => ball(colour(number, palette), palette),
        Piece::CursorFrame => props::frame(0.06, palette.ink),
        Piece::ChoiceFrame => props::frame(0.09, palette.accent),
        Piece::HintFrame => props::frame(0.09, palette.hint),
        Piece::Arrow => props::arrow(palette.hint, palette.paper),
        Piece::FaintArrow => props::arrow(palette.timber_dark, palette.paper),
        Piece::Ripple => {
            let mut model = Model::mark();
            model.lathe_open(Vec3::ZERO, &[(1.0, 0.0), (0.85, 0.001)], 24, palette.white);
            model
        }
        Piece::Spark => {
            let mut model = Model::mark();
            for ray in
                (0..4).map(|eighth| Vec2::from_angle(std::f32::consts::FRAC_PI_4 * eighth as f32))
            {
                model.patch(
                    &[ray * 0.4, ray.perp() * 0.07, ray * -0.4, ray.perp() * -0.07],
                    0.0,
                    palette.white,
                );
            }
            model
        }
    }
}

/// Centred on the origin, so that it can roll.
fn ball(colour: Colour, palette: &Palette) -> Model {
    let mut model = Model::default();
    model.ball(Vec3::ZERO, Vec3::splat(RADIUS), colour);
    for side in [-1.0, 1.0] {
        let gaze = Vec3::new(0.36 * side, 0.72, 0.6).normalize();
        model.ball(gaze * (RADIUS - 0.04), Vec3::splat(0.115), palette.white);
        model.ball(
            gaze * (RADIUS + 0.035) + Vec3::new(-0.015 * side, 0.0, 0.01),
            Vec3::splat(0.058),
            palette.black,
        );
    }
    model
}

/// A raft of pale and darker boards.
pub fn raft(balls: &Balls, palette: &Palette) -> Model {
    let (mut model, size) =
        (Model::default(), Vec2::new(balls.width().into(), balls.height().into()));
    let centre = Vec3::new(size.x - 1.0, -0.42, size.y - 1.0) / 2.0;
    model.block(centre, Vec3::new(size.x + 0.3, 0.36, size.y + 0.3), 0.04, palette.timber_dark);
    for (x, y) in itertools::iproduct!(0..balls.width(), 0..balls.height()) {
        let (at, is_dark) = (Vec3::new(x.into(), 0.0, y.into()), (x + y) % 2 == 1);
        let colour = palette.floor.mixed(palette.timber, if is_dark { 0.42 } else { 0.2 });
        model.rectangle(at - Vec3::Y * 0.01, Vec2::splat(0.98), colour.shaded(0.9));
        for slat in [-0.33, 0.0, 0.33] {
            let (offset, size) = if is_dark {
                (Vec3::X, Vec2::new(0.305, 0.97))
            } else {
                (Vec3::Z, Vec2::new(0.97, 0.305))
            };
            model.rectangle(
                at + offset * slat,
                size,
                colour.shaded(0.98 + 0.04 * landscape::chance(at + offset * slat, 0)),
            );
        }
    }
    model
}
