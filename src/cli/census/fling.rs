//! `census fling`.

use std::time::Instant;

use content::assets::{AssetFolders, rule_file};
use puzzles::{
    collection::Entry,
    fling::{
        Fling,
        census::{Census, CensusError, Method, Row},
    },
    search::Cancel,
};
use serde_json::json;

use super::{PackOptions, grouped};
use crate::cli::{Failure, Outcome, output};

#[derive(clap::Args)]
pub struct FlingCensus {
    /// Count boards with 2 to N balls
    #[arg(long, value_name = "N")]
    pieces: usize,
    /// Use Sturtevant and Ota's retrograde analysis, which visits every board
    #[arg(long)]
    baseline: bool,
    /// Refuse a census that needs more memory than this [default: what is available]
    #[arg(long, value_name = "MIB")]
    memory_limit: Option<u32>,
    #[command(flatten)]
    pack: PackOptions,
    /// Print one JSON object to a line
    #[arg(long)]
    json: bool,
}

impl FlingCensus {
    pub(super) fn run(&self, assets: &AssetFolders) -> Outcome {
        let file = rule_file::<Fling>();
        let size = file.read(&assets.source(&file)?)?.size();
        let method = if self.baseline { Method::Retrograde } else { Method::Backwards };
        let memory =
            self.memory_limit.map_or_else(available_memory, |mebibytes| u64::from(mebibytes) << 20);
        let failure = |error| match error {
            CensusError::Pieces(_) => Failure::Usage(error.to_string()),
            _ => Failure::Other(error.to_string()),
        };
        let census = Census::new(size, self.pieces, method, memory).map_err(failure)?;
        self.pack.require_writable()?;
        if !self.json {
            output::say(columns(
                ["pieces", "boards", "solvable", "unique", "seconds"].map(String::from),
            ))?;
        }
        output::with_progress(|progress, bar| {
            let (started, cancel, mut printed) = (Instant::now(), Cancel::new(), Ok(()));
            let mut report = |row| {
                printed = bar.suspend(|| output::say(self.describe(row, started)));
                if printed.is_err() {
                    cancel.cancel();
                }
            };
            let unique = census.run(&mut report, progress, &cancel);
            printed?;
            let (unique, Some(keep)) = (unique.map_err(failure)?, self.pack.wanted()) else {
                return Ok(());
            };
            let best =
                unique.best(keep, progress, &cancel).map_err(|error| failure(error.into()))?;
            let entry = |(place, (board, sizes)): (usize, (_, puzzles::fling::TreeSizes))| {
                Entry::<Fling>::new(Some(format!("{place} (ratio {:.0})", sizes.ratio())), board)
            };
            let entries: Vec<_> = (1..).zip(best).map(entry).collect();
            self.pack.write(
                &format!("--pieces {}", self.pieces),
                &format!("The best boards with {} balls", self.pieces),
                &entries,
            )
        })
    }

    fn describe(
        &self,
        Row { pieces, boards, solvable, unique, .. }: Row,
        started: Instant,
    ) -> String {
        if self.json {
            let ms = output::milliseconds(started.elapsed());
            return json!({ "pieces": pieces, "boards": boards, "solvable": solvable, "unique": unique, "ms": ms }).to_string();
        }
        let seconds = format!("{:.1}", started.elapsed().as_secs_f64());
        columns([
            pieces.to_string(),
            grouped(boards),
            solvable.map_or("-".into(), grouped),
            grouped(unique),
            seconds,
        ])
    }
}

fn columns([pieces, boards, solvable, unique, seconds]: [String; 5]) -> String {
    format!("{pieces:>6} {boards:>22} {solvable:>15} {unique:>12} {seconds:>8}")
}

fn available_memory() -> u64 {
    // Where the system will not say, nothing is refused.
    let Ok(mut system) = sysinfo::System::new() else { return u64::MAX };
    system.refresh_memory();
    system.available_memory().min(own_limit(&mut system).unwrap_or(u64::MAX))
}

/// The limit of the cgroup that this process is in, which need not be the root.
fn own_limit(system: &mut sysinfo::System) -> Option<u64> {
    let own = sysinfo::get_current_pid().ok()?;
    system.refresh_processes(sysinfo::ProcessesToUpdate::Some(&[own]), false);
    Some(system.process(own)?.cgroup_limits()?.total_memory)
}
