//! The action menu of a thing in the world, with what it has to say.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, RichText, Sense, Ui, vec2},
};
use egui_phosphor::bold as icon;
use puzzles::story::{Form, ThingId};

use super::{Outbox, action_button, portraits::Gallery};
use crate::game::{
    play::adventure::{Adventure, Deed, state::Note},
    presentation::theme::{
        self,
        widgets::{self, Button},
    },
};

const WIDTH: f32 = 330.0;

pub(super) fn show(
    mut contexts: EguiContexts,
    adventure: Res<Adventure>,
    mut outbox: Outbox,
    mut gallery: Gallery,
) -> Result {
    let context = contexts.ctx_mut()?;
    let Some(prop) = adventure.subject.and_then(|id| adventure.prop(id)) else {
        outbox.navigator.close();
        return Ok(());
    };
    // The player stands in the middle of the window, so the menu goes beside them.
    let offset = vec2(theme::room(context).width() / 2.0 + 95.0, -10.0);
    let closed = widgets::popup(
        context,
        egui::Id::new(("menu", prop.id)),
        Align2::LEFT_CENTER,
        offset,
        WIDTH,
        |ui| {
            describe(ui, &adventure, prop.id, &prop.form, &mut gallery);
            let mut buttons = Vec::new();
            if prop.is_carryable {
                buttons.push((
                    ui.add(
                        Button::new("Pick up").icon(icon::BACKPACK).size(WIDTH, 42.0).primary(true),
                    ),
                    Some(Deed::PickUp(prop.id)),
                ));
            }
            for action in adventure.actions_on(prop.id) {
                buttons.push((
                    action_button(ui, &adventure, &action, prop.id),
                    Some(Deed::Perform(action)),
                ));
            }
            buttons.push((ui.add(Button::new("Leave").key("Esc").size(WIDTH, 38.0)), None));
            widgets::focus_by_default(&buttons[0].0);
            match buttons.into_iter().find(|(button, _)| button.clicked()) {
                Some((_, Some(deed))) => outbox.finish_with(deed),
                Some((_, None)) => outbox.navigator.close(),
                None => {}
            }
        },
    );
    if closed {
        outbox.navigator.close();
    }
    Ok(())
}

/// A thing's picture, name and description, and what it wants.
pub(super) fn describe(
    ui: &mut Ui,
    adventure: &Adventure,
    id: ThingId,
    form: &Form,
    gallery: &mut Gallery,
) {
    let (story, palette) = (&adventure.island.story, theme::palette(ui.ctx()));
    ui.horizontal_top(|ui| {
        let (area, _) = ui.allocate_exact_size(egui::Vec2::splat(72.0), Sense::hover());
        ui.painter().rect_filled(area, 12, palette.button);
        gallery.paint(ui, area.shrink(5.0), adventure, Some(form));
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.label(widgets::heading(form.title(story), 19.0));
            ui.label(widgets::faint(ui.ctx(), form.description(story), 14.5));
        });
    });
    let (greeting, wants) = (form.greeting(story), adventure.wants(id));
    // Once there is business to talk about, the greeting would only bury it.
    if let Some(greeting) = greeting.filter(|_| wants.len() < 2) {
        ui.label(RichText::new(format!("“{greeting}”")).size(15.5));
    }
    for Note { source, text } in wants {
        let line = match greeting {
            _ if source != form.title(story) => format!("{source}: “{text}”"),
            Some(_) => format!("“{text}”"),
            None => text,
        };
        ui.label(RichText::new(line).size(15.5));
    }
}
