//! The title screen.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{Align2, vec2},
};
use egui_phosphor::bold as icon;

use super::{
    in_pixels,
    navigation::{Navigator, Overlay, Screen},
};
use crate::game::{
    Opening,
    adventure::has_save,
    diorama::Stage,
    save::Store,
    theme::widgets::{self, Button},
};

const COLUMN: f32 = 400.0;

pub(super) fn show(
    mut contexts: EguiContexts,
    mut navigator: Navigator,
    mut stage: ResMut<Stage>,
    store: Res<Store>,
    mut openings: MessageWriter<Opening>,
    mut exit: MessageWriter<AppExit>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let window = context.content_rect();
    let indent = window.width() * 0.07;
    stage.area = in_pixels(context, window.with_min_x(indent + COLUMN - 30.0).shrink(10.0));
    widgets::pinned(context, "title", Align2::LEFT_CENTER, vec2(indent, 0.0), |ui| {
        ui.set_width(COLUMN);
        ui.label(widgets::heading("Puzzlewright", 58.0));
        ui.add_space(-12.0);
        ui.label(widgets::faint(context, "Made while you play. Always solvable.", 20.0));
        ui.add_space(22.0);
        widgets::sheet(context).inner_margin(14).corner_radius(22).show(ui, |ui| {
            let mut entry = |label, icon, primary| {
                ui.add(Button::new(label).icon(icon).size(290.0, 50.0).primary(primary))
            };
            let can_continue = has_save(&store);
            let first = entry(
                if can_continue { "Continue adventure" } else { "New adventure" },
                icon::PLAY,
                true,
            );
            widgets::focus_by_default(&first);
            if can_continue && first.clicked() {
                openings.write(Opening::Adventure(default()));
            }
            let new_game =
                if can_continue { entry("New adventure", icon::MAP_TRIFOLD, false) } else { first };
            if new_game.clicked() {
                navigator.show(Overlay::NewGame);
            }
            if entry("Free play", icon::PUZZLE_PIECE, false).clicked() {
                navigator.go_to(Screen::FreePlay);
            }
            if entry("Settings", icon::GEAR, false).clicked() {
                navigator.show(Overlay::Settings);
            }
            if entry("Help", icon::QUESTION, false).clicked() {
                navigator.show(Overlay::Help);
            }
            if entry("Quit", icon::SIGN_OUT, false).clicked() {
                exit.write(AppExit::Success);
            }
        });
    });
    Ok(())
}
