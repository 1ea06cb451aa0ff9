//! Sheets of paper above the scene: pinned panels, dialogs and popups.

use bevy_egui::egui::{self, Align2, Color32, Context, Frame, Id, Margin, Shadow, Ui, Vec2};

use super::{Button, focus_by_default, heading};
use crate::game::presentation::theme::{palette, room};

/// A sheet of paper that lies above the scene.
pub fn sheet(context: &Context) -> Frame {
    let palette = palette(context);
    let shadow = Shadow {
        offset: [0, 4],
        blur: 16,
        spread: 0,
        color: Color32::from(palette.ink).gamma_multiply(0.18),
    };
    Frame::new()
        .fill(palette.paper.into())
        .corner_radius(16)
        .inner_margin(Margin::same(10))
        .shadow(shadow)
}

/// Pins some interface to a place in the window.
pub fn pinned<R>(
    context: &Context,
    name: &str,
    anchor: Align2,
    offset: Vec2,
    contents: impl FnOnce(&mut Ui) -> R,
) -> R {
    egui::Area::new(Id::new(name))
        .anchor(anchor, offset)
        .constrain_to(room(context))
        .fade_in(false)
        .show(context, contents)
        .inner
}

/// Where what was pinned under a name is, if it is on show.
pub fn shown_area(context: &Context, name: &str) -> Option<egui::Rect> {
    let layer = egui::LayerId::new(egui::Order::Middle, Id::new(name));
    context
        .memory(|memory| memory.area_rect(layer.id).filter(|_| memory.areas().is_visible(&layer)))
}

/// A sheet in the middle of the window that shuts out all else. Says whether it was clicked away.
pub fn dialog(context: &Context, title: &str, width: f32, contents: impl FnOnce(&mut Ui)) -> bool {
    let id = Id::new(title);
    let modal = egui::Modal::new(id)
        .area(egui::Modal::default_area(id).fade_in(false))
        .frame(sheet(context).corner_radius(22).inner_margin(Margin::same(24)))
        .backdrop_color(Color32::from(palette(context).ink).gamma_multiply(0.45));
    let shown = modal.show(context, |ui| {
        ui.set_width(width);
        ui.add(egui::Label::new(heading(title, 28.0)).truncate());
        contents(ui);
    });
    shown.backdrop_response.clicked()
}

/// A sheet that takes all input but leaves the scene undimmed. Says whether it was clicked away.
pub fn popup(
    context: &Context,
    id: Id,
    anchor: Align2,
    offset: Vec2,
    width: f32,
    contents: impl FnOnce(&mut Ui),
) -> bool {
    let area = egui::Modal::default_area(id).anchor(anchor, offset).fade_in(false);
    let modal = egui::Modal::new(id)
        .area(area)
        .frame(sheet(context).corner_radius(20).inner_margin(16))
        .backdrop_color(Color32::TRANSPARENT);
    let shown = modal.show(context, |ui| {
        ui.set_width(width);
        contents(ui);
    });
    shown.backdrop_response.clicked()
}

/// A dialog that ends in a Close button. Says whether it should close.
pub fn closable_dialog(
    context: &Context,
    title: &str,
    width: f32,
    contents: impl FnOnce(&mut Ui),
) -> bool {
    let mut closed = false;
    let dismissed = dialog(context, title, width, |ui| {
        contents(ui);
        ui.add_space(4.0);
        let close = ui
            .vertical_centered(|ui| ui.add(Button::new("Close").key("Esc").size(180.0, 44.0)))
            .inner;
        focus_by_default(&close);
        closed = close.clicked();
    });
    closed || dismissed
}
