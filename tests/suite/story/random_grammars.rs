//! The engine on random grammars, against the brute force of `model`.

use std::{cell::RefCell, collections::BTreeSet};

use proptest::{collection::vec, prelude::*, sample::Index};
use puzzles::story::{Denial, Map, Plan, Refusal, plan, validate};

use super::{
    model::{Grammar, ON_TABLE, grammars, open_areas},
    *,
};
use crate::support::seeded;

/// How often each case came up, so that a test cannot pass by never meeting it.
#[derive(Debug, Default)]
struct Seen(RefCell<std::collections::BTreeMap<&'static str, usize>>);

impl Seen {
    fn note(&self, case: &'static str, came_up: bool) {
        *self.0.borrow_mut().entry(case).or_default() += usize::from(came_up);
    }

    #[track_caller]
    fn all_came_up(&self) {
        assert!(
            self.0.borrow().values().all(|&count| count >= 5),
            "the cases were too tame: {self:?}"
        );
    }
}

fn play_at_random(
    grammar: &Grammar,
    story: &Story,
    mut game: Game,
    choices: &[Index],
    seen: &Seen,
) {
    let (budget, mut used) = (Budget::unlimited(), Vec::new());
    let is_safe = game.mode() == Mode::OwnRules || game.is_guarded();
    let was_winnable = game.clone().play_out(story, &budget).is_ok();
    for (turn, choice) in choices.iter().enumerate() {
        if let Err(stuck) = game.generate(story, &budget) {
            return assert!(!(game.is_guarded() && was_winnable), "stranded: {stuck}");
        } else if game.is_won(story) {
            return;
        }
        take_everything(story, &mut game);
        let areas = open_areas(&game);
        let can_be_won = |game: &Game, used: &[usize]| {
            let (world, goals) =
                (grammar.world(story, game, areas, used), grammar.open_goals(story, game));
            grammar.fewest_steps(world, areas, goals, |_| {}).map(|steps| steps.is_some())
        };
        let (truth, offers) = (can_be_won(&game, &used), offers(story, &game));
        seen.note("two open puzzles", game.puzzles().count() > 1);
        seen.note(
            "a step held up",
            game.puzzles().any(|(_, puzzle)| puzzle.leaves().next().is_none()),
        );
        match plan(story, &game, "A2", &mut budget.fork(3000)) {
            Plan::Next { action, area } => {
                assert_ne!(truth, Some(false));
                let here = area.unwrap_or("A0".into());
                assert_eq!(game.clone().perform(story, &action, &here).err(), None);
            }
            Plan::OutOfReach => {
                assert!(!is_safe && truth != Some(true));
                return seen.note("a dead end", truth == Some(false));
            }
            Plan::Unknown => assert!(!is_safe),
            Plan::Done => unreachable!("an area is open"),
        }
        if !is_safe {
            let after = |(action, here): &(Action, Name)| {
                let mut game = game.clone();
                game.perform(story, action, here).unwrap();
                grammar.world(story, &game, areas, &[&used[..], &[action.rule]].concat())
            };
            let possible = grammar.successors(&grammar.world(story, &game, areas, &used), areas);
            let possible: BTreeSet<_> = possible.into_iter().map(|(world, ..)| world).collect();
            assert_eq!(offers.iter().map(after).collect::<BTreeSet<_>>(), possible);
        }
        let (action, here) = choice.get(&offers);
        match game.perform(story, action, here) {
            Ok(_) => used.push(action.rule),
            Err(Denial::Declined(refusal)) => {
                seen.note("a refusal", true);
                // With no area still to come, a thing is needed only if the goals are lost without it.
                let json = serde_json::to_string(&game)
                    .unwrap()
                    .replace(r#""is_guarded":true"#, r#""is_guarded":false"#);
                let mut reckless: Game = serde_json::from_str(&json).unwrap();
                reckless.perform(story, action, here).unwrap();
                if areas == 0b111 && refusal != Refusal::GaveUp {
                    assert_ne!(
                        can_be_won(&reckless, &[&used[..], &[action.rule]].concat()),
                        Some(true)
                    );
                }
            }
            Err(other) => panic!("{other}"),
        }
        let has_single_uses = used.iter().any(|&rule| story.rules()[rule].once);
        if game.mode() == Mode::OwnRules && turn % 5 == 3 && !has_single_uses {
            game.discard_puzzle(here);
        }
    }
}

#[test]
fn every_mode_offers_what_the_rules_say_safe_ones_never_strand_and_the_planner_is_right() {
    let seen = Seen::default();
    proptest!(seeded(1000), |(grammar in grammars(), choices in vec(any::<Index>(), 14))| {
        let Some(story) = grammar.story() else { return Ok(()) };
        let new = |mode| Game::new(&story, 0, mode, Difficulty::EASIEST);
        for game in [new(Mode::OwnRules), new(Mode::EveryRule), Game::guarded(&story, 0, Difficulty::EASIEST)] {
            play_at_random(&grammar, &story, game, &choices, &seen);
        }
    });
    seen.all_came_up();
}

#[test]
fn a_puzzle_is_a_shortest_way_within_its_limits_or_else_the_validator_says_so() {
    let seen = Seen::default();
    proptest!(seeded(800), |(grammar in grammars())| {
        let Some(story) = grammar.story() else { return Ok(()) };
        let mut game = Game::new(&story, 0, Mode::OwnRules, Difficulty::EASIEST);
        let Ok(()) = game.generate(&story, &Budget::unlimited()) else { return Ok(()) };
        let puzzle = game.puzzle("A0").unwrap();
        let is_warned = |words: &str| validate(&story, &Budget::unlimited()).iter().any(|finding| finding.to_string().contains(&format!("`A0` {words}")));
        let awaited: Vec<usize> = game.threads(&story).map(|(_, rule)| rule.number).collect();
        let (world, goals) = (grammar.world(&story, &game, 1, &[]), grammar.open_goals(&story, &game));
        let fewest = grammar.fewest_steps(world, 1, goals, |rule| assert!(!awaited.contains(&rule), "a thread's means came early"));
        prop_assert!(fewest.is_none_or(|fewest| fewest == Some(puzzle.steps().len())) || is_warned("may have"));
        prop_assert!(puzzle.leaves().count() >= grammar.branches || is_warned(""));
        let on_tables = puzzle.spawned().iter().filter(|&&id| **game.thing(id).unwrap().form.item() == format!("I{ON_TABLE}"));
        prop_assert!(on_tables.count() <= grammar.tables && puzzle.depth() <= 3);
        seen.note("a long puzzle", puzzle.steps().len() > 2);
        seen.note("two branches", grammar.branches == 2 && puzzle.leaves().count() > 1);
        seen.note("a thread", !awaited.is_empty());
        if let Ok(records) = game.play_out(&story, &Budget::unlimited()) {
            let later = records[1..].iter().filter(|record| record.threads > 0);
            prop_assert!(later.into_iter().all(|record| awaited.is_empty() || record.steps.iter().any(|step| awaited.contains(&step.rule))));
            seen.note("a goal of two terms", records.iter().any(|record| !record.also.is_empty()));
        }
    });
    seen.all_came_up();
}

#[test]
fn no_game_has_a_goal_that_is_said_to_be_out_of_reach() {
    let seen = Seen::default();
    proptest!(seeded(120), |(grammar in grammars())| {
        let Some(story) = grammar.story() else { return Ok(()) };
        let findings = puzzles::story::impossible_goals(&story, &Budget::unlimited());
        seen.note("a proof", !findings.is_empty());
        for seed in 0..20 {
            let mut game = Game::new(&story, seed, Mode::OwnRules, Difficulty::EASIEST);
            for record in game.play_out(&story, &Budget::unlimited()).unwrap_or_default() {
                let goal = itertools::join([&record.goal].into_iter().chain(&record.also), ", ");
                let is_denied = |finding: &puzzles::story::Finding| finding.to_string().contains(&format!("goal `{goal}` "));
                let same = story.areas().iter().flat_map(|area| &area.goals).filter(|own| own.to_string() == goal);
                prop_assert!(findings.iter().filter(|finding| is_denied(finding)).count() < same.count(), "{goal}: {findings:?}");
            }
        }
    });
    seen.all_came_up();
}

/// Of five areas in a row of which each may lead to any later one: the links, which are optional,
/// each one's most exits, and how many a game uses.
type Chart = (Vec<bool>, Vec<bool>, Vec<usize>, usize);

fn links((links, ..): &Chart, from: usize) -> Vec<usize> {
    (from + 1..5).filter(|to| links[from * 5 + to]).collect()
}

/// Every map that a chart allows, as each area's exits.
fn all_maps(chart @ (_, optional, most, count): &Chart) -> Vec<Vec<Option<Vec<usize>>>> {
    use itertools::Itertools;
    let exits = |from| {
        links(chart, from)
            .into_iter()
            .powerset()
            .filter(|exits| exits.len() <= most[from])
            .map(Some)
            .chain([None])
            .collect::<Vec<_>>()
    };
    let is_allowed = |map: &Vec<Option<Vec<usize>>>| {
        let is_led_to = |area| area == 0 || map.iter().flatten().flatten().contains(&area);
        (0..5).all(|area| {
            map[area].is_some() == is_led_to(area) && (optional[area] || is_led_to(area))
        }) && map.iter().flatten().count() == *count
            && (map[1].is_none() || map[2].is_none())
            && (map[3].is_none() || map[4].is_some())
    };
    (0..5).map(exits).multi_cartesian_product().filter(is_allowed).collect()
}

#[test]
fn a_drawn_map_meets_every_constraint_and_one_is_found_if_there_is_one() {
    let seen = Seen::default();
    let flags = |chance, count| vec(prop::bool::weighted(chance), count);
    proptest!(seeded(120), |(chart in (flags(0.8, 25), flags(0.8, 5), vec(1..3_usize, 5), 2..5_usize))| {
        let area = |from: usize| {
            let connects: Vec<String> = links(&chart, from).iter().map(|to| format!("A{to}")).collect();
            let own = [r#"start: true, max_depth: 1, goals: [(term: "B")]"#, r#"excludes: ["A2"]"#, "", r#"needs: ["A4"]"#, ""][from];
            format!(r#"(name: "A{from}", connects: {connects:?}, exits: (0, {}), optional: {}, {own}),"#, chart.2[from], from > 0 && chart.1[from])
        };
        let (areas, whole) = (format!("[{}]", (0..5).map(area).collect::<String>()), format!("(areas: {})", chart.3));
        let story = Story::read_files(&[
            ("items.ron", r#"[(name: "A"), (name: "B")]"#),
            ("rules.ron", r#"[(action: "Do", inputs: ["A"], outputs: ["B"])]"#),
            ("areas.ron", &areas),
            ("story.ron", &whole),
        ]);
        let allowed = all_maps(&chart);
        seen.note("no map", allowed.is_empty());
        let Ok(story) = story else {
            prop_assert!(allowed.is_empty() || (1..5).any(|area| (0..area).all(|from| !links(&chart, from).contains(&area))));
            return Ok(());
        };
        let drawn: BTreeSet<Vec<_>> = (0..12).map(|seed| Map::draw(&story, seed)).map(|map| {
            let exits = |name: String| map.has(&name).then(|| map.exits(&name).iter().map(|exit| exit[1..].parse().unwrap()).collect());
            (0..5).map(|area| exits(format!("A{area}"))).collect()
        }).collect();
        prop_assert!(drawn.iter().all(|map| allowed.contains(map)));
        seen.note("games that differ", drawn.len() > 1);
    });
    seen.all_came_up();
}
