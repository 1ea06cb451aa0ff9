//! Ratings, interest and features: what holds for every kind, and then each kind's model.

mod dungeon;
mod refraction;
mod sokoban;
mod witness;

use std::fs;

use itertools::Itertools;
use puzzles::{
    Difficulty, GenerateError, Generated, Kind, Request, collection::Collection, fling::Fling,
    for_each_kind, search::Budget, sokoban::Sokoban,
};
use serde_json::Value;

use crate::support::{appraise, make, released_rules, run, run_with};

fn read<K: Kind>(text: &str) -> K::Puzzle {
    let mut collection = Collection::<K>::read(text);
    assert_eq!(collection.problems, []);
    collection.entries.remove(0).puzzle
}

fn features<K: Kind>(text: &str) -> Vec<&'static str> {
    appraise::<K>(&read::<K>(text)).features
}

fn generate<K: Kind>(rules: &str, request: &Request<K>) -> Result<Generated<K>, GenerateError> {
    puzzles::generate::<K>(&K::read_settings(rules).unwrap(), request, &Default::default())
}

#[test]
fn a_grade_is_a_band_of_the_rating_that_any_puzzle_would_get() {
    for_each_kind!(K => for (grade, seed) in (1..=5).cartesian_product(2..4) {
        let made = make::<K>(grade, seed);
        let found = appraise::<K>(&made.puzzle);
        let label = format!("{} {grade} {seed}: {found:?}", K::NAME);
        assert!((found.rating - f64::from(grade)).abs() <= 0.5 && found.misses.is_empty(), "{label}");
        assert_eq!((found.rating, found.interest), (made.metrics["rating"], made.metrics["interest"]), "{label}");
        assert_eq!(found.features, K::features(&made.puzzle, &Budget::unlimited()), "{label}");
        assert!(!found.features.is_empty() && found.features.iter().all(|name| K::FEATURES.contains(name)), "{label}");
    });
}

#[test]
fn a_rating_is_met_below_between_and_beyond_the_grades() {
    for_each_kind!(K => for rating in [0.3, 0.5, 1.45, 2.5, 3.3, 5.8] {
        let made = generate::<K>(K::DEFAULT_SETTINGS, &Request::rated(rating, 1)).unwrap();
        assert!((appraise::<K>(&made.puzzle).rating - rating).abs() <= 0.25, "{} {rating}", K::NAME);
    });
}

#[test]
fn released_rule_files_make_every_grade_and_are_rated_by_the_built_in_model() {
    for_each_kind!(K => for grade in Difficulty::ALL {
        let made = generate::<K>(&released_rules::<K>(), &Request::new(grade, 3)).unwrap();
        assert_eq!(made.metrics["rating"], appraise::<K>(&made.puzzle).rating, "{}", K::NAME);
    });
}

#[test]
fn more_candidates_give_a_more_interesting_puzzle() {
    let interest = |candidates: &str, seed| {
        let rules = Sokoban::DEFAULT_SETTINGS.replace("candidates: 4", candidates);
        generate::<Sokoban>(&rules, &Request::new(Difficulty::ALL[1], seed)).unwrap().metrics["interest"]
    };
    let gains = (0..8)
        .map(|seed| interest("candidates: 6", seed) - interest("candidates: 1", seed))
        .collect_vec();
    assert!(
        gains.iter().all(|&gain| gain >= 0.0) && gains.iter().any(|&gain| gain > 0.0),
        "{gains:?}"
    );
}

#[test]
fn the_rule_files_weights_give_the_rating_and_a_wrong_name_is_placed() {
    let with_model = |rating: &str| {
        let rules = released_rules::<Fling>();
        let model = format!("model: (rating: ({rating}), interest: (base: -2)),\n)");
        format!("{}{model}", rules.trim_end().trim_end_matches(')'))
    };
    let settings = Fling::read_settings(&with_model("base: 1, balls: 2")).unwrap();
    let found = Fling::appraise(&settings, &read::<Fling>("o.o"), &Budget::unlimited()).unwrap();
    assert!((found.rating - (1.0 + 2.0 * 3_f64.ln())).abs() < 1e-9);
    assert_eq!((found.grade.get(), found.interest), (3, -2.0));
    for (weights, cure) in [("bals: 1", "did you mean `balls`?"), ("balls: NaN", "out of range")] {
        let fault = Fling::read_settings(&with_model(weights)).unwrap_err();
        assert!(fault.message.contains(cure) && fault.line > 15, "{fault}");
    }
}

#[test]
fn a_fling_board_needs_what_no_win_can_avoid() {
    assert_eq!(features::<Fling>("o.o"), ["fling"]);
    for (board, idea) in [("o.o\n...\n.o.", "both_ways"), ("oo.oo", "chain"), ("oo.oo", "row")] {
        assert!(features::<Fling>(board).contains(&idea), "{board} needs {idea}");
    }
    assert!(!features::<Fling>("o.o.o").contains(&"row"));
}

#[test]
fn rate_answers_each_puzzle_in_order_and_agrees_with_generate() {
    let rated = run("rate fling - --json", "o.o\n\noo\n\no.o\n...\n.o.").records();
    assert_eq!(
        rated.iter().map(|line| &line["status"]).collect_vec(),
        ["solved", "unsolvable", "solved"]
    );
    assert!(
        ["rating", "grade", "interest"]
            .iter()
            .all(|name| rated[0][name].is_number() && rated[1][name].is_null())
    );
    for_each_kind!(K => {
        let made = run(&format!("generate {} --rating 2.3 --seed 4 --count 2 --json", K::NAME), "");
        let rated = run(&format!("rate {} - --json", K::NAME), &made.stdout).records();
        for (made, rated) in made.records().iter().zip_eq(rated) {
            let three = |line: &Value| ["rating", "interest", "features"].map(|name| line[name].clone());
            assert_eq!(three(made), three(&rated));
            assert!((rated["rating"].as_f64().unwrap() - 2.3).abs() < 0.251 && rated["ms"].is_number());
        }
    });
}

#[test]
fn a_rating_that_cannot_be_had_is_an_error_at_its_band() {
    for arguments in ["--rating 2 --difficulty 2", "--rating NaN", "--rating 11", "--rating=-1"] {
        assert_eq!(run(&format!("generate fling {arguments}"), "").status, 2, "{arguments}");
    }
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("rules")).unwrap();
    let rules = Fling::DEFAULT_SETTINGS.replace("(least: 7, most: 8)", "(least: 3, most: 3)");
    let line = rules.lines().position(|line| line.trim().starts_with("3:")).unwrap() + 1;
    fs::write(folder.path().join("rules/fling.ron"), rules).unwrap();
    let failed = run_with(
        &["generate", "fling", "--rating", "3.2", "--assets", folder.path().to_str().unwrap()],
        "",
    );
    assert_eq!(failed.status, 1);
    assert!(
        failed.stderr.contains(&format!("fling.ron:{line}:"))
            && failed.stderr.contains("rating 3.2"),
        "{}",
        failed.stderr
    );
}
