//! `census`: exhaustive counts, and packs of the best puzzles found on the way.

mod fling;
mod witness;

use std::path::PathBuf;

use content::assets::AssetFolders;
use puzzles::{
    Kind,
    collection::{Entry, write_pack},
};

use super::{Failure, Outcome, output};

#[derive(clap::Subcommand)]
pub enum Census {
    /// Count the solvable and uniquely solvable Fling! boards
    Fling(fling::FlingCensus),
    /// Count the solvable polyomino panels, and find the best three to solve jointly
    Witness(witness::WitnessCensus),
}

impl Census {
    pub(super) fn run(&self, assets: &AssetFolders) -> Outcome {
        match self {
            Self::Fling(census) => census.run(assets),
            Self::Witness(census) => census.run(assets),
        }
    }
}

#[derive(clap::Args)]
struct PackOptions {
    /// Write the best puzzles to this file as a level pack
    #[arg(long, value_name = "FILE")]
    pack: Option<PathBuf>,
    /// How many puzzles the pack holds
    #[arg(long, value_name = "K", default_value_t = 24, requires = "pack", value_parser = clap::value_parser!(u16).range(1..=10_000))]
    best: u16,
}

impl PackOptions {
    fn require_writable(&self) -> Outcome {
        Ok(self.pack.as_deref().map_or(Ok(()), output::require_writable)?)
    }

    /// How many puzzles are wanted, if any.
    fn wanted(&self) -> Option<usize> {
        self.pack.as_ref().map(|_| self.best.into())
    }

    /// Writes the pack under a comment that gives the command which makes it again.
    fn write<K: Kind>(&self, command: &str, title: &str, entries: &[Entry<K>]) -> Outcome {
        let Some(path) = &self.pack else { return Ok(()) };
        if entries.is_empty() {
            return Err(Failure::Other("the census found no puzzle, so there is no pack".into()));
        }
        let comment = format!(
            "// Made by: puzzlewright census {} {command} --best {} --pack FILE\n",
            K::NAME,
            self.best
        );
        Ok(output::write_file(path, comment + &write_pack(Some(title), entries))?)
    }
}

/// A number with commas between its thousands.
fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}
