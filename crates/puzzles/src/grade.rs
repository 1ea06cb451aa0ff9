//! Difficulty grades.

use std::{fmt, marker::PhantomData, str::FromStr};

use serde::{Deserialize, Deserializer, Serialize, de};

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

    /// The grade that a rating lies in, or else the first or the last.
    pub fn nearest(rating: f64) -> Self {
        Self((rating.round() as u8).clamp(1, 5))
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

/// One `T` for each grade, written `{1: …, 2: …}`. Entries 0 and 6, for the ratings below and
/// beyond the grades, may be left out.
#[derive(Debug, PartialEq)]
pub(crate) struct Grades<T> {
    grades: Vec<T>,
    below: Option<T>,
    beyond: Option<T>,
}

impl<T> std::ops::Index<Difficulty> for Grades<T> {
    type Output = T;

    fn index(&self, difficulty: Difficulty) -> &T {
        &self.grades[usize::from(difficulty.0) - 1]
    }
}

impl<T> Grades<T> {
    /// The entry from which puzzles of a rating are made.
    pub fn at(&self, rating: f64) -> &T {
        let outer = match rating {
            ..0.5 => self.below.as_ref(),
            5.5.. => self.beyond.as_ref(),
            _ => None,
        };
        outer.unwrap_or(&self[Difficulty::nearest(rating)])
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
                let mut entries: [Option<T>; 7] = Default::default();
                while let Some(number) = map.next_key::<i64>()? {
                    let grade = match number {
                        0 | 6 => number as usize,
                        _ => Difficulty::try_from(number).map_err(de::Error::custom)?.0.into(),
                    };
                    if entries[grade].is_some() {
                        return Err(de::Error::custom(format!(
                            "grade {grade} is given twice; remove one"
                        )));
                    }
                    entries[grade] = Some(map.next_value()?);
                }
                let [below, grades @ .., beyond] = entries;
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
                    .map(|grades| Grades { grades, below, beyond })
            }
        }

        deserializer.deserialize_map(Visitor(PhantomData))
    }
}
