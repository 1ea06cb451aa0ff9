//! Draws a dungeon square by square.

use bevy_egui::egui;
use content::palette::Palette;
use puzzles::dungeon::{Buff, Level, Tile};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::look;
use crate::game::presentation::{
    boards::editor::{Brush, Editor, LetterGrid, Place},
    theme::{self, forms},
};

const TILES: [Tile; 14] = [
    Tile::Wall,
    Tile::Floor,
    Tile::Start,
    Tile::Finish,
    Tile::Monster(0),
    Tile::Monster(1),
    Tile::Monster(2),
    Tile::Monster(3),
    Tile::Trap,
    Tile::Decoy,
    Tile::Clue,
    Tile::Buff(Buff::Battle),
    Tile::Buff(Buff::Disarm),
    Tile::Buff(Buff::TrueSight),
];

#[derive(Default)]
pub struct DungeonEditor {
    grid: LetterGrid,
    health: u32,
    damage: Damage,
}

#[derive(Default, Serialize, Deserialize)]
struct Damage {
    monsters: [u32; 4],
    trap: u32,
}

fn brushes(palette: &Palette) -> Vec<Brush> {
    let brush = |tile: Tile| {
        let look = look(tile, palette);
        let ground = if tile == Tile::Wall { palette.wall } else { palette.floor };
        let icon = if tile == Tile::Wall { "" } else { look.icon };
        Brush { letter: tile.letter(), name: look.name, ground, icon, colour: look.colour }
    };
    TILES.map(brush).into()
}

impl Editor for DungeonEditor {
    fn load(&mut self, puzzle: &Value) {
        self.grid.load(puzzle, '#');
        (self.health, self.damage) = (
            puzzle["health"].as_u64().unwrap_or(1) as u32,
            Damage::deserialize(&puzzle["damage"]).unwrap_or_default(),
        );
        // JSON lists decoys and clues apart from the rows.
        if let Ok(level) = Level::deserialize(puzzle) {
            for square in level.squares() {
                let (x, y) = level.coordinates(square);
                self.grid.set((x as usize, y as usize), level.tile(square).letter());
            }
        }
    }

    fn puzzle(&self) -> Value {
        serde_json::json!({ "rows": self.grid.rows(), "health": self.health, "damage": self.damage })
    }

    fn size(&self) -> Place {
        self.grid.size()
    }

    fn tools(&mut self, ui: &mut egui::Ui) {
        self.grid.choose_brush(ui, &brushes(&theme::palette(ui.ctx())));
        ui.horizontal(|ui| {
            self.grid.choose_size(ui, 32, '#');
            ui.label("Health");
            forms::number(ui, "Health", &mut self.health, 1..=999);
        });
        ui.horizontal(|ui| {
            ui.label("Monsters cost");
            for (number, damage) in (1..).zip(&mut self.damage.monsters) {
                forms::number(ui, &format!("Monster {number} costs"), damage, 1..=99);
            }
            ui.label("Trap");
            forms::number(ui, "A trap costs", &mut self.damage.trap, 1..=99);
        });
    }

    fn touch(&mut self, place: Place, erases: bool) {
        let letter = if erases { '.' } else { TILES[self.grid.brush].letter() };
        if matches!(letter, 'S' | 'F') {
            self.grid.replace_all(letter, '.');
        }
        self.grid.set(place, letter);
    }

    fn paint(
        &self,
        painter: &egui::Painter,
        squares: &dyn Fn(Place) -> egui::Rect,
        palette: &Palette,
    ) {
        self.grid.paint(painter, squares, &brushes(palette));
    }
}
