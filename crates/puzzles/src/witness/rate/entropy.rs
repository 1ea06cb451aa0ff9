//! How much a player who follows some inference rules must be told to find a solution.
//!
//! MUSE and ReMUSE are Chen, White and Sturtevant's, and TSI is Shen and Sturtevant's. A step that
//! leads to no solution counts only by being on offer, so it is enough to walk the solutions.

use libm::{exp, log2};
use smallvec::SmallVec;

use crate::{
    Direction,
    search::{Budget, Exhausted},
    witness::{
        Figure, Panel, Panels, Point,
        deduce::forced_edges,
        grid::{Grid, Places},
        solve::Search,
    },
};

/// In bits.
#[derive(Clone, Copy)]
pub(super) struct Entropy {
    /// The least sum of log₂(choices) along a solution.
    pub muse: f64,
    /// The same, with each choice counted by how much its options differ.
    pub remuse: f64,
    /// Minus log₂ of the chance that a random walk solves the panel.
    pub tsi: f64,
}

const SOLVED: Entropy = Entropy { muse: 0.0, remuse: 0.0, tsi: 0.0 };

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rules {
    /// Take a dotted edge, pass between unlike squares, and on the rim keep the end within reach.
    Published,
    /// Also keep every dot within reach, count triangles, and close no region that is wrong.
    EverySymbol,
}

struct Walker<'a> {
    panels: &'a Panels,
    grid: Grid,
    search: Search<'a>,
    rules: Rules,
    forced: Places,
}

/// `solutions` are sorted, and there is one at least.
pub(super) fn measure(
    panels: &Panels,
    solutions: &[Vec<Point>],
    rules: Rules,
    budget: &mut Budget,
) -> Result<Entropy, Exhausted> {
    let (lattice, grid) = (panels.lattice(), Grid::new(panels.lattice()));
    let is_strict =
        |panel: &&Panel| panel.symbols.iter().all(|symbol| symbol.figure != Figure::Eliminator);
    let forced = panels.panels().iter().filter(is_strict).fold(Places::default(), |all, panel| {
        let [dotted, between] = forced_edges(&grid, panel);
        all | dotted | between
    });
    let search = Search::new(lattice, panels.panels());
    Walker { panels, grid, search, rules, forced }.after(solutions, 0, budget)
}

impl Walker<'_> {
    /// The entropy that is left once the first `drawn` places, which the lines share, are drawn.
    fn after(
        &mut self,
        lines: &[Vec<Point>],
        drawn: usize,
        budget: &mut Budget,
    ) -> Result<Entropy, Exhausted> {
        let line = &lines[0][..drawn];
        if lines[0].len() == drawn {
            return Ok(SOLVED);
        } else if line.last().is_some_and(|head| (head.0 | head.1) % 2 == 1) {
            return self.after(lines, drawn + 1, budget);
        }
        let mut ways = SmallVec::<[Entropy; 4]>::new();
        for lines in lines.chunk_by(|a, b| a[drawn] == b[drawn]) {
            ways.push(self.after(lines, drawn + 1, budget)?);
        }
        let choices = self.choices(line, budget)?.max(ways.len());
        let least = |of: fn(&Entropy) -> f64| ways.iter().map(of).fold(f64::INFINITY, f64::min);
        // A choice among ways that all go on by themselves is no choice.
        let is_idle = choices == ways.len() && ways.iter().all(|way| way.muse == 0.0);
        let (choices, nearest) = (choices as f64, least(|way| way.remuse));
        let weights = || ways.iter().map(|way| exp(nearest - way.remuse));
        let all: f64 = weights().sum();
        let divergence: f64 =
            weights().map(|weight| weight / all * log2(weight / all * choices)).sum();
        Ok(Entropy {
            muse: if is_idle { 0.0 } else { least(|way| way.muse) + log2(choices) },
            remuse: nearest + divergence.max(0.0),
            tsi: log2(choices / ways.iter().map(|way| libm::exp2(-way.tsi)).sum::<f64>()).max(0.0),
        })
    }

    /// How many ways on the rules leave open.
    fn choices(&mut self, line: &[Point], budget: &mut Budget) -> Result<usize, Exhausted> {
        budget.spend(1)?;
        let (lattice, grid) = (self.panels.lattice(), self.grid);
        let Some(&head) = line.last() else {
            return Ok(lattice.starts.len() / if lattice.symmetry.is_none() { 1 } else { 2 });
        };
        let covered = grid.trace(lattice, line).covered();
        let is_open = |point| !(grid.place(point) & (self.search.passable() - covered)).is_empty();
        let step = |way| {
            let edge = lattice.beside(head, way).filter(|&edge| is_open(edge))?;
            let corner = lattice.beside(edge, way).filter(|&corner| is_open(corner));
            (corner.is_some() || lattice.ends.contains(&edge)).then_some((edge, corner))
        };
        let steps: SmallVec<[_; 4]> = Direction::ALL.into_iter().filter_map(step).collect();
        if steps.iter().any(|&(edge, _)| !(grid.place(edge) & self.forced).is_empty()) {
            return Ok(1);
        }
        let ends = grid.places(lattice.ends.iter().copied());
        let mut open = 0;
        for (edge, corner) in steps {
            open += usize::from(match corner {
                Some(corner) if !lattice.ends.contains(&edge) => match self.rules {
                    Rules::Published => {
                        let reach = grid.reach(grid.bit(corner), grid.all - covered);
                        !lattice.is_on_rim(head) || !(reach & ends).is_empty()
                    }
                    Rules::EverySymbol => {
                        self.search.may_win(&[line, &[edge, corner]].concat(), budget)?
                    }
                },
                _ => true,
            });
        }
        Ok(open)
    }
}
