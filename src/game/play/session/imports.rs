//! Finds out what a file or the clipboard holds.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::EguiClipboard;
use content::source::{Fault, Source};

use percent_encoding::percent_decode_str;
use puzzles::collection::why_no_puzzle;

use super::level_set::TOPIC;
use crate::game::foundation::{
    doorway::Doorway,
    notices::Notices,
    opening::{Embark, Import, Opening},
};

const CLIPBOARD: &str = "Pasted levels";

enum Found {
    Something(Opening),
    /// Why a file holds no puzzle.
    Nothing(Fault),
}

pub(super) fn identify(
    mut imports: MessageReader<Import>,
    mut clipboard: Option<ResMut<EguiClipboard>>,
    mut notices: ResMut<Notices>,
    mut doorway: ResMut<Doorway>,
) {
    let Some(import) = imports.read().last().cloned() else { return };
    notices.clear(TOPIC);
    match import {
        Import::File(path) => doorway.open(move || in_file(&path), announce),
        Import::Clipboard => {
            let text = clipboard.as_mut().and_then(|clipboard| clipboard.get_text());
            let may_hold_files = clipboard.is_some();
            let read = move || match may_hold_files.then(copied_file).flatten() {
                Some(path) => in_file(&path),
                None => in_clipboard(&text.unwrap_or_default()),
            };
            doorway.open(read, announce);
        }
        Import::Dialog => {}
    }
}

fn in_file(path: &Path) -> Result<Found, Fault> {
    if path.is_dir() {
        let story = Embark { folder: Some(path.to_owned()), ..default() };
        return Ok(Found::Something(Opening::Adventure(story)));
    }
    let source = Source::open(path)?;
    Ok(match source.kind() {
        Some(kind) => Found::Something(Opening::Levels { kind, source }),
        None => Found::Nothing(source.why_no_puzzle()),
    })
}

fn copied_file() -> Option<PathBuf> {
    let path = arboard::Clipboard::new().ok()?.get().file_list().ok()?.into_iter().next()?;
    // The lines of a list of files end in CR LF.
    Some(path.to_str().map_or_else(|| path.clone(), |path| path.trim_end_matches('\r').into()))
}

/// The file that a text names, as a path or a `file://` address. GNOME puts two lines above that.
fn named_file(text: &str) -> Option<PathBuf> {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let line =
        lines.find(|line| !["x-special/nautilus-clipboard", "copy", "cut"].contains(line))?;
    let line = line.trim_matches(['"', '\'']);
    if !line.get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("file:")) {
        return Some(PathBuf::from(line)).filter(|path| path.is_absolute() && path.is_file());
    }
    let address = line[5..]
        .strip_prefix("//")
        .map_or(&line[5..], |rest| rest.trim_start_matches("localhost"));
    let path = percent_decode_str(address).decode_utf8_lossy();
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    Some(PathBuf::from(&path[usize::from(has_drive)..]))
}

fn in_clipboard(text: &str) -> Result<Found, Fault> {
    if let Some(path) = named_file(text) {
        return in_file(&path);
    }
    let source = Source::decode(CLIPBOARD.into(), text.as_bytes())?;
    Ok(Found::Something(match source.kind() {
        Some(kind) => Opening::Levels { kind, source },
        None if is_foreign(&source.text) => return Err(source.why_no_puzzle()),
        None => Opening::Moves(source.text),
    }))
}

fn is_foreign(text: &str) -> bool {
    why_no_puzzle(text) != why_no_puzzle("")
}

fn announce(
    In(found): In<Result<Found, Fault>>,
    mut openings: MessageWriter<Opening>,
    mut notices: ResMut<Notices>,
) {
    match found {
        Ok(Found::Something(opening)) => {
            if matches!(opening, Opening::Moves(_)) {
                // The open board takes this back if it can read the text as moves.
                notices.inform("The clipboard holds no share code, level or moves");
            }
            openings.write(opening);
        }
        Ok(Found::Nothing(why)) => notices.faults(TOPIC, "This file holds no puzzle", &[why]),
        Err(fault) => notices.faults(TOPIC, "This cannot be opened", &[fault]),
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_named_as_file_managers_and_browsers_name_it() {
        for text in [
            "file:///levels/caf%C3%A9%201.sok\r\n",
            "FILE://localhost/levels/café 1.sok",
            "x-special/nautilus-clipboard\ncopy\nfile:///levels/caf%C3%A9%201.sok\n",
        ] {
            assert_eq!(named_file(text), Some("/levels/café 1.sok".into()), "{text}");
        }
        assert_eq!(named_file("/no/such/file"), None);
    }
}
