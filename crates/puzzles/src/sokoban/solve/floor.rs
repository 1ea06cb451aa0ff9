//! A scratch copy of the level on which boxes are placed and the player's reach is marked.

use std::ops::{Index, IndexMut};

use crate::{
    Direction,
    sokoban::{Cell, Level},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Square {
    Wall,
    Crate,
    Empty,
    /// Empty, and the player can walk there.
    Reached,
}

#[derive(Clone)]
pub(super) struct Floor {
    bare: Vec<Square>,
    squares: Vec<Square>,
    offsets: [i16; 4],
    stack: Vec<Cell>,
    flooded: usize,
}

impl Floor {
    pub fn new(level: &Level) -> Self {
        let bare: Vec<_> = level
            .cells()
            .map(|cell| if level.is_floor(cell) { Square::Empty } else { Square::Wall })
            .collect();
        let offsets = Direction::ALL.map(|way| level.beside(0, way).cast_signed());
        Self { squares: bare.clone(), stack: vec![0; bare.len() + 1], bare, offsets, flooded: 0 }
    }

    pub fn cells(&self) -> std::ops::Range<Cell> {
        0..self.squares.len() as Cell
    }

    #[inline]
    pub fn beside(&self, cell: Cell, way: Direction) -> Cell {
        cell.wrapping_add_signed(self.offsets[way as usize])
    }

    /// Clears the floor and puts the boxes on it.
    pub fn place(&mut self, boxes: &[Cell]) {
        self.squares.copy_from_slice(&self.bare);
        for &cell in boxes {
            self[cell] = Square::Crate;
        }
    }

    /// Marks every cell that can be walked to from `player`.
    pub fn flood(&mut self, player: Cell) {
        let (squares, stack) = (&mut self.squares[..], &mut self.stack[..]);
        squares[usize::from(player)] = Square::Reached;
        stack[0] = player;
        let (mut next, mut end) = (0, 1);
        while next < end {
            let cell = stack[next];
            next += 1;
            for offset in self.offsets {
                // Written without a branch, which the processor could not predict.
                let beside = cell.wrapping_add_signed(offset);
                let square = &mut squares[usize::from(beside)];
                let fresh = *square == Square::Empty;
                *square = if fresh { Square::Reached } else { *square };
                stack[end] = beside;
                end += usize::from(fresh);
            }
        }
        self.flooded = end;
    }

    /// The cells that the last flood marked.
    pub fn flooded(&self) -> &[Cell] {
        &self.stack[..self.flooded]
    }

    /// Names the last flood's region by its first cell.
    pub fn region(&self) -> Cell {
        self.flooded().iter().copied().fold(Cell::MAX, Cell::min)
    }

    #[inline]
    pub fn around(&self, cell: Cell) -> [Cell; 4] {
        self.offsets.map(|offset| cell.wrapping_add_signed(offset))
    }

    #[inline]
    pub fn is_open(&self, cell: Cell) -> bool {
        matches!(self[cell], Square::Empty | Square::Reached)
    }
}

impl Index<Cell> for Floor {
    type Output = Square;

    #[inline]
    fn index(&self, cell: Cell) -> &Square {
        &self.squares[usize::from(cell)]
    }
}

impl IndexMut<Cell> for Floor {
    #[inline]
    fn index_mut(&mut self, cell: Cell) -> &mut Square {
        &mut self.squares[usize::from(cell)]
    }
}
