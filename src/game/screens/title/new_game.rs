//! The choices for a new adventure.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use puzzles::Difficulty;

use super::saved_games::LONGEST_NAME;
use crate::game::{
    foundation::{
        navigation::{AddView, Navigator, Overlay},
        opening::{Embark, NewGame, Opening, Style},
    },
    play::adventure::slots::{self, Slots},
    presentation::theme::widgets,
};

pub fn plugin(app: &mut App) {
    app.add_overlay(Overlay::NewGame, show);
}

struct Form {
    name: String,
    seed: String,
    game: NewGame,
}

fn show(
    mut contexts: EguiContexts,
    mut navigator: Navigator,
    mut openings: MessageWriter<Opening>,
    slots: Res<Slots>,
    mut kept: Local<Option<Form>>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let form = kept.get_or_insert_with(|| Form {
        name: String::new(),
        seed: String::new(),
        game: NewGame::random(),
    });
    let mut pressed = None;
    let dismissed = widgets::dialog(context, "A new adventure", 660.0, |ui| {
        let usual = slots::usual_name(slots::vacant(slots.on_the_island()));
        ui.horizontal(|ui| {
            widgets::row_label(ui, "Name");
            widgets::field(ui, "Name", &mut form.name, &usual, LONGEST_NAME);
        });
        let grades = Difficulty::ALL.into_iter().zip(["1", "2", "3", "4", "5"]).collect::<Vec<_>>();
        widgets::choice(ui, "Difficulty", &mut form.game.difficulty, &grades);
        widgets::choice(
            ui,
            "Way to play",
            &mut form.game.style,
            &[(Style::Open, "Think it out"), (Style::Guided, "Guided"), (Style::Risky, "Risky")],
        );
        ui.horizontal(|ui| {
            widgets::row_label(ui, "Seed");
            widgets::field(ui, "Seed", &mut form.seed, "Leave empty for a surprise", 18);
            form.seed.retain(|letter| letter.is_ascii_digit());
        });
        let about = match form.game.style {
            Style::Open => {
                "Try any idea that you have. A sensible one works, and none can leave you stuck."
            }
            Style::Guided => "Menus offer you the steps that help, and nothing else.",
            Style::Risky => {
                "Menus offer everything, mistakes included. From a dead end, there is a way back."
            }
        };
        ui.label(widgets::faint(context, about, 15.0));
        if slots.on_the_island().any(|slot| !slot.label.is_blank) {
            ui.label(widgets::faint(
                context,
                "What you have played so far stays, under Saved adventures.",
                15.0,
            ));
        }
        pressed = ui.horizontal(|ui| widgets::answers(ui, &["Start", "Cancel"], 200.0)).inner;
    });
    if pressed == Some(0) {
        let new_game = NewGame { seed: form.seed.parse().unwrap_or(form.game.seed), ..form.game };
        let name = Some(form.name.trim().to_owned()).filter(|name| !name.is_empty());
        openings.write(Opening::Adventure(Embark { new_game: Some(new_game), name, ..default() }));
    }
    if dismissed || pressed.is_some() {
        *kept = None;
        navigator.close();
    }
    Ok(())
}
