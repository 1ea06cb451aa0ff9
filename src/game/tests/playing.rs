//! Moves, history, hints and new puzzles.

use bevy::input::{
    mouse::{MouseScrollUnit, MouseWheel},
    touch::TouchPhase,
};
use puzzles::{Kind, dungeon::Dungeon, fling::Fling, witness::Witness};

use super::*;
use crate::game::{
    foundation::navigation::{Overlay, Screen},
    play::session::{Origin, Shortening},
};

#[test]
fn every_key_of_one_frame_counts_in_order() {
    let mut game = Game::with_level(YARD);
    game.type_keys(">>zzy^");
    assert_eq!(game.moves::<Sokoban>(), "Ru");
    game.type_keys("!");
    assert_eq!(game.moves::<Sokoban>(), "");
    game.type_keys("yy");
    assert_eq!(game.moves::<Sokoban>(), "Ru", "a restart can be taken back");
}

#[test]
fn wasd_follow_position_and_shortcuts_the_letter() {
    let letter = |text: &str, position| (Key::Character(text.into()), position);
    let mut game = Game::with_level(YARD);
    game.press(&[letter("z", KeyCode::KeyW)]);
    assert_eq!(game.moves::<Sokoban>(), "u", "AZERTY's Z is where W is");
    game.press(&[letter("z", KeyCode::KeyY)]);
    assert_eq!(game.moves::<Sokoban>(), "", "QWERTZ's Z undoes");
    game.press(&[letter("н", KeyCode::KeyY)]);
    assert_eq!(game.moves::<Sokoban>(), "u", "a Cyrillic keyboard's Y redoes");
    game.press(&[(Key::Control, KeyCode::ControlLeft), letter("z", KeyCode::KeyW)]);
    assert_eq!(game.moves::<Sokoban>(), "");
}

#[test]
fn the_menu_shields_the_board() {
    let mut game = Game::with_level(YARD);
    let (escape, right) = ((Key::Escape, KeyCode::Escape), (Key::ArrowRight, KeyCode::ArrowRight));
    game.press(&[escape.clone(), right.clone()]);
    assert_eq!(*game.app.world().resource::<Overlay>(), Overlay::Pause);
    game.press(&[escape, right]);
    assert_eq!(game.moves::<Sokoban>(), "R");
}

#[test]
fn clicks_walk_and_push_as_one_turn_each() {
    let mut game = Game::with_level(YARD);
    game.click(1.0, 4.0);
    game.click(2.0, 3.0);
    game.click(4.0, 3.0);
    assert_eq!(game.moves::<Sokoban>(), "dduRR");
    game.type_keys("z");
    assert_eq!(game.moves::<Sokoban>(), "dd");
}

#[test]
fn a_lost_position_is_marked_and_a_hint_offers_the_way_back() {
    let mut game = Game::with_level(YARD);
    game.type_keys(">>>^");
    assert!(game.remark::<Sokoban>().contains("never reach"));
    game.type_keys("h");
    game.until(|game| game.remark::<Sokoban>().contains("no longer be solved"));
    game.type_keys("h");
    assert_eq!(game.moves::<Sokoban>(), "RR");
}

#[test]
fn the_best_result_is_kept_and_help_sets_none() {
    let best = |game: &Game| game.table::<Sokoban>().best.values().cloned().collect::<Vec<_>>();
    let mut game = Game::with_level(YARD);
    game.type_keys("g");
    game.until(|game| game.session::<Sokoban>().solved_at.is_some());
    assert!(best(&game).is_empty());
    game.type_keys("!^v>><<v>>");
    assert_eq!(best(&game), [[4, 9]]);
    game.type_keys("!>><<v>>");
    game.type_keys("!^v^v>><<v>>");
    assert_eq!(best(&game), [[4, 7]]);
}

fn hints_win_and_next_brings_another<K: Board>() {
    let mut game = Game::new();
    game.open::<K>(Some(Difficulty::ALL[1]), Some(3));
    let first = game.session::<K>().code.clone();
    while !game.session::<K>().play.is_solved() {
        game.take_a_hint::<K>();
    }
    game.until(|game| game.session::<K>().solved_at.is_some());
    game.type_keys("\n");
    game.until(|game| game.session::<K>().code != first);
}

fn r_shows_the_puzzle_made_ahead_in_the_same_frame<K: Board>() {
    let mut game = Game::new();
    game.open::<K>(Some(Difficulty::ALL[2]), None);
    let first = game.session::<K>().serial;
    game.until(|game| game.generator::<K>().has_one_ready());
    game.type_keys("r");
    assert_ne!(game.session::<K>().serial, first);
    assert!(!game.generator::<K>().is_working());
}

fn the_card_has_a_sample<K: Board>() {
    assert_eq!(K::read_text(K::ABOUT.sample).entries.len(), 1, "{}", K::NAME);
}

#[test]
fn every_kind_has_hints_next_make_ahead_and_a_card() {
    puzzles::for_each_kind!(K => {
        hints_win_and_next_brings_another::<K>();
        r_shows_the_puzzle_made_ahead_in_the_same_frame::<K>();
        the_card_has_a_sample::<K>();
    });
}

#[test]
fn a_newer_request_wins_and_leaving_cancels() {
    let mut game = Game::new();
    game.open::<Sokoban>(None, Some(1));
    game.press(&[
        (Key::Character("5".into()), KeyCode::Digit5),
        (Key::Character("2".into()), KeyCode::Digit2),
    ]);
    game.until(|game| !game.generator::<Sokoban>().is_working());
    assert!(
        matches!(game.session::<Sokoban>().origin, Origin::Generated { difficulty, .. } if difficulty.get() == 2)
    );

    game.app.world_mut().resource_mut::<NextState<Screen>>().set(Screen::Title);
    game.app.update();
    assert!(game.generator::<Sokoban>().is_idle());
    assert!(!game.app.world().contains_resource::<Table<Sokoban>>());
}

#[test]
fn a_seed_gives_what_the_library_gives() {
    let request = puzzles::Request::new(Difficulty::ALL[2], 42);
    let made =
        puzzles::generate::<Sokoban>(&Sokoban::default_settings(), &request, &default()).unwrap();
    let mut game = Game::new();
    game.open::<Sokoban>(Some(request.difficulty), Some(request.seed));
    assert_eq!(*game.session::<Sokoban>().play.puzzle(), made.puzzle);
}

#[test]
fn fling_is_played_by_keys_alone_and_says_why_it_refuses() {
    let mut game = Game::new();
    game.open_levels::<Fling>("oo.o\n....");
    game.type_keys("\n>");
    assert!(game.remark::<Fling>().contains("Too close"));
    game.type_keys("v");
    assert!(game.remark::<Fling>().contains("no ball to hit"));
    game.type_keys("\n>\n>");
    game.click(0.0, 0.0);
    game.click(1.0, 0.0);
    assert_eq!(game.moves::<Fling>(), serde_json::json!([[1, 0, "R"], [0, 0, "R"]]));
}

#[test]
fn the_witness_line_slides_backs_up_is_cut_and_names_its_faults() {
    let head = |game: &Game| game.session::<Witness>().play.moves().last().copied();
    let mut game = Game::new();
    game.open_levels::<Witness>("+---+---E\n|   |   |\n+---o---+\n|   |   |\nS---+---+");
    game.click(0.1, 3.8);
    game.point(BoardInput::Hover, 9.0, 2.1);
    assert_eq!(head(&game), Some((4, 2)), "it runs along the bottom and slides up the side");
    game.point(BoardInput::Hover, 4.0, 0.0);
    assert!(game.remark::<Witness>().contains("not satisfied"));
    game.point(BoardInput::Hover, 4.0, 4.0);
    assert_eq!(head(&game), Some((4, 4)));
    game.send(Action::Board(BoardInput::Cancel));
    game.click(2.0, 4.0);
    assert_eq!(head(&game), Some((2, 4)));
    game.type_keys("^<>>^");
    assert!(game.session::<Witness>().play.is_solved());
}

#[test]
fn refraction_is_played_by_keys_and_its_light_follows_the_hand() {
    use puzzles::refraction::Refraction;
    let mut game = Game::new();
    game.open_levels::<Refraction>(
        "refraction\na . b\n. . .\n. c .\na = source 1/2 >e\nb = source 1/4 >w\nc = target 1/2 n>\n\
         tray = combiner ew>s, bender w>s",
    );
    game.point(BoardInput::Press, 4.0, 0.0);
    game.point(BoardInput::Drag, 1.0, 0.0);
    assert!(game.remark::<Refraction>().contains("cannot add 1/4 and 1/2"));
    game.point(BoardInput::Release, 1.0, 0.0);
    assert_eq!(game.moves::<Refraction>(), serde_json::json!([[1, 0], null]));

    let words = [(); 3].map(|()| game.hint::<Refraction>());
    assert_eq!(
        words[1..],
        ["No solution has this piece on this square.", "Take the framed combiner off the grid."]
    );
    game.type_keys("h");
    game.type_keys(">>>>\n<<<<\n");
    assert!(game.session::<Refraction>().play.is_solved());
}

#[test]
fn redoing_a_shown_solution_is_still_help_and_starting_afresh_is_not() {
    let mut game = Game::with_level("#####\n#@$.#\n#####");
    game.type_keys("g");
    game.until(|game| game.session::<Sokoban>().solved_at.is_some());
    game.type_keys("!y");
    assert!(game.session::<Sokoban>().play.is_solved() && game.session::<Sokoban>().assisted);
    game.type_keys("!>");
    assert!(game.session::<Sokoban>().play.is_solved() && !game.session::<Sokoban>().assisted);
}

#[test]
fn a_rewind_by_a_hint_is_help_even_to_the_start_and_a_restart_is_not() {
    let corner = "######\n#    #\n# $@ #\n# .  #\n######";
    for (level, mistake, turn) in [(YARD, ">>>", 2), (corner, "<", 0)] {
        let mut game = Game::with_level(level);
        game.type_keys(&format!("{mistake}h"));
        game.until(|game| game.remark::<Sokoban>().contains("no longer be solved"));
        game.type_keys("h");
        assert_eq!(game.session::<Sokoban>().play.turn(), turn);
        game.type_keys("^");
        assert!(game.session::<Sokoban>().assisted);
        game.type_keys("!^");
        assert!(!game.session::<Sokoban>().assisted);
    }
}

#[test]
fn a_touchpad_zooms_by_its_distance_and_a_wheel_by_its_notches() {
    let mut game = Game::with_level(YARD);
    for (unit, y, notches) in
        [(MouseScrollUnit::Pixel, 5.0, 0.05), (MouseScrollUnit::Line, -1.0, -1.0)]
    {
        let (window, phase) = (Entity::PLACEHOLDER, TouchPhase::Moved);
        game.app.world_mut().write_message(WindowEvent::MouseWheel(MouseWheel {
            unit,
            x: 0.0,
            y,
            window,
            phase,
        }));
        game.app.update();
        let mut actions = game.app.world_mut().resource_mut::<Messages<Action>>();
        assert_eq!(actions.drain().last(), Some(Action::Zoom(notches)));
    }
}

#[test]
fn a_dungeon_says_what_the_last_step_cost() {
    let mut game = Game::new();
    game.open_levels::<Dungeon>("dungeon, health 9, monsters 1 2 4 6, trap 3\nS!.B4.2.F");
    for (keys, said) in [
        (">", "The trap cost you 3 health."),
        (">>>", "The ogre cost you a sword."),
        (">>", "The bat cost you 2 health."),
        (">", ""),
    ] {
        game.type_keys(keys);
        assert_eq!(game.remark::<Dungeon>(), said);
    }
}

#[test]
fn a_winning_line_is_shortened_and_then_shown() {
    let mut game = Game::with_level("#######\n#     #\n#@$ . #\n#     #\n#######");
    game.type_keys(">^>>v<^<<v>>");
    game.until(|game| game.session::<Sokoban>().solved_at.is_some());
    assert_eq!(game.session::<Sokoban>().tally()[0].1, 4);
    game.send(Action::Shorten);
    game.until(|game| matches!(game.session::<Sokoban>().shortening, Shortening::Found(_)));
    game.send(Action::Shorten);
    assert!(!game.session::<Sokoban>().playback.is_still());
    game.until(|game| game.session::<Sokoban>().playback.is_still());
    let session = game.session::<Sokoban>();
    let (level, shown) = (session.play.puzzle(), session.shown_state());
    assert_eq!(level.coordinates(shown.player()), (3, 2));
    assert_eq!(session.playback.begun(), 2);
    // The player's own result stands.
    assert_eq!(session.tally()[0].1, 4);
    assert!(session.effort.outcome().is_success() && session.solved_at.is_some());
    game.send(Action::Undo);
    let session = game.session::<Sokoban>();
    assert_eq!(session.shown_state(), session.play.state());
}
