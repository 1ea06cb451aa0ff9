//! The strips along the window's edges, which boards and the adventure share.

use bevy_egui::egui::{self, Align2, Context, Ui, vec2};
use egui_phosphor::bold as icon;

use super::theme::{
    self, MARGIN,
    widgets::{self, Button},
};
use crate::game::foundation::navigation::{Navigator, Overlay};

pub const TOOL: egui::Vec2 = vec2(78.0, 64.0);

pub fn tool<'a>(label: &'a str, icon: &'a str, key: &'a str) -> Button<'a> {
    Button::new(label).icon(icon).key(key).size(TOOL.x, TOOL.y).stacked().beside_board()
}

pub fn panel(context: &Context, name: &str, anchor: Align2, contents: impl FnOnce(&mut Ui)) {
    widgets::pinned(context, name, anchor, -anchor.to_sign() * MARGIN, |ui| {
        widgets::sheet(context).inner_margin(8).show(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 6.0;
            ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| ui.horizontal(contents));
        });
    });
}

/// A bold line over a faint one, at a fixed width so that nothing shifts as they change.
pub fn caption(ui: &mut Ui, width: f32, upper: &str, lower: &str) {
    let palette = theme::palette(ui.ctx());
    let (area, _) = ui.allocate_exact_size(vec2(width, 44.0), egui::Sense::hover());
    let (top, bottom) = area.split_top_bottom_at_fraction(0.58);
    // A long title gets smaller before it is cut short.
    let fits = |&size: &f32| {
        ui.painter().layout_no_wrap(upper.into(), theme::bold(size), palette.ink.into()).size().x
            <= width
    };
    let size = [19.0, 17.0, 15.5].into_iter().find(fits).unwrap_or(14.0);
    widgets::fitted_text(ui.painter(), top, upper, theme::bold(size), palette.ink);
    widgets::fitted_text(ui.painter(), bottom, lower, theme::regular(13.5), palette.faint_ink);
}

pub fn menu_button(ui: &mut Ui, navigator: &mut Navigator) {
    let menu = Button::new("Menu").icon(icon::LIST).key(navigator.menu_key());
    if ui.add(menu.size(138.0, 44.0).beside_board()).clicked() {
        navigator.show(Overlay::Pause);
    }
}
