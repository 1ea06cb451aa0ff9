//! The premise, the ending, and the questions that the adventure asks.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, RichText, vec2},
};

use super::Outbox;
use crate::game::{
    foundation::navigation::Screen,
    play::adventure::{Adventure, Deed},
    presentation::theme::widgets,
};

/// A card low in the window, under a view of the island. Says which button was pressed.
fn story_card(context: &egui::Context, title: &str, text: &str, labels: &[&str]) -> Option<usize> {
    let mut pressed = None;
    widgets::popup(
        context,
        egui::Id::new(title),
        Align2::CENTER_BOTTOM,
        vec2(0.0, -18.0),
        800.0,
        |ui| {
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| {
                    ui.set_width(590.0);
                    ui.spacing_mut().item_spacing.y = 2.0;
                    ui.label(widgets::heading(title, 28.0));
                    ui.label(RichText::new(text).size(16.5));
                });
                ui.vertical(|ui| pressed = widgets::answers(ui, labels, 196.0));
            });
        },
    );
    pressed
}

pub(super) fn premise(
    mut contexts: EguiContexts,
    adventure: Res<Adventure>,
    mut outbox: Outbox,
) -> Result {
    let ground = &adventure.island.ground;
    if story_card(contexts.ctx_mut()?, &ground.title, &ground.premise, &["Begin"]).is_some() {
        outbox.navigator.close();
    }
    Ok(())
}

pub(super) fn ending(
    mut contexts: EguiContexts,
    adventure: Res<Adventure>,
    mut outbox: Outbox,
) -> Result {
    let text = format!(
        "{}\nThat was seed {}. Another seed makes another island.",
        adventure.island.ground.ending,
        adventure.now.game.seed()
    );
    match story_card(contexts.ctx_mut()?, "The end", &text, &["Title screen", "Look around"]) {
        Some(0) => outbox.navigator.go_to(Screen::Title),
        Some(_) => outbox.navigator.close(),
        None => {}
    }
    Ok(())
}

/// Asks whether to do a deed.
fn ask(
    context: &egui::Context,
    title: &str,
    text: &str,
    labels: [&str; 2],
    deed: Deed,
    outbox: &mut Outbox,
) {
    let mut pressed = None;
    let dismissed = widgets::dialog(context, title, 480.0, |ui| {
        ui.label(text);
        ui.add_space(6.0);
        pressed = ui.horizontal(|ui| widgets::answers(ui, &labels, 235.0)).inner;
    });
    match pressed {
        Some(0) => outbox.finish_with(deed),
        _ if dismissed || pressed.is_some() => outbox.navigator.close(),
        _ => {}
    }
}

pub(super) fn regenerate(
    mut contexts: EguiContexts,
    adventure: Res<Adventure>,
    mut outbox: Outbox,
) -> Result {
    let text = format!(
        "What you have done and found in {} is put back, and you keep what earlier areas gave you. Undo brings this puzzle back.",
        adventure.area_title(adventure.here())
    );
    ask(
        contexts.ctx_mut()?,
        "A new puzzle here?",
        &text,
        ["New puzzle", "Keep this one"],
        Deed::RegenerateAnyway,
        &mut outbox,
    );
    Ok(())
}

pub(super) fn lost(
    mut contexts: EguiContexts,
    adventure: Res<Adventure>,
    mut outbox: Outbox,
) -> Result {
    let title = if adventure.now.game.failure().is_some() { "Oh dear" } else { "A dead end" };
    ask(
        contexts.ctx_mut()?,
        title,
        &widgets::quoted(adventure.lost.as_deref().unwrap_or_default()),
        ["Go back to before", "Stay here"],
        Deed::GoBack,
        &mut outbox,
    );
    Ok(())
}
