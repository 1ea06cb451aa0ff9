//! What a kind gives the Workshop's board editor, and a grid of letters that three kinds share.

use bevy_egui::egui::{self, Align2, Painter, Rect, Ui};
use content::palette::{Colour, Palette};
use itertools::iproduct;
use serde::Deserialize;
use serde_json::Value;

use crate::game::presentation::theme::{self, forms};

/// A column and a row.
pub type Place = (usize, usize);

/// A board being drawn. It need not be a valid puzzle, so it comes and goes as the kind's JSON.
pub trait Editor: Send + Sync {
    fn load(&mut self, puzzle: &Value);
    fn puzzle(&self) -> Value;
    fn size(&self) -> Place;
    /// Shows the brushes, and whatever else can be set.
    fn tools(&mut self, ui: &mut Ui);
    /// Uses the brush, or the eraser.
    fn touch(&mut self, place: Place, erases: bool);
    fn paint(&self, painter: &Painter, squares: &dyn Fn(Place) -> Rect, palette: &Palette);
    /// For each square on which to show it, the puzzle that a click there would give.
    fn variations(&self) -> Vec<(Place, Value)> {
        Vec::new()
    }
}

pub struct Brush {
    pub letter: char,
    pub name: &'static str,
    pub ground: Colour,
    pub icon: &'static str,
    pub colour: Colour,
}

#[derive(Clone, Default)]
pub struct LetterGrid {
    letters: Vec<Vec<char>>,
    pub brush: usize,
}

impl LetterGrid {
    pub fn load(&mut self, puzzle: &Value, filler: char) {
        let rows = Vec::<String>::deserialize(&puzzle["rows"]).unwrap_or_default();
        self.letters = rows.iter().map(|row| row.chars().collect()).collect();
        self.resize((self.letters.iter().map(Vec::len).max().unwrap_or(0), rows.len()), filler);
    }

    pub fn rows(&self) -> Vec<String> {
        self.letters.iter().map(String::from_iter).collect()
    }

    pub fn size(&self) -> Place {
        (self.letters.first().map_or(0, Vec::len), self.letters.len())
    }

    pub fn places(&self) -> impl Iterator<Item = Place> + use<> {
        iproduct!(0..self.size().0, 0..self.size().1)
    }

    pub fn get(&self, (x, y): Place) -> char {
        self.letters[y][x]
    }

    pub fn set(&mut self, (x, y): Place, letter: char) {
        self.letters[y][x] = letter;
    }

    pub fn replace_all(&mut self, old: char, new: char) {
        for letter in self.letters.iter_mut().flatten().filter(|letter| **letter == old) {
            *letter = new;
        }
    }

    fn resize(&mut self, (width, height): Place, filler: char) {
        self.letters.resize(height.max(1), Vec::new());
        for row in &mut self.letters {
            row.resize(width.max(1), filler);
        }
    }

    pub fn choose_size(&mut self, ui: &mut Ui, largest: usize, filler: char) {
        let mut size = self.size();
        choose_size(ui, &mut size, largest);
        self.resize(size, filler);
    }

    pub fn choose_brush(&mut self, ui: &mut Ui, brushes: &[Brush]) {
        ui.horizontal_wrapped(|ui| {
            for (index, brush) in brushes.iter().enumerate() {
                if forms::chip(ui, brush.name, brush.icon, index == self.brush) {
                    self.brush = index;
                }
            }
        });
    }

    pub fn paint(&self, painter: &Painter, squares: &dyn Fn(Place) -> Rect, brushes: &[Brush]) {
        for place in self.places() {
            let Some(brush) = brushes.iter().find(|brush| brush.letter == self.get(place)) else {
                continue;
            };
            let square = squares(place);
            painter.rect_filled(square.shrink(0.5), 2.0, brush.ground);
            let font = theme::icons((square.width() * 0.78).round().max(1.0));
            painter.text(
                square.center(),
                Align2::CENTER_CENTER,
                brush.icon,
                font,
                egui::Color32::from(brush.colour),
            );
        }
    }
}

pub fn choose_size(ui: &mut Ui, (width, height): &mut Place, largest: usize) {
    ui.label("Size");
    forms::number(ui, "Width", width, 1..=largest);
    ui.label("×");
    forms::number(ui, "Height", height, 1..=largest);
}
