//! The Witness census, counting lines beside plain enumeration, and large panels.

use std::time::Duration;

use puzzles::{
    Aim, Difficulty, Direction, Kind, Request, Verdict,
    search::{Budget, Cancel, Progress},
    wins,
    witness::{Choices, Line, Panels, Witness, census},
};

use crate::{percentile, reference, timed};

pub fn report() {
    println!("| Task | Result | ms |\n|---|---|---|");
    let settings = Witness::default_settings();
    let (found, ms) = timed(|| {
        census::run(
            settings.shapes(),
            census::Scope::AllThreeByThree,
            false,
            1,
            &Progress::new(),
            &Cancel::new(),
        )
        .unwrap()
    });
    println!(
        "| Census of 3x3 panels | {} solvable, best pairs {} | {ms:.0} |",
        found.solvable, found.best[0].1
    );
    let panels = reference::<Witness>("witness/panels.jsonl").unwrap_or_default();
    if let Some(stars) = panels.iter().find(|puzzle| puzzle.lattice().rows == 5) {
        let (count, ms) =
            timed(|| Witness::count_solutions(stars, &mut Budget::unlimited()).unwrap());
        println!("| Counting the 5x5 of stars | {count} | {ms:.0} |");
        let (count, ms) = timed(|| count_plainly(stars, &Witness::start(stars)));
        println!("| The same, by drawing every line | {count} | {ms:.0} |");
    }
    if let Some(large) = reference::<Witness>("witness/large.jsonl") {
        solving(&large);
    }
    seven_by_seven();
}

fn solving(panels: &[Panels]) {
    let solve = |puzzle| {
        let mut budget = Budget::unlimited().with_time(Duration::from_secs(1));
        let (verdict, ms) =
            timed(|| Witness::solve(puzzle, &Witness::start(puzzle), Aim::Any, &mut budget));
        (matches!(verdict, Verdict::Solved(line) if wins::<Witness>(puzzle, &line)), ms)
    };
    let times: Vec<f64> = panels.iter().map(solve).filter(|it| it.0).map(|it| it.1).collect();
    let [median, slowest] = [50, 100].map(|percent| percentile(times.clone(), percent));
    println!(
        "| Solving large panels, 1 s each | {} of {} | median {median:.1}, slowest {slowest:.0} |",
        times.len(),
        panels.len()
    );
}

fn seven_by_seven() {
    let (settings, mut choices) = (Witness::default_settings(), Choices::default());
    choices.size = Some(7);
    let make = |(grade, seed)| {
        let request = Request::new(grade, seed).with_variant(choices.clone());
        timed(|| puzzles::generate::<Witness>(&settings, &request, &Cancel::new()).unwrap()).1
    };
    let times: Vec<f64> = itertools::iproduct!(Difficulty::ALL, 0..20).map(make).collect();
    let [median, slow] = [50, 95].map(|percent| percentile(times.clone(), percent));
    println!(
        "| Making 7x7 panels, 20 of each grade | {} | median {median:.0}, 95th percentile {slow:.0} |",
        times.len()
    );
}

/// Draws every line through the rules, with no pruning.
fn count_plainly(panels: &Panels, line: &Line) -> u64 {
    let lattice = panels.lattice();
    let onward: Vec<_> = match line.points().last() {
        Some(&tip) => Direction::ALL.iter().filter_map(|&way| lattice.beside(tip, way)).collect(),
        None => lattice.starts.clone(),
    };
    let longer = onward.into_iter().filter_map(|point| Witness::apply(panels, line, point).ok());
    u64::from(Witness::is_solved(panels, line))
        + longer.map(|line| count_plainly(panels, &line)).sum::<u64>()
}
