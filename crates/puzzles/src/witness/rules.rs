//! Drawing the line, and the verdict on it.

use super::{
    Panels, Point,
    grid::{Grid, Places},
    judge::Judge,
};
use crate::{
    Direction, Refusal,
    search::{Budget, Exhausted},
};

/// Tiling is NP-complete. A line that takes more work than this to judge counts as wrong.
const WORK_TO_JUDGE: u64 = 20_000_000;

/// The line so far.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line {
    points: Vec<Point>,
    is_solution: bool,
}

impl Line {
    /// Every place it covers, from its start.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Whether it has got from a start to an end, rightly or not.
    pub fn is_finished(&self, panels: &Panels) -> bool {
        matches!(&self.points[..], [_, .., head] if panels.lattice().ends.contains(head))
    }

    pub(super) fn is_solution(&self) -> bool {
        self.is_solution
    }

    /// Why the line cannot go on to a place, if it cannot.
    ///
    /// # Errors
    ///
    /// With the reason, in words for a player.
    pub fn check_step(&self, panels: &Panels, point: Point) -> Result<(), Refusal> {
        let lattice = panels.lattice();
        let follows = |&head: &Point| {
            Direction::ALL.into_iter().any(|way| lattice.beside(head, way) == Some(point))
        };
        Err(Refusal(match self.points.last() {
            None if !lattice.starts.contains(&point) => "The line begins on a large circle.",
            Some(head) if !follows(head) => "The line follows the grid, a step at a time.",
            _ if panels.is_blocked(point) => "A gap blocks the way.",
            _ if self.points.contains(&point) => "The line cannot touch itself.",
            _ if lattice
                .mirror(point)
                .is_some_and(|image| image == point || self.points.contains(&image)) =>
            {
                "The two lines cannot touch."
            }
            _ => return Ok(()),
        }))
    }

    pub(super) fn extended(&self, panels: &Panels, point: Point) -> Result<Self, Refusal> {
        self.check_step(panels, point)?;
        let mut line = Self { points: [&self.points[..], &[point]].concat(), is_solution: false };
        let mut budget = Budget::unlimited().with_work(WORK_TO_JUDGE);
        line.is_solution =
            line.is_finished(panels) && satisfies(panels, &line.points, &mut budget) == Ok(true);
        Ok(line)
    }
}

fn satisfies(panels: &Panels, line: &[Point], budget: &mut Budget) -> Result<bool, Exhausted> {
    let grid = Grid::new(panels.lattice());
    let trace = grid.trace(panels.lattice(), line);
    panels.panels().iter().try_fold(true, |so_far, panel| {
        Ok(so_far && Judge::new(grid, panel).accepts(&trace, 0, budget)?)
    })
}

/// What one panel makes of a line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Review {
    /// The symbols and dots at fault.
    pub faults: Vec<Point>,
    /// Eliminators that did their work, and what they removed.
    pub eliminated: Vec<Point>,
    /// For each polyomino of a satisfied region, its own cell and the cells it is laid on.
    pub tiles: Vec<(Point, Vec<Point>)>,
    /// The cells of each region.
    pub regions: Vec<Vec<Point>>,
}

/// Each panel's account of a line, taken as finished.
pub fn review(panels: &Panels, line: &Line) -> Vec<Review> {
    review_points(panels, &line.points)
}

pub(super) fn review_points(panels: &Panels, line: &[Point]) -> Vec<Review> {
    let (lattice, grid) = (panels.lattice(), Grid::new(panels.lattice()));
    let trace = grid.trace(lattice, line);
    let points_of = |places: Places| {
        lattice.points().filter(move |&point| !(grid.place(point) & places).is_empty())
    };
    let account = |panel| {
        let (mut judge, mut review) = (Judge::new(grid, panel), Review::default());
        let budget = &mut Budget::unlimited().with_work(WORK_TO_JUDGE);
        let mut missed = judge.dots - trace.covered();
        for region in grid.regions(grid.cells, trace.walls()) {
            review.regions.push(grid.points_of_cells(region).collect());
            let Ok(Some(acquittal)) = judge.acquit(region, &trace, budget) else {
                let faults = judge.faults(region, region, &trace, budget).unwrap_or(0);
                review.faults.extend(grid.points_of_cells(faults | region & judge.eliminators));
                continue;
            };
            if acquittal.removed != 0 {
                review.eliminated.extend(
                    grid.points_of_cells(acquittal.removed)
                        .chain(points_of(missed & grid.outline(region))),
                );
                missed = missed - grid.outline(region);
            }
            for (home, cells) in judge
                .tiling(region, region & !acquittal.removed, &trace, budget)
                .ok()
                .flatten()
                .unwrap_or_default()
            {
                review.tiles.extend(
                    grid.points_of_cells(home)
                        .map(|home| (home, grid.points_of_cells(cells).collect())),
                );
            }
        }
        review.faults.extend(points_of(missed | judge.trespasses(&trace)));
        review
    };
    panels.panels().iter().map(account).collect()
}
