//! A puzzle being played: its moves so far, with undo and redo.

use std::sync::Arc;

use crate::{Kind, Refusal};

/// The most moves one playthrough holds.
pub(crate) const MAX_MOVES: usize = 200_000;

/// A puzzle and its history. Moves are grouped into turns, which undo and redo treat as one.
#[derive(Clone, Debug)]
pub struct Playthrough<K: Kind> {
    puzzle: Arc<K::Puzzle>,
    /// Includes the moves of undone turns.
    moves: Vec<K::Move>,
    /// The state before each move, and after the last.
    states: Vec<K::State>,
    /// The number of moves made by the end of each turn, after a leading zero.
    turn_ends: Vec<usize>,
    turn: usize,
}

impl<K: Kind> Playthrough<K> {
    /// A playthrough at the puzzle's start.
    pub fn new(puzzle: K::Puzzle) -> Self {
        let states = vec![K::start(&puzzle)];
        Self { puzzle: Arc::new(puzzle), moves: Vec::new(), states, turn_ends: vec![0], turn: 0 }
    }

    /// The puzzle being played.
    pub fn puzzle(&self) -> &K::Puzzle {
        &self.puzzle
    }

    /// The present state.
    pub fn state(&self) -> &K::State {
        self.state_after(self.turn)
    }

    pub(crate) fn state_after(&self, turn: usize) -> &K::State {
        &self.states[self.turn_ends[turn]]
    }

    /// The moves that lead to the present state.
    pub fn moves(&self) -> &[K::Move] {
        &self.moves[..self.turn_ends[self.turn]]
    }

    /// The state before each of [`Playthrough::moves`], and then the present one.
    pub fn states(&self) -> &[K::State] {
        &self.states[..=self.turn_ends[self.turn]]
    }

    /// How many turns lead to the present state.
    pub fn turn(&self) -> usize {
        self.turn
    }

    /// The moves of every turn, undone ones included.
    pub fn turns(&self) -> impl ExactSizeIterator<Item = &[K::Move]> {
        self.turn_ends.windows(2).map(|ends| &self.moves[ends[0]..ends[1]])
    }

    /// Whether the present state wins.
    pub fn is_solved(&self) -> bool {
        K::is_solved(&self.puzzle, self.state())
    }

    /// Plays the moves as one turn, forgetting undone turns. If one is refused, nothing changes.
    ///
    /// # Errors
    ///
    /// With the reason for the first move that is refused.
    pub fn play(&mut self, moves: &[K::Move]) -> Result<(), Refusal> {
        let made = self.moves().len();
        if made + moves.len() > MAX_MOVES {
            return Err(Refusal(
                "This game has reached its limit of 200,000 moves. Undo or restart.",
            ));
        }
        let mut states: Vec<K::State> = Vec::with_capacity(moves.len());
        for &step in moves {
            states.push(K::apply(&self.puzzle, states.last().unwrap_or(self.state()), step)?);
        }
        if !moves.is_empty() {
            self.moves.splice(made.., moves.iter().copied());
            self.states.splice(made + 1.., states);
            self.turn += 1;
            self.turn_ends.splice(self.turn.., [self.moves.len()]);
        }
        Ok(())
    }

    /// Goes to the state after `turn` turns, or as near as history allows. Turn 0 is a restart.
    pub fn go_to(&mut self, turn: usize) {
        self.turn = turn.min(self.turn_ends.len() - 1);
    }

    /// Takes back a turn, if there is one.
    pub fn undo(&mut self) {
        self.go_to(self.turn.saturating_sub(1));
    }

    /// Plays an undone turn again, if there is one.
    pub fn redo(&mut self) {
        self.go_to(self.turn + 1);
    }
}
