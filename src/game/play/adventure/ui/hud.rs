//! The panels around the island: where you are, what to do, what you hold, and the tools.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Sense, Ui, vec2},
};
use egui_phosphor::bold as icon;

use super::{Outbox, card, portraits::Gallery, strip};
use crate::game::{
    foundation::{
        action::{Action, BoardInput},
        navigation::Overlay,
    },
    play::adventure::{Adventure, Ceremony, hints::Hint, state::Caption, world::Rig},
    presentation::{
        panels::{self, tool},
        remark::{self, Remark, Tone},
        theme::{self, MARGIN, prompts, widgets},
    },
};

const SLOT: f32 = 46.0;

pub(super) fn show(
    mut contexts: EguiContexts,
    (adventure, ceremony): (Res<Adventure>, Res<Ceremony>),
    outbox: Outbox,
    actions: MessageWriter<Action>,
    mut rig: ResMut<Rig>,
    mut gallery: Gallery,
) -> Result {
    let (context, mut senders) = (contexts.ctx_mut()?, (outbox, actions));
    let is_cramped = theme::is_cramped(context);
    widgets::pinned(context, "goal", Align2::LEFT_TOP, vec2(MARGIN, MARGIN), |ui| {
        widgets::sheet(context)
            .inner_margin(egui::Margin::symmetric(14, 8))
            .show(ui, |ui| show_goal(ui, &adventure, is_cramped));
    });
    panels::toolbar(
        context,
        Align2::RIGHT_TOP,
        &mut senders,
        |ui, (outbox, actions)| show_main_tools(ui, &adventure, outbox, actions),
        |ui, (outbox, actions)| show_other_tools(ui, &adventure, outbox, actions, &mut rig),
    );
    let (mut outbox, mut actions) = senders;
    if adventure.is_guided() && adventure.held().next().is_some() {
        widgets::pinned(context, "held", Align2::LEFT_BOTTOM, vec2(MARGIN, -MARGIN), |ui| {
            widgets::sheet(context)
                .inner_margin(6)
                .show(ui, |ui| show_held(ui, &adventure, &mut gallery, &mut outbox));
        });
    }
    let remark = if ceremony.is_entering() {
        None
    } else if ceremony.is_celebrating() {
        let words = match &adventure.caption {
            Some(Caption::Said(note)) => note.text.clone(),
            _ => format!("{} is solved!", adventure.area_title(adventure.here())),
        };
        Some(Remark::new(Tone::Plain, words).offering(
            "Skip",
            "Enter",
            Action::Board(BoardInput::Confirm),
        ))
    } else {
        remark_on(&adventure, !is_cramped && !outbox.navigator.shows(Overlay::Inventory))
    };
    if let Some(remark) = remark {
        let has_strip = !adventure.is_guided() && strip::is_in_view(&ceremony, &outbox);
        let taken = if has_strip { strip::HEIGHT + 8.0 } else { 0.0 };
        actions.write_batch(remark::show(context, &remark, MARGIN + taken));
    }
    Ok(())
}

fn show_main_tools(
    ui: &mut Ui,
    adventure: &Adventure,
    outbox: &mut Outbox,
    actions: &mut MessageWriter<Action>,
) {
    panels::menu_button(ui, &mut outbox.navigator);
    for (button, action) in [
        (tool("Undo", icon::ARROW_U_UP_LEFT, "Z").enabled(adventure.can_undo()), Action::Undo),
        (tool("Hint", icon::LIGHTBULB, "H"), Action::Hint),
    ] {
        actions.write_batch(ui.add(button).clicked().then_some(action));
    }
    // A mouse needs no button for the strip.
    if adventure.is_guided() || prompts::is_pad_in_hand(ui.ctx()) {
        let can_combine = adventure.is_guided()
            && adventure.held().any(|(id, _)| !adventure.actions_on(id).is_empty());
        if ui.add(tool("Bag", icon::BACKPACK, "Tab").primary(can_combine)).clicked() {
            outbox.navigator.show(Overlay::Inventory);
        }
    }
}

/// Says whether to fold them away. The camera's stay, to be pressed again.
fn show_other_tools(
    ui: &mut Ui,
    adventure: &Adventure,
    outbox: &mut Outbox,
    actions: &mut MessageWriter<Action>,
    rig: &mut Rig,
) -> bool {
    let mut is_used = false;
    for (button, overlay) in [
        (tool("Journal", icon::BOOK_OPEN, "J"), Overlay::Journal),
        (tool("Help", icon::QUESTION, "F1"), Overlay::Help),
    ] {
        if ui.add(button).clicked() {
            outbox.navigator.show(overlay);
            is_used = true;
        }
    }
    for (button, action) in [
        (tool("Highlight", icon::EYE, "X").primary(adventure.is_highlighting), Action::Highlight),
        (tool("Left", icon::ARROW_ARC_LEFT, "Q"), Action::Turn(-1.0)),
        (tool("Right", icon::ARROW_ARC_RIGHT, "E"), Action::Turn(1.0)),
    ] {
        if ui.add(if action == Action::Highlight { button } else { button.repeatable() }).clicked()
        {
            actions.write(action);
            is_used |= action == Action::Highlight;
        }
    }
    if ui.add(tool("Zoom", icon::MAGNIFYING_GLASS, "PgUp/Dn").repeatable()).clicked() {
        rig.cycle_zoom();
    }
    let is_renewed = ui.add(tool("New", icon::SPARKLE, "R")).clicked();
    actions.write_batch(is_renewed.then_some(Action::NewPuzzle));
    is_used || is_renewed
}

fn show_goal(ui: &mut Ui, adventure: &Adventure, is_cramped: bool) {
    ui.set_width(if is_cramped { 170.0 } else { card::WIDTH });
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.spacing_mut().interact_size.y = 0.0;
    ui.horizontal_wrapped(|ui| {
        ui.label(widgets::heading(adventure.area_title(adventure.here()), 17.0));
        ui.label(widgets::faint(ui.ctx(), adventure.progress(), 13.5));
    });
    if !is_cramped {
        ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| {
            ui.label(egui::RichText::new(adventure.bearings()).size(14.5))
        });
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
        ).on_pad("[Enter] uses it on what you stand beside, and [Tab] on yourself or another item. [Esc] puts it back."),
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
        None if !adventure.is_guided() => match adventure.held().next() {
            Some(_) => Remark::new(Tone::Plain, "Click an item, then what to use it on.")
                .on_pad("[Tab] opens the bag. Pick an item, then walk up to what to use it on."),
            None if !adventure.now.seen.is_empty() => return None,
            None => Remark::new(Tone::Plain, "Click people, things or the ground.")
                .on_pad("Walk up to people and things, and press [Enter]."),
        },
        None if adventure.can_undo() => return None,
        None => Remark::new(
            Tone::Plain,
            "Click the ground to walk, or use WASD. Click people and things to see what they want.\nThings on pale mats can be picked up, and combined in your bag.",
        ).on_pad("Walk up to people and things, and press [Enter] to see what they want.\nThings on pale mats can be picked up, and combined in your bag."),
    })
}
