//! How many puzzles of each kind and grade were begun and solved.

use bevy_egui::egui::{self, Ui};
use puzzles::Difficulty;

use super::{Offer, page};
use crate::game::{
    play::session::Outcome,
    presentation::{
        panels::caption,
        theme::{forms, widgets},
    },
};

const COLUMN: f32 = 126.0;

pub(super) fn show(ui: &mut Ui, offers: &[Offer]) {
    page(ui, |ui| {
        egui::Grid::new("statistics").spacing([8.0, 5.0]).striped(true).show(ui, |ui| {
            ui.add_sized([COLUMN, 24.0], egui::Label::new(""));
            for grade in Difficulty::ALL {
                ui.add_sized(
                    [COLUMN, 24.0],
                    egui::Label::new(widgets::heading(format!("Grade {grade}"), 16.0)),
                );
            }
            ui.end_row();
            for offer in offers {
                ui.label(widgets::heading(offer.about.title, 17.0));
                for grade in Difficulty::ALL {
                    let [begun, finished, alone] =
                        [Outcome::Begun, Outcome::Helped, Outcome::Solved]
                            .map(|least| offer.results.played.count(grade, least));
                    match begun {
                        0 => caption(ui, COLUMN, "0", "none begun"),
                        _ => caption(
                            ui,
                            COLUMN,
                            &format!("{finished} of {begun}"),
                            &format!("{alone} without help"),
                        ),
                    }
                }
                ui.end_row();
            }
        });
        forms::note(ui, "Puzzles solved, of those on which you made a move.");
    });
}
