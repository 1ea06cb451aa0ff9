//! What each kind adds to the shell: how input becomes moves, and how a position looks.
//!
//! A board is pure functions. The shell owns the entities, the camera, the clock and the history.

mod dungeon;
pub mod editor;
mod fling;
mod refraction;
mod sokoban;
mod witness;

use std::{fmt::Debug, hash::Hash};

use bevy::prelude::*;
use bevy_egui::egui;
use content::{
    island::{Ambience, Interior},
    palette::{Colour, Palette},
};
use puzzles::{
    Direction, Kind, Playthrough, Refusal,
    explain::{Explain, Spot},
    journey::Teach,
};

use self::editor::Editor;
use super::{
    diorama::{Model, Staging},
    remark::Remark,
};
use crate::game::{
    foundation::{action::BoardInput, pad::Wording},
    services::sound::Cue,
};

pub trait Board: Explain + Teach {
    const ABOUT: About;
    /// Edits the choices for new puzzles, if the kind has any.
    const OPTIONS: Option<fn(&mut egui::Ui, &mut Self::Variant)> = None;

    /// Whether one solution can be better than another, so that there is a par to meet.
    const HAS_PAR: bool = true;
    /// The radius of a hint's ring.
    const RING: f32 = 0.56;

    /// Where it stands, unless it is a lock.
    const PLACE: Interior;
    /// What is heard there.
    const AMBIENCE: Ambience;

    type Controls: Input<Self>;
    /// Names a model that [`Board::draw`] can place any number of times.
    type Piece: Copy + Debug + Eq + Hash + Send + Sync;

    /// Puts the moves of a hint into words.
    fn describe(puzzle: &Self::Puzzle, state: &Self::State, moves: &[Self::Move]) -> String;
    /// Whether the player has only walked from one state to the other, so that a hint still holds.
    fn is_a_walk(_puzzle: &Self::Puzzle, _before: &Self::State, _after: &Self::State) -> bool {
        false
    }
    /// Where a hint's marks for a spot go, once for each copy of the grid.
    fn locate(_puzzle: &Self::Puzzle, (x, y): Spot) -> Vec<Vec3> {
        vec![Vec3::new(x as f32, 0.2, y as f32)]
    }
    /// Where a piece of the tray is now.
    fn locate_piece(_puzzle: &Self::Puzzle, _state: &Self::State, _piece: usize) -> Option<Vec3> {
        None
    }
    /// The two lines shown to a newcomer.
    fn lesson(_puzzle: &Self::Puzzle, how: &str) -> String {
        format!("{}\n{how}", Self::ABOUT.goal)
    }
    /// Adds to the help whatever this one puzzle needs explained.
    fn illustrate(_puzzle: &Self::Puzzle, _ui: &mut egui::Ui) {}

    /// What the player must keep an eye on, beside the board.
    fn gauges(_puzzle: &Self::Puzzle, _state: &Self::State, _palette: &Palette) -> Vec<Gauge> {
        Vec::new()
    }
    /// The sound of a move.
    fn cue(puzzle: &Self::Puzzle, before: &Self::State, after: &Self::State) -> Cue;

    /// How long a move takes to play out.
    fn seconds(puzzle: &Self::Puzzle, state: &Self::State, step: Self::Move) -> f32;
    /// How long the scene goes on changing after that.
    fn afterglow(_controls: &Self::Controls) -> f32 {
        0.0
    }
    fn staging(puzzle: &Self::Puzzle) -> Staging;
    /// What must stay in view when a large board is seen from close by.
    fn focus(_puzzle: &Self::Puzzle, _state: &Self::State) -> Option<Vec3> {
        None
    }
    /// All that never moves. A board's x is the world's x, and its y the world's z.
    fn scenery(puzzle: &Self::Puzzle, palette: &Palette) -> Model;
    fn model(piece: Self::Piece, palette: &Palette) -> Model;
    /// Places the pieces for one frame.
    fn draw(scene: &Scene<Self>, place: &mut dyn FnMut(Self::Piece, Transform));
    /// A flat picture of the puzzle, for cards and the level picker.
    fn sketch(puzzle: &Self::Puzzle, painter: &egui::Painter, area: egui::Rect, palette: &Palette);

    /// The kind's part of the Workshop's board editor.
    fn editor() -> Box<dyn Editor>;

    fn sample() -> Self::Puzzle {
        Self::read_text(Self::ABOUT.sample).entries.pop().expect("the samples are tested").puzzle
    }
}

/// What the player is in the middle of: a selection, a drag, a cursor.
pub trait Input<K: Kind>: Default + Send + Sync {
    /// Answers input with moves, or with a change to the controls.
    fn interpret(&mut self, input: BoardInput, play: &mut Playthrough<K>) -> Result<(), Refusal>;
    /// Catches up after the state has changed by any means.
    fn refresh(&mut self, play: &Playthrough<K>);
    /// Puts the frame somewhere, if there is one, since a gamepad has no pointer to go by.
    fn show_frame(&mut self, _play: &Playthrough<K>) {}
    /// A warning or a prompt that follows from the state or the controls.
    fn remark(&self, play: &Playthrough<K>) -> Option<Remark>;
}

pub struct Gauge {
    pub icon: &'static str,
    pub colour: Colour,
    pub amount: u32,
    pub name: &'static str,
}

/// The words that introduce a kind.
pub struct About {
    pub title: &'static str,
    pub tagline: &'static str,
    /// With the next, all that a newcomer needs for a first puzzle.
    pub goal: &'static str,
    pub how: Wording<'static>,
    pub rules: &'static [&'static str],
    /// Each is what to press and what it does.
    pub controls: &'static [(&'static str, &'static str)],
    /// The same for a gamepad, with its buttons named as in a [`Wording`].
    pub pad_controls: &'static [(&'static str, &'static str)],
    /// The puzzle on the kind's card, in its text format.
    pub sample: &'static str,
}

/// An instant of play.
pub struct Moment<'a, K: Board> {
    /// The moves that are wholly shown.
    pub history: &'a [K::Move],
    /// The state after them.
    pub state: &'a K::State,
    /// The move under way, the state it leads to, and how far along it is, from 0 to 1.
    pub motion: Option<(K::Move, &'a K::State, f32)>,
}

/// All that a board is drawn from.
pub struct Scene<'a, K: Board> {
    pub puzzle: &'a K::Puzzle,
    pub moment: Moment<'a, K>,
    pub controls: &'a K::Controls,
    /// The moves to point out; none unless a hint is on show.
    pub hint: &'a [K::Move],
    /// Seconds since input was refused. Infinite if it was not, or if motion is reduced.
    pub since_refusal: f32,
    /// Seconds since the last move finished playing out. Infinite if motion is reduced.
    pub since_move: f32,
    pub since_solved: Option<f32>,
}

impl<K: Board> Scene<'_, K> {
    /// Swings out and back once after a refusal, from 0 to 1 and home again.
    pub fn nudge(&self) -> f32 {
        arc(self.since_refusal / 0.22)
    }

    /// The height of a few hops for joy, each piece starting `delay` seconds late.
    pub fn hop(&self, delay: f32) -> f32 {
        let hops = self.since_solved.map_or(0.0, |seconds| (seconds - delay) / 0.4);
        if (0.0..3.0).contains(&hops) {
            arc(hops.fract()) * (0.45 - 0.13 * hops.floor())
        } else {
            0.0
        }
    }
}

/// Rises from 0 to 1 and falls again as `progress` goes from 0 to 1, and is 0 outside.
pub fn arc(progress: f32) -> f32 {
    let progress = progress.clamp(0.0, 1.0);
    4.0 * progress * (1.0 - progress)
}

/// One step across the board, in the world.
pub fn heading(way: Direction) -> Vec3 {
    let (x, y) = way.delta();
    Vec3::new(x as f32, 0.0, y as f32)
}

/// The direction closest to an offset on the board.
pub fn nearest_way(offset: Vec2) -> Direction {
    let agreement = |way: &Direction| heading(*way).xz().dot(offset);
    Direction::ALL
        .into_iter()
        .max_by(|a, b| agreement(a).total_cmp(&agreement(b)))
        .unwrap_or(Direction::Up)
}

/// Turns a model that faces the camera (towards +z) to face `way`.
pub fn facing(way: Direction) -> Quat {
    let heading = heading(way);
    Quat::from_rotation_y(heading.x.atan2(heading.z))
}

/// The side of a cell, and the centre of the first, for a grid fitted into a sketch's area.
pub fn fit_grid(area: egui::Rect, across: f32, down: f32) -> (f32, egui::Pos2) {
    let side = (area.width() / across).min(area.height() / down);
    (side, area.center() - egui::vec2(across - 1.0, down - 1.0) * side / 2.0)
}
