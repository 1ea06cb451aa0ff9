//! Gates and drawbridges, each with the winch that opens it.

use bevy::prelude::*;
use content::{
    island::{Activity, BRIDGE_REACH, Ground, WAY_HALF_WIDTH},
    palette::Palette,
};

use super::scoped;
use crate::game::{
    play::adventure::{Ceremony, on_ground},
    presentation::diorama::{Builder, Model, Motion, Pattern, Pose},
};

/// One of the two halves that move.
#[derive(Component)]
pub struct Leaf {
    way: usize,
    hinge: Transform,
    /// Its turn about the hinge when shut, and when open.
    swing: [Quat; 2],
}

/// On the frame of a way, whose winch turns while it opens.
#[derive(Component)]
pub struct Winch(usize);

pub(super) fn spawn(ground: &Ground, palette: &Palette, builder: &mut Builder) {
    for (index, way) in ground.ways.iter().enumerate() {
        let (frame, leaf, hinge, swing) = match way.is_bridge {
            true => (
                bridge_frame(palette),
                bridge_leaf(palette),
                Vec3::Z * BRIDGE_REACH,
                [Quat::from_rotation_x(1.15), Quat::IDENTITY],
            ),
            false => (
                gate_frame(palette),
                gate_leaf(palette),
                Vec3::X * WAY_HALF_WIDTH,
                [Quat::IDENTITY, Quat::from_rotation_y(1.5)],
            ),
        };
        let (frame, leaf) = (builder.build(frame.yielding()), builder.build(leaf.yielding()));
        for half in [0.0, std::f32::consts::PI] {
            let base = Transform::from_translation(on_ground(way.middle())).with_rotation(
                Quat::from_rotation_y(way.heading().x.atan2(way.heading().y) + half),
            );
            builder.spawn(&frame, (scoped("Gate"), base, Winch(index), Pose::default()));
            builder.spawn(
                &leaf,
                (
                    scoped("Leaf"),
                    Leaf { way: index, hinge: base * Transform::from_translation(hinge), swing },
                ),
            );
        }
    }
}

pub(super) fn swing(
    ceremony: Res<Ceremony>,
    mut leaves: Query<(&Leaf, &mut Transform)>,
    mut winches: Query<(&Winch, &mut Pose)>,
) {
    for (leaf, mut transform) in &mut leaves {
        let share = ceremony.openings.get(leaf.way).copied().unwrap_or_default();
        let turn =
            leaf.swing[0].slerp(leaf.swing[1], EaseFunction::SmoothStep.sample_clamped(share));
        transform.set_if_neq(leaf.hinge * Transform::from_rotation(turn));
    }
    for (Winch(way), mut pose) in &mut winches {
        pose.set(Activity::Reach, ceremony.is_opening(*way));
    }
}

/// A spoked wheel that faces +z.
fn add_winch(model: &mut Model, hub: Vec3, palette: &Palette) {
    let mut wheel = Model::default();
    wheel.lathe_open(
        Vec3::ZERO,
        &[(0.3, -0.05), (0.4, -0.05), (0.4, 0.05), (0.3, 0.05), (0.3, -0.05)],
        12,
        palette.goal,
    );
    for turn in [0.0, 1.05, 2.1] {
        let mut spoke = Model::default();
        spoke.cuboid(Vec3::ZERO, Vec3::new(1.04, 0.07, 0.07), palette.timber);
        wheel.include(&spoke, Transform::from_rotation(Quat::from_rotation_y(turn)));
    }
    let turning = Motion::new(Pattern::Spin(Vec3::Y), Vec3::ZERO, 0.9).during(Activity::Reach);
    let upright = Quat::from_rotation_x(std::f32::consts::FRAC_PI_2);
    model.include(&wheel.moving(turning), Transform::from_translation(hub).with_rotation(upright));
}

// Each of these is one half. The way runs along z.

fn gate_frame(palette: &Palette) -> Model {
    let mut model = Model::default();
    model.block(
        Vec3::new(WAY_HALF_WIDTH + 0.3, 0.9, 0.0),
        Vec3::new(0.6, 1.9, 0.6),
        0.06,
        palette.wall,
    );
    model.lump(Vec3::new(WAY_HALF_WIDTH + 0.3, 2.05, 0.0), Vec3::splat(0.27), palette.stone);
    add_winch(&mut model, Vec3::new(WAY_HALF_WIDTH + 0.3, 1.05, 0.38), palette);
    for index in 0..3 {
        model.block(
            Vec3::new(WAY_HALF_WIDTH + 1.05 + 0.9 * index as f32, 0.3, 0.0),
            Vec3::new(0.9, 1.2 - 0.15 * index as f32, 0.5),
            0.06,
            palette.wall.shaded(1.05 - 0.04 * index as f32),
        );
    }
    model
}

fn gate_leaf(palette: &Palette) -> Model {
    let mut model = Model::default();
    for index in 0..5 {
        model.block(
            Vec3::new(-0.17 - 0.29 * index as f32, 0.8 + 0.04 * index as f32, 0.0),
            Vec3::new(0.2, 1.3 + 0.08 * index as f32, 0.08),
            0.03,
            palette.timber,
        );
    }
    for height in [0.45, 1.15] {
        model.block(
            Vec3::new(-WAY_HALF_WIDTH / 2.0, height, 0.0),
            Vec3::new(WAY_HALF_WIDTH - 0.04, 0.14, 0.14),
            0.02,
            palette.timber_dark,
        );
    }
    model
}

fn bridge_frame(palette: &Palette) -> Model {
    let mut model = Model::default();
    model.block(
        Vec3::new(0.0, -0.42, BRIDGE_REACH + 0.1),
        Vec3::new(2.0 * WAY_HALF_WIDTH + 0.8, 0.9, 1.2),
        0.05,
        palette.wall,
    );
    add_winch(&mut model, Vec3::new(WAY_HALF_WIDTH + 0.15, 1.05, BRIDGE_REACH + 0.42), palette);
    for side in [-1.0, 1.0] {
        model.block(
            Vec3::new(side * (WAY_HALF_WIDTH + 0.15), 1.0, BRIDGE_REACH + 0.2),
            Vec3::new(0.28, 2.0, 0.28),
            0.04,
            palette.bark,
        );
    }
    model
}

fn bridge_leaf(palette: &Palette) -> Model {
    const PLANKS: usize = 6;
    let (mut model, width) = (Model::default(), BRIDGE_REACH / PLANKS as f32);
    for index in 0..PLANKS {
        model.cuboid(
            Vec3::new(0.0, -0.03, -width * (index as f32 + 0.5)),
            Vec3::new(2.0 * WAY_HALF_WIDTH - 0.1, 0.14, width - 0.03),
            palette.timber.shaded(0.9 + 0.08 * (index % 2) as f32),
        );
    }
    for side in [-1.0, 1.0] {
        model.cuboid(
            Vec3::new(side * (WAY_HALF_WIDTH - 0.1), 0.62, -BRIDGE_REACH / 2.0),
            Vec3::new(0.1, 0.1, BRIDGE_REACH),
            palette.timber_dark,
        );
        for along in [0.25, 0.9] {
            model.cuboid(
                Vec3::new(side * (WAY_HALF_WIDTH - 0.1), 0.3, -BRIDGE_REACH * along),
                Vec3::new(0.11, 0.7, 0.11),
                palette.timber_dark,
            );
        }
    }
    model
}
