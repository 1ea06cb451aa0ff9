//! `census witness`.

use std::time::Instant;

use content::assets::{AssetFolders, rule_file};
use puzzles::{
    Kind,
    collection::Entry,
    search::Cancel,
    witness::{
        Witness,
        census::{self, Scope},
    },
};
use serde_json::json;

use super::{PackOptions, grouped};
use crate::cli::{Failure, Outcome, output};

#[derive(clap::Args)]
pub struct WitnessCensus {
    /// The harder variant: the solution must put a panel's pieces in different regions
    #[arg(long)]
    separate: bool,
    /// Cells across and down; 4 examines a sample of the panels
    #[arg(long, value_name = "3|4", default_value_t = 3, value_parser = clap::value_parser!(u8).range(3..=4))]
    size: u8,
    /// How many panels of size 4 to sample
    #[arg(long, value_name = "N", default_value_t = 200_000, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    sample: u32,
    /// The seed of that sample
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    pack: PackOptions,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl WitnessCensus {
    pub(super) fn run(&self, assets: &AssetFolders) -> Outcome {
        let file = rule_file::<Witness>();
        let settings = file.read(&assets.source(&file)?)?;
        self.pack.require_writable()?;
        let (scope, mut flags) = match self.size {
            3 => (Scope::AllThreeByThree, "--size 3".to_owned()),
            _ => (
                Scope::SampledFourByFour { panels: self.sample, seed: self.seed },
                format!("--size 4 --sample {} --seed {}", self.sample, self.seed),
            ),
        };
        flags.extend(self.separate.then_some(" --separate"));
        let (started, keep) = (Instant::now(), self.pack.wanted().unwrap_or(1));
        let findings = output::with_progress(|progress, _| {
            census::run(settings.shapes(), scope, self.separate, keep, progress, &Cancel::new())
        });
        let findings = findings.map_err(|error| Failure::Other(error.to_string()))?;

        let (puzzle, pair) = findings.best.first().map(|(puzzle, pair)| (puzzle, pair)).unzip();
        if self.json {
            let ms = output::milliseconds(started.elapsed());
            output::say(
                json!({ "panels": findings.panels, "solvable": findings.solvable, "best_pair_solutions": pair, "puzzle": puzzle, "ms": ms }),
            )?;
        } else {
            output::say(format!(
                "; {} panels, of which {} are solvable",
                grouped(findings.panels),
                grouped(findings.solvable)
            ))?;
            output::say(match puzzle.zip(pair) {
                Some((puzzle, pair)) => format!(
                    "; The best triple has one solution, and any two of it at least {pair}\n{}",
                    Witness::write_text(puzzle)
                ),
                None => "; No three of them have exactly one solution together".into(),
            })?;
        }
        let entry = |(place, (puzzle, pair))| {
            Entry::<Witness>::new(Some(format!("{place} (pairs {pair})")), puzzle)
        };
        let entries: Vec<_> = (1_usize..).zip(findings.best).map(entry).collect();
        self.pack.write(
            &flags,
            &format!("The best joint panels of {0}×{0} cells", self.size),
            &entries,
        )
    }
}
