//! Puzzlewright: parses the arguments, then runs a command or the game.

mod assets;
mod blame;
mod charts;
mod cli;
mod files;
#[cfg(feature = "game")]
mod game;
mod genotypes;
mod island;
mod palette;
mod ron_edit;
mod seeds;
mod source;
mod statistics;
mod stderr;
mod story_folder;

fn main() -> std::process::ExitCode {
    cli::Arguments::read().run()
}
