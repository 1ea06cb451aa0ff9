//! The self-checking numbers that rule files are made of.

use std::{fmt, marker::PhantomData};

use rand::RngExt;
use serde::{Deserialize, Deserializer, Serialize, de};

use crate::{Rejection, search::Random};

/// A whole number from `MIN` to `MAX`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(try_from = "i64")]
pub(crate) struct Within<const MIN: u32, const MAX: u32>(pub u32);

impl<const MIN: u32, const MAX: u32> Within<MIN, MAX> {
    pub fn get(self) -> usize {
        self.0 as usize
    }
}

impl<const MIN: u32, const MAX: u32> Default for Within<MIN, MAX> {
    fn default() -> Self {
        Self(MIN)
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
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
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

/// The whole numbers a generator may draw from, written `(least: 2, most: 3)` or `(2, 3)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Pair<Ends<Within<MIN, MAX>>>")]
pub(crate) struct Span<const MIN: u32, const MAX: u32> {
    pub least: usize,
    pub most: usize,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Ends<T> {
    pub least: T,
    pub most: T,
}

/// Two fields, with or without their names.
struct Pair<T>(T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Pair<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> de::Visitor<'de> for Visitor<T> {
            type Value = T;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a range such as (least: 2, most: 3)")
            }

            fn visit_unit<E: de::Error>(self) -> Result<T, E> {
                T::deserialize(de::value::MapDeserializer::new(std::iter::empty::<((), ())>()))
            }

            fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
                T::deserialize(de::value::MapAccessDeserializer::new(map))
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, mut ends: A) -> Result<T, A::Error> {
                let not_two =
                    || de::Error::custom("a range has two ends; write (least: 2, most: 3)");
                let mut next = || ends.next_element::<serde_json::Value>();
                let (Some(least), Some(most), None) = (next()?, next()?, next()?) else {
                    return Err(not_two());
                };
                T::deserialize(serde_json::json!({ "least": least, "most": most }))
                    .map_err(de::Error::custom)
            }
        }

        deserializer.deserialize_any(Visitor(PhantomData)).map(Self)
    }
}

impl<const MIN: u32, const MAX: u32> TryFrom<Pair<Ends<Within<MIN, MAX>>>> for Span<MIN, MAX> {
    type Error = String;

    fn try_from(Pair(ends): Pair<Ends<Within<MIN, MAX>>>) -> Result<Self, String> {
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
#[serde(try_from = "Pair<OpenEnds>")]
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

impl TryFrom<Pair<OpenEnds>> for Band {
    type Error = String;

    fn try_from(Pair(ends): Pair<OpenEnds>) -> Result<Self, String> {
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
