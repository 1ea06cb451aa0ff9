//! The line chases the mouse along the grid, or is stepped by the arrow keys.
//!
//! Backing up is undo, so the history is always just the line.

use bevy::prelude::*;
use puzzles::{
    Direction, Playthrough, Refusal,
    witness::{Point, Review, Witness, review},
};

use super::{far_corner, origin, spot};
use crate::game::{
    foundation::action::BoardInput,
    presentation::{
        boards::{Input, heading, nearest_way},
        remark::{Remark, Tone},
    },
};

/// How near a click must be to a start or to the line.
const REACH: f32 = 0.8;
/// The line takes a corner when the mouse is this near it, and gives it up when this far back.
const ARRIVE: f32 = 0.35;
const LEAVE: f32 = 0.5;
/// How far the line pokes towards a way that is blocked.
const POKE: f32 = 0.42;

type Play = Playthrough<Witness>;

#[derive(Default)]
pub struct Controls {
    /// The panel on which the line is following the mouse.
    following: Option<usize>,
    /// Where the button went down, while it is held.
    pressed_at: Option<Vec2>,
    pub hovered_start: Option<Point>,
    /// The game's own line, which the playback may be trailing.
    pub line: Vec<Point>,
    /// From the head to the tip that is drawn.
    pub lead: Vec2,
    /// Each panel's verdict, while the line is at an end.
    pub reviews: Vec<Review>,
}

impl Input<Witness> for Controls {
    fn interpret(&mut self, input: BoardInput, play: &mut Play) -> Result<(), Refusal> {
        match input {
            BoardInput::Step(way) => {
                self.following = None;
                return step(way, play);
            }
            BoardInput::Confirm => {
                self.following = None;
                return next_start(play);
            }
            BoardInput::Cancel => self.following = None,
            BoardInput::Look(_) => {}
            BoardInput::Hover(pointer) | BoardInput::Drag(pointer) => match self.following {
                Some(panel) => {
                    self.lead = chase(pointer.ground - origin(play.puzzle().lattice(), panel), play)
                }
                None => {
                    self.hovered_start =
                        nearest(&play.puzzle().lattice().starts, on_panel(pointer.ground, play).1)
                }
            },
            BoardInput::Press(pointer) => return self.press(pointer.ground, play),
            // After a click the line goes on following; after a drag it stays where it was let go.
            BoardInput::Release(pointer) => {
                if self.pressed_at.take().is_some_and(|from| from.distance(pointer.ground) > 1.0) {
                    self.following = None;
                }
            }
        }
        Ok(())
    }

    fn refresh(&mut self, play: &Play) {
        let (panels, line) = (play.puzzle(), play.state());
        self.line = line.points().to_vec();
        self.reviews = if line.is_finished(panels) { review(panels, line) } else { Vec::new() };
        self.following.take_if(|_| self.line.is_empty());
        if play.is_solved() {
            self.lead = Vec2::ZERO;
        }
    }

    fn remark(&self, play: &Play) -> Option<Remark> {
        let is_wrong = !self.reviews.is_empty() && !play.is_solved();
        is_wrong.then(|| {
            Remark::new(
                Tone::Warning,
                "The symbols outlined in red are not satisfied. Back up and try another way.",
            )
        })
    }
}

impl Controls {
    pub fn is_following(&self) -> bool {
        self.following.is_some()
    }

    fn press(&mut self, ground: Vec2, play: &mut Play) -> Result<(), Refusal> {
        let (panel, at) = on_panel(ground, play);
        let line = play.state().points().to_vec();
        (self.lead, self.pressed_at) = (Vec2::ZERO, Some(ground));
        let was_following = self.following.take().is_some();
        match (nearest(&line, at), nearest(&play.puzzle().lattice().starts, at)) {
            _ if was_following => return Ok(()),
            (Some(cut), _) => {
                while play
                    .state()
                    .points()
                    .split_last()
                    .is_some_and(|(_, earlier)| earlier.contains(&cut))
                {
                    play.undo();
                }
            }
            (None, Some(start)) => {
                play.go_to(0);
                play.play(&[start])?;
            }
            (None, None) if line.is_empty() => {
                return Err(Refusal("Click the large circle to begin."));
            }
            (None, None) => return Err(Refusal("Click the line to take it up again.")),
        }
        self.following = Some(panel);
        Ok(())
    }
}

/// The panel nearest a place on the board, and that place within it.
fn on_panel(ground: Vec2, play: &Play) -> (usize, Vec2) {
    let lattice = play.puzzle().lattice();
    let index = ((ground.x - far_corner(lattice).x / 2.0) / origin(lattice, 1).x).round() as usize;
    let panel = index.min(play.puzzle().panels().len() - 1);
    (panel, ground - origin(lattice, panel))
}

fn nearest(points: &[Point], at: Vec2) -> Option<Point> {
    let distance = |point: &Point| spot(*point).distance(at);
    points
        .iter()
        .copied()
        .filter(|point| distance(point) <= REACH)
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// The places from the head to the next stop one way; none if the grid does not go that way.
fn leg(way: Direction, play: &Play) -> Vec<Point> {
    let lattice = play.puzzle().lattice();
    let first = play.state().points().last().and_then(|&head| lattice.beside(head, way));
    std::iter::successors(first, |&point| {
        lattice.beside(point, way).filter(|_| !lattice.is_stop(point))
    })
    .collect()
}

fn is_backwards(leg: &[Point], play: &Play) -> bool {
    matches!(play.state().points(), [.., before, _] if leg.first() == Some(before))
}

/// Undoes to the stop before the head, even if the line was pasted as a single turn.
fn back_up(play: &mut Play) {
    let (line, lattice) = (play.state().points().to_vec(), play.puzzle().lattice());
    let keep =
        line[..line.len() - 1].iter().rposition(|&point| lattice.is_stop(point)).unwrap_or(0) + 1;
    play.undo();
    let _ = play.play(line.get(play.moves().len()..keep).unwrap_or_default());
}

fn step(way: Direction, play: &mut Play) -> Result<(), Refusal> {
    if play.state().points().is_empty() {
        next_start(play)?;
    }
    let leg = leg(way, play);
    if is_backwards(&leg, play) {
        back_up(play);
        return Ok(());
    }
    play.play(&leg)
}

/// Begins the line, or while it has not left its start, moves it to the next one.
fn next_start(play: &mut Play) -> Result<(), Refusal> {
    let starts = &play.puzzle().lattice().starts;
    let index = match play.state().points() {
        [] => 0,
        [start] => starts
            .iter()
            .position(|other| other == start)
            .map_or(0, |index| (index + 1) % starts.len()),
        _ => return Ok(()),
    };
    let start = *starts.get(index).ok_or(Refusal("This panel has nowhere to begin."))?;
    play.go_to(0);
    play.play(&[start])
}

/// Moves the head as near to `target` as the grid allows, and returns the lead beyond it.
///
/// The axis on which the mouse is farther off goes first. If that is blocked the other is tried,
/// which slides the line along walls and round corners.
fn chase(target: Vec2, play: &mut Play) -> Vec2 {
    // Every pass brings the head nearer, so this bound is only a safeguard.
    'moved: for _ in 0..100 {
        let Some(&head) = play.state().points().last().filter(|_| !play.is_solved()) else { break };
        let offset = target - spot(head);
        let major = nearest_way(offset);
        let minor = nearest_way(offset.reject_from(heading(major).xz()));
        let mut poke = None;
        for way in [major, minor] {
            let (unit, leg) = (heading(way).xz(), leg(way, play));
            let wanted = offset.dot(unit);
            if leg.is_empty() || wanted <= 0.0 {
                continue;
            } else if is_backwards(&leg, play) {
                if wanted > LEAVE {
                    back_up(play);
                    continue 'moved;
                }
            } else if play.clone().play(&leg).is_err() {
                poke = poke.or(Some(unit * wanted.min(POKE)));
            } else if wanted < leg.len() as f32 - ARRIVE {
                return unit * wanted;
            } else if play.play(&leg).is_ok() {
                continue 'moved;
            }
        }
        return poke.unwrap_or_default();
    }
    Vec2::ZERO
}
