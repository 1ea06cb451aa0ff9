//! Finds out what a dropped file or the clipboard holds.

use std::path::Path;

use bevy::prelude::*;
use bevy_egui::EguiClipboard;
use content::source::{Fault, Source};
use puzzles::collection::detect_kind;

use super::level_set::TOPIC;
use crate::game::foundation::{
    doorway::Doorway,
    notices::Notices,
    opening::{Embark, Import, Opening},
};

const CLIPBOARD: &str = "Pasted levels";

enum Found {
    Something(Opening),
    /// A file of this name holds no puzzle.
    Nothing(String),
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
            doorway.open(|| in_clipboard(&text.unwrap_or_default()), announce);
        }
    }
}

fn in_file(path: &Path) -> Result<Found, Fault> {
    if path.is_dir() {
        let story = Embark { folder: Some(path.to_owned()), ..default() };
        return Ok(Found::Something(Opening::Adventure(story)));
    }
    let source = Source::open(path)?;
    Ok(match detect_kind(&source.text) {
        Some(kind) => Found::Something(Opening::Levels { kind, source }),
        None => Found::Nothing(source.name),
    })
}

fn in_clipboard(text: &str) -> Result<Found, Fault> {
    // A file manager copies a file as its path.
    let path = Path::new(text.trim());
    if path.is_absolute() && path.is_file() {
        return in_file(path);
    }
    let source = Source::decode(CLIPBOARD.into(), text.as_bytes())?;
    Ok(Found::Something(match detect_kind(&source.text) {
        Some(kind) => Opening::Levels { kind, source },
        None => Opening::Moves(source.text),
    }))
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
        Ok(Found::Nothing(name)) => notices.problem(TOPIC, "This file holds no puzzle", vec![name]),
        Err(fault) => notices.faults(TOPIC, "This cannot be opened", &[fault]),
    }
}
