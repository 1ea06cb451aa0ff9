//! Why a goal has no puzzle in one game, found by easing one thing at a time.

use crate::{
    search::Budget,
    story::{
        Area, Game, Goal, Name, Story, ThingId,
        format::MAX_DEPTH,
        generate::{Standard, Survey},
    },
};

/// A step of an earlier puzzle that changed or destroyed a piece of scenery.
#[derive(Clone)]
pub(super) struct Spending {
    pub thing: ThingId,
    pub rule: usize,
    /// The area whose puzzle it was.
    pub area: Name,
}

pub(super) fn too_shallow(goal: &Goal, limit: usize, enough: usize) -> String {
    format!(
        "the goal `{goal}` cannot be reached within the depth limit of {limit}; raise `max_depth` to {enough}"
    )
}

pub(super) fn used_up(
    story: &Story,
    spender: usize,
    area: Option<&Name>,
    item: &Name,
    needer: Option<&str>,
) -> String {
    let rule = &story.rules()[spender];
    let input = rule.inputs.iter().position(|input| story.is_a(item, &input.kind));
    let (verb, cure) = match input.and_then(|input| rule.fate(input)) {
        Some(_) => ("changes", "add a rule that changes it back, or another way".to_owned()),
        None => {
            ("uses up", format!("add it to the outputs of `{}`, or supply another", rule.action))
        }
    };
    let place = area.map(|area| format!(" in `{area}`")).unwrap_or_default();
    let needer = match needer {
        Some(needer) if needer == rule.action => "it needs a second time".into(),
        Some(needer) => format!("`{needer}` needs"),
        None => "the goal needs".into(),
    };
    format!("`{}`{place} {verb} the `{item}` that {needer}; {cure}", rule.action)
}

/// `is_certain` says that the search in this game tried every way, and did not give up.
pub(super) fn diagnose(
    story: &Story,
    game: &Game,
    spendings: &[Spending],
    area: &Area,
    goal: &Goal,
    is_certain: bool,
    budget: &Budget,
) -> String {
    let Survey { lengths, is_complete, is_foreseen } = game.survey(story, area, goal, budget);
    let attempt = |game: &Game, area: &Area| {
        game.with_puzzle(story, area, std::slice::from_ref(goal), 0, Standard::Any, budget).ok()
    };
    if is_foreseen {
        return format!(
            "the goal `{goal}` is met before `{}` opens, by scenery or by another puzzle; change it",
            area.name
        );
    }
    if let (Some((least, most)), Some((fewest, longest))) = (area.steps, lengths) {
        let [asked, found] =
            [(least, most), (fewest, longest)].map(|(least, most)| match most - least {
                0 => least.to_string(),
                _ => format!("{least} to {most}"),
            });
        let cause = if is_certain {
            format!("no puzzle for the goal `{goal}` has {asked} steps")
        } else {
            format!("the search for a puzzle of {asked} steps for the goal `{goal}` gave up")
        };
        let which = if is_complete { "its puzzles" } else { "those that were found" };
        return format!("{cause}: {which} have {found}; change `steps`");
    }
    let deeper = |max_depth| Area { max_depth, steps: None, ..area.clone() };
    if is_certain && let Some(deep) = attempt(game, &deeper(MAX_DEPTH as usize)) {
        let most = deep.puzzle(&area.name).map_or(MAX_DEPTH as usize, |puzzle| puzzle.depth());
        let enough =
            (area.max_depth + 1..most).find(|&depth| attempt(game, &deeper(depth)).is_some());
        return too_shallow(goal, area.max_depth, enough.unwrap_or(most));
    }
    for Spending { thing, rule, area: spender } in spendings.iter().filter(|_| is_certain) {
        let placed = |home: &Name| {
            Some((home.clone(), game.scenery(home).iter().find(|(_, id)| id == thing)?.0.clone()))
        };
        let Some((home, item)) = game.unlocked().find_map(placed) else { continue };
        let (richer, another) = game.with_another(story, &item, &home);
        if let Some(puzzle) = attempt(&richer, &deeper(area.max_depth))
            .as_ref()
            .and_then(|game| game.puzzle(&area.name))
        {
            let needer = puzzle.steps().iter().find(|step| step.inputs.contains(&another));
            let needer =
                needer.and_then(|step| step.rule(story)).map(|rule| &*story.rules()[rule].action);
            return format!(
                "the goal `{goal}` has no puzzle: {}",
                used_up(story, *rule, Some(spender), &item, needer)
            );
        }
    }
    if is_certain {
        format!(
            "no puzzle can be written for the goal `{goal}`: every way meets a goal too early, or needs a by-product that no step is for; put that first among its rule's outputs"
        )
    } else {
        format!(
            "the search for a puzzle for the goal `{goal}` gave up; lower `max_depth`, or make more items spawnable"
        )
    }
}
