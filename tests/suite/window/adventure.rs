//! The first area of the adventure, by mouse and keys.

use serde_json::Value;

use super::driver::Window;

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

    loop {
        let island = at_rest(&window);
        if island["unlocked"].as_u64() > Some(1) {
            break;
        }
        let next = &island["next"];
        if next["click"].is_array() {
            window.click(&next["click"]);
        } else {
            window.keys("Tab");
            window.press(next["tile"].as_str().unwrap());
        }
        window.press(next["button"].as_str().unwrap());
        window.until("the deed", |shown| {
            ["thing", "button"].iter().any(|field| shown["board"]["next"][field] != next[field])
        });
    }
    window.until("both gates to have swung open", |shown| shown["board"]["open_gates"] == 2);
}
