//! Draws a level square by square. Goals lie under crates and the keeper.

use bevy_egui::egui;
use content::palette::Palette;
use egui_phosphor::bold as icon;
use serde_json::Value;

use crate::game::presentation::{
    boards::editor::{Brush, Editor, LetterGrid, Place},
    theme,
};

/// The brushes after these are only what mixing them gives.
const OFFERED: usize = 5;
const LETTERS: [char; 7] = ['#', ' ', '$', '.', '@', '*', '+'];

#[derive(Default)]
pub struct SokobanEditor(LetterGrid);

fn brushes(palette: &Palette) -> Vec<Brush> {
    let on_goal = palette.goal.mixed(palette.floor, 0.6);
    let looks = [
        ("wall", palette.wall, "", palette.wall),
        ("floor", palette.floor, "", palette.floor),
        ("crate", palette.floor, icon::PACKAGE, palette.timber_dark),
        ("goal", on_goal, icon::TARGET, palette.goal),
        ("keeper", palette.floor, icon::PERSON, palette.clothes),
        ("", on_goal, icon::CHECK_SQUARE, palette.good),
        ("", on_goal, icon::PERSON_SIMPLE_CIRCLE, palette.clothes),
    ];
    let brush =
        |(letter, (name, ground, icon, colour))| Brush { letter, name, ground, icon, colour };
    LETTERS.into_iter().zip(looks).map(brush).collect()
}

impl Editor for SokobanEditor {
    fn load(&mut self, puzzle: &Value) {
        self.0.load(puzzle, ' ');
    }

    fn puzzle(&self) -> Value {
        serde_json::json!({ "rows": self.0.rows() })
    }

    fn size(&self) -> Place {
        self.0.size()
    }

    fn tools(&mut self, ui: &mut egui::Ui) {
        self.0.choose_brush(ui, &brushes(&theme::palette(ui.ctx()))[..OFFERED]);
        ui.horizontal(|ui| self.0.choose_size(ui, 32, '#'));
    }

    fn touch(&mut self, place: Place, erases: bool) {
        let (brush, old) = (if erases { ' ' } else { LETTERS[self.0.brush] }, self.0.get(place));
        if brush == '@' {
            self.0.replace_all('@', ' ');
            self.0.replace_all('+', '.');
        }
        let letter = match (brush, old) {
            ('$', '.' | '*' | '+') | ('.', '$' | '*') => '*',
            ('@', '.' | '*' | '+') | ('.', '@' | '+') => '+',
            _ => brush,
        };
        self.0.set(place, letter);
    }

    fn paint(
        &self,
        painter: &egui::Painter,
        squares: &dyn Fn(Place) -> egui::Rect,
        palette: &Palette,
    ) {
        self.0.paint(painter, squares, &brushes(palette));
    }
}
