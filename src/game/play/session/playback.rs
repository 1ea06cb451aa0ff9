//! What the board shows, which runs a little behind the game: forwards on a move, backwards on undo.

use puzzles::Playthrough;

use crate::game::presentation::boards::{Board, Moment};
use crate::game::services::sound::Cue;

/// Going back over more moves than this is a jump, not an animation.
const LONGEST_REWIND: f32 = 24.0;
const REWIND_SPEED: f32 = 2.5;
/// Each move that is waiting adds this much speed, so that a fast player is never held up.
const HURRY_PER_MOVE: f32 = 0.2;

pub struct Playback<K: Board> {
    /// The line on show, with the state before each move and after the last.
    moves: Vec<K::Move>,
    states: Vec<K::State>,
    /// How many of its moves are shown. A fraction is a move under way.
    shown: f64,
    /// The game's own line, while the one on show is rewinding to where the two part.
    pending: Option<Branch<K>>,
    /// The line on show is not the game's.
    is_replay: bool,
}

struct Branch<K: Board> {
    parts_at: usize,
    moves: Vec<K::Move>,
    states: Vec<K::State>,
}

impl<K: Board> Playback<K> {
    pub(super) fn at_rest(play: &Playthrough<K>) -> Self {
        let moves = play.moves().to_vec();
        Self {
            shown: moves.len() as f64,
            moves,
            states: play.states().to_vec(),
            pending: None,
            is_replay: false,
        }
    }

    /// Shows other moves from the start, and leaves the game as it is.
    pub(super) fn replaying(puzzle: &K::Puzzle, moves: &[K::Move]) -> Self {
        let mut other = Playthrough::new(puzzle.clone());
        other.play(moves).expect("a shortened solution is legal");
        Self { shown: 0.0, is_replay: true, ..Self::at_rest(&other) }
    }

    pub(super) fn is_replay(&self) -> bool {
        self.is_replay
    }

    pub(super) fn aim_at(&mut self, play: &Playthrough<K>) {
        if self.is_replay {
            *self = Self::at_rest(play);
            return;
        }
        let parts_at =
            self.moves.iter().zip(play.moves()).take_while(|(shown, made)| shown == made).count();
        self.pending = Some(Branch {
            parts_at,
            moves: play.moves()[parts_at..].to_vec(),
            states: play.states()[parts_at + 1..].to_vec(),
        });
    }

    pub fn is_still(&self) -> bool {
        self.pending.is_none() && self.shown == self.moves.len() as f64
    }

    pub(super) fn advance(&mut self, puzzle: &K::Puzzle, mut seconds: f32, may_hurry: bool) {
        while !self.is_still() {
            if let Some(branch) =
                self.pending.take_if(|branch| self.shown <= branch.parts_at as f64)
            {
                self.moves.splice(branch.parts_at.., branch.moves);
                self.states.splice(branch.parts_at + 1.., branch.states);
                continue;
            }
            let goal =
                self.pending.as_ref().map_or(self.moves.len(), |branch| branch.parts_at) as f64;
            let (backlog, rewinding) = ((goal - self.shown).abs() as f32, goal < self.shown);
            if rewinding && backlog > LONGEST_REWIND {
                self.shown = goal;
                continue;
            }
            let stop = if rewinding { self.shown.ceil() - 1.0 } else { self.shown.floor() + 1.0 };
            let index = stop.min(self.shown) as usize;
            let hurry =
                if may_hurry { 1.0 + HURRY_PER_MOVE * (backlog - 1.0).max(0.0) } else { 1.0 };
            let speed = if rewinding { REWIND_SPEED * hurry } else { hurry };
            let needed = (stop - self.shown).abs() as f32
                * K::seconds(puzzle, &self.states[index], self.moves[index])
                / speed;
            if needed > seconds {
                self.shown += (stop - self.shown) * f64::from(seconds / needed);
                return;
            }
            self.shown = stop;
            seconds -= needed;
        }
    }

    /// How many moves have begun to play out.
    pub fn begun(&self) -> usize {
        self.shown.ceil() as usize
    }

    /// The sound of the last move that has begun.
    pub(super) fn cue(&self, puzzle: &K::Puzzle) -> Option<Cue> {
        Some(K::cue(puzzle, &self.states[self.begun().checked_sub(1)?], &self.states[self.begun()]))
    }

    pub(super) fn moment(&self) -> Moment<'_, K> {
        let (index, progress) = (self.shown as usize, self.shown.fract() as f32);
        let motion =
            (progress > 0.0).then(|| (self.moves[index], &self.states[index + 1], progress));
        Moment { history: &self.moves[..index], state: &self.states[index], motion }
    }
}
