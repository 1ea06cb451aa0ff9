//! All that a level's file says about it.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Ui},
};
use egui_phosphor::bold as icon;
use puzzles::collection::Notes;

use crate::game::{
    foundation::{
        navigation::{AddView, Navigator, Overlay},
        opening::Export,
    },
    play::session::{Origin, Table, is_played},
    presentation::{
        boards::Board,
        theme::widgets::{self, Button},
    },
};

/// The height of the dialog without its text.
const CHROME: f32 = 290.0;
/// More would only slow the game.
const MOST_LETTERS: usize = 20_000;

pub fn plugin(app: &mut App) {
    puzzles::for_each_kind!(K => app.add_overlay(Overlay::About, show::<K>.run_if(is_played::<K>)));
}

fn show<K: Board>(
    mut contexts: EguiContexts,
    table: Res<Table<K>>,
    mut navigator: Navigator,
    mut exports: MessageWriter<Export>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let Some(session) = &table.session else { return Ok(()) };
    let (title, levels) = match (&session.origin, &table.levels) {
        (Origin::Level(index), Some(levels)) => (levels.name(*index), Some(levels)),
        (Origin::Shared(Some(title)), _) => (title.clone(), None),
        _ => ("A level with no title".into(), None),
    };
    let is_closed = widgets::closable_dialog(context, "About this level", 620.0, |ui| {
        egui::ScrollArea::vertical().max_height(context.content_rect().height() - CHROME).show(
            ui,
            |ui| {
                widgets::scroll_by_keys(ui);
                show_notes(ui, &title, &session.notes);
                if let Some(levels) = levels {
                    ui.separator();
                    show_notes(ui, &format!("From {}", levels.title), &levels.notes);
                }
            },
        );
        ui.add_space(10.0);
        if ui.vertical_centered(|ui| ui.add(export_button(&table))).inner.clicked() {
            exports.write_batch(table.export());
        }
    });
    if is_closed {
        navigator.close();
    }
    Ok(())
}

pub(super) fn export_button<K: Board>(table: &Table<K>) -> Button<'static> {
    Button::new("Export my solutions")
        .icon(icon::EXPORT)
        .size(240.0, 44.0)
        .enabled(table.can_export())
}

fn show_notes(ui: &mut Ui, title: &str, notes: &Notes) {
    let cut = |text: &str| text.chars().take(MOST_LETTERS).collect::<String>();
    ui.add(egui::Label::new(widgets::heading(cut(title), 20.0)).wrap());
    if let Some(author) = &notes.author {
        ui.label(widgets::faint(ui.ctx(), format!("by {}", cut(author)), 16.0));
    }
    if let Some(comment) = &notes.comment {
        let text = egui::RichText::new(cut(comment)).size(15.5);
        // A board in a comment needs its columns.
        ui.label(if comment.contains("###") { text.monospace() } else { text });
    }
}
