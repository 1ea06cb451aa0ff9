//! How far a lone box is from each cell it should end on, and the dead squares that follow.

use std::collections::VecDeque;

use crate::{
    Direction,
    search::{Budget, Exhausted},
    sokoban::{Cell, Level},
};

pub(super) const UNREACHABLE: u16 = u16::MAX;

/// How boxes move: pushed towards the goals, or pulled back towards where they started.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Motion {
    Push,
    Pull,
}

impl Motion {
    pub fn reversed(self) -> Self {
        match self {
            Self::Push => Self::Pull,
            Self::Pull => Self::Push,
        }
    }
}

pub(super) struct Targets {
    count: usize,
    /// For each cell, the moves a box needs to each target.
    distances: Vec<u16>,
    pub is_target: Vec<bool>,
    /// Cells from which a box can reach no target.
    pub dead: Vec<bool>,
}

impl Targets {
    pub fn new(
        level: &Level,
        targets: &[Cell],
        motion: Motion,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let (cells, count) = (level.cells().len(), targets.len());
        budget.hold(cells * count * size_of::<u16>())?;
        let (mut distances, mut is_target) = (vec![0; cells * count], vec![false; cells]);
        for (index, &target) in targets.iter().enumerate() {
            budget.poll()?;
            is_target[usize::from(target)] = true;
            for (cell, distance) in distances_to(level, &[target], motion).into_iter().enumerate() {
                distances[cell * count + index] = distance;
            }
        }
        Ok(Self { count, distances, is_target, dead: dead_squares(level, targets, motion) })
    }

    #[inline]
    pub fn distances(&self, cell: Cell) -> &[u16] {
        &self.distances[usize::from(cell) * self.count..][..self.count]
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.distances[..])
    }
}

pub(super) fn dead_squares(level: &Level, targets: &[Cell], motion: Motion) -> Vec<bool> {
    distances_to(level, targets, motion)
        .into_iter()
        .map(|distance| distance == UNREACHABLE)
        .collect()
}

/// Assumes that the player can always get round the box, so it never overestimates.
pub(super) fn distances_to(level: &Level, targets: &[Cell], motion: Motion) -> Vec<u16> {
    let mut distances = vec![UNREACHABLE; level.cells().len()];
    for &target in targets {
        distances[usize::from(target)] = 0;
    }
    let mut queue: VecDeque<Cell> = targets.iter().copied().collect();
    while let Some(cell) = queue.pop_front() {
        for way in Direction::ALL {
            let from = level.beside(cell, way);
            let player = match motion {
                Motion::Push => level.beside(from, way),
                Motion::Pull => level.beside(cell, way.opposite()),
            };
            if level.is_floor(from)
                && level.is_floor(player)
                && distances[usize::from(from)] == UNREACHABLE
            {
                distances[usize::from(from)] = distances[usize::from(cell)] + 1;
                queue.push_back(from);
            }
        }
    }
    distances
}
