//! A fallible player, after Jarušek and Pelánek's noisy walk towards the goal.
//!
//! It never makes a push that is plainly fatal, and sees no further than that.

use std::{cmp::Reverse, collections::BinaryHeap};

use libm::{exp, log, pow};
use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::{
    search::{Budget, Exhausted, Random},
    sokoban::{
        Cell, Tile,
        solve::positions::{PositionId, Positions, Step},
    },
};

const PLAYERS: usize = 20;
/// A player gives up after this many pushes in all,
const STAMINA: usize = 3_000;
/// and starts again after this many that bring no progress.
const PATIENCE: usize = 12;

// What puts a player off a push, in natural logarithms of the odds.
const PER_PUSH_LEFT: f64 = 0.7;
const PER_STEP_TO_WALK: f64 = 0.5;
const PER_LOG_VISIT: f64 = 0.7;

// The same for one who looks for a line instead of wandering.
const PLANNED_PUSH_LEFT: f64 = 0.5;
const PLANNED_BOX_ASTRAY: f64 = 2.0;
const PLANNED_CHANGE_OF_BOX: f64 = 3.0;

/// Odds are looked up, for they are asked for at every push.
const TABLE: usize = 64;

fn odds_table(cost: impl Fn(f64) -> f64) -> [f64; TABLE] {
    std::array::from_fn(|count| exp(-cost(count as f64)))
}

/// What one player remembers of a position.
#[derive(Clone, Copy, Default)]
struct Memory {
    visits: usize,
    last_try: usize,
}

/// How often a typical player starts again before winning or giving up.
pub(super) fn restarts(positions: &mut Positions, budget: &mut Budget) -> Result<f64, Exhausted> {
    let level = positions.level;
    let farther = odds_table(|pushes| PER_PUSH_LEFT * pushes);
    let remote = odds_table(|steps| PER_STEP_TO_WALK * steps);
    let familiar = odds_table(|visits| PER_LOG_VISIT * log(1.0 + visits));
    let places: Vec<(i32, i32)> = level.cells().map(|cell| level.coordinates(cell)).collect();
    let (mut random, mut product) = (Random::seed_from_u64(0), 1.0);
    let start = (Positions::START, level.start().player(), u32::MAX, 0);
    for _ in 0..PLAYERS {
        let (mut memory, mut tries) = (Vec::<Memory>::new(), 1);
        let (mut at, mut player, mut nearest, mut stalled) = start;
        for _ in 0..STAMINA {
            if positions.distance(at) == 0 {
                break;
            }
            positions.explore(at, budget)?;
            memory.resize(positions.count(), Memory::default());
            memory[at as usize] =
                Memory { visits: memory[at as usize].visits + 1, last_try: tries };
            let (x, y) = places[usize::from(player)];
            let odds = |step: &Step| {
                let known = memory[step.leads_to as usize];
                let behind = places[usize::from(level.beside(step.from, step.way.opposite()))];
                let walk = (x.abs_diff(behind.0) + y.abs_diff(behind.1)) as usize;
                let loss =
                    (positions.distance(step.leads_to) + 1 - positions.distance(at)) as usize;
                let [loss, walk, visits] = [loss, walk, known.visits].map(|n| n.min(TABLE - 1));
                f64::from(known.last_try != tries) * farther[loss] * remote[walk] * familiar[visits]
            };
            match draw(positions.steps(at), odds, &mut random).filter(|_| stalled <= PATIENCE) {
                Some(step) => {
                    (at, player, stalled) = (step.leads_to, step.from, stalled + 1);
                    if positions.distance(at) < nearest {
                        (nearest, stalled) = (positions.distance(at), 0);
                    }
                }
                None => ((at, player, nearest, stalled), tries) = (start, tries + 1),
            }
        }
        budget.poll()?;
        product *= tries as f64;
    }
    Ok(pow(product, 1.0 / PLAYERS as f64) - 1.0)
}

fn draw(steps: &[Step], odds: impl Fn(&Step) -> f64, random: &mut Random) -> Option<Step> {
    let odds: SmallVec<[f64; 16]> = steps.iter().map(odds).collect();
    let mut left = random.random::<f64>() * odds.iter().sum::<f64>();
    let is_drawn = |(_, odds): &(&Step, f64)| {
        left -= odds;
        left < 0.0
    };
    steps.iter().zip(odds).find(is_drawn).map(|(step, _)| *step)
}

/// The winning line that a player is likeliest to take among the explored positions, and its
/// surprise: minus the natural logarithm of that chance. Those positions must hold a solution.
pub(super) fn likeliest_line(
    positions: &Positions,
    budget: &mut Budget,
) -> Result<(Vec<Step>, f64), Exhausted> {
    let astray = |cell: Cell| f64::from(positions.level.tile(cell) != Tile::Goal);
    // Each line so far: its surprise, the line that it extends, and its last step.
    let mut lines = vec![(0.0, 0, None::<Step>)];
    let end = |step: Option<Step>| step.map_or(Positions::START, |step| step.leads_to);
    let mut waiting = BinaryHeap::from([Reverse((0, 0))]);
    let mut seen = FxHashSet::<(PositionId, Option<Cell>)>::default();
    while let Some(Reverse((_, index))) = waiting.pop() {
        let (surprise, before, last) = lines[index];
        let (at, in_hand) = (end(last), last.map(|step| step.onto));
        if positions.distance(at) == 0 {
            let back = std::iter::successors(Some(index), |&index| Some(lines[index].1));
            let mut line: Vec<Step> = back.map_while(|index| lines[index].2).collect();
            line.reverse();
            return Ok((line, surprise));
        } else if !seen.insert((at, in_hand)) {
            continue;
        }
        budget.spend(1)?;
        let cost = |step: &Step| {
            let loss = f64::from(positions.distance(step.leads_to) + 1 - positions.distance(at));
            PLANNED_PUSH_LEFT * loss.min(TABLE as f64)
                + PLANNED_BOX_ASTRAY * (astray(step.onto) - astray(step.from))
                + PLANNED_CHANGE_OF_BOX * f64::from(Some(step.from) != in_hand)
        };
        let onward =
            || positions.steps(at).iter().filter(|step| step.leads_to != end(lines[before].2));
        let all = log(onward().map(|step| exp(-cost(step))).sum());
        for step in onward().copied().collect::<SmallVec<[Step; 16]>>() {
            // A sum of such terms is never negative, so its bits are in its order.
            let total: f64 = surprise + (cost(&step) + all).max(0.0);
            waiting.push(Reverse((total.to_bits(), lines.len())));
            lines.push((total, index, Some(step)));
        }
    }
    Err(Exhausted)
}
