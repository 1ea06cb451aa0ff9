//! Edits to the rule files and the theme, saved in each of the ways that editors do.

use content::palette::Palette;

use super::*;
use crate::game::services::{reload::Live, watch::Watch};

const RULES: &str = "assets/rules/sokoban.ron";

const RELEASED_RULES: &str = include_str!("../../../tests/fixtures/v1/rules/sokoban.ron");

fn with_boxes(count: usize) -> String {
    RELEASED_RULES
        .replacen(
            "boxes: (least: 2, most: 2)",
            &format!("boxes: (least: {count}, most: {count})"),
            1,
        )
        .replacen("box_changes: (least: 1)", "box_changes: ()", 1)
}

fn boxes(game: &Game) -> usize {
    game.session::<Sokoban>().play.state().boxes().len()
}

fn at_grade_one() -> Game {
    let mut game = Game::new();
    game.open::<Sokoban>(None, Some(5));
    game
}

#[test]
fn an_untouched_board_follows_every_way_of_saving() {
    let mut game = at_grade_one();
    let path = game.path(RULES);
    fs::write(&path, with_boxes(3)).unwrap();
    game.until(|game| boxes(game) == 3);

    fs::write(&path, with_boxes(1)).unwrap();
    game.until(|game| boxes(game) == 1);

    fs::write(path.with_extension("tmp"), with_boxes(3)).unwrap();
    fs::rename(path.with_extension("tmp"), &path).unwrap();
    game.until(|game| boxes(game) == 3);

    fs::remove_file(&path).unwrap();
    fs::write(&path, with_boxes(1)).unwrap();
    game.until(|game| boxes(game) == 1);

    fs::remove_file(&path).unwrap();
    game.until(|game| boxes(game) == 2);
}

#[test]
fn a_board_in_progress_is_kept_and_r_offered() {
    let mut game = at_grade_one();
    game.take_a_hint::<Sokoban>();
    let moves = game.moves::<Sokoban>();
    fs::write(game.path(RULES), with_boxes(3)).unwrap();
    game.until(|game| game.remark::<Sokoban>().contains("rules have changed"));
    assert_eq!((boxes(&game), game.moves::<Sokoban>()), (2, moves));
    game.type_keys("r");
    game.until(|game| boxes(game) == 3);
}

#[test]
fn a_broken_edit_is_shown_until_mended_and_the_last_good_rules_hold() {
    let mut game = at_grade_one();
    fs::write(game.path(RULES), with_boxes(3)).unwrap();
    game.until(|game| boxes(game) == 3);
    fs::write(game.path(RULES), with_boxes(1).replacen("pushes:", "pushs:", 1)).unwrap();
    game.until(|game| game.notices().contains("did you mean `pushes`?"));

    let before = game.session::<Sokoban>().serial;
    game.type_keys("r");
    game.until(|game| game.session::<Sokoban>().serial != before);
    assert_eq!(boxes(&game), 3);

    fs::write(game.path(RULES), with_boxes(1)).unwrap();
    game.until(|game| boxes(game) == 1);
    assert!(!game.notices().contains("mistake"));
}

#[test]
fn impossible_settings_name_the_setting_and_keep_the_board() {
    let mut game = at_grade_one();
    let code = game.session::<Sokoban>().code.clone();
    fs::write(
        game.path(RULES),
        RELEASED_RULES.replacen("box_changes: (least: 1)", "box_changes: (least: 99)", 1),
    )
    .unwrap();
    game.until(|game| game.notices().contains("`box_changes`"));
    assert_eq!(game.session::<Sokoban>().code, code);
}

#[test]
fn a_theme_may_give_only_some_colours() {
    let palette = |game: &Game| game.app.world().resource::<Live<Palette>>().value.clone();
    let mut game = Game::new();
    let ink = palette(&game).ink;
    fs::write(game.path("assets/theme.ron"), "(sky: \"#0A0b0c\")").unwrap();
    game.until(|game| palette(game).sky.0 == [10, 11, 12]);
    assert_eq!(palette(&game).ink, ink);
}

#[test]
fn a_watched_folder_may_be_deleted_and_made_again_at_once_or_later() {
    let mut game = at_grade_one();
    let make = |game: &Game, count| {
        fs::create_dir_all(game.path("assets/rules")).unwrap();
        fs::write(game.path(RULES), with_boxes(count)).unwrap();
    };
    make(&game, 3);
    game.until(|game| boxes(game) == 3);
    fs::remove_dir_all(game.path("assets")).unwrap();
    game.until(|game| boxes(game) == 2);
    make(&game, 1);
    game.until(|game| boxes(game) == 1);

    fs::remove_dir_all(game.path("assets")).unwrap();
    make(&game, 3);
    game.until(|game| boxes(game) == 3);
    fs::rename(game.path("assets"), game.path("old assets")).unwrap();
    make(&game, 1);
    game.until(|game| boxes(game) == 1);
    fs::write(game.path(RULES), with_boxes(3)).unwrap();
    game.until(|game| boxes(game) == 3);
}

#[cfg(unix)]
#[test]
fn an_edit_whose_event_was_lost_shows_after_the_overflow() {
    let mut game = at_grade_one();
    // No event comes of writing to a file by its name outside the watched folders.
    fs::write(game.path("outside.ron"), with_boxes(3)).unwrap();
    fs::hard_link(game.path("outside.ron"), game.path(RULES)).unwrap();
    game.until(|game| boxes(game) == 3);
    fs::write(game.path("outside.ron"), with_boxes(1)).unwrap();
    game.app.world().resource::<Watch>().overflow();
    game.until(|game| boxes(game) == 1);
}
