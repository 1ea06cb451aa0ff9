//! `solve`: a verdict on each puzzle in a file.

use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

use content::{assets::AssetFolders, source::Source};
use puzzles::{Aim, Kind, Verdict, collection::Entry, search::Budget};
use serde_json::{Value, json};

use super::{KindCommand, Outcome, kinds, output, seconds, with_levels};

#[derive(clap::Args)]
pub struct Solve {
    /// The kind of puzzle
    #[arg(value_parser = kinds(), ignore_case = true)]
    pub kind: String,
    /// A file of puzzles in any format, or - for standard input
    file: PathBuf,
    /// How long to work on each puzzle
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    time_limit: Duration,
    /// How much memory a search may use; reaching it is a timeout
    #[arg(long, value_name = "MIB", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(1..=65_536))]
    memory_limit: u32,
    /// Find a best solution (in Sokoban, the fewest pushes)
    #[arg(long)]
    optimal: bool,
    /// Shorten the file's own solution, or else the one that is found, and report the gain
    #[arg(long, conflicts_with = "optimal")]
    improve: bool,
    /// Count the solutions too (in Sokoban, those with the fewest pushes)
    #[arg(long)]
    count_solutions: bool,
    /// Print one JSON object to a line
    #[arg(long)]
    json: bool,
}

struct Answer<K: Kind> {
    verdict: Verdict<K::Move>,
    /// The solution as it was before it was improved.
    before: Option<Vec<K::Move>>,
    /// Absent if it was not asked for, or the time ran out.
    count: Option<u64>,
    ms: f64,
}

impl<K: Kind> Answer<K> {
    fn status(&self) -> &'static str {
        match self.verdict {
            Verdict::Solved(_) => "solved",
            Verdict::Unsolvable => "unsolvable",
            Verdict::Timeout => "timeout",
        }
    }

    fn solution(&self) -> Option<&[K::Move]> {
        if let Verdict::Solved(moves) = &self.verdict { Some(moves) } else { None }
    }
}

impl KindCommand for Solve {
    fn run_for<K: Kind>(&self, _: &AssetFolders) -> Outcome {
        with_levels::<K>(&Source::open_argument(&self.file)?, |collection| {
            let total = collection.entries.len();
            let bar = output::progress_bar(total as u64).with_message("solving");
            let mut solved = 0;
            for entry in &collection.entries {
                let answer = self.answer::<K>(entry);
                solved += usize::from(answer.solution().is_some());
                let record = if self.json {
                    self.as_json(entry, &answer).to_string()
                } else {
                    self.as_text(entry, &answer)
                };
                bar.suspend(|| output::say(record))?;
                bar.inc(1);
            }
            drop(bar);
            if !self.json && total > 1 {
                output::say(format!("; Solved: {solved} of {total}"))?;
            }
            Ok(())
        })
    }
}

impl Solve {
    fn answer<K: Kind>(&self, entry: &Entry<K>) -> Answer<K> {
        let (puzzle, started) = (&entry.puzzle, Instant::now());
        let memory = (self.memory_limit as usize).saturating_mul(1 << 20);
        let mut budget = Budget::unlimited().with_time(self.time_limit).with_memory(memory);
        let aim = if self.optimal { Aim::Optimal } else { Aim::Any };
        let mut verdict = match entry.solution.as_ref().filter(|_| self.improve) {
            Some(given) if puzzles::wins::<K>(puzzle, given) => Verdict::Solved(given.clone()),
            given => {
                if given.is_some() {
                    content::stderr::complain(&format!(
                        "warning: the solution of the puzzle at line {} does not win, so one is searched for",
                        entry.line
                    ));
                }
                K::solve(puzzle, &K::start(puzzle), aim, &mut budget)
            }
        };
        let mut before = None;
        if let (Verdict::Solved(moves), true) = (&mut verdict, self.improve) {
            let better = K::improve(puzzle, moves, &mut budget);
            before = Some(std::mem::replace(moves, better));
        }
        let count = match verdict {
            Verdict::Solved(_) if self.count_solutions => {
                K::count_solutions(puzzle, &mut budget).ok()
            }
            Verdict::Unsolvable => Some(0),
            _ => None,
        };
        Answer { verdict, before, count, ms: output::milliseconds(started.elapsed()) }
    }

    fn as_json<K: Kind>(&self, entry: &Entry<K>, answer: &Answer<K>) -> Value {
        let mut record = json!({
            "status": answer.status(),
            "kind": K::NAME,
            "puzzle": entry.puzzle,
            "solution": answer.solution().map(|moves| K::write_moves(&entry.puzzle, moves)),
            "ms": answer.ms,
        });
        if let Some(title) = &entry.title {
            record["title"] = json!(title);
        }
        if let Some((before, after)) = answer.before.as_deref().zip(answer.solution()) {
            for (name, moves) in [("before", before), ("after", after)] {
                record[name] = K::tally(&entry.puzzle, moves).into_iter().collect();
            }
        }
        if self.count_solutions {
            record["solutions"] = json!(answer.count);
        }
        record
    }

    fn as_text<K: Kind>(&self, entry: &Entry<K>, answer: &Answer<K>) -> String {
        let mut lines = vec![output::titled_board::<K>(entry.title.as_deref(), &entry.puzzle)];
        let mut status = format!("; Status: {} after {:.1} ms", answer.status(), answer.ms);
        if let Some(moves) = answer.solution() {
            lines.push(output::solution_line::<K>(&entry.puzzle, moves));
            let before = answer.before.as_ref().map(|before| K::tally(&entry.puzzle, before));
            for (index, (name, count)) in K::tally(&entry.puzzle, moves).into_iter().enumerate() {
                status += &format!(", {name} {count}");
                status.extend(before.as_ref().map(|before| format!(" (was {})", before[index].1)));
            }
        }
        if self.count_solutions {
            status += &answer.count.map_or(", solutions not counted in time".into(), |count| {
                format!(", solutions {count}")
            });
        }
        lines.push(status);
        lines.join("\n") + "\n"
    }
}
