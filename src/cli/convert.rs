//! `convert`: the same puzzles in another format.

use std::path::PathBuf;

use content::{assets::AssetFolders, source::Source};
use puzzles::{
    Kind, code,
    collection::{Collection, Entry, TextStyle},
};
use serde_json::{Value, json};

use super::{KindCommand, Outcome, kinds, output, with_levels};

#[derive(clap::Args)]
pub struct Convert {
    /// The kind of puzzle
    #[arg(value_parser = kinds(), ignore_case = true)]
    pub kind: String,
    /// A file of puzzles in any format, or - for standard input
    file: PathBuf,
    /// The format to print
    #[arg(long, ignore_case = true, required_unless_present = "json")]
    to: Option<Format>,
    /// Print one JSON object to a line. With another format, each has that as its `text`
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// One JSON object to a line
    Json,
    /// A level pack
    Ron,
    /// One share code to a line
    Code,
    /// Boards drawn as text
    Text,
    /// Boards, notes and solutions as other Sokoban programs write them
    Sok,
}

impl KindCommand for Convert {
    fn run_for<K: Kind>(&self, _: &AssetFolders) -> Outcome {
        with_levels::<K>(&Source::open_argument(&self.file)?, |collection| {
            let format = self.to.unwrap_or(Format::Json);
            if !self.json || matches!(format, Format::Json) {
                let text = format.write(collection);
                return Ok(output::say(text.strip_suffix('\n').unwrap_or(&text))?);
            }
            for entry in &collection.entries {
                let (mut record, mut alone) = (as_json(entry), Collection::default());
                alone.entries.push(entry.clone());
                record["text"] = json!(format.write(&alone).trim_end());
                output::say(record)?;
            }
            Ok(())
        })
    }
}

impl Format {
    fn write<K: Kind>(self, collection: &Collection<K>) -> String {
        let entries = collection.entries.iter();
        match self {
            Self::Json => entries.map(|entry| as_json(entry).to_string() + "\n").collect(),
            Self::Ron => collection.to_pack(),
            Self::Code => entries.map(|entry| code::encode::<K>(&entry.puzzle) + "\n").collect(),
            Self::Text => collection.to_text(TextStyle::Commented),
            Self::Sok => collection.to_text(TextStyle::Sok),
        }
    }
}

fn as_json<K: Kind>(entry: &Entry<K>) -> Value {
    let mut record = json!({ "kind": K::NAME, "puzzle": entry.puzzle });
    let notes = &entry.notes;
    for (field, text) in
        [("title", &entry.title), ("author", &notes.author), ("comment", &notes.comment)]
    {
        if let Some(text) = text {
            record[field] = json!(text);
        }
    }
    if let Some(moves) = &entry.solution {
        record["solution"] = K::write_moves(&entry.puzzle, moves);
    }
    record
}
