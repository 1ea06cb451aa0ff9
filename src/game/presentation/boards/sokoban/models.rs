//! The meshes of the store and of all that stands in it.

use bevy::prelude::*;
use content::palette::Palette;
use puzzles::sokoban::{Cell, Level, Tile};

use super::ground;
use crate::game::presentation::diorama::{Model, landscape, places, props};

pub use props::CRATE_SIZE;

const WALL_HEIGHT: f32 = 0.38;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Keeper,
    Crate,
    CrateOnGoal,
    Cross,
    HoverFrame,
    ChoiceFrame,
    Dot,
    Arrow,
}

pub fn piece(piece: Piece, palette: &Palette) -> Model {
    match piece {
        Piece::Keeper => props::keeper(palette),
        Piece::Crate => props::timber_crate(palette),
        Piece::CrateOnGoal => props::finished_crate(palette),
        Piece::Cross => props::cross_badge(palette),
        Piece::HoverFrame => props::frame(0.045, palette.timber_dark),
        Piece::ChoiceFrame => props::frame(0.09, palette.hint),
        Piece::Dot => props::dot(palette.hint),
        Piece::Arrow => props::arrow(palette.hint, palette.paper),
    }
}

fn brickwork(model: &mut Model, place: Vec3, palette: &Palette) {
    let brick = palette.wall.mixed(palette.gravel, 0.35).shaded(1.05);
    landscape::wall(model, place, WALL_HEIGHT, brick.shaded(0.8));
    for (row, offsets) in [
        &[(-0.25, 0.5), (0.25, 0.5)][..],
        &[(-0.375, 0.25), (0.0, 0.5), (0.375, 0.25)],
        &[(-0.25, 0.5), (0.25, 0.5)],
    ]
    .into_iter()
    .enumerate()
    {
        for &(x, width) in offsets {
            let at = place + Vec3::new(x, WALL_HEIGHT + 0.005, (row as f32 - 1.0) / 3.0);
            model.rectangle(
                at,
                Vec2::new(width - 0.03, 0.3),
                brick.shaded(0.9 + 0.16 * landscape::chance(at, 0)),
            );
        }
    }
}

pub fn yard(level: &Level, palette: &Palette) -> Model {
    let mut model = Model::default();
    let is_outside =
        |x, y| level.cell_at(x, y).is_none_or(|cell| level.tile(cell) == Tile::Outside);
    // Round a larger level the warehouse's own stores are larger, and would dwarf these.
    let is_small = level.width() <= 16 && level.height() <= 10;
    // Stores stand apart from one another, and hide no wall behind them.
    let is_clear = |x: i32, y: i32| is_small && (x + y) % 2 == 0 && is_outside(x, y - 1);
    for cell in 0..=(level.width() * level.height() - 1) as Cell {
        let (place, (x, y)) = (ground(level, cell), level.coordinates(cell));
        match level.tile(cell) {
            Tile::Outside if is_clear(x, y) => places::store(&mut model, place, palette),
            Tile::Outside => {}
            // Every brick of a very large level would be too small to see.
            Tile::Wall if level.width() * level.height() > 900 => {
                landscape::wall(&mut model, place, WALL_HEIGHT, palette.wall)
            }
            Tile::Wall => brickwork(&mut model, place, palette),
            Tile::Floor | Tile::Goal => landscape::paving(&mut model, x, y, palette),
        }
        if level.tile(cell) == Tile::Goal {
            props::goal_ring(&mut model, place, palette);
        }
    }
    model
}
