//! The adventure's interface.

mod bag;
mod card;
mod dialogs;
mod hud;
mod journal;
mod labels;
mod menu;
mod portraits;
mod strip;

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::egui::{self, Ui};
use egui_phosphor::bold as icon;
use puzzles::story;

use super::{Adventure, Deed, is_outdoors};
use crate::game::{
    foundation::navigation::{AddView, Navigator, Overlay, Screen},
    presentation::theme::widgets::{self, Button},
};

pub use self::portraits::portrait;

pub fn plugin(app: &mut App) {
    app.init_resource::<portraits::Portraits>();
    let is_guided = |adventure: Option<Res<Adventure>>| {
        adventure.is_some_and(|adventure| adventure.is_guided())
    };
    for (overlay, show) in [
        (Overlay::Actions, menu::show.run_if(is_guided)),
        (Overlay::Inventory, bag::show.run_if(is_guided)),
        (Overlay::Journal, journal::show.into_configs()),
        (Overlay::Premise, dialogs::premise.into_configs()),
        (Overlay::Ending, dialogs::ending.into_configs()),
        (Overlay::Regenerate, dialogs::regenerate.into_configs()),
        (Overlay::Lost, dialogs::lost.into_configs()),
    ] {
        app.add_overlay(overlay, show.run_if(is_outdoors));
    }
    let cinematic = |overlay: Res<Overlay>| matches!(*overlay, Overlay::Premise | Overlay::Ending);
    let around = (
        portraits::forget_stale,
        labels::show,
        hud::show,
        (card::show, strip::show).chain().run_if(not(is_guided)),
    )
        .chain()
        .run_if(not(cinematic));
    app.add_screen(Screen::Adventure, around.run_if(is_outdoors));
}

#[derive(SystemParam)]
struct Outbox<'w> {
    navigator: Navigator<'w>,
    deeds: MessageWriter<'w, Deed>,
}

impl Outbox<'_> {
    /// Closes the overlay and asks for a deed.
    fn finish_with(&mut self, deed: Deed) {
        self.navigator.close();
        self.deeds.write(deed);
    }
}

/// The button for an action, which also names the other things that it takes.
fn action_button(
    ui: &mut Ui,
    adventure: &Adventure,
    action: &story::Action,
    subject: story::ThingId,
) -> egui::Response {
    let rule = &adventure.island.story.rules()[action.rule];
    let others: Vec<String> = action
        .inputs
        .iter()
        .filter(|&&id| id != subject && !adventure.is_player(id))
        .map(|&id| adventure.title(id))
        .collect();
    let glyph = if rule.lock.is_some() { icon::PUZZLE_PIECE } else { icon::HAND };
    let response = ui
        .add(Button::new(&rule.action).icon(glyph).size(ui.available_width(), 42.0).primary(true));
    if !others.is_empty() {
        ui.add_space(-7.0);
        ui.vertical_centered(|ui| {
            ui.label(widgets::faint(ui.ctx(), format!("with {}", others.join(", ")), 14.0))
        });
    }
    response
}
