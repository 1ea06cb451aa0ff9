//! The command line: one file to a command.

mod assets;
mod census;
mod check;
mod convert;
mod evolve;
mod generate;
mod hint;
mod journey;
mod maplab;
mod output;
mod pack;
mod play;
mod rate;
mod solve;
mod story;

use std::{ffi::OsString, io, path::PathBuf, process::ExitCode, time::Duration};

use clap::{
    CommandFactory, Parser, Subcommand,
    builder::PossibleValuesParser,
    error::{ContextKind, ErrorKind},
};
use content::{
    assets::AssetFolders,
    seeds::fresh_seed,
    source::{Fault, Source},
    stderr,
};
use puzzles::{Kind, collection::Collection, explain::Explain, journey::Teach};

/// Puzzles that are generated while you play, and proven solvable.
///
/// With no command, the game opens. The word `play` may be left out.
#[derive(Parser)]
#[command(version)]
pub struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// A folder whose files override the built-in rules and theme
    #[arg(long, global = true, value_name = "DIR")]
    assets: Option<PathBuf>,
    /// How many threads searches use [default: one to a core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
}

#[derive(Subcommand)]
enum Command {
    /// Open the game on a kind of puzzle, the adventure, a share code, levels or a story
    Play(play::Play),
    /// Make puzzles, each with a solution
    Generate(generate::Generate),
    /// Solve the puzzles in a file
    Solve(solve::Solve),
    /// Rate the puzzles in a file: how hard, how interesting, and what they need
    Rate(rate::Rate),
    /// Explain how to solve the puzzles in a file, step by step
    Hint(hint::Hint),
    /// Run the Journey with a simulated learner
    Journey(journey::Simulate),
    /// Make a level pack in teaching order from the best of a large run
    Pack(pack::Pack),
    /// Rewrite the puzzles in a file in another format
    Convert(convert::Convert),
    /// Validate rule files, a syllabus, a theme, a story folder or levels
    Check(check::Check),
    /// Generate games from a story folder
    Story(story::StoryCommand),
    /// Count every puzzle of a size, and pick out the best
    #[command(subcommand)]
    Census(census::Census),
    /// Evolve dungeon genotypes, and write the fitness curve and the best of them
    Evolve(evolve::Evolve),
    /// Search for maps by tree search or optimization, and compare the two
    Maplab(maplab::MapLab),
    /// Copy the built-in rules, theme and story to a folder, for editing
    Assets(assets::CopyAssets),
}

/// Why a command stopped.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Input(#[from] Fault),
    /// The faults have been printed, and whatever could be done in spite of them has been.
    #[error("")]
    Reported,
    #[error("{0}")]
    Usage(String),
    #[error("{0}")]
    Other(String),
    #[error("the output cannot be written: {0}")]
    Output(#[from] io::Error),
}

type Outcome = Result<(), Failure>;

/// All that the commands ask of a kind.
trait Served: Explain + Teach {}
impl<K: Explain + Teach> Served for K {}

/// A command that is written once for all kinds.
trait KindCommand {
    fn run_for<K: Served>(&self, assets: &AssetFolders) -> Outcome;

    fn run(&self, kind: &str, assets: &AssetFolders) -> Outcome {
        puzzles::for_each_kind!(K => if kind.eq_ignore_ascii_case(K::NAME) {
            return self.run_for::<K>(assets);
        });
        Err(Failure::Usage(format!("unknown kind `{kind}`")))
    }
}

fn kinds() -> PossibleValuesParser {
    PossibleValuesParser::new(puzzles::kind_names())
}

/// Reports a file's bad levels and hands on its good ones. Any bad level fails the command.
fn with_levels<K: Kind>(source: &Source, work: impl FnOnce(&Collection<K>) -> Outcome) -> Outcome {
    let collection = source.levels::<K>();
    stderr::report_all(&source.faults(collection.problems.clone()));
    if !collection.entries.is_empty() {
        work(&collection)?;
    }
    if collection.problems.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}

fn require_seeds(first: u64, count: u64) -> Outcome {
    let last = first.checked_add(count.saturating_sub(1));
    last.map(drop).ok_or_else(|| {
        Failure::Usage(format!(
            "from this --seed, so many seeds run past the last seed, {}",
            u64::MAX
        ))
    })
}

fn rating(text: &str) -> Result<f64, &'static str> {
    let rating = text.parse().ok().filter(|rating| (0.0..=10.0).contains(rating));
    rating.ok_or("give a number from 0 to 10, such as 2.5")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("give a number of seconds, such as 10 or 0.5")
}

impl Arguments {
    /// Reads the program's arguments. `play` may be left out before anything that can be played.
    pub fn read() -> Self {
        let mut words: Vec<_> = std::env::args_os().collect();
        Self::try_parse_from(&words).unwrap_or_else(|error| {
            let stray = error.get(ContextKind::InvalidSubcommand).map(ToString::to_string);
            let is_stray = |word: &OsString| stray.as_deref() == Some(&word.to_string_lossy());
            match words.iter().skip(1).position(|word| is_stray(word) && play::can_open(word)) {
                Some(before) => words.insert(before + 1, "play".into()),
                None => error.exit(),
            }
            Self::parse_from(words)
        })
    }

    pub fn run(self) -> ExitCode {
        match self.dispatch() {
            Ok(()) => return ExitCode::SUCCESS,
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                return ExitCode::SUCCESS;
            }
            Err(Failure::Usage(message)) => {
                Self::command().error(ErrorKind::ValueValidation, message).exit()
            }
            Err(Failure::Input(fault)) => stderr::report(&fault),
            Err(Failure::Reported) => {}
            Err(other) => stderr::complain(&format!("puzzlewright: {other}")),
        }
        ExitCode::FAILURE
    }

    fn dispatch(self) -> Outcome {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        pool.build_global()
            .map_err(|error| Failure::Other(format!("threads cannot be started: {error}")))?;
        let assets = AssetFolders::find(self.assets)?;
        match self.command.unwrap_or(Command::Play(play::Play::default())) {
            Command::Play(command) => command.run(assets),
            Command::Generate(command) => command.run(&command.kind, &assets),
            Command::Solve(command) => command.run(&command.kind, &assets),
            Command::Rate(command) => command.run(&command.kind, &assets),
            Command::Hint(command) => command.run(&command.kind, &assets),
            Command::Journey(command) => command.run(&command.kind, &assets),
            Command::Pack(command) => command.run(&command.kind, &assets),
            Command::Convert(command) => command.run(&command.kind, &assets),
            Command::Check(command) => command.run(&assets),
            Command::Story(command) => command.run(),
            Command::Census(command) => command.run(&assets),
            Command::Evolve(command) => command.run(&assets),
            Command::Assets(command) => command.run(&assets),
            Command::Maplab(command) => command.run(&assets),
        }
    }
}
