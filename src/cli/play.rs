//! `play`: opens the game.

use std::ffi::{OsStr, OsString};

use content::assets::AssetFolders;
use puzzles::Difficulty;

use super::{Failure, Outcome};

#[derive(Default, clap::Args)]
pub struct Play {
    /// A kind of puzzle, `adventure`, a share code, a file of levels or a story folder [default: the title screen]
    #[arg(value_name = "KIND|adventure|CODE|FILE|DIR")]
    what: Option<OsString>,
    /// Start a new puzzle of this grade instead of resuming
    #[arg(long, value_name = "1-5", requires = "what")]
    difficulty: Option<Difficulty>,
    /// Start the puzzle that this seed gives instead of resuming
    #[arg(long, value_name = "N", requires = "what")]
    seed: Option<u64>,
    /// Start a new adventure in which every rule can be used, mistakes included
    #[arg(long, requires = "what")]
    every_rule: bool,
    /// Start a new adventure that offers only the steps that help
    #[arg(long, requires = "what", conflicts_with = "every_rule")]
    guided: bool,
}

pub(super) fn can_open(what: &OsStr) -> bool {
    let word = what.to_string_lossy();
    puzzles::kind_names().iter().chain(&["adventure"]).any(|name| word.eq_ignore_ascii_case(name))
        || puzzles::code::kind_of(&word).is_some()
        || std::path::Path::new(what).exists()
}

#[cfg(not(feature = "game"))]
impl Play {
    pub(super) fn run(self, _: AssetFolders) -> Outcome {
        Err(Failure::Other("this build has no game; build it without --no-default-features".into()))
    }
}

#[cfg(feature = "game")]
mod launch {
    use std::path::{Path, PathBuf};

    use puzzles::{code, text::did_you_mean};

    use super::*;
    use crate::game::{self, Embark, NewGame, Opening, Stop, Style};
    use content::{island::IslandSources, source::Source};

    impl Play {
        pub(in crate::cli) fn run(self, assets: AssetFolders) -> Outcome {
            let what = self.what.as_ref().map(Path::new);
            let ending = match what.map(|what| self.opening(what)).transpose() {
                Ok(opening) => game::run(assets, opening, None),
                // A file that was dropped on the program's icon has its faults shown in the game.
                Err(_) if crate::console::is_absent() => {
                    game::run(assets, None, what.map(Path::to_owned))
                }
                Err(failure) => return Err(failure),
            };
            ending.map_err(|stop| match stop {
                Stop::NoDisplay(cure) => Failure::Other(cure),
                Stop::Crashed => Failure::Reported,
            })
        }

        fn adventure(&self, folder: Option<PathBuf>) -> Result<Opening, Failure> {
            if let Some(Err(faults)) = folder
                .as_deref()
                .map(IslandSources::open)
                .transpose()?
                .map(|sources| sources.read())
            {
                content::stderr::report_all(&faults);
                return Err(Failure::Reported);
            }
            let usual = NewGame::random();
            let style =
                self.every_rule.then_some(Style::Risky).or(self.guided.then_some(Style::Guided));
            let new_game = (self.seed.is_some() || self.difficulty.is_some() || style.is_some())
                .then(|| NewGame {
                    seed: self.seed.unwrap_or(usual.seed),
                    difficulty: self.difficulty.unwrap_or(usual.difficulty),
                    style: style.unwrap_or(usual.style),
                });
            Ok(Opening::Adventure(Embark { folder, new_game, ..Embark::default() }))
        }

        fn opening(&self, what: &Path) -> Result<Opening, Failure> {
            let (word, kinds) = (what.to_string_lossy(), puzzles::kind_names());
            if let Some(kind) = kinds.iter().find(|kind| word.eq_ignore_ascii_case(kind)) {
                return Ok(Opening::Kind { kind, difficulty: self.difficulty, seed: self.seed });
            }
            if word.eq_ignore_ascii_case("adventure") || what.is_dir() {
                return self.adventure(
                    what.is_dir()
                        .then(|| what.to_owned())
                        .filter(|_| !word.eq_ignore_ascii_case("adventure")),
                );
            }
            let source = if what.exists() || word == "-" {
                Source::open_argument(what)?
            } else if code::kind_of(&word).is_some() {
                Source::new("<share code>", word)
            } else if word.chars().all(char::is_alphabetic) {
                return Err(Failure::Usage(format!(
                    "`{word}` is no kind, share code or file; {}",
                    did_you_mean(&word, &[&kinds[..], &["adventure"]].concat())
                )));
            } else {
                Source::open(what)?
            };
            // A file with nothing to play is refused here, where its errors can be read at leisure.
            let kind = source.kind().ok_or_else(|| source.why_no_puzzle())?;
            puzzles::for_each_kind!(K => if kind == <K as puzzles::Kind>::NAME {
                let collection = source.levels::<K>();
                content::stderr::report_all(&source.faults(collection.problems));
                if collection.entries.is_empty() {
                    return Err(Failure::Reported);
                }
            });
            Ok(Opening::Levels { kind, source })
        }
    }
}
