//! What is measured on a puzzle, and the bands that hold it to a grade.

use super::{Settings, WORK};
use crate::{
    Aim, Appraisal, Metrics,
    search::{Budget, Exhausted},
    witness::{
        Figure, Lattice, Panel, Panels,
        solve::{self, Search},
    },
};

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

pub(in crate::witness) fn appraise(
    settings: &Settings,
    puzzle: &Panels,
    budget: &Budget,
) -> Option<Appraisal> {
    let budget = &mut budget.fork(u64::MAX);
    let line = solve::solve(puzzle, &[], Aim::Optimal, budget).ok()??;
    Some(Appraisal::new(measure(puzzle, line.len(), budget).ok()?, |grade| {
        let grade = &settings.grades[grade];
        let mut bands = vec![("detour", grade.detour)];
        if puzzle.panels().len() > 1 {
            bands.push(("effort", grade.joint_effort));
        } else {
            let solutions = ("solutions", grade.solutions.band());
            bands.extend([
                solutions,
                ("symbol_types", grade.symbol_types),
                ("effort", grade.effort),
            ]);
        }
        bands
    }))
}

/// `length` is the number of places in the shortest solution.
pub(super) fn measure(
    puzzle: &Panels,
    length: usize,
    budget: &mut Budget,
) -> Result<Metrics, Exhausted> {
    let (lattice, panels) = (puzzle.lattice(), puzzle.panels());
    let shortest = shortest_line(lattice, panels, budget)?.unwrap_or(length);
    let mut counting = budget.fork(WORK);
    let solutions = solve::count(puzzle, &mut counting)?;
    let figures = || panels.iter().flat_map(|panel| &panel.symbols).map(|symbol| symbol.figure);
    let types: std::collections::HashSet<std::mem::Discriminant<Figure>> =
        figures().map(|figure| std::mem::discriminant(&figure)).collect();
    let dots: usize = panels.iter().map(|panel| panel.dots.len()).sum();
    Ok(Metrics::from([
        ("solutions", solutions as f64),
        ("length", edges(length)),
        ("detour", edges(length - shortest)),
        ("symbols", (figures().count() + dots) as f64),
        ("symbol_types", (types.len() + dots.min(1)) as f64),
        ("effort", counting.spent() as f64),
    ]))
}
