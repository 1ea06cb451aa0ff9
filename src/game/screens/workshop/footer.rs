//! Saving, undoing, and settling whose version of a file wins.

use bevy_egui::egui::{self, Key, Modifiers, Ui};
use content::{
    built_in::{built_in, copy_built_in},
    ron_edit::Document,
};
use egui_phosphor::bold as icon;
use itertools::Itertools;

use super::{
    Services,
    binder::{Binder, TOPIC},
};
use crate::game::presentation::theme::{forms, widgets};

pub(super) fn height(binder: &Binder) -> f32 {
    if binder.conflicts.is_empty() { 46.0 } else { 104.0 }
}

fn file_name(document: &Document) -> String {
    document.path().file_name().unwrap_or_default().to_string_lossy().into_owned()
}

pub(super) fn show(ui: &mut Ui, binder: &mut Binder, game: &mut Services) {
    ui.add_space(4.0);
    ui.separator();
    if binder.conflicts.is_empty() { offer(ui, binder, game) } else { ask(ui, binder, game) }
}

fn offer(ui: &mut Ui, binder: &mut Binder, game: &mut Services) {
    ui.horizontal(|ui| {
        let is_modified = binder.is_modified() && !binder.is_saving();
        let is_pressed = if is_modified {
            forms::chip(ui, "Save", icon::FLOPPY_DISK, true)
        } else {
            forms::command(ui, "Save", icon::FLOPPY_DISK, false)
        };
        if is_modified
            && (is_pressed || ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::S)))
        {
            game.notices.clear(TOPIC);
            binder.save(&game.store, game.jobs.messenger());
        }
        if forms::command(ui, "Undo edit", icon::ARROW_U_UP_LEFT, binder.can_undo()) {
            binder.undo();
        }
        if forms::command(ui, "Redo edit", "", binder.can_redo()) {
            binder.redo();
        }
        if forms::command(ui, "Undo save", "", binder.can_undo_save()) {
            binder.undo_save(&game.store, game.jobs.messenger());
        }
        let unsaved = binder
            .documents
            .iter()
            .filter(|document| document.is_modified())
            .map(file_name)
            .join(", ");
        let status = match unsaved.as_str() {
            _ if binder.is_saving() => "Saving…".into(),
            "" => "All saved".into(),
            _ => format!("Unsaved: {unsaved}"),
        };
        let folder = binder.documents[0].path().parent().map(|folder| folder.display().to_string());
        ui.add(egui::Label::new(widgets::faint(ui.ctx(), status, 13.5)).truncate())
            .on_hover_text(folder.unwrap_or_default());
    });
}

fn ask(ui: &mut Ui, binder: &mut Binder, game: &mut Services) {
    let names = binder.conflicts.iter().map(|&file| file_name(&binder.documents[file])).join(", ");
    let question = format!(
        "{names} changed on disk while you were editing. If yours is kept, the other is copied beside it as a .bak file."
    );
    forms::verdict(ui, false, &question);
    ui.horizontal(|ui| {
        if forms::chip(ui, "Keep mine", icon::FLOPPY_DISK, false) {
            binder.keep_mine(&game.store, game.jobs.messenger());
        }
        if forms::chip(ui, "Take the file's", icon::DOWNLOAD_SIMPLE, false)
            && let Err(fault) = binder.take_theirs()
        {
            game.notices.faults(TOPIC, "The file cannot be read", &[fault]);
        }
        if forms::chip(ui, "Not now", "", false) {
            binder.conflicts.clear();
        }
    });
}

/// Shown while any file in force is still the built-in one.
pub(super) fn offer_to_copy_assets(ui: &mut Ui, game: &mut Services) {
    let folders = &game.folders.assets;
    let Some(folder) = folders.own_folder() else { return };
    if built_in().iter().any(|(path, _)| folders.locate(path).is_none())
        && forms::chip(ui, "Copy the assets for editing", icon::FOLDER_OPEN, false)
    {
        let (folder, messenger) = (folder.to_owned(), game.jobs.messenger().clone());
        game.store.errand(move || {
            messenger.post(|notices| match copy_built_in(&folder) {
                Ok(done) => notices.inform(done),
                Err(fault) => notices.faults(TOPIC, "The assets cannot be copied", &[fault]),
            })
        });
    }
}
