//! What is measured on a level: the steps of arithmetic and of routing in its shortest solution.

use itertools::Itertools;

use super::{Class, Device, Flow, Fraction, Layout, Level, Query, solve};
use crate::{
    Direction, Metrics,
    search::{Budget, Exhausted},
};

pub(super) const TERMS: [&str; 13] = [
    "base",
    "pieces",
    "tray",
    "spare",
    "bends",
    "splits",
    "additions",
    "conversions",
    "sources",
    "targets",
    "numerator",
    "denominator",
    "effort",
];

pub(super) const FEATURES: [&str; 14] = [
    "bend",
    "split",
    "add",
    "expand",
    "spare_piece",
    "winding",
    "two_targets",
    "two_sources",
    "spare_source",
    "thirds",
    "split_twice",
    "crossing",
    "three_terms",
    "expand_both",
];
/// The classes behind the first features, and the metrics that say the same.
pub(super) const NEEDS: [(Class, &str); 4] = [
    (Class::Bender, "needs_bender"),
    (Class::Splitter, "needs_splitter"),
    (Class::Combiner, "needs_combiner"),
    (Class::Expander, "needs_expander"),
];

/// When the work runs out, the best solution so far stands for the shortest, and a class of piece
/// that it uses counts as needed.
const WORK_ON_SHORTEST: u64 = 150_000;
const WORK_ON_A_CLASS: u64 = 20_000;
const WINDING: usize = 4;

pub(super) struct Study {
    layout: Layout,
    /// Whether it is proven that no solution has fewer pieces.
    pub is_shortest: bool,
    effort: u64,
}

pub(super) fn is_unavoidable(
    level: &Level,
    class: Class,
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    let shortcut = Query { avoid_patterns: vec![vec![class]], ..Query::default() };
    Ok(solve(level, &shortcut, budget)?.is_none())
}

/// The beams that meet in each combiner and each target.
fn sums(level: &Level, flow: &Flow) -> Vec<Vec<Fraction>> {
    level.cells().map(|cell| flow.inputs(cell).to_vec()).filter(|terms| terms.len() > 1).collect()
}

impl Study {
    /// There is none if the level cannot be solved, or the budget runs out.
    pub fn of(level: &Level, budget: &Budget) -> Option<Self> {
        let mut layout = solve(level, &Query::default(), &mut budget.fork(u64::MAX)).ok()??;
        let mut work = budget.fork(WORK_ON_SHORTEST);
        let is_shortest = solve::shorten(level, &mut layout, &mut work).is_ok();
        budget.poll().ok().map(|()| Self { layout, is_shortest, effort: work.spent() })
    }

    fn devices<'a>(&'a self, level: &'a Level) -> impl Iterator<Item = Device> + 'a {
        self.layout.iter().zip(&level.tray).filter_map(|(cell, piece)| cell.map(|_| piece.device))
    }

    fn count(&self, level: &Level, class: Class) -> usize {
        self.devices(level).filter(|device| device.class() == class).count()
    }

    fn sources_used(level: &Level, flow: &Flow) -> usize {
        let is_source = |cell| level.fixed.contains_key(&cell);
        flow.beams().iter().filter(|beam| beam.is_taken && is_source(beam.from)).count()
    }

    pub fn metrics(&self, level: &Level) -> Metrics {
        let (flow, pieces) = (Flow::trace(level, &self.layout), self.devices(level).count());
        let (sums, wanted) = (sums(level, &flow), || level.targets().map(|target| target.2));
        let unlike = |terms: &Vec<Fraction>| {
            terms.iter().map(|term| term.denominator()).unique().count() - 1
        };
        let counts = [
            ("pieces", pieces),
            ("tray", level.tray.len()),
            ("spare", level.tray.len() - pieces),
            ("bends", self.count(level, Class::Bender)),
            ("splits", self.count(level, Class::Splitter)),
            ("additions", sums.iter().map(|terms| terms.len() - 1).sum()),
            (
                "conversions",
                self.count(level, Class::Expander) + sums.iter().map(unlike).sum::<usize>(),
            ),
            ("sources", level.sources().count()),
            ("targets", wanted().count()),
            ("numerator", wanted().map(Fraction::numerator).max().unwrap_or(0) as usize),
            ("denominator", wanted().map(Fraction::denominator).max().unwrap_or(0) as usize),
            ("effort", self.effort as usize),
        ];
        counts.into_iter().map(|(name, count)| (name, count as f64)).collect()
    }

    pub fn features(&self, level: &Level, budget: &Budget) -> Result<Vec<&'static str>, Exhausted> {
        let flow = Flow::trace(level, &self.layout);
        let classes = NEEDS.map(|(class, _)| {
            self.count(level, class) > 0
                && is_unavoidable(level, class, &mut budget.fork(WORK_ON_A_CLASS)) != Ok(false)
        });
        let passed = |heading: Direction, from, length: u8| {
            std::iter::successors(Some(from), move |&cell| heading.step(cell))
                .take(length.into())
                .skip(1)
        };
        let beams = flow.beams().into_iter().filter(|beam| beam.is_taken);
        let others = [
            level.tray.len() > self.devices(level).count(),
            self.count(level, Class::Bender) >= WINDING,
            level.targets().count() > 1,
            Self::sources_used(level, &flow) > 1,
            Self::sources_used(level, &flow) < level.sources().count(),
            self.devices(level).contains(&Device::Splitter(3)),
            self.count(level, Class::Splitter) > 1,
            !beams.flat_map(|beam| passed(beam.heading, beam.from, beam.length)).all_unique(),
            sums(level, &flow).iter().map(|terms| terms.len() - 1).sum::<usize>() > 1,
            self.count(level, Class::Expander) > 1,
        ];
        let needed = FEATURES.into_iter().zip(classes.into_iter().chain(others));
        budget.poll().map(|()| needed.filter_map(|(name, is)| is.then_some(name)).collect())
    }
}
