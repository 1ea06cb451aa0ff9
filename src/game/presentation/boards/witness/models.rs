//! The meshes of the slates and of what is drawn on them.

use bevy::prelude::*;
use content::palette::{Colour, Palette};
use puzzles::witness::{DotKind, Figure, Hue, Panels};

use super::{
    RIM, far_corner,
    glyphs::{self, Art, LINE_WIDTH},
    origin,
};
use crate::game::presentation::diorama::{Model, Staging, landscape};

/// How far the slates stand above the grass. Their faces are at height 0.
const THICKNESS: f32 = 0.4;
/// The island is built at this scale, since a cell here is two units.
const ISLAND_SCALE: f32 = 1.3;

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
        Ink::Tile(number) => {
            [palette.orange, palette.green, palette.purple, palette.pink, palette.cyan][number % 5]
                .shaded(0.72)
        }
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
    flat(art, 0.0)
}

/// The slates' outline, and the size in its own cells of the island under them.
fn footprint(panels: &Panels) -> (Rect, Vec2) {
    let lattice = panels.lattice();
    let slates = Rect::from_corners(
        Vec2::ZERO,
        origin(lattice, panels.panels().len() - 1) + far_corner(lattice),
    )
    .inflate(RIM + 0.2);
    (slates, (slates.size() / ISLAND_SCALE - 0.3).ceil())
}

pub fn staging(panels: &Panels) -> Staging {
    let (slates, cells) = footprint(panels);
    let extent =
        Rect::from_center_size(slates.center(), (cells + 2.0 * landscape::VERGE) * ISLAND_SCALE);
    Staging { extent, height: 0.0, pitch: 1.27, yaw: 0.0 }
}

pub fn slates(panels: &Panels, palette: &Palette) -> Model {
    let (lattice, (slates, cells)) = (panels.lattice(), footprint(panels));
    let first_cell = slates.center() - (cells - 1.0) / 2.0 * ISLAND_SCALE;
    let mut model = Model::default();
    let island = landscape::island(cells.x as usize, cells.y as usize, palette);
    model.include(
        &island,
        Transform::from_xyz(first_cell.x, -THICKNESS, first_cell.y)
            .with_scale(Vec3::splat(ISLAND_SCALE)),
    );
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
