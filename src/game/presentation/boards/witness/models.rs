//! The meshes of the slates and of what is drawn on them.

use bevy::prelude::*;
use content::palette::{Colour, Palette};
use puzzles::witness::{DotKind, Figure, Hue, Panels};

use super::{
    RIM, far_corner,
    glyphs::{self, Art, LINE_WIDTH},
    origin,
};
use crate::game::presentation::diorama::{Model, Staging};

/// The depth of a slate's frame. Its face is at height 0.
const THICKNESS: f32 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ink {
    Line,
    Mirror,
    Hint,
    Fault,
    Slate,
    Tile(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    /// A square of side 1, and a disc of diameter 1.
    Square(Ink),
    Disc(Ink),
    Symbol(Figure, Hue),
    ColourTag(Hue),
    Dot(DotKind),
}

fn colour(ink: Ink, palette: &Palette) -> Colour {
    match ink {
        Ink::Line => palette.trace,
        Ink::Mirror => palette.mirror_trace,
        Ink::Hint => palette.hint.shaded(1.2),
        Ink::Fault => palette.bad.shaded(1.15),
        Ink::Slate => palette.slate,
        // The pieces' own colour, faintly, so that they are known again where they lie.
        Ink::Tile(number) => palette.slate.mixed(palette.yellow, [0.42, 0.26, 0.34][number % 3]),
    }
}

/// Each polygon lies a hair above the one before, unless it has the same colour.
fn flat(art: Art, mut height: f32) -> Model {
    let (mut model, mut last) = (Model::mark(), None);
    for (corners, colour) in art.0 {
        height += if last.replace(colour).is_some_and(|last| last != colour) { 0.001 } else { 0.0 };
        model.patch(&corners, height, colour);
    }
    model
}

pub fn piece(piece: Piece, palette: &Palette) -> Model {
    let mut art = Art::default();
    match piece {
        Piece::Square(ink) => art.square(Vec2::ZERO, 1.0, 0.0, colour(ink, palette)),
        Piece::Disc(ink) => art.disc(Vec2::ZERO, 0.5, colour(ink, palette)),
        Piece::Symbol(figure, hue) => art = glyphs::symbol(figure, hue, palette),
        Piece::ColourTag(hue) => art = glyphs::colour_tag(hue, palette),
        Piece::Dot(kind) => art = glyphs::dot(kind, palette),
    }
    let model = flat(art, 0.0);
    if matches!(piece, Piece::Square(Ink::Line) | Piece::Disc(Ink::Line)) {
        model.shining()
    } else {
        model
    }
}

pub fn staging(panels: &Panels) -> Staging {
    let lattice = panels.lattice();
    let last = origin(lattice, panels.panels().len() - 1) + far_corner(lattice);
    Staging {
        extent: Rect::from_corners(Vec2::ZERO, last).inflate(RIM + 0.3),
        height: 0.0,
        pitch: 1.27,
        yaw: 0.0,
    }
}

pub fn slates(panels: &Panels, palette: &Palette) -> Model {
    let (lattice, mut model) = (panels.lattice(), Model::default());
    for (index, panel) in panels.panels().iter().enumerate() {
        let (corner, size) = (origin(lattice, index), far_corner(lattice) + 2.0 * RIM);
        let centre = corner + far_corner(lattice) / 2.0;
        let frame = Vec3::new(size.x + 0.44, THICKNESS + 0.1, size.y + 0.44);
        model.block(
            Vec3::new(centre.x, -frame.y / 2.0 - 0.02, centre.y),
            frame,
            LINE_WIDTH / 4.0,
            palette.timber_dark,
        );
        let mut art = Art::default();
        art.bar(
            centre - Vec2::X * size.x / 2.0,
            centre + Vec2::X * size.x / 2.0,
            size.y,
            palette.slate,
        );
        art.include(glyphs::tracks(lattice, panel, palette), corner);
        model.include(&flat(art, 0.0), Transform::IDENTITY);
    }
    model
}
