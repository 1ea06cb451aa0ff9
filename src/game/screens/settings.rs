//! The settings dialog, and the one for keys that it leads to.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};
use egui_phosphor::bold as icon;

use crate::game::{
    foundation::{
        keys::COMMANDS,
        navigation::{AddView, Navigator, Overlay},
    },
    presentation::{
        input::Keyboard,
        theme::widgets::{self, Button},
    },
    services::{
        settings::{Graphics, Settings},
        sound::Cue,
    },
};

const LOUDNESS: [(u8, &str); 4] = [(0, "Off"), (45, "Quiet"), (70, "Normal"), (100, "Loud")];

pub fn plugin(app: &mut App) {
    app.add_overlay(Overlay::Settings, show).add_overlay(Overlay::Keys, show_keys);
}

fn show(
    mut contexts: EguiContexts,
    mut navigator: Navigator,
    mut settings: ResMut<Settings>,
    mut cues: MessageWriter<Cue>,
) -> Result {
    let mut edited = settings.clone();
    let done = widgets::closable_dialog(contexts.ctx_mut()?, "Settings", 700.0, |ui| {
        ui.spacing_mut().item_spacing.y = 6.0;
        widgets::choice(ui, "Volume", &mut edited.volume, &LOUDNESS);
        widgets::choice(ui, "Ambience", &mut edited.ambience, &LOUDNESS);
        widgets::choice(ui, "Music", &mut edited.music, &LOUDNESS);
        widgets::choice(
            ui,
            "Window",
            &mut edited.full_screen,
            &[(false, "Windowed"), (true, "Full screen")],
        );
        widgets::choice(
            ui,
            "Interface size",
            &mut edited.interface_scale,
            &[(85, "Small"), (100, "Medium"), (125, "Large")],
        );
        let qualities =
            [(Graphics::Automatic, "Automatic"), (Graphics::Low, "Low"), (Graphics::High, "High")];
        widgets::choice(ui, "Graphics", &mut edited.graphics, &qualities);
        widgets::choice(
            ui,
            "Motion",
            &mut edited.reduced_motion,
            &[(false, "Full"), (true, "Reduced")],
        );
        widgets::choice(ui, "Timer", &mut edited.timer, &[(false, "Hidden"), (true, "Shown")]);
        ui.horizontal(|ui| {
            widgets::row_label(ui, "Keys");
            if ui
                .add(
                    Button::new("Change the keys")
                        .icon(icon::KEYBOARD)
                        .size(ui.available_width(), 40.0),
                )
                .clicked()
            {
                navigator.show(Overlay::Keys);
            }
        });
    });
    cues.write_batch((edited.volume != settings.volume).then_some(Cue::Success));
    settings.set_if_neq(edited);
    if done {
        navigator.close();
    }
    Ok(())
}

fn show_keys(
    mut contexts: EguiContexts,
    mut navigator: Navigator,
    mut settings: ResMut<Settings>,
    mut keyboard: ResMut<Keyboard>,
) -> Result {
    const BUTTON: egui::Vec2 = egui::vec2(240.0, 38.0);
    let done = widgets::closable_dialog(contexts.ctx_mut()?, "Keys", 3.0 * BUTTON.x + 20.0, |ui| {
        let advice = "Pick a command, then press its new key. The arrows always move.";
        ui.label(widgets::faint(ui.ctx(), advice, 16.0));
        ui.horizontal_wrapped(|ui| {
            for (command, name, stock) in COMMANDS {
                let is_waiting = keyboard.rebinding == Some(command);
                let button =
                    Button::new(name).key(if is_waiting { "press a key…" } else { stock });
                if ui.add(button.size(BUTTON.x, BUTTON.y).primary(is_waiting)).clicked() {
                    keyboard.rebinding = Some(command);
                }
            }
            let reset = Button::new("Reset all")
                .icon(icon::ARROW_COUNTER_CLOCKWISE)
                .size(BUTTON.x, BUTTON.y);
            if ui.add(reset.enabled(settings.keys != default())).clicked() {
                settings.keys = default();
            }
        });
    });
    if done {
        keyboard.rebinding = None;
        navigator.close();
    }
    Ok(())
}
