//! The files in `tests/fixtures` were written by earlier versions, and must always open whole.

use std::fs;

use puzzles::{Kind, code, collection::Collection, fling::Fling, for_each_kind, journey::Purpose};

use super::Game;
use crate::game::{
    foundation::{
        keys::Command,
        opening::{Embark, NewGame, Opening},
        pad::PadButton,
    },
    play::adventure::Adventure,
    services::settings::Settings,
};

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v1");

fn fixture(name: &str) -> String {
    fs::read_to_string(format!("{FIXTURES}/{name}")).unwrap()
}

#[test]
fn every_kinds_pack_code_and_save_hold_the_same_puzzle() {
    for_each_kind!(K => {
        let pack = Collection::<K>::read(&fixture(&format!("packs/{}.ron", K::NAME)));
        let shared = code::decode::<K>(&fixture(&format!("codes/{}.txt", K::NAME))).unwrap();
        assert_eq!((pack.problems, pack.entries.len(), &pack.entries[0].puzzle), (vec![], 2, &shared));

        let save = format!("saves/{}.json", K::NAME);
        let mut game = Game::new().restarted(|home| {
            fs::create_dir_all(home.join("saves")).unwrap();
            fs::write(home.join(&save), fixture(&save)).unwrap();
        });
        game.open::<K>(None, None);
        let play = &game.session::<K>().play;
        assert_eq!((play.puzzle(), play.turn(), play.turns().len()), (&shared, 1, 2), "{}", K::NAME);
        assert_eq!(game.notices(), "");
    });
}

#[test]
fn the_settings_and_an_adventure_open() {
    let mut game = Game::new().restarted(|home| {
        fs::create_dir_all(home.join("saves")).unwrap();
        for name in ["settings.json", "saves/adventure.json"] {
            fs::write(home.join(name), fixture(name)).unwrap();
        }
    });
    game.send(Opening::Adventure(Embark {
        new_game: Some(NewGame::random()),
        ..Embark::default()
    }));
    game.send(Opening::Adventure(Embark { slot: Some(1), ..Embark::default() }));
    let (adventure, settings) =
        (game.app.world().resource::<Adventure>(), game.app.world().resource::<Settings>());
    assert_eq!(
        (adventure.now.game.seed(), adventure.held().count(), adventure.can_undo()),
        (7, 1, true)
    );
    assert!(settings.reduced_motion && settings.interface_scale == 125);
    assert_eq!(game.notices(), "");
}

#[test]
fn an_adventure_that_was_saved_in_mid_game_goes_on_to_its_ending_on_its_own_island() {
    let mut game = Game::new().restarted(|home| {
        fs::create_dir_all(home.join("saves")).unwrap();
        fs::write(home.join("saves/adventure.json"), fixture("saves/adventure-mid-game.json"))
            .unwrap();
    });
    game.send(Opening::Adventure(Embark::default()));
    game.app.update();
    let adventure = game.app.world().resource::<Adventure>();
    let (now, saved) = (serde_json::json!(adventure.now), fixture("saves/adventure-mid-game.json"));
    let saved: serde_json::Value = serde_json::from_str(&saved).unwrap();
    let saved = &saved["now"];
    assert_eq!(
        [&now["game"]["things"], &now["journal"]],
        [&saved["game"]["things"], &saved["journal"]]
    );
    let begun = adventure
        .now
        .game
        .puzzles()
        .filter(|(_, puzzle)| puzzle.steps().iter().any(|step| step.is_done));
    assert!(adventure.now.game.is_solved("Cove") && begun.count() > 0 && adventure.is_guided());
    assert_eq!(
        (adventure.island.ground.site("Farm").unwrap().centre.to_array(), game.notices()),
        ([-23.0, 13.0], String::new())
    );
    game.win_adventure();
}

#[test]
fn a_whole_data_folder_of_the_second_version_opens() {
    let folder = std::path::Path::new(FIXTURES).with_file_name("v2");
    let mut game = Game::new().restarted(|home| {
        for entry in walkdir::WalkDir::new(&folder).into_iter().map(Result::unwrap) {
            let copy = home.join(entry.path().strip_prefix(&folder).unwrap());
            match entry.file_type().is_dir() {
                true => fs::create_dir_all(copy).unwrap(),
                false => _ = fs::copy(entry.path(), copy).unwrap(),
            }
        }
    });
    let buttons = &game.app.world().resource::<Settings>().buttons;
    assert_eq!(buttons.button_of(Command::Undo), Some(PadButton::RightStick));
    for_each_kind!(K => {
        game.set_out::<K>(None);
        assert_eq!(game.outcomes::<K>().is_empty(), K::NAME == "sokoban", "{}", K::NAME);
    });
    game.set_out::<Fling>(None);
    assert_eq!(game.outcomes::<Fling>(), ["clean", "hinted"]);
    assert_eq!(game.purpose::<Fling>(), Purpose::Lesson("both_ways".into()));
    assert_eq!(game.session::<Fling>().code, "PW1-FLING-8G2A8MQWHWMG");

    game.send(Opening::Adventure(Embark::default()));
    let adventure = game.app.world().resource::<Adventure>();
    let held: Vec<_> = adventure.held().map(|(id, _)| adventure.title(id)).collect();
    assert_eq!((held, game.notices()), (vec!["Rag".into()], String::new()));
    game.win_adventure();
}
