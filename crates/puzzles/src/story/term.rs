//! Terms: `Type` or `Type[name: value, …]`.

use std::{collections::BTreeMap, fmt, str::FromStr};

use serde::{Deserialize, Deserializer, Serialize, de};

use super::Name;
use crate::text::Diagnostic;

/// The type that every item has.
pub(super) const ANY_ITEM: &str = "Item";
pub(super) const CARRYABLE: &str = "carryable";
/// Its value is a type, `true` for anything, or `false` (also written `nothing`) for empty.
pub(super) const CONTAINS: &str = "contains";

/// The value of a property. One that is missing is `false`.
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

pub(super) type Props = BTreeMap<Name, Value>;

impl Value {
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
                Ok(Value::Word(value.into()))
            }
        }

        deserializer.deserialize_any(Visitor)
    }
}

/// A description that items can match: a type, and properties that they must have.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Term {
    pub(super) kind: Name,
    pub(super) props: Props,
}

impl Term {
    /// The item's name or wider type.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// The type that it names as contents, if any.
    pub(super) fn contents(&self) -> Option<&Name> {
        match self.props.get(CONTAINS)? {
            Value::Word(kind) => Some(kind),
            _ => None,
        }
    }
}

pub(super) fn is_word(text: &str) -> bool {
    !text.is_empty()
        && text.trim() == text
        && text.chars().all(|letter| letter.is_alphanumeric() || "_-' ".contains(letter))
}

impl FromStr for Term {
    /// Its column counts within the text.
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let fault = |part: &str, message: String| {
            Diagnostic::at_offset(text, part.as_ptr().addr() - text.as_ptr().addr(), message)
        };
        let word = |part: &str, what: &str| match part.trim() {
            word if is_word(word) => Ok(Name::from(word)),
            "" => {
                Err(fault(part, format!("{what} is missing; write `Type` or `Type[name: value]`")))
            }
            other => {
                Err(fault(other, format!("`{other}` cannot be {what}; use letters, digits and _")))
            }
        };
        let (kind, list) = match text.split_once('[') {
            Some((kind, rest)) => (
                kind,
                rest.trim_end()
                    .strip_suffix(']')
                    .ok_or_else(|| fault(rest, "the term must end with `]`".into()))?,
            ),
            None => (text, ""),
        };
        let mut term = Self { kind: word(kind, "a type")?, props: Props::new() };
        for entry in list.split(',').filter(|entry| !entry.trim().is_empty()) {
            let (name, value) = entry.split_once(':').ok_or_else(|| {
                fault(entry, format!("`{0}` has no value; write `{0}: true`", entry.trim()))
            })?;
            let (name, written) = (word(name, "a property")?, word(value, "a value")?);
            let value = match (written.to_lowercase().as_str(), written.parse()) {
                ("true", _) => Value::Bool(true),
                ("false", _) => FALSE,
                ("nothing" | "none", _) if &*name == CONTAINS => FALSE,
                (_, Ok(number)) => Value::Integer(number),
                _ => Value::Word(written),
            };
            if term.props.insert(name.clone(), value).is_some() {
                return Err(fault(entry, format!("`{name}` is given twice; remove one")));
            }
        }
        Ok(term)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let props: Vec<String> =
            self.props.iter().map(|(name, value)| format!("{name}: {value}")).collect();
        if props.is_empty() {
            self.kind.fmt(f)
        } else {
            write!(f, "{}[{}]", self.kind, props.join(", "))
        }
    }
}

impl TryFrom<String> for Term {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse().map_err(|fault: Diagnostic| fault.message)
    }
}

impl From<Term> for String {
    fn from(term: Term) -> String {
        term.to_string()
    }
}
