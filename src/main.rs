//! Puzzlewright: parses the arguments, then runs a command or the game.

mod cli;
#[cfg(feature = "game")]
mod game;

fn main() -> std::process::ExitCode {
    cli::Arguments::read().run()
}
