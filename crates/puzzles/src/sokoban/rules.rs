//! What a step does.

use std::sync::Arc;

use super::{Cell, Level, Tile};
use crate::{Direction, Refusal};

/// Where the player and the boxes are.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    player: Cell,
    /// Shared, because most steps move no box and a history keeps every position.
    boxes: Arc<[Cell]>,
}

impl Position {
    pub(super) fn new(player: Cell, boxes: impl IntoIterator<Item = Cell>) -> Self {
        Self { player, boxes: boxes.into_iter().collect() }
    }

    /// The player's cell.
    pub fn player(&self) -> Cell {
        self.player
    }

    /// The boxes' cells. A box keeps its index as it moves.
    pub fn boxes(&self) -> &[Cell] {
        &self.boxes
    }

    fn box_at(&self, cell: Cell) -> Option<usize> {
        self.boxes.iter().position(|&at| at == cell)
    }

    pub(super) fn is_solved(&self, level: &Level) -> bool {
        self.boxes.iter().all(|&cell| level.tile(cell) == Tile::Goal)
    }

    pub(super) fn step(&self, level: &Level, way: Direction) -> Result<Self, Refusal> {
        let player = level.beside(self.player, way);
        if !level.is_floor(player) {
            return Err(Refusal("A wall is in the way."));
        }
        let mut boxes = self.boxes.clone();
        if let Some(index) = self.box_at(player) {
            let beyond = level.beside(player, way);
            if !level.is_floor(beyond) {
                return Err(Refusal("That crate is against a wall."));
            } else if self.box_at(beyond).is_some() {
                return Err(Refusal("You can only push one crate at a time."));
            }
            Arc::make_mut(&mut boxes)[index] = beyond;
        }
        Ok(Self { player, boxes })
    }
}

/// One step of a line of play.
pub(super) struct Step {
    pub way: Direction,
    /// The index of the box it moved.
    pub pushed: Option<usize>,
}

/// The steps that `moves` make, up to the first illegal one.
pub(super) fn trace(
    level: &Level,
    from: &Position,
    moves: &[Direction],
) -> impl Iterator<Item = Step> {
    moves.iter().scan(from.clone(), move |position, &way| {
        let after = position.step(level, way).ok()?;
        let pushed = position.box_at(after.player);
        *position = after;
        Some(Step { way, pushed })
    })
}
