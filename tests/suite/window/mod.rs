//! The game in a real window, played with real keys and clicks.

mod adventure;
mod designing;
mod desktop;
mod driver;
mod gamepad;
mod workshop;

use std::fs;

use puzzles::{Aim, Kind, Verdict, sokoban::Sokoban};
use serde_json::Value;

use self::driver::Window;
use crate::support::solve;

fn solution<K: Kind>(board: &Value) -> Vec<K::Move> {
    let puzzle = serde_json::from_value(board["puzzle"].clone()).unwrap();
    let Verdict::Solved(moves) = solve::<K>(&puzzle, Aim::Any) else {
        panic!("unsolvable: {board}")
    };
    moves
}

fn crates(shown: &Value) -> usize {
    shown["board"]["puzzle"].to_string().matches('$').count()
}

#[test]
fn a_player_solves_a_level_presses_r_and_edits_the_rules_well_and_badly() {
    let window = Window::open(&[]);
    window.press("Free play");
    window.press("Sokoban");
    let first = window.board();
    let arrows: Vec<String> =
        solution::<Sokoban>(&first).iter().map(|way| format!("{way:?}")).collect();
    window.keys(&arrows.join(" "));
    window.until("the solved card", |shown| shown["buttons"]["Next puzzle"].is_array());

    window.keys("r");
    window.until("another level", |shown| shown["board"]["solved"] == false && crates(shown) == 2);

    let rules = window.path("assets/rules/sokoban.ron");
    let three_boxes = crate::support::released_rules::<Sokoban>().replacen(
        "(least: 2, most: 2)",
        "(least: 3, most: 3)",
        1,
    );
    fs::write(&rules, &three_boxes).unwrap();
    let edited = window.until("three crates", |shown| crates(shown) == 3);

    fs::write(&rules, three_boxes.replacen("attempts:", "atempts:", 1)).unwrap();
    window.until_notice("did you mean `attempts`?");
    let log = fs::read_to_string(window.path("puzzlewright/puzzlewright.log")).unwrap();
    assert!(log.contains("WARN") && log.contains("did you mean `attempts`?"), "{log}");
    window.press_folded("New");
    window.until("play to go on", |shown| {
        shown["board"]["code"] != edited["board"]["code"] && crates(shown) == 3
    });
}

#[test]
fn a_pasted_collection_is_played_by_mouse_shared_and_resumed_after_a_kill() {
    let mut window = Window::open(&[]);
    window.copy(
        "; First\n#####\n#@$.#\n#####\n\n; Second\n#######\n#@    #\n# $ . #\n# $ . #\n#######\n",
    );
    window.keys("ctrl+v");
    window.press("Second");
    window.until("the picker to close", |shown| shown["overlay"] == "None" && crates(shown) == 2);
    let board = window.board();
    window.click(&board["cells"][2][2]);
    window.click(&board["cells"][2][4]);
    window.until("the crate to arrive", |shown| shown["board"]["moves"] == "dRR");

    window.press_folded("Share");
    window.until("the code", |_| window.clipboard() == board["code"]);
    let save = window.path("puzzlewright/saves/sokoban.json");
    window.until("the autosave", |_| {
        fs::read_to_string(&save).is_ok_and(|save| save.contains("dRR"))
    });

    window.launch(&["play", "sokoban"]);
    let resumed = window.board();
    assert_eq!((&resumed["code"], &resumed["moves"]), (&board["code"], &Value::from("dRR")));
}

#[test]
fn a_fling_board_is_solved_by_dragging() {
    let window = Window::open(&["play", "fling", "--difficulty", "2", "--seed", "1"]);
    let board = window.board();
    for throw in solution::<puzzles::fling::Fling>(&board) {
        let ((dx, dy), x, y) = (throw.way.delta(), i32::from(throw.x), i32::from(throw.y));
        window.move_to(&board["cells"][y as usize][x as usize]);
        window.xdotool("mousedown 1");
        window.move_to(&board["cells"][(y + dy) as usize][(x + dx) as usize]);
        window.xdotool("mouseup 1");
    }
    window.until("the solved card", |shown| shown["board"]["solved"] == true);
}

#[test]
fn joint_panels_are_chosen_in_the_game_and_traced_with_the_mouse() {
    let window = Window::open(&["play", "witness", "--seed", "1"]);
    window.press_folded("Options");
    window.press("Three, joint");
    window.press("Make one");
    window.until("three panels", |shown| shown["board"]["puzzle"]["panels"][2].is_object());
    let board = window.board();
    let line = solution::<puzzles::witness::Witness>(&board);
    let place = |&(x, y): &(u8, u8)| &board["cells"][usize::from(y)][usize::from(x)];
    window.click(place(&line[0]));
    for point in &line {
        window.move_to(place(point));
    }
    window.until("the solved card", |shown| shown["board"]["solved"] == true);
}

#[test]
fn a_refraction_level_is_solved_by_dragging_from_the_tray() {
    let window = Window::open(&["play", "refraction", "--difficulty", "3", "--seed", "1"]);
    let board = window.board();
    for put in solution::<puzzles::refraction::Refraction>(&board) {
        let (x, y) = put.to.unwrap();
        window.move_to(&board["cells"][put.piece / 2][11 + put.piece % 2]);
        window.xdotool("mousedown 1");
        window.move_to(&board["cells"][usize::from(y)][usize::from(x)]);
        window.xdotool("mouseup 1");
    }
    window.until("the solved card", |shown| shown["board"]["solved"] == true);
}

#[test]
fn a_game_in_which_nothing_moves_stops_drawing() {
    let window = Window::open(&["play", "sokoban", "--seed", "1"]);
    window.board();
    window.until_asleep();
}

#[test]
fn a_click_counts_however_long_the_game_slept_or_the_button_was_down() {
    let window = Window::open(&[]);
    let shown = window.until("the title", |shown| shown["buttons"]["Free play"].is_array());
    window.move_to(&shown["buttons"]["Free play"]);
    window.xdotool("sleep 2 mousedown 1 sleep 1 mouseup 1");
    window.until("the cards", |shown| shown["screen"] == "FreePlay");
}

#[test]
fn a_flurry_of_clicks_does_not_shut_the_menu_that_follows_it() {
    let window = Window::open(&["play", "sokoban", "--seed", "1"]);
    window.board();
    window.xdotool(
        &("mousemove 20 300 click --delay 0 1 mousemove 21 300 ".repeat(12) + "key Escape"),
    );
    window.press("Settings");
    window.until("the settings", |shown| shown["overlay"] == "Settings");
}

#[test]
fn a_slip_is_mended_from_the_shelf_and_a_dialog_opened_by_mouse_takes_the_keys() {
    let mut window = Window::open(&[]);
    window.press("Free play");
    window.press("Sokoban");
    let first = window.board();
    window.keys(&format!("{:?}", solution::<Sokoban>(&first)[0]));
    let left =
        window.until("a move", |shown| shown["board"]["moves"] != first["moves"])["board"].clone();
    window.keys("r");
    window.until("another puzzle", |shown| shown["board"]["code"] != left["code"]);
    window.press_folded("Shelf");
    window.until_at_rest_with("Grade 1");
    window.keys("Return");
    window.until("the first again", |shown| {
        ["code", "moves"].iter().all(|part| shown["board"][part] == left[part])
    });

    window.launch(&[]);
    window.press("New adventure");
    window.until_at_rest_with("Start");
    window.keys("Return");
    window.until("the island", |shown| shown["screen"] == "Adventure");
}

#[test]
fn a_player_sets_out_on_the_journey_and_copies_a_daily_result() {
    let window = Window::open(&[]);
    let solve_by_keys = || {
        let arrows: Vec<String> =
            solution::<Sokoban>(&window.board()).iter().map(|way| format!("{way:?}")).collect();
        window.keys(&arrows.join(" "));
    };
    window.press("Journey");
    window.press("Begin");
    solve_by_keys();
    window.press("Now a twist");
    window.press_folded("Map");
    window.press("Back");

    window.press("Free play");
    window.press("Daily");
    window.press("Earlier");
    window.press("Sokoban");
    solve_by_keys();
    window.press("Copy result");
    window.until_at_rest_with("Copied");
    let result = window.clipboard();
    assert!(
        result.starts_with("Puzzlewright daily · Sokoban") && result.contains("unaided"),
        "{result}"
    );
}

#[test]
fn a_wide_level_is_pasted_by_its_address_and_zoomed_and_panned() {
    let window = Window::open(&[]);
    let file = window.path("wide hall.xsb");
    fs::copy("tests/boards/sok-130-wide.xsb", &file).unwrap();
    window.copy(&format!("file://{}", file.display()).replace(' ', "%20"));
    window.keys("ctrl+v");
    let x_of = |board: &Value, column: usize| board["cells"][1][column][0].as_f64().unwrap_or(0.0);
    let close = window.board();
    assert!(x_of(&close, 129) > 1280.0);
    window.keys("shift+Right");
    window.until("the view to move", |shown| x_of(&shown["board"], 1) < x_of(&close, 1) - 99.0);
    window.keys("Next Next Next Next");
    window.until("the whole level", |shown| {
        [0, 129].iter().all(|&column| (1.0..1280.0).contains(&x_of(&shown["board"], column)))
    });
    window.press("About");
    window.until("the notes", |shown| shown["overlay"] == "About");
}
