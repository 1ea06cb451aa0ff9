//! The dialogs that bind keys and a gamepad's buttons.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};
use egui_phosphor::bold as icon;

use crate::game::{
    foundation::{
        keys::COMMANDS,
        navigation::{AddView, Navigator, Overlay},
        pad::{PAD_COMMANDS, PadButton, Place},
    },
    presentation::{
        input::{Keyboard, Pad},
        theme::widgets::{self, Button},
    },
    services::settings::Settings,
};

const BUTTON: egui::Vec2 = egui::vec2(240.0, 38.0);
const WIDTH: f32 = 3.0 * BUTTON.x + 20.0;

pub fn plugin(app: &mut App) {
    app.add_overlay(Overlay::Keys, show_keys).add_overlay(Overlay::Buttons, show_buttons);
    app.add_systems(Last, stop_waiting.run_if(resource_changed::<Overlay>));
}

/// However the dialog was left, the next key or button must do its own work.
fn stop_waiting(mut keyboard: ResMut<Keyboard>, mut pad: ResMut<Pad>) {
    (keyboard.rebinding, pad.rebinding) = (None, None);
}

fn entry(ui: &mut egui::Ui, name: &str, bound: &str, is_waiting: bool) -> bool {
    let button = Button::new(name).note(if is_waiting { "press one…" } else { bound });
    ui.add(button.size(BUTTON.x, BUTTON.y).primary(is_waiting)).clicked()
}

fn reset(ui: &mut egui::Ui, is_needed: bool) -> bool {
    let button = Button::new("Reset all").icon(icon::ARROW_COUNTER_CLOCKWISE);
    ui.add(button.size(BUTTON.x, BUTTON.y).enabled(is_needed)).clicked()
}

fn show_keys(
    mut contexts: EguiContexts,
    mut navigator: Navigator,
    mut settings: ResMut<Settings>,
    mut keyboard: ResMut<Keyboard>,
) -> Result {
    let done = widgets::closable_dialog(contexts.ctx_mut()?, "Keys", WIDTH, |ui| {
        let advice = "Pick a command, then press its new key. The arrows always move.";
        ui.label(widgets::faint(ui.ctx(), advice, 16.0));
        ui.horizontal_wrapped(|ui| {
            for (command, name, _) in COMMANDS {
                let is_waiting = keyboard.rebinding == Some(command);
                if entry(ui, name, settings.keys.key_of(command), is_waiting) {
                    keyboard.rebinding = Some(command);
                }
            }
            if reset(ui, settings.keys != default()) {
                settings.keys = default();
            }
        });
    });
    if done {
        navigator.close();
    }
    Ok(())
}

fn show_buttons(
    mut contexts: EguiContexts,
    mut navigator: Navigator,
    mut settings: ResMut<Settings>,
    mut pad: ResMut<Pad>,
) -> Result {
    let (brand, mut buttons) = (pad.brand, settings.buttons.clone());
    let done = widgets::closable_dialog(contexts.ctx_mut()?, "Gamepad", WIDTH, |ui| {
        ui.spacing_mut().item_spacing.y = 6.0;
        let advice = match pad.rebinding {
            Some(_) => {
                format!("Press its new button, or {} to leave it.", brand.name_of(buttons.back()))
            }
            None => format!(
                "Pick a command to give it a button. In a game, {} also shows them all.",
                brand.name_of(PadButton::Select)
            ),
        };
        ui.label(widgets::faint(ui.ctx(), advice, 16.0));
        for (heading, places) in [
            ("Everywhere", &[Place::Board, Place::Island][..]),
            ("On a board", &[Place::Board]),
            ("On the island", &[Place::Island]),
        ] {
            ui.label(widgets::heading(heading, 16.0));
            ui.horizontal_wrapped(|ui| {
                for (command, ..) in PAD_COMMANDS.into_iter().filter(|it| it.1 == places) {
                    let bound = buttons.button_of(command).map_or("", |it| brand.name_of(it));
                    if entry(ui, command.title(), bound, pad.rebinding == Some(command)) {
                        pad.rebinding = Some(command);
                    }
                }
            });
        }
        ui.add_space(10.0);
        ui.horizontal(|ui| {
            let names = [buttons.confirm(), buttons.back()].map(|it| brand.name_of(it));
            let swap = format!("{} chooses, {} goes back", names[0], names[1]);
            let button = Button::new("Swap").icon(icon::SWAP).note(&swap);
            buttons.is_swapped ^= ui.add(button.size(2.0 * BUTTON.x + 10.0, BUTTON.y)).clicked();
            if reset(ui, buttons != default()) {
                buttons = default();
            }
        });
    });
    if buttons != settings.buttons {
        settings.buttons = buttons;
    }
    if done {
        navigator.close();
    }
    Ok(())
}
