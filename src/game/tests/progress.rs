//! Statistics, the daily puzzle, level packs, key bindings, and two copies at once.

use std::fs;

use puzzles::{Difficulty, Kind, fling::Fling, search::Budget, sokoban::Sokoban};

use super::{Game, YARD};
use crate::game::{
    foundation::{daily, keys::Command, opening::Opening},
    play::session::Outcome,
    presentation::{boards::Board, input::Keyboard},
    services::{packs::Packs, save::Store, settings::Settings},
};

#[test]
fn every_kinds_sample_can_be_solved_and_survives_its_editor() {
    puzzles::for_each_kind!(K => {
        let generated = puzzles::generate::<K>(&K::default_settings(), &puzzles::Request::new(Difficulty::ALL[2], 1), &Default::default());
        for puzzle in [K::sample(), generated.unwrap().puzzle] {
            let mut editor = K::editor();
            editor.load(&serde_json::json!(puzzle));
            let edited: <K as Kind>::Puzzle = serde_json::from_value(editor.puzzle()).unwrap();
            assert_eq!(edited, puzzle);
            assert!(K::appraise(&K::default_settings(), &edited, &Budget::unlimited()).is_some(), "{}", K::NAME);
        }
    });
}

#[test]
fn the_daily_puzzle_resumes_and_its_outcome_outlasts_a_restart() {
    let (mut game, day) = (Game::new(), jiff::civil::date(2026, 12, 24));
    let open = |game: &mut Game| {
        game.send(Opening::Daily { kind: "fling", day });
        game.until(|game| game.table::<Fling>().session.is_some());
        game.app.update();
    };
    open(&mut game);
    game.take_a_hint::<Fling>();
    assert_eq!(game.table::<Fling>().played.daily(day), Some(Outcome::Begun));
    let mut game = game.restarted(|_| {});
    open(&mut game);
    assert_eq!(game.session::<Fling>().play.turn(), 1);
    game.type_keys("g");
    game.until(|game| game.session::<Fling>().solved_at.is_some());
    let played = &game.table::<Fling>().played;
    let counts = [Outcome::Begun, Outcome::Helped, Outcome::Solved]
        .map(|least| played.count(daily::grades(day)[0], least));
    assert_eq!((counts, played.count(Difficulty::EASIEST, Outcome::Begun)), ([1, 1, 0], 0));
}

#[test]
fn two_copies_keep_each_others_results() {
    let mut first = Game::with_level("#####\n#@$.#\n#####");
    first.app.world().resource::<Store>().flush();
    let mut second = Game::in_home(first.home.clone());
    second.open_levels::<Sokoban>("#####\n#.$@#\n#####");
    for (game, key) in [(&mut first, ">"), (&mut second, "<")] {
        game.type_keys(key);
        game.app.world().resource::<Store>().flush();
    }
    second.until(|game| game.notices().contains("Another copy"));
    assert!(
        fs::read_to_string(first.path("saves/sokoban.json.other-copy"))
            .unwrap()
            .contains(r#""moves":"R""#)
    );
    drop(second);
    let mut third = first.restarted(|_| {});
    third.open_levels::<Sokoban>(YARD);
    assert_eq!((third.table::<Sokoban>().best.len(), third.notices()), (2, String::new()));
}

#[test]
fn an_edited_pack_reloads_and_a_level_that_was_begun_stays() {
    let mut game = Game::new();
    let path = game.path("levels/mine.sok");
    let level =
        |gap: usize| format!("#####{0}\n#@${1}.#\n#####{0}\n\n", "#".repeat(gap), " ".repeat(gap));
    let listed = |game: &Game| {
        game.app
            .world()
            .resource::<Packs>()
            .listed
            .iter()
            .flatten()
            .find(|pack| pack.title == "mine")
            .cloned()
    };
    fs::write(&path, level(1) + &level(2)).unwrap();
    game.until(|game| listed(game).is_some());
    game.send(Opening::Levels { kind: "sokoban", source: listed(&game).unwrap().source.clone() });

    let width = |game: &Game| game.session::<Sokoban>().play.puzzle().width();
    fs::write(&path, level(3) + &level(2)).unwrap();
    game.until(|game| width(game) == 8);
    game.type_keys("l>");
    fs::write(&path, level(4) + &level(2) + &level(1)).unwrap();
    game.until(|game| game.table::<Sokoban>().levels.as_ref().unwrap().entries.len() == 3);
    assert_eq!((width(&game), game.moves::<Sokoban>()), (8, "R".into()));
}

#[test]
fn a_rebound_key_swaps_with_its_owner_and_is_remembered() {
    let mut game = Game::with_level(YARD);
    game.app.world_mut().resource_mut::<Keyboard>().rebinding = Some(Command::Undo);
    game.type_keys("\ny");
    let mut game = game.restarted(|_| {});
    assert_eq!(game.app.world().resource::<Settings>().keys.key_of(Command::Redo), "Z");
    game.open_levels::<Sokoban>(YARD);
    game.type_keys(">>yyz");
    assert_eq!(game.moves::<Sokoban>(), "R");
}
