//! Autosave, resume, and saves that are damaged or from the future.

use super::*;
use crate::game::services::settings::Settings;

const SAVE: &str = "saves/sokoban.json";

fn resumes_with_its_history<K: Board>() {
    let mut game = Game::new();
    game.open::<K>(Some(Difficulty::ALL[2]), Some(8));
    game.take_a_hint::<K>();
    game.take_a_hint::<K>();
    let (code, moves) = (game.session::<K>().code.clone(), game.moves::<K>());
    game.type_keys("z");
    let undone = game.moves::<K>();
    assert_ne!(undone, moves);

    let mut game = game.restarted(|_| {});
    game.open::<K>(None, None);
    assert_eq!((&game.session::<K>().code, game.moves::<K>()), (&code, undone));
    assert_eq!(game.table::<K>().difficulty.get(), 3);
    game.type_keys("y");
    assert_eq!(game.moves::<K>(), moves);
}

#[test]
fn every_kind_resumes_with_its_history() {
    puzzles::for_each_kind!(K => resumes_with_its_history::<K>());
}

#[test]
fn a_collection_its_results_and_the_settings_outlive_a_restart() {
    let mut game = Game::with_level(&format!("#####\n#@$.#\n#####\n\n{YARD}"));
    game.type_keys("l>");
    game.send(Action::Next);
    game.press(&[(Key::F11, KeyCode::F11)]);

    let mut game = game.restarted(|_| {});
    game.open::<Sokoban>(None, None);
    assert_eq!(game.table::<Sokoban>().level_index(), Some(1));
    assert_eq!(game.table::<Sokoban>().best.len(), 1);
    assert!(game.app.world().resource::<Settings>().full_screen);
}

#[test]
fn a_damaged_save_is_set_aside_and_reported() {
    for damage in
        [|text: String| text[..40].to_owned(), |text: String| text.replace("\"R\"", "\"l\"")]
    {
        let mut game = Game::with_level(YARD);
        game.type_keys(">");
        let mut damaged = String::new();
        let mut game = game.restarted(|home| {
            damaged = damage(fs::read_to_string(home.join(SAVE)).unwrap());
            fs::write(home.join(SAVE), &damaged).unwrap();
        });
        game.open::<Sokoban>(None, None);
        assert!(game.notices().contains("set aside"));
        assert_eq!(fs::read_to_string(game.path("saves/sokoban.json.damaged-1")).unwrap(), damaged);
    }
}

#[test]
fn a_save_from_a_newer_version_is_left_untouched() {
    let future = r#"{"version":99,"anything":"else"}"#;
    let mut game =
        Game::with_level(YARD).restarted(|home| fs::write(home.join(SAVE), future).unwrap());
    game.open::<Sokoban>(None, None);
    game.take_a_hint::<Sokoban>();
    assert!(game.notices().contains("newer"));
    game.restarted(|home| assert_eq!(fs::read_to_string(home.join(SAVE)).unwrap(), future));
}

#[test]
fn a_data_folder_that_cannot_be_written_is_reported_and_play_goes_on() {
    let mut game =
        Game::new().restarted(|home| fs::write(home.join("saves"), "a file in the way").unwrap());
    game.open_levels::<Sokoban>(YARD);
    game.until(|game| game.notices().contains("cannot be saved"));
    game.type_keys(">");
    assert_eq!(game.moves::<Sokoban>(), "R");
}

#[test]
fn a_file_that_another_copy_made_meanwhile_is_kept_and_a_stuck_copy_stops_nobody() {
    let game = Game::new();
    let (lock, theirs) = (fs::File::create(game.path(".lock")).unwrap(), game.path("new.json"));
    lock.lock().unwrap();
    let store = game.app.world().resource::<crate::game::services::save::Store>().clone();
    assert_eq!(store.load("new.json", Ok::<u8, _>), None);
    fs::write(&theirs, "theirs").unwrap();
    store.save("new.json", serde_json::json!({ "ours": 1 }));
    store.flush();
    assert!(fs::read_to_string(theirs).unwrap().contains("ours"));
    assert_eq!(fs::read_to_string(game.path("new.json.other-copy")).unwrap(), "theirs");
}
