//! The meshes of the yard and of all that stands in it.

use content::palette::Palette;
use puzzles::sokoban::{Level, Tile};

use super::ground;
use crate::game::presentation::diorama::{Model, landscape, props};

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

pub fn yard(level: &Level, palette: &Palette) -> Model {
    let mut model = landscape::island(level.width(), level.height(), palette);
    for cell in level.cells() {
        let (place, (x, y)) = (ground(level, cell), level.coordinates(cell));
        match level.tile(cell) {
            Tile::Outside => {
                // Anything tall would hide the cells behind it.
                let behind = |distance| {
                    level
                        .cell_at(x, y - distance)
                        .is_some_and(|cell| level.tile(cell) != Tile::Outside)
                };
                landscape::plant(&mut model, place, !behind(1) && !behind(2), palette);
            }
            Tile::Wall => landscape::wall(&mut model, place, WALL_HEIGHT, palette.wall),
            Tile::Floor | Tile::Goal => landscape::paving(&mut model, x, y, palette),
        }
        if level.tile(cell) == Tile::Goal {
            props::goal_ring(&mut model, place, palette);
        }
    }
    model
}
