//! The panels around the island: where you are, what to do, what you hold, and the tools.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Sense, Ui, vec2},
};
use egui_phosphor::bold as icon;

use super::{Outbox, portraits::Gallery, strip};
use crate::game::{
    foundation::{action::Action, navigation::Overlay},
    play::adventure::{Adventure, hints::Hint, state::Caption, world::Rig},
    presentation::{
        panels::{self, TOOL},
        remark::{self, Remark, Tone},
        theme::{
            self, MARGIN,
            widgets::{self, Button},
        },
    },
};

const SLOT: f32 = 46.0;

pub(super) fn show(
    mut contexts: EguiContexts,
    adventure: Res<Adventure>,
    mut outbox: Outbox,
    mut actions: MessageWriter<Action>,
    mut rig: ResMut<Rig>,
    mut gallery: Gallery,
) -> Result {
    let context = contexts.ctx_mut()?;
    panels::panel(context, "place", Align2::LEFT_TOP, |ui| {
        panels::menu_button(ui, &mut outbox.navigator);

        panels::caption(ui, 170.0, adventure.area_title(adventure.here()), &adventure.progress());
    });
    let is_cramped = theme::is_cramped(context);
    if !is_cramped {
        panels::panel(context, "goal", Align2::RIGHT_TOP, |ui| {
            show_goal(ui, &adventure, &mut outbox)
        });
    }
    let mut tools = |ui: &mut Ui, height| {
        show_tools(ui, height, &adventure, &mut outbox, &mut actions, &mut rig)
    };
    let taken = if adventure.is_guided() {
        panels::panel(context, "adventure tools", Align2::CENTER_BOTTOM, |ui| tools(ui, TOOL.y));
        TOOL.y + 24.0
    } else {
        // The strip has the bottom of the window, so the tools go down its side.
        let height = ((context.content_rect().height() - 118.0 - strip::HEIGHT) / 8.0 - 5.0)
            .clamp(38.0, 58.0);
        widgets::pinned(
            context,
            "side tools",
            Align2::LEFT_TOP,
            vec2(MARGIN, MARGIN + 70.0),
            |ui| {
                widgets::sheet(context).inner_margin(6).show(ui, |ui| {
                    ui.spacing_mut().item_spacing.y = 4.0;
                    tools(ui, height);
                });
            },
        );
        strip::HEIGHT + 8.0
    };
    if adventure.is_guided() && adventure.held().next().is_some() {
        widgets::pinned(context, "held", Align2::LEFT_TOP, vec2(MARGIN, MARGIN + 72.0), |ui| {
            widgets::sheet(context)
                .inner_margin(6)
                .show(ui, |ui| show_held(ui, &adventure, &mut gallery, &mut outbox));
        });
    }
    if let Some(remark) = remark_on(&adventure, !is_cramped) {
        actions.write_batch(remark::show(context, &remark, MARGIN + taken));
    }
    Ok(())
}

fn show_tools(
    ui: &mut Ui,
    height: f32,
    adventure: &Adventure,
    outbox: &mut Outbox,
    actions: &mut MessageWriter<Action>,
    rig: &mut Rig,
) {
    // Beside the Workshop, a row has room only for a designer's tools.
    let has_room = !adventure.is_guided() || !theme::is_cramped(ui.ctx());
    let tool = |label, glyph, key| {
        panels::tool(label, glyph, if height > 54.0 { key } else { "" }).size(TOOL.x, height)
    };
    if adventure.is_guided() {
        let can_combine = adventure.held().any(|(id, _)| !adventure.actions_on(id).is_empty());
        if ui.add(tool("Bag", icon::BACKPACK, "Tab").primary(can_combine)).clicked() {
            outbox.navigator.show(Overlay::Inventory);
        }
    }
    if has_room && ui.add(tool("Journal", icon::BOOK_OPEN, "J")).clicked() {
        outbox.navigator.show(Overlay::Journal);
    }
    for (button, action) in [
        (tool("Highlight", icon::EYE, "X").primary(adventure.is_highlighting), Action::Highlight),
        (tool("Hint", icon::LIGHTBULB, "H"), Action::Hint),
        (tool("Undo", icon::ARROW_U_UP_LEFT, "Z").enabled(adventure.can_undo()), Action::Undo),
        (tool("New", icon::SPARKLE, "R"), Action::NewPuzzle),
    ] {
        if (has_room || action != Action::Hint) && ui.add(button).clicked() {
            actions.write(action);
        }
    }
    for (label, glyph, key, steps) in
        [("Left", icon::ARROW_ARC_LEFT, "Q", -1.0), ("Right", icon::ARROW_ARC_RIGHT, "E", 1.0)]
    {
        if has_room && ui.add(tool(label, glyph, key)).clicked() {
            rig.turn(steps);
        }
    }
    if has_room && ui.add(tool("Zoom", icon::MAGNIFYING_GLASS, "PgUp/Dn")).clicked() {
        rig.cycle_zoom();
    }
}

fn show_goal(ui: &mut Ui, adventure: &Adventure, outbox: &mut Outbox) {
    ui.add_space(6.0);
    ui.add_sized(
        [22.0, 44.0],
        egui::Label::new(widgets::icon(icon::FLAG, 22.0, theme::palette(ui.ctx()).accent)),
    );
    ui.allocate_ui_with_layout(
        vec2(380.0, 44.0),
        egui::Layout::left_to_right(egui::Align::Center),
        |ui| {
            ui.set_min_size(vec2(380.0, 44.0));
            ui.add(egui::Label::new(egui::RichText::new(adventure.bearings()).size(15.5)).wrap());
        },
    );
    if ui.add(Button::new("Help").icon(icon::QUESTION).key("F1").beside_board()).clicked() {
        outbox.navigator.show(Overlay::Help);
    }
}

fn show_held(ui: &mut Ui, adventure: &Adventure, gallery: &mut Gallery, outbox: &mut Outbox) {
    let room = ((ui.ctx().content_rect().height() - 200.0) / (SLOT + 4.0)) as usize;
    let held: Vec<_> = adventure.held().collect();
    ui.spacing_mut().item_spacing.y = 4.0;
    for (id, form) in &held[held.len().saturating_sub(room)..] {
        let slot = widgets::pressable(
            ui,
            &format!("Held: {}", adventure.title(*id)),
            egui::Vec2::splat(SLOT),
            Sense::CLICK,
            theme::palette(ui.ctx()).button,
        );
        gallery.paint(ui, slot.rect.shrink(4.0), adventure, Some(form));
        if slot.clicked() {
            outbox.navigator.show(Overlay::Inventory);
        }
    }
}

fn remark_on(adventure: &Adventure, has_room_to_teach: bool) -> Option<Remark> {
    Some(match &adventure.caption {
        _ if adventure.is_generating() => Remark::new(Tone::Busy, "Making a new puzzle…"),
        _ if adventure.lost.is_some() => Remark::new(Tone::Warning, "This can no longer be won.")
            .offering("Undo", "Z", Action::Undo),
        _ if let Some(item) = adventure.holding => Remark::new(
            Tone::Plain,
            format!(
                "Use {} on a thing, a person, another item, or yourself. Esc puts it back.",
                adventure.the(item)
            ),
        ),
        Some(Caption::Hint(Hint { text: None, .. })) => Remark::new(Tone::Busy, "Thinking…"),
        Some(Caption::Hint(Hint { text: Some(text), is_plainest: true, .. })) => {
            Remark::new(Tone::Hint, text)
        }
        Some(Caption::Hint(Hint { text: Some(text), .. })) => {
            Remark::new(Tone::Hint, text).offering("Tell me more", "H", Action::Hint)
        }
        Some(Caption::Said(note)) => {
            Remark::new(Tone::Plain, format!("{}: {}", note.source, note.text))
        }
        Some(Caption::Plain(text)) => Remark::new(Tone::Plain, text),
        None if !has_room_to_teach || !adventure.now.recipes.is_empty() => return None,
        None if !adventure.is_guided() => Remark::new(
            Tone::Plain,
            match adventure.held().next() {
                Some(_) => {
                    "To use something, click it in your bag and then click what to use it on. Or drag it, or press Tab."
                }
                None if !adventure.now.seen.is_empty() => return None,
                None => {
                    "Click people and things to talk, look or pick up. Click the ground to walk, or use WASD."
                }
            },
        ),
        None if adventure.can_undo() => return None,
        None => Remark::new(
            Tone::Plain,
            "Click the ground to walk, or use WASD. Click people and things to see what they want.\nThings on pale mats can be picked up, and combined in your bag.",
        ),
    })
}
