//! What the commands print: results on stdout or in files, and progress on stderr.

use std::{
    fmt::Display,
    io::{self, Write},
    path::Path,
    time::Duration,
};

use content::source::{Fault, one_line};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use itertools::Itertools;
use puzzles::{Difficulty, Kind, Metrics, search::Progress};
use serde_json::Value;

/// Prints a line. Unlike `println!`, it does not panic on a closed pipe.
pub fn say(line: impl Display) -> io::Result<()> {
    writeln!(io::stdout().lock(), "{line}")
}

/// A bar that shows only on a terminal, and clears itself when dropped.
pub fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}% {elapsed}")
        .expect("a valid template");
    ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear)
}

/// Runs `work` with a bar that follows its progress.
pub fn with_progress<T>(work: impl FnOnce(&Progress, &ProgressBar) -> T) -> T {
    const STEPS: u64 = 1000;
    let (progress, bar) = (Progress::new(), progress_bar(STEPS));
    let (running, stopped) = std::sync::mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let (progress, bar) = (&progress, &bar);
        scope.spawn(move || {
            while stopped.recv_timeout(Duration::from_millis(100))
                == Err(std::sync::mpsc::RecvTimeoutError::Timeout)
            {
                bar.set_message(progress.stage());
                bar.set_position((progress.fraction() * STEPS as f64) as u64);
            }
        });
        let _running = running;
        work(progress, bar)
    })
}

/// Writes a result to a file that the user named.
pub fn write_file(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Fault> {
    std::fs::write(path, contents).map_err(|error| Fault::unwritable(path, &error))
}

/// Finds out before a long run, and without touching the file, that its result could not be kept.
pub fn require_writable(path: &Path) -> Result<(), Fault> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(".".as_ref());
    let trial = if path.exists() {
        std::fs::File::options().append(true).open(path)
    } else {
        tempfile::tempfile_in(folder)
    };
    trial.map(drop).map_err(|error| Fault::unwritable(path, &error))
}

/// Makes a folder for results before the long run that fills it.
pub fn require_folder(folder: &Path) -> Result<(), Fault> {
    std::fs::create_dir_all(folder)
        .and_then(|()| tempfile::tempfile_in(folder))
        .map(drop)
        .map_err(|error| Fault::unwritable(folder, &error))
}

/// Writes JSON objects that all have the same fields as a table. A list's items are joined by `/`.
pub fn write_csv(path: &Path, records: impl Iterator<Item = Value>) -> Result<(), Fault> {
    fn cell(value: &Value) -> String {
        match value {
            Value::Null => String::new(),
            Value::String(text) => text.clone(),
            Value::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join("/"),
            other => other.to_string(),
        }
    }
    let mut table = csv::Writer::from_writer(Vec::new());
    for (index, record) in records.enumerate() {
        let fields = record.as_object().into_iter().flatten();
        if index == 0 {
            table.write_record(fields.clone().map(|(name, _)| name)).expect("memory takes any row");
        }
        table
            .write_record(fields.map(|(_, value)| cell(value)))
            .expect("the rows are equally long");
    }
    write_file(path, table.into_inner().expect("memory takes any table"))
}

pub fn milliseconds(time: Duration) -> f64 {
    time.as_micros() as f64 / 1000.0
}

/// A whole number without its `.0`, and any other to three places.
pub fn number(value: f64) -> Value {
    if value.fract() == 0.0 { (value as i64).into() } else { real(value).into() }
}

pub fn real(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0
}

pub fn metrics(metrics: &Metrics) -> Value {
    metrics.iter().map(|(&name, &value)| (name, number(value))).collect()
}

/// Comment lines for a puzzle's metrics, which include its rating, and for its features.
pub fn rating_lines(metrics: &Metrics, features: &[&str]) -> String {
    let (rating, interest) = (metrics["rating"], metrics["interest"]);
    let all = metrics.iter().map(|(name, value)| format!("{name} {}", number(*value))).join(", ");
    format!(
        "; Rating: {rating:.2} (grade {}), interest {interest:.2}\n; Features: {}\n; Metrics: {all}\n",
        Difficulty::nearest(rating),
        features.join(", "),
    )
}

/// A board under its title, in a form that the kind's reader takes back.
pub fn titled_board<K: Kind>(title: Option<&str>, puzzle: &K::Puzzle) -> String {
    let heading = title.map(|title| format!("; Title: {}\n", one_line(title))).unwrap_or_default();
    heading + &K::write_text(puzzle)
}

pub fn solution_line<K: Kind>(puzzle: &K::Puzzle, moves: &[K::Move]) -> String {
    match K::write_moves(puzzle, moves) {
        Value::String(letters) => format!("; Solution: {letters}"),
        other => format!("; Solution: {other}"),
    }
}
