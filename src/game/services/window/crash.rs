//! A crash leaves a log, and a message that says where it is.

use std::{
    backtrace::Backtrace,
    fs,
    io::{IsTerminal, stderr},
    panic::{self, AssertUnwindSafe, PanicHookInfo},
    path::{Path, PathBuf},
};

use bevy::prelude::*;
use rfd::{MessageDialog, MessageLevel};

use super::{failures, log};
use crate::game::foundation::{folders::Folders, notices::Messenger};

/// It lies in the data folder until the next run, for a desktop that can show no dialog.
const MARKER: &str = ".crashed";

pub(super) fn plugin(app: &mut App) {
    let Some(folder) = app.world().resource::<Folders>().data.clone() else { return };
    if fs::remove_file(folder.join(MARKER)).is_ok() {
        app.world_mut().get_resource_or_init::<Messenger>().post(|notices| {
            let details = vec![whereabouts(Some(&folder))];
            notices.problem("last crash", "The game stopped on a fault last time", details);
        });
    }
}

/// Runs the game, and tells the player if it ends badly. The error has been told already.
pub fn guard(data: Option<PathBuf>, game: impl FnOnce() -> AppExit) -> Result<(), ()> {
    let (usual, folder) = (panic::take_hook(), data.clone());
    panic::set_hook(Box::new(move |panic| {
        if let Some(folder) = &folder {
            // A log that cannot be written is no reason to panic again.
            let _ = log::append(folder, &report(panic));
        }
        match panic.payload_as_str().and_then(failures::cure_for) {
            Some(cure) => {
                tell(&format!("{cure}. The commands that --help lists need no window."));
                std::process::exit(1);
            }
            None => usual(panic),
        }
    }));
    // Unwinding drops the app, which finishes the saves. Nothing else of it is used again.
    if let Ok(AppExit::Success) = panic::catch_unwind(AssertUnwindSafe(game)) {
        return Ok(());
    }
    if let Some(folder) = &data {
        let _ = fs::write(folder.join(MARKER), "");
    }
    let log = whereabouts(data.as_deref());
    tell(&format!(
        "the game has stopped on a fault. Your progress is saved after every move. {log}"
    ));
    Err(())
}

fn report(panic: &PanicHookInfo) -> String {
    use std::env::consts::{ARCH, OS};
    let (version, now) = (env!("CARGO_PKG_VERSION"), jiff::Timestamp::now());
    format!("{now} PANIC in {version} on {OS} {ARCH}: {panic}\n{}\n", Backtrace::force_capture())
}

fn whereabouts(data: Option<&Path>) -> String {
    match data.map(|folder| folder.join(log::FILE)).filter(|log| log.is_file()) {
        Some(log) => format!("What happened is written in {}", log.display()),
        None => "No log could be written.".into(),
    }
}

/// One who started the game from its icon has no terminal to read.
fn tell(message: &str) {
    content::stderr::complain(&format!("puzzlewright: {message}"));
    if !stderr().is_terminal() {
        let (first, rest) = message.split_at(1);
        MessageDialog::new()
            .set_level(MessageLevel::Error)
            .set_title("Puzzlewright has stopped")
            .set_description(first.to_uppercase() + rest)
            .show();
    }
}
