//! No key loses a puzzle on which a move was made.

use puzzles::{Kind, code, fling::Fling};

use super::*;
use crate::game::{foundation::keys::Command, services::settings::Settings};

type Position = (String, serde_json::Value);

impl Game {
    fn position<K: Board>(&self) -> Position {
        (self.session::<K>().code.clone(), self.moves::<K>())
    }

    /// Sends a message, and waits for the puzzle that it brings.
    fn replace<K: Board>(&mut self, message: impl Message) {
        let before = self.session::<K>().serial;
        self.send(message);
        self.until(|game| {
            game.table::<K>().session.as_ref().is_some_and(|session| session.serial != before)
        });
    }

    fn make_a_move<K: Board>(&mut self) -> Position {
        self.take_a_hint::<K>();
        assert!(!self.session::<K>().is_untouched());
        self.position::<K>()
    }
}

fn grade(number: usize) -> Action {
    Action::SetDifficulty(Difficulty::ALL[number - 1])
}

fn every_slip_is_one_press_from_mended<K: Board>() {
    let slips: [fn(&mut Game); 6] = [
        |game| game.replace::<K>(Action::NewPuzzle),
        |game| game.replace::<K>(grade(1)),
        |game| {
            game.replace::<K>(Opening::Daily {
                kind: K::NAME,
                day: jiff::civil::date(2026, 12, 21),
            })
        },
        |game| game.replace::<K>(Opening::Kind { kind: K::NAME, difficulty: None, seed: Some(3) }),
        // A pasted code, a Workshop sample and a Map lab level all come in this way.
        |game| game.open_levels::<K>(&code::encode::<K>(&K::sample())),
        |game| [(); 3].map(|()| game.replace::<K>(Action::NewPuzzle))[0],
    ];
    let mut game = Game::new();
    game.open::<K>(Some(Difficulty::ALL[1]), Some(8));
    let left = game.make_a_move::<K>();
    for slip in slips {
        slip(&mut game);
        assert!(game.position::<K>() != left && game.table::<K>().has_slipped());
        game.type_keys("b");
        assert_eq!((game.position::<K>(), game.table::<K>().difficulty.get()), (left.clone(), 2));
        assert!(game.session::<K>().assisted && !game.table::<K>().has_slipped());
    }
}

#[test]
fn a_restart_leaves_the_try_on_the_shelf_and_only_the_last_few() {
    let mut game = Game::with_level(YARD);
    game.type_keys(">^");
    let left = game.position::<Sokoban>();
    game.send(Action::Restart);
    game.type_keys("^b");
    assert_eq!(game.position::<Sokoban>(), left);
    for keys in ["^", "^>", "^>>", "^>>>", "^>>>>"] {
        game.type_keys(keys);
        game.send(Action::Restart);
        assert!(game.table::<Sokoban>().has_slipped() && game.table::<Sokoban>().has_restarted());
    }
    assert_eq!(game.table::<Sokoban>().shelved().count(), 3);
}

#[test]
fn every_slip_in_every_kind_is_one_press_from_mended() {
    puzzles::for_each_kind!(K => every_slip_is_one_press_from_mended::<K>());
}

#[test]
fn each_grade_and_the_daily_puzzle_keep_their_own_game_over_a_restart() {
    let daily = || Opening::Daily { kind: Fling::NAME, day: jiff::civil::date(2026, 12, 21) };
    let mut game = Game::new();
    game.open::<Fling>(Some(Difficulty::ALL[2]), Some(1));
    let third = game.make_a_move::<Fling>();
    game.send(grade(3));
    assert!(game.position::<Fling>() == third && !game.generator::<Fling>().is_working());
    game.replace::<Fling>(daily());
    let todays = game.make_a_move::<Fling>();
    game.replace::<Fling>(grade(2));
    game.make_a_move::<Fling>();
    game.replace::<Fling>(Action::NewPuzzle);
    let only_looked_at = game.position::<Fling>();
    game.replace::<Fling>(grade(1));

    let mut game = game.restarted(|_| {});
    game.open::<Fling>(None, None);
    assert_eq!(game.table::<Fling>().shelved().count(), 3);
    for (number, expected) in [(3, &third), (2, &only_looked_at)] {
        game.replace::<Fling>(grade(number));
        assert_eq!(game.position::<Fling>(), *expected);
    }
    game.replace::<Fling>(daily());
    assert_eq!(game.position::<Fling>(), todays);
}

#[test]
fn a_level_resumes_and_a_pasted_solution_leaves_the_players_moves_on_the_shelf() {
    let mut game = Game::with_level(&format!("; Yard\n{YARD}\n\n; Lane\n######\n#@$ .#\n######"));
    game.type_keys("l^");
    game.send(Action::PickLevel(1));
    game.send(Action::PickLevel(0));
    assert_eq!(game.moves::<Sokoban>(), "u");
    game.send(Opening::Moves("RRlldRR".into()));
    game.open_levels::<Sokoban>("#####\n#.$@#\n#####\n\n#####\n#@$.#\n#####");
    let (place, own) = game.table::<Sokoban>().shelved().last().unwrap();
    assert_eq!((own.name(), own.is_solved), (Some("Yard"), false));
    game.send(Action::TakeDown(place));
    assert_eq!(game.moves::<Sokoban>(), "u");
}

#[test]
fn a_full_shelf_drops_solved_puzzles_first_and_never_a_grades_own_game() {
    let lane = |gap| format!("#####{0}\n#@${1}.#\n#####{0}\n\n", "#".repeat(gap), " ".repeat(gap));
    let mut game = Game::new();
    game.open::<Sokoban>(Some(Difficulty::ALL[1]), Some(1));
    let own = game.make_a_move::<Sokoban>();
    game.open_levels::<Sokoban>(&(1..4).chain([0]).chain(4..60).map(lane).collect::<String>());
    game.type_keys("l");
    let names = |game: &Game| -> Vec<String> {
        game.table::<Sokoban>()
            .shelved()
            .filter_map(|(_, shelved)| shelved.name().map(Into::into))
            .collect()
    };
    for level in 1..=50 {
        game.type_keys(">");
        game.send(Action::PickLevel(level));
    }
    assert_eq!(names(&game)[45..], ["Level 5", "Level 3", "Level 2", "Level 1"]);
    game.type_keys(">");
    game.replace::<Sokoban>(grade(2));
    assert_eq!(game.position::<Sokoban>(), own);
}

#[test]
fn a_new_command_gives_way_to_a_key_that_the_player_chose_earlier() {
    let chosen = r#"{"version":1,"keys":{"undo":"B"}}"#;
    let game = Game::new().restarted(|home| fs::write(home.join("settings.json"), chosen).unwrap());
    let keys = &game.app.world().resource::<Settings>().keys;
    assert_eq!([Command::Undo, Command::BringBack].map(|command| keys.key_of(command)), ["B", "C"]);
}
