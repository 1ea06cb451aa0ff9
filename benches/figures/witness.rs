//! Counting Witness lines, the census, and live joint panels.

use puzzles::{
    Difficulty, Kind, Request,
    search::{Budget, Cancel, Progress},
    witness::{Choices, Witness, census},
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
    }
    let mut joint = Choices::default();
    joint.joint = true;
    for grade in Difficulty::ALL {
        let make = |seed| {
            timed(|| {
                puzzles::generate::<Witness>(
                    &settings,
                    &Request::new(grade, seed).with_variant(joint.clone()),
                    &Cancel::new(),
                )
                .unwrap()
            })
            .1
        };
        println!(
            "| Joint panels, grade {grade} | 95th percentile of 100 seeds | {:.0} |",
            percentile((0..100).map(make), 95)
        );
    }
}
