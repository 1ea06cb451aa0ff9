//! What a push has put out of reach.

use super::goes::goes;
use crate::{
    Direction,
    explain::{Explanation, Mark, after, unexplained_loss},
    sokoban::{Cell, Level, Position, Sokoban, Tile, route_player, solve::pushes_to, stuck_boxes},
};

fn is_in_a_corner(level: &Level, cell: Cell) -> bool {
    let is_walled = |way: Direction| {
        [way, way.opposite()].into_iter().any(|way| !level.is_floor(level.beside(cell, way)))
    };
    is_walled(Direction::Up) && is_walled(Direction::Left)
}

fn stuck(level: &Level, position: &Position) -> Option<(&'static str, &'static str, Vec<Cell>)> {
    let (stuck, pushes) = (stuck_boxes(level, position), pushes_to(level, &level.goals()));
    Some(match stuck.iter().find(|&&cell| pushes[usize::from(cell)].is_none()) {
        Some(&cell) if is_in_a_corner(level, cell) => {
            ("corner", "It put a crate in a corner, and crates cannot be pulled.", vec![cell])
        }
        Some(&cell) => {
            ("dead_square", "From the cross, no pushes lead a crate to any ring.", vec![cell])
        }
        None if stuck.is_empty() => return None,
        None => ("frozen", "It jammed crates together, so that none of them can be freed.", stuck),
    })
}

/// A ring that no crate can get to, with the crates in corners taken as walls.
fn walled_off(
    level: &Level,
    position: &Position,
) -> Option<(&'static str, &'static str, Vec<Cell>)> {
    let (fixed, loose): (Vec<Cell>, Vec<Cell>) =
        position.boxes().iter().partition(|&&cell| is_in_a_corner(level, cell));
    let walled = fixed.iter().fold(level.clone(), |level, &cell| level.with_wall_on(cell));
    let is_out_of_reach = |&goal: &Cell| {
        let pushes = pushes_to(&walled, &[goal]);
        loose.iter().all(|&cell| pushes[usize::from(cell)].is_none())
    };
    let goal = walled.goals().into_iter().find(is_out_of_reach)?;
    Some(("ring_lost", "After it, no crate can ever get to the crossed ring.", vec![goal]))
}

/// The keeper has no push left that does not strand a crate.
fn shut_out(level: &Level, position: &Position) -> Option<(&'static str, &'static str, Vec<Cell>)> {
    let is_safe = |(&cell, way): (&Cell, Direction)| {
        let walk = route_player(level, position, level.beside(cell, way.opposite()));
        walk.and_then(|walk| after::<Sokoban>(level, position, &walk).step(level, way).ok())
            .is_some_and(|next| stuck_boxes(level, &next).is_empty())
    };
    let astray = position.boxes().iter().copied().filter(|&cell| level.tile(cell) != Tile::Goal);
    let text = "It shut you out: every push that you can still get to strands a crate.";
    (!itertools::iproduct!(position.boxes(), Direction::ALL).any(is_safe))
        .then(|| ("shut_out", text, astray.collect()))
}

pub(super) fn explain(
    level: &Level,
    position: &Position,
    moves: &[Direction],
) -> Explanation<Direction> {
    let lost = after::<Sokoban>(level, position, moves);
    let found = [stuck, walled_off, shut_out].into_iter().find_map(|find| find(level, &lost));
    let loss = found.map_or_else(unexplained_loss, |(technique, text, cells)| {
        let crosses = cells.into_iter().map(|cell| Mark::Bad(level.coordinates(cell)));
        Explanation::new(technique, text).showing(crosses)
    });
    let pushed = goes(level, position, moves)
        .into_iter()
        .map(|go| Mark::NoWay(level.coordinates(go.from()), level.coordinates(go.to())));
    loss.showing(pushed).of(moves)
}
