//! Refraction's board: a dark bench on which beams glow, and a tray beside it.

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
use puzzles::refraction::{Cell, Class, Layout, Level, Put, Refraction};

use super::{About, Board, Editor, Scene};
use crate::game::{
    foundation::pad::Wording,
    presentation::diorama::{Model, Staging},
    services::sound::Cue,
};

/// The tray is this tall, or taller if the grid is.
const TRAY_ROWS: u8 = 4;

impl Board for Refraction {
    const ABOUT: About = About {
        title: "Refraction",
        tagline: "Bend, split and add beams until every target has its fraction.",
        goal: "Lead the light into each round target, with just the power that it shows.",
        how: Wording {
            keys: "Drag pieces from the tray.",
            pad: "[Enter] picks up the framed piece, and puts it down.",
        },
        rules: &[
            "A target is satisfied when the beams that enter its slots add up to its fraction.",
            "Pieces cannot be turned. Beams may cross. You may not need every piece.",
            "Blue bends a beam. Orange ÷ shares it equally among its arrows.",
            "Purple + adds beams. It needs every slot lit, and equal denominators.",
            "Teal × rewrites a fraction: ×2 turns 1/2 into 2/4.",
        ],
        controls: &[
            ("Drag a piece", "Place it, or take it off"),
            ("Right click", "Send a piece back to the tray"),
            ("Arrows or WASD", "Move the frame"),
            ("Enter or Space", "Pick up, and put down"),
        ],
        pad_controls: &[
            ("Stick or D-pad", "Move the frame"),
            ("[Enter]", "Pick up, and put down"),
            ("[Esc]", "Send a piece back to the tray"),
        ],
        sample: "refraction\n. . X . . b\na . . . . .\n. X . . . c\n. . . . X .\n\
                 a = source 1 >e\nb = target 1/2 s>\nc = target 1/2 n>\ntray = splitter w>ns",
    };

    const PLACE: Interior = Interior::Laboratory;
    const AMBIENCE: Ambience = Ambience::Indoors;

    type Controls = controls::Controls;
    type Piece = models::Piece;

    fn describe(level: &Level, _: &Layout, moves: &[Put]) -> String {
        let Some(put) = moves.first() else { return String::new() };
        let piece = level.tray()[put.piece].device.class().word();
        match put.to {
            Some(_) => format!("Put the framed {piece} on the marked square."),
            None => format!("Take the framed {piece} off the grid."),
        }
    }

    fn locate_piece(level: &Level, layout: &Layout, piece: usize) -> Option<Vec3> {
        Some(ground(whereabouts(level, layout, piece)) + Vec3::Y * 0.2)
    }

    fn lesson(level: &Level, how: &str) -> String {
        let has = |class| level.tray().iter().any(|piece| piece.device.class() == class);
        let novelty = [(Class::Expander, 4), (Class::Combiner, 3), (Class::Splitter, 2)]
            .into_iter()
            .find(|&(class, _)| has(class));
        let basics = format!("{how} Light enters at a slot and leaves by an arrow.");
        let rule = novelty.map_or(basics.as_str(), |(_, rule)| Self::ABOUT.rules[rule]);
        format!("{}\n{rule}", Self::ABOUT.goal)
    }

    fn cue(level: &Level, before: &Layout, after: &Layout) -> Cue {
        let met = |layout| {
            puzzles::refraction::Flow::trace(level, layout)
                .readings()
                .filter(|it| it.is_met)
                .count()
        };
        match [before, after].map(|layout| layout.iter().flatten().count()) {
            _ if met(after) > met(before) => Cue::Home,
            [was, is] if is < was => Cue::Take(Material::Glass),
            _ => Cue::Put(Material::Glass),
        }
    }

    fn seconds(_: &Level, _: &Layout, _: Put) -> f32 {
        0.3
    }

    fn staging(level: &Level) -> Staging {
        let size = extent(level);
        Staging { pitch: 1.3, height: 0.1, ..Staging::grid(size.x as usize, size.y as usize) }
    }

    fn scenery(level: &Level, palette: &Palette) -> Model {
        models::bench(level, palette)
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
        Box::new(editor::RefractionEditor::default())
    }
}

fn square((x, y): Cell) -> IVec2 {
    IVec2::new(x.into(), y.into())
}

fn cell(level: &Level, at: IVec2) -> Option<Cell> {
    (at.min_element() >= 0 && at.cmplt(square(level.size())).all())
        .then_some((at.x as u8, at.y as u8))
}

fn ground(at: IVec2) -> Vec3 {
    Vec3::new(at.x as f32, 0.0, at.y as f32)
}

/// A piece's own square in the tray, which lies one column off the grid.
fn home(level: &Level, piece: usize) -> IVec2 {
    let rows = i32::from(level.size().1.max(TRAY_ROWS));
    let columns = level.tray().len().div_ceil(rows as usize).max(2) as i32;
    IVec2::new(i32::from(level.size().0) + 1 + piece as i32 % columns, piece as i32 / columns)
}

fn whereabouts(level: &Level, layout: &Layout, piece: usize) -> IVec2 {
    layout[piece].map_or_else(|| home(level, piece), square)
}

/// The squares across and down of the grid and the tray together.
fn extent(level: &Level) -> IVec2 {
    (0..level.tray().len())
        .map(|piece| home(level, piece) + 1)
        .fold(square(level.size()), IVec2::max)
}
