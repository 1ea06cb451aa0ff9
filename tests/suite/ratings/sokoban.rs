//! Sokoban's ideas, its fallible player, and rooms without labour.

use itertools::Itertools;
use puzzles::{
    Aim, Kind, Request, Verdict,
    sokoban::{Level, Sokoban},
};

use super::{features, generate, read};
use crate::support::{appraise, make, solve};

const STRAIGHT: &str = "######\n#@$ .#\n######";
const CORNER: &str = "#####\n#@  #\n# $ #\n#  .#\n#####";
/// The box stands in the only door, and its goal is on the player's side.
const DOORWAY: &str = "########\n#  #   #\n#.@$   #\n#  #   #\n########";
const CORRIDOR: &str = "#######\n#   ###\n#@$$..#\n#   ###\n#   ###\n#######";

#[test]
fn small_levels_need_exactly_their_ideas() {
    assert_eq!(features::<Sokoban>(STRAIGHT), ["push"]);
    assert_eq!(features::<Sokoban>(CORNER), ["push", "turn"]);
    assert_eq!(features::<Sokoban>(DOORWAY), ["push", "turn", "push_away", "push_back"]);
    assert!(features::<Sokoban>(CORRIDOR).contains(&"goal_order"));
}

#[test]
fn one_box_levels_are_told_apart_and_a_longer_walk_is_no_harder() {
    let rating = |text| appraise::<Sokoban>(&read::<Sokoban>(text)).rating;
    assert!(
        rating(STRAIGHT) < 0.5
            && rating(STRAIGHT) < rating(CORNER)
            && rating(STRAIGHT) < rating(DOORWAY)
    );
    assert_eq!(rating("############\n#@  $     .#\n############"), rating(STRAIGHT));
    let easiest = generate::<Sokoban>(Sokoban::DEFAULT_SETTINGS, &Request::rated(0.2, 0)).unwrap();
    assert_eq!(easiest.metrics["boxes"], 1.0);
}

fn fewest_pushes(level: &Level) -> Option<u32> {
    let Verdict::Solved(moves) = solve::<Sokoban>(level, Aim::Optimal) else { return None };
    Sokoban::tally(level, &moves).iter().find(|count| count.0 == "pushes").map(|count| count.1)
}

#[test]
fn a_level_is_more_than_its_boxes_one_by_one() {
    for seed in 0..12 {
        let made = make::<Sokoban>(3, seed);
        let ideas = appraise::<Sokoban>(&made.puzzle).features;
        assert!(["parking", "goal_order", "push_away"].iter().any(|idea| ideas.contains(idea)));
        assert_eq!(fewest_pushes(&made.puzzle).map(f64::from), Some(made.metrics["pushes"]));
    }
}

#[test]
fn rooms_vary_in_size_and_some_are_symmetric() {
    let floors = (0..60).map(|seed| {
        let text = Sokoban::write_text(&make::<Sokoban>(2, seed).puzzle);
        let width = text.lines().map(str::len).max().unwrap();
        let walls =
            |row: &str| format!("{row:width$}").chars().map(|letter| letter == '#').collect_vec();
        text.lines().map(walls).collect_vec()
    });
    let floors = floors.collect_vec();
    let is_symmetric = |rows: &&Vec<Vec<bool>>| {
        rows.iter().eq(rows.iter().rev()) || rows.iter().all(|row| row.iter().eq(row.iter().rev()))
    };
    assert!(floors.iter().map(|rows| (rows.len(), rows[0].len())).unique().count() >= 8);
    assert!((2..30).contains(&floors.iter().filter(is_symmetric).count()));
}
