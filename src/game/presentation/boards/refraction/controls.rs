//! A piece is dragged, or picked up and put down, and the light follows it all the while.

use bevy::prelude::*;
use puzzles::{
    Kind, Playthrough, Refusal,
    refraction::{Flow, Jam, Layout, Level, Put, Refraction},
};

use super::{cell, extent, home, square, whereabouts};
use crate::game::{
    foundation::action::{BoardInput, Pointer},
    presentation::{
        boards::Input,
        remark::{Remark, Tone},
    },
};

#[derive(Default)]
pub struct Controls {
    /// The square under the mouse or the keyboard's frame.
    pub cursor: Option<IVec2>,
    pub held: Option<usize>,
    /// Exactly where the mouse is, if it moved last.
    pub pointer: Option<Vec2>,
    /// The move that the player's own hand made last, which needs no animation.
    pub dropped: Option<Put>,
}

impl Input<Refraction> for Controls {
    fn interpret(
        &mut self,
        input: BoardInput,
        play: &mut Playthrough<Refraction>,
    ) -> Result<(), Refusal> {
        if let BoardInput::Hover(pointer)
        | BoardInput::Press(pointer)
        | BoardInput::Drag(pointer)
        | BoardInput::Release(pointer) = input
        {
            self.point(pointer);
        }
        let (level, layout) = (play.puzzle(), play.state());
        let under =
            (0..layout.len()).find(|&piece| Some(whereabouts(level, layout, piece)) == self.cursor);
        match (input, self.held) {
            (BoardInput::Step(way), _) => {
                let moved = self.cursor.map_or(home(level, 0), |at| at + IVec2::from(way.delta()));
                (self.cursor, self.pointer) =
                    (Some(moved.clamp(IVec2::ZERO, extent(level) - 1)), None);
            }
            (BoardInput::Confirm, None) if self.cursor.is_none() => self.show_frame(play),
            (BoardInput::Confirm, None) => {
                self.held = Some(under.ok_or(Refusal("Move the frame onto a piece first."))?)
            }
            (BoardInput::Press(_), None)
                if under.is_none()
                    && level.fixed().any(|(at, _)| Some(square(at)) == self.cursor) =>
            {
                return Err(Refusal("That is fixed. Only the pieces from the tray can be moved."));
            }
            (BoardInput::Press(_), None) => self.held = under,
            // Letting go without moving is a click, after which the piece stays in hand.
            (BoardInput::Release(_), Some(piece)) if under == Some(piece) => {}
            (BoardInput::Confirm | BoardInput::Press(_) | BoardInput::Release(_), Some(piece)) => {
                let put = self.intention(level, piece);
                (self.held, self.dropped) = (None, Some(put));
                if put.to != layout[piece] {
                    return play.play(&[put]);
                }
            }
            (BoardInput::Cancel, Some(_)) => self.held = None,
            (BoardInput::Cancel, None) => {
                if let Some(piece) = under.filter(|&piece| layout[piece].is_some()) {
                    return play.play(&[Put { piece, to: None }]);
                }
            }
            (
                BoardInput::Hover(_)
                | BoardInput::Drag(_)
                | BoardInput::Release(_)
                | BoardInput::Look(_),
                _,
            ) => {}
        }
        Ok(())
    }

    fn refresh(&mut self, _: &Playthrough<Refraction>) {
        self.held = None;
    }

    fn show_frame(&mut self, play: &Playthrough<Refraction>) {
        if self.cursor.is_none() || self.pointer.take().is_some() {
            self.cursor = Some(home(play.puzzle(), 0));
        }
    }

    fn remark(&self, play: &Playthrough<Refraction>) -> Option<Remark> {
        let flow = Flow::trace(play.puzzle(), &self.preview(play.puzzle(), play.state()));
        let jam = flow
            .jams()
            .max_by_key(|&(at, jam)| (Some(square(at)) == self.cursor, jam != Jam::DarkInput));
        let complaint = jam.map(|(_, jam)| match jam {
            Jam::Unlike(first, second) => Remark::new(
                Tone::Warning,
                format!("The combiner cannot add {first} and {second}: their denominators differ."),
            ),
            Jam::DarkInput => Remark::new(
                Tone::Plain,
                "The combiner is waiting: every one of its slots needs a beam.",
            ),
            _ => Remark::new(
                Tone::Warning,
                "That fraction's numbers are too large, so the piece gives no light.",
            ),
        });
        complaint.or_else(|| {
            let (wanted, received) = flow
                .readings()
                .filter(|reading| !reading.is_met && play.turn() > 0)
                .find_map(|reading| Some((reading.wanted, reading.received?)))?;
            let how = if received.compare(wanted).is_lt() { "too little" } else { "too much" };
            Some(Remark::new(
                Tone::Plain,
                format!("A target wants {wanted} and gets {received}, which is {how}."),
            ))
        })
    }
}

impl Controls {
    fn point(&mut self, pointer: Pointer) {
        let at = pointer.at_height(0.1);
        (self.cursor, self.pointer) = (Some(at.round().as_ivec2()), Some(at));
    }

    fn intention(&self, level: &Level, piece: usize) -> Put {
        Put { piece, to: self.cursor.and_then(|at| cell(level, at)) }
    }

    /// The layout as it would be if the held piece were put down.
    pub fn preview(&self, level: &Level, layout: &Layout) -> Layout {
        let mut preview = layout.clone();
        let Some(piece) = self.held else { return preview };
        preview[piece] = None;
        Refraction::apply(level, &preview, self.intention(level, piece)).unwrap_or(preview)
    }
}
