//! Grows uniquely solvable boards backwards, a ball at a time.
//!
//! Un-flinging a unique board gives one that is unique too, provided that none of its other flings
//! wins. Many boards have no such origin, so a whole population is grown, and what reaches the
//! full size are the candidates for the evaluator.

use rand::seq::{IteratorRandom, SliceRandom};
use serde::Deserialize;

use super::{Board, Fling, evaluate, grid::Grid, rules::MAX_SIDE, solve::Solver};
use crate::{
    Appraisal, Difficulty, Generated, Metrics, Rejection,
    bounds::{Band, Span, Within},
    grade::Grades,
    search::{Budget, Exhausted, Random, bits},
};

/// The positions one attempt may examine.
const WORK: u64 = 3_000_000;

const BALLS: Rejection = Rejection::new(0, "balls");
const POSITIONS: Rejection = Rejection::new(1, "positions");
const EXPERT_TREE: Rejection = Rejection::new(2, "expert_tree");

/// The contents of `rules/fling.ron`.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    width: Within<1, MAX_SIDE>,
    height: Within<1, MAX_SIDE>,
    pub(super) grades: Grades<Grade>,
}

impl Settings {
    /// The board's cells across and down.
    pub fn size(&self) -> (usize, usize) {
        (self.width.get(), self.height.get())
    }
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Grade {
    balls: Span<2, 16>,
    candidates: Within<1, 500>,
    positions: Band,
    expert_tree: Band,
    pub attempts: Within<1, 1_000>,
}

pub(super) fn propose(
    settings: &Settings,
    difficulty: Difficulty,
    random: &mut Random,
    budget: &Budget,
) -> Result<Generated<Fling>, Rejection> {
    let (grade, (width, height)) = (&settings.grades[difficulty], settings.size());
    let grid = Grid::new(width, height, width);
    let (balls, size) = (grade.balls.draw(random), grade.candidates.get());
    let mut growing = budget.fork(WORK);
    let mut solver = Solver::new(&grid, &mut growing);
    let mut population: Vec<u128> =
        bits(grid.cells).sample(random, size).into_iter().map(|bit| 1 << bit).collect();
    for _ in 1..balls {
        population = grow(&grid, &population, size, &mut solver, random).map_err(|_| BALLS)?;
    }

    let mut measuring = budget.fork(WORK);
    let (mut best, mut rejection) = (None::<(u128, evaluate::TreeSizes)>, BALLS);
    for board in population {
        let Ok(sizes) = evaluate::measure(&grid, board, &mut measuring) else { break };
        let admitted = grade
            .positions
            .admit(sizes.positions as f64, POSITIONS)
            .and_then(|()| grade.expert_tree.admit(sizes.expert as f64, EXPERT_TREE));
        match admitted {
            Ok(()) if best.is_none_or(|(_, best)| sizes.ratio() > best.ratio()) => {
                best = Some((board, sizes))
            }
            Ok(()) => {}
            Err(failed) => rejection = rejection.max(failed),
        }
    }
    let (board, sizes) = best.ok_or(rejection)?;
    let solution = solver.solution(board).ok().flatten().ok_or(BALLS)?;
    Ok(Generated {
        puzzle: Board::from_bits(&grid, board),
        solution,
        metrics: metrics(balls, sizes),
    })
}

pub(super) fn appraise(settings: &Settings, board: &Board, budget: &Budget) -> Option<Appraisal> {
    let (grid, budget) = (board.grid(), &mut budget.fork(u64::MAX));
    Solver::new(&grid, budget).solution(board.bits()).ok()??;
    let sizes = evaluate::measure(&grid, board.bits(), budget).ok()?;
    Some(Appraisal::new(metrics(board.balls().count(), sizes), |grade| {
        let Grade { balls, positions, expert_tree, .. } = settings.grades[grade];
        vec![("balls", balls.band()), ("positions", positions), ("expert_tree", expert_tree)]
    }))
}

fn metrics(balls: usize, sizes: evaluate::TreeSizes) -> Metrics {
    Metrics::from([
        ("balls", balls as f64),
        ("positions", sizes.positions as f64),
        ("brute_force_tree", sizes.brute_force as f64),
        ("expert_tree", sizes.expert as f64),
        ("expert_ratio", sizes.ratio()),
    ])
}

/// Up to `size` unique boards with one more ball.
fn grow(
    grid: &Grid<u128>,
    population: &[u128],
    size: usize,
    solver: &mut Solver,
    random: &mut Random,
) -> Result<Vec<u128>, Exhausted> {
    let mut origins = Vec::new();
    for &board in population {
        grid.for_each_origin(board, |shot, origin| origins.push((shot, origin)));
    }
    origins.shuffle(random);
    let mut grown = Vec::new();
    for (shot, origin) in origins {
        if grown.len() == size {
            break;
        } else if origin.count_ones() == 2 || solver.winning_fling(origin, Some(shot))?.is_none() {
            grown.push(origin);
        }
    }
    Ok(grown)
}
