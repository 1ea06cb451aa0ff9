//! The story engine.

mod island;
mod language;
mod manager;
mod model;
mod model_files;
mod random_grammars;
mod standards;
mod validator;

use puzzles::{
    Difficulty,
    search::Budget,
    story::{Action, Denial, Game, Mode, Name, Outcome, Story, Texts},
};

use crate::support::run;

const TUTORIAL: Texts = Texts {
    items: include_str!("../../../docs/tutorial/items.ron"),
    rules: include_str!("../../../docs/tutorial/rules.ron"),
    areas: include_str!("../../../docs/tutorial/areas.ron"),
};

fn begin(story: &Story, seed: u64, mode: Mode) -> Game {
    let mut game = Game::new(story, seed, mode, Difficulty::EASIEST);
    game.generate(story, &Budget::unlimited()).unwrap();
    game
}

fn guarded(story: &Story, seed: u64) -> Game {
    let mut game = Game::guarded(story, seed, Difficulty::EASIEST);
    game.generate(story, &Budget::unlimited()).unwrap();
    game
}

/// From the entries of its three lists.
fn read(items: &str, rules: &str, areas: &str) -> Result<Story, Vec<puzzles::story::Finding>> {
    let [items, rules, areas] = [items, rules, areas].map(|entries| format!("[{entries}]"));
    Story::read(Texts { items: &items, rules: &rules, areas: &areas })
}

#[track_caller]
fn story(items: &str, rules: &str, areas: &str) -> Story {
    read(items, rules, areas).unwrap()
}

fn one_area(goal: &str, scenery: &str) -> String {
    format!(
        r#"(name: "Hall", start: true, max_depth: 6, scenery: [{scenery}], goals: [(term: "{goal}")])"#
    )
}

/// Takes everything, does the action with a name, and generates whatever that unlocks.
fn try_to(story: &Story, game: &mut Game, name: &str) -> Result<Outcome, Denial> {
    take_everything(story, game);
    let mut offers = offers(story, game).into_iter();
    let (action, area) = offers
        .find(|(action, _)| story.rules()[action.rule].action == name)
        .ok_or(Denial::NotOffered)?;
    let outcome = game.perform_unlocked(story, &action, &area)?;
    game.generate(story, &Budget::unlimited()).unwrap();
    Ok(outcome)
}

fn take_everything(story: &Story, game: &mut Game) {
    for id in game.things().map(|(id, _)| id).collect::<Vec<_>>() {
        let _ = game.pick_up(story, id);
    }
}

/// Every action on offer in any unlocked area.
fn offers(story: &Story, game: &Game) -> Vec<(Action, Name)> {
    let in_area = |area: &Name| {
        game.things()
            .flat_map(|(id, _)| game.actions(story, id, area))
            .map(|action| (action, area.clone()))
            .collect::<Vec<_>>()
    };
    game.unlocked().flat_map(in_area).collect()
}

fn actions_of(game: &serde_json::Value) -> Vec<&str> {
    game["areas"][0]["steps"]
        .as_array()
        .unwrap()
        .iter()
        .map(|step| step["action"].as_str().unwrap())
        .collect()
}

#[test]
fn the_heist_has_the_dissertations_five_steps_in_a_valid_order() {
    for game in run("story tests/stories/heist --seed 0 --count 30 --json", "").records() {
        let mut actions = actions_of(&game);
        actions[..2].sort_unstable();
        assert_eq!(actions, ["Make disguise", "Trigger", "Steal", "Unlock", "Open"]);
        assert_eq!(game["areas"][0]["spawned"].as_array().unwrap().len(), 3);
        assert_eq!(
            game["areas"][0]["steps"][2]["inputs"],
            serde_json::json!(["Guard", "Disguise"])
        );
    }
}

#[test]
fn the_one_coin_is_never_spent_twice() {
    for game in run("story tests/stories/one-coin --seed 0 --count 200 --json", "").records() {
        assert_eq!(
            actions_of(&game).iter().filter(|action| action.starts_with("Buy")).count(),
            1,
            "{game}"
        );
    }
}

#[test]
fn the_sample_stories_pass_check_and_can_be_measured() {
    for folder in ["tests/stories", "docs/tutorial", "docs/tutorial/rules.ron"] {
        let checked = run(&format!("check {folder}"), "");
        assert_eq!((checked.status, checked.stderr.as_str()), (0, ""));
    }
    let measures =
        run("story docs/tutorial --measure --seed 0 --count 100 --json", "").records().remove(0);
    assert_eq!(
        [&measures["won"], &measures["distinct"], &measures["areas"][1]["distinct"]],
        [100, 4, 2]
    );
    assert_eq!([&measures["rules"][0]["uses"], &measures["rules"][5]["uses"]], [100, 0]);
}
