//! The player's choice of joint panels, size and symbols.

use bevy_egui::egui;
use egui_phosphor::bold as icon;
use puzzles::witness::{Choices, Clue};

use crate::game::presentation::theme::widgets::{self, Button};

const CLUES: [(Clue, &str); 9] = [
    (Clue::Dot, "Dots"),
    (Clue::Gap, "Gaps"),
    (Clue::Square, "Squares"),
    (Clue::Star, "Stars"),
    (Clue::Triangle, "Triangles"),
    (Clue::Eliminator, "Three-spokes"),
    (Clue::Polyomino, "Blocks"),
    (Clue::Rotatable, "Tilted blocks"),
    (Clue::Negative, "Hollow blocks"),
];

pub fn show(ui: &mut egui::Ui, choices: &mut Choices) {
    widgets::choice(ui, "Panels", &mut choices.joint, &[(false, "One"), (true, "Three, joint")]);
    widgets::choice(
        ui,
        "Size",
        &mut choices.size,
        &[
            (None, "By grade"),
            (Some(3), "3×3"),
            (Some(4), "4×4"),
            (Some(5), "5×5"),
            (Some(6), "6×6"),
            (Some(7), "7×7"),
        ],
    );
    ui.add_space(4.0);
    ui.label("Symbols. With none picked, the grade decides.");
    let width = ((ui.available_width() - 2.0 * ui.spacing().item_spacing.x) / 3.0).floor();
    for row in CLUES.chunks(3) {
        ui.horizontal(|ui| {
            for &(clue, name) in row {
                let is_picked = choices.symbols.contains(&clue);
                if ui
                    .add(
                        Button::new(name)
                            .icon(if is_picked { icon::CHECK } else { "" })
                            .size(width, 40.0)
                            .primary(is_picked),
                    )
                    .clicked()
                {
                    choices.symbols.retain(|&other| other != clue);
                    choices.symbols.extend((!is_picked).then_some(clue));
                    choices.symbols.sort_unstable();
                }
            }
        });
    }
}
