//! `rate`: how hard and how interesting each puzzle in a file is, and what it needs.

use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

use content::{
    assets::{AssetFolders, rule_file},
    source::Source,
};
use puzzles::{Aim, Appraisal, Kind, Verdict, collection::Entry, search::Budget};
use serde_json::{Value, json};

use super::{KindCommand, Outcome, kinds, output, seconds, with_levels};

/// Reaching it is a timeout.
const MEMORY: usize = 1 << 30;

#[derive(clap::Args)]
pub struct Rate {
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

struct Answer {
    status: &'static str,
    appraisal: Option<Appraisal>,
    ms: f64,
}

impl KindCommand for Rate {
    fn run_for<K: Kind>(&self, assets: &AssetFolders) -> Outcome {
        let file = rule_file::<K>();
        let settings = file.read(&assets.source(&file)?)?;
        with_levels::<K>(&Source::open_argument(&self.file)?, |collection| {
            let bar = output::progress_bar(collection.entries.len() as u64).with_message("rating");
            for entry in &collection.entries {
                let answer = self.answer::<K>(&settings, &entry.puzzle);
                let record = if self.json {
                    answer.as_json(entry).to_string()
                } else {
                    answer.as_text(entry)
                };
                bar.suspend(|| output::say(record))?;
                bar.inc(1);
            }
            Ok(())
        })
    }
}

impl Rate {
    fn answer<K: Kind>(&self, settings: &K::Settings, puzzle: &K::Puzzle) -> Answer {
        let (started, budget) =
            (Instant::now(), Budget::unlimited().with_time(self.time_limit).with_memory(MEMORY));
        let verdict = K::solve(puzzle, &K::start(puzzle), Aim::Any, &mut budget.clone());
        let (status, appraisal) = match verdict {
            Verdict::Solved(_) => match K::appraise(settings, puzzle, &budget) {
                None => ("timeout", None),
                appraisal => ("solved", appraisal),
            },
            Verdict::Unsolvable => ("unsolvable", None),
            Verdict::Timeout => ("timeout", None),
        };
        Answer { status, appraisal, ms: output::milliseconds(started.elapsed()) }
    }
}

impl Answer {
    fn as_json<K: Kind>(&self, entry: &Entry<K>) -> Value {
        let found = self.appraisal.as_ref();
        let mut record = json!({
            "status": self.status,
            "kind": K::NAME,
            "rating": found.map(|found| output::real(found.rating)),
            "grade": found.map(|found| found.grade),
            "interest": found.map(|found| output::real(found.interest)),
            "metrics": found.map_or(json!({}), |found| output::metrics(&found.metrics)),
            "features": found.map_or(&[][..], |found| &found.features),
            "ms": self.ms,
        });
        if let Some(title) = &entry.title {
            record["title"] = json!(title);
        }
        record
    }

    fn as_text<K: Kind>(&self, entry: &Entry<K>) -> String {
        let board = output::titled_board::<K>(entry.title.as_deref(), &entry.puzzle);
        let findings = self
            .appraisal
            .as_ref()
            .map(|found| output::rating_lines(&found.metrics, &found.features));
        format!(
            "{board}\n; Status: {} after {:.1} ms\n{}",
            self.status,
            self.ms,
            findings.unwrap_or_default()
        )
    }
}
