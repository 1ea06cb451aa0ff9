//! The choices for a new adventure.

use bevy::prelude::*;
use bevy_egui::{EguiContexts, egui};
use puzzles::{Difficulty, story::Mode};

use crate::game::{
    foundation::{
        navigation::Navigator,
        opening::{Embark, NewGame, Opening},
    },
    play::adventure::has_save,
    presentation::theme::{self, widgets},
    services::save::Store,
};

pub(super) struct Form {
    seed: String,
    game: NewGame,
}

pub(super) fn show(
    mut contexts: EguiContexts,
    mut navigator: Navigator,
    mut openings: MessageWriter<Opening>,
    store: Res<Store>,
    mut kept: Local<Option<Form>>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let form = kept.get_or_insert_with(|| Form { seed: String::new(), game: NewGame::random() });
    let mut pressed = None;
    let dismissed = widgets::dialog(context, "A new adventure", 660.0, |ui| {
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
            let field = egui::TextEdit::singleline(&mut form.seed)
                .hint_text("Leave empty for a surprise")
                .char_limit(18)
                .font(theme::regular(17.0));
            let field =
                ui.add(field.margin(egui::Margin::symmetric(12, 8)).desired_width(f32::INFINITY));
            widgets::record(ui, "Seed", field.rect);
            form.seed.retain(|letter| letter.is_ascii_digit());
        });
        let about = match form.game.mode {
            Mode::OwnRules => "You are only offered what helps, so you can never get stuck.",
            Mode::EveryRule => {
                "Anything goes, mistakes included. If you reach a dead end, the game offers a way back."
            }
        };
        ui.label(widgets::faint(context, about, 15.0));
        if has_save(&store) {
            ui.label(widgets::faint(context, "Starting replaces your saved adventure.", 15.0));
        }
        pressed = ui.horizontal(|ui| widgets::answers(ui, &["Start", "Cancel"], 200.0)).inner;
    });
    if pressed == Some(0) {
        let new_game = NewGame { seed: form.seed.parse().unwrap_or(form.game.seed), ..form.game };
        openings.write(Opening::Adventure(Embark { folder: None, new_game: Some(new_game) }));
    }
    if dismissed || pressed.is_some() {
        *kept = None;
        navigator.close();
    }
    Ok(())
}
