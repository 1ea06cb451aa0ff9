//! What a puzzle is: no needless step, one of each tool, near sources, threads, and nobody stranded.

use puzzles::story::{AreaRecord, Denial, Refusal, measure};

use super::*;

fn games(story: &Story) -> impl Iterator<Item = Vec<AreaRecord>> {
    (0..40).map(|seed| {
        begin(story, seed, Mode::OwnRules).play_out(story, &Budget::unlimited()).unwrap()
    })
}

fn actions(game: &[AreaRecord]) -> Vec<&str> {
    game.iter().flat_map(|record| &record.steps).map(|step| &*step.action).collect()
}

fn mine(steps: &str) -> Story {
    story(
        r#"(name: "Rock", spawnable: false), (name: "Seam", spawnable: false), (name: "Pick", carryable: true),
           (name: "Coal", carryable: true, spawnable: false), (name: "Charge", carryable: true, spawnable: false)"#,
        r#"(action: "Break", inputs: ["Rock[gone: false]", "Pick"], outputs: ["Rock[gone: true]", "Pick"]),
           (action: "Hew", inputs: ["Seam", "Pick"], outputs: ["Coal", "Seam", "Pick"]),
           (action: "Grind", inputs: ["Coal"], outputs: ["Charge"]),
           (action: "Blast", inputs: ["Rock[gone: false]", "Charge"], outputs: ["Rock[gone: true]"])"#,
        &one_area("Rock[gone: true]", r#""Rock", "Seam""#)
            .replace("start:", &format!("{steps} start:")),
    )
}

#[test]
fn no_state_is_undone_to_be_redone_and_no_long_way_is_taken_with_the_tool_in_hand() {
    let guard = story(
        r#"(name: "Guard"), (name: "Coffee", carryable: true), (name: "Pass", carryable: true, spawnable: false)"#,
        r#"(action: "Bore", inputs: ["Guard"], outputs: ["Guard[asleep: true]"]),
           (action: "Wake", inputs: ["Guard[asleep: true]", "Coffee"], outputs: ["Guard[asleep: false]"]),
           (action: "Ask", inputs: ["Guard[asleep: false]"], outputs: ["Pass", "Guard"])"#,
        &one_area("Pass", ""),
    );
    assert!(games(&guard).all(|game| actions(&game) == ["Ask"] && game[0].spawned.len() == 1));
    assert!(games(&mine("")).all(|game| actions(&game) == ["Break"]));
}

#[test]
fn a_story_whose_steps_demand_the_long_way_still_generates_and_is_warned() {
    let story = mine("steps: (3, 3),");
    assert!(games(&story).all(|game| actions(&game) == ["Hew", "Grind", "Blast"]));
    let findings = puzzles::story::validate(&story, &Budget::unlimited());
    assert!(
        findings.len() == 1
            && !findings[0].is_error
            && findings[0].to_string().contains("needless steps")
    );
}

/// A yard that opens a wood and a quarry at once.
fn fork(items: &str, rules: &str, [yard, wood, quarry]: [&str; 3]) -> Story {
    story(
        &format!(
            r#"(name: "Gate", spawnable: false), (name: "Tree", spawnable: false), (name: "Slab", spawnable: false), {items}"#
        ),
        &format!(r#"(action: "Open", inputs: ["Gate"], outputs: ["Gate[open: true]"]), {rules}"#),
        &format!(
            r#"(name: "Yard", start: true, max_depth: 1, goals: [(term: "Gate[open: true]")], scenery: ["Gate", {yard}], connects: ["Wood", "Quarry"]),
               (name: "Wood", max_depth: 4, goals: [(term: "Tree[done: true]")], scenery: ["Tree", {wood}]),
               (name: "Quarry", max_depth: 4, goals: [(term: "Slab[done: true]")], scenery: ["Slab", {quarry}])"#
        ),
    )
}

#[test]
fn a_lasting_tool_is_made_once_for_two_open_areas_and_survives_a_new_puzzle_in_either() {
    let story = fork(
        r#"(name: "Head", carryable: true), (name: "Mallet", carryable: true, spawnable: false)"#,
        r#"(action: "Haft", inputs: ["Head"], outputs: ["Mallet"]),
           (action: "Fell", inputs: ["Tree", "Mallet"], outputs: ["Tree[done: true]", "Mallet"]),
           (action: "Split", inputs: ["Slab", "Mallet"], outputs: ["Slab[done: true]", "Mallet"])"#,
        [""; 3],
    );
    assert!(games(&story).all(|game| actions(&game) == ["Open", "Haft", "Fell", "Split"]));
    let mut game = begin(&story, 0, Mode::OwnRules);
    try_to(&story, &mut game, "Open").unwrap();
    assert_eq!(game.puzzle("Quarry").unwrap().leaves().count(), 0, "it waits for the mallet");
    for (discarded, order) in [
        (None, &["Haft", "Split", "Fell"][..]),
        (Some("Wood"), &["Split", "Fell"]),
        (Some("Quarry"), &["Haft", "Fell", "Split"]),
    ] {
        let mut game = game.clone();
        game.discard_puzzle(discarded.unwrap_or_default());
        game.generate(&story, &Budget::unlimited()).unwrap();
        for action in order {
            try_to(&story, &mut game, action).unwrap();
        }
        assert!(game.is_won(&story));
    }
}

#[test]
fn the_near_source_is_used_and_play_accepts_the_far_one() {
    let story = fork(
        r#"(name: "Well", spawnable: false), (name: "Spring", spawnable: false), (name: "Pail", carryable: true), (name: "Water", spawnable: false)"#,
        r#"(action: "Draw", inputs: ["Well", "Pail"], outputs: ["Pail[contains: Water]", "Well"]),
           (action: "Fill", inputs: ["Spring", "Pail"], outputs: ["Pail[contains: Water]", "Spring"]),
           (action: "Water", inputs: ["Tree", "Pail[contains: Water]"], outputs: ["Tree[done: true]", "Pail[contains: nothing]"]),
           (action: "Wash", inputs: ["Slab", "Pail[contains: Water]"], outputs: ["Slab[done: true]", "Pail[contains: nothing]"])"#,
        [r#""Well""#, r#""Spring""#, ""],
    );
    for game in games(&story) {
        assert_eq!(actions(&game), ["Open", "Fill", "Water", "Draw", "Wash"]);
        assert!(game[2].spawned.is_empty(), "one pail serves both");
    }
    for order in [["Draw", "Water", "Fill", "Wash"], ["Draw", "Wash", "Draw", "Water"]] {
        let mut game = begin(&story, 0, Mode::OwnRules);
        for action in ["Open"].iter().chain(&order) {
            try_to(&story, &mut game, action).expect(action);
        }
        assert!(game.is_won(&story));
    }
}

#[test]
fn a_thread_is_on_view_from_the_start_and_is_solved_from_a_later_area() {
    let items = r#"[(name: "Gate", spawnable: false), (name: "Chest", spawnable: false), (name: "Lamp", spawnable: false),
        (name: "Oil", carryable: true, areas: ["Tower"]), (name: "Wick", carryable: true), (name: "Match", carryable: true)]"#;
    let rules = r#"[(action: "Open", inputs: ["Gate"], outputs: ["Gate[open: true]"]),
        (action: "Free the lid", inputs: ["Chest[open: false]", "Oil"], outputs: ["Wick", "Chest[open: true]"], want: "Rusted shut."),
        (action: "Dry", inputs: ["Match[dry: false]"], outputs: ["Match[dry: true]"]),
        (action: "Light", inputs: ["Lamp", "Wick", "Match[dry: true]"], outputs: ["Lamp[lit: true]"], want: "It needs a wick and a match.")]"#;
    let areas = r#"[(name: "Yard", start: true, max_depth: 1, goals: [(term: "Gate[open: true]")], scenery: ["Gate", "Chest"], connects: ["Tower"]),
        (name: "Tower", max_depth: 3, goals: [(term: "Lamp[lit: true]")], scenery: ["Lamp"])]"#;
    let read = |whole| {
        Story::read_files(&[
            ("items.ron", items),
            ("rules.ron", rules),
            ("areas.ron", areas),
            ("story.ron", whole),
        ])
        .unwrap()
    };
    let story = read("(threads: 1, branches: 2)");
    let game = begin(&story, 0, Mode::OwnRules);
    let on_view: Vec<_> =
        game.threads(&story).map(|(thing, rule)| (thing, &*rule.action)).collect();
    assert_eq!(
        (on_view, game.puzzle("Tower")),
        (vec![(game.scenery("Yard")[1].1, "Free the lid")], None)
    );

    let measures = |story: &Story| {
        measure(story, 0..20, Difficulty::EASIEST, &Default::default(), &Budget::unlimited())
    };
    let (woven, plain) = (measures(&story), measures(&read("()")));
    assert_eq!((&woven.threads[..], woven.straight_chains.part), (&[1; 20][..], 0));
    assert_eq!((plain.threads[19], plain.straight_chains.part, plain.rule_uses[1]), (0, 20, 0));
    assert_eq!((&woven.telling_rules[..], woven.telling_clues.whole), (&[3][..], 2));
    assert_eq!((woven.met_before_third.fraction(), woven.common_actions.len()), (1.0, 4));
    let findings = puzzles::story::validate(&read("(threads: 2)"), &Budget::unlimited());
    assert!(
        findings[0]
            .to_string()
            .starts_with("story.ron:1:2: warning: 8 of 8 trial games have fewer than 2 threads"),
        "{findings:?}"
    );
}

#[test]
fn a_guarded_game_takes_any_sensible_idea_and_declines_the_rest_with_a_reason() {
    let story = story(
        r#"(name: "Coin", carryable: true, spawnable: false), (name: "Well", spawnable: false), (name: "Gate", spawnable: false),
           (name: "Ferry", spawnable: false), (name: "Pin", carryable: true), (name: "Stone", carryable: true, spawnable: false)"#,
        r#"(action: "Pick", inputs: ["Gate[open: false]", "Pin"], outputs: ["Gate[open: true]"]),
           (action: "Bend", inputs: ["Pin[bent: false]"], outputs: ["Pin[bent: true]"]),
           (action: "Drop", inputs: ["Well", "Pin"], outputs: ["Stone", "Well"]),
           (action: "Smash", inputs: ["Gate[open: false]", "Stone"], outputs: ["Gate[open: true]"]),
           (action: "Wish", inputs: ["Well", "Coin"], outputs: ["Well[lucky: true]"]),
           (action: "Pay", inputs: ["Ferry", "Coin"], outputs: ["Ferry[paid: true]"]),
           (action: "Jump in", inputs: ["Well"], fails: "Splash.")"#,
        r#"(name: "Hall", start: true, max_depth: 1, scenery: ["Coin", "Well", "Gate"], goals: [(term: "Gate[open: true]")], connects: ["Quay"]),
           (name: "Quay", max_depth: 1, scenery: ["Ferry"], goals: [(term: "Ferry[paid: true]")])"#,
    );
    let mut game = guarded(&story, 0);
    let coin = game.scenery("Hall")[0].1;
    assert_eq!(
        try_to(&story, &mut game, "Wish"),
        Err(Denial::Declined(Refusal::Needed(coin))),
        "an area to come needs it"
    );
    assert_eq!(try_to(&story, &mut game, "Jump in"), Err(Denial::Declined(Refusal::Fatal)));
    try_to(&story, &mut game, "Bend").unwrap();
    try_to(&story, &mut game, "Drop").unwrap();
    let mut game: Game = serde_json::from_str(&serde_json::to_string(&game).unwrap()).unwrap();
    assert!(game.is_guarded() && game.adapt(&story).is_empty());
    assert_eq!(actions(&game.play_out(&story, &Budget::unlimited()).unwrap()), ["Smash", "Pay"]);
}
