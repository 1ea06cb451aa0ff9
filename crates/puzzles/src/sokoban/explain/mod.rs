//! Hints: why a crate goes where it does, and what a push has lost.

mod goes;
mod losses;
mod reasons;

use super::{Cell, Level, Position, Sokoban};
use crate::{
    Direction,
    explain::{Explain, Explanation, Mark},
    search::Budget,
};

impl Explain for Sokoban {
    fn explain(
        level: &Level,
        position: &Position,
        plan: &mut Vec<Direction>,
        budget: &Budget,
    ) -> Explanation<Direction> {
        if let Ok(Some(tidier)) = goes::tidier(level, position, plan, budget) {
            *plan = tidier;
        }
        reasons::first_go(level, position, plan, budget)
    }

    fn explain_loss(
        level: &Level,
        position: &Position,
        moves: &[Direction],
        _: &Budget,
    ) -> Explanation<Direction> {
        losses::explain(level, position, moves)
    }
}

fn ring(level: &Level, cell: Cell) -> Mark {
    Mark::Ring(level.coordinates(cell))
}
