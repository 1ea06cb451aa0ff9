//! `models.ron`: models composed from primitives, from each other and from glTF files.

use std::{collections::BTreeMap, path::Path, sync::Arc};

use itertools::Itertools;
use puzzles::{
    story::{Name, Term, name},
    text::{did_you_mean, read_ron},
};
use serde::Deserialize;

use super::{Activity, Material, Measure, ModelFile, Seconds, point_at};
use crate::{
    palette::{Colour, Palette},
    source::{Fault, Source},
};

/// The most primitives in one model, and the deepest that models use one another.
const MAX_PRIMITIVES: usize = 2_000;
const MAX_NESTING: usize = 24;
const USUAL_RADIUS: f32 = 0.45;

pub type Xyz = (Measure, Measure, Measure);

/// A colour of the theme, a colour of its own, or whatever the enclosing `Tint` says.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub enum Pigment {
    Named(String),
    Fixed(Colour),
    Tint,
}

impl TryFrom<String> for Pigment {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match text.as_str() {
            "tint" => Ok(Self::Tint),
            name if Palette::NAMES.contains(&name) => Ok(Self::Named(text)),
            name if name.starts_with('#') => text.try_into().map(Self::Fixed),
            name => Err(format!("unknown colour `{name}`; {}", did_you_mean(name, Palette::NAMES))),
        }
    }
}

impl Pigment {
    pub fn resolve(&self, palette: &Palette, tint: Colour) -> Colour {
        match self {
            Self::Named(name) => palette.named(name).unwrap_or(tint),
            Self::Fixed(colour) => *colour,
            Self::Tint => tint,
        }
    }
}

#[derive(Debug, Deserialize)]
pub enum Part {
    /// Centre and size.
    Box(Pigment, Xyz, Xyz),
    /// Centre and radii; smooth, and faceted.
    Ball(Pigment, Xyz, Xyz),
    Rock(Pigment, Xyz, Xyz),
    /// Two ends, and the radius at each.
    Rod(Pigment, Xyz, Xyz, Measure, Measure),
    /// A level ring: centre, radius and thickness.
    Ring(Pigment, Xyz, Measure, Measure),
    /// The centre of its base, and its size. The ridge runs along x.
    Roof(Pigment, Xyz, Xyz),
    /// Place, turns in degrees about x, y and z, and scale.
    Move(Xyz, Xyz, Measure, Vec<Part>),
    /// Copies spaced evenly about the vertical.
    Around(u8, Vec<Part>),
    /// The parts and their mirror image in x.
    Pair(Vec<Part>),
    Tint(Pigment, Vec<Part>),
    Glow(Vec<Part>),
    /// Rocks to and fro about a pivot, by these degrees about x, y and z.
    Swing(Xyz, Xyz, Seconds, Vec<Part>),
    /// Turns round and round on an axis through a pivot.
    Spin(Xyz, Xyz, Seconds, Vec<Part>),
    /// Holds a turn about a pivot. It is for use within `During`.
    Turn(Xyz, Xyz, Vec<Part>),
    /// Goes to an offset and back.
    Bob(Xyz, Seconds, Vec<Part>),
    /// Grows and shrinks unevenly about a pivot, by this share.
    Flicker(Xyz, Measure, Seconds, Vec<Part>),
    /// So many copies, one after another, leave a place, swell, and dwindle at an offset from it.
    Drift(Xyz, Xyz, Seconds, u8, Vec<Part>),
    /// Bends in the wind, the more the higher up.
    Sway(Vec<Part>),
    /// The motions within play only during this activity, unless they name another.
    During(Activity, Vec<Part>),
    When(Term, Vec<Part>),
    Unless(Term, Vec<Part>),
    /// The model of what the item contains: place and scale.
    Contents(Xyz, Measure),
    Use(String),
    /// A `.glb` or `.gltf` file in the story's folder.
    File(String),
}

/// A place that a board can stand in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Interior {
    Warehouse,
    Pond,
    Garden,
    Laboratory,
    Crypt,
    Cave,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Blueprint {
    /// How near to its middle one can walk.
    radius: Option<Measure>,
    /// Whether it turns to the player. If this is not said, whatever has a greeting does.
    pub alive: Option<bool>,
    /// Where a lock on it is played, if not on the ground beside it.
    pub inside: Option<Interior>,
    material: Option<Material>,
    pub parts: Vec<Part>,
}

impl Part {
    /// The parts within this one, and how many copies it makes of them.
    fn inner(&self) -> Option<(&[Part], usize)> {
        match self {
            Self::Move(.., inner)
            | Self::Tint(_, inner)
            | Self::Glow(inner)
            | Self::Swing(.., inner)
            | Self::Spin(.., inner)
            | Self::Turn(.., inner)
            | Self::Bob(.., inner)
            | Self::Flicker(.., inner)
            | Self::Sway(inner)
            | Self::During(_, inner)
            | Self::When(_, inner)
            | Self::Unless(_, inner) => Some((inner, 1)),
            Self::Around(count, inner) | Self::Drift(.., count, inner) => {
                Some((inner, usize::from(*count).max(1)))
            }
            Self::Pair(inner) => Some((inner, 2)),
            _ => None,
        }
    }
}

#[derive(Debug, Default)]
pub struct Models {
    blueprints: BTreeMap<Name, Blueprint>,
    /// Those that could be read.
    files: BTreeMap<String, Arc<ModelFile>>,
    /// What is wrong with the others, which get a stand-in.
    pub faults: Vec<Fault>,
}

impl Models {
    pub(super) fn read(sources: &[&Source], folder: &Path) -> Result<Self, Fault> {
        let (mut models, mut homes) = (Self::default(), BTreeMap::new());
        for &source in sources {
            let own: BTreeMap<String, Blueprint> =
                read_ron(&source.text).map_err(|diagnostic| source.fault(diagnostic))?;
            for (written, blueprint) in own {
                if let Some(other) = homes.insert(name(&written), source) {
                    let message =
                        format!("the model `{written}` is also in {}; remove one", other.name);
                    return Err(point_at(&[source], &written, message));
                }
                models.blueprints.insert(name(&written), blueprint);
            }
        }
        for ((name, blueprint), &source) in models.blueprints.iter().zip(homes.values()) {
            let mut room = MAX_PRIMITIVES;
            models.weigh(&blueprint.parts, 1, MAX_NESTING, &mut room, folder).map_err(
                |(word, message)| match word {
                    Some(word) => point_at(&[&[source], sources].concat(), word, message),
                    None => point_at(&[source], name, format!("the model `{name}` {message}")),
                },
            )?;
        }
        let mut names = Vec::new();
        for blueprint in models.blueprints.values() {
            file_names(&blueprint.parts, &mut names);
        }
        for name in names.into_iter().unique() {
            match ModelFile::read(&folder.join(name)) {
                Ok(file) => drop(models.files.insert(name.into(), file.into())),
                Err(cause) => models.faults.push(point_at(
                    sources,
                    name,
                    format!("`{name}` cannot be read: {cause}"),
                )),
            }
        }
        Ok(models)
    }

    pub fn file(&self, name: &str) -> Option<&Arc<ModelFile>> {
        self.files.get(name)
    }

    pub(super) fn drop_files(&mut self) {
        self.files.clear();
    }

    /// What it is said to be made of, or else what its first colour suggests.
    pub fn material(&self, name: &str) -> Material {
        let said =
            |blueprint: &Blueprint| blueprint.material.or_else(|| self.suggested(&blueprint.parts));
        self.get(name).and_then(said).unwrap_or(Material::Wood)
    }

    fn suggested(&self, parts: &[Part]) -> Option<Material> {
        parts.iter().find_map(|part| match part {
            Part::Box(pigment, ..)
            | Part::Ball(pigment, ..)
            | Part::Rock(pigment, ..)
            | Part::Rod(pigment, ..)
            | Part::Ring(pigment, ..)
            | Part::Roof(pigment, ..)
            | Part::Tint(pigment, _) => Some(match pigment {
                Pigment::Named(name) => Material::of_colour(name),
                _ => Material::Cloth,
            }),
            Part::Use(name) => Some(self.material(name)),
            _ => self.suggested(part.inner()?.0),
        })
    }

    /// Whether a model has a motion for walking.
    pub fn walks(&self, name: &str) -> bool {
        self.get(name).is_some_and(|blueprint| self.has_legs(&blueprint.parts))
    }

    fn has_legs(&self, parts: &[Part]) -> bool {
        parts.iter().any(|part| match part {
            Part::During(Activity::Walk, _) => true,
            Part::Use(name) => self.walks(name),
            _ => part.inner().is_some_and(|(inner, _)| self.has_legs(inner)),
        })
    }

    /// At most how many triangles a model has.
    pub(super) fn triangles(&self, name: &str) -> usize {
        self.get(name).map_or(0, |blueprint| self.triangles_of(&blueprint.parts))
    }

    fn triangles_of(&self, parts: &[Part]) -> usize {
        let count = |part: &Part| match (part, part.inner()) {
            (_, Some((inner, copies))) => copies * self.triangles_of(inner),
            (Part::Use(name), _) => self.triangles(name),
            (Part::File(name), _) => self.file(name).map_or(0, |file| file.triangles.len()),
            (Part::Ball(..), _) => 500,
            (Part::Ring(..), _) => 120,
            _ => 60,
        };
        parts.iter().map(count).sum()
    }

    pub fn get(&self, written: &str) -> Option<&Blueprint> {
        self.blueprints.get(written).or_else(|| self.blueprints.get(&name(written)))
    }

    pub(super) fn suggest(&self, name: &str) -> String {
        format!(
            "unknown model `{name}`; {}",
            did_you_mean(name, &self.blueprints.keys().map(|name| &**name).collect::<Vec<_>>())
        )
    }

    pub fn radius(&self, name: &str) -> f32 {
        self.get(name)
            .and_then(|blueprint| blueprint.radius)
            .map_or(USUAL_RADIUS, |radius| radius.0.max(0.0))
    }

    /// Checks every reference, and takes the parts, `copies` times over, out of `room`.
    fn weigh<'a>(
        &'a self,
        parts: &'a [Part],
        copies: usize,
        depth: usize,
        room: &mut usize,
        folder: &Path,
    ) -> Result<(), (Option<&'a str>, String)> {
        let depth = depth.checked_sub(1).ok_or((
            None,
            format!("uses itself, or nests more than {MAX_NESTING} deep; simplify it"),
        ))?;
        for part in parts {
            *room = room
                .checked_sub(copies)
                .ok_or((None, format!("has more than {MAX_PRIMITIVES} parts; use a glTF file")))?;
            match part {
                _ if let Some((inner, each)) = part.inner() => {
                    self.weigh(inner, copies * each, depth, room, folder)?
                }
                Part::Use(name) => self.weigh(
                    &self.get(name).ok_or_else(|| (Some(name.as_str()), self.suggest(name)))?.parts,
                    copies,
                    depth,
                    room,
                    folder,
                )?,
                Part::File(name) if !folder.join(name).is_file() => {
                    return Err((
                        Some(name),
                        format!("there is no file `{name}` in the story's folder; check its name"),
                    ));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn file_names<'a>(parts: &'a [Part], names: &mut Vec<&'a str>) {
    for part in parts {
        match (part, part.inner()) {
            (Part::File(name), _) => names.push(name),
            (_, Some((inner, _))) => file_names(inner, names),
            _ => {}
        }
    }
}
