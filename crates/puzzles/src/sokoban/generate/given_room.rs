//! Levels in a room that someone else has drawn, such as the map lab.

use itertools::iproduct;
use rand::SeedableRng;
use rayon::prelude::*;

use super::{
    Settings, measure, reverse,
    room::{Cells, Frame},
};
use crate::{
    Difficulty, Generated,
    bounds::Band,
    search::{Budget, Random},
    sokoban::Sokoban,
};

/// The largest room that the generator's bit sets hold.
const LARGEST: (usize, usize) = (11, 10);
const ATTEMPTS: u64 = 40;
const POSITIONS: u64 = 8_000;
const CLUSTERING: f64 = 0.5;

/// The longest level found in a given room, with as many of the grade's boxes as fit.
///
/// The walls are left as they are, so of the grade's bands only the most pushes applies. A room over
/// 11 by 10 is cut to its roomiest part. There is no level if not even one box can be pushed.
pub fn furnish(
    settings: &Settings,
    difficulty: Difficulty,
    (width, height): (usize, usize),
    is_floor: impl Fn(usize, usize) -> bool,
    seed: u64,
    budget: &Budget,
) -> Option<Generated<Sokoban>> {
    let frame = Frame { width: width.min(LARGEST.0), height: height.min(LARGEST.1) };
    let part = |(left, top): (usize, usize)| {
        let floor =
            iproduct!(0..frame.width, 0..frame.height).filter(|(x, y)| is_floor(left + x, top + y));
        frame.regions(floor.fold(0, |cells, (x, y)| cells | frame.cell(x, y)))
    };
    let corners = iproduct!(0..=width - frame.width, 0..=height - frame.height);
    let floor: Cells = corners.flat_map(part).max_by_key(|region| region.count_ones())?;
    let grade = &settings.grades[difficulty];
    let pushes = Band { least: 1.0, ..grade.pushes };
    (1..=grade.boxes.most).rev().find_map(|boxes| {
        let attempt = |number: u64| {
            let random = &mut Random::seed_from_u64(seed.rotate_left(8) ^ number);
            let mut budget = budget.fork(POSITIONS);
            reverse::pull(
                reverse::Site::plain(frame, floor),
                (boxes, CLUSTERING),
                pushes,
                random,
                &mut budget,
            )
            .ok()
        };
        let drafts = (0..ATTEMPTS).into_par_iter().filter_map(attempt);
        let levels = drafts
            .filter_map(|draft| measure::solved(draft.level(), &mut budget.fork(4 * POSITIONS)));
        let interest =
            |made: &Generated<Sokoban>| made.metrics["box_lines"] + made.metrics["box_changes"];
        levels.max_by(|a, b| interest(a).total_cmp(&interest(b)))
    })
}
