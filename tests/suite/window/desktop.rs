//! The game among a desktop's windows: its size, its icon, Wayland, and a crash.

use std::{fs, os::unix::fs::PermissionsExt};

use puzzles::sokoban::Sokoban;
use serde_json::json;

use super::{driver::Window, solution};

#[test]
fn the_first_window_fits_the_screen_has_an_icon_and_keeps_its_size() {
    let mut window = Window::on_a_screen("1280x720");
    window.launch(&["play", "fling"]);
    window.until("room for a title bar", |shown| shown["size"] == json!([1109.0, 624.0]));
    assert!(window.property("_NET_WM_ICON").contains("= 256, 256"));

    window.xdotool("search --name Puzzlewright windowsize 900 500");
    let file = window.path("puzzlewright/window.json");
    window.until("the save", |_| fs::read_to_string(&file).is_ok_and(|it| it.contains("900")));
    window.launch(&["play", "fling"]);
    window.until("the same size", |shown| shown["size"] == json!([900.0, 500.0]));
}

#[test]
fn under_wayland_the_window_fits_and_a_level_is_solved_with_keys() {
    let mut window = Window::under_wayland(1280, 720);
    window.launch(&["play", "sokoban", "--seed", "1"]);
    window.until("room for a title bar", |shown| shown["size"] == json!([1109.0, 624.0]));
    for way in solution::<Sokoban>(&window.board()) {
        window.keys(&format!("{way:?}"));
    }
    window.until("the solved card", |shown| shown["buttons"]["Next puzzle"].is_array());
}

#[test]
fn a_crash_keeps_the_moves_and_leaves_a_log_that_is_named_then_and_at_the_next_start() {
    let mut window = Window::on_a_screen("1400x900");
    let (zenity, dialog) = (window.path("bin/zenity"), window.path("dialog"));
    fs::create_dir(window.path("bin")).unwrap();
    fs::write(&zenity, "#!/bin/sh\necho \"$@\" >dialog\n").unwrap();
    fs::set_permissions(&zenity, fs::Permissions::from_mode(0o755)).unwrap();
    window.launch(&["play", "sokoban", "--seed", "1"]);
    window.keys(&format!("{:?}", solution::<Sokoban>(&window.board())[0]));
    let played = window.until("a move", |shown| shown["board"]["moves"] != "")["board"].take();

    window.inject("crash");
    assert_eq!(window.ending(), Some(1));
    let log = window.path("puzzlewright/puzzlewright.log");
    assert!(fs::read_to_string(&log).unwrap().contains("a test asked for a crash"));
    for told in [window.path("log"), dialog] {
        assert!(fs::read_to_string(told).unwrap().contains(log.to_str().unwrap()));
    }
    window.launch(&["play", "sokoban"]);
    window.until_notice(log.to_str().unwrap());
    assert_eq!(window.board()["moves"], played["moves"]);
}
