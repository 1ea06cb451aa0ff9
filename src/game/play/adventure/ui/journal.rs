//! The journal: what is still wrong, what has been found to work, and all that has been said.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{RichText, Ui},
};
use egui_phosphor::bold as icon;

use super::Outbox;
use crate::game::{
    play::adventure::{Adventure, state::Note},
    presentation::theme::{self, widgets},
};

/// The height of the dialog without its pages.
const CHROME: f32 = 250.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Page {
    #[default]
    Problems,
    Recipes,
    Words,
}

pub(super) fn show(
    mut contexts: EguiContexts,
    adventure: Res<Adventure>,
    mut outbox: Outbox,
    mut page: Local<Page>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let height = (context.content_rect().height() - CHROME).min(420.0);
    let closed = widgets::closable_dialog(context, "Journal", 860.0, |ui| {
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(290.0);
                widgets::scrolling(ui, "goals", height + 44.0, |ui| show_goals(ui, &adventure));
            });
            ui.vertical(|ui| {
                ui.horizontal(|ui| {
                    for (own, label) in [
                        (Page::Problems, "Open problems"),
                        (Page::Recipes, "What worked"),
                        (Page::Words, "All heard"),
                    ] {
                        if ui
                            .add(
                                widgets::Button::new(label).size(170.0, 36.0).primary(*page == own),
                            )
                            .clicked()
                        {
                            *page = own;
                        }
                    }
                });
                let latest_first = |notes: &[Note]| notes.iter().rev().cloned().collect();
                let (notes, if_none) = match *page {
                    Page::Problems => (
                        adventure.open_problems(),
                        "None that you know of. Look at things, and talk to people.",
                    ),
                    Page::Recipes => (latest_first(&adventure.now.recipes), "Nothing yet."),
                    Page::Words => {
                        (latest_first(&adventure.now.journal), "Nothing yet. Talk to someone.")
                    }
                };
                widgets::scrolling(ui, "notes", height, |ui| {
                    widgets::scroll_by_keys(ui);
                    if notes.is_empty() {
                        ui.label(widgets::faint(context, if_none, 15.0));
                    }
                    for note in notes {
                        ui.label(widgets::faint(context, note.source, 13.5));
                        ui.add_space(-10.0);
                        ui.label(RichText::new(note.text).size(15.0));
                    }
                });
            });
        });
    });
    if closed {
        outbox.navigator.close();
    }
    Ok(())
}

fn show_goals(ui: &mut Ui, adventure: &Adventure) {
    let (game, palette) = (&adventure.now.game, theme::palette(ui.ctx()));
    for area in game.unlocked() {
        let (glyph, colour, words) = match adventure.objective(area) {
            Some(objective) => (icon::FLAG, palette.accent, Some(objective)),
            None if adventure.is_still_needed(area) => (
                icon::CIRCLE_HALF,
                palette.good,
                Some("Solved, but something there is still unsettled.".into()),
            ),
            None => (icon::CHECK_CIRCLE, palette.good, None),
        };
        ui.horizontal(|ui| {
            ui.label(widgets::icon(glyph, 19.0, colour));
            ui.label(widgets::heading(adventure.area_title(area), 16.0));
        });
        if let Some(words) = words {
            ui.add_space(-8.0);
            ui.label(RichText::new(words).size(15.0));
        }
    }
}
