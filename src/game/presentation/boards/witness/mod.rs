//! The Witness board: slate panels on which a line is traced.

mod controls;
mod drawing;
mod editor;
mod glyphs;
mod legend;
mod models;
mod options;

use bevy::prelude::*;
use bevy_egui::egui;
use content::{
    island::{Ambience, Interior},
    palette::Palette,
};
use puzzles::witness::{Choices, Lattice, Line, Panels, Point, Witness};
use puzzles::{Kind, explain::Spot};

use super::{About, Board, Editor, Scene, nearest_way};
use crate::game::{
    foundation::pad::Wording,
    presentation::diorama::{Model, Staging},
    services::sound::Cue,
};

impl Board for Witness {
    const ABOUT: About = About {
        title: "Witness panels",
        tagline: "Draw one line that keeps every symbol happy.",
        goal: "Lead a line from the large circle to the rounded exit.",
        how: Wording {
            keys: "Click the circle to begin, or use the arrow keys.",
            pad: "Draw with the stick or the D-pad.",
        },
        rules: &["Draw a line from a large circle to an exit. It cuts the panel into regions."],
        controls: &[
            ("Click a circle, move", "Draw; go back to erase"),
            ("Click the line", "Cut it there"),
            ("Arrows or WASD", "Draw by keyboard"),
        ],
        pad_controls: &[
            ("Stick or D-pad", "Draw; go back to erase"),
            ("[Enter]", "Begin again, at the next circle"),
        ],
        sample: "+---+---+---E\n| c | a | a |\n+---+-o-+---+\n| b | d | c |\nS---+---+---+\na = square white\nb = square black\nc = star pink\nd = polyomino ##",
    };
    const OPTIONS: Option<fn(&mut egui::Ui, &mut Choices)> = Some(options::show);

    const HAS_PAR: bool = false;
    const RING: f32 = 0.7;

    const PLACE: Interior = Interior::Garden;
    const AMBIENCE: Ambience = Ambience::Meadow;

    type Controls = controls::Controls;
    type Piece = models::Piece;

    fn describe(_: &Panels, line: &Line, moves: &[Point]) -> String {
        match (line.points().last(), moves) {
            (Some(&head), [_] | [_, _]) => {
                format!("Take the line {}.", nearest_way(spot(moves[0]) - spot(head)).word())
            }
            _ => "Draw the line where it is marked in blue.".into(),
        }
    }

    fn locate(panels: &Panels, (x, y): Spot) -> Vec<Vec3> {
        let on_panel = |panel| origin(panels.lattice(), panel) + Vec2::new(x as f32, y as f32);
        (0..panels.panels().len()).map(on_panel).map(|at| Vec3::new(at.x, 0.09, at.y)).collect()
    }

    fn lesson(panels: &Panels, how: &str) -> String {
        format!("{} {how}\n{}", Self::ABOUT.goal, legend::summary(panels))
    }

    fn illustrate(panels: &Panels, ui: &mut egui::Ui) {
        legend::show(panels, ui);
    }

    fn cue(panels: &Panels, _: &Line, after: &Line) -> Cue {
        if after.is_finished(panels) && !Self::is_solved(panels, after) {
            Cue::Error
        } else {
            Cue::Trace(after.points().len() as u8)
        }
    }

    fn seconds(_: &Panels, _: &Line, _: Point) -> f32 {
        0.06
    }

    fn afterglow(controls: &Self::Controls) -> f32 {
        if controls.reviews.is_empty() { 0.0 } else { drawing::SECONDS_OF_PULSE }
    }

    fn staging(panels: &Panels) -> Staging {
        models::staging(panels)
    }

    fn scenery(panels: &Panels, palette: &Palette) -> Model {
        models::slates(panels, palette)
    }

    fn model(piece: Self::Piece, palette: &Palette) -> Model {
        models::piece(piece, palette)
    }

    fn draw(scene: &Scene<Self>, place: &mut dyn FnMut(Self::Piece, Transform)) {
        drawing::draw(scene, place);
    }

    fn sketch(panels: &Panels, painter: &egui::Painter, area: egui::Rect, palette: &Palette) {
        legend::sketch(panels, &[], painter, area, palette);
    }

    fn editor() -> Box<dyn Editor> {
        Box::new(editor::WitnessEditor::default())
    }
}

/// The slate around a lattice. One unit is half a cell.
const RIM: f32 = 1.2;

fn spot((x, y): Point) -> Vec2 {
    Vec2::new(x.into(), y.into())
}

fn far_corner(lattice: &Lattice) -> Vec2 {
    spot((2 * lattice.cols, 2 * lattice.rows))
}

/// Where a panel's top left corner lies. Joint panels stand side by side.
fn origin(lattice: &Lattice, panel: usize) -> Vec2 {
    Vec2::X * panel as f32 * (far_corner(lattice).x + 3.0)
}
