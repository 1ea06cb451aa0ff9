//! The line under the board: a lesson, a hint, a warning, or work in progress.

use bevy_egui::egui::{self, Align2, Context, Margin, vec2};
use egui_phosphor::bold as icon;

use super::theme::{
    self, prompts,
    widgets::{self, Button},
};
use crate::game::foundation::{action::Action, pad::Wording};

/// In less, a button would squeeze the words into a column.
const ROOM_FOR_OFFER: f32 = 540.0;

/// A line for the player, under the board.
pub struct Remark {
    pub tone: Tone,
    pub text: String,
    /// What to say instead to one who holds a gamepad. It is never a user's text.
    pub pad_text: Option<&'static str>,
    /// A button's label, its key, and what it does.
    pub offer: Option<(&'static str, &'static str, Action)>,
    /// From 0 to 1, for a bar along its foot.
    pub progress: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tone {
    Plain,
    Busy,
    Hint,
    Warning,
}

impl Remark {
    pub fn new(tone: Tone, text: impl Into<String>) -> Self {
        Self { tone, text: text.into(), pad_text: None, offer: None, progress: 0.0 }
    }

    pub fn on_pad(self, text: &'static str) -> Self {
        Self { pad_text: Some(text), ..self }
    }

    pub fn offering(self, label: &'static str, key: &'static str, action: Action) -> Self {
        Self { offer: Some((label, key, action)), ..self }
    }
}

/// Returns the action of the remark's button, if that was pressed.
pub fn show(context: &Context, remark: &Remark, height: f32) -> Option<Action> {
    let palette = theme::palette(context);
    let (glyph, colour) = match remark.tone {
        Tone::Plain | Tone::Busy => (icon::INFO, palette.faint_ink),
        Tone::Hint => (icon::LIGHTBULB, palette.hint),
        Tone::Warning => (icon::WARNING, palette.bad),
    };
    let offer = remark.offer.filter(|_| theme::room(context).width() > ROOM_FOR_OFFER);
    let text = match remark.pad_text {
        Some(pad) => prompts::worded(context, Wording { keys: &remark.text, pad }),
        None => remark.text.clone(),
    };
    // An area is placed by its size in the frame before, so each text gets an area of its own.
    // A count that ticks must keep its area, which is hidden for its first frame.
    let name = text.replace(|letter: char| letter.is_ascii_digit(), "");
    widgets::pinned(context, &name, Align2::CENTER_BOTTOM, vec2(0.0, -height), |ui| {
        let margin =
            Margin { left: 14, right: if offer.is_some() { 6 } else { 16 }, top: 5, bottom: 5 };
        let row = widgets::sheet(context).inner_margin(margin).show(ui, |ui| {
            ui.spacing_mut().interact_size.y = 42.0;
            ui.horizontal(|ui| {
                match remark.tone {
                    Tone::Busy => ui.add(egui::Spinner::new().size(22.0).color(palette.accent)),
                    _ => ui.label(widgets::icon(glyph, 22.0, colour)),
                };
                let size = if text.contains('\n') || text.len() > 80 { 15.0 } else { 17.0 };
                let room =
                    theme::room(context).width() - if offer.is_some() { 380.0 } else { 100.0 };
                ui.label(ui.painter().layout(text, theme::regular(size), palette.ink.into(), room));
                let (label, key, action) = offer?;
                ui.add(Button::new(label).key(key).size(0.0, 38.0).beside_board())
                    .clicked()
                    .then_some(action)
            })
        });
        if remark.progress > 0.0 {
            let track = row.response.rect.shrink2(vec2(16.0, 4.0));
            let done = track.left()..=track.lerp_inside([remark.progress, 0.0]).x;
            ui.painter().hline(track.x_range(), track.bottom(), (3.0, palette.button));
            ui.painter().hline(done, track.bottom(), (3.0, palette.accent));
        }
        row.inner.inner
    })
}
