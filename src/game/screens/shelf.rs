//! The shelf: the puzzles of this kind that were lately in play.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Sense, Ui, vec2},
};
use egui_phosphor::bold as icon;

use crate::game::{
    foundation::{
        action::Action,
        daily,
        navigation::{AddView, Navigator, Overlay},
    },
    play::session::{Origin, Shelved, Table, is_played},
    presentation::{
        boards::Board,
        theme::{self, widgets},
    },
};

const CARD: egui::Vec2 = vec2(152.0, 168.0);
const COLUMNS: usize = 5;
/// The height of the dialog without its cards.
const CHROME: f32 = 240.0;

pub fn plugin(app: &mut App) {
    puzzles::for_each_kind!(K => app.add_overlay(Overlay::Shelf, show::<K>.run_if(is_played::<K>)));
}

fn show<K: Board>(
    mut contexts: EguiContexts,
    table: Res<Table<K>>,
    mut navigator: Navigator,
    mut actions: MessageWriter<Action>,
) -> Result {
    let (context, shelved) = (contexts.ctx_mut()?, table.shelved().collect::<Vec<_>>());
    let mut picked = None;
    let width = shelved.len().clamp(3, COLUMNS) as f32 * (CARD.x + 10.0) + 16.0;
    let closed = widgets::closable_dialog(context, "Shelf", width, |ui| {
        ui.add_space(-8.0);
        if shelved.is_empty() {
            ui.label("Nothing is here yet. When you leave a puzzle on which you have made a move, it waits here with its moves.");
            return;
        }
        ui.label(widgets::faint(
            context,
            "Your recent puzzles. Pick one to go on from where you left it.",
            16.0,
        ));
        let rows = shelved.len().div_ceil(COLUMNS) as f32;
        let height = (rows * (CARD.y + 10.0)).min(context.content_rect().height() - CHROME);
        widgets::scrolling(ui, "shelf", height, |ui| {
            for row in shelved.chunks(COLUMNS) {
                ui.horizontal(|ui| {
                    for &(place, shelved) in row {
                        picked = picked.or(show_card(ui, shelved).then_some(place));
                    }
                });
            }
        });
    });
    actions.write_batch(picked.map(Action::TakeDown));
    if closed || picked.is_some() {
        navigator.close();
    }
    Ok(())
}

/// Says whether it was pressed.
fn show_card<K: Board>(ui: &mut Ui, shelved: &Shelved<K>) -> bool {
    let title = match *shelved.origin() {
        Origin::Generated { difficulty, seed } => daily::date_of(difficulty, seed)
            .map_or(format!("Grade {difficulty}"), |day| {
                format!("Daily, {}", day.strftime("%-d %b"))
            }),
        _ => shelved.name().unwrap_or("Shared puzzle").to_owned(),
    };
    let moves = |count: usize| format!("{count} {}", if count == 1 { "move" } else { "moves" });
    let progress = match shelved.turns {
        _ if shelved.is_solved => "Solved".into(),
        (0, undone) => format!("{} to redo", moves(undone)),
        (made, _) => format!("{} in", moves(made)),
    };
    let palette = theme::palette(ui.ctx());
    let card = widgets::pressable(ui, &title, CARD, Sense::click(), palette.button.shaded(0.97));
    widgets::focus_by_default(&card);
    if ui.is_rect_visible(card.rect) {
        let (picture, words) = card.rect.shrink(9.0).split_top_bottom_at_fraction(0.72);
        let (upper, lower) = words.translate(vec2(0.0, 4.0)).split_top_bottom_at_fraction(0.55);
        K::sketch(&shelved.puzzle, ui.painter(), picture, &palette);
        widgets::fitted_text(ui.painter(), upper, &title, theme::bold(15.0), palette.ink);
        widgets::fitted_text(
            ui.painter(),
            lower,
            &progress,
            theme::regular(13.5),
            palette.faint_ink,
        );
        if shelved.is_solved {
            widgets::badge(
                ui.painter(),
                card.rect.right_top() + vec2(-17.0, 17.0),
                icon::CHECK,
                palette.good,
            );
        }
    }
    card.clicked()
}
