//! The map lab and a board kind's desk, by mouse.

use super::driver::Window;

#[test]
fn a_map_from_a_bin_is_played_as_sokoban() {
    let window = Window::open(&[]);
    window.press("Map lab");
    window.until("the searches to end", |shown| {
        shown["buttons"]["Right bin"].is_array() && shown["buttons"]["Stop"].is_null()
    });
    window.press("Right bin");
    window.press("Right map 1");
    window.press("Right play");
    assert_eq!(window.board()["kind"], "sokoban");
}

#[test]
fn a_board_is_drawn_judged_packed_and_found_in_free_play() {
    let window = Window::open(&["play", "fling"]);
    window.board();
    window.keys("F2");
    window.press("Board");
    window.press("From play");
    window.until("the verdict", |shown| {
        shown["buttons"]["Solvable. Grade 1. One solution."].is_array()
    });
    window.until("the rating", |shown| {
        let mut lines = shown["buttons"].as_object().into_iter().flat_map(|lines| lines.keys());
        lines.any(|line| line.starts_with("Rating ") && line.contains("Needs: fling"))
    });
    window.press("Add to pack");
    window.until_notice("Saved as level 1");
    let drawn = window.board()["code"].clone();
    window.press_folded("New");
    window.until("another board", |shown| shown["board"]["code"] != drawn);

    for button in ["Menu", "Free play", "Level packs", "My fling levels"] {
        window.press(button);
    }
    assert_eq!(window.board()["code"], drawn);
}
