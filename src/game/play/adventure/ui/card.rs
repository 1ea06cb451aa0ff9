//! The card beside the island: a thing, its words, and what can be said to it.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, RichText, Sense, Ui, vec2},
};
use egui_phosphor::bold as icon;
use puzzles::story::Form;

use super::{Outbox, labels, portraits::Gallery, strip};
use crate::game::{
    foundation::navigation::Overlay,
    play::adventure::{
        Adventure, Ceremony, Deed,
        card::{Card, Words},
        world::Meshes,
    },
    presentation::{
        diorama::Stage,
        panels::TOOL,
        theme::{
            self, MARGIN,
            widgets::{self, Button},
        },
    },
};

pub(super) const WIDTH: f32 = 320.0;
const BESIDE_TOOLS: f32 = MARGIN + TOOL.x + 20.0;

pub(super) fn show(
    mut contexts: EguiContexts,
    adventure: Res<Adventure>,
    mut outbox: Outbox,
    mut gallery: Gallery,
    (meshes, stage, ceremony): (Res<Meshes>, Res<Stage>, Res<Ceremony>),
) -> Result {
    let (context, has_keyboard) = (contexts.ctx_mut()?, outbox.navigator.shows(Overlay::Actions));
    let Some(card) = &adventure.card else {
        if has_keyboard {
            outbox.navigator.close();
        }
        return Ok(());
    };
    // It would hide the way that is being opened, and comes back afterwards.
    if ceremony.is_at_a_way() {
        return Ok(());
    }
    let goal = context.memory(|memory| memory.area_rect("goal"));
    let figures = labels::kept_clear(&adventure, &meshes, &stage, context);
    let is_in_the_way = figures.iter().any(|figure| figure.left() < MARGIN + WIDTH + 30.0);
    let has_other_side = figures
        .iter()
        .all(|figure| figure.right() < theme::room(context).right() - BESIDE_TOOLS - WIDTH - 30.0);
    let (anchor, side, top) = match is_in_the_way && has_other_side && ceremony.focus().is_none() {
        true => (Align2::RIGHT_TOP, -BESIDE_TOOLS, MARGIN),
        false => (Align2::LEFT_TOP, MARGIN, MARGIN + goal.map_or(0.0, |goal| goal.height() + 8.0)),
    };
    let room = context.content_rect().height() - top - strip::HEIGHT - 2.0 * MARGIN - 30.0;
    let mut chosen = None;
    widgets::pinned(context, "card", anchor, vec2(side, top), |ui| {
        widgets::sheet(context).inner_margin(14).show(ui, |ui| {
            ui.set_width(WIDTH);
            ui.set_max_height(room);
            ui.spacing_mut().item_spacing.y = 7.0;
            let corner = egui::Rect::from_min_size(
                ui.cursor().min + vec2(WIDTH - 20.0, -8.0),
                egui::Vec2::splat(28.0),
            );
            egui::ScrollArea::vertical().max_height(room).min_scrolled_height(room).show(
                ui,
                |ui| {
                    show_heading(
                        ui,
                        &adventure,
                        card.subject.as_ref().map(|(_, form)| form),
                        &mut gallery,
                    );
                    for words in &card.words {
                        show_words(ui, &adventure, words, &mut gallery);
                    }
                    chosen = show_choices(ui, &adventure, card, &outbox);
                },
            );
            let close = ui.interact(corner, ui.id().with("close"), Sense::CLICK);
            widgets::fitted_text(
                ui.painter(),
                corner,
                icon::X,
                theme::icons(15.0),
                theme::palette(context).faint_ink,
            );
            chosen = chosen.take().or(close.clicked().then_some(Deed::Dismiss));
        });
    });
    let is_left = context.input(|input| input.pointer.any_click());
    if (chosen.is_some() || is_left)
        && (has_keyboard || outbox.navigator.shows(Overlay::Inventory) && chosen.is_some())
    {
        outbox.navigator.close();
    }
    outbox.deeds.write_batch(chosen);
    Ok(())
}

fn picture(
    ui: &mut Ui,
    size: f32,
    adventure: &Adventure,
    form: Option<&Form>,
    gallery: &mut Gallery,
) {
    let (area, _) = ui.allocate_exact_size(egui::Vec2::splat(size), Sense::hover());
    ui.painter().rect_filled(area, 10, theme::palette(ui.ctx()).button);
    gallery.paint(ui, area.shrink(4.0), adventure, form);
}

fn show_heading(ui: &mut Ui, adventure: &Adventure, form: Option<&Form>, gallery: &mut Gallery) {
    let story = &adventure.island.story;
    let player =
        story.items().iter().find(|item| item.is_player).map_or("", |item| &item.description);
    let (title, description) =
        form.map_or(("You".into(), player), |form| (form.title(story), form.description(story)));
    ui.horizontal_top(|ui| {
        picture(ui, 66.0, adventure, form, gallery);
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.label(widgets::heading(title, 18.0));
            ui.label(widgets::faint(ui.ctx(), description, 14.5));
        });
    });
}

fn show_words(ui: &mut Ui, adventure: &Adventure, words: &Words, gallery: &mut Gallery) {
    let (story, palette) = (&adventure.island.story, theme::palette(ui.ctx()));
    let line = |ui: &mut Ui, text: String| drop(ui.label(RichText::new(text).size(15.5)));
    match words {
        Words::Told(text) => line(ui, text.clone()),
        Words::Spoken(None, text) => line(ui, format!("“{text}”")),
        Words::Spoken(Some(speaker), text) => line(ui, format!("{speaker}: “{text}”")),
        Words::News(text) => drop(ui.label(widgets::heading(text, 15.5).color(palette.good))),
        Words::Gained(form) => {
            ui.horizontal_top(|ui| {
                picture(ui, 48.0, adventure, Some(form), gallery);
                ui.vertical(|ui| {
                    ui.spacing_mut().item_spacing.y = 0.0;
                    ui.label(
                        widgets::heading(format!("In your bag: {}", form.title(story)), 15.0)
                            .color(palette.good),
                    );
                    ui.label(widgets::faint(ui.ctx(), form.description(story), 14.0));
                });
            });
        }
        Words::SoFar(pieces, missing) => {
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing.x = 5.0;
                ui.label(widgets::faint(ui.ctx(), "So far", 14.5));
                for piece in pieces {
                    picture(ui, 48.0, adventure, Some(piece), gallery);
                }
                for _ in 0..*missing {
                    let (area, _) = ui.allocate_exact_size(egui::Vec2::splat(48.0), Sense::hover());
                    ui.painter().rect_stroke(
                        area,
                        10,
                        (1.5, palette.faint_ink),
                        egui::StrokeKind::Inside,
                    );
                    widgets::fitted_text(
                        ui.painter(),
                        area,
                        "?",
                        theme::bold(22.0),
                        palette.faint_ink,
                    );
                }
            });
        }
    }
}

fn show_choices(ui: &mut Ui, adventure: &Adventure, card: &Card, outbox: &Outbox) -> Option<Deed> {
    let has_keyboard = outbox.navigator.shows(Overlay::Actions);
    let can_be_reached = has_keyboard || outbox.navigator.shows(Overlay::Inventory);
    let mut chosen = None;
    ui.spacing_mut().item_spacing.y = 5.0;
    for (index, (label, deed)) in card.choices.iter().enumerate() {
        let glyph = match deed {
            Deed::Ask { .. } => icon::CHAT_CIRCLE,
            Deed::PutDown(_) => icon::ARROW_LINE_DOWN,
            _ => icon::HAND,
        };
        let key = if index == 0 && !has_keyboard && adventure.has_choices_at_hand() {
            "Enter"
        } else {
            ""
        };
        let button = Button::new(label).icon(glyph).key(key).size(WIDTH - 10.0, 32.0).in_column();
        let response = ui.horizontal(|ui| {
            ui.add_space(5.0);
            ui.add(if can_be_reached { button } else { button.beside_board() })
        });
        if has_keyboard {
            widgets::focus_by_default(&response.inner);
        }
        chosen = chosen.or(response.inner.clicked().then(|| deed.clone()));
    }
    chosen
}
