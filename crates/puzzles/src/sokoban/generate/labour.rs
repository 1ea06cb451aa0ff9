//! Finds boxes that add only labour: they go straight home, and the rest is the same without them.
//! One that never moves becomes a wall.

use super::room::{Cells, Draft, each};
use crate::{Direction, sokoban::Level};

/// One box's part in a solution.
struct Journey {
    start: Cells,
    end: Cells,
    pushes: u32,
    /// How often it is taken in hand.
    goes: u32,
}

fn journeys(draft: &Draft, solution: &[Direction]) -> Vec<Journey> {
    let at_rest = |start| Journey { start, end: start, pushes: 0, goes: 0 };
    let mut journeys: Vec<Journey> = each(draft.boxes).map(at_rest).collect();
    let (mut player, mut in_hand) = (draft.player, 0);
    for &way in solution {
        player = draft.frame.shift(player, way);
        if let Some(journey) = journeys.iter_mut().find(|journey| journey.end == player) {
            journey.goes += u32::from(in_hand != player);
            in_hand = draft.frame.shift(player, way);
            (journey.end, journey.pushes) = (in_hand, journey.pushes + 1);
        }
    }
    journeys
}

/// The draft without one such box and its goal, if it has one. `solution` has the fewest pushes.
pub(super) fn without_an_idle_box(
    draft: &Draft,
    solution: &[Direction],
    fewest_pushes: impl Fn(Level) -> Option<f64>,
) -> Option<Draft> {
    let journeys = journeys(draft, solution);
    let all: u32 = journeys.iter().map(|journey| journey.pushes).sum();
    let mut simple = journeys.iter().filter(|journey| journey.goes <= 1 && journey.pushes < all);
    simple.find_map(|&Journey { start, end, pushes, .. }| {
        let rest = Draft { boxes: draft.boxes ^ start, goals: draft.goals ^ end, ..*draft };
        if pushes == 0 {
            return Some(Draft { floor: draft.floor & !start, ..rest });
        }
        let is_the_same = |wall: Cells| {
            let floor = draft.frame.flood(draft.player, draft.floor & !wall);
            (rest.boxes | rest.goals) & !floor == 0
                && fewest_pushes(Draft { floor, ..rest }.level()) == Some((all - pushes).into())
        };
        // With two boxes, which of them goes first can be the whole puzzle.
        let is_idle =
            is_the_same(0) && (journeys.len() > 2 || is_the_same(start) && is_the_same(end));
        is_idle.then_some(rest)
    })
}
