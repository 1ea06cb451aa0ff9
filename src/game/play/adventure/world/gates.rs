//! Gates and drawbridges, which open one at a time while the camera watches.

use bevy::prelude::*;
use content::{
    island::{BRIDGE_REACH, Ground, WAY_HALF_WIDTH},
    palette::Palette,
};

use super::{Rig, scoped};
use crate::game::{
    foundation::clock::Clock,
    play::adventure::{Adventure, on_ground},
    presentation::diorama::{Builder, Model},
};

const SECONDS_TO_OPEN: f32 = 1.3;
/// How long the camera lingers afterwards, as a share of that.
const LINGER: f32 = 0.35;

/// One of the two halves that move.
#[derive(Component)]
pub struct Leaf {
    way: usize,
    hinge: Transform,
    /// Its turn about the hinge when shut, and when open.
    swing: [Quat; 2],
    /// From 0, shut, to past 1, open and watched. Absent until it is first set.
    progress: Option<f32>,
}

impl Leaf {
    pub fn is_open(&self) -> bool {
        self.progress >= Some(1.0)
    }
}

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
        let (frame, leaf) = (builder.build(frame), builder.build(leaf));
        for half in [0.0, std::f32::consts::PI] {
            let base = Transform::from_translation(on_ground(way.middle())).with_rotation(
                Quat::from_rotation_y(way.heading().x.atan2(way.heading().y) + half),
            );
            builder.spawn(&frame, (scoped("Gate"), base));
            builder.spawn(
                &leaf,
                (
                    scoped("Leaf"),
                    Leaf {
                        way: index,
                        hinge: base * Transform::from_translation(hinge),
                        swing,
                        progress: None,
                    },
                ),
            );
        }
    }
}

pub(super) fn swing(
    adventure: Res<Adventure>,
    mut leaves: Query<(&mut Leaf, &mut Transform)>,
    mut rig: ResMut<Rig>,
    mut clock: ResMut<Clock>,
    mut known_open: Local<Vec<bool>>,
) {
    let (ground, done) = (&adventure.island.ground, 1.0 + LINGER);
    let is_open = |way: usize| {
        ground.ways[way]
            .sites
            .iter()
            .all(|&site| adventure.now.game.is_unlocked(&ground.sites[site].name))
    };
    // Remembered apart from the entities, so that a gate that a lock has opened is still watched.
    if adventure.is_added() || known_open.len() != ground.ways.len() {
        *known_open = (0..ground.ways.len()).map(is_open).collect();
    }
    let opening = (0..ground.ways.len()).find(|&way| is_open(way) && !known_open[way]);
    rig.diversion = opening.map(|way| ground.ways[way].middle());
    for (mut leaf, mut transform) in &mut leaves {
        let way = leaf.way;
        known_open[way] &= is_open(way);
        let mut progress = if known_open[way] {
            done
        } else {
            leaf.progress.filter(|&progress| is_open(way) && progress < done).unwrap_or(0.0)
        };
        if opening == Some(way) {
            clock.keep_moving();
            progress += if rig.has_reached(ground.ways[way].middle()) {
                clock.delta / SECONDS_TO_OPEN
            } else {
                0.0
            };
            known_open[way] = progress >= done;
        }
        leaf.progress = Some(progress);
        let turn =
            leaf.swing[0].slerp(leaf.swing[1], EaseFunction::SmoothStep.sample_clamped(progress));
        transform.set_if_neq(leaf.hinge * Transform::from_rotation(turn));
    }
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
