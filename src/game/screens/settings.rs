//! The settings dialog.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use egui_phosphor::bold as icon;

use crate::game::{
    foundation::navigation::{AddView, Navigator, Overlay},
    presentation::theme::widgets::{self, Button},
    services::{
        settings::{Graphics, Settings},
        sound::Cue,
    },
};

const LOUDNESS: [(u8, &str); 4] = [(0, "Off"), (45, "Quiet"), (70, "Normal"), (100, "Loud")];

pub fn plugin(app: &mut App) {
    app.add_overlay(Overlay::Settings, show);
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
            widgets::row_label(ui, "Controls");
            let width = ((ui.available_width() - ui.spacing().item_spacing.x) / 2.0).floor();
            for (label, glyph, overlay) in [
                ("Change the keys", icon::KEYBOARD, Overlay::Keys),
                ("Change the gamepad", icon::GAME_CONTROLLER, Overlay::Buttons),
            ] {
                if ui.add(Button::new(label).icon(glyph).size(width, 40.0)).clicked() {
                    navigator.show(overlay);
                }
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
