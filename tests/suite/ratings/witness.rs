//! Entropy and deductions on Witness panels.

use itertools::Itertools;
use puzzles::witness::{Clue, Witness};

use super::{features, read};
use crate::support::{appraise, make};

#[test]
fn entropy_counts_the_choices_that_the_rules_leave() {
    let bits = |text| {
        let metrics = appraise::<Witness>(&read::<Witness>(text)).metrics;
        ["muse", "remuse", "tsi", "tsi_all"].map(|name| metrics[name])
    };
    assert_eq!(bits("+---E\n|   |\nS-o-+"), [0.0; 4]);
    // The dot is out of sight from the start, and only the rules for every symbol see it lost.
    assert_eq!(bits("+---E\n|   o\nS---+")[..3], [1.0; 3]);
    assert_eq!(bits("+---E\n|   |\nS---+"), [0.0; 4]);
}

#[test]
fn a_panel_names_its_symbols_and_the_deductions_beyond_the_rules() {
    assert_eq!(features::<Witness>("+---E\n|   o\nS---+"), ["dots"]);
    let counted = features::<Witness>("+---+\n| a |\nS---E\na = triangle orange 3");
    assert!(counted.contains(&"triangles") && !counted.contains(&"trial"), "{counted:?}");
}

#[test]
fn each_grade_to_four_needs_a_deduction_of_its_own_and_no_trial() {
    let own: [&[&str]; 3] = [
        &["no_loop", "reach", "count", "keep_apart", "partner", "outline"],
        &["sides", "fit", "glance"],
        &["what_if"],
    ];
    for (grade, seed) in (1..=4_u8).cartesian_product(0..6) {
        let needed = appraise::<Witness>(&make::<Witness>(grade, seed).puzzle).features;
        let hardest = own.iter().rposition(|tier| tier.iter().any(|name| needed.contains(name)));
        assert_eq!(hardest.map_or(1, |tier| tier + 2), usize::from(grade), "{needed:?}");
        assert!(!needed.contains(&"trial"));
    }
}

#[test]
fn recipes_come_from_a_space() {
    let recipe = |seed| {
        let puzzle = make::<Witness>(3, seed).puzzle;
        (
            puzzle.lattice().cols,
            puzzle.lattice().rows,
            Clue::ALL.map(|clue| clue.is_on(&puzzle.panels()[0])),
        )
    };
    assert!((0..24).map(recipe).unique().count() >= 16);
}
