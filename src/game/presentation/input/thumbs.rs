//! Makes separate strokes of a gamepad's buttons and sticks, and repeats one that is held.

use bevy::prelude::*;
use puzzles::Direction;

use crate::game::{
    foundation::pad::{PadButton, Stick},
    presentation::boards::{heading, nearest_way},
};

/// A stick is pushed past the first of these tilts, and let go within the second.
const PUSHED: f32 = 0.6;
const LET_GO: f32 = 0.35;
/// Seconds before the first repeat, and between the others.
const DELAY: f64 = 0.35;
const PACE: f64 = 0.14;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stroke {
    /// The D-pad or the left stick.
    Step(Direction),
    /// The right stick.
    Look(Direction),
    Press(PadButton),
}

impl From<PadButton> for Stroke {
    fn from(button: PadButton) -> Self {
        match button {
            PadButton::Up => Self::Step(Direction::Up),
            PadButton::Down => Self::Step(Direction::Down),
            PadButton::Left => Self::Step(Direction::Left),
            PadButton::Right => Self::Step(Direction::Right),
            other => Self::Press(other),
        }
    }
}

#[derive(Default)]
pub(super) struct Thumbs {
    down: Vec<PadButton>,
    left_tilt: Vec2,
    pushed: [Option<Direction>; 2],
    /// The latest stroke while it is held, and when it is next due.
    held: Option<(Stroke, f64)>,
}

impl Thumbs {
    pub fn press(&mut self, button: PadButton, now: f64) -> Stroke {
        self.down.push(button);
        self.begin(button.into(), now)
    }

    pub fn release(&mut self, button: PadButton) {
        self.down.retain(|&down| down != button);
        self.end(button.into());
    }

    pub fn tilt(&mut self, stick: Stick, tilt: Vec2, now: f64) -> Option<Stroke> {
        let stroke = if stick == Stick::Left { Stroke::Step } else { Stroke::Look };
        if stick == Stick::Left {
            self.left_tilt = tilt;
        }
        // A push goes on until the stick has clearly left it, so a wobble near a diagonal is one step.
        let before = self.pushed[stick as usize];
        let after = before
            .filter(|&way| heading(way).xz().dot(tilt) > LET_GO)
            .or((tilt.length() > PUSHED).then(|| nearest_way(tilt)));
        self.pushed[stick as usize] = after;
        if let Some(way) = before.filter(|_| before != after) {
            self.end(stroke(way));
        }
        after.filter(|_| before != after).map(|way| self.begin(stroke(way), now))
    }

    /// Which way to walk, and what share of the full speed.
    pub fn lean(&self) -> Vec2 {
        let way = |&button: &PadButton| match button.into() {
            Stroke::Step(way) => heading(way).xz(),
            _ => Vec2::ZERO,
        };
        let stick = if self.left_tilt.length() > LET_GO { self.left_tilt } else { Vec2::ZERO };
        (self.down.iter().map(way).sum::<Vec2>() + stick).clamp_length_max(1.0)
    }

    pub fn held(&self) -> Option<Stroke> {
        self.held.map(|(stroke, _)| stroke)
    }

    /// The held stroke, if it is due again. A slow frame makes one repeat, not a burst.
    pub fn repeat(&mut self, now: f64) -> Option<Stroke> {
        let (stroke, due) = self.held.as_mut().filter(|(_, due)| *due <= now)?;
        *due = now + PACE;
        Some(*stroke)
    }

    fn begin(&mut self, stroke: Stroke, now: f64) -> Stroke {
        self.held = Some((stroke, now + DELAY));
        stroke
    }

    fn end(&mut self, stroke: Stroke) {
        self.held.take_if(|(held, _)| *held == stroke);
    }
}
