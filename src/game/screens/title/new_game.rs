//! The choices for a new adventure.

use bevy::prelude::*;
use bevy_egui::EguiContexts;
use puzzles::{Difficulty, story::Mode};

use super::saved_games::LONGEST_NAME;
use crate::game::{
    foundation::{
        navigation::{AddView, Navigator, Overlay},
        opening::{Embark, NewGame, Opening},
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
            "Actions",
            &mut form.game.mode,
            &[(Mode::OwnRules, "Only useful ones"), (Mode::EveryRule, "Every rule")],
        );
        ui.horizontal(|ui| {
            widgets::row_label(ui, "Seed");
            widgets::field(ui, "Seed", &mut form.seed, "Leave empty for a surprise", 18);
            form.seed.retain(|letter| letter.is_ascii_digit());
        });
        let about = match form.game.mode {
            Mode::OwnRules => "You are only offered what helps, so you can never get stuck.",
            Mode::EveryRule => {
                "Anything goes, mistakes included. If you reach a dead end, the game offers a way back."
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
