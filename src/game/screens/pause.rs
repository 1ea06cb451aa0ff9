//! The menu that Esc opens over a board.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use egui_phosphor::bold as icon;

use crate::game::{
    foundation::navigation::{AddView, Navigator, Overlay, Screen},
    play::adventure::Adventure,
    presentation::theme::widgets::{self, Button},
};

const WIDTH: f32 = 300.0;

pub fn plugin(app: &mut App) {
    app.add_overlay(Overlay::Pause, show);
}

fn show(
    mut contexts: EguiContexts,
    mut navigator: Navigator,
    adventure: Option<Res<Adventure>>,
    screen: Res<State<Screen>>,
    mut exit: MessageWriter<AppExit>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let dismissed = widgets::dialog(context, "Paused", WIDTH, |ui| {
        ui.add_space(-8.0);
        ui.label(widgets::faint(context, "Every move is saved as you make it.", 15.0));
        let entry = |label, icon| Button::new(label).icon(icon).size(WIDTH, 44.0);
        let resume = ui.add(entry("Resume", icon::PLAY).key("Esc").primary(true));
        widgets::focus_by_default(&resume);
        if resume.clicked() {
            navigator.close();
        }
        for (label, icon, overlay) in [
            ("How to play", icon::QUESTION, Overlay::Help),
            ("Settings", icon::GEAR, Overlay::Settings),
        ] {
            if ui.add(entry(label, icon)).clicked() {
                navigator.show(overlay);
            }
        }
        if ui.add(entry("Workshop", icon::WRENCH).key("F2")).clicked() {
            navigator.toggle_workshop();
        }
        let is_in_lock = adventure.is_some() && **screen == Screen::Playing;
        let away: &[_] = if is_in_lock {
            &[("Back to the island", icon::MAP_TRIFOLD, Screen::Adventure)]
        } else {
            &[
                ("Journey", icon::PATH, Screen::Journey),
                ("Free play", icon::SQUARES_FOUR, Screen::FreePlay),
            ]
        };
        for &(label, icon, screen) in
            away.iter().chain(&[("Title screen", icon::HOUSE, Screen::Title)])
        {
            if ui.add(entry(label, icon)).clicked() {
                navigator.go_to(screen);
            }
        }
        if ui.add(entry("Quit", icon::SIGN_OUT)).clicked() {
            exit.write(AppExit::Success);
        }
    });
    if dismissed {
        navigator.close();
    }
    Ok(())
}
