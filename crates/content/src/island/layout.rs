//! `island.ron` as it is written.

use std::collections::BTreeMap;

use glam::Vec2;
use serde::Deserialize;

use super::{Measure, models::Pigment};

#[derive(Clone, Copy, Debug, Default, Deserialize)]
pub struct Xz(Measure, Measure);

impl From<Xz> for Vec2 {
    fn from(Xz(x, z): Xz) -> Self {
        Self::new(x.0, z.0)
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Layout {
    pub title: Option<String>,
    pub premise: Option<String>,
    pub ending: Option<String>,
    pub start: Option<Xz>,
    pub areas: BTreeMap<String, AreaLayout>,
    pub rivers: Vec<Vec<Xz>>,
    pub hills: Vec<HillLayout>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AreaLayout {
    pub centre: Xz,
    pub radius: Measure,
    pub ground: Option<Pigment>,
    #[serde(default)]
    pub scenery: Vec<Placing>,
    #[serde(default)]
    pub decor: Vec<Placing>,
    #[serde(default)]
    pub spawns: Vec<Xz>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Placing {
    pub model: String,
    pub at: Xz,
    #[serde(default)]
    pub turn: Measure,
    pub scale: Option<Measure>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct HillLayout {
    pub centre: Xz,
    pub radius: Measure,
    pub height: Measure,
}
