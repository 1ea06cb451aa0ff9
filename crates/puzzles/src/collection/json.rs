//! JSON lines that hold a `puzzle` field.

use serde::{Deserialize, de::IgnoredAny};
use serde_json::Value;

use super::{Collection, Entry, Notes, after_comments, significant_lines};
use crate::{
    Kind,
    text::{Diagnostic, in_plain_words, with_plain_spaces},
};

/// The most values in one record. Each takes many times its size once it is parsed.
const MAX_VALUES: usize = 200_000;

pub(super) fn read<K: Kind>(text: &str) -> Collection<K> {
    let mut collection = Collection::default();
    for record in records(&with_plain_spaces(text)) {
        let entry = record.and_then(|(line, record)| {
            let title = ["title", "name"].iter().find_map(|key| record[key].as_str());
            let puzzle = read_puzzle::<K>(&record).map_err(|message| {
                Diagnostic::new(line, 1, message).about(&collection.name_next(title))
            })?;
            // Fields other than `puzzle` are free for other programs' use, so a `solution` in
            // some other form is no error.
            let solution = K::read_moves(&record["solution"]).ok();
            let notes = Notes::new(record["author"].as_str(), record["comment"].as_str());
            Ok(Entry { line, solution, notes, ..Entry::new(title.map(str::to_owned), puzzle) })
        });
        if collection.add(entry).is_break() {
            break;
        }
    }
    collection
}

pub(super) fn declared_kind(text: &str) -> Option<String> {
    let (_, record) = records(&with_plain_spaces(text)).next()?.ok()?;
    record["kind"].as_str().map(str::to_owned)
}

/// One record to a line; or records laid out over many lines or in a list, as other programs leave them.
fn records(text: &str) -> Box<dyn Iterator<Item = Result<(usize, Value), Diagnostic>> + '_> {
    let mut lines = significant_lines(text).map(|(_, line)| line);
    let (first, second) = (lines.next().unwrap_or(""), lines.next().unwrap_or("{"));
    let runs_on =
        first.ends_with(['{', '[']) || first.ends_with([',', ':']) && !second.starts_with('{');
    if !runs_on && !first.starts_with('[') {
        return Box::new(significant_lines(text).map(|(line, text)| parse(text, (line, 1))));
    }
    let mut cursor = Cursor { rest: text, place: (1, 1) };
    cursor.take(text.len() - after_comments(text).len());
    Box::new(std::iter::from_fn(move || {
        let opens_record = |letter: char| !letter.is_whitespace() && !"[],".contains(letter);
        cursor.take(cursor.rest.find(opens_record)?);
        let Cursor { rest, place } = cursor;
        let mut values = serde_json::Deserializer::from_str(rest).into_iter::<IgnoredAny>();
        let length = values.next()?.map_or(rest.len(), |_| values.byte_offset());
        Some(parse(cursor.take(length), place))
    }))
}

/// The text that is still to be read, and the line and column where it starts.
struct Cursor<'a> {
    rest: &'a str,
    place: (usize, usize),
}

impl<'a> Cursor<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        let end = Diagnostic::at_offset(taken, length, "").within(self.place.0, self.place.1);
        *self = Self { rest, place: (end.line, end.column) };
        taken
    }
}

fn parse(record: &str, (line, column): (usize, usize)) -> Result<(usize, Value), Diagnostic> {
    let syntax = |error: serde_json::Error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
        Diagnostic::new(
            error.line().max(1),
            error.column().max(1),
            format!("invalid JSON: {cause}"),
        )
    };
    let value = match refuse_bulk(record) {
        Ok(()) => serde_json::from_str(record).map_err(syntax),
        Err(bulk) => Err(serde_json::from_str::<IgnoredAny>(record).map_or_else(syntax, |_| bulk)),
    };
    let mut value = value.map_err(|fault| fault.within(line, column))?;
    round_whole_numbers(&mut value);
    Ok((line, value))
}

/// Many programs write 5 as 5.0.
fn round_whole_numbers(value: &mut Value) {
    match value {
        Value::Array(items) => {
            for item in items {
                round_whole_numbers(item);
            }
        }
        Value::Object(fields) => {
            for field in fields.values_mut() {
                round_whole_numbers(field);
            }
        }
        _ => {
            let is_whole = |real: &f64| value.is_f64() && *real == f64::from(*real as i32);
            if let Some(real) = value.as_f64().filter(is_whole) {
                *value = Value::from(real as i32);
            }
        }
    }
}

fn refuse_bulk(record: &str) -> Result<(), Diagnostic> {
    match record.bytes().filter(|byte| b",[{".contains(byte)).count() {
        ..=MAX_VALUES => Ok(()),
        _ => Err(Diagnostic::new(
            1,
            1,
            format!("this record has more than {MAX_VALUES} values; remove some"),
        )),
    }
}

fn read_puzzle<K: Kind>(record: &Value) -> Result<K::Puzzle, String> {
    let other_kind = |kind: &&str| *kind != K::NAME && crate::kind_names().contains(kind);
    if let Some(kind) = record["kind"].as_str().filter(other_kind) {
        return Err(format!("this is a {kind} puzzle, not {}", K::NAME));
    }
    let Some(puzzle) = record.get("puzzle") else {
        return K::Puzzle::deserialize(record)
            .map_err(|_| "there is no `puzzle` field; add one".into());
    };
    serde_path_to_error::deserialize(puzzle).map_err(|error| {
        let cause = in_plain_words(&error.inner().to_string());
        match error.path().iter().next() {
            Some(_) => format!("puzzle.{}: {cause}", error.path()),
            None => cause,
        }
    })
}
