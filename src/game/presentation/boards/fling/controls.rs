//! A ball is dragged or flicked, or chosen and then given a direction.

use bevy::prelude::*;
use puzzles::{
    Direction, Playthrough, Refusal,
    fling::{Board as Balls, Fling, Throw},
};

use super::{Square, ground, models::RADIUS};
use crate::game::{
    foundation::action::{Action, BoardInput, Pointer},
    presentation::{
        boards::{Input, nearest_way},
        remark::{Remark, Tone},
    },
};

/// A drag of this many squares flings at once; a shorter flick does when it is let go.
const DRAG: f32 = 0.8;
const FLICK: f32 = 0.3;

#[derive(Default)]
pub struct Controls {
    /// The square under the mouse or the keyboard's frame.
    pub cursor: Option<Square>,
    pub chosen: Option<Square>,
    /// Where the chosen ball was grabbed, and how far it has been pulled since.
    grabbed_at: Option<Vec2>,
    pub pull: Vec2,
    pub legal: Vec<Throw>,
    pub refused: Option<Throw>,
}

impl Input<Fling> for Controls {
    fn interpret(
        &mut self,
        input: BoardInput,
        play: &mut Playthrough<Fling>,
    ) -> Result<(), Refusal> {
        let balls = *play.state();
        let is_ball = |&(x, y): &Square| balls.has_ball(x, y);
        match input {
            BoardInput::Step(way) if self.chosen.is_some() => return self.fling(way, play),
            BoardInput::Step(way) => {
                self.cursor =
                    self.cursor.map(|square| beside(square, way, &balls)).or(balls.balls().next())
            }
            BoardInput::Confirm if self.chosen.is_some() => self.chosen = None,
            BoardInput::Confirm => {
                self.show_frame(play);
                self.chosen = Some(
                    self.cursor
                        .filter(is_ball)
                        .ok_or(Refusal("Move the frame onto a ball first."))?,
                );
            }
            BoardInput::Look(_) => {}
            BoardInput::Cancel => {
                (self.chosen, self.grabbed_at, self.pull) = (None, None, Vec2::ZERO)
            }
            BoardInput::Hover(pointer) => {
                self.cursor = square_under(pointer, &balls).filter(is_ball)
            }
            BoardInput::Press(pointer) => {
                self.cursor = square_under(pointer, &balls);
                match (self.chosen, self.cursor) {
                    (Some(from), Some(to))
                        if !is_ball(&to) && (from.0 == to.0 || from.1 == to.1) =>
                    {
                        return self.fling(nearest_way((ground(to) - ground(from)).xz()), play);
                    }
                    _ => self.chosen = self.cursor.filter(is_ball),
                }
                self.grabbed_at = self.chosen.map(|_| pointer.ground);
            }
            BoardInput::Drag(pointer) | BoardInput::Release(pointer) => {
                let Some(grabbed_at) = self.grabbed_at else { return Ok(()) };
                let is_release = matches!(input, BoardInput::Release(_));
                let pull = pointer.ground - grabbed_at;
                let flings = pull.abs().max_element() > if is_release { FLICK } else { DRAG };
                (self.grabbed_at, self.pull) = if flings || is_release {
                    (None, Vec2::ZERO)
                } else {
                    (Some(grabbed_at), pull)
                };
                if flings {
                    return self.fling(nearest_way(pull), play);
                }
            }
        }
        Ok(())
    }

    fn refresh(&mut self, play: &Playthrough<Fling>) {
        *self = Self { cursor: self.cursor, legal: play.state().throws(), ..default() };
    }

    fn show_frame(&mut self, play: &Playthrough<Fling>) {
        self.cursor = self.cursor.or(play.state().balls().next());
    }

    fn remark(&self, play: &Playthrough<Fling>) -> Option<Remark> {
        if self.legal.is_empty() && !play.is_solved() {
            return Some(Remark::new(Tone::Warning, "No ball can be flung any more.").offering(
                "Undo",
                "Z",
                Action::Undo,
            ));
        }
        let chosen = self.chosen?;
        Some(match self.legal.iter().any(|throw| (throw.x, throw.y) == chosen) {
            true => Remark::new(
                Tone::Plain,
                "Fling it along an arrow: drag, click the arrow, or press its key.",
            )
            .on_pad("Push the stick or the D-pad along an arrow. [Esc] lets go."),
            false => Remark::new(
                Tone::Plain,
                "This ball has nothing to hit. Choose another (Enter lets go).",
            )
            .on_pad("This ball has nothing to hit. [Esc] lets go."),
        })
    }
}

impl Controls {
    fn fling(&mut self, way: Direction, play: &mut Playthrough<Fling>) -> Result<(), Refusal> {
        let Some((x, y)) = self.chosen else { return Ok(()) };
        let throw = Throw { x, y, way };
        self.refused = Some(throw);
        play.play(&[throw])
    }
}

fn beside((x, y): Square, way: Direction, balls: &Balls) -> Square {
    let (dx, dy) = way.delta();
    (
        x.saturating_add_signed(dx as i8).min(balls.width() - 1),
        y.saturating_add_signed(dy as i8).min(balls.height() - 1),
    )
}

fn square_under(pointer: Pointer, balls: &Balls) -> Option<Square> {
    let on_ball = balls
        .balls()
        .find(|&ball| ground(ball).xz().distance(pointer.at_height(RADIUS)) <= RADIUS * 1.15);
    let place = pointer.ground.round();
    let inside = place.min_element() >= 0.0
        && place.x < balls.width().into()
        && place.y < balls.height().into();
    on_ball.or(inside.then_some((place.x as u8, place.y as u8)))
}
