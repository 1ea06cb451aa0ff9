//! Refraction's grammar of sums, and its distractors.

use itertools::Itertools;
use puzzles::{
    Difficulty, Kind, Request,
    refraction::{Device, Fraction, Level, Refraction},
};

use super::generate;
use crate::support::make;

fn powers(level: &Level) -> [Vec<Fraction>; 2] {
    let devices = || level.fixed().map(|(_, piece)| piece.device);
    let given = |device| if let Device::Source(power) = device { Some(power) } else { None };
    let wanted = |device| if let Device::Target(power) = device { Some(power) } else { None };
    [devices().filter_map(given).collect(), devices().filter_map(wanted).collect()]
}

#[test]
fn the_first_grades_pose_many_sums() {
    for (grade, least) in [(1, 20), (2, 40), (3, 40)] {
        let sum = |seed| {
            powers(&make::<Refraction>(grade, seed).puzzle)
                .map(|all| all.iter().map(Fraction::to_string).sorted().join(" "))
        };
        assert!((0..60).map(sum).unique().count() >= least, "grade {grade}");
    }
}

/// Levels of grade 4 with only one mistake, whose sources are halves and thirds.
fn with_mistake(mistake: &str) -> Vec<Level> {
    let line = |line: &str| match line.trim().split(':').next() {
        Some("mistakes") => format!("mistakes: [{mistake}],"),
        _ => line.replace("[2, 3, 4, 5, 6, 8, 9, 10, 12]", "[2, 3]"),
    };
    let rules = Refraction::DEFAULT_SETTINGS.lines().map(line).join("\n");
    let level = |seed| {
        generate::<Refraction>(&rules, &Request::new(Difficulty::ALL[3], seed)).unwrap().puzzle
    };
    (0..4).map(level).collect()
}

#[test]
fn a_designer_bounds_the_sums_and_picks_the_mistakes() {
    for level in with_mistake("WrongFactor") {
        assert!(powers(&level)[0].iter().all(|power| (2..=3).contains(&power.denominator())));
        let factors =
            level.tray().iter().filter(|piece| matches!(piece.device, Device::Expander(_)));
        assert!(factors.map(|piece| piece.device).unique().count() > 1);
    }
}

#[test]
fn a_decoy_source_completes_the_sum_for_one_who_adds_denominators() {
    let is_baited = |level: &Level| {
        let [sources, targets] = powers(level);
        sources.iter().tuple_combinations().any(|(a, b)| {
            Fraction::new(a.numerator() + b.numerator(), a.denominator() + b.denominator())
                .is_some_and(|wrong| targets.contains(&wrong))
        })
    };
    assert!(with_mistake("AddsDenominators").iter().any(is_baited));
}
