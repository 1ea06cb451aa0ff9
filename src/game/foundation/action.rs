//! What the player asks for, whichever key, button or gesture said it.

use bevy::prelude::*;
use puzzles::{Difficulty, Direction};

pub fn plugin(app: &mut App) {
    app.add_message::<Action>();
}

/// What a key or a button asks of the open puzzle.
#[derive(Message, Clone, Copy, Debug, PartialEq)]
pub enum Action {
    NewPuzzle,
    /// The next level of a collection, or else a new puzzle.
    Next,
    PickLevel(usize),
    /// The puzzle that was shelved last.
    BringBack,
    /// The puzzle at this place on the shelf.
    TakeDown(usize),
    SetDifficulty(Difficulty),
    Easier,
    Harder,
    /// Takes the test that the player seems ready for.
    TestOut,
    Undo,
    Redo,
    Restart,
    Hint,
    ShowSolution,
    StopSearching,
    /// Looks for a shorter form of the solution just played; and then plays that.
    Shorten,
    Copy,
    /// Name everything usable in the adventure.
    Highlight,
    /// Steps of the camera.
    Turn(f32),
    Zoom(f32),
    /// Drags a large board by so many pixels.
    Pan(Vec2),
    Board(BoardInput),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BoardInput {
    Step(Direction),
    /// The right stick, or Shift and an arrow: a glance that makes no move.
    Look(Direction),
    /// Enter or Space.
    Confirm,
    /// The right mouse button, or a gamepad's for going back.
    Cancel,
    Hover(Pointer),
    Press(Pointer),
    Drag(Pointer),
    Release(Pointer),
}

/// The line of sight under the mouse, in board coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pointer {
    pub ground: Vec2,
    /// How far the line moves across the board for each unit of height.
    pub slope: Vec2,
}

impl Pointer {
    pub fn at_height(self, height: f32) -> Vec2 {
        self.ground + self.slope * height
    }
}
