//! The title screen.

mod new_game;
mod saved_games;
mod showpiece;

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, vec2},
};
use egui_phosphor::bold as icon;

use crate::game::{
    foundation::{
        navigation::{AddView, Navigator, Overlay, Screen},
        opening::Opening,
    },
    play::adventure::slots::Slots,
    presentation::{
        diorama::Stage,
        theme::{
            self,
            widgets::{self, Button},
        },
    },
};

const COLUMN: f32 = 400.0;

pub fn plugin(app: &mut App) {
    app.add_plugins((new_game::plugin, saved_games::plugin, showpiece::plugin))
        .add_screen(Screen::Title, show);
}

fn show(
    mut contexts: EguiContexts,
    mut navigator: Navigator,
    mut stage: ResMut<Stage>,
    slots: Res<Slots>,
    mut openings: MessageWriter<Opening>,
    mut exit: MessageWriter<AppExit>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let window = theme::room(context);
    let indent = (window.width() * 0.07).min((window.width() - COLUMN).max(24.0) / 2.0);
    // The Workshop leaves no room for the island, which then stays behind it.
    stage.area = theme::in_pixels(
        context,
        context
            .content_rect()
            .with_min_x((indent + COLUMN - 30.0).max(if theme::is_cramped(context) {
                window.right()
            } else {
                0.0
            }))
            .shrink(10.0),
    );
    widgets::pinned(context, "title", Align2::LEFT_CENTER, vec2(indent, 0.0), |ui| {
        ui.set_width(COLUMN.min(window.width() - indent));
        ui.label(widgets::heading("Puzzlewright", 56.0));
        ui.add_space(-12.0);
        ui.label(widgets::faint(context, "Made while you play. Always solvable.", 20.0));
        ui.add_space(if window.height() < 640.0 { 0.0 } else { 22.0 });
        // The buttons depend on the saves, and must not change under the pointer.
        let Some(saved) = slots.listed() else { return };
        widgets::sheet(context).inner_margin(14).corner_radius(22).show(ui, |ui| {
            let mut entry = |label, icon, primary| {
                ui.add(
                    Button::new(label)
                        .icon(icon)
                        .size(320.0, if window.height() < 640.0 { 40.0 } else { 48.0 })
                        .primary(primary),
                )
            };
            let can_continue = slots.on_the_island().next().is_some();
            let first = entry(
                if can_continue { "Continue adventure" } else { "New adventure" },
                icon::PLAY,
                true,
            );
            if !navigator.is_workshop_open() {
                widgets::focus_by_default(&first);
            }
            if can_continue && first.clicked() {
                openings.write(Opening::Adventure(default()));
            }
            let new_game =
                if can_continue { entry("New adventure", icon::MAP_TRIFOLD, false) } else { first };
            if new_game.clicked() {
                navigator.show(Overlay::NewGame);
            }
            if !saved.is_empty() && entry("Saved adventures", icon::BOOKMARKS, false).clicked() {
                navigator.show(Overlay::SavedGames);
            }
            for (label, glyph, screen) in [
                ("Journey", icon::PATH, Screen::Journey),
                ("Free play", icon::PUZZLE_PIECE, Screen::FreePlay),
            ] {
                if entry(label, glyph, false).clicked() {
                    navigator.go_to(screen);
                }
            }
            let mut pair = |buttons: [(&str, &str); 2]| {
                let press = |ui: &mut egui::Ui, (label, icon)| {
                    ui.add(Button::new(label).icon(icon).size(155.0, 44.0)).clicked()
                };
                ui.horizontal(|ui| buttons.map(|button| press(ui, button))).inner
            };
            let [lab, workshop] = pair([("Map lab", icon::FLASK), ("Workshop", icon::WRENCH)]);
            let [settings, help] = pair([("Settings", icon::GEAR), ("Help", icon::QUESTION)]);
            let [credits, quit] = pair([("Credits", icon::HEART), ("Quit", icon::SIGN_OUT)]);
            if lab {
                navigator.go_to(Screen::MapLab);
            } else if workshop {
                navigator.toggle_workshop();
            } else if settings || help {
                navigator.show(if help { Overlay::Help } else { Overlay::Settings });
            } else if credits {
                navigator.show(Overlay::Credits);
            } else if quit {
                exit.write(AppExit::Success);
            }
        });
    });
    Ok(())
}
