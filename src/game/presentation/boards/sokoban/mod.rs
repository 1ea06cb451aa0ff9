//! Sokoban's board: a keeper, crates and goals in a walled yard.

mod controls;
mod drawing;
mod editor;
mod models;

use bevy::prelude::*;
use bevy_egui::egui;
use content::{
    island::{Ambience, Interior, Material},
    palette::Palette,
};
use puzzles::{
    Direction,
    sokoban::{Cell, Level, Position, Sokoban},
};

use super::{About, Board, Editor, Scene};
use crate::game::{
    foundation::pad::Wording,
    presentation::diorama::{Model, Staging},
    services::sound::Cue,
};

impl Board for Sokoban {
    const ABOUT: About = About {
        title: "Sokoban",
        tagline: "Push every crate onto a goal, and mind you don't box yourself in.",
        goal: "Push every crate onto a ring. You can push, but never pull.",
        how: Wording {
            keys: "Use the arrow keys, or click a crate and then where it should go.",
            pad: "Walk with the stick or the D-pad.",
        },
        rules: &[
            "Push every crate onto a ring. Any crate may go on any ring.",
            "You push one crate at a time, and you can never pull.",
            "A crate in a corner is stuck for good, and gets a cross. Undo to free it.",
            "Your best result is the fewest pushes, then the fewest moves.",
        ],
        controls: &[
            ("Arrows or WASD", "Walk and push"),
            ("Click the floor", "Walk there"),
            ("Click a crate, then the floor", "Push it there"),
        ],
        pad_controls: &[
            ("Stick or D-pad", "Walk and push"),
            ("Right stick", "Look round a large level"),
        ],
        sample: "#######\n#  #  #\n#@$  .#\n# * # #\n#######",
    };

    const PLACE: Interior = Interior::Warehouse;
    const AMBIENCE: Ambience = Ambience::Indoors;

    type Controls = controls::Controls;
    type Piece = models::Piece;

    fn describe(level: &Level, position: &Position, moves: &[Direction]) -> String {
        let pushes = drawing::track(level, position, moves).1;
        match pushes[..] {
            [] => "Follow the dots.".into(),
            [(_, way)] => format!("Push the framed crate {}.", way.word()),
            _ => "Push the framed crate along the arrows, to the framed square.".into(),
        }
    }

    fn is_a_walk(_: &Level, before: &Position, after: &Position) -> bool {
        before.boxes() == after.boxes()
    }

    fn cue(level: &Level, before: &Position, after: &Position) -> Cue {
        match before.boxes().iter().zip(after.boxes()).find(|(from, to)| from != to) {
            Some((_, &to)) if level.tile(to) == puzzles::sokoban::Tile::Goal => Cue::Home,
            Some(_) => Cue::Push,
            None => Cue::Step(Material::Wood),
        }
    }

    fn seconds(level: &Level, position: &Position, way: Direction) -> f32 {
        if position.boxes().contains(&level.beside(position.player(), way)) { 0.19 } else { 0.13 }
    }

    fn focus(level: &Level, position: &Self::State) -> Option<Vec3> {
        Some(ground(level, position.player()))
    }

    fn staging(level: &Level) -> Staging {
        Staging::grid(level.width(), level.height())
    }

    fn scenery(level: &Level, palette: &Palette) -> Model {
        models::yard(level, palette)
    }

    fn model(piece: Self::Piece, palette: &Palette) -> Model {
        models::piece(piece, palette)
    }

    fn draw(scene: &Scene<Self>, place: &mut dyn FnMut(Self::Piece, Transform)) {
        drawing::draw(scene, place);
    }

    fn sketch(level: &Level, painter: &egui::Painter, area: egui::Rect, palette: &Palette) {
        drawing::sketch(level, painter, area, palette);
    }

    fn editor() -> Box<dyn Editor> {
        Box::new(editor::SokobanEditor::default())
    }
}

fn ground(level: &Level, cell: Cell) -> Vec3 {
    let (x, y) = level.coordinates(cell);
    Vec3::new(x as f32, 0.0, y as f32)
}
