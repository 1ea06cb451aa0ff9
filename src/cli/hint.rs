//! `hint`: each puzzle's whole solve, with the reason for every step.

use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

use content::{assets::AssetFolders, source::Source};
use puzzles::{
    collection::Entry,
    explain::{self, Explanation},
    search::Budget,
};
use serde_json::{Value, json};

use super::{KindCommand, Outcome, Served, kinds, output, seconds, with_levels};

#[derive(clap::Args)]
pub struct Hint {
    /// The kind of puzzle
    #[arg(value_parser = kinds(), ignore_case = true)]
    pub kind: String,
    /// A file of puzzles in any format, or - for standard input
    file: PathBuf,
    /// How long to work on each puzzle
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    time_limit: Duration,
    /// Print one JSON object to a line
    #[arg(long)]
    json: bool,
}

impl KindCommand for Hint {
    fn run_for<K: Served>(&self, _: &AssetFolders) -> Outcome {
        with_levels::<K>(&Source::open_argument(&self.file)?, |collection| {
            let bar =
                output::progress_bar(collection.entries.len() as u64).with_message("explaining");
            for entry in &collection.entries {
                let record = self.record(entry);
                bar.suspend(|| output::say(record))?;
                bar.inc(1);
            }
            Ok(())
        })
    }
}

impl Hint {
    fn record<K: Served>(&self, entry: &Entry<K>) -> String {
        let (started, budget) = (Instant::now(), Budget::unlimited().with_time(self.time_limit));
        let (status, steps) = match explain::steps::<K>(&entry.puzzle, &budget) {
            Ok(Some(steps)) => ("solved", steps),
            Ok(None) => ("unsolvable", Vec::new()),
            Err(_) => ("timeout", Vec::new()),
        };
        let steps = steps.iter().zip(written_moves::<K>(&entry.puzzle, &steps));
        if !self.json {
            let lines = (1..).zip(steps).map(|(number, (step, moves))| {
                let moves = moves.as_str().map_or_else(|| moves.to_string(), str::to_owned);
                format!("; {number}. {}: {} {moves}\n", step.technique, step.text)
            });
            let board = output::titled_board::<K>(entry.title.as_deref(), &entry.puzzle);
            return format!("{board}\n; Status: {status}\n{}", lines.collect::<String>());
        }
        let steps = steps.map(|(step, moves)| {
            json!({ "technique": step.technique, "text": step.text, "moves": moves, "look": step.look })
        });
        let mut record = json!({
            "status": status,
            "kind": K::NAME,
            "steps": steps.collect::<Value>(),
            "ms": output::milliseconds(started.elapsed()),
        });
        if let Some(title) = &entry.title {
            record["title"] = json!(title);
        }
        record.to_string()
    }
}

/// Each step's part of the whole solve, for how a move is written can depend on those before it.
fn written_moves<K: Served>(puzzle: &K::Puzzle, steps: &[Explanation<K::Move>]) -> Vec<Value> {
    let moves: Vec<K::Move> = steps.iter().flat_map(|step| step.moves.clone()).collect();
    let (whole, mut end) = (K::write_history(puzzle, &moves), 0);
    let part = |step: &Explanation<K::Move>| {
        let part = end..end + step.moves.len();
        end = part.end;
        match &whole {
            Value::String(letters) => letters[part].into(),
            list => part.map(|index| list[index].clone()).collect(),
        }
    };
    steps.iter().map(part).collect()
}
