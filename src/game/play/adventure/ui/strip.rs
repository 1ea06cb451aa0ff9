//! The bag, as a strip along the bottom. An item is used by a drag, by two clicks or by keys.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Context, Response, Sense, Ui, vec2},
};
use egui_phosphor::bold as icon;
use puzzles::story::{Form, ThingId};

use super::{Outbox, portraits::Gallery};
use crate::game::{
    foundation::navigation::Overlay,
    play::adventure::{Adventure, Ceremony, Deed},
    presentation::theme::{self, MARGIN, widgets},
};

const TILE: egui::Vec2 = vec2(84.0, 80.0);
/// Tiles get this narrow before the strip scrolls.
const NARROWEST: f32 = 56.0;
const GAP: f32 = 5.0;
const PADDING: f32 = 7.0;
/// An empty bag still looks like one.
const FEWEST_PLACES: usize = 3;
pub(super) const HEIGHT: f32 = TILE.y + 2.0 * PADDING + 6.0;

/// An item, or else the player.
type Slot<'a> = Option<(ThingId, &'a Form)>;

/// It would hide whoever opens a way.
pub(super) fn is_in_view(ceremony: &Ceremony, outbox: &Outbox) -> bool {
    !ceremony.is_celebrating() || outbox.navigator.shows(Overlay::Inventory)
}

pub(super) fn show(
    mut contexts: EguiContexts,
    (adventure, ceremony): (Res<Adventure>, Res<Ceremony>),
    mut outbox: Outbox,
    mut gallery: Gallery,
    mut had_keyboard: Local<bool>,
) -> Result {
    if !is_in_view(&ceremony, &outbox) {
        return Ok(());
    }
    let (context, has_keyboard) = (contexts.ctx_mut()?, outbox.navigator.shows(Overlay::Inventory));
    let slots: Vec<Slot> = [None].into_iter().chain(adventure.held().map(Some)).collect();
    let (places, room) = (
        slots.len().max(FEWEST_PLACES),
        theme::room(context).width() - 2.0 * (MARGIN + PADDING + 3.0),
    );
    let size = vec2(((room + GAP) / places as f32 - GAP).clamp(NARROWEST, TILE.x).floor(), TILE.y);
    let mut tiles: Vec<(Option<ThingId>, Response)> = Vec::new();
    widgets::pinned(context, "strip", Align2::CENTER_BOTTOM, vec2(0.0, -MARGIN), |ui| {
        widgets::sheet(context).inner_margin(PADDING).show(ui, |ui| {
            ui.set_width((places as f32 * (size.x + GAP) - GAP).min(room) + 6.0);
            ui.style_mut().always_scroll_the_only_direction = true;
            egui::ScrollArea::horizontal().stick_to_right(true).show(ui, |ui| {
                egui::Frame::new().inner_margin(3).show(ui, |ui| {
                    ui.horizontal(|ui| {
                        ui.spacing_mut().item_spacing.x = GAP;
                        for &slot in &slots {
                            tiles.push((
                                slot.map(|(id, _)| id),
                                show_tile(ui, &adventure, slot, size, has_keyboard, &mut gallery),
                            ));
                        }
                        for _ in slots.len()..places {
                            let (area, _) = ui.allocate_exact_size(size, Sense::hover());
                            ui.painter().rect_stroke(
                                area,
                                12,
                                (1.5, theme::palette(context).button),
                                egui::StrokeKind::Inside,
                            );
                        }
                    });
                });
            });
        });
    });
    let deed = tiles.iter().find_map(|(id, tile)| deed_of(context, &adventure, *id, tile, &tiles));
    let is_entered = !std::mem::replace(&mut *had_keyboard, has_keyboard);
    if has_keyboard {
        let first =
            tiles.iter().find(|(id, _)| id.is_some() && *id == adventure.holding).or(tiles.last());
        match first {
            // The Tab that leads here has also given the focus to the first button on the screen.
            Some((_, tile)) if is_entered => tile.request_focus(),
            Some((_, tile)) => widgets::focus_by_default(tile),
            None => {}
        }
        if deed.is_some() || context.input(|input| input.pointer.any_click()) {
            outbox.navigator.close();
        }
    }
    outbox.deeds.write_batch(deed);
    show_in_hand(context, &adventure, &mut gallery);
    Ok(())
}

fn show_tile(
    ui: &mut Ui,
    adventure: &Adventure,
    slot: Slot,
    size: egui::Vec2,
    has_keyboard: bool,
    gallery: &mut Gallery,
) -> Response {
    let (palette, story) = (theme::palette(ui.ctx()), &adventure.island.story);
    let title = slot.map_or("You".into(), |(_, form)| form.title(story));
    let is_held = slot.is_some_and(|(id, _)| adventure.holding == Some(id));
    let sense = Sense::CLICK
        | if slot.is_some() { Sense::DRAG } else { Sense::empty() }
        | if has_keyboard { Sense::FOCUSABLE } else { Sense::empty() };
    let (fill, ink) = match slot {
        _ if is_held => (palette.accent, palette.on_accent),
        Some(_) => (palette.button, palette.ink),
        None => (palette.daylight, palette.ink),
    };
    let tile = widgets::pressable(ui, &title, size, sense, fill);
    let (picture, name) = tile.rect.shrink(3.0).split_top_bottom_at_y(tile.rect.bottom() - 30.0);
    gallery.paint(ui, picture.shrink(1.0), adventure, slot.map(|(_, form)| form));
    let mut job = egui::text::LayoutJob::simple(title, theme::bold(11.5), ink.into(), name.width());
    (job.wrap.max_rows, job.halign, job.sections[0].format.line_height) =
        (2, egui::Align::Center, Some(12.5));
    let words = ui.painter().layout_job(job);
    ui.painter().galley(name.center() - vec2(0.0, words.size().y / 2.0), words, ink.into());
    if slot.is_some_and(|(id, _)| adventure.assembly_of(id).is_some()) {
        widgets::badge(
            ui.painter(),
            tile.rect.right_top() + vec2(-13.0, 13.0),
            icon::LINK,
            palette.faint_ink,
        );
    }
    match slot.filter(|_| adventure.holding.is_none()) {
        Some((_, form)) => {
            let description = format!("{}. {}", form.title(story), form.description(story));
            if tile.has_focus() && !tile.hovered() {
                tile.show_tooltip_text(&description);
            }
            tile.on_hover_text(description)
        }
        None => tile,
    }
}

fn deed_of(
    context: &Context,
    adventure: &Adventure,
    id: Option<ThingId>,
    tile: &Response,
    tiles: &[(Option<ThingId>, Response)],
) -> Option<Deed> {
    if tile.clicked() {
        return Some(match adventure.holding {
            Some(item) if Some(item) == id => Deed::Dismiss,
            Some(item) => Deed::Use { item, on: id },
            None => id.map_or(Deed::LookAtYourself, Deed::Hold),
        });
    } else if tile.drag_started() {
        return id.map(Deed::Hold);
    }
    let (item, at) = id.zip(context.pointer_latest_pos()).filter(|_| tile.drag_stopped())?;
    let is_on_the_island =
        context.layer_id_at(at).is_none_or(|layer| layer.order == egui::Order::Background);
    Some(match (tiles.iter().find(|(_, other)| other.rect.contains(at)), adventure.hovered) {
        // A slow click is a drag that ends where it began.
        (Some(&(on, _)), _) if on == id => Deed::Hold(item),
        (Some(&(on, _)), _) => Deed::Use { item, on },
        (None, Some(thing)) if is_on_the_island => Deed::Use { item, on: Some(thing) },
        (None, _) => Deed::Dismiss,
    })
}

/// The item that is held goes with the mouse.
fn show_in_hand(context: &Context, adventure: &Adventure, gallery: &mut Gallery) {
    let Some((form, at)) =
        adventure.holding.and_then(|id| adventure.form(id)).zip(context.pointer_latest_pos())
    else {
        return;
    };
    let painter =
        context.layer_painter(egui::LayerId::new(egui::Order::Tooltip, egui::Id::new("in hand")));
    let area = egui::Rect::from_center_size(at + vec2(30.0, 28.0), egui::Vec2::splat(40.0));
    let palette = theme::palette(context);
    painter.circle(area.center(), 26.0, palette.paper, (2.0, palette.accent));
    gallery.paint_with(&painter, area, adventure, Some(form));
}
