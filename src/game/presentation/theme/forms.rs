//! The small widgets of the designers' tools.

use std::ops::RangeInclusive;

use bevy_egui::egui::{
    self, Align2, Color32, Id, Key, Rect, Response, Sense, TextStyle, Ui, emath::Numeric, vec2,
};
use content::palette::Colour;
use egui_phosphor::bold as icon;

use super::{bold, icons, palette, prompts, regular, widgets};

pub const TEXT: f32 = 14.5;
pub const ROW: f32 = 28.0;
const MOST_SUGGESTIONS: usize = 6;

/// Makes all that follows in `ui` small enough for a form.
pub fn compact(ui: &mut Ui) {
    let style = ui.style_mut();
    for text in [TextStyle::Body, TextStyle::Button] {
        style.text_styles.insert(text, regular(TEXT));
    }
    style.spacing.item_spacing = vec2(6.0, 6.0);
    style.spacing.interact_size = vec2(44.0, ROW);
}

fn face(
    ui: &mut Ui,
    name: &str,
    label: &str,
    glyph: &str,
    is_on: bool,
    is_enabled: bool,
) -> Response {
    let palette = palette(ui.ctx());
    let (fill, ink) =
        if is_on { (palette.accent, palette.on_accent) } else { (palette.button, palette.ink) };
    let ink = if is_enabled { ink } else { ink.mixed(fill, 0.65) };
    let sense = if is_enabled { Sense::click() } else { Sense::hover() };
    let mut job = egui::text::LayoutJob::default();
    let format = |font| egui::TextFormat {
        valign: egui::Align::Center,
        ..egui::TextFormat::simple(font, ink.into())
    };
    job.append(glyph, 0.0, format(icons(16.0)));
    job.append(
        label,
        if glyph.is_empty() || label.is_empty() { 0.0 } else { 5.0 },
        format(bold(14.0)),
    );
    let galley = ui.painter().layout_job(job);
    let width = if label.is_empty() { ROW } else { galley.size().x + 18.0 };
    let response = widgets::pressable(ui, name, vec2(width.max(ROW), ROW), sense, fill);
    ui.painter().galley(response.rect.center() - galley.size() / 2.0, galley, ink.into());
    response
}

/// A small button, lit if it is the choice in force. Says whether it was pressed.
pub fn chip(ui: &mut Ui, label: &str, glyph: &str, is_on: bool) -> bool {
    face(ui, label, label, glyph, is_on, true).clicked()
}

/// A chip that may be greyed out.
pub fn command(ui: &mut Ui, label: &str, glyph: &str, is_enabled: bool) -> bool {
    face(ui, label, label, glyph, false, is_enabled).clicked()
}

/// A chip with only an icon, whose name shows when it is pointed at.
pub fn toggle(ui: &mut Ui, name: &str, glyph: &str, is_on: bool) -> bool {
    face(ui, name, "", glyph, is_on, true).on_hover_text(name).clicked()
}

pub fn chips<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, options: &[(T, &str)]) {
    for &(option, label) in options {
        if chip(ui, label, "", *value == option) {
            *value = option;
        }
    }
}

pub fn flag(ui: &mut Ui, label: &str, value: &mut bool) -> bool {
    let is_pressed = chip(ui, label, if *value { icon::CHECK_SQUARE } else { icon::SQUARE }, false);
    *value ^= is_pressed;
    is_pressed
}

fn noted(ui: &Ui, name: &str, response: Response) -> Response {
    widgets::record(ui, name, response.rect);
    if response.has_focus() && prompts::is_pad_in_hand(ui.ctx()) {
        widgets::focus_ring(ui, response.rect);
    }
    response
}

pub fn number<N: Numeric>(
    ui: &mut Ui,
    name: &str,
    value: &mut N,
    range: RangeInclusive<N>,
) -> Response {
    let field = egui::DragValue::new(value)
        .range(range)
        .clamp_existing_to_range(false)
        .update_while_editing(false);
    let response = ui.add(field.speed(0.1).custom_formatter(|number, _| number.to_string()));
    noted(ui, name, response)
}

pub fn menu<T: PartialEq, L: AsRef<str>>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    options: impl IntoIterator<Item = (T, L)>,
) {
    let options: Vec<(T, L)> = options.into_iter().collect();
    let shown = options
        .iter()
        .find(|(option, _)| option == value)
        .map_or("", |(_, label)| label.as_ref())
        .to_owned();
    let mut is_chosen = false;
    let menu = egui::ComboBox::from_id_salt(name)
        .selected_text(shown)
        .width(60.0)
        .height(320.0)
        .show_ui(ui, |ui| {
            compact(ui);
            let (mut has_focus, mut present) = (false, None);
            for (option, label) in options {
                let is_present = option == *value;
                let response = ui.selectable_value(value, option, label.as_ref());
                has_focus |= response.has_focus();
                is_chosen |= response.clicked() && response.has_focus();
                present = present.or(is_present.then_some(response.id));
                noted(ui, label.as_ref(), response);
            }
            // egui closes a list only on a click, and lets the focus stray out of it.
            if is_chosen {
                ui.close();
            } else if let Some(id) =
                present.filter(|_| !has_focus && prompts::is_pad_in_hand(ui.ctx()))
            {
                ui.memory_mut(|memory| memory.request_focus(id));
            }
        });
    if is_chosen {
        menu.response.request_focus();
    }
    noted(ui, name, menu.response);
}

fn dressed<'a>(field: egui::TextEdit<'a>, name: &str, width: f32) -> egui::TextEdit<'a> {
    field.id_salt(name).desired_width(width).margin(vec2(7.0, 4.0)).char_limit(2_000)
}

pub fn line(ui: &mut Ui, name: &str, text: &mut String, width: f32) -> Response {
    let response =
        ui.add(dressed(egui::TextEdit::singleline(text), name, width).hint_text(name.to_owned()));
    noted(ui, name, response)
}

/// One paragraph that wraps.
pub fn prose(ui: &mut Ui, name: &str, text: &mut String) -> Response {
    let field = egui::TextEdit::multiline(text).desired_rows(1).return_key(None);
    let response = ui.add(dressed(field, name, ui.available_width()));
    noted(ui, name, response)
}

/// A line that offers to finish its last word. `words` is given what stands before that word.
pub fn completing<'a>(
    ui: &mut Ui,
    name: &str,
    text: &mut String,
    width: f32,
    words: impl FnOnce(&str) -> Vec<&'a str>,
) -> Response {
    // The list must outlast the field's focus, which a click on the list takes away.
    let (open, id) = (Id::new("completion"), ui.make_persistent_id(name));
    let was_open = ui.data(|data| data.get_temp(open)) == Some(id);
    let stem =
        text.trim_end_matches(|letter: char| letter.is_alphanumeric() || letter == '_').len();
    let typed = text[stem..].to_lowercase();
    let mut matches =
        if was_open && !text.ends_with(']') { words(&text[..stem]) } else { Vec::new() };
    if matches.contains(&&text[stem..]) {
        matches.clear();
    }
    matches.retain(|word| word.to_lowercase().contains(&typed));
    matches.sort_by_key(|word| !word.to_lowercase().starts_with(&typed));
    matches.truncate(MOST_SUGGESTIONS);

    let field = dressed(egui::TextEdit::singleline(text), name, width)
        .id(id)
        .lock_focus(!matches.is_empty());
    let mut output = field.show(ui);
    let mut response = noted(ui, name, output.response.response.clone());
    let mut chosen = matches
        .first()
        .copied()
        .filter(|_| !response.changed() && ui.input(|input| input.key_pressed(Key::Tab)));
    let mut is_on_list = false;
    if !matches.is_empty() {
        let list = egui::Area::new(open)
            .order(egui::Order::Foreground)
            .fixed_pos(response.rect.left_bottom())
            .fade_in(false);
        let list = list.show(ui.ctx(), |ui| {
            widgets::sheet(ui.ctx()).inner_margin(6).corner_radius(8).show(ui, |ui| {
                compact(ui);
                ui.spacing_mut().item_spacing.y = 2.0;
                chosen = matches.iter().fold(chosen, |chosen, word| {
                    if chip(ui, word, "", false) { Some(word) } else { chosen }
                });
                ui.add(
                    egui::Label::new(widgets::faint(ui.ctx(), "Tab takes the first", 12.0))
                        .extend(),
                );
            });
        });
        is_on_list = list.response.contains_pointer();
    }
    if let Some(word) = chosen.filter(|_| text.is_char_boundary(stem)) {
        text.replace_range(stem.., word);
        output.state.cursor.set_char_range(Some(egui::text::CCursorRange::one(
            egui::text::CCursor::new(text.chars().count()),
        )));
        output.state.store(ui.ctx(), id);
        response.request_focus();
        response.mark_changed();
    }
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(open, id));
    } else if was_open && !is_on_list {
        ui.data_mut(|data| data.remove::<Id>(open));
    }
    response
}

/// A name in a column of its own, and then its controls, which wrap.
pub fn row<R>(
    ui: &mut Ui,
    label: &str,
    width: f32,
    controls: impl FnOnce(&mut Ui) -> R,
) -> (Response, R) {
    let row = ui.horizontal_top(|ui| {
        let (area, response) = ui.allocate_exact_size(vec2(width, ROW), Sense::hover());
        clipped_text(
            ui,
            area,
            &label.replace('_', " "),
            regular(TEXT),
            palette(ui.ctx()).faint_ink,
        );
        (
            response,
            ui.vertical(|ui| ui.push_id(label, |ui| ui.horizontal_wrapped(controls).inner).inner)
                .inner,
        )
    });
    row.inner
}

/// One line from the left of an area, cut short if need be.
pub fn clipped_text(ui: &Ui, area: Rect, text: &str, font: egui::FontId, colour: Colour) {
    widgets::aligned_text(ui.painter(), Align2::LEFT_CENTER, area, text, font, colour);
}

pub fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.add(egui::Label::new(widgets::faint(ui.ctx(), text, 13.5)).wrap());
}

pub fn subheading(ui: &mut Ui, text: impl Into<String>) {
    ui.label(widgets::heading(text, 16.0));
}

/// A line with an icon, so that its meaning does not rest on its colour.
pub fn verdict(ui: &mut Ui, is_good: bool, text: &str) -> Response {
    let palette = palette(ui.ctx());
    let (glyph, colour) =
        if is_good { (icon::CHECK_CIRCLE, palette.good) } else { (icon::WARNING, palette.bad) };
    let line = ui.horizontal_top(|ui| {
        ui.label(widgets::icon(glyph, 18.0, colour));
        ui.add(egui::Label::new(widgets::quoted(text)).wrap().sense(Sense::click()))
    });
    line.inner
}

/// A bar and a button to stop the work. Says whether that was pressed.
pub fn progress(ui: &mut Ui, fraction: f32) -> bool {
    let palette = palette(ui.ctx());
    let (bar, _) = ui.allocate_exact_size(vec2(90.0, 10.0), Sense::hover());
    ui.painter().rect_filled(bar, 5.0, palette.button);
    ui.painter().rect_filled(
        bar.with_max_x(bar.left() + bar.width() * fraction.clamp(0.08, 1.0)),
        5.0,
        Color32::from(palette.accent),
    );
    chip(ui, "Stop", icon::STOP, false)
}
