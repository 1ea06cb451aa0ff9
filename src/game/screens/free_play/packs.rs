//! The level packs, each with how much of it is solved.

use bevy_egui::egui::{Rect, Sense, Ui, vec2};
use content::source::one_line;
use egui_phosphor::bold as icon;

use super::{Offer, page};
use crate::game::{
    foundation::opening::Opening,
    presentation::theme::{self, forms, widgets},
    services::packs::{Pack, Packs},
};

pub(super) fn show(ui: &mut Ui, offers: &[Offer], packs: &Packs) -> Option<Opening> {
    let mut opening = None;
    page(ui, |ui| {
        widgets::scrolling(ui, "packs", ui.available_height() - 48.0, |ui| {
            forms::compact(ui);
            for listed in &packs.listed {
                if let Ok(pack) = listed
                    && offers
                        .iter()
                        .any(|offer| offer.kind == pack.kind && show_pack(ui, offer, pack))
                {
                    opening =
                        Some(Opening::Levels { kind: pack.kind, source: pack.source.clone() });
                }
                if let Some(fault) =
                    listed.as_ref().map_or_else(Some, |pack| pack.first_fault.as_ref())
                {
                    forms::verdict(ui, false, &one_line(&fault.to_string()));
                }
            }
        });
        let folder =
            packs.own_folder().map(|folder| format!(", or put them in {}", folder.display()));
        forms::note(ui, format!("Open or drop files of levels here{}", folder.unwrap_or_default()));
    });
    opening
}

/// Says whether it was pressed.
fn show_pack(ui: &mut Ui, offer: &Offer, pack: &Pack) -> bool {
    let (palette, title) = (theme::palette(ui.ctx()), one_line(&pack.title));
    let response = widgets::pressable(
        ui,
        &title,
        vec2(ui.available_width(), 54.0),
        Sense::click(),
        palette.button,
    );
    let (solved, all) = (
        pack.codes.iter().filter(|code| offer.results.best.contains_key(*code)).count(),
        pack.codes.len(),
    );
    let (words, marks) = response.rect.shrink2(vec2(14.0, 5.0)).split_left_right_at_fraction(0.7);
    let (upper, lower) = words.split_top_bottom_at_fraction(0.56);
    forms::clipped_text(ui, upper, &title, theme::bold(17.0), palette.ink);
    forms::clipped_text(ui, lower, offer.about.title, theme::regular(13.5), palette.faint_ink);
    let (count, bar) = marks.with_max_x(marks.right() - 36.0).split_top_bottom_at_fraction(0.6);
    forms::clipped_text(
        ui,
        count,
        &format!("{solved} of {all} solved"),
        theme::regular(15.0),
        palette.ink,
    );
    let bar = Rect::from_min_size(bar.min + vec2(0.0, 2.0), vec2(bar.width(), 8.0));
    ui.painter().rect_filled(bar, 4.0, palette.paper);
    ui.painter().rect_filled(
        bar.with_max_x(bar.left() + bar.width() * solved as f32 / all as f32),
        4.0,
        palette.good,
    );
    if solved == all {
        widgets::badge(
            ui.painter(),
            marks.right_center() - vec2(10.0, 0.0),
            icon::CHECK,
            palette.good,
        );
    }
    response.clicked()
}
