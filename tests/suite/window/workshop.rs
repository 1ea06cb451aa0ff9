//! A designer's changes in the Workshop, from the keys to the disk to the island.

use std::fs;

use super::{adventure::at_rest, driver::Window};

const ITEMS: &str = "// What there is at the camp.\n[\n    (name: \"Twigs\", carryable: true), // dry ones\n    (name: \"Match\", carryable: true),\n    /* The goal. */\n    (name: \"Fire\", spawnable: false),\n]\n";
const RULES: &str = "[\n    // The easy way.\n    (action: \"Light\", inputs: [\"Twigs\", \"Match\"], outputs: [\"Fire\"]),\n]\n";
const AREAS: &str = "[(name: \"Camp\", start: true, goals: [(term: \"Fire\")], max_depth: 2)]\n";

#[test]
fn an_item_and_a_rule_are_added_saved_among_the_comments_and_met_in_the_world() {
    let story = tempfile::tempdir().unwrap();
    let path = |name| story.path().join(name);
    for (name, text) in [("items.ron", ITEMS), ("rules.ron", RULES), ("areas.ron", AREAS)] {
        fs::write(path(name), text).unwrap();
    }
    let window = Window::open(&["play", story.path().to_str().unwrap(), "--seed", "1", "--guided"]);
    window.press("Begin");
    window.keys("F2");

    window.press("Add");
    window.fill("name", "F l i n t Return");
    window.until("the new name", |shown| shown["buttons"]["Entry Flint"].is_array());
    window.press("Rules");
    window.press("Add");
    window.until("a finding on the empty rule", |shown| shown["buttons"]["Finding 1"].is_array());
    window.fill("action", "S t r i k e");
    window.until("the action", |shown| shown["buttons"]["Entry Strike"].is_array());
    window.fill("inputs 1", "F l");
    window.press("Flint");
    window.fill("outputs 1", "F i r e");
    window.until("the findings to clear", |shown| shown["buttons"]["No findings"].is_array());
    assert_eq!(fs::read_to_string(path("items.ron")).unwrap(), ITEMS);
    window.press("Save");
    window.until_notice("Reloaded the story");

    let with = |text: &str, entry: &str| text.replace("\n]", &format!("\n    {entry},\n]"));
    assert_eq!(
        fs::read_to_string(path("items.ron")).unwrap(),
        with(ITEMS, r#"(name: "Flint", carryable: true)"#)
    );
    let rule = r#"(action: "Strike", inputs: ["Flint"], outputs: ["Fire"])"#;
    assert_eq!(fs::read_to_string(path("rules.ron")).unwrap(), with(RULES, rule));

    window.press("Close (F2)");
    window.until("the Workshop to close", |shown| {
        shown["buttons"]["Save"].is_null() && shown["buttons"]["Bag"].is_array()
    });
    at_rest(&window);
    window.keys("r");
    window.until("the flint", |shown| shown["board"]["things"]["Flint"].is_array());
    window.click(&at_rest(&window)["things"]["Flint"]);
    window.until("its menu", |shown| shown["buttons"]["Strike"].is_array());
}
