//! What a story can make, measured over many seeds.

use std::{collections::BTreeSet, ops::Range};

use rayon::prelude::*;

use super::{AreaRecord, Game, Mode, Name, StepRecord, Story, Term};
use crate::{
    Difficulty,
    search::{Budget, Progress},
};

/// Counts over the games of a range of seeds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Measures {
    /// How many were played to the end.
    pub won: usize,
    /// How many of those differ in some area's puzzle.
    pub distinct: usize,
    /// For each area, in the file's order.
    pub areas: Vec<AreaMeasures>,
    /// For each rule, in the file's order, how many steps used it.
    pub rule_uses: Vec<usize>,
}

/// Counts for one area.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AreaMeasures {
    /// Its name.
    pub area: Name,
    /// Puzzles that differ in more than the order of their steps.
    pub distinct: usize,
    /// The number of steps in each game's puzzle, sorted.
    pub steps: Vec<usize>,
    /// The depth of each game's puzzle, sorted.
    pub depths: Vec<usize>,
}

fn essence(record: &AreaRecord) -> (&Name, &Term, Vec<&StepRecord>) {
    let mut steps: Vec<&StepRecord> = record.steps.iter().collect();
    steps.sort();
    (&record.area, &record.goal, steps)
}

/// Plays each seed to its end, in parallel.
pub fn measure(
    story: &Story,
    seeds: Range<u64>,
    difficulty: Difficulty,
    progress: &Progress,
    budget: &Budget,
) -> Measures {
    progress.begin("playing", seeds.end.saturating_sub(seeds.start));
    let play = |seed| {
        progress.advance(1);
        Game::new(story, seed, Mode::OwnRules, difficulty).play_out(story, budget).ok()
    };
    let games: Vec<Vec<AreaRecord>> = seeds.into_par_iter().filter_map(play).collect();
    let mut rule_uses = vec![0; story.rules().last().map_or(0, |rule| rule.number + 1)];
    for step in games.iter().flatten().flat_map(|record| &record.steps) {
        rule_uses[step.rule] += 1;
    }
    let area = |area: &super::Area| {
        let records = || games.iter().flatten().filter(|record| record.area == area.name);
        let sorted = |of: fn(&AreaRecord) -> usize| {
            let mut values: Vec<usize> = records().map(of).collect();
            values.sort_unstable();
            values
        };
        let distinct = records().map(essence).collect::<BTreeSet<_>>().len();
        AreaMeasures {
            area: area.name.clone(),
            distinct,
            steps: sorted(|record| record.steps.len()),
            depths: sorted(|record| record.depth),
        }
    };
    let distinct = games
        .iter()
        .map(|game| game.iter().map(essence).collect::<Vec<_>>())
        .collect::<BTreeSet<_>>()
        .len();
    Measures {
        won: games.len(),
        distinct,
        areas: story.areas().iter().map(area).collect(),
        rule_uses,
    }
}
