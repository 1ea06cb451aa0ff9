//! Runs `puzzlewright.exe` and waits for it.
//!
//! A Windows shell does not wait for a program that has no console, so it would print its prompt
//! among a command's output and lose the exit code. It prefers a `.com` to an `.exe` of the same name.

use std::{env, io, process};

fn run() -> io::Result<process::ExitStatus> {
    let program = env::current_exe()?.with_file_name("puzzlewright.exe");
    process::Command::new(program).args(env::args_os().skip(1)).status()
}

fn main() {
    process::exit(match run() {
        Ok(status) => status.code().unwrap_or(1),
        Err(error) => {
            eprintln!("puzzlewright: puzzlewright.exe must lie beside this program: {error}");
            1
        }
    });
}
