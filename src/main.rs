//! Puzzlewright: parses the arguments, then runs a command or the game.

#![cfg_attr(all(feature = "game", not(test)), windows_subsystem = "windows")]

mod cli;
#[cfg(feature = "game")]
mod console;
#[cfg(feature = "game")]
mod game;

fn main() -> std::process::ExitCode {
    #[cfg(feature = "game")]
    console::attach();
    cli::Arguments::read().run()
}
