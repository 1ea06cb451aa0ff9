//! Small boards for lessons, and the habits that they break.

use itertools::Itertools;
use rand::seq::IteratorRandom;
use serde::Deserialize;

use super::{Board, Fling, Settings, Throw, grid::Grid};
use crate::{
    Aim, Direction, Kind, Verdict,
    bounds::{Span, Within},
    journey::{Teach, never_wins},
    search::{Budget, Exhausted, Random, bits},
};

/// The bounds of a small board, which may have several solutions.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sketch {
    size: (Within<1, 11>, Within<1, 11>),
    balls: Span<2, 12>,
}

/// How far away each ball in a fling's line is.
fn distances(board: &Board, throw: Throw) -> Vec<i32> {
    let line = std::iter::successors(Some((throw.x, throw.y)), |&at| throw.way.step(at));
    let line = (0..).zip(line).skip(1).take(board.width().max(board.height()).into());
    line.filter(|&(_, (x, y))| board.has_ball(x, y)).map(|(steps, _)| steps).collect()
}

/// One who holds the theory makes a fling for which this is least.
fn reluctance(theory: &str, board: &Board, throw: Throw) -> i32 {
    let off_centre = |at: u8, side: u8| (2 * i32::from(at) + 1 - i32::from(side)).abs();
    match theory {
        "shortest_shot" => distances(board, throw)[0],
        "longest_shot" => -distances(board, throw)[0],
        "biggest_hit" => -(distances(board, throw).len() as i32),
        "outside_in" => -off_centre(throw.x, board.width()) - off_centre(throw.y, board.height()),
        _ => matches!(throw.way, Direction::Up | Direction::Down).into(),
    }
}

impl Teach for Fling {
    const SYLLABUS: &'static str = include_str!("../../../../assets/journey/fling.ron");
    const THEORIES: &'static [&'static str] = &[
        "across_only",
        "across_first",
        "shortest_shot",
        "longest_shot",
        "biggest_hit",
        "outside_in",
    ];

    type Sketch = Sketch;

    fn draft(
        _: &Settings,
        sketch: &Sketch,
        random: &mut Random,
        budget: &Budget,
    ) -> Option<(Board, Vec<Throw>)> {
        let grid = Grid::<u128>::new(sketch.size.0.get(), sketch.size.1.get(), sketch.size.0.get());
        let mut balls = 1 << bits(grid.cells).choose(random)?;
        for _ in 1..sketch.balls.draw(random) {
            let mut origins = Vec::new();
            grid.for_each_origin(balls, |_, origin| origins.push(origin));
            balls = origins.into_iter().choose(random)?;
        }
        let board = Board::from_bits(&grid, balls);
        match Self::solve(&board, &board, Aim::Any, &mut budget.clone()) {
            Verdict::Solved(solution) => Some((board, solution)),
            _ => None,
        }
    }

    fn refutes(board: &Board, theory: &str, budget: &mut Budget) -> Result<bool, Exhausted> {
        let onward = |board: &Board| {
            let mut throws = board.throws();
            throws
                .retain(|&throw| theory != "across_only" || reluctance(theory, board, throw) == 0);
            let liked =
                throws.into_iter().min_set_by_key(|&throw| reluctance(theory, board, throw));
            liked.into_iter().filter_map(|throw| board.after(throw).ok()).collect()
        };
        never_wins(*board, onward, |board| board.balls().count() == 1, budget)
    }
}
