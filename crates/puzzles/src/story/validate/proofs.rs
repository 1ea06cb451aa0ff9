//! Proofs that a goal can be reached in no game at all. Each grants more than any game could have.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::causes;
use crate::{
    Difficulty,
    search::Budget,
    story::{
        Area, Form, Game, Goal, Map, Mode, Name, Story, Stuck,
        format::MAX_DEPTH,
        generate::{Prospects, Standard},
        planner::{Fact, Net, Problem, Shortage},
        supply::Supply,
        world::{Object, World},
    },
};

const HASTY_WORK: u64 = 1_000;
const WORK: u64 = 40_000;

/// Why a goal cannot be reached, if that can be proven.
pub(super) fn disprove(
    story: &Story,
    area: &Area,
    goal: &Goal,
    is_hasty: bool,
    budget: &Budget,
) -> Option<String> {
    let mut scenery = World::default();
    for item in &area.scenery {
        scenery.add(Object::new(Form::new(item, story), &area.name, story));
    }
    let ids: Vec<_> = scenery.things.keys().copied().collect();
    if scenery.meeting(story, &goal.terms(), &ids).is_some() {
        return Some(format!(
            "the goal `{goal}` is met by the scenery before play begins; change one or the other"
        ));
    }
    // The areas that may be open before it is solved, itself among them.
    let open = if Map::is_drawn(story) && !area.start {
        story.areas().iter().collect()
    } else {
        Map::whole(story).opening(story, |other| other.name != area.name)
    };
    out_of_depth(story, area, goal, &open)
        .or_else(|| {
            short_of_things(
                story,
                goal,
                &open,
                &mut budget.fork(if is_hasty { HASTY_WORK } else { WORK }),
            )
        })
        .or_else(|| {
            (open.len() == 1).then(|| beyond_the_generator(story, area, goal, is_hasty, budget))?
        })
}

fn out_of_depth(story: &Story, area: &Area, goal: &Goal, open: &[&Area]) -> Option<String> {
    let (terms, limit) = (goal.terms(), area.max_depth);
    if Prospects::among(story, area, open).can_reach(&terms, limit) {
        return None;
    }
    let mut prospects = Prospects::among(story, area, open);
    if open.len() > 1 {
        let rules_of = |other: &&Area| {
            let mut prospects = Prospects::among(story, other, &[]);
            prospects.granted = Some(Supply::new(story));
            prospects.rules_towards_goals(true)
        };
        let earlier: BTreeSet<usize> =
            open.iter().filter(|other| other.name != area.name).flat_map(rules_of).collect();
        prospects.granted = Some(Supply::within(story, open, |rule| earlier.contains(&rule)));
    }
    match (limit..=MAX_DEPTH as usize).find(|&depth| prospects.can_reach(&terms, depth)) {
        Some(depth) if depth == limit => None,
        Some(depth) => Some(causes::too_shallow(goal, limit, depth)),
        None => Some(format!(
            "the goal `{goal}` cannot be reached in `{}`; {}",
            area.name,
            lack(story, area, goal, open)
        )),
    }
}

/// What is missing, for a goal that no depth would bring within reach.
fn lack(story: &Story, area: &Area, goal: &Goal, open: &[&Area]) -> String {
    let supply = Supply::within(story, open, |_| true);
    let mut terms = goal.terms();
    let mut seen = BTreeSet::new();
    let mut cure = "add a rule that has it as its first output".to_owned();
    // Follows one rule back after another, to a thing that nothing makes.
    while let Some(term) = terms.iter().find(|term| seen.is_empty() || !supply.offers(term)) {
        let items = story.items_of(&term.kind);
        let mut ways = items.flat_map(|item| {
            let main = story.yielding(&item.name).iter().filter(|(_, output)| *output == 0);
            main.filter_map(|&(rule, _)| {
                Some((rule, story.rules()[rule].regress(0, &term.narrowed_to(&item.name), story)?))
            })
        });
        let Some((rule, inputs)) = ways.find(|(rule, _)| seen.insert(*rule)) else { break };
        drop(ways);
        let action = &story.rules()[rule].action;
        cure = match inputs.iter().find(|input| !supply.offers(input)) {
            Some(input) => {
                format!("`{action}` needs `{input}`, which is in no area that is open by then")
            }
            None => format!(
                "`{action}` needs or makes an item whose `areas` or `spawn_on` leave out `{}`",
                area.name
            ),
        };
        terms = inputs;
    }
    cure
}

/// The planner's proof, with all the scenery and no end of whatever can be spawned.
fn short_of_things(
    story: &Story,
    goal: &Goal,
    open: &[&Area],
    budget: &mut Budget,
) -> Option<String> {
    let (mut world, mut endless) = (World::default(), Vec::new());
    let areas: Vec<Name> = open.iter().map(|area| area.name.clone()).collect();
    for area in open {
        for item in area.scenery.iter().filter_map(|item| story.item(item)) {
            let mut object = Object::new(Form::new(&item.name, story), &area.name, story);
            if item.shared == Some(true) {
                let sharing = open.iter().filter(|other| other.scenery.contains(&item.name));
                object.homes =
                    object.homes.map(|_| sharing.map(|other| other.name.clone()).collect());
            }
            world.add(object);
        }
        let spawnable = story.items().iter().filter(|item| area.can_spawn(item));
        endless.extend(
            spawnable.map(|item| Object::new(Form::new(&item.name, story), &area.name, story)),
        );
    }
    for form in story.player_forms() {
        world.add(Object { form, homes: None });
    }
    let goals = [goal.terms()];
    let net = Net::new(
        story,
        &Problem { endless: &endless, ..Problem::new(&world, &goals, &areas) },
        budget,
    )
    .ok()?;
    if net.any_way(budget) != Ok(None) {
        return None;
    }
    let is_scenery = |kind: &&Name| {
        story.item(kind).is_some_and(|item| !item.starts_carryable() && !item.is_player)
    };
    if !goals[0].iter().map(|term| &term.kind).filter(is_scenery).all_unique() {
        let cure = "put all that it asks of one thing in one pair of brackets";
        return Some(format!(
            "the goal `{goal}` cannot be reached: each term needs a thing of its own; {cure}"
        ));
    }
    let cause = net.shortage(&mut budget.fork(WORK)).map_or_else(
        || "what its rules need is never in one area, or in the right state, at one time; make a tool `carryable`, or add a rule".into(),
        |shortage| describe(story, &shortage),
    );
    Some(format!("the goal `{goal}` cannot be reached: {cause}"))
}

fn describe(story: &Story, Shortage { fact, spender, needer }: &Shortage) -> String {
    let action = &story.rules()[*spender].action;
    let Fact::Thing(Object { form, .. }) = fact else {
        return format!("`{action}` is needed more than `once`; remove that, or add another way");
    };
    let needer = needer.map(|needer| &story.rules()[needer].action);
    causes::used_up(story, *spender, None, form.item(), needer.map(String::as_str))
}

/// The first area's world is the same in every game, so one whole search settles it.
fn beyond_the_generator(
    story: &Story,
    area: &Area,
    goal: &Goal,
    is_hasty: bool,
    budget: &Budget,
) -> Option<String> {
    let game = Game::new(story, 0, Mode::OwnRules, Difficulty::EASIEST);
    if game.waiting() != Some(&area.name) {
        return None;
    }
    let standard = if is_hasty { Standard::BRIEF } else { Standard::PATIENT };
    let outcome = game.with_puzzle(story, area, std::slice::from_ref(goal), 0, standard, budget);
    matches!(outcome, Err(Stuck::NoPuzzle(_)))
        .then(|| causes::diagnose(story, &game, &[], area, goal, true, budget))
}
