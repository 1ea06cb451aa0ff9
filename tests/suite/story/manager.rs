//! Playing, regenerating, saving and editing a game.

use puzzles::story::{Denial, Place, Plan, plan};

use super::*;

/// Two areas open at once. Each has one way that spends the only coin, and the Mill has no other.
const FORK: Texts = Texts {
    items: r#"[(name: "Coin", carryable: true, spawnable: false), (name: "Twig", carryable: true),
        (name: "Key", carryable: true, spawnable: false), (name: "Bread", carryable: true, spawnable: false),
        (name: "Flour", carryable: true, spawnable: false), (name: "Dough", carryable: true, spawnable: false),
        (name: "Miller", spawnable: false), (name: "Oven", spawnable: false)]"#,
    rules: r#"[(action: "Whittle", inputs: ["Twig"], outputs: ["Key"]),
        (action: "Buy dough", inputs: ["Oven", "Coin"], outputs: ["Dough", "Oven"]),
        (action: "Scrape", inputs: ["Oven", "Key"], outputs: ["Dough", "Oven"]),
        (action: "Bake", inputs: ["Oven", "Dough"], outputs: ["Bread", "Oven"]),
        (action: "Buy flour", inputs: ["Miller", "Coin"], outputs: ["Flour", "Miller"])]"#,
    areas: r#"[(name: "Yard", start: true, goals: [(term: "Key")], max_depth: 1, connects: ["Bakery", "Mill"], scenery: ["Coin"]),
        (name: "Bakery", goals: [(term: "Bread")], max_depth: 2, scenery: ["Oven"]),
        (name: "Mill", goals: [(term: "Flour")], max_depth: 1, scenery: ["Miller"])]"#,
};

#[track_caller]
fn act(story: &Story, game: &mut Game, name: &str) {
    try_to(story, game, name).expect(name);
}

fn held(story: &Story, game: &Game) -> Vec<String> {
    game.things()
        .filter(|(_, thing)| thing.place == Place::Held)
        .map(|(_, thing)| thing.form.title(story))
        .collect()
}

/// A game at the Landing whose puzzle has this many steps.
fn at_the_landing(story: &Story, mode: Mode, steps: usize) -> Game {
    let mut games = (0..100).map(|seed| {
        let mut game = begin(story, seed, mode);
        act(story, &mut game, "Light");
        game
    });
    games.find(|game| game.puzzle("Landing").unwrap().steps().len() == steps).unwrap()
}

#[test]
fn an_area_leaves_alone_what_another_cannot_do_without() {
    let story = Story::read(FORK).unwrap();
    for seed in 0..40 {
        let areas =
            begin(&story, seed, Mode::OwnRules).play_out(&story, &Budget::unlimited()).unwrap();
        assert_eq!(areas[1].steps[0].action, "Scrape");
        assert!(areas[1].spawned.is_empty(), "the key that is held is used again");
    }
}

#[test]
fn inputs_must_be_held_or_in_the_same_area_and_containers_fill_and_empty() {
    let story = Story::read(TUTORIAL).unwrap();
    let mut game = at_the_landing(&story, Mode::OwnRules, 3);
    assert!(offers(&story, &game).is_empty(), "the kettle has not been picked up");
    take_everything(&story, &mut game);
    let (fill, area) = offers(&story, &game).remove(0);
    assert_eq!(
        (&*area, game.perform(&story, &fill, &"Landing".into())),
        ("Camp", Err(Denial::NotOffered))
    );
    act(&story, &mut game, "Fill");
    assert_eq!(held(&story, &game), ["Flint", "Kettle of water"]);
    act(&story, &mut game, "Brew");
    assert_eq!(held(&story, &game), ["Flint", "Kettle", "Tea"]);
    game.put_down(fill.inputs[1], &area).unwrap();
    act(&story, &mut game, "Offer tea");
    assert!(game.is_won(&story));
}

#[test]
fn what_goes_into_a_container_comes_out_as_it_was() {
    let story = Story::read(Texts {
        items: r#"[(name: "Egg", carryable: true), (name: "Basket", isa: ["Container"], carryable: true)]"#,
        rules: r#"[(action: "Paint", inputs: ["Egg"], outputs: ["Egg[colour: red]"]),
            (action: "Gather", inputs: ["Egg", "Container"], outputs: ["Container[contains: Egg]"]),
            (action: "Take out", inputs: ["Container[contains: Egg]"], outputs: ["Egg", "Container"]),
            (action: "Admire", inputs: ["Egg[colour: red]", "Basket[contains: nothing]"], outputs: ["Egg[admired: true]"])]"#,
        areas: r#"[(name: "Coop", start: true, goals: [(term: "Egg[admired: true]")], max_depth: 2)]"#,
    })
    .unwrap();
    let mut game = begin(&story, 0, Mode::EveryRule);
    for name in ["Paint", "Gather"] {
        act(&story, &mut game, name);
    }
    assert_eq!(held(&story, &game), ["Basket of egg"]);
    for name in ["Take out", "Admire"] {
        act(&story, &mut game, name);
    }
    assert!(game.is_won(&story));
}

#[test]
fn a_lock_holds_until_the_host_vouches() {
    let story = Story::read(TUTORIAL).unwrap();
    let mut game = at_the_landing(&story, Mode::OwnRules, 1);
    let (open, area) = offers(&story, &game).remove(0);
    assert!(
        matches!(game.perform(&story, &open, &area), Err(Denial::Locked(lock)) if lock.kind == "witness")
    );
    assert_eq!(game.perform_unlocked(&story, &open, &area).unwrap().solved, [area]);
}

#[test]
fn with_every_rule_the_player_can_fail_or_reach_a_proven_dead_end() {
    let verdict = |story, game: &Game| plan(story, game, "", &mut Budget::unlimited());
    let story = Story::read(TUTORIAL).unwrap();
    let mut game = at_the_landing(&story, Mode::EveryRule, 3);
    act(&story, &mut game, "Kick");
    assert_eq!(
        (game.failure().is_some(), offers(&story, &game).len(), verdict(&story, &game)),
        (true, 0, Plan::OutOfReach)
    );

    let story = Story::read(FORK).unwrap();
    let mut game = begin(&story, 0, Mode::EveryRule);
    act(&story, &mut game, "Whittle");
    assert!(matches!(verdict(&story, &game), Plan::Next { .. }));
    act(&story, &mut game, "Buy dough");
    assert_eq!(verdict(&story, &game), Plan::OutOfReach);
    assert_eq!(plan(&story, &game, "", &mut Budget::unlimited().with_work(1)), Plan::Unknown);
}

#[test]
fn regenerating_gives_back_what_was_spent_and_leaves_other_puzzles_be() {
    let story = Story::read(FORK).unwrap();
    let mut game = begin(&story, 0, Mode::OwnRules);
    for name in ["Whittle", "Scrape"] {
        act(&story, &mut game, name);
    }
    assert_eq!(held(&story, &game), ["Coin", "Dough"]);
    let mill = game.puzzle("Mill").cloned();
    game.discard_puzzle("Bakery");
    game.generate(&story, &Budget::unlimited()).unwrap();
    assert_eq!(
        (held(&story, &game), game.puzzle("Mill").cloned()),
        (vec!["Coin".into(), "Key".into()], mill)
    );
    assert!(game.play_out(&story, &Budget::unlimited()).is_ok());
}

#[test]
fn a_game_survives_saving_and_harmless_edits_and_names_the_area_that_an_edit_breaks() {
    let story = Story::read(FORK).unwrap();
    let mut game = begin(&story, 0, Mode::OwnRules);
    for name in ["Whittle", "Scrape"] {
        act(&story, &mut game, name);
    }
    let mut loaded: Game = serde_json::from_str(&serde_json::to_string(&game).unwrap()).unwrap();
    assert_eq!(loaded, game);

    let rules = FORK.rules.replace("\"Bake\"", "\"Roast\"");
    let areas = FORK.areas.replace(r#"["Miller"]"#, r#"["Miller", "Twig"]"#);
    let harmless = Story::read(Texts { rules: &rules, areas: &areas, ..FORK }).unwrap();
    assert!(loaded.adapt(&harmless).is_empty());
    act(&harmless, &mut loaded, "Roast");
    assert_eq!(held(&harmless, &loaded), ["Coin", "Bread", "Twig"]);

    let rules = FORK.rules.replace(r#"["Miller", "Coin"]"#, r#"["Miller", "Twig"]"#);
    let breaking = Story::read(Texts { rules: &rules, ..FORK }).unwrap();
    assert_eq!(game.adapt(&breaking), [Name::from("Mill")]);
    game.discard_puzzle("Mill");
    let rest = game.play_out(&breaking, &Budget::unlimited()).unwrap();
    assert_eq!(rest[0].steps.len(), 1, "the Bakery keeps its progress");
}
