//! The values of properties, and the ranges that counters are compared with.

use std::{collections::BTreeMap, fmt};

use serde::{Deserialize, Deserializer, Serialize, de};

use super::Name;

/// The value of a property. One that is missing is `false`, or 0 if it is a number.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
#[serde(untagged)]
pub enum Value {
    /// `true` or `false`.
    Bool(bool),
    /// A whole number.
    Integer(i64),
    /// Any other word.
    Word(Name),
}

pub(super) const FALSE: Value = Value::Bool(false);

pub(super) const ZERO: Value = Value::Integer(0);

pub(super) type Props = BTreeMap<Name, Value>;

impl Value {
    /// What a word in a term stands for.
    pub(super) fn of_word(word: Name) -> Self {
        match (word.to_lowercase().as_str(), word.parse()) {
            ("true", _) => Self::Bool(true),
            ("false", _) => FALSE,
            (_, Ok(number)) => Self::Integer(number),
            _ => Self::Word(word),
        }
    }

    pub(super) fn number(&self) -> Option<i64> {
        match *self {
            Self::Integer(number) => Some(number),
            FALSE => Some(0),
            _ => None,
        }
    }

    /// Equality, with an unset number as 0.
    pub(super) fn is(&self, other: &Self) -> bool {
        self == other || self.number() == Some(0) && other.number() == Some(0)
    }

    pub(super) fn type_name(&self) -> &'static str {
        match self {
            Self::Bool(_) => "true or false",
            Self::Integer(_) => "a whole number",
            Self::Word(_) => "a word",
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Bool(value) => value.fmt(f),
            Self::Integer(value) => value.fmt(f),
            Self::Word(value) => value.fmt(f),
        }
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;

        impl de::Visitor<'_> for Visitor {
            type Value = Value;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("true, false, a whole number or a word in quotes")
            }

            fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
                Ok(Value::Bool(value))
            }

            fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
                Ok(Value::Integer(value))
            }

            fn visit_u64<E: de::Error>(self, value: u64) -> Result<Value, E> {
                value
                    .try_into()
                    .map(Value::Integer)
                    .map_err(|_| E::custom("this number is too large"))
            }

            fn visit_str<E>(self, value: &str) -> Result<Value, E> {
                Ok(Value::Word(super::name(value)))
            }
        }

        deserializer.deserialize_any(Visitor)
    }
}

/// The whole numbers from `least` to `most`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Interval {
    pub least: i64,
    pub most: i64,
}

impl Interval {
    pub const ALL: Self = Self { least: i64::MIN, most: i64::MAX };

    pub fn exactly(number: i64) -> Self {
        Self { least: number, most: number }
    }

    pub fn holds(self, value: &Value) -> bool {
        value.number().is_some_and(|number| (self.least..=self.most).contains(&number))
    }

    pub fn covers(self, other: Self) -> bool {
        self.least <= other.least && other.most <= self.most
    }

    pub fn overlap(self, other: Self) -> Option<Self> {
        let (least, most) = (self.least.max(other.least), self.most.min(other.most));
        (least <= most).then_some(Self { least, most })
    }

    /// The numbers that are in it once `change` is added.
    pub fn before(self, change: i64) -> Self {
        let shifted = |end: i64| match end {
            i64::MIN | i64::MAX => end,
            _ => end.saturating_sub(change),
        };
        Self { least: shifted(self.least), most: shifted(self.most) }
    }
}
