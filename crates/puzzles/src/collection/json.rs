//! JSON lines that hold a `puzzle` field.

use serde::Deserialize;
use serde_json::Value;

use super::{Collection, Entry, significant_lines};
use crate::{Kind, text::Diagnostic};

pub(super) fn read<K: Kind>(text: &str) -> Collection<K> {
    let mut collection = Collection::default();
    for record in records(text) {
        let entry = record.and_then(|(line, record)| {
            let title = ["title", "name"].iter().find_map(|key| record[key].as_str());
            let puzzle = read_puzzle::<K>(&record).map_err(|message| {
                Diagnostic::new(line, 1, message).about(&collection.name_next(title))
            })?;
            // Fields other than `puzzle` are free for other programs' use, so a `solution` in
            // some other form is no error.
            let solution = K::read_moves(&record["solution"]).ok();
            Ok(Entry { title: title.map(str::to_owned), line, puzzle, solution })
        });
        if collection.add(entry).is_break() {
            break;
        }
    }
    collection
}

pub(super) fn declared_kind(text: &str) -> Option<String> {
    let (_, record) = records(text).next()?.ok()?;
    record["kind"].as_str().map(str::to_owned)
}

/// One record to a line, or a single document laid out over many, as a pretty-printer leaves it.
fn records(text: &str) -> Box<dyn Iterator<Item = Result<(usize, Value), Diagnostic>> + '_> {
    let syntax = |error: serde_json::Error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(cause, _)| cause);
        Diagnostic::new(
            error.line().max(1),
            error.column().max(1),
            format!("invalid JSON: {cause}"),
        )
    };
    let (first_line, first) = significant_lines(text).next().unwrap_or((1, ""));
    if first == "{" || first.starts_with('[') {
        let documents = serde_json::Deserializer::from_str(text).into_iter::<Value>();
        return Box::new(documents.flat_map(move |document| match document {
            Ok(Value::Array(records)) => {
                records.into_iter().map(|record| Ok((first_line, record))).collect()
            }
            Ok(record) => vec![Ok((first_line, record))],
            Err(error) => vec![Err(syntax(error))],
        }));
    }
    Box::new(significant_lines(text).map(move |(line, text)| {
        serde_json::from_str(text)
            .map(|record| (line, record))
            .map_err(|error| syntax(error).within(line, 1))
    }))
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
    serde_path_to_error::deserialize(puzzle).map_err(|error| match error.path().iter().next() {
        Some(_) => format!("puzzle.{}: {}", error.path(), error.inner()),
        None => error.inner().to_string(),
    })
}
