//! What is measured on a puzzle: its solutions, their entropy, and the deductions that find one.

mod entropy;

use std::collections::BTreeSet;

use itertools::Itertools;

use self::entropy::Rules;
use super::{
    Clue, Figure, Lattice, Panel, Panels, Point, Symbol,
    constraints::Reasoner,
    deduce::{self, Technique},
    solve::{Next, Search},
    strategy,
};
use crate::{
    Aim, Metrics,
    search::{Budget, Exhausted},
};

pub(super) const TERMS: [&str; 22] = [
    "base",
    "solutions",
    "length",
    "detour",
    "cells",
    "symbols",
    "symbol_types",
    "colours",
    "dots",
    "pieces",
    "pattern",
    "effort",
    "muse",
    "remuse",
    "tsi",
    "muse_all",
    "remuse_all",
    "tsi_all",
    "steps",
    "insights",
    "tier",
    "labour",
];

const SHOWN: [&str; 11] = [
    "dots",
    "gaps",
    "squares",
    "stars",
    "triangles",
    "polyominoes",
    "rotatable",
    "negative",
    "eliminators",
    "symmetry",
    "joint",
];
pub(super) const FEATURES: [&str; 22] = {
    let (mut all, mut index) = ([""; 22], 0);
    while index < SHOWN.len() {
        (all[index], all[SHOWN.len() + index]) = (SHOWN[index], deduce::FEATURES[index]);
        index += 1;
    }
    all
};

/// Past either limit, the solutions that have been found stand for all.
const MOST_SOLUTIONS: usize = 20_000;
const WORK_ON_SOLUTIONS: u64 = 1_500_000;
/// Where drawing lines does not get to the end, reasoning looks for this many with this much work.
const MOST_REASONED: usize = 200;
const WORK_ON_REASONING: u64 = 3_000_000;
/// What a step of each tier costs a person.
const LABOUR: [f64; 5] = [1.0, 4.0, 12.0, 36.0, 108.0];

/// A puzzle's solutions, and how a person gets to the shortest.
pub(super) struct Study {
    solutions: Vec<Vec<Point>>,
    effort: u64,
    shortest: Vec<Point>,
    steps: Vec<Technique>,
}

/// The places in the shortest line that the gaps allow, whatever the symbols say.
pub(super) fn shortest_line(
    lattice: &Lattice,
    panels: &[Panel],
    budget: &mut Budget,
) -> Result<Option<usize>, Exhausted> {
    let gaps: Vec<Panel> =
        panels.iter().map(|panel| Panel { gaps: panel.gaps.clone(), ..Panel::default() }).collect();
    Ok(Search::new(lattice, &gaps).best(&[], Aim::Optimal, budget)?.map(|line| line.len()))
}

pub(super) fn edges(places: usize) -> f64 {
    (places / 2) as f64
}

/// Adds to the `solutions` that drawing lines has found.
fn reason_out(
    puzzle: &Panels,
    search: &mut Search,
    solutions: &mut Vec<Vec<Point>>,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    let mut reasoner = Reasoner::new(puzzle.lattice(), puzzle.panels(), &[], budget)?;
    for line in solutions.iter() {
        reasoner.meet(line);
    }
    let mut work = budget.fork(WORK_ON_REASONING);
    while solutions.len() < MOST_REASONED
        && let Ok(Some(line)) = reasoner.another(search, &mut work)
    {
        solutions.push(line);
    }
    budget.poll()
}

impl Study {
    /// There is none if the puzzle has no solution, or the budget runs out.
    pub fn of(puzzle: &Panels, budget: &Budget) -> Option<Self> {
        Self::knowing(puzzle, None, budget)
    }

    /// The same, but quicker for one who has `all` the solutions already.
    pub fn knowing(puzzle: &Panels, all: Option<&[Vec<Point>]>, budget: &Budget) -> Option<Self> {
        let (mut search, mut solutions) =
            (Search::new(puzzle.lattice(), puzzle.panels()), Vec::new());
        let mut listing = budget.fork(WORK_ON_SOLUTIONS);
        let listed = search.run(&[], &mut listing, &mut |line| {
            solutions.push(line.to_vec());
            if solutions.len() < MOST_SOLUTIONS { Next::GoOn } else { Next::Stop }
        });
        let budget = &mut budget.fork(u64::MAX);
        match all {
            _ if listed.is_ok() => {}
            Some(all) => solutions = all.to_vec(),
            None if !strategy::is_small(puzzle.lattice()) && solutions.len() < MOST_REASONED => {
                reason_out(puzzle, &mut search, &mut solutions, budget).ok()?;
            }
            None => {}
        }
        if listed.is_err() && solutions.is_empty() {
            solutions.extend(strategy::solve(puzzle, &[], Aim::Any, budget).ok()?);
        }
        solutions.sort_unstable();
        let shortest = solutions.iter().min_by_key(|line| line.len())?.clone();
        let steps = deduce::reasons(puzzle, &shortest, &solutions, budget).ok()?;
        Some(Self { solutions, effort: listing.spent(), shortest, steps })
    }

    pub fn metrics(&self, puzzle: &Panels, budget: &Budget) -> Result<Metrics, Exhausted> {
        let (lattice, panels, budget) =
            (puzzle.lattice(), puzzle.panels(), &mut budget.fork(u64::MAX));
        let length = self.shortest.len();
        let direct = shortest_line(lattice, panels, budget)?.unwrap_or(length);
        let symbols = || panels.iter().flat_map(|panel| &panel.symbols);
        let types = symbols().map(|symbol| std::mem::discriminant(&symbol.figure)).unique().count();
        let dots: usize = panels.iter().map(|panel| panel.dots.len()).sum();
        let is_piece = |symbol: &&Symbol| matches!(symbol.figure, Figure::Polyomino { .. });
        let tiers = || self.steps.iter().map(|step| usize::from(step.tier()));
        let counts = [
            ("solutions", self.solutions.len()),
            ("length", length / 2),
            ("detour", (length - direct) / 2),
            ("cells", usize::from(lattice.cols) * usize::from(lattice.rows)),
            ("symbols", symbols().count() + dots),
            ("symbol_types", types + dots.min(1)),
            ("colours", symbols().map(|symbol| symbol.hue).unique().count()),
            ("dots", dots),
            ("pieces", symbols().filter(is_piece).count()),
            ("effort", self.effort as usize),
            ("steps", self.steps.len()),
            ("insights", tiers().filter(|tier| (2..=4).contains(tier)).count()),
            ("tier", tiers().max().unwrap_or(1)),
        ];
        let mut metrics: Metrics =
            counts.into_iter().map(|(name, count)| (name, count as f64)).collect();
        metrics.extend([
            ("labour", tiers().map(|tier| LABOUR[tier - 1]).sum()),
            ("pattern", pattern(puzzle)),
        ]);
        for (rules, names) in [
            (Rules::Published, ["muse", "remuse", "tsi"]),
            (Rules::EverySymbol, ["muse_all", "remuse_all", "tsi_all"]),
        ] {
            let entropy = entropy::measure(puzzle, &self.solutions, rules, budget)?;
            metrics.extend(names.into_iter().zip([entropy.muse, entropy.remuse, entropy.tsi]));
        }
        Ok(metrics)
    }

    pub fn features(&self, puzzle: &Panels) -> Vec<&'static str> {
        let used: BTreeSet<Technique> = self.steps.iter().copied().collect();
        shown(puzzle).chain(used.into_iter().filter_map(Technique::feature)).collect()
    }
}

/// The features that can be seen without solving.
pub(super) fn shown(puzzle: &Panels) -> impl Iterator<Item = &'static str> {
    let clues = Clue::ALL.map(|clue| puzzle.panels().iter().any(|panel| clue.is_on(panel)));
    let layout = [!puzzle.lattice().symmetry.is_none(), puzzle.panels().len() > 1];
    SHOWN
        .into_iter()
        .zip(clues.into_iter().chain(layout))
        .filter_map(|(name, is)| is.then_some(name))
}

/// The share of the symbols that have one of their sort opposite, in the mirror that suits best.
fn pattern(puzzle: &Panels) -> f64 {
    let (right, bottom) = (2 * puzzle.lattice().cols, 2 * puzzle.lattice().rows);
    let sort = |symbol: &Symbol| (symbol.at, std::mem::discriminant(&symbol.figure));
    let symbols: Vec<_> =
        puzzle.panels().iter().flat_map(|panel| &panel.symbols).map(sort).collect();
    let mirrors: [&dyn Fn(Point) -> Point; 5] = [
        &|(x, y)| (right - x, y),
        &|(x, y)| (x, bottom - y),
        &|(x, y)| (right - x, bottom - y),
        &|(x, y)| (y, x),
        &|(x, y)| (bottom - y, right - x),
    ];
    let matched = |mirror: &dyn Fn(Point) -> Point| {
        symbols.iter().filter(|&&(at, sort)| symbols.contains(&(mirror(at), sort))).count()
    };
    mirrors.into_iter().map(matched).max().unwrap_or(0) as f64 / symbols.len().max(1) as f64
}
