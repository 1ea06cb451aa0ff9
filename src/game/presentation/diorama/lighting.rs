//! The colours of the sun and the sky: for an hour of the day, or for a room.

use bevy::prelude::*;

/// A face that looks up into the full sun shows its own colour times `sky + sun`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lighting {
    pub sky: Vec3,
    /// What faces that look down get.
    pub bounce: Vec3,
    pub sun: Vec3,
    pub towards_sun: Vec3,
    /// What the far distance is tinted by.
    pub haze: Vec3,
}

impl Lighting {
    pub const NOON: Self = Self {
        sky: Vec3::new(0.60, 0.61, 0.68),
        bounce: Vec3::new(0.44, 0.38, 0.35),
        sun: Vec3::new(0.40, 0.39, 0.32),
        towards_sun: Vec3::new(-0.55, 1.0, 0.3),
        haze: Vec3::ONE,
    };
    const MORNING: Self = Self {
        sky: Vec3::new(0.56, 0.60, 0.72),
        sun: Vec3::new(0.46, 0.39, 0.24),
        towards_sun: Vec3::new(0.85, 0.8, 0.45),
        haze: Vec3::new(1.15, 0.98, 0.92),
        ..Self::NOON
    };
    const EVENING: Self = Self {
        sky: Vec3::new(0.50, 0.44, 0.54),
        sun: Vec3::new(0.52, 0.33, 0.13),
        towards_sun: Vec3::new(-0.95, 0.62, 0.35),
        haze: Vec3::new(1.45, 0.82, 0.55),
        ..Self::NOON
    };
    const DUSK: Self = Self {
        sky: Vec3::new(0.21, 0.20, 0.38),
        bounce: Vec3::new(0.15, 0.12, 0.19),
        sun: Vec3::new(0.20, 0.08, 0.04),
        towards_sun: Vec3::new(-1.0, 0.4, 0.3),
        haze: Vec3::new(0.62, 0.27, 0.32),
    };

    /// From 0, morning, to 1, dusk.
    pub fn at(hour: f32) -> Self {
        let (from, to, share) = match hour {
            ..0.35 => (Self::MORNING, Self::NOON, hour / 0.35),
            ..0.8 => (Self::NOON, Self::EVENING, (hour - 0.35) / 0.45),
            _ => (Self::EVENING, Self::DUSK, ((hour - 0.8) / 0.2).min(1.0)),
        };
        Self {
            sky: from.sky.lerp(to.sky, share),
            bounce: from.bounce.lerp(to.bounce, share),
            sun: from.sun.lerp(to.sun, share),
            towards_sun: from.towards_sun.lerp(to.towards_sun, share),
            haze: from.haze.lerp(to.haze, share),
        }
    }
}
