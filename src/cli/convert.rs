//! `convert`: the same puzzles in another format.

use std::path::PathBuf;

use content::{
    assets::AssetFolders,
    source::{Source, one_line},
};
use puzzles::{
    Kind, code,
    collection::{Entry, write_pack},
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
    #[arg(long, ignore_case = true)]
    to: Format,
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
}

impl KindCommand for Convert {
    fn run_for<K: Kind>(&self, _: &AssetFolders) -> Outcome {
        with_levels::<K>(&Source::open_argument(&self.file)?, |collection| {
            let mut entries = collection.entries.iter();
            match self.to {
                Format::Json => entries.try_for_each(|entry| output::say(as_json(entry)))?,
                Format::Ron => output::say(
                    write_pack(collection.title.as_deref(), &collection.entries).trim_end(),
                )?,
                Format::Code => {
                    entries.try_for_each(|entry| output::say(code::encode::<K>(&entry.puzzle)))?
                }
                Format::Text => {
                    if let Some(title) = &collection.title {
                        output::say(format!("; Collection: {}\n", one_line(title)))?;
                    }
                    entries.try_for_each(|entry| output::say(as_text(entry)))?;
                }
            }
            Ok(())
        })
    }
}

fn as_json<K: Kind>(entry: &Entry<K>) -> Value {
    let mut record = json!({ "kind": K::NAME, "puzzle": entry.puzzle });
    if let Some(title) = &entry.title {
        record["title"] = json!(title);
    }
    if let Some(moves) = &entry.solution {
        record["solution"] = K::write_moves(&entry.puzzle, moves);
    }
    record
}

fn as_text<K: Kind>(entry: &Entry<K>) -> String {
    let board = output::titled_board::<K>(entry.title.as_deref(), &entry.puzzle);
    let solution = entry
        .solution
        .as_ref()
        .map(|moves| output::solution_line::<K>(&entry.puzzle, moves) + "\n");
    format!("{board}\n{}", solution.unwrap_or_default())
}
