//! The menus at 1280×800, with a gamepad's events and nothing else.

use std::fs;

use puzzles::sokoban::Sokoban;

use super::{driver::Window, solution};

impl Window {
    fn for_a_gamepad(arguments: &[&str]) -> Self {
        let mut window = Self::on_a_screen("1400x900");
        fs::create_dir(window.path("puzzlewright")).unwrap();
        let size = r#"{"version": 1, "width": 1280, "height": 800}"#;
        fs::write(window.path("puzzlewright/window.json"), size).unwrap();
        window.launch(arguments);
        window.inject(r#"{"connected": "xbox"}"#);
        window
    }

    #[track_caller]
    fn steer(&self, buttons: &str, label: &str) {
        self.tap(buttons);
        self.until(label, |shown| shown["focus"] == label);
    }
}

#[test]
fn the_journey_is_begun_won_and_left_by_its_tools() {
    let window = Window::for_a_gamepad(&[]);
    window.steer("", "New adventure");
    window.steer("down", "Journey");
    window.steer("south", "Begin");
    window.tap("south");
    let board = window.until("a lesson", |shown| shown["board"]["still"] == true)["board"].take();
    for way in solution::<Sokoban>(&board) {
        window.tap(&format!("{way:?}").to_lowercase());
    }
    let won = window.until("the card", |shown| shown["buttons"]["Now a twist"].is_array());
    assert_eq!(won["device"], "Pad(Xbox)");
    window.steer("select", "Now a twist");
    window.tap("south");
    window.until("the twist", |shown| {
        shown["board"]["solved"] == false && shown["overlay"] == "None"
    });
    window.steer("select", "New");
    window.steer("down down down", "Map");
    window.steer("south", "Continue");
    window.steer("east", "New adventure");
}

#[test]
fn a_button_is_rebound_in_the_settings_and_then_does_its_work() {
    let window = Window::for_a_gamepad(&["play", "sokoban", "--seed", "1"]);
    window.board();
    window.steer("start", "Resume");
    window.steer("down down", "Settings");
    window.steer("south", "Close");
    window.steer("left_bumper", "Change the gamepad");
    window.tap("south");
    window.until("the dialog", |shown| shown["overlay"] == "Buttons" && shown["focus"] == "Close");
    window.steer("right_bumper", "Undo");
    window.steer("down down", "Solution");
    window.tap("south left_stick east east east left_stick");
    window.until("the solution", |shown| shown["board"]["solved"] == true);
}

#[test]
fn rows_that_lie_to_one_side_are_reached_and_a_list_closes_on_a_choice() {
    let window = Window::for_a_gamepad(&[]);
    window.steer("", "New adventure");
    window.steer("down down south", "Sokoban");
    window.steer("up", "Puzzles");
    window.steer("east", "New adventure");
    window.steer("down down down", "Map lab");
    window.tap("south");
    window.until("the lab", |shown| shown["buttons"]["Left algorithm"].is_array());
    window.steer("down down", "Left algorithm");
    window.steer("south", "Best first");
    window.steer("down", "Monte Carlo");
    window.steer("south", "Left algorithm");
    window.until("the list to close", |shown| shown["buttons"]["Annealing"].is_null());
}
