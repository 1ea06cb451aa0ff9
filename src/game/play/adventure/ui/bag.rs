//! The inventory, in which things are looked at, combined and put down.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Sense, Ui, vec2},
};
use egui_phosphor::bold as icon;
use puzzles::story::{self, ThingId};

use super::{Outbox, action_button, menu, portraits::Gallery};
use crate::game::{
    play::adventure::{Adventure, Deed},
    presentation::theme::{
        self,
        widgets::{self, Button},
    },
};

const TILE: egui::Vec2 = vec2(100.0, 96.0);
const COLUMNS: usize = 4;
const HEIGHT: f32 = 330.0;
const DETAILS_WIDTH: f32 = 320.0;

pub(super) fn show(
    mut contexts: EguiContexts,
    adventure: Res<Adventure>,
    mut outbox: Outbox,
    mut gallery: Gallery,
    mut chosen: Local<Option<ThingId>>,
) -> Result {
    let held: Vec<_> = adventure.held().collect();
    let possible: Vec<story::Action> =
        held.iter().flat_map(|(id, _)| adventure.actions_on(*id)).collect();
    let is_held = |id: &ThingId| held.iter().any(|(other, _)| other == id);
    *chosen = chosen
        .filter(is_held)
        .or(possible.first().map(|action| action.inputs[0]))
        .or(held.first().map(|(id, _)| *id));
    let grid_width = COLUMNS as f32 * (TILE.x + 10.0) + 20.0;
    let mut deed = None;
    let closed = widgets::closable_dialog(
        contexts.ctx_mut()?,
        "Bag",
        grid_width + DETAILS_WIDTH + 14.0,
        |ui| {
            let Some(&(subject, form)) = held.iter().find(|(id, _)| Some(*id) == *chosen) else {
                ui.label("Your bag is empty. Things that lie on pale mats can be picked up.");
                return;
            };
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| {
                    ui.set_width(grid_width);
                    widgets::scrolling(ui, "things", HEIGHT, |ui| {
                        for row in held.chunks(COLUMNS) {
                            ui.horizontal(|ui| {
                                for &(id, form) in row {
                                    let tile = show_tile(
                                        ui,
                                        &adventure.title(id),
                                        id == subject,
                                        possible.iter().any(|action| action.inputs.contains(&id)),
                                    );
                                    gallery.paint(
                                        ui,
                                        tile.rect.shrink(8.0).with_max_y(tile.rect.bottom() - 26.0),
                                        &adventure,
                                        Some(form),
                                    );
                                    if id == subject {
                                        widgets::focus_by_default(&tile);
                                    }
                                    if tile.clicked() {
                                        *chosen = Some(id);
                                    }
                                }
                            });
                        }
                    });
                });
                ui.vertical(|ui| {
                    widgets::scrolling(ui, "details", HEIGHT, |ui| {
                        menu::describe(ui, &adventure, subject, form, &mut gallery);
                        for action in
                            possible.iter().filter(|action| action.inputs.contains(&subject))
                        {
                            deed = deed.take().or(action_button(ui, &adventure, action, subject)
                                .clicked()
                                .then(|| Deed::Perform(action.clone())));
                        }
                        let put_down = ui.add(
                            Button::new("Put down")
                                .icon(icon::ARROW_LINE_DOWN)
                                .size(ui.available_width(), 38.0),
                        );
                        deed = deed.take().or(put_down.clicked().then_some(Deed::PutDown(subject)));
                    });
                });
            });
        },
    );
    if closed || deed.is_some() {
        *chosen = None;
        outbox.navigator.close();
        outbox.deeds.write_batch(deed);
    }
    Ok(())
}

fn show_tile(ui: &mut Ui, title: &str, is_chosen: bool, can_be_used: bool) -> egui::Response {
    let palette = theme::palette(ui.ctx());
    let tile = widgets::pressable(
        ui,
        title,
        TILE,
        Sense::click(),
        palette.button.shaded(if is_chosen { 0.9 } else { 1.0 }),
    );
    widgets::fitted_text(
        ui.painter(),
        tile.rect.shrink(4.0).with_min_y(tile.rect.bottom() - 26.0),
        title,
        theme::bold(13.0),
        palette.ink,
    );
    if can_be_used {
        ui.painter().text(
            tile.rect.right_top() + vec2(-5.0, 5.0),
            Align2::RIGHT_TOP,
            icon::SPARKLE,
            theme::icons(18.0),
            palette.accent.into(),
        );
    }
    tile
}
