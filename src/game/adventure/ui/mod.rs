//! The adventure's interface.

mod bag;
mod dialogs;
mod hud;
mod labels;
mod menu;
mod new_game;
mod portraits;

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::{
    EguiPrimaryContextPass,
    egui::{self, Ui},
};
use egui_phosphor::bold as icon;
use puzzles::story;

use super::{Adventure, Deed};
use crate::game::{
    screens::{
        Layer,
        navigation::{Navigator, Overlay, Screen},
    },
    theme::widgets::Button,
};

pub use self::portraits::portrait;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<portraits::Portraits>();
    let showing = |overlay| resource_equals::<Overlay>(overlay);
    let overlays = (
        menu::show.run_if(showing(Overlay::Actions)),
        bag::show.run_if(showing(Overlay::Inventory)),
        dialogs::journal.run_if(showing(Overlay::Journal)),
        dialogs::premise.run_if(showing(Overlay::Premise)),
        dialogs::ending.run_if(showing(Overlay::Ending)),
        dialogs::regenerate.run_if(showing(Overlay::Regenerate)),
        dialogs::lost.run_if(showing(Overlay::Lost)),
    );
    let cinematic = |overlay: Res<Overlay>| matches!(*overlay, Overlay::Premise | Overlay::Ending);
    let around = (portraits::forget_stale, labels::show, hud::show).chain().run_if(not(cinematic));
    let systems = (around.in_set(Layer::Screen), overlays.in_set(Layer::Overlay));
    app.add_systems(
        EguiPrimaryContextPass,
        systems.run_if(in_state(Screen::Adventure)).run_if(resource_exists::<Adventure>),
    );
    app.add_systems(
        EguiPrimaryContextPass,
        new_game::show.in_set(Layer::Overlay).run_if(showing(Overlay::NewGame)),
    );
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
    let others: Vec<String> =
        action.inputs.iter().filter(|&&id| id != subject).map(|&id| adventure.title(id)).collect();
    let glyph = if rule.lock.is_some() { icon::PUZZLE_PIECE } else { icon::HAND };
    let response = ui
        .add(Button::new(&rule.action).icon(glyph).size(ui.available_width(), 42.0).primary(true));
    if !others.is_empty() {
        ui.add_space(-7.0);
        ui.vertical_centered(|ui| {
            ui.label(crate::game::theme::widgets::faint(
                ui.ctx(),
                format!("with {}", others.join(", ")),
                14.0,
            ))
        });
    }
    response
}
