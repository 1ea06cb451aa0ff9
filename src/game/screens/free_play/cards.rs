//! A row of cards, one to a kind.

use bevy_egui::egui::{self, Align2, Sense, Ui, vec2};
use egui_phosphor::bold as icon;

use super::Offer;
use crate::game::{
    foundation::opening::Opening,
    presentation::theme::{self, widgets},
};

const HEIGHT: f32 = 296.0;
const GAP: f32 = 14.0;

pub(super) fn show_kinds(ui: &mut Ui, offers: &[Offer]) -> Option<Opening> {
    let caption = "Each kind remembers where you left off.";
    let kind = show_row(ui, offers, caption, |offer| (offer.about.tagline.into(), false))?;
    Some(Opening::Kind { kind, difficulty: None, seed: None })
}

/// `describe` gives a card's words, and whether it has a tick. Returns the kind that was pressed.
pub(super) fn show_row(
    ui: &mut Ui,
    offers: &[Offer],
    caption: &str,
    describe: impl Fn(&Offer) -> (String, bool),
) -> Option<&'static str> {
    let (width, mut pressed) =
        (((ui.available_width() + GAP) / offers.len() as f32 - GAP).floor(), None);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = GAP;
        for offer in offers {
            let response = show_card(ui, offer, vec2(width, HEIGHT), describe(offer));
            widgets::focus_by_default(&response);
            pressed = pressed.or(response.clicked().then_some(offer.kind));
        }
    });
    ui.vertical_centered(|ui| ui.label(widgets::faint(ui.ctx(), caption, 16.0)));
    pressed
}

fn show_card(
    ui: &mut Ui,
    offer: &Offer,
    size: egui::Vec2,
    (text, is_ticked): (String, bool),
) -> egui::Response {
    let palette = theme::palette(ui.ctx());
    let shadow = ui.painter().add(egui::Shape::Noop);
    let response = widgets::pressable(ui, offer.about.title, size, Sense::click(), palette.paper);
    let (painter, inside) = (ui.painter(), response.rect.shrink(12.0));
    painter.set(shadow, widgets::sheet(ui.ctx()).shadow.as_shape(response.rect, 12));
    let (picture, words) =
        inside.split_top_bottom_at_y(inside.top() + 0.76 * inside.width() + 14.0);
    painter.rect_filled(picture, 10, palette.grass);
    (offer.picture)(painter, picture.shrink(10.0), &palette);
    let corner = words.left_top() + vec2(2.0, 7.0);
    let title = painter.text(
        corner,
        Align2::LEFT_TOP,
        offer.about.title,
        theme::bold((words.width() / 8.0).floor().min(22.0)),
        palette.ink.into(),
    );
    let text =
        painter.layout(text, theme::regular(15.0), palette.faint_ink.into(), words.width() - 4.0);
    painter.galley(title.left_bottom() + vec2(0.0, 2.0), text, palette.faint_ink.into());
    if is_ticked {
        widgets::badge(painter, picture.right_top() + vec2(-10.0, 10.0), icon::CHECK, palette.good);
    }
    response
}
