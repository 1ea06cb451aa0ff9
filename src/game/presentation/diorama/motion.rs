//! Parts of a model that move, and the clock that they move by.

use std::f32::consts::TAU;

use bevy::prelude::*;
use content::island::Activity;

use crate::game::{foundation::clock::Clock, services::settings::Settings};

/// How fast a figure passes from one activity to another, in shares a second.
const BLEND: f32 = 6.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Life>();
    app.add_systems(
        PostUpdate,
        (age, animate).chain().in_set(Animating).before(TransformSystems::Propagate),
    );
}

#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Animating;

/// The seconds for which the scene has been alive. It stands still while the game sleeps.
#[derive(Resource, Default)]
pub struct Life(pub f32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pattern {
    /// To and fro about an axis, whose length is the angle.
    Swing(Vec3),
    Spin(Vec3),
    /// An axis and an angle that is held.
    Turn(Vec3),
    Bob(Vec3),
    Flicker(f32),
    Drift(Vec3),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Motion {
    pub pattern: Pattern,
    pub pivot: Vec3,
    pub seconds: f32,
    /// How far round it starts, from 0 to 1.
    pub phase: f32,
    pub during: Option<Activity>,
}

impl Motion {
    pub fn new(pattern: Pattern, pivot: Vec3, seconds: f32) -> Self {
        Self { pattern, pivot, seconds, phase: 0.0, during: None }
    }

    pub fn during(self, activity: Activity) -> Self {
        Self { during: Some(activity), ..self }
    }

    pub(super) fn transformed(self, transform: Transform) -> Self {
        // A mirror turns things the other way round.
        let axis = |axis: Vec3| {
            transform.rotation
                * (axis * transform.scale.signum())
                * transform.scale.element_product().signum()
        };
        let offset = |offset: Vec3| transform.rotation * (offset * transform.scale);
        let pattern = match self.pattern {
            Pattern::Swing(about) => Pattern::Swing(axis(about)),
            Pattern::Spin(about) => Pattern::Spin(axis(about)),
            Pattern::Turn(about) => Pattern::Turn(axis(about)),
            Pattern::Bob(to) => Pattern::Bob(offset(to)),
            Pattern::Drift(to) => Pattern::Drift(offset(to)),
            flicker @ Pattern::Flicker(_) => flicker,
        };
        Self { pattern, pivot: transform * self.pivot, ..self }
    }

    /// `strength` runs from 0, at rest, to 1.
    pub fn at(&self, time: f32, strength: f32) -> Transform {
        let round = time / self.seconds + self.phase;
        let (wave, share) = ((TAU * round).sin(), round.fract());
        let turned =
            |about: Vec3| Transform::from_rotation(Quat::from_scaled_axis(about * strength));
        let change = match self.pattern {
            Pattern::Swing(about) => turned(about * wave),
            Pattern::Spin(about) => turned(about.normalize_or(Vec3::Y) * TAU * share),
            Pattern::Turn(about) => turned(about),
            Pattern::Bob(to) => {
                Transform::from_translation(to * strength * (0.5 - 0.5 * (TAU * round).cos()))
            }
            Pattern::Flicker(by) => {
                let uneven = strength * by * (0.6 * wave + 0.4 * (2.37 * TAU * round).sin());
                Transform::from_scale(1.0 + Vec3::new(-0.4, 1.0, -0.4) * uneven)
            }
            Pattern::Drift(to) => {
                let size = (0.45 + share) * (8.0 * share).min(1.0) * (3.5 * (1.0 - share)).min(1.0);
                Transform::from_translation(to * share)
                    .with_scale(Vec3::splat((size * strength).max(0.001)))
            }
        };
        Transform::from_translation(self.pivot) * change * Transform::from_translation(-self.pivot)
    }
}

/// What a figure is doing, on the root of its model.
#[derive(Component, Default)]
pub struct Pose {
    /// So that things of one model do not move in step.
    offset: f32,
    wanted: [bool; 5],
    strengths: [f32; 5],
}

impl Pose {
    pub fn offset_by(offset: f32) -> Self {
        Self { offset, ..default() }
    }

    pub fn set(&mut self, activity: Activity, is_on: bool) {
        self.wanted[activity as usize] = is_on;
    }
}

#[derive(Component)]
pub(super) struct Limb {
    pub motion: Motion,
    pub root: Entity,
}

fn age(mut life: ResMut<Life>, clock: Res<Clock>, settings: Res<Settings>) {
    if clock.is_lively() && !settings.reduced_motion {
        life.0 += clock.delta;
    }
}

fn animate(
    mut poses: Query<&mut Pose>,
    mut limbs: Query<(&Limb, &mut Transform)>,
    (life, settings): (Res<Life>, Res<Settings>),
    mut clock: ResMut<Clock>,
) {
    let step = if settings.reduced_motion { 1.0 } else { BLEND * clock.delta };
    for mut pose in &mut poses {
        let Pose { wanted, strengths, .. } = &mut *pose;
        wanted[Activity::Idle as usize] = !wanted[1..].contains(&true);
        for (strength, &is_on) in strengths.iter_mut().zip(&*wanted) {
            *strength = (*strength + if is_on { step } else { -step }).clamp(0.0, 1.0);
        }
        if strengths[1..].iter().any(|strength| strength.fract() != 0.0) {
            clock.keep_moving();
        }
    }
    for (Limb { motion, root }, mut transform) in &mut limbs {
        let pose = poses.get(*root).ok();
        let strength = match (motion.during, pose) {
            (Some(activity), Some(pose)) => pose.strengths[activity as usize],
            (during, _) => f32::from(during.is_none_or(|activity| activity == Activity::Idle)),
        };
        transform.set_if_neq(motion.at(life.0 + pose.map_or(0.0, |pose| pose.offset), strength));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_motion_that_is_placed_or_mirrored_moves_as_its_model_would() {
        let patterns = [
            Pattern::Swing(Vec3::new(0.3, 0.2, -0.5)),
            Pattern::Spin(Vec3::Z),
            Pattern::Bob(Vec3::ONE),
            Pattern::Drift(Vec3::X),
        ];
        let placed = Transform::from_xyz(3.0, 1.0, -2.0)
            .with_rotation(Quat::from_rotation_y(1.0))
            .with_scale(Vec3::splat(2.0));
        for transform in [placed, Transform::from_scale(Vec3::new(-1.0, 1.0, 1.0))] {
            for motion in
                patterns.map(|pattern| Motion::new(pattern, Vec3::new(0.3, 0.7, 0.0), 2.0))
            {
                let point = Vec3::new(0.5, 0.1, 0.4);
                let expected = transform * (motion.at(0.7, 1.0) * point);
                assert!(
                    expected
                        .distance(motion.transformed(transform).at(0.7, 1.0) * (transform * point))
                        < 1e-4,
                    "{motion:?}"
                );
            }
        }
    }
}
