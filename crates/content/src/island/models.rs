//! `models.ron`: models composed from primitives, from each other and from glTF files.

use std::{collections::BTreeMap, path::Path};

use puzzles::{
    story::{Name, Term, name},
    text::{did_you_mean, read_ron},
};
use serde::Deserialize;

use super::{Measure, point_at};
use crate::{
    palette::{Colour, Palette},
    source::{Fault, Source},
};

/// The most primitives in one model, and the deepest that models use one another.
const MAX_PRIMITIVES: usize = 2_000;
const MAX_NESTING: usize = 16;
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
    When(Term, Vec<Part>),
    Unless(Term, Vec<Part>),
    /// The model of what the item contains: place and scale.
    Contents(Xyz, Measure),
    Use(String),
    /// A `.glb` or `.gltf` file in the story's folder.
    File(String),
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Blueprint {
    /// How near to its middle one can walk.
    radius: Option<Measure>,
    pub parts: Vec<Part>,
}

#[derive(Debug, Default)]
pub struct Models(BTreeMap<Name, Blueprint>);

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
                models.0.insert(name(&written), blueprint);
            }
        }
        for ((name, blueprint), &source) in models.0.iter().zip(homes.values()) {
            let mut room = MAX_PRIMITIVES;
            models.weigh(&blueprint.parts, 1, MAX_NESTING, &mut room, folder).map_err(
                |(word, message)| match word {
                    Some(word) => point_at(&[&[source], sources].concat(), word, message),
                    None => point_at(&[source], name, format!("the model `{name}` {message}")),
                },
            )?;
        }
        Ok(models)
    }

    pub fn get(&self, written: &str) -> Option<&Blueprint> {
        self.0.get(written).or_else(|| self.0.get(&name(written)))
    }

    pub(super) fn suggest(&self, name: &str) -> String {
        format!(
            "unknown model `{name}`; {}",
            did_you_mean(name, &self.0.keys().map(|name| &**name).collect::<Vec<_>>())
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
                Part::Move(.., inner)
                | Part::Tint(_, inner)
                | Part::Glow(inner)
                | Part::When(_, inner)
                | Part::Unless(_, inner) => self.weigh(inner, copies, depth, room, folder)?,
                Part::Around(count, inner) => {
                    self.weigh(inner, copies * usize::from(*count).max(1), depth, room, folder)?
                }
                Part::Pair(inner) => self.weigh(inner, copies * 2, depth, room, folder)?,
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
