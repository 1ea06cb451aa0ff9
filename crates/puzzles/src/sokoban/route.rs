//! Steps that take the player, or one box, to a chosen cell.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashSet;

use super::{Cell, Level, Position};
use crate::Direction;

/// The shortest walk to `target` that pushes nothing.
pub fn route_player(level: &Level, position: &Position, target: Cell) -> Option<Vec<Direction>> {
    walk(level, &free_cells(level, position.boxes()), position.player(), target)
}

/// Steps that push the box at `from` to `target` in the fewest pushes, moving no other box.
pub fn route_box(
    level: &Level,
    position: &Position,
    from: Cell,
    target: Cell,
) -> Option<Vec<Direction>> {
    let stops = push_everywhere(level, position, from);
    let mut stop = stops.iter().find(|stop| stop.crated == target)?;
    let mut legs = vec![&stop.steps];
    while let Some(parent) = stop.parent {
        stop = &stops[parent];
        legs.push(&stop.steps);
    }
    Some(legs.into_iter().rev().flatten().copied().collect())
}

/// The other cells that the box at `from` can be pushed to, moving no other box.
pub fn box_destinations(level: &Level, position: &Position, from: Cell) -> Vec<Cell> {
    let cells: BTreeSet<Cell> =
        push_everywhere(level, position, from).iter().map(|stop| stop.crated).collect();
    cells.into_iter().filter(|&cell| cell != from).collect()
}

/// A place for one box and the player, and the steps to it from the stop before.
struct Stop {
    crated: Cell,
    player: Cell,
    parent: Option<usize>,
    steps: Vec<Direction>,
}

/// Every stop that pushing one box can reach, fewest pushes first.
fn push_everywhere(level: &Level, position: &Position, from: Cell) -> Vec<Stop> {
    if !position.boxes().contains(&from) {
        return Vec::new();
    }
    let mut free = free_cells(level, position.boxes());
    let mut stops =
        vec![Stop { crated: from, player: position.player(), parent: None, steps: Vec::new() }];
    let mut seen = FxHashSet::default();
    let mut next = 0;
    while let Some(&Stop { crated, player, .. }) = stops.get(next) {
        free[usize::from(crated)] = false;
        for way in Direction::ALL {
            let ahead = level.beside(crated, way);
            if free[usize::from(ahead)]
                && !seen.contains(&(crated, way))
                && let Some(mut steps) =
                    walk(level, &free, player, level.beside(crated, way.opposite()))
            {
                seen.insert((crated, way));
                steps.push(way);
                stops.push(Stop { crated: ahead, player: crated, parent: Some(next), steps });
            }
        }
        free[usize::from(crated)] = true;
        next += 1;
    }
    stops
}

fn free_cells(level: &Level, boxes: &[Cell]) -> Vec<bool> {
    let mut free: Vec<bool> = level.cells().map(|cell| level.is_floor(cell)).collect();
    for &cell in boxes {
        free[usize::from(cell)] = false;
    }
    free
}

fn walk(level: &Level, free: &[bool], from: Cell, target: Cell) -> Option<Vec<Direction>> {
    if free.get(usize::from(target)) != Some(&true) {
        return None;
    }
    // Searching from the target leaves in each cell the way to go on.
    let mut onward = vec![None; free.len()];
    let mut queue = VecDeque::from([target]);
    while queue.front()? != &from {
        let cell = queue.pop_front()?;
        for way in Direction::ALL {
            let next = level.beside(cell, way);
            if free[usize::from(next)] && next != target && onward[usize::from(next)].is_none() {
                onward[usize::from(next)] = Some(way.opposite());
                queue.push_back(next);
            }
        }
    }
    let (mut cell, mut steps) = (from, Vec::new());
    while let Some(way) = onward[usize::from(cell)] {
        steps.push(way);
        cell = level.beside(cell, way);
    }
    Some(steps)
}
