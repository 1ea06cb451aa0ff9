//! The Witness census, and counting lines beside plain enumeration.

use puzzles::{
    Direction, Kind,
    search::{Budget, Cancel, Progress},
    witness::{Line, Panels, Witness, census},
};

use crate::{reference, timed};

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
