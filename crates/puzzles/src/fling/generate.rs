//! Grows uniquely solvable boards backwards, a ball at a time.
//!
//! Un-flinging a unique board gives one that is unique too, provided that none of its other flings
//! wins. Many boards have no such origin, so a whole population is grown, and what reaches the
//! full size are the candidates for the evaluator.

use rand::seq::{IteratorRandom, SliceRandom};
use serde::Deserialize;

use super::{Board, Fling, grid::Grid, rate, rules::MAX_SIDE, solve::Solver};
use crate::{
    Appraisal, Generated, Metrics, Rejection, Request,
    bounds::{Band, Span, Within},
    explain::{self, TRIAL},
    grade::Grades,
    rating::{INTEREST, Model, Rated},
    search::{Budget, Exhausted, Random, bits},
};

/// The positions one attempt may examine.
const WORK: u64 = 3_000_000;

const BALLS: Rejection = Rejection::new(0, "balls");
const POSITIONS: Rejection = Rejection::new(1, "positions");
const EXPERT_TREE: Rejection = Rejection::new(2, "expert_tree");
const RATING: Rejection = Rejection::new(3, "rating");
const REASONED: Rejection = Rejection::new(4, "reasoned");

/// The contents of `rules/fling.ron`.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    width: Within<1, MAX_SIDE>,
    height: Within<1, MAX_SIDE>,
    pub(super) grades: Grades<Grade>,
    #[serde(default)]
    model: Model<Fling>,
}

impl Rated for Fling {
    const TERMS: &'static [&'static str] = &rate::TERMS;

    fn model(settings: &Settings) -> &Model<Self> {
        &settings.model
    }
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
    #[serde(default)]
    rating: Band,
    #[serde(default)]
    positions: Band,
    #[serde(default)]
    expert_tree: Band,
    /// Whether a hint must have a reason for every fling.
    #[serde(default)]
    reasoned: bool,
    pub attempts: Within<1, 1_000>,
}

pub(super) fn propose(
    settings: &Settings,
    request: &Request<Fling>,
    random: &mut Random,
    budget: &Budget,
) -> Result<Generated<Fling>, Rejection> {
    let (grade, (width, height)) = (settings.grades.at(request.source(random)), settings.size());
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
    let (mut admitted, mut rejection) = (Vec::<(u128, Metrics)>::new(), BALLS);
    for board in population {
        let Ok(mut metrics) = rate::metrics(&grid, board, &mut measuring) else { break };
        settings.model.apply(&mut metrics);
        let bands = [
            (grade.positions, POSITIONS),
            (grade.expert_tree, EXPERT_TREE),
            (request.band(grade.rating), RATING),
        ];
        match bands.into_iter().try_for_each(|(band, miss)| band.admit(metrics[miss.setting], miss))
        {
            Ok(()) => admitted.push((board, metrics)),
            Err(failed) => rejection = rejection.max(failed),
        }
    }
    let rejection = if admitted.is_empty() { rejection } else { REASONED };
    admitted.sort_by(|a, b| b.1[INTEREST].total_cmp(&a.1[INTEREST]));
    let is_reasoned = |board: u128| {
        let steps = explain::steps::<Fling>(&Board::from_bits(&grid, board), &budget.fork(WORK));
        steps.is_ok_and(|steps| steps.iter().flatten().all(|step| step.technique != TRIAL))
    };
    let best = admitted.into_iter().find(|&(board, _)| !grade.reasoned || is_reasoned(board));
    let (board, metrics) = best.ok_or(rejection)?;
    let solution = solver.solution(board).ok().flatten().ok_or(BALLS)?;
    Ok(Generated { puzzle: Board::from_bits(&grid, board), solution, metrics })
}

pub(super) fn appraise(settings: &Settings, board: &Board, budget: &Budget) -> Option<Appraisal> {
    let budget = &mut budget.fork(u64::MAX);
    let features = rate::features(board, budget).ok()??;
    let mut metrics = rate::metrics(&board.grid(), board.bits(), budget).ok()?;
    settings.model.apply(&mut metrics);
    Some(Appraisal::new(metrics, features, |grade| {
        let Grade { balls, positions, expert_tree, .. } = settings.grades[grade];
        vec![("balls", balls.band()), ("positions", positions), ("expert_tree", expert_tree)]
    }))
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
