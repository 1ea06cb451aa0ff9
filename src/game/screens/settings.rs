//! The settings dialog.

use bevy::prelude::*;
use bevy_egui::EguiContexts;

use super::navigation::Navigator;
use crate::game::{
    settings::{Graphics, Settings},
    theme::widgets,
};

pub(super) fn show(
    mut contexts: EguiContexts,
    mut navigator: Navigator,
    mut settings: ResMut<Settings>,
) -> Result {
    let mut edited = settings.clone();
    let done = widgets::closable_dialog(contexts.ctx_mut()?, "Settings", 620.0, |ui| {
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
    });
    settings.set_if_neq(edited);
    if done {
        navigator.close();
    }
    Ok(())
}
