//! Terms: `Type` or `Type[name: value, count >= 2, count += 1, …]`.

use std::{collections::BTreeMap, fmt, str::FromStr};

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{
    Name, Value,
    name::{RESERVED, is_name, name},
    value::{FALSE, Interval, Props},
};
use crate::text::Diagnostic;

/// The type that every item but the player has.
pub(super) const ANY_ITEM: &str = "Item";
/// What the player is called in a story that does not say.
pub(super) const PLAYER: &str = "Player";
pub(super) const CARRYABLE: &str = "carryable";
/// Its value is a type, `true` for anything, or `false` (also written `nothing`) for empty.
pub(super) const CONTAINS: &str = "contains";

const LARGEST_OPERAND: u64 = 999_999_999;

/// What a term says of a property, other than its exact value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Clause {
    Within(Interval),
    /// In an output: the count changes by this much.
    Add(i64),
    /// Names the one property of the player that is meant, whatever its value.
    Any,
}

/// A description that items can match: a type, and properties that they must have.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Term {
    pub(super) kind: Name,
    pub(super) props: Props,
    pub(super) clauses: BTreeMap<Name, Clause>,
}

impl Term {
    pub(super) fn of_kind(kind: &Name) -> Self {
        Self { kind: kind.clone(), props: Props::new(), clauses: BTreeMap::new() }
    }

    /// The item's name or wider type.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    pub(super) fn narrowed_to(&self, item: &Name) -> Self {
        Self { kind: item.clone(), props: self.props.clone(), clauses: self.clauses.clone() }
    }

    /// The type that it names as contents, if any.
    pub(super) fn contents(&self) -> Option<&Name> {
        match self.props.get(CONTAINS)? {
            Value::Word(kind) => Some(kind),
            _ => None,
        }
    }

    /// The properties that it speaks of.
    pub(super) fn properties(&self) -> impl Iterator<Item = &Name> {
        self.props.keys().chain(self.clauses.keys())
    }

    /// One term for each of its properties.
    pub(super) fn split(&self) -> Vec<Self> {
        let only = |property: &Name| {
            let mut term = self.clone();
            term.props.retain(|name, _| name == property);
            term.clauses.retain(|name, _| name == property);
            term
        };
        self.properties().map(only).collect()
    }

    /// What it asks of a count.
    pub(super) fn interval(&self, name: &str) -> Option<Interval> {
        match (self.props.get(name), self.clauses.get(name)) {
            (Some(&Value::Integer(number)), _) => Some(Interval::exactly(number)),
            (_, Some(&Clause::Within(interval))) => Some(interval),
            _ => None,
        }
    }

    /// By how much it changes a count.
    pub(super) fn change(&self, name: &str) -> i64 {
        if let Some(&Clause::Add(change)) = self.clauses.get(name) { change } else { 0 }
    }

    /// Asks more of a count. `None` if no number will do.
    pub(super) fn restrict(&mut self, name: &Name, interval: Interval) -> Option<()> {
        let both = self.interval(name).unwrap_or(Interval::ALL).overlap(interval)?;
        self.props.remove(name);
        self.clauses.remove(name);
        if both.least == both.most {
            self.props.insert(name.clone(), Value::Integer(both.least));
        } else {
            self.clauses.insert(name.clone(), Clause::Within(both));
        }
        Some(())
    }

    /// Reads terms that are separated by commas, each with its offset.
    pub(super) fn parse_list(text: &str) -> Result<Vec<(usize, Self)>, Diagnostic> {
        let mut is_in_brackets = false;
        let separates = |letter: char| {
            is_in_brackets = letter == '[' || is_in_brackets && letter != ']';
            letter == ',' && !is_in_brackets
        };
        let parser = Parser(text);
        let placed = |part: &str| Ok((parser.offset(part.trim_start()), parser.term(part)?));
        text.split(separates).map(placed).collect()
    }
}

/// The whole text, in which faults are placed.
#[derive(Clone, Copy)]
struct Parser<'a>(&'a str);

impl Parser<'_> {
    fn offset(self, part: &str) -> usize {
        part.as_ptr().addr() - self.0.as_ptr().addr()
    }

    fn fault<T>(self, part: &str, message: String) -> Result<T, Diagnostic> {
        Err(Diagnostic::at_offset(self.0, self.offset(part), message))
    }

    fn word(self, part: &str, what: &str) -> Result<Name, Diagnostic> {
        match part.trim() {
            word if is_name(word) => Ok(name(word)),
            "" => {
                self.fault(part, format!("{what} is missing; write `Type` or `Type[name: value]`"))
            }
            other => self.fault(other, format!("`{other}` cannot be {what}; leave out {RESERVED}")),
        }
    }

    fn term(self, text: &str) -> Result<Term, Diagnostic> {
        let (kind, list) = match text.split_once('[') {
            Some((kind, rest)) => match rest.trim_end().strip_suffix(']') {
                Some(list) => (kind, list),
                None if rest.contains(']') => {
                    return self.fault(rest, "write one term to a pair of quotes".into());
                }
                None => return self.fault(rest, "the term must end with `]`".into()),
            },
            None => (text, ""),
        };
        let mut term = Term::of_kind(&self.word(kind, "a type")?);
        for entry in list.split(',').filter(|entry| !entry.trim().is_empty()) {
            self.entry(entry, &mut term)?;
        }
        Ok(term)
    }

    fn entry(self, entry: &str, term: &mut Term) -> Result<(), Diagnostic> {
        let Some((property, sign, operand)) = split_at_sign(entry) else {
            let cure = match entry.trim().rsplit_once(' ') {
                Some((property, value)) => format!("{}: {value}", property.trim()),
                None => format!("{}: true", entry.trim()),
            };
            return self.fault(entry, format!("`{}` has no value; write `{cure}`", entry.trim()));
        };
        let (property, word) = (self.word(property, "a property")?, self.word(operand, "a value")?);
        let is_comparison = sign.contains(['<', '>', '≤', '≥']);
        let is_second_end =
            is_comparison && matches!(term.clauses.get(&property), Some(Clause::Within(_)));
        if term.properties().contains(&property) && !is_second_end {
            return self.fault(entry, format!("`{property}` is given twice; remove one"));
        }
        let interval = match (
            sign,
            word.parse::<i64>().ok().filter(|number| number.unsigned_abs() <= LARGEST_OPERAND),
        ) {
            (":", Some(change)) if word.starts_with('+') => {
                term.clauses.insert(property, Clause::Add(change));
                return Ok(());
            }
            (":", _) => {
                let is_empty = &*property == CONTAINS
                    && ["nothing", "none"].iter().any(|empty| word.eq_ignore_ascii_case(empty));
                term.props.insert(property, if is_empty { FALSE } else { Value::of_word(word) });
                return Ok(());
            }
            ("=" | "==", _) => {
                return self
                    .fault(entry, format!("a value follows a colon; write `{property}: {word}`"));
            }
            ("!=", _) => {
                return self
                    .fault(entry, "there is no `!=`; name the value, or use `<` or `>`".into());
            }
            (_, None) => {
                return self.fault(
                    operand.trim(),
                    format!(
                        "`{sign}` takes a whole number of up to nine digits, and `{word}` is none"
                    ),
                );
            }
            ("+=" | "-=", Some(change)) => {
                let change = if sign == "-=" { -change } else { change };
                term.clauses.insert(property, Clause::Add(change));
                return Ok(());
            }
            (">", Some(number)) => {
                Interval { least: (number + 1).min(LARGEST_OPERAND as i64), ..Interval::ALL }
            }
            ("<", Some(number)) => {
                Interval { most: (number - 1).max(-(LARGEST_OPERAND as i64)), ..Interval::ALL }
            }
            (">=" | "≥", Some(least)) => Interval { least, ..Interval::ALL },
            (_, Some(most)) => Interval { most, ..Interval::ALL },
        };
        match term.restrict(&property, interval) {
            Some(()) => Ok(()),
            None => {
                self.fault(entry, format!("no number meets both limits on `{property}`; widen one"))
            }
        }
    }
}

/// The property, the sign and what follows it. A colon before another sign is let pass.
fn split_at_sign(entry: &str) -> Option<(&str, &str, &str)> {
    const SIGNS: [&str; 11] = [">=", "<=", "+=", "-=", "!=", "==", ">", "<", "=", "≥", "≤"];
    let sign_at = |at: usize| SIGNS.into_iter().find(|sign| entry[at..].starts_with(sign));
    match entry.char_indices().find_map(|(at, _)| Some((at, sign_at(at)?))) {
        Some((at, sign)) => {
            let property = entry[..at].trim_end();
            Some((property.strip_suffix(':').unwrap_or(property), sign, &entry[at + sign.len()..]))
        }
        None => entry.split_once(':').map(|(property, value)| (property, ":", value)),
    }
}

impl FromStr for Term {
    /// Its column counts within the text.
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        Parser(text).term(text)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut entries: Vec<String> =
            self.props.iter().map(|(name, value)| format!("{name}: {value}")).collect();
        for (name, clause) in &self.clauses {
            match *clause {
                Clause::Within(Interval { least, most }) => {
                    entries.extend((least > i64::MIN).then(|| format!("{name} >= {least}")));
                    entries.extend((most < i64::MAX).then(|| format!("{name} <= {most}")));
                }
                Clause::Add(change @ ..0) => entries.push(format!("{name} -= {}", -change)),
                Clause::Add(change) => entries.push(format!("{name} += {change}")),
                Clause::Any => entries.push(name.to_string()),
            }
        }
        if entries.is_empty() {
            self.kind.fmt(f)
        } else {
            write!(f, "{}[{}]", self.kind, entries.join(", "))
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
