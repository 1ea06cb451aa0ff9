//! Saving, undoing, and settling whose version of a file wins.

use bevy_egui::egui::{self, Key, Modifiers, Ui};
use content::{
    built_in::{built_in, copy_built_in},
    ron_edit::{Document, SaveError},
};
use egui_phosphor::bold as icon;
use itertools::Itertools;

use super::{Services, binder::Binder};
use crate::game::presentation::theme::{forms, widgets};

const TOPIC: &str = "workshop";

pub(super) fn height(binder: &Binder) -> f32 {
    if binder.is_in_conflict { 104.0 } else { 46.0 }
}

fn file_name(document: &Document) -> String {
    document.path().file_name().unwrap_or_default().to_string_lossy().into_owned()
}

pub(super) fn show(ui: &mut Ui, binder: &mut Binder, game: &mut Services) {
    ui.add_space(4.0);
    ui.separator();
    let outcome = if binder.is_in_conflict { ask(ui, binder) } else { offer(ui, binder) };
    match outcome {
        Some(Ok(())) => game.notices.clear(TOPIC),
        Some(Err(why)) if !binder.is_in_conflict => {
            game.notices.problem(TOPIC, "Nothing was saved", vec![why])
        }
        _ => {}
    }
}

fn told(outcome: Result<(), SaveError>) -> Option<Result<(), String>> {
    Some(outcome.map_err(|error| error.to_string()))
}

fn offer(ui: &mut Ui, binder: &mut Binder) -> Option<Result<(), String>> {
    let mut outcome = None;
    ui.horizontal(|ui| {
        let is_modified = binder.is_modified();
        let is_pressed = if is_modified {
            forms::chip(ui, "Save", icon::FLOPPY_DISK, true)
        } else {
            forms::command(ui, "Save", icon::FLOPPY_DISK, false)
        };
        if is_modified
            && (is_pressed || ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::S)))
        {
            outcome = told(binder.save());
        }
        if forms::command(ui, "Undo edit", icon::ARROW_U_UP_LEFT, binder.can_undo()) {
            binder.undo();
        }
        if forms::command(ui, "Redo edit", "", binder.can_redo()) {
            binder.redo();
        }
        if forms::command(ui, "Undo save", "", binder.can_undo_save()) {
            outcome = told(binder.undo_save());
        }
        let unsaved = binder
            .documents
            .iter()
            .filter(|document| document.is_modified())
            .map(file_name)
            .join(", ");
        let status =
            if unsaved.is_empty() { "All saved".into() } else { format!("Unsaved: {unsaved}") };
        let folder = binder.documents[0].path().parent().map(|folder| folder.display().to_string());
        ui.add(egui::Label::new(widgets::faint(ui.ctx(), status, 13.5)).truncate())
            .on_hover_text(folder.unwrap_or_default());
    });
    outcome
}

fn ask(ui: &mut Ui, binder: &mut Binder) -> Option<Result<(), String>> {
    let names = binder.in_conflict().map(|document| file_name(document)).join(", ");
    let question = format!(
        "{names} changed on disk while you were editing. If yours is kept, the other is copied beside it as a .bak file."
    );
    forms::verdict(ui, false, &question);
    let answer = ui.horizontal(|ui| {
        if forms::chip(ui, "Keep mine", icon::FLOPPY_DISK, false) {
            return told(binder.keep_mine());
        } else if forms::chip(ui, "Take the file's", icon::DOWNLOAD_SIMPLE, false) {
            return Some(binder.take_theirs().map_err(|fault| fault.to_string()));
        }
        binder.is_in_conflict &= !forms::chip(ui, "Not now", "", false);
        None
    });
    answer.inner
}

/// Shown while any file in force is still the built-in one.
pub(super) fn offer_to_copy_assets(ui: &mut Ui, game: &mut Services) {
    let folders = &game.folders.assets;
    let Some(folder) = folders.own_folder() else { return };
    if built_in().iter().any(|(path, _)| folders.locate(path).is_none())
        && forms::chip(ui, "Copy the assets for editing", icon::FOLDER_OPEN, false)
    {
        match copy_built_in(folder) {
            Ok(done) => game.notices.inform(done),
            Err(fault) => game.notices.faults(TOPIC, "The assets cannot be copied", &[fault]),
        }
    }
}
