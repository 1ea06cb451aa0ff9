//! The button of every menu and panel.

use std::sync::Arc;

use bevy_egui::egui::{self, Color32, Galley, Response, Sense, Ui, Vec2, vec2};

use super::{pressable, reach};
use crate::game::presentation::theme::{bold, icons, palette, prompts, regular};

const PADDING: f32 = 16.0;
const GAP: f32 = 9.0;

/// A button: an icon, a label, and the key that does the same.
#[derive(Default)]
pub struct Button<'a> {
    label: &'a str,
    icon: &'a str,
    key: &'a str,
    note: &'a str,
    size: Vec2,
    is_primary: bool,
    is_disabled: bool,
    is_stacked: bool,
    is_beside_board: bool,
    is_repeatable: bool,
    is_in_column: bool,
}

impl<'a> Button<'a> {
    pub fn new(label: &'a str) -> Self {
        Self { label, size: vec2(0.0, 44.0), ..Self::default() }
    }

    pub fn icon(self, icon: &'a str) -> Self {
        Self { icon, ..self }
    }

    /// A stock key. What is printed is the player's own, or a gamepad's button.
    pub fn key(self, key: &'a str) -> Self {
        Self { key, ..self }
    }

    /// Small words in the key's place.
    pub fn note(self, note: &'a str) -> Self {
        Self { note, ..self }
    }

    /// The width is a minimum.
    pub fn size(self, width: f32, height: f32) -> Self {
        Self { size: vec2(width, height), ..self }
    }

    /// Leaves the key out if it would make the button wider than its size.
    pub fn in_column(self) -> Self {
        Self { is_in_column: true, ..self }
    }

    pub fn primary(self, is_primary: bool) -> Self {
        Self { is_primary, ..self }
    }

    pub fn enabled(self, is_enabled: bool) -> Self {
        Self { is_disabled: !is_enabled, ..self }
    }

    /// Keeps it from taking the keyboard, for the arrows and Enter then belong to the board.
    pub fn beside_board(self) -> Self {
        Self { is_beside_board: true, ..self }
    }

    /// Keeps the keys among the tools after it is pressed.
    pub fn repeatable(self) -> Self {
        Self { is_repeatable: true, ..self }
    }

    /// Puts the icon, the label and the key above one another.
    pub fn stacked(self) -> Self {
        Self { is_stacked: true, ..self }
    }
}

impl egui::Widget for Button<'_> {
    fn ui(self, ui: &mut Ui) -> Response {
        let palette = palette(ui.ctx());
        let (fill, ink) = if self.is_primary {
            (palette.accent, palette.on_accent)
        } else {
            (palette.button, palette.ink)
        };
        let ink = Color32::from(ink).gamma_multiply(if self.is_disabled { 0.35 } else { 1.0 });
        let sense = match (self.is_disabled, self.is_beside_board) {
            (true, _) => Sense::hover(),
            (_, true) if !reach::is_at_tools(ui.ctx()) => Sense::CLICK,
            _ => Sense::click(),
        };
        let text_size = if self.is_stacked { 14.0 } else { (self.size.y * 0.38).clamp(15.0, 21.0) };
        let mut key = prompts::own_key(ui.ctx(), self.key) + self.note;
        if key.is_empty() && sense == Sense::CLICK && prompts::is_pad_in_hand(ui.ctx()) {
            key = prompts::own_key(ui.ctx(), "F10");
        }
        let parts = [
            (self.icon, icons(if self.is_stacked { 21.0 } else { text_size * 1.2 }), ink),
            (self.label, bold(text_size), ink),
            (&key, regular(if self.is_stacked { 12.0 } else { 13.5 }), ink),
        ];
        let parts = parts.into_iter().filter(|(text, ..)| !text.is_empty());
        let mut galleys: Vec<_> = parts
            .map(|(text, font, ink)| ui.painter().layout_no_wrap(text.into(), font, ink))
            .collect();
        let (axis, gap) = if self.is_stacked { (Vec2::Y, -1.0) } else { (Vec2::X, GAP) };
        let length = |galleys: &[Arc<Galley>]| {
            galleys.iter().map(|galley| galley.size().dot(axis) + gap).sum::<f32>() - gap
        };
        if self.is_in_column && !key.is_empty() && length(&galleys) + 2.0 * PADDING > self.size.x {
            galleys.pop();
        }
        let length = length(&galleys);
        let padding = if galleys.len() > 1 || self.label.len() > 1 { 2.0 * PADDING } else { 0.0 };
        let size =
            if self.is_stacked { self.size } else { self.size.max(vec2(length + padding, 0.0)) };
        let response = pressable(ui, self.label, size, sense, fill);
        if response.clicked() && self.is_beside_board && !self.is_repeatable {
            reach::finish(ui.ctx());
        }
        let mut pen = response.rect.center() - axis * length / 2.0;
        for galley in galleys {
            let step = axis * galley.size().dot(axis);
            ui.painter().galley(pen + step / 2.0 - galley.size() / 2.0, galley, ink);
            pen += step + axis * gap;
        }
        response
    }
}
