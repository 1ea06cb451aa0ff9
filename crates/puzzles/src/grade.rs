//! Difficulty grades, and the self-checking numbers that rule files are made of.

use std::{fmt, marker::PhantomData, str::FromStr};

use rand::RngExt;
use serde::{Deserialize, Deserializer, Serialize, de};

use crate::{Rejection, search::Random};

/// A grade from 1 to 5.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "i64", into = "u8")]
pub struct Difficulty(u8);

impl Difficulty {
    /// Grade 1.
    pub const EASIEST: Self = Self(1);
    /// Grades 1 to 5.
    pub const ALL: [Self; 5] = [Self(1), Self(2), Self(3), Self(4), Self(5)];

    /// The grade's number.
    pub const fn get(self) -> u8 {
        self.0
    }

    const fn index(self) -> usize {
        self.0 as usize - 1
    }
}

impl Default for Difficulty {
    fn default() -> Self {
        Self::EASIEST
    }
}

impl TryFrom<i64> for Difficulty {
    type Error = String;

    fn try_from(number: i64) -> Result<Self, String> {
        match number {
            1..=5 => Ok(Self(number as u8)),
            _ => Err(format!("there is no grade {number}; grades run from 1 to 5")),
        }
    }
}

impl From<Difficulty> for u8 {
    fn from(difficulty: Difficulty) -> u8 {
        difficulty.0
    }
}

impl FromStr for Difficulty {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.parse::<i64>().map_err(|_| "a grade is a number from 1 to 5".to_owned())?.try_into()
    }
}

impl fmt::Display for Difficulty {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// One `T` for each grade, written `{1: …, 2: …}`.
#[derive(Debug, PartialEq)]
pub(crate) struct Grades<T>(Vec<T>);

impl<T> std::ops::Index<Difficulty> for Grades<T> {
    type Output = T;

    fn index(&self, difficulty: Difficulty) -> &T {
        &self.0[difficulty.index()]
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Grades<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> de::Visitor<'de> for Visitor<T> {
            type Value = Grades<T>;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a map from the grades 1 to 5 to their settings")
            }

            fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> Result<Grades<T>, A::Error> {
                let mut grades: [Option<T>; 5] = Default::default();
                while let Some(grade) = map.next_key::<Difficulty>()? {
                    if grades[grade.index()].is_some() {
                        return Err(de::Error::custom(format!(
                            "grade {grade} is given twice; remove one"
                        )));
                    }
                    grades[grade.index()] = Some(map.next_value()?);
                }
                let present = |(entry, grade): (Option<T>, Difficulty)| {
                    entry.ok_or_else(|| {
                        de::Error::custom(format!("grade {grade} is missing; add it"))
                    })
                };
                grades
                    .into_iter()
                    .zip(Difficulty::ALL)
                    .map(present)
                    .collect::<Result<_, _>>()
                    .map(Grades)
            }
        }

        deserializer.deserialize_map(Visitor(PhantomData))
    }
}

/// A whole number from `MIN` to `MAX`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "i64")]
pub(crate) struct Within<const MIN: u32, const MAX: u32>(pub u32);

impl<const MIN: u32, const MAX: u32> Within<MIN, MAX> {
    pub fn get(self) -> usize {
        self.0 as usize
    }
}

impl<const MIN: u32, const MAX: u32> Serialize for Within<MIN, MAX> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<const MIN: u32, const MAX: u32> TryFrom<i64> for Within<MIN, MAX> {
    type Error = String;

    fn try_from(number: i64) -> Result<Self, String> {
        u32::try_from(number)
            .ok()
            .filter(|number| (MIN..=MAX).contains(number))
            .map(Self)
            .ok_or_else(|| format!("{number} is out of range; use {MIN} to {MAX}"))
    }
}

/// A number from 0 to `MAX`.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "f64")]
pub(crate) struct UpTo<const MAX: u32>(pub f64);

impl<const MAX: u32> TryFrom<f64> for UpTo<MAX> {
    type Error = String;

    fn try_from(number: f64) -> Result<Self, String> {
        if (0.0..=f64::from(MAX)).contains(&number) {
            Ok(Self(number))
        } else {
            Err(format!("{number} is out of range; use 0 to {MAX}"))
        }
    }
}

fn in_order<T: PartialOrd + fmt::Display>(least: T, most: T) -> Result<(), String> {
    if least <= most {
        Ok(())
    } else {
        Err(format!("least ({least}) is above most ({most}); lower the one or raise the other"))
    }
}

/// The whole numbers a generator may draw from, written `(least: 2, most: 3)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Ends<Within<MIN, MAX>>")]
pub(crate) struct Span<const MIN: u32, const MAX: u32> {
    pub least: usize,
    pub most: usize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Ends<T> {
    least: T,
    most: T,
}

impl<const MIN: u32, const MAX: u32> TryFrom<Ends<Within<MIN, MAX>>> for Span<MIN, MAX> {
    type Error = String;

    fn try_from(ends: Ends<Within<MIN, MAX>>) -> Result<Self, String> {
        let (least, most) = (ends.least.get(), ends.most.get());
        in_order(least, most).map(|()| Self { least, most })
    }
}

impl<const MIN: u32, const MAX: u32> Span<MIN, MAX> {
    pub fn band(self) -> Band {
        Band { least: self.least as f64, most: self.most as f64 }
    }

    pub fn draw(self, random: &mut Random) -> usize {
        random.random_range(self.least..=self.most)
    }
}

/// The values a measured metric may take. Either end may be left out.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(try_from = "OpenEnds")]
pub(crate) struct Band {
    pub least: f64,
    pub most: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct OpenEnds {
    least: Option<UpTo<1_000_000_000>>,
    most: Option<UpTo<1_000_000_000>>,
}

impl TryFrom<OpenEnds> for Band {
    type Error = String;

    fn try_from(ends: OpenEnds) -> Result<Self, String> {
        let least = ends.least.map_or(0.0, |end| end.0);
        let most = ends.most.map_or(f64::INFINITY, |end| end.0);
        in_order(least, most).map(|()| Self { least, most })
    }
}

impl Default for Band {
    fn default() -> Self {
        Self { least: 0.0, most: f64::INFINITY }
    }
}

impl Band {
    /// How far outside `value` lies.
    pub fn miss(self, value: f64) -> f64 {
        (self.least - value).max(value - self.most).max(0.0)
    }

    /// Rejects a candidate whose `value` lies outside.
    pub fn admit(self, value: f64, otherwise: Rejection) -> Result<(), Rejection> {
        if (self.least..=self.most).contains(&value) { Ok(()) } else { Err(otherwise) }
    }
}
