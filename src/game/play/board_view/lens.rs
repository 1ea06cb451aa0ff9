//! The part of a large board that is in view.

use bevy::prelude::*;

use crate::game::foundation::action::{Action, BoardInput};

/// Sizes of a cell, in pixels. A board that would be smaller than the first opens at the second.
const SMALLEST_AT_FIRST: f32 = 14.0;
const COMFORTABLE: f32 = 32.0;
const LARGEST: f32 = 72.0;
const STEP: f32 = 1.25;
/// How many pixels a look to one side moves the view.
const GLANCE: f32 = 160.0;
/// The share of the view, round its middle, within which the player is kept.
const LEASH: f32 = 0.6;

#[derive(Resource, Default)]
pub struct Lens {
    /// The session that it is set for.
    serial: Option<u64>,
    /// The size of a cell, if the board is not seen whole.
    close: Option<f32>,
    centre: Vec2,
    focus: Option<Vec2>,
    /// Where the mouse points, if it was used last.
    pointed: Option<Vec2>,
    is_large: bool,
}

/// A board and the pixels that there are for it.
pub(super) struct Sight {
    pub serial: u64,
    pub whole: Rect,
    pub room: Vec2,
    pub focus: Option<Vec2>,
}

impl Lens {
    /// Whether the whole board makes its cells small.
    pub fn is_large(&self) -> bool {
        self.is_large
    }

    /// The ground to show.
    pub(super) fn frame<'a>(
        &mut self,
        sight: &Sight,
        actions: impl Iterator<Item = &'a Action>,
    ) -> Rect {
        let Sight { whole, room, focus, .. } = *sight;
        let fitted = (room / whole.size()).min_element();
        if fitted <= 0.0 {
            return whole;
        } else if self.serial.replace(sight.serial) != Some(sight.serial) {
            self.close = (fitted < SMALLEST_AT_FIRST).then_some(COMFORTABLE);
            (self.centre, self.pointed) = (focus.unwrap_or(whole.center()), None);
        }
        self.is_large = fitted < COMFORTABLE;
        for action in actions {
            let size = self.close.unwrap_or(fitted);
            match *action {
                Action::Zoom(steps) if self.is_large => {
                    let next = (size * STEP.powf(steps)).clamp(fitted, LARGEST);
                    let anchor = self.pointed.or(focus).unwrap_or(self.centre);
                    self.centre = anchor + (self.centre - anchor) * size / next;
                    self.close = Some(next).filter(|&next| next > fitted);
                }
                Action::Pan(pixels) => self.centre -= pixels / size,
                Action::Board(BoardInput::Look(way)) => {
                    self.centre += IVec2::from(way.delta()).as_vec2() * GLANCE / size;
                }
                Action::Board(BoardInput::Hover(pointer)) => self.pointed = Some(pointer.ground),
                Action::Board(BoardInput::Step(_)) => (self.pointed, self.focus) = (None, None),
                _ => {}
            }
        }
        let size = self.close.map_or(whole.size(), |size| (room / size).min(whole.size()));
        if let Some(focus) = focus.filter(|_| std::mem::replace(&mut self.focus, focus) != focus) {
            self.centre = self.centre.clamp(focus - size * LEASH / 2.0, focus + size * LEASH / 2.0);
        }
        let slack = (whole.size() - size) / 2.0;
        self.centre = self.centre.clamp(whole.center() - slack, whole.center() + slack);
        if self.close.is_some() { Rect::from_center_size(self.centre, size) } else { whole }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sight(side: f32, focus: Vec2) -> Sight {
        let whole = Rect::new(0.0, 0.0, side, side);
        Sight { serial: side as u64, whole, room: Vec2::new(960.0, 640.0), focus: Some(focus) }
    }

    #[test]
    fn a_small_board_is_always_seen_whole() {
        let small = sight(10.0, Vec2::ONE);
        let actions = [Action::Zoom(3.0), Action::Pan(Vec2::splat(99.0))];
        assert_eq!(Lens::default().frame(&small, actions.iter()), small.whole);
    }

    #[test]
    fn a_large_one_opens_on_the_player_is_dragged_follows_and_zooms_out() {
        let (mut lens, at) = (Lens::default(), Vec2::new(100.0, 50.0));
        assert_eq!(lens.frame(&sight(200.0, at), [].iter()), Rect::new(85.0, 40.0, 115.0, 60.0));
        let drag = [Action::Pan(Vec2::X * -3200.0)];
        assert_eq!(lens.frame(&sight(200.0, at), drag.iter()).min.x, 170.0);
        assert!(lens.frame(&sight(200.0, at + Vec2::X), [].iter()).contains(at));
        let far = lens.frame(&sight(200.0, at), [Action::Zoom(-20.0)].iter());
        assert_eq!(far, sight(200.0, at).whole);
    }
}
