//! Keys step; a click walks, or chooses a crate and then its destination.

use puzzles::{
    Direction, Playthrough, Refusal,
    sokoban::{Cell, Sokoban, route_box, route_player, stuck_boxes},
};

use super::models::CRATE_SIZE;
use crate::game::{
    foundation::action::{Action, BoardInput, Pointer},
    presentation::{
        boards::Input,
        remark::{Remark, Tone},
    },
};

#[derive(Default)]
pub struct Controls {
    pub hovered: Option<Cell>,
    pub chosen: Option<Cell>,
    /// Where the chosen crate can be pushed to.
    pub destinations: Vec<Cell>,
    pub stuck: Vec<Cell>,
    /// The way of a step that was refused, which the keeper still turns to face.
    pub bumped: Option<Direction>,
}

impl Input<Sokoban> for Controls {
    fn interpret(
        &mut self,
        input: BoardInput,
        play: &mut Playthrough<Sokoban>,
    ) -> Result<(), Refusal> {
        match input {
            BoardInput::Step(way) => {
                (self.hovered, self.bumped) = (None, Some(way));
                self.choose(None, play);
                return play.play(&[way]);
            }
            BoardInput::Hover(pointer) | BoardInput::Drag(pointer) => {
                self.hovered = cell_under(pointer, play)
            }
            BoardInput::Press(pointer) => {
                self.bumped = None;
                return self.click(cell_under(pointer, play), play);
            }
            // Dragging a crate to its place is the same as two clicks.
            BoardInput::Release(pointer) => {
                if let Some(cell) =
                    cell_under(pointer, play).filter(|cell| self.destinations.contains(cell))
                {
                    return self.click(Some(cell), play);
                }
            }
            BoardInput::Cancel | BoardInput::Confirm => self.choose(None, play),
            BoardInput::Look(_) => {}
        }
        Ok(())
    }

    fn refresh(&mut self, play: &Playthrough<Sokoban>) {
        *self = Self {
            hovered: self.hovered,
            stuck: stuck_boxes(play.puzzle(), play.state()),
            ..Self::default()
        };
    }

    fn remark(&self, _: &Playthrough<Sokoban>) -> Option<Remark> {
        if self.chosen.is_some() {
            Some(Remark::new(Tone::Plain, "Now click the dot where this crate should go."))
        } else if self.stuck.is_empty() {
            None
        } else {
            Some(
                Remark::new(Tone::Warning, "A crate with a cross can never reach a ring.")
                    .offering("Undo", "Z", Action::Undo),
            )
        }
    }
}

impl Controls {
    fn click(
        &mut self,
        cell: Option<Cell>,
        play: &mut Playthrough<Sokoban>,
    ) -> Result<(), Refusal> {
        let (level, position) = (play.puzzle(), play.state());
        let route = match (cell, self.chosen) {
            (Some(cell), chosen) if position.boxes().contains(&cell) && chosen != Some(cell) => {
                self.choose(Some(cell), play);
                self.chosen.take_if(|_| self.destinations.is_empty());
                return self
                    .chosen
                    .map(drop)
                    .ok_or(Refusal("You cannot push that crate from here."));
            }
            (Some(cell), Some(chosen)) if cell != chosen => {
                route_box(level, position, chosen, cell)
                    .ok_or(Refusal("The crate cannot get there. Pick one of the dots."))?
            }
            (Some(cell), None) => {
                route_player(level, position, cell).ok_or(Refusal("You cannot walk there."))?
            }
            _ => Vec::new(),
        };
        self.choose(None, play);
        play.play(&route)
    }

    fn choose(&mut self, cell: Option<Cell>, play: &Playthrough<Sokoban>) {
        self.chosen = cell;
        self.destinations = cell
            .map(|cell| puzzles::sokoban::box_destinations(play.puzzle(), play.state(), cell))
            .unwrap_or_default();
    }
}

/// A crate hides some of the floor behind it, so its top and front are tried first.
fn cell_under(pointer: Pointer, play: &Playthrough<Sokoban>) -> Option<Cell> {
    let level = play.puzzle();
    let at = |height: f32| {
        let place = pointer.at_height(height);
        let cell = level.cell_at(place.x.round() as i32, place.y.round() as i32)?;
        Some((cell, (place - place.round()).abs().max_element()))
    };
    let on_crate = |(cell, off_centre): &(Cell, f32)| {
        play.state().boxes().contains(cell) && *off_centre <= CRATE_SIZE.x / 2.0
    };
    let crated = [CRATE_SIZE.y, CRATE_SIZE.y / 2.0].into_iter().filter_map(at).find(on_crate);
    crated.or_else(|| at(0.0)).map(|(cell, _)| cell).filter(|&cell| level.is_floor(cell))
}
