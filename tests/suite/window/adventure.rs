//! The first area of the adventure, by mouse and keys.

use serde_json::Value;

use super::driver::Window;

const ABOVE_THE_BAG: f64 = 520.0;

/// The adventure's part of the report, once the camera has stopped and the planner has spoken.
pub fn at_rest(window: &Window) -> Value {
    window.xdotool("key shift");
    window.until("the island at rest", |shown| {
        shown["overlay"] == "None"
            && shown["is_still"] == true
            && shown["board"]["next"].is_object()
    })["board"]
        .take()
}

#[test]
fn the_first_area_is_solved_and_its_gates_open() {
    let window = Window::open(&[]);
    window.press("New adventure");
    window.press("Seed");
    window.keys("7");
    window.press("Start");
    window.press("Begin");
    let begun = at_rest(&window);
    assert_eq!((&begun["seed"], &begun["open_gates"]), (&Value::from(7), &Value::from(0)));
    window.xdotool("keydown d");
    window.until("a step to the east", |shown| {
        shown["board"]["player"][0].as_f64() > begun["player"][0].as_f64()
    });
    window.xdotool("keyup d key Next Next");

    let tile = |window: &Window, title: &Value| {
        let title = title.as_str().unwrap();
        window.until(title, |shown| shown["buttons"][title].is_array())["buttons"][title].take()
    };
    // By two clicks and by a drag, in turn.
    let mut uses = 0;
    loop {
        let island = at_rest(&window);
        if island["unlocked"].as_u64() > Some(1) {
            break;
        }
        // A card may lie over what is to be clicked.
        if !island["card"].is_null() {
            window.keys("Escape");
            window.until("the card to go", |shown| shown["board"]["card"].is_null());
        }
        let next = &island["next"];
        if next["click"][1].as_f64() > Some(ABOVE_THE_BAG) {
            window.xdotool("keydown s");
            window.until("the thing to be in view", |shown| {
                shown["board"]["next"]["click"][1].as_f64().is_some_and(|y| y < ABOVE_THE_BAG)
            });
            window.xdotool("keyup s");
            continue;
        }
        let target = if next["click"].is_array() {
            next["click"].clone()
        } else {
            tile(&window, &next["tile"])
        };
        for item in next["with"].as_array().unwrap() {
            let is_held = |shown: &Value| shown["board"]["holding"] == *item;
            if uses % 2 == 0 {
                window.click(&tile(&window, item));
                window.until("the item in hand", is_held);
                window.click(&target);
            } else {
                window.move_to(&tile(&window, item));
                window.xdotool("mousedown 1");
                window.until_at_rest_with("You");
                window.until("the item in hand", is_held);
                window.move_to(&target);
                window.xdotool("sleep 0.2 mouseup 1");
            }
            uses += 1;
        }
        if next["button"] == "Pick up" {
            window.click(&target);
        }
        window.until("the deed", |shown| {
            let now = &shown["board"]["next"];
            now.is_object() && ["thing", "button"].iter().any(|field| now[field] != next[field])
        });
    }
    assert!(uses >= 4);
    window.until("both gates to have swung open", |shown| shown["board"]["open_gates"] == 2);
    window.keys("Tab");
    window.until_at_rest_with("You");
    window.keys("Return");
    window.until("an item picked by the keys", |shown| shown["board"]["holding"].is_string());
}

#[test]
fn the_island_lives_until_it_loses_the_focus_or_motion_is_reduced() {
    let window = Window::open(&["play", "adventure", "--seed", "7"]);
    window.press("Begin");
    at_rest(&window);
    let settled =
        window.until("rest", |shown| shown["is_settled"] == true)["frame"].as_u64().unwrap();
    window
        .until("frames that nobody asked for", |shown| shown["frame"].as_u64() > Some(settled + 8));
    window.unfocus();
    window.until_asleep();

    window.xdotool("search --name Puzzlewright windowfocus --sync");
    for button in ["Menu", "Settings", "Reduced"] {
        window.press(button);
    }
    window.until("the setting to be kept", |_| {
        let settings = std::fs::read_to_string(window.path("puzzlewright/settings.json"));
        settings.is_ok_and(|settings| settings.contains("\"reduced_motion\":true"))
    });
    window.keys("Escape");
    window.until("the settings to close", |shown| shown["overlay"] != "Settings");
    window.press("Resume");
    at_rest(&window);
    window.until_asleep();
}
