//! The few widgets that every screen is made of.

use bevy_egui::egui::{
    self, Align2, Color32, Context, CursorIcon, Frame, Id, Margin, Painter, Pos2, Rect, Response,
    RichText, Sense, Shadow, StrokeKind, Ui, Vec2, vec2,
};

use super::{bold, icons, palette, regular};
use crate::palette::Colour;

const ROUNDING: f32 = 12.0;
const PADDING: f32 = 16.0;
const GAP: f32 = 9.0;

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
        .constrain_to(super::room(context))
        .fade_in(false)
        .show(context, contents)
        .inner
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

/// Buttons of which the first is the expected answer. Says which was pressed.
pub fn answers(ui: &mut Ui, labels: &[&str], width: f32) -> Option<usize> {
    let buttons: Vec<Response> = labels
        .iter()
        .enumerate()
        .map(|(index, label)| ui.add(Button::new(label).size(width, 46.0).primary(index == 0)))
        .collect();
    buttons.iter().take(1).for_each(focus_by_default);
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

pub fn heading(text: impl Into<String>, size: f32) -> RichText {
    RichText::new(text).font(bold(size))
}

pub fn faint(context: &Context, text: impl Into<String>, size: f32) -> RichText {
    RichText::new(text).size(size).color(palette(context).faint_ink)
}

pub fn icon(glyph: &str, size: f32, colour: Colour) -> RichText {
    RichText::new(glyph).font(icons(size)).color(colour)
}

/// Gives a widget the keyboard when nothing else has it, so that arrows and Enter always work.
pub fn focus_by_default(response: &Response) {
    if response.ctx.memory(|memory| memory.focused().is_none()) {
        response.request_focus();
    }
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

/// A button: an icon, a label, and the key that does the same.
#[derive(Default)]
pub struct Button<'a> {
    label: &'a str,
    icon: &'a str,
    key: &'a str,
    size: Vec2,
    is_primary: bool,
    is_disabled: bool,
    is_stacked: bool,
    is_beside_board: bool,
}

impl<'a> Button<'a> {
    pub fn new(label: &'a str) -> Self {
        Self { label, size: vec2(0.0, 44.0), ..Self::default() }
    }

    pub fn icon(self, icon: &'a str) -> Self {
        Self { icon, ..self }
    }

    pub fn key(self, key: &'a str) -> Self {
        Self { key, ..self }
    }

    /// The width is a minimum.
    pub fn size(self, width: f32, height: f32) -> Self {
        Self { size: vec2(width, height), ..self }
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
            (_, true) => Sense::CLICK,
            _ => Sense::click(),
        };
        let text_size = if self.is_stacked { 14.0 } else { (self.size.y * 0.38).clamp(15.0, 21.0) };
        let key = super::own_keys(ui.ctx(), self.key);
        let parts = [
            (self.icon, icons(if self.is_stacked { 21.0 } else { text_size * 1.2 }), ink),
            (self.label, bold(text_size), ink),
            (&key, regular(if self.is_stacked { 12.0 } else { 13.5 }), ink.gamma_multiply(0.8)),
        ];
        let parts = parts.into_iter().filter(|(text, ..)| !text.is_empty());
        let galleys: Vec<_> = parts
            .map(|(text, font, ink)| ui.painter().layout_no_wrap(text.into(), font, ink))
            .collect();
        let (axis, gap) = if self.is_stacked { (Vec2::Y, -1.0) } else { (Vec2::X, GAP) };
        let length = galleys.iter().map(|galley| galley.size().dot(axis) + gap).sum::<f32>() - gap;
        let padding = if galleys.len() > 1 || self.label.len() > 1 { 2.0 * PADDING } else { 0.0 };
        let size =
            if self.is_stacked { self.size } else { self.size.max(vec2(length + padding, 0.0)) };
        let response = pressable(ui, self.label, size, sense, fill);
        let mut pen = response.rect.center() - axis * length / 2.0;
        for galley in galleys {
            let step = axis * galley.size().dot(axis);
            ui.painter().galley(pen + step / 2.0 - galley.size() / 2.0, galley, ink);
            pen += step + axis * gap;
        }
        response
    }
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
    let mut job = egui::text::LayoutJob::simple_singleline(text.into(), font, colour.into());
    job.wrap = egui::text::TextWrapping::truncate_at_width(area.width());
    let galley = painter.layout_job(job);
    painter.galley(area.center() - galley.size() / 2.0, galley, colour.into());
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
