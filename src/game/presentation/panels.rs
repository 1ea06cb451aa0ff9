//! The strips along the window's edges, which boards and the adventure share.

use bevy_egui::egui::{self, Align2, Context, Ui, vec2};
use egui_phosphor::bold as icon;

use super::theme::{
    self, MARGIN, prompts,
    widgets::{self, Button, reach},
};
use crate::game::foundation::navigation::{Navigator, Overlay};

pub const TOOL: egui::Vec2 = vec2(78.0, 64.0);

/// How far in from the side of the window the tools reach, when folded.
pub const REACH: f32 = MARGIN + TOOL.x + 20.0;
const UNFOLDED: &str = "unfolded";

pub fn tool<'a>(label: &'a str, icon: &'a str, key: &'a str) -> Button<'a> {
    Button::new(label).icon(icon).key(key).size(TOOL.x, TOOL.y).stacked().beside_board()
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

/// The few tools that stay in view, down one side, and under "More" all the rest.
///
/// `rest` says whether one of those was used, which folds them away again.
pub fn toolbar<T>(
    context: &Context,
    anchor: Align2,
    outbox: &mut T,
    always: impl FnOnce(&mut Ui, &mut T),
    rest: impl FnOnce(&mut Ui, &mut T) -> bool,
) {
    // Unless a solved card has taken the focus, the keys begin on the first of the folded tools.
    let wants_focus = reach::is_at_tools(context) && context.memory(|it| it.focused().is_none());
    let (was_reached, is_reached) = (was_at_tools(context), reach::is_at_tools(context));
    let was_open = is_unfolded(context) || wants_focus || is_reached && !was_reached;
    let inward = -anchor.to_sign();
    let offset = inward * MARGIN;
    let is_toggled = widgets::pinned(context, "toolbar", anchor, offset, |ui| {
        let more = widgets::sheet(context).inner_margin(6).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 5.0;
            always(ui, outbox);
            let more = tool("More", icon::DOTS_THREE, "F10").repeatable();
            ui.add(more.size(TOOL.x, 58.0).primary(was_open))
        });
        more.inner.clicked()
    });
    let is_used = was_open
        && widgets::pinned(
            context,
            "more tools",
            anchor,
            offset + vec2(inward.x * (TOOL.x + 20.0), 0.0),
            |ui| {
                let sheet = widgets::sheet(context).inner_margin(6).show(ui, |ui| {
                    ui.spacing_mut().item_spacing = vec2(5.0, 5.0);
                    ui.set_width(3.0 * TOOL.x + 11.0);
                    if wants_focus && !ui.is_sizing_pass() {
                        ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::Next));
                    }
                    ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
                        ui.horizontal_wrapped(|ui| rest(ui, outbox)).inner
                    })
                    .inner
                });
                sheet.inner
                    || ui.input(|input| input.key_pressed(egui::Key::Escape))
                    || !is_toggled && sheet.response.clicked_elsewhere()
            },
        );
    let is_left = was_reached && !is_reached;
    let frame =
        (was_open != is_toggled && !is_used && !is_left).then(|| context.cumulative_frame_nr());
    context.data_mut(|data| data.insert_temp(UNFOLDED.into(), frame));
}

/// Says how it was in the last frame, and notes how it is in this one.
fn was_at_tools(context: &Context) -> bool {
    let is_at_tools = reach::is_at_tools(context);
    context.data_mut(|data| {
        std::mem::replace(data.get_temp_mut_or_default(UNFOLDED.into()), is_at_tools)
    })
}

/// A toolbar that is no longer drawn is folded.
pub fn is_unfolded(context: &Context) -> bool {
    let drawn: Option<u64> = context.data(|data| data.get_temp(UNFOLDED.into())).flatten();
    drawn.is_some_and(|frame| frame + 1 >= context.cumulative_frame_nr())
}

pub fn menu_button(ui: &mut Ui, navigator: &mut Navigator) {
    let key = if prompts::is_pad_in_hand(ui.ctx()) { "Start" } else { navigator.menu_key() };
    if ui.add(tool("Menu", icon::LIST, key)).clicked() {
        navigator.show(Overlay::Pause);
    }
}
