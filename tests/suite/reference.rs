//! Tests against outside data, found through `PUZZLEWRIGHT_REFERENCE`.

use std::{collections::BTreeSet, path::PathBuf};

use puzzles::{
    Aim, Kind, Verdict,
    collection::Collection,
    refraction::{self, Refraction},
    search::Budget,
    sokoban::Sokoban,
    wins,
    witness::{Shape, Witness},
};
use rayon::prelude::*;

fn text(name: &str) -> String {
    let folder = PathBuf::from(
        std::env::var_os("PUZZLEWRIGHT_REFERENCE")
            .expect("PUZZLEWRIGHT_REFERENCE names the data's folder"),
    );
    puzzles::text::decode(&std::fs::read(folder.join(name)).unwrap()).unwrap()
}

fn levels<K: Kind>(name: &str) -> Vec<K::Puzzle> {
    let collection = Collection::<K>::read(&text(name));
    assert_eq!(collection.problems, [], "{name}");
    collection.entries.into_iter().map(|entry| entry.puzzle).collect()
}

/// A solution that has been replayed, or `None` if `work` was not enough.
fn solution<K: Kind>(puzzle: &K::Puzzle, aim: Aim, work: u64) -> Option<Vec<K::Move>> {
    match K::solve(puzzle, &K::start(puzzle), aim, &mut Budget::unlimited().with_work(work)) {
        Verdict::Solved(moves) => {
            assert!(wins::<K>(puzzle, &moves));
            Some(moves)
        }
        Verdict::Timeout => None,
        Verdict::Unsolvable => panic!("a published level was called unsolvable: {puzzle:?}"),
    }
}

#[test]
#[ignore = "reads outside data"]
fn every_sokoban_file_opens_whole() {
    for (name, count) in [
        ("Microban.txt", 155),
        ("Microban_II.txt", 135),
        ("sasquatch.slc", 50),
        ("YASGen.sok", 28),
        ("YASGen.slc", 28),
        ("dh5.sok", 20),
        ("boxoban_medium.txt", 1000),
    ] {
        assert_eq!(levels::<Sokoban>(&format!("sokoban/{name}")).len(), count, "{name}");
    }
    let named = |name| {
        Collection::<Sokoban>::read(&text(name))
            .entries
            .into_iter()
            .map(|entry| (entry.title, entry.puzzle))
            .collect::<Vec<_>>()
    };
    assert_eq!(named("sokoban/YASGen.sok"), named("sokoban/YASGen.slc"));
}

#[test]
#[ignore = "reads outside data"]
fn fewest_pushes_match_the_published_tables() {
    for set in ["Microban", "Microban_II"] {
        let levels = levels::<Sokoban>(&format!("sokoban/{set}.txt"));
        text(&format!("sokoban/{set}.pushes.tsv"))
            .par_lines()
            .filter_map(|line| line.split_once('\t'))
            .for_each(|(number, pushes)| {
                let Ok(number) = number.parse::<usize>() else { return };
                let level = &levels[number - 1];
                let moves = solution::<Sokoban>(level, Aim::Optimal, 20_000_000).unwrap();
                assert_eq!(
                    Sokoban::tally(level, &moves)[0].1.to_string(),
                    pushes,
                    "{set} {number}"
                );
            });
    }
}

#[test]
#[ignore = "reads outside data"]
fn the_fast_solver_clears_most_of_microban_on_a_fixed_budget() {
    for (name, least) in [("Microban", 150), ("Microban_II", 120), ("boxoban_medium", 1000)] {
        let levels = levels::<Sokoban>(&format!("sokoban/{name}.txt"));
        let solved = levels
            .par_iter()
            .filter_map(|level| solution::<Sokoban>(level, Aim::Any, 200_000))
            .count();
        assert!(solved >= least, "{name}: {solved}");
    }
}

#[test]
#[ignore = "reads outside data"]
fn every_witness_panel_has_its_published_number_of_solutions() {
    for (name, count) in [("witness/panels.jsonl", 65), ("witness/joint.jsonl", 6)] {
        let panels = levels::<Witness>(name);
        assert_eq!(panels.len(), count);
        for (puzzle, line) in panels.iter().zip(text(name).lines()) {
            let record: serde_json::Value = serde_json::from_str(line).unwrap();
            assert_eq!(
                record["solutions"],
                crate::support::count::<Witness>(puzzle),
                "{}",
                record["name"]
            );
            assert_eq!(Witness::read_text(&Witness::write_text(puzzle)).entries[0].puzzle, *puzzle);
        }
    }
}

#[test]
#[ignore = "reads outside data"]
fn every_large_witness_panel_is_solved() {
    let panels = levels::<Witness>("witness/large.jsonl");
    assert_eq!(panels.len(), 200);
    for (index, puzzle) in panels.iter().enumerate() {
        assert!(solution::<Witness>(puzzle, Aim::Any, 10_000_000).is_some(), "line {}", index + 1);
    }
}

#[test]
#[ignore = "reads outside data"]
fn the_shape_library_is_the_papers() {
    let file: serde_json::Value = serde_json::from_str(&text("witness/shapes24.json")).unwrap();
    let theirs = file["shapes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|shape| serde_json::from_value(shape["rows"].clone()).unwrap());
    assert_eq!(
        theirs.collect::<BTreeSet<Shape>>(),
        Witness::default_settings().shapes().iter().copied().collect()
    );
}

#[test]
#[ignore = "reads outside data"]
fn refraction_levels_yield_to_their_designers_and_to_both_solvers() {
    let collection = Collection::<Refraction>::read(&text("refraction/levels.jsonl"));
    assert_eq!((collection.entries.len(), collection.problems), (61, vec![]));
    collection.entries.par_iter().for_each(|entry| {
        let (level, mut budget) = (&entry.puzzle, Budget::unlimited());
        assert!(wins::<Refraction>(level, entry.solution.as_ref().unwrap()), "line {}", entry.line);
        let plain = refraction::solve_depth_first(level, &mut budget);
        for layout in
            [plain, refraction::solve_by_constraints(level, &Default::default(), &mut budget)]
        {
            assert!(refraction::Flow::trace(level, &layout.unwrap().unwrap()).wins());
        }
    });
}

#[test]
#[ignore = "reads outside data"]
fn refraction_levels_are_counted_and_their_pieces_decided() {
    for level in levels::<Refraction>("refraction/levels.jsonl") {
        let mut budget = Budget::unlimited().with_work(20_000_000);
        assert!(Refraction::count_solutions(&level, &mut budget).unwrap() > 0);
        for piece in 0..level.tray().len() {
            refraction::is_essential(&level, piece, &mut budget).unwrap();
        }
    }
}

#[test]
#[ignore = "reads outside data"]
fn the_published_entropies_are_reproduced() {
    let name = "people/witness-entropy.jsonl";
    let panels = levels::<Witness>(name);
    assert_eq!(panels.len(), 103);
    for (line, puzzle) in text(name).lines().zip(panels) {
        let record: serde_json::Value = serde_json::from_str(line).unwrap();
        let metrics = crate::support::appraise::<Witness>(&puzzle).metrics;
        for measure in ["muse", "remuse", "tsi"] {
            let published = record["published"][measure].as_f64().unwrap();
            assert!(
                (metrics[measure] - published).abs() < 1e-3,
                "{measure} of {}",
                record["title"]
            );
        }
    }
}
