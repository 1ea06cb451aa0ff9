//! Places and removes balls, and offers every such change for the Workshop to weigh.

use bevy_egui::egui;
use content::palette::Palette;
use serde_json::{Value, json};

use crate::game::presentation::{
    boards::editor::{Editor, LetterGrid, Place},
    theme::widgets,
};

#[derive(Clone, Default)]
pub struct FlingEditor(LetterGrid);

impl Editor for FlingEditor {
    fn load(&mut self, puzzle: &Value) {
        self.0.load(puzzle, '.');
    }

    fn puzzle(&self) -> Value {
        json!({ "rows": self.0.rows() })
    }

    fn size(&self) -> Place {
        self.0.size()
    }

    fn tools(&mut self, ui: &mut egui::Ui) {
        let legend = "Each square shows the solutions there would be if you clicked it; × is none.";
        ui.label(widgets::faint(ui.ctx(), legend, 14.0));
        ui.horizontal(|ui| self.0.choose_size(ui, 11, '.'));
    }

    fn touch(&mut self, place: Place, erases: bool) {
        self.0.set(place, if erases || self.0.get(place) == 'o' { '.' } else { 'o' });
    }

    fn paint(
        &self,
        painter: &egui::Painter,
        squares: &dyn Fn(Place) -> egui::Rect,
        palette: &Palette,
    ) {
        for (place, square) in self.0.places().map(|place| (place, squares(place))) {
            painter.rect_filled(square.shrink(0.5), 2.0, palette.floor);
            if self.0.get(place) == 'o' {
                painter.circle(
                    square.center(),
                    square.width() * 0.43,
                    palette.yellow,
                    (2.0, palette.orange),
                );
            }
        }
    }

    fn variations(&self) -> Vec<(Place, Value)> {
        let toggled = |place| {
            let mut other = self.clone();
            other.touch(place, false);
            (place, other.puzzle())
        };
        self.0.places().map(toggled).collect()
    }
}
