//! The few widgets that every screen is made of.

mod button;
pub mod focus;
pub mod reach;
mod sheets;

use bevy_egui::egui::{
    self, Align2, Context, CursorIcon, Frame, Id, Painter, Pos2, Rect, Response, RichText, Sense,
    StrokeKind, Ui, Vec2, vec2,
};
use content::palette::Colour;

use super::{bold, icons, palette, prompts, regular};

pub use self::{
    button::Button,
    focus::{focus_by_default, follow_focus},
    sheets::{closable_dialog, dialog, pinned, popup, sheet, shown_area},
};

const ROUNDING: f32 = 12.0;

/// Buttons of which the first is the expected answer. Says which was pressed.
pub fn answers(ui: &mut Ui, labels: &[&str], width: f32) -> Option<usize> {
    let buttons: Vec<Response> = labels
        .iter()
        .enumerate()
        .map(|(index, label)| ui.add(Button::new(label).size(width, 46.0).primary(index == 0)))
        .collect();
    if let Some(first) = buttons.first() {
        focus_by_default(first);
    }
    buttons.iter().position(Response::clicked)
}

/// A scrolling column of a fixed height, with room for focus rings.
pub fn scrolling(ui: &mut Ui, name: &str, height: f32, contents: impl FnOnce(&mut Ui)) {
    let area = egui::ScrollArea::vertical()
        .id_salt(name)
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink(false);
    area.show(ui, |ui| Frame::new().inner_margin(5).show(ui, contents));
}

pub fn row_label(ui: &mut Ui, label: &str) {
    let (area, _) = ui.allocate_exact_size(vec2(160.0, 40.0), Sense::hover());
    ui.painter().text(
        area.left_center(),
        Align2::LEFT_CENTER,
        label,
        regular(17.0),
        palette(ui.ctx()).ink.into(),
    );
}

/// A line to type in, as wide as there is room for.
pub fn field(ui: &mut Ui, label: &str, text: &mut String, hint: &str, longest: usize) -> Response {
    let hint =
        if prompts::is_pad_in_hand(ui.ctx()) { "Optional, and needs a keyboard" } else { hint };
    let field =
        egui::TextEdit::singleline(text).hint_text(hint).char_limit(longest).font(regular(17.0));
    let field = ui.add(field.margin(egui::Margin::symmetric(12, 8)).desired_width(f32::INFINITY));
    record(ui, label, field.rect);
    follow_focus(&field);
    // Up and down are no use in one line, and a gamepad needs them to leave it.
    let sideways = egui::EventFilter { horizontal_arrows: true, ..Default::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(field.id, sideways));
    field
}

pub fn heading(text: impl Into<String>, size: f32) -> RichText {
    RichText::new(text).font(bold(size))
}

pub fn faint(context: &Context, text: impl Into<String>, size: f32) -> RichText {
    RichText::new(text).size(size).color(palette(context).faint_ink)
}

pub fn icon(glyph: &str, size: f32, colour: Colour) -> RichText {
    RichText::new(glyph).font(icons(size)).color(colour)
}

#[derive(Clone, Default)]
struct ButtonsShown {
    pass: u64,
    centres: Vec<(String, Pos2)>,
}

/// The label and centre of every button of the last frame.
pub fn buttons_shown(context: &Context) -> Vec<(String, Pos2)> {
    context.data(|data| data.get_temp::<ButtonsShown>(Id::NULL)).unwrap_or_default().centres
}

/// Notes where something that can be pressed is, for [`buttons_shown`].
pub fn record(ui: &Ui, label: &str, area: Rect) {
    let pass = ui.ctx().cumulative_pass_nr();
    if !ui.is_sizing_pass() && ui.clip_rect().contains(area.center()) {
        ui.data_mut(|data| {
            let shown = data.get_temp_mut_or_default::<ButtonsShown>(Id::NULL);
            if std::mem::replace(&mut shown.pass, pass) != pass {
                shown.centres.clear();
            }
            shown.centres.push((label.to_owned(), area.center()));
        });
    }
}

/// Allocates and paints the face of anything that can be pressed.
pub fn pressable(ui: &mut Ui, label: &str, size: Vec2, sense: Sense, fill: Colour) -> Response {
    let (area, response) = ui.allocate_exact_size(size, sense);
    record(ui, label, area);
    let live = sense.senses_click();
    let shade = match (live && response.is_pointer_button_down_on(), live && response.hovered()) {
        (true, _) => 0.88,
        (_, true) => 0.94,
        _ => 1.0,
    };
    ui.painter().rect_filled(area, ROUNDING.min(size.y * 0.3), fill.shaded(shade));
    if response.has_focus() {
        focus_ring(ui, area);
    }
    follow_focus(&response);
    if live { response.on_hover_cursor(CursorIcon::PointingHand) } else { response }
}

pub fn focus_ring(ui: &Ui, area: Rect) {
    ui.painter().rect_stroke(
        area.expand(1.5),
        ROUNDING + 1.5,
        (2.5, palette(ui.ctx()).ink),
        StrokeKind::Outside,
    );
}

/// A labelled row of choices of which one holds.
pub fn choice<T: PartialEq + Copy>(ui: &mut Ui, label: &str, value: &mut T, options: &[(T, &str)]) {
    ui.horizontal(|ui| {
        row_label(ui, label);
        let width = (ui.available_width() + ui.spacing().item_spacing.x) / options.len() as f32
            - ui.spacing().item_spacing.x;
        for &(option, name) in options {
            let mark = if *value == option { egui_phosphor::bold::CHECK } else { "" };
            if ui
                .add(
                    Button::new(name)
                        .icon(mark)
                        .size(width.floor(), 40.0)
                        .primary(*value == option),
                )
                .clicked()
            {
                *value = option;
            }
        }
    });
}

/// An icon on a small disc.
pub fn badge(painter: &Painter, centre: Pos2, glyph: &str, colour: Colour) {
    painter.circle_filled(centre, 12.0, colour);
    painter.text(
        centre,
        Align2::CENTER_CENTER,
        glyph,
        icons(15.0),
        palette(painter.ctx()).paper.into(),
    );
}

/// One line of text, cut short with an ellipsis if it is wider than `area`.
pub fn fitted_text(painter: &Painter, area: Rect, text: &str, font: egui::FontId, colour: Colour) {
    aligned_text(painter, egui::Align2::CENTER_CENTER, area, text, font, colour);
}

pub(super) fn aligned_text(
    painter: &Painter,
    align: egui::Align2,
    area: Rect,
    text: &str,
    font: egui::FontId,
    colour: Colour,
) {
    let mut job = egui::text::LayoutJob::simple_singleline(text.into(), font, colour.into());
    job.wrap = egui::text::TextWrapping::truncate_at_width(area.width());
    let galley = painter.layout_job(job);
    painter.galley(align.align_size_within_rect(galley.size(), area).min, galley, colour.into());
}

/// Lets the arrow and page keys move the scroll area that `ui` is in.
pub fn scroll_by_keys(ui: &Ui) {
    let strides = [
        (egui::Key::ArrowUp, 60.0),
        (egui::Key::ArrowDown, -60.0),
        (egui::Key::PageUp, 300.0),
        (egui::Key::PageDown, -300.0),
    ];
    let distance = ui.input(|input| {
        strides.iter().map(|(key, stride)| input.num_presses(*key) as f32 * stride).sum()
    });
    ui.scroll_with_delta(vec2(0.0, distance));
}

/// Swaps a diagnostic's backticks for quotation marks, since the font draws them as accents.
pub fn quoted(text: &str) -> String {
    let mut marks = ['‘', '’'].into_iter().cycle();
    text.chars()
        .filter_map(|letter| if letter == '`' { marks.next() } else { Some(letter) })
        .collect()
}
