//! Fling!'s board: wide-eyed balls on a chequered lawn.

mod controls;
mod drawing;
mod editor;
mod models;

use bevy::prelude::*;
use bevy_egui::egui;
use content::{
    island::{Ambience, Interior},
    palette::Palette,
};
use puzzles::fling::{Board as Balls, Fling, Throw};

use super::{About, Board, Editor, Scene};
use crate::game::{
    foundation::pad::Wording,
    presentation::diorama::{Model, Staging},
    services::sound::Cue,
};

impl Board for Fling {
    const ABOUT: About = About {
        title: "Fling!",
        tagline: "Knock the balls off the raft until only one is left.",
        goal: "Fling balls into each other, across a gap, until just one is left.",
        how: Wording {
            keys: "Drag a ball along its row or column.",
            pad: "Choose a ball with [Enter], then push a direction.",
        },
        rules: &[
            "Fling a ball at another in its row or column. The square next to it must be free.",
            "It stops where it hits. The blow passes down the line, and the last ball rolls off.",
            "One ball left wins. A generated board has just one order of flings that gets there.",
        ],
        controls: &[
            ("Drag or flick a ball", "Fling it"),
            ("Click a ball, then an arrow", "Fling it that way"),
            ("Arrows or WASD", "Move the frame, or fling"),
            ("Enter or Space", "Choose the framed ball"),
        ],
        pad_controls: &[
            ("Stick or D-pad", "Move the frame, or fling"),
            ("[Enter]", "Choose the framed ball"),
            ("[Esc]", "Let go"),
        ],
        sample: "o..o..\n......\n..o..o\n.o....",
    };

    const HAS_PAR: bool = false;

    const PLACE: Interior = Interior::Pond;
    const AMBIENCE: Ambience = Ambience::Marsh;

    type Controls = controls::Controls;
    type Piece = models::Piece;

    fn describe(_: &Balls, _: &Balls, moves: &[Throw]) -> String {
        moves
            .first()
            .map(|throw| format!("Fling the framed ball {}.", throw.way.word()))
            .unwrap_or_default()
    }

    fn cue(_: &Balls, _: &Balls, _: &Balls) -> Cue {
        Cue::Fling
    }

    fn seconds(_: &Balls, balls: &Balls, throw: Throw) -> f32 {
        drawing::seconds(balls, throw)
    }

    fn staging(balls: &Balls) -> Staging {
        Staging { height: 0.7, ..Staging::grid(balls.width().into(), balls.height().into()) }
    }

    fn scenery(balls: &Balls, palette: &Palette) -> Model {
        models::raft(balls, palette)
    }

    fn model(piece: Self::Piece, palette: &Palette) -> Model {
        models::piece(piece, palette)
    }

    fn draw(scene: &Scene<Self>, place: &mut dyn FnMut(Self::Piece, Transform)) {
        drawing::draw(scene, place);
    }

    fn sketch(balls: &Balls, painter: &egui::Painter, area: egui::Rect, palette: &Palette) {
        drawing::sketch(balls, painter, area, palette);
    }

    fn editor() -> Box<dyn Editor> {
        Box::new(editor::FlingEditor::default())
    }
}

/// A square's column and row.
type Square = (u8, u8);

fn ground((x, y): Square) -> Vec3 {
    Vec3::new(x.into(), 0.0, y.into())
}
