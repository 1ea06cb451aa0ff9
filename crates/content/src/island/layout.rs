//! `island.ron` as it is written.

use std::collections::BTreeMap;

use glam::Vec2;
use puzzles::{story::name, text::read_ron};
use serde::Deserialize;

use super::{
    Ambience, Measure,
    models::{Pigment, Xyz},
    point_at,
};
use crate::source::{Fault, Source};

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

impl Layout {
    /// What several files say, put together.
    pub fn read(sources: &[&Source]) -> Result<Self, Vec<Fault>> {
        let mut all = Self::default();
        for &source in sources {
            let own: Self =
                read_ron(&source.text).map_err(|diagnostic| vec![source.fault(diagnostic)])?;
            for (area, layout) in own.areas {
                if all.areas.insert(name(&area).to_string(), layout).is_some() {
                    let message = format!("`{area}` is laid out in another file too; remove one");
                    return Err(vec![point_at(&[source], &area, message)]);
                }
            }
            all.title = all.title.or(own.title);
            all.premise = all.premise.or(own.premise);
            all.ending = all.ending.or(own.ending);
            all.start = all.start.or(own.start);
            all.rivers.extend(own.rivers);
            all.hills.extend(own.hills);
        }
        Ok(all)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AreaLayout {
    /// Without one, each game arranges the area for itself.
    pub centre: Option<Xz>,
    pub radius: Measure,
    pub ground: Option<Pigment>,
    pub sound: Option<Ambience>,
    #[serde(default)]
    pub scenery: Vec<Placing>,
    #[serde(default)]
    pub decor: Vec<Placing>,
    #[serde(default)]
    pub spawns: Vec<Xz>,
    /// By sort, the places other than the floor that things are spawned on.
    #[serde(default)]
    pub places: BTreeMap<String, Vec<Xyz>>,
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
