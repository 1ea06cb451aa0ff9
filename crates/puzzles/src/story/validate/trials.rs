//! Plays trial games, to see that every goal comes up and that puzzles meet their standards.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{
    causes::{self, Spending},
    proofs,
};
use crate::{
    Difficulty,
    search::Budget,
    story::{
        Area, Finding, Game, Goal, Map, Mode, Name, Story, Stuck, Topic,
        generate::{Shortfall, Standard},
    },
};

/// Each area is played in this many games.
const TRIAL_GAMES: usize = 8;
/// A goal that they do not reach is looked for in at most this many more.
const FURTHER_GAMES: u64 = 200;

/// A game as one of its areas was about to get its puzzle, and what came of that.
struct Opening {
    area: Name,
    game: Game,
    spendings: Vec<Spending>,
    outcome: Result<(Option<usize>, Option<Shortfall>), Stuck>,
}

struct Trial {
    openings: Vec<Opening>,
    /// How many threads it had, if it was played to the end.
    threads: Option<usize>,
}

/// With no standard given, the game is the one that a player would get.
fn play(story: &Story, seed: u64, standard: Option<Standard>, budget: &Budget) -> Trial {
    let (mut openings, mut spendings) = (Vec::new(), Vec::new());
    let mut game = Game::new(story, seed, Mode::OwnRules, Difficulty::ALL[seed as usize % 5]);
    let records = game.play_with(story, |game| {
        while let Some(area) = game.waiting().and_then(|area| story.area(area)) {
            let before = game.clone();
            let outcome = match standard {
                Some(standard) => game
                    .with_puzzle(story, area, &area.goals, 0, standard, budget)
                    .map(|new| *game = new),
                None => game.generate_next(story, budget),
            };
            let puzzle = game.puzzle(&area.name);
            let goal =
                puzzle.and_then(|puzzle| area.goals.iter().position(|goal| puzzle.is_for(goal)));
            openings.push(Opening {
                area: area.name.clone(),
                game: before,
                spendings: spendings.clone(),
                outcome: outcome
                    .clone()
                    .map(|()| (goal, puzzle.and_then(|puzzle| puzzle.shortfall))),
            });
            outcome?;
            for step in puzzle.into_iter().flat_map(|puzzle| puzzle.steps()) {
                let altered = step.inputs.iter().filter(|&&id| step.alters(id));
                spendings.extend(altered.filter_map(|&thing| {
                    Some(Spending { thing, rule: step.rule(story)?, area: area.name.clone() })
                }));
            }
        }
        Ok(())
    });
    Trial {
        openings,
        threads: records.ok().map(|records| records.iter().map(|record| record.threads).sum()),
    }
}

/// Seeds whose maps have every area often enough, and the areas that none of them has.
fn seeds(story: &Story) -> (Vec<u64>, Vec<&Area>) {
    let mut counts: Vec<(&Area, usize)> = story.areas().iter().map(|area| (area, 0)).collect();
    let is_useful = |seed: &u64| {
        let lacking = counts.iter().any(|(_, count)| *count < TRIAL_GAMES);
        let Some(map) = lacking.then(|| Map::draw(story, *seed)) else { return false };
        let is_useful =
            counts.iter().any(|(area, count)| *count < TRIAL_GAMES && map.has(&area.name));
        for (area, count) in counts.iter_mut().filter(|_| is_useful) {
            *count += usize::from(map.has(&area.name));
        }
        is_useful
    };
    let seeds = (0..FURTHER_GAMES).filter(is_useful).collect();
    (seeds, counts.into_iter().filter(|(_, count)| *count == 0).map(|(area, _)| area).collect())
}

pub(super) fn findings(story: &Story, budget: &Budget) -> Vec<Finding> {
    let (seeds, never_drawn) = seeds(story);
    // Proving an area hopeless is the slow case, and a third stuck game would say no more.
    let (first, rest) = seeds.split_at(seeds.len().min(2));
    let play_all = |seeds: &[u64]| -> Vec<Trial> {
        seeds.par_iter().map(|&seed| play(story, seed, None, budget)).collect()
    };
    let mut trials = play_all(first);
    if trials.iter().any(|trial| trial.threads.is_some()) {
        trials.extend(play_all(rest));
    }
    let openings: Vec<&Opening> = trials.iter().flat_map(|trial| &trial.openings).collect();
    let of = |area: &Area| -> Vec<&Opening> {
        openings.iter().copied().filter(|opening| opening.area == area.name).collect()
    };

    let mut findings: Vec<Finding> = story
        .areas()
        .par_iter()
        .flat_map_iter(|area| goal_findings(story, area, &of(area), budget))
        .collect();
    if budget.poll().is_err() {
        let message = "the check gave up before its trial games were over".into();
        return vec![story.sources.warning(story.sources.start(Topic::Areas), message)];
    }
    findings.extend(story.areas().iter().flat_map(|area| shortfalls(story, area, &of(area))));
    findings.extend(missing_threads(story, &trials));
    findings.extend(never_drawn.into_iter().map(|area| {
        let cure = "ease `exits`, `needs` or `excludes`, or remove it";
        story.sources.warning(
            area.spot,
            format!("the area `{}` is in none of {FURTHER_GAMES} games; {cure}", area.name),
        )
    }));
    findings
}

fn goal_findings(
    story: &Story,
    area: &Area,
    openings: &[&Opening],
    budget: &Budget,
) -> Vec<Finding> {
    let attempt = |opening: &Opening, goal: &Goal, standard| {
        opening
            .game
            .with_puzzle(story, area, std::slice::from_ref(goal), 0, standard, budget)
            .map(drop)
    };
    let diagnose = |opening: &Opening, goal: &Goal, outcome| {
        let is_certain = matches!(outcome, Err(Stuck::NoPuzzle(_)));
        causes::diagnose(story, &opening.game, &opening.spendings, area, goal, is_certain, budget)
    };
    let stuck = openings.iter().find(|opening| opening.outcome.is_err());
    let mut further: Option<Vec<Opening>> = None;
    let mut findings = Vec::new();
    for (index, goal) in area.goals.iter().enumerate() {
        let came_up = openings
            .iter()
            .any(|opening| matches!(opening.outcome, Ok((Some(own), _)) if own == index));
        let is_reached = came_up
            || openings.iter().any(|opening| attempt(opening, goal, Standard::BRIEF).is_ok());
        if let Some(proof) = (!is_reached)
            .then(|| proofs::disprove(story, area, goal, openings.is_empty(), budget))
            .flatten()
        {
            findings.push(story.sources.error(goal.spot, proof));
        } else if let Some(opening) = stuck {
            let cause = diagnose(opening, goal, opening.outcome.clone().map(drop));
            findings.push(
                story
                    .sources
                    .error(goal.spot, format!("with seed {}, {cause}", opening.game.seed())),
            );
        } else if let Some(first) = openings.first().filter(|_| !is_reached) {
            let outcome = attempt(first, goal, Standard::PATIENT);
            if outcome.is_ok() {
                continue;
            }
            let further = further.get_or_insert_with(|| further_openings(story, area, budget));
            let games = openings.len() + further.len();
            let reached = further
                .par_iter()
                .filter(|opening| attempt(opening, goal, Standard::Plain(2)).is_ok())
                .count();
            let message = match reached {
                0 => format!(
                    "none of {games} trial games could have this goal, though others may; with seed {}, {}",
                    first.game.seed(),
                    diagnose(first, goal, outcome)
                ),
                _ => format!(
                    "the goal `{goal}` is rare: {reached} of {games} trial games could have it"
                ),
            };
            findings.push(story.sources.warning(goal.spot, message));
        }
    }
    findings
}

/// An area's openings in more games, as many as the story's size allows.
fn further_openings(story: &Story, area: &Area, budget: &Budget) -> Vec<Opening> {
    let games = if area.start {
        0
    } else {
        (40_000 / story.rules().len().max(1) as u64).min(FURTHER_GAMES)
    };
    let trials = (0..games)
        .into_par_iter()
        .map(|game| play(story, FURTHER_GAMES + game, Some(Standard::BRIEF), budget));
    trials
        .flat_map_iter(|trial| trial.openings)
        .filter(|opening| opening.area == area.name)
        .collect()
}

fn shortfalls(story: &Story, area: &Area, openings: &[&Opening]) -> Vec<Finding> {
    let mut seeds = BTreeMap::<Shortfall, Vec<u64>>::new();
    for opening in openings {
        if let Ok((_, Some(shortfall))) = opening.outcome {
            seeds.entry(shortfall).or_default().push(opening.game.seed());
        }
    }
    let finding = |(shortfall, seeds): (Shortfall, Vec<u64>)| {
        let what = match shortfall {
            Shortfall::NeedlessSteps => "may have needless steps, since none without them was found; lower the least of `steps`, or add longer ways".into(),
            Shortfall::Unproven => "may have a shorter way, since the search for one gave up; lower `steps` or `max_depth`".into(),
            Shortfall::Shortcut => "opens or has a shorter way through another area; give each area tools of its own".into(),
            Shortfall::Branches => format!("begins with fewer than {} branches; add rules with several inputs that must be made", area.branches),
            // Another area may make up for it.
            Shortfall::Thread => return None,
        };
        let games =
            format!("in {} of {} trial games (seed {})", seeds.len(), openings.len(), seeds[0]);
        Some(
            story
                .sources
                .warning(area.spot, format!("{games} the puzzle of `{}` {what}", area.name)),
        )
    };
    seeds.into_iter().filter_map(finding).collect()
}

fn missing_threads(story: &Story, trials: &[Trial]) -> Option<Finding> {
    let short: Vec<usize> = trials
        .iter()
        .filter_map(|trial| trial.threads)
        .filter(|&had| had < story.threads())
        .collect();
    let message = format!(
        "{} of {} trial games have fewer than {} threads, down to {}; add rules on early scenery that need what only a later area has",
        short.len(),
        trials.len(),
        story.threads(),
        short.iter().min()?
    );
    let start = story.sources.start(Topic::Settings);
    Some(story.sources.warning(story.sources.seek(start, "threads"), message))
}
