//! What a story can say.

use puzzles::story::{Denial, Form, Place, Refusal, Term, Value};

use super::*;

fn actions(story: &Story, seed: u64) -> Vec<String> {
    let records = begin(story, seed, Mode::OwnRules).play_out(story, &Budget::unlimited()).unwrap();
    records.into_iter().flat_map(|record| record.steps).map(|step| step.action).collect()
}

#[test]
fn the_players_state_is_an_input_and_an_output_and_is_never_in_the_bag() {
    let story = story(
        r#"(name: "Pond", spawnable: false), (name: "Cloak", carryable: true), (name: "Guard", spawnable: false)"#,
        r#"(action: "Wade", inputs: ["Pond"], outputs: ["Player[wet: true]", "Pond"]),
           (action: "Dress", inputs: ["Cloak", "Player[wet: false]"], outputs: ["Player[disguised: true]"]),
           (action: "Beg", inputs: ["Guard", "Player[wet: true, disguised: true]"], outputs: ["Guard[moved: true]"])"#,
        &one_area("Guard[moved: true]", r#""Pond", "Guard""#),
    );
    for seed in 0..10 {
        assert_eq!(actions(&story, seed), ["Dress", "Wade", "Beg"]);
    }
    let mut game = guarded(&story, 0);
    let wade = try_to(&story, &mut game, "Wade");
    assert!(matches!(wade, Err(Denial::Declined(Refusal::Needed(_)))), "a wet player cannot dress");
    try_to(&story, &mut game, "Dress").unwrap();
    let (facet, _) = game.things().find(|(_, thing)| thing.form.facet().is_some()).unwrap();
    assert_eq!(
        (game.bag().count(), game.put_down(facet, &"Hall".into())),
        (0, Err(Denial::NotOffered))
    );
}

#[test]
fn a_story_may_define_its_player_or_keep_an_ordinary_item_of_that_name() {
    let purse = story(
        r#"(name: "Ida", player: true, props: {"pence": 3}), (name: "Stall", spawnable: false), (name: "Bun", carryable: true, spawnable: false)"#,
        r#"(action: "Buy", inputs: ["Stall", "Ida[pence >= 1]"], outputs: ["Bun", "Stall", "Ida[pence -= 1]"])"#,
        &one_area("Bun, Bun, Ida[pence < 2]", r#""Stall""#),
    );
    assert_eq!(actions(&purse, 0), ["Buy", "Buy"]);
    let piano = story(
        r#"(name: "Player", carryable: true)"#,
        r#"(action: "Wind", inputs: ["Player"], outputs: ["Player[wound: true]"])"#,
        &one_area("Player[wound: true]", ""),
    );
    let mut game = begin(&piano, 0, Mode::OwnRules);
    take_everything(&piano, &mut game);
    assert_eq!(game.bag().count(), 1);
}

#[test]
fn a_count_starts_at_nothing_and_a_goal_may_have_several_terms() {
    let slot = |rules: &str, goal| {
        story(
            r#"(name: "Slot", spawnable: false), (name: "Coin", carryable: true)"#,
            rules,
            &one_area(goal, r#""Slot""#),
        )
    };
    let by_value = r#"(action: "Pay", inputs: ["Slot[paid: 0]", "Coin"], outputs: ["Slot[paid: 1]"]),
        (action: "Pay", inputs: ["Slot[paid: 1]", "Coin"], outputs: ["Slot[paid: 2]"])"#;
    let by_sum =
        r#"(action: "Pay", inputs: ["Slot[paid < 9]", "Coin"], outputs: ["Slot[paid += 2]"])"#;
    for (story, steps) in [
        (slot(by_value, "Slot[paid: 2]"), 2),
        (slot(by_sum, "Slot[paid >= 5]"), 3),
        (slot(by_sum, "Slot[paid: 8]"), 4),
    ] {
        assert_eq!(actions(&story, 0).len(), steps);
        assert_eq!(Form::new(&"Slot".into(), &story).get("paid", &story), &Value::Integer(0));
    }
    assert_eq!(
        "A[n: >= 2, n < 5, m: +1]".parse::<Term>().unwrap().to_string(),
        "A[m += 1, n >= 2, n <= 4]"
    );

    let covered_tracks = story(
        r#"(name: "Safe", spawnable: false), (name: "Gold", carryable: true, spawnable: false)"#,
        r#"(action: "Open", inputs: ["Safe[open: false]"], outputs: ["Safe[open: true]"]),
           (action: "Rob", inputs: ["Safe[open: true]"], outputs: ["Gold", "Safe"]),
           (action: "Shut", inputs: ["Safe[open: true]"], outputs: ["Safe[open: false]"])"#,
        &one_area("Safe[open: false], Gold", r#""Safe""#),
    );
    assert_eq!(actions(&covered_tracks, 0), ["Open", "Rob", "Shut"]);
}

#[test]
fn a_rule_may_be_usable_once_and_regenerating_gives_it_back() {
    let story = story(
        r#"(name: "Scarecrow", spawnable: false), (name: "Window", spawnable: false), (name: "Rag", carryable: true)"#,
        r#"(action: "Borrow its scarf", inputs: ["Scarecrow"], outputs: ["Rag", "Scarecrow"], once: true),
           (action: "Stuff", inputs: ["Window", "Rag", "Rag", "Rag"], outputs: ["Window[shut: true]"])"#,
        &one_area("Window[shut: true]", r#""Scarecrow", "Window""#),
    );
    assert_eq!(actions(&story, 0), ["Borrow its scarf", "Stuff"]);
    let mut game = begin(&story, 0, Mode::EveryRule);
    for _ in 0..2 {
        try_to(&story, &mut game, "Borrow its scarf").unwrap();
        assert_eq!(try_to(&story, &mut game, "Borrow its scarf"), Err(Denial::NotOffered));
        game.discard_puzzle("Hall");
        game.generate(&story, &Budget::unlimited()).unwrap();
    }
}

#[test]
fn a_door_may_belong_to_two_areas_and_an_area_may_have_no_goal() {
    let story = story(
        r#"(name: "Door", spawnable: false, shared: true), (name: "Key", carryable: true), (name: "Crank", spawnable: false)"#,
        r#"(action: "Unlock", inputs: ["Door[open: false]", "Key"], outputs: ["Door[open: true]"]),
           (action: "Wind up", inputs: ["Crank", "Door[open: true]"], outputs: ["Door[raised: true]", "Crank"])"#,
        r#"(name: "Porch", start: true, connects: ["Hall"]),
           (name: "Hall", max_depth: 3, scenery: ["Door"], goals: [(term: "Door[open: true]")], connects: ["Vault"]),
           (name: "Vault", max_depth: 3, scenery: ["Door", "Crank"], goals: [(term: "Door[raised: true]")])"#,
    );
    let game = begin(&story, 0, Mode::OwnRules);
    let door = game.scenery("Hall")[0].1;
    assert!(
        game.is_solved("Porch")
            && game.scenery("Vault")[0].1 == door
            && game.whereabouts(door).len() == 2
    );
    assert_eq!(actions(&story, 0), ["Unlock", "Wind up"]);
}

#[test]
fn an_output_may_go_straight_to_the_bag() {
    let story = story(
        r#"(name: "Horseshoe", spawnable: false), (name: "Bar", carryable: true)"#,
        r#"(action: "Prise off", inputs: ["Horseshoe", "Bar"], outputs: ["Horseshoe[loose: true]"], to_bag: ["Horseshoe"])"#,
        &one_area("Horseshoe[loose: true]", r#""Horseshoe""#),
    );
    let mut game = begin(&story, 0, Mode::OwnRules);
    let shoe = try_to(&story, &mut game, "Prise off").unwrap().outputs[0];
    assert_eq!(game.thing(shoe).unwrap().place, Place::Held);
}

#[test]
fn names_may_be_in_any_script_with_their_punctuation_and_either_sort_of_accent() {
    for name in
        ["Mr. Potts", "Porter’s cap", "बिल्ली", "น้ำ", "Cafe\u{301}", "Salt & Pepper (2nd)", "小猫"]
    {
        let story = story(
            &format!(r#"(name: "{name}", carryable: true)"#),
            &format!(
                r#"(action: "Rub", inputs: ["{name}"], outputs: ["{}[ná.m: true]"])"#,
                name.replace("e\u{301}", "é")
            ),
            &one_area(&format!("{name}[ná.m: true]"), ""),
        );
        assert_eq!(actions(&story, 0), ["Rub"]);
    }
}

#[test]
fn the_narrowest_answer_is_given_either_way_round_and_files_may_be_split() {
    let files = [
        ("Rules/b.RON", r#"[(action: "Second", inputs: ["Saw"], outputs: ["Saw[set: true]"])]"#),
        (
            "rules.ron",
            r#"[(action: "First", inputs: ["Cat"], outputs: ["Cat[wet: true]"], speaker: "Cat", hints: ["Rain."])]"#,
        ),
        (
            "items/a.ron",
            r#"[(name: "Saw", isa: ["Blade"], carryable: true), (name: "Axe", isa: ["Blade"], carryable: true),
            (name: "Bun", carryable: true), (name: "Cat", title: "Tibbs", greeting: "Miaow.")]"#,
        ),
        (
            "areas.ron",
            r#"[(name: "Hall", start: true, max_depth: 1, goals: [(term: "Cat[wet: true]", objective: "Dry.", hint: "Wet it.")])]"#,
        ),
        (
            "answers.ron",
            r#"[(says: "The {item} does nothing for {target}."), (using: "Blade", says: "No cutting."),
            (using: "Blade", on: "Cat", says: "Put that down.", speaker: "Cat"), (using: "Axe", on: "Cat[wet: false]", says: "Hiss.")]"#,
        ),
        ("notes.ron", "not a story's"),
    ];
    let story = Story::read_files(&files).unwrap();
    assert_eq!(
        story.rules().iter().map(|rule| (rule.number, &*rule.action)).collect::<Vec<_>>(),
        [(0, "First"), (1, "Second")]
    );
    let answer = |using: &str, on: &str| {
        story.answer(&Form::new(&using.into(), &story), &Form::new(&on.into(), &story)).unwrap()
    };
    for (using, on, text) in [
        ("Axe", "Cat", "Hiss."),
        ("Saw", "Cat", "Put that down."),
        ("Bun", "Saw", "No cutting."),
        ("Bun", "Cat", "The bun does nothing for Tibbs."),
    ] {
        assert_eq!(answer(using, on).text, text);
    }
    assert_eq!(answer("Saw", "Cat").speaker.as_deref(), Some("Tibbs"));

    let twice =
        Story::read_files(&[&files[..], &[("items/b.ron", "[\n(name: \"Bun\")]")]].concat())
            .unwrap_err();
    assert!(
        twice[0].to_string().starts_with(
            "items/b.ron:2:9: the item `Bun` is also defined on line 2 of items/a.ron"
        ),
        "{twice:?}"
    );
}
