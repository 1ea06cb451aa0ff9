//! Keys step; a click walks by a way that meets nothing; a stone in the frame can be marked.

use std::collections::BTreeSet;

use puzzles::{
    Direction, Playthrough, Refusal,
    dungeon::{Dungeon, Square, Tile},
};

use super::words;
use crate::game::{
    foundation::action::{BoardInput, Pointer},
    presentation::{boards::Input, remark::Remark},
};

#[derive(Default)]
pub struct Controls {
    pub hovered: Option<Square>,
    /// The stones that the player takes to be traps.
    pub marked: BTreeSet<Square>,
    /// The way of a step that was refused, which the hero still turns to face.
    pub bumped: Option<Direction>,
}

impl Input<Dungeon> for Controls {
    fn interpret(
        &mut self,
        input: BoardInput,
        play: &mut Playthrough<Dungeon>,
    ) -> Result<(), Refusal> {
        match input {
            BoardInput::Step(way) => {
                (self.hovered, self.bumped) = (None, Some(way));
                return play.play(&[way]);
            }
            BoardInput::Hover(pointer) | BoardInput::Drag(pointer) => {
                self.hovered = square_under(pointer, play)
            }
            BoardInput::Press(pointer) => {
                let Some(square) = square_under(pointer, play) else { return Ok(()) };
                let route = play.state().route(play.puzzle(), square);
                self.bumped = None;
                return play.play(&route.ok_or(Refusal(
                    "A monster, a cracked stone or a buff is in the way. Click that first.",
                ))?);
            }
            BoardInput::Look(way) => {
                let from = self.hovered.unwrap_or(play.state().at());
                self.hovered = play.puzzle().beside(from, way).or(self.hovered);
            }
            BoardInput::Cancel | BoardInput::Confirm => {
                let is_cracked =
                    |&square: &Square| play.state().sees(play.puzzle(), square).is_cracked();
                if let Some(square) = self.hovered.filter(is_cracked)
                    && !self.marked.remove(&square)
                {
                    self.marked.insert(square);
                }
            }
            BoardInput::Release(_) => {}
        }
        Ok(())
    }

    fn refresh(&mut self, _: &Playthrough<Dungeon>) {
        self.bumped = None;
    }

    fn remark(&self, play: &Playthrough<Dungeon>) -> Option<Remark> {
        words::remark(self.hovered, play)
    }
}

/// A monster hides some of what is behind it, so its body is tried first.
fn square_under(pointer: Pointer, play: &Playthrough<Dungeon>) -> Option<Square> {
    let level = play.puzzle();
    let at = |height: f32| {
        let place = pointer.at_height(height).round();
        level
            .square_at(place.x as i32, place.y as i32)
            .filter(|&square| level.tile(square) != Tile::Wall)
    };
    at(0.45)
        .filter(|&square| matches!(play.state().sees(level, square), Tile::Monster(_)))
        .or_else(|| at(0.0))
}
