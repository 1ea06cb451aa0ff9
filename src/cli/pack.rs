//! `pack`: a level pack in teaching order.

use content::{
    assets::{AssetFolders, rule_file, syllabus_file},
    blame::blame_syllabus,
};
use puzzles::{collection::write_pack, journey::anthology};

use super::{KindCommand, Outcome, Served, kinds, output};

#[derive(clap::Args)]
pub struct Pack {
    /// The kind of puzzle
    #[arg(value_parser = kinds(), ignore_case = true)]
    pub kind: String,
    /// How many levels it has, its lessons included
    #[arg(long, value_name = "N", default_value_t = 40, value_parser = clap::value_parser!(u16).range(1..=1000))]
    count: u16,
    /// From how many seeds each level is chosen
    #[arg(long, value_name = "N", default_value_t = 40, value_parser = clap::value_parser!(u16).range(1..))]
    run: u16,
    /// The source of all chance
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
}

impl KindCommand for Pack {
    fn run_for<K: Served>(&self, assets: &AssetFolders) -> Outcome {
        let (settings, file) = (assets.load(&rule_file::<K>())?, syllabus_file::<K>());
        let (Self { count, run, seed, .. }, source) = (self, assets.source(&file)?);
        let syllabus = file.read(&source)?;
        let levels = output::with_progress(|progress, _| {
            anthology(&settings, syllabus, ((*count).into(), (*run).into()), *seed, progress)
        });
        let levels = levels.map_err(|error| blame_syllabus(&source, error))?;
        let command =
            format!("puzzlewright pack {} --count {count} --run {run} --seed {seed}", K::NAME);
        let pack = write_pack(Some("From the first idea to the last"), &levels);
        Ok(output::say(format_args!("// Made by: {command}\n{}", pack.trim_end()))?)
    }
}
