//! Models that more than one scene uses. Each stands on the origin and faces +z.

use bevy::prelude::*;
use content::{
    island::Activity,
    palette::{Colour, Palette},
};

use super::{Model, Motion, Pattern};

pub const CRATE_SIZE: Vec3 = Vec3::new(0.76, 0.6, 0.76);
/// Marks float this far above what they lie on, so the two do not flicker through each other.
const LIFT: f32 = 0.03;
/// The seconds for a step with each foot.
const STRIDE: f32 = 0.5;

/// An arm swings as the keeper walks, and comes up to reach and to carry.
fn arm(side: f32, palette: &Palette) -> Model {
    let (mut arm, shoulder) = (Model::default(), Vec3::new(0.24 * side, 0.47, 0.03));
    arm.ball(
        Vec3::new(0.27 * side, 0.36, 0.06),
        Vec3::new(0.075, 0.13, 0.085),
        palette.clothes.shaded(1.15),
    );
    arm.ball(Vec3::new(0.28 * side, 0.27, 0.14), Vec3::splat(0.07), palette.skin);
    let motion = |pattern, activity| Motion::new(pattern, shoulder, STRIDE).during(activity);
    arm.moving(motion(Pattern::Swing(Vec3::X * -0.6 * side), Activity::Walk))
        .moving(motion(Pattern::Turn(Vec3::X * -1.2), Activity::Reach))
        .moving(motion(Pattern::Turn(Vec3::new(-0.9, -0.3 * side, 0.0)), Activity::Carry))
}

pub fn keeper(palette: &Palette) -> Model {
    keeper_in(Model::default(), palette)
}

pub fn keeper_in(costume: Model, palette: &Palette) -> Model {
    let mut model = costume;
    for side in [-1.0, 1.0] {
        let mut foot = Model::default();
        foot.block(
            Vec3::new(0.11 * side, 0.06, 0.04),
            Vec3::new(0.16, 0.12, 0.26),
            0.04,
            palette.bark,
        );
        let step = Motion::new(Pattern::Swing(Vec3::X * 0.7 * side), Vec3::Y * 0.36, STRIDE);
        model.add(foot.moving(step.during(Activity::Walk)));
        model.add(arm(side, palette));
        model.ball(Vec3::new(0.09 * side, 0.74, 0.215), Vec3::new(0.03, 0.042, 0.03), palette.ink);
    }
    model.lathe(
        Vec3::ZERO,
        &[(0.2, 0.1), (0.25, 0.22), (0.22, 0.45), (0.12, 0.54)],
        10,
        palette.clothes,
    );
    model.ball(Vec3::Y * 0.72, Vec3::new(0.25, 0.23, 0.24), palette.skin);
    model.ball(Vec3::new(0.0, 0.68, 0.24), Vec3::splat(0.04), palette.skin.shaded(0.92));
    let mut hat = Model::default();
    hat.lathe(Vec3::ZERO, &[(0.24, 0.0), (0.255, 0.02), (0.25, 0.07)], 10, palette.paper);
    hat.lathe(Vec3::ZERO, &[(0.235, 0.07), (0.19, 0.17), (0.08, 0.24)], 10, palette.hat);
    hat.lump(Vec3::Y * 0.28, Vec3::splat(0.075), palette.paper);
    model.include(
        &hat,
        Transform::from_xyz(0.0, 0.79, -0.04).with_rotation(Quat::from_rotation_x(-0.35)),
    );
    model
        .moving(
            Motion::new(Pattern::Bob(Vec3::Y * 0.07), Vec3::ZERO, STRIDE / 2.0)
                .during(Activity::Walk),
        )
        .moving(Motion::new(Pattern::Turn(Vec3::X * 0.3), Vec3::ZERO, 1.0).during(Activity::Reach))
        .moving(breath())
}

pub fn breath() -> Motion {
    Motion::new(Pattern::Flicker(0.025), Vec3::ZERO, 3.4).during(Activity::Idle)
}

fn framed_box(panel: Colour, frame: Colour) -> Model {
    const BATTEN: f32 = 0.12;
    let mut model = Model::default();
    model.block(
        Vec3::Y * (CRATE_SIZE.y - 0.03) / 2.0,
        CRATE_SIZE - Vec3::new(0.06, 0.03, 0.06),
        0.01,
        panel,
    );
    let edge = (CRATE_SIZE.x - BATTEN) / 2.0;
    for quarter in 0..4 {
        let mut side = Model::default();
        side.block(
            Vec3::new(edge, CRATE_SIZE.y / 2.0 + 0.004, edge),
            Vec3::new(BATTEN + 0.01, CRATE_SIZE.y, BATTEN + 0.01),
            0.02,
            frame,
        );
        for height in [BATTEN / 2.0, CRATE_SIZE.y - BATTEN / 2.0] {
            side.block(
                Vec3::new(0.0, height, edge),
                Vec3::new(2.0 * edge, BATTEN, BATTEN),
                0.02,
                frame,
            );
        }
        model.include(
            &side,
            Transform::from_rotation(Quat::from_rotation_y(
                std::f32::consts::FRAC_PI_2 * quarter as f32,
            )),
        );
    }
    model
}

pub fn timber_crate(palette: &Palette) -> Model {
    let mut model = framed_box(palette.timber, palette.timber_dark);
    for z in [-0.09, 0.09] {
        model.rectangle(
            Vec3::new(0.0, CRATE_SIZE.y - 0.025, z),
            Vec2::new(0.54, 0.02),
            palette.timber_dark,
        );
    }
    model
}

/// A crate on its goal: another colour, and a tick for those who cannot tell.
pub fn finished_crate(palette: &Palette) -> Model {
    let mut model = framed_box(palette.good.shaded(1.25), palette.good.shaded(0.85));
    let (foot, height) = (Vec2::new(-0.04, 0.11), CRATE_SIZE.y - 0.005);
    model.stroke(Vec2::new(-0.14, 0.01), foot, 0.085, height, palette.paper);
    model.stroke(foot, Vec2::new(0.15, -0.11), 0.085, height, palette.paper);
    model
}

pub fn goal_ring(model: &mut Model, place: Vec3, palette: &Palette) {
    model.lathe(place, &[(0.35, 0.0), (0.33, 0.012)], 20, palette.goal);
    model.disc(place + Vec3::Y * 0.016, 0.23, palette.paper);
    model.disc(place + Vec3::Y * 0.02, 0.11, palette.goal);
}

pub fn cross_badge(palette: &Palette) -> Model {
    let mut model = Model::mark();
    model.disc(Vec3::Y * LIFT, 0.27, palette.bad);
    for end in [Vec2::new(0.1, 0.1), Vec2::new(0.1, -0.1)] {
        model.stroke(-end, end, 0.07, LIFT + 0.01, palette.paper);
    }
    model
}

/// The outline of a cell.
pub fn frame(thickness: f32, colour: Colour) -> Model {
    let mut model = Model::mark();
    let mut corner = Vec2::splat(0.5 - thickness / 2.0);
    for _ in 0..4 {
        model.stroke(corner, corner.perp(), thickness, LIFT * (0.5 + thickness * 5.0), colour);
        corner = corner.perp();
    }
    model
}

pub fn dot(colour: Colour) -> Model {
    let mut model = Model::mark();
    model.disc(Vec3::Y * LIFT, 0.13, colour);
    model
}

pub fn arrow(colour: Colour, outline: Colour) -> Model {
    let mut model = Model::mark();
    for (grow, height, colour) in [(0.035, LIFT + 0.01, outline), (0.0, LIFT + 0.02, colour)] {
        let head = [
            Vec2::new(-0.22 - 2.4 * grow, 0.02 - grow),
            Vec2::new(0.22 + 2.4 * grow, 0.02 - grow),
            Vec2::new(0.0, 0.27 + 1.5 * grow),
        ];
        model.patch(&head, height, colour);
        model.rectangle(Vec3::new(0.0, height, -0.1), Vec2::new(0.16, 0.26) + 2.0 * grow, colour);
    }
    model
}
