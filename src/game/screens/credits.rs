//! The credits, which are the manual's page of sources.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};

use crate::game::{
    foundation::navigation::{AddView, Navigator, Overlay},
    presentation::theme::widgets,
};

const SOURCES: &str = include_str!("../../../docs/sources.md");
/// The height of the dialog without its text.
const CHROME: f32 = 210.0;

pub fn plugin(app: &mut App) {
    app.add_overlay(Overlay::Credits, show);
}

fn show(mut contexts: EguiContexts, mut navigator: Navigator) -> Result {
    let context = contexts.ctx_mut()?;
    let closed = widgets::closable_dialog(context, "Credits", 820.0, |ui| {
        widgets::scrolling(ui, "credits", context.content_rect().height() - CHROME, |ui| {
            widgets::scroll_by_keys(ui);
            ui.spacing_mut().item_spacing.y = 6.0;
            let body = SOURCES.lines().skip_while(|line| !line.starts_with("## "));
            for line in body.filter(|line| !line.is_empty()) {
                if let Some(heading) = line.strip_prefix("## ") {
                    ui.add_space(8.0);
                    ui.label(widgets::heading(heading, 20.0));
                } else if let Some(entry) = line.strip_prefix("- ") {
                    ui.label(egui::RichText::new(entry).size(15.5));
                } else {
                    ui.label(widgets::faint(context, line, 15.5));
                }
            }
        });
    });
    if closed {
        navigator.close();
    }
    Ok(())
}
