//! Depth-first search over lines, pruned by what the line can still reach.
//!
//! At each corner it floods the free part of the grid. If that holds no end, or misses a dot, the
//! line is lost. A region that the flood does not touch can never change, so it is judged at once.

use rand::seq::SliceRandom;

use super::{
    Lattice, Panel, Panels, Point,
    grid::{Bits, Grid, Places, Trace},
    judge::Judge,
    panel::MAX_SIDE,
};
use crate::{
    Aim, Direction,
    search::{Budget, Exhausted, Random},
};

/// The places across the largest lattice, and one each side for a step off it.
const SPAN: usize = 2 * MAX_SIDE as usize + 3;

/// What to do after a solution.
pub(super) enum Next {
    Stop,
    GoOn,
    /// Go on, but only with lines of fewer places than this.
    ShorterThan(usize),
}

pub(super) struct Search<'a> {
    lattice: &'a Lattice,
    grid: Grid,
    judges: Vec<Judge>,
    /// The places with no gap on them or on their mirror image.
    passable: Places,
    ends: Places,
    /// The cells whose regions any judge has to check.
    occupied: Bits,
    line: Vec<Point>,
    /// By [`slot`], the passable places that are not covered. Most steps fail on this alone.
    is_free: [bool; SPAN * SPAN],
    limit: usize,
    /// If present, the ways out of each corner are tried in a random order.
    random: Option<&'a mut Random>,
}

type Visit<'v> = &'v mut dyn FnMut(&[Point]) -> Next;

#[inline]
fn slot((x, y): Point) -> usize {
    usize::from(y.wrapping_add(1)) * SPAN + usize::from(x.wrapping_add(1))
}

impl<'a> Search<'a> {
    pub fn new(lattice: &'a Lattice, panels: &[Panel]) -> Self {
        let grid = Grid::new(lattice);
        let gaps = panels
            .iter()
            .flat_map(|panel| &panel.gaps)
            .flat_map(|&gap| [Some(gap), lattice.mirror(gap)])
            .flatten();
        let on_axis = lattice.points().filter(|&point| lattice.mirror(point) == Some(point));
        let judges: Vec<Judge> = panels.iter().map(|panel| Judge::new(grid, panel)).collect();
        Self {
            lattice,
            grid,
            occupied: judges.iter().fold(0, |cells, judge| cells | judge.occupied),
            judges,
            is_free: [false; SPAN * SPAN],
            passable: grid.all - grid.places(gaps.chain(on_axis)),
            ends: grid.places(lattice.ends.iter().copied()),
            line: Vec::new(),
            limit: usize::MAX,
            random: None,
        }
    }

    pub fn shuffled(self, random: &'a mut Random) -> Self {
        Self { random: Some(random), ..self }
    }

    /// Whether a line that runs from a start to an end is a solution.
    pub fn accepts(&mut self, line: &[Point], budget: &mut Budget) -> Result<bool, Exhausted> {
        let trace = self.grid.trace(self.lattice, line);
        Ok((trace.first - self.passable).is_empty() && self.all_accept(&trace, 0, budget)?)
    }

    /// The regions that a finished line gets wrong, each with the places that its symbols look at.
    pub fn wrong_regions(
        &mut self,
        trace: &Trace,
        budget: &mut Budget,
    ) -> Result<Vec<(Bits, Places)>, Exhausted> {
        let (grid, mut wrong) = (self.grid, Vec::new());
        for judge in &mut self.judges {
            let triangles = judge.triangles.into_iter().fold(0, |all, cells| all | cells);
            for region in grid.regions(judge.occupied, trace.walls()) {
                if judge.acquit(region, trace, budget)?.is_none() {
                    let counted = grid.outline(region & triangles).edges();
                    wrong.push((region, counted | judge.dots & grid.outline(region)));
                }
            }
        }
        Ok(wrong)
    }

    /// From now on, visits only lines of fewer places than this.
    pub fn only_shorter_than(&mut self, limit: usize) {
        self.limit = limit;
    }

    pub fn passable(&self) -> Places {
        self.passable
    }

    /// Whether a legal line that has got to a corner is a solution, or is not yet seen to be lost.
    pub fn may_win(&mut self, line: &[Point], budget: &mut Budget) -> Result<bool, Exhausted> {
        let (grid, head) = (self.grid, line[line.len() - 1]);
        if self.lattice.ends.contains(&head) && self.accepts(line, budget)? {
            return Ok(true);
        }
        let loose = grid.trace(self.lattice, &line[..1]).loose;
        let heads = grid.trace(self.lattice, &[head]).covered().corners;
        self.has_hope(heads, &Trace { loose, ..grid.trace(self.lattice, line) }, &mut 0, budget)
    }

    fn all_accept(
        &mut self,
        trace: &Trace,
        passed: Bits,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        self.judges
            .iter_mut()
            .try_fold(true, |so_far, judge| Ok(so_far && judge.accepts(trace, passed, budget)?))
    }

    /// Visits the solutions that begin with `prefix`, which must be a legal line.
    pub fn run(
        &mut self,
        prefix: &[Point],
        budget: &mut Budget,
        visit: Visit,
    ) -> Result<(), Exhausted> {
        let mut heads =
            prefix.last().map_or_else(|| self.lattice.starts.clone(), |&head| vec![head]);
        if let Some(random) = &mut self.random {
            heads.shuffle(random);
        }
        for head in heads {
            self.line = prefix[..prefix.len().saturating_sub(1)].to_vec();
            let start = self.grid.trace(self.lattice, &[prefix.first().copied().unwrap_or(head)]);
            let mut trace =
                Trace { loose: start.loose, ..self.grid.trace(self.lattice, &self.line) };
            let free = self.passable - trace.covered();
            for point in self.lattice.points() {
                self.is_free[slot(point)] = !(self.grid.place(point) & free).is_empty();
            }
            if self.is_free[slot(head)] && self.enter(head, &mut trace, 0, budget, visit)? {
                break;
            }
        }
        Ok(())
    }

    /// Up to `most` solutions.
    pub fn some(&mut self, most: usize, budget: &mut Budget) -> Result<Vec<Vec<Point>>, Exhausted> {
        let mut lines = Vec::new();
        self.run(&[], budget, &mut |line| {
            lines.push(line.to_vec());
            if lines.len() < most { Next::GoOn } else { Next::Stop }
        })?;
        Ok(lines)
    }

    pub fn best(
        &mut self,
        prefix: &[Point],
        aim: Aim,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Point>>, Exhausted> {
        let mut best = None;
        self.run(prefix, budget, &mut |line| {
            best = Some(line.to_vec());
            if aim == Aim::Any { Next::Stop } else { Next::ShorterThan(line.len()) }
        })?;
        Ok(best)
    }

    /// Extends the line to a free place and explores from there. Says whether to stop altogether.
    fn enter(
        &mut self,
        point: Point,
        trace: &mut Trace,
        mut passed: Bits,
        budget: &mut Budget,
        visit: Visit,
    ) -> Result<bool, Exhausted> {
        if self.is_too_long(point) {
            return Ok(false);
        }
        let (here, opposite) = (self.grid.place(point), self.lattice.mirror(point));
        let image = opposite.map_or_else(Places::default, |image| self.grid.place(image));
        let slots = [slot(point), slot(opposite.unwrap_or(point))];
        (self.is_free[slots[0]], self.is_free[slots[1]]) = (false, false);
        (trace.first, trace.mirror) = (trace.first | here, trace.mirror | image);
        self.line.push(point);
        let mut stop = false;
        if self.line.len() > 1 && !(here & self.ends).is_empty() {
            budget.spend(1)?;
            if self.all_accept(
                &Trace { loose: trace.loose | here | image, ..*trace },
                passed,
                budget,
            )? {
                match visit(&self.line) {
                    Next::Stop => stop = true,
                    Next::GoOn => {}
                    Next::ShorterThan(limit) => self.limit = limit,
                }
            }
        }
        if !stop
            && (here.corners == 0
                || self.has_hope(here.corners | image.corners, trace, &mut passed, budget)?)
        {
            let mut ways = Direction::ALL;
            if let Some(random) = &mut self.random {
                ways.shuffle(random);
            }
            // Which ways are free cannot be predicted, so they are gathered without a branch.
            let (mut onward, mut count) = ([point; 4], 0);
            for (dx, dy) in ways.map(Direction::delta) {
                onward[count] = (point.0.wrapping_add(dx as u8), point.1.wrapping_add(dy as u8));
                count += usize::from(self.is_free[slot(onward[count])]);
            }
            for &next in &onward[..count] {
                stop = stop || self.enter(next, trace, passed, budget, visit)?;
            }
        }
        self.line.pop();
        (self.is_free[slots[0]], self.is_free[slots[1]]) = (true, true);
        (trace.first, trace.mirror) = (trace.first - here, trace.mirror - image);
        Ok(stop)
    }

    fn is_too_long(&self, (x, y): Point) -> bool {
        let distance = |&(end_x, end_y): &Point| usize::from(x.abs_diff(end_x) + y.abs_diff(end_y));
        self.limit != usize::MAX
            && self.lattice.ends.iter().all(|end| self.line.len() + 1 + distance(end) >= self.limit)
    }

    /// Whether the line may yet become a solution. Regions that are found right join `passed`.
    fn has_hope(
        &mut self,
        heads: Bits,
        trace: &Trace,
        passed: &mut Bits,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        budget.spend(1)?;
        let (grid, covered) = (self.grid, trace.covered());
        let reach = grid.reach(heads, self.passable - covered) - covered;
        if (reach & self.ends).is_empty() {
            return Ok(false);
        }
        let live = grid.sides(reach).into_iter().fold(0, |cells, side| cells | side);
        for judge in &self.judges {
            let (over, under) = judge.triangle_faults(trace);
            let is_flawed = over | under & !live != 0 || !(judge.dots - covered - reach).is_empty();
            if is_flawed && judge.eliminators == 0 || !judge.trespasses(trace).is_empty() {
                return Ok(false);
            }
        }
        if self.occupied & !*passed & !live == 0 {
            return Ok(true);
        }
        let settled = grid.cells & !*passed & !grid.flood(live, trace.walls());
        *passed |= settled;
        self.judges.iter_mut().try_fold(true, |so_far, judge| {
            Ok(so_far && judge.accepts_regions(settled, trace, budget)?)
        })
    }
}

pub(super) fn count(panels: &Panels, budget: &mut Budget) -> Result<u64, Exhausted> {
    let mut count = 0;
    Search::new(panels.lattice(), panels.panels()).run(&[], budget, &mut |_| {
        count += 1;
        Next::GoOn
    })?;
    Ok(count)
}
