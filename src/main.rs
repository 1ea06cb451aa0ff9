//! Puzzlewright: parses the arguments, then runs a command or the game.

mod assets;
mod cli;
#[cfg(feature = "game")]
mod game;
mod island;
mod palette;
mod source;
mod story_folder;

use clap::Parser;

fn main() -> std::process::ExitCode {
    cli::Arguments::parse().run()
}
