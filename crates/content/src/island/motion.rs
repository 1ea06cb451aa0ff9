//! How the parts of a model move, and what a thing or a place sounds like.

use serde::Deserialize;

/// What a figure is doing. Each motion may be kept for one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Activity {
    /// None of the others.
    Idle,
    Talk,
    Walk,
    /// Reaching for a thing, or working at one.
    Reach,
    Carry,
}

/// The time that a motion takes to come round.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "f64")]
pub struct Seconds(pub f32);

impl TryFrom<f64> for Seconds {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        match number {
            0.1..=600.0 => Ok(Self(number as f32)),
            _ => Err(format!("{number} seconds is out of range; use 0.1 to 600")),
        }
    }
}

/// What a thing sounds like when it is handled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Material {
    Wood,
    Stone,
    Metal,
    Glass,
    Cloth,
    Water,
}

impl Material {
    pub const ALL: [Self; 6] =
        [Self::Wood, Self::Stone, Self::Metal, Self::Glass, Self::Cloth, Self::Water];

    /// What something in a colour of the theme is likeliest to be made of.
    pub fn of_colour(name: &str) -> Self {
        match name {
            "timber" | "timber_dark" | "bark" => Self::Wood,
            "stone" | "wall" | "slate" | "groove" | "gravel" | "paving" => Self::Stone,
            "metal" | "brass" => Self::Metal,
            "cyan" | "mirror_trace" | "trace" => Self::Glass,
            "water" | "sea" => Self::Water,
            _ => Self::Cloth,
        }
    }
}

/// What can be heard in a place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Ambience {
    #[default]
    Shore,
    Meadow,
    Village,
    Stream,
    Marsh,
    Heights,
    Cave,
    Indoors,
}

impl Ambience {
    pub const ALL: [Self; 8] = [
        Self::Shore,
        Self::Meadow,
        Self::Village,
        Self::Stream,
        Self::Marsh,
        Self::Heights,
        Self::Cave,
        Self::Indoors,
    ];
}
