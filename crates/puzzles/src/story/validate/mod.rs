//! Finds what is wrong with a story: in its names, in what it can supply, and in play.

mod names;
mod supply;

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashSet;

pub(super) use self::{names::check_names, supply::check_supply};
use super::{Area, Finding, Form, Game, Goal, Mode, Name, Story, Stuck, Term, generate::Prospects};
use crate::{Difficulty, search::Budget};

/// How many games are played. Goals are tried in each until they have been reached once.
const TRIAL_GAMES: u64 = 8;

/// What [`Story::read`] cannot see. Errors: goals that cannot be reached, and games that get stuck.
/// Warnings: rules and items that no puzzle can use.
pub fn validate(story: &Story, budget: &Budget) -> Vec<Finding> {
    let mut findings = unreachable_goals(story, budget);
    findings.extend(unused(story));
    findings
}

fn unreachable_goals(story: &Story, budget: &Budget) -> Vec<Finding> {
    let (mut tried, mut reached, mut stuck) = (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
    for seed in 0..TRIAL_GAMES {
        let outcome = Game::new(story, seed, Mode::OwnRules, Difficulty::ALL[seed as usize % 5])
            .play_with(story, |game| {
                for area in story.areas().iter().filter(|area| {
                    game.is_unlocked(&area.name)
                        && !game.is_solved(&area.name)
                        && game.puzzle(&area.name).is_none()
                }) {
                    for (index, goal) in area.goals.iter().enumerate() {
                        let key = (area.name.clone(), index);
                        if !reached.contains(&key)
                            && game
                                .with_puzzle(story, area, std::slice::from_ref(goal), 0, budget)
                                .is_ok()
                        {
                            reached.insert(key.clone());
                        }
                        tried.insert(key);
                    }
                }
                game.generate(story, budget)
            });
        if let Err(Stuck::NoPuzzle(area)) = outcome {
            // A second stuck game would say no more, and proving an area hopeless is the slow case.
            if !stuck.insert((area, seed)) || stuck.len() > 1 {
                break;
            }
        }
    }
    let mut findings = Vec::new();
    for (area, index) in
        tried.difference(&reached).filter_map(|(area, index)| Some((story.area(area)?, *index)))
    {
        findings.push(
            story
                .sources
                .error(area.goals[index].spot, why_unreachable(story, area, &area.goals[index])),
        );
    }
    if let Some((area, seed)) = stuck
        .first()
        .filter(|_| findings.is_empty())
        .and_then(|(area, seed)| Some((story.area(area)?, seed)))
    {
        findings.push(
            story.sources.error(
                area.spot,
                format!("with seed {seed}, {}", Stuck::NoPuzzle(area.name.clone())),
            ),
        );
    }
    findings
}

fn all_scenery(story: &Story) -> impl Iterator<Item = Form> {
    story.areas().iter().flat_map(|area| &area.scenery).map(|item| Form::new(item, story))
}

fn why_unreachable(story: &Story, area: &Area, goal: &Goal) -> String {
    let (term, limit) = (&goal.term, area.max_depth);
    let mut prospects = Prospects::new(story, &area.name, all_scenery(story));
    let mut can_make =
        |depth| prospects.bindings(term).any(|need| !prospects.ways_to(&need, depth).is_empty());
    match (1..=super::format::MAX_DEPTH as usize).find(|&depth| can_make(depth)) {
        _ if area.scenery.iter().any(|item| Form::new(item, story).matches(term, story)) => {
            format!(
                "the goal `{term}` is met by the scenery before play begins; change one or the other"
            )
        }
        Some(depth) if depth > limit => format!(
            "the goal `{term}` cannot be reached within the depth limit of {limit}; raise `max_depth` to {depth}"
        ),
        Some(_) => format!(
            "the goal `{term}` cannot be reached within the depth limit of {limit}: it is met already, or every way uses something up twice, \
             needs what is in another area, or misses `steps`; add a rule or a spawnable item"
        ),
        None => format!(
            "the goal `{term}` cannot be reached in `{}`; add a rule that has it as its first output",
            area.name
        ),
    }
}

/// Follows rules back from each goal, granting that all scenery and all earlier products are there.
fn unused(story: &Story) -> Vec<Finding> {
    let mut rules: BTreeSet<usize> =
        story.rules().iter().filter(|rule| rule.fails.is_some()).map(|rule| rule.number).collect();
    let mut items: FxHashSet<Name> = FxHashSet::default();
    let supply = supply::Supply::new(story);
    for area in story.areas() {
        let mut queue: VecDeque<(Term, usize)> =
            area.goals.iter().map(|goal| (goal.term.clone(), area.max_depth)).collect();
        let mut seen = FxHashSet::default();
        while let Some((term, depth)) = queue.pop_front() {
            for item in story.items_of(&term.kind) {
                let need = Term { kind: item.name.clone(), props: term.props.clone() };
                if !supply.offers(&need) || seen.len() > MOST_NEEDS || !seen.insert(need.clone()) {
                    continue;
                }
                items.insert(item.name.clone());
                for &(rule, _) in story
                    .yielding(&item.name)
                    .iter()
                    .filter(|(_, output)| *output == 0 && depth > 0)
                {
                    let rule = &story.rules()[rule];
                    let Some(inputs) = rule
                        .regress(0, &need, story)
                        .filter(|inputs| inputs.iter().all(|input| supply.offers(input)))
                    else {
                        continue;
                    };
                    rules.insert(rule.number);
                    queue.extend(inputs.into_iter().map(|input| (input, depth - 1)));
                }
            }
        }
    }
    for rule in story.rules().iter().filter(|rule| rules.contains(&rule.number)) {
        let risked = rule.inputs.iter().filter(|_| rule.fails.is_some()).map(|term| &term.kind);
        let made = rule
            .origins
            .iter()
            .zip(&rule.outputs)
            .filter(|(origin, _)| !matches!(origin, super::rule::Origin::Kept(_)))
            .map(|(_, term)| &term.kind);
        let contained = rule.inputs.iter().chain(&rule.outputs).filter_map(Term::contents);
        items.extend(
            risked
                .chain(made)
                .chain(contained)
                .flat_map(|kind| story.items_of(kind))
                .map(|item| item.name.clone()),
        );
    }

    let mut findings = Vec::new();
    for item in story.items().iter().filter(|item| !items.contains(&item.name)) {
        findings.push(story.sources.warning(item.spot, format!("no puzzle can use the item `{}`; put it in a rule that leads to a goal, or remove it", item.name)));
    }
    for rule in story.rules().iter().filter(|rule| rules.insert(rule.number)) {
        findings.push(story.sources.warning(
            rule.spot,
            format!(
                "no puzzle can use the rule `{}`; within the depth limits, no goal needs `{}`",
                rule.action, rule.outputs[0]
            ),
        ));
    }
    findings
}

/// Properties can combine in very many ways; past this many, the rest are taken as seen.
const MOST_NEEDS: usize = 100_000;
