//! Random grammars, against a brute-force search that knows only the text of the rules.

use std::collections::{BTreeSet, HashSet};

use proptest::prelude::*;
use puzzles::story::{Place, Plan, Value, plan};

use super::*;
use crate::support::seeded;

const ITEMS: usize = 8;
/// Items from this one on cannot be carried.
const FIXED: usize = 6;
const AREAS: usize = 3;

/// An item, and whether it is asked or made to be `on`.
type Pattern = (usize, Option<bool>);

#[derive(Clone, Debug)]
struct Grammar {
    spawnable: Vec<bool>,
    rules: Vec<(Vec<Pattern>, Vec<Pattern>)>,
    /// Each area's goals and scenery. The first opens the other two at once.
    areas: Vec<(Vec<Pattern>, Vec<usize>)>,
}

fn grammars() -> impl Strategy<Value = Grammar> {
    let pattern = || (0..ITEMS, prop::option::weighted(0.3, any::<bool>()));
    let rule = (prop::collection::vec((pattern(), any::<bool>()), 1..3), pattern()).prop_map(
        |(inputs, (item, on))| {
            // A main output that is also an input has to change it.
            let same = inputs.iter().map(|(input, _)| input).find(|input| input.0 == item);
            let main = (item, same.map_or(on, |input| Some(input.1 != Some(true))));
            let kept = inputs
                .iter()
                .filter(|(input, keep)| *keep && input.0 != item)
                .map(|(input, _)| (input.0, None));
            (
                inputs.iter().map(|(input, _)| *input).collect(),
                [main].into_iter().chain(kept).collect::<Vec<_>>(),
            )
        },
    );
    let area = (
        prop::collection::vec(any::<prop::sample::Index>(), 3),
        prop::collection::vec(0..ITEMS, 0..2),
    );
    (
        prop::collection::vec(prop::bool::weighted(0.6), ITEMS),
        prop::collection::vec(rule, 8..16),
        prop::collection::vec(area, AREAS),
    )
        .prop_map(|(spawnable, rules, areas)| {
            let areas = areas
                .into_iter()
                .map(|(goals, scenery)| {
                    (goals.iter().map(|goal| goal.get(&rules).1[0]).collect(), scenery)
                })
                .collect();
            Grammar { spawnable, rules, areas }
        })
}

fn term(&(item, on): &Pattern) -> String {
    on.map_or(format!("I{item}"), |on| format!("I{item}[on: {on}]"))
}

impl Grammar {
    fn story(&self) -> Option<Story> {
        let terms = |patterns: &[Pattern]| patterns.iter().map(term).collect::<Vec<_>>();
        let items: String = (0..ITEMS)
            .map(|item| {
                format!(
                    r#"(name: "I{item}", props: {{"on": false}}, carryable: {}, spawnable: {}),"#,
                    item < FIXED,
                    self.spawnable[item]
                )
            })
            .collect();
        let rules: String = self
            .rules
            .iter()
            .map(|(inputs, outputs)| {
                format!(
                    r#"(action: "Do", inputs: {:?}, outputs: {:?}),"#,
                    terms(inputs),
                    terms(outputs)
                )
            })
            .collect();
        let area = |(index, (goals, scenery)): (usize, &(Vec<Pattern>, Vec<usize>))| {
            let goals: String =
                goals.iter().map(|goal| format!("(term: {:?}),", term(goal))).collect();
            let scenery: Vec<String> = scenery.iter().map(|item| format!("I{item}")).collect();
            let opening = if index == 0 { r#"start: true, connects: ["A1", "A2"],"# } else { "" };
            format!(
                r#"(name: "A{index}", {opening} goals: [{goals}], max_depth: 3, scenery: {scenery:?}),"#
            )
        };
        let areas: String = self.areas.iter().enumerate().map(area).collect();
        Story::read(Texts {
            items: &format!("[{items}]"),
            rules: &format!("[{rules}]"),
            areas: &format!("[{areas}]"),
        })
        .ok()
    }

    /// Every world that one rule can lead to, with the things that the rule gave.
    fn successors(&self, world: &[Object], areas: &[usize]) -> Vec<(Vec<Object>, Vec<Object>)> {
        let mut all = Vec::new();
        for ((inputs, outputs), &area) in
            self.rules.iter().flat_map(|rule| areas.iter().map(move |area| (rule, area)))
        {
            let fits = |input: usize, index: usize| {
                is_like(&world[index], &inputs[input])
                    && world[index].2.is_none_or(|home| home == area)
            };
            let firsts = (0..world.len()).filter(|&first| fits(0, first));
            let choices: Vec<Vec<usize>> = match inputs.len() {
                1 => firsts.map(|first| vec![first]).collect(),
                _ => firsts
                    .flat_map(|first| {
                        (0..world.len())
                            .filter(move |&second| second != first && fits(1, second))
                            .map(move |second| vec![first, second])
                    })
                    .collect(),
            };
            for chosen in choices {
                let mut unpaired: Vec<Object> = chosen.iter().map(|&index| world[index]).collect();
                let give = |&(item, on): &Pattern| {
                    let was = unpaired
                        .iter()
                        .position(|object| object.0 == item)
                        .map(|index| unpaired.remove(index));
                    (
                        item,
                        on.or(was.map(|was| was.1)).unwrap_or(false),
                        (item >= FIXED).then_some(area),
                    )
                };
                let given: Vec<Object> = outputs.iter().map(give).collect();
                let mut next: Vec<Object> = (0..world.len())
                    .filter(|index| !chosen.contains(index))
                    .map(|index| world[index])
                    .chain(given.clone())
                    .collect();
                next.sort_unstable();
                all.push((next, given));
            }
        }
        all
    }

    /// Whether all open goals can be met; `None` if the search grew too large to tell.
    fn brute_force(&self, story: &Story, game: &Game) -> Option<bool> {
        let number = |name: &str| name[1..].parse::<usize>().unwrap();
        let areas: Vec<usize> = game.unlocked().map(|area| number(area)).collect();
        let object = |thing: &puzzles::story::Thing| {
            let home = if let Place::In(area) = &thing.place { Some(number(area)) } else { None };
            let item = number(thing.form.item());
            home.is_none_or(|home| areas.contains(&home)).then_some((
                item,
                *thing.form.get("on", story) == Value::Bool(true),
                home.filter(|_| item >= FIXED),
            ))
        };
        let patterns = || self.areas.iter().flat_map(|(goals, _)| goals);
        let goals: BTreeSet<Pattern> = game
            .puzzles()
            .map(|(_, puzzle)| {
                *patterns().find(|goal| term(goal) == puzzle.goal().to_string()).unwrap()
            })
            .collect();
        let mut queue = std::collections::VecDeque::from([(
            game.things().filter_map(|(_, thing)| object(thing)).collect::<Vec<_>>(),
            goals,
        )]);
        let mut seen = HashSet::new();
        while let Some((world, goals)) = queue.pop_front() {
            if goals.is_empty() {
                return Some(true);
            } else if seen.len() > 1500 {
                return None;
            }
            for (next, given) in self.successors(&world, &areas) {
                let state = (
                    next,
                    goals
                        .iter()
                        .copied()
                        .filter(|goal| !given.iter().any(|object| is_like(object, goal)))
                        .collect(),
                );
                queue.extend(seen.insert(state.clone()).then_some(state));
            }
        }
        Some(false)
    }
}

/// An item, whether it is on, and the area that it is fixed in.
type Object = (usize, bool, Option<usize>);

fn is_like(object: &Object, pattern: &Pattern) -> bool {
    object.0 == pattern.0 && pattern.1.is_none_or(|on| on == object.1)
}

#[derive(Debug, Default)]
struct Seen {
    puzzles: usize,
    two_open: usize,
    dead_ends: usize,
    detours: usize,
}

fn play_at_random(grammar: &Grammar, mode: Mode, choices: &[prop::sample::Index], seen: &mut Seen) {
    let Some(story) = grammar.story() else { return };
    let mut game = Game::new(&story, 0, mode, Difficulty::EASIEST);
    for (turn, choice) in choices.iter().enumerate() {
        if game.generate(&story, &Budget::unlimited()).is_err() || game.is_won(&story) {
            return;
        }
        take_everything(&story, &mut game);
        let (truth, verdict) = (
            grammar.brute_force(&story, &game),
            plan(&story, &game, "", &mut Budget::unlimited().with_work(3000)),
        );
        let offers = offers(&story, &game);
        seen.puzzles += 1;
        seen.two_open += usize::from(game.puzzles().count() > 1);
        match &verdict {
            Plan::Next { action, .. } => {
                assert_ne!(truth, Some(false));
                assert!(offers.iter().any(|(offer, _)| offer.rule == action.rule));
                seen.detours += usize::from(
                    game.puzzles()
                        .flat_map(|(_, puzzle)| puzzle.remaining())
                        .all(|step| step.inputs != action.inputs),
                );
            }
            Plan::OutOfReach => {
                assert!(mode == Mode::EveryRule && truth != Some(true));
                seen.dead_ends += usize::from(truth == Some(false));
                return;
            }
            Plan::Unknown => assert_eq!(mode, Mode::EveryRule),
            Plan::Done => unreachable!("an area is open"),
        }
        assert!(game.puzzles().all(|(_, puzzle)| puzzle.depth() <= 3));
        let (action, area) = choice.get(&offers);
        let was_last = game
            .puzzles()
            .filter(|(_, puzzle)| puzzle.remaining().count() == 1)
            .map(|(area, _)| area.clone())
            .collect::<Vec<_>>();
        let outcome = game.perform(&story, action, area).unwrap();
        assert!(
            mode == Mode::EveryRule
                || outcome.solved.len() <= 1
                    && outcome.solved.iter().all(|area| was_last.contains(area)),
            "a goal was met early"
        );
        if mode == Mode::OwnRules && turn % 5 == 3 {
            game.discard_puzzle(area);
        }
    }
}

#[test]
fn what_is_generated_can_be_won_random_play_never_strands_and_the_planner_is_right() {
    let seen = std::cell::RefCell::new(Seen::default());
    proptest!(seeded(1000), |(grammar in grammars(), choices in prop::collection::vec(any::<prop::sample::Index>(), 14))| {
        for mode in [Mode::OwnRules, Mode::EveryRule] {
            play_at_random(&grammar, mode, &choices, &mut seen.borrow_mut());
        }
    });
    let seen = seen.into_inner();
    assert!(
        seen.puzzles > 1000 && seen.two_open > 50 && seen.dead_ends > 10 && seen.detours > 10,
        "the cases were too tame: {seen:?}"
    );
}
