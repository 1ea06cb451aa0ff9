//! What a story can make, measured over many seeds.

use std::{collections::BTreeSet, ops::Range};

use itertools::Itertools;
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
    /// The steps of a second game whose rule the first had, over games in the order of their seeds.
    pub met_before_second: Share,
    /// The same of a third game, and the two before it.
    pub met_before_third: Share,
    /// The actions that are in more than half of the games, with how many, the commonest first.
    pub common_actions: Vec<(String, usize)>,
    /// The puzzles outside start areas whose steps can be done in only one order.
    pub straight_chains: Share,
    /// The number of threads in each game, sorted.
    pub threads: Vec<usize>,
    /// Of the rules with several inputs and a `want`, those where it names all the others.
    pub telling_clues: Share,
    /// The numbers of those rules.
    pub telling_rules: Vec<usize>,
}

/// So many of so many. It displays as a percentage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Share {
    /// How many are so.
    pub part: usize,
    /// How many there are.
    pub whole: usize,
}

impl Share {
    fn of(cases: impl Iterator<Item = bool>) -> Self {
        cases.fold(Self::default(), |Self { part, whole }, is_so| Self {
            part: part + usize::from(is_so),
            whole: whole + 1,
        })
    }

    /// From 0 to 1; 0 if there are none at all.
    pub fn fraction(self) -> f64 {
        self.part as f64 / self.whole.max(1) as f64
    }
}

impl std::fmt::Display for Share {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{:.0}%", 100.0 * self.fraction())
    }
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

fn essence(record: &AreaRecord) -> (&Name, &Term, &[Term], Vec<&StepRecord>) {
    let mut steps: Vec<&StepRecord> = record.steps.iter().collect();
    steps.sort();
    (&record.area, &record.goal, &record.also, steps)
}

fn steps(game: &[AreaRecord]) -> impl Iterator<Item = &StepRecord> {
    game.iter().flat_map(|record| &record.steps)
}

fn met_before(games: &[Vec<AreaRecord>], earlier: usize) -> Share {
    Share::of(games.windows(earlier + 1).flat_map(|run| {
        let known: BTreeSet<usize> =
            run[..earlier].iter().flat_map(|game| steps(game)).map(|step| step.rule).collect();
        steps(&run[earlier]).map(move |step| known.contains(&step.rule))
    }))
}

fn common_actions(games: &[Vec<AreaRecord>]) -> Vec<(String, usize)> {
    let counts =
        games.iter().flat_map(|game| steps(game).map(|step| &step.action).unique()).counts();
    let common = counts.into_iter().filter(|(_, count)| 2 * count > games.len());
    common
        .map(|(action, count)| (action.clone(), count))
        .sorted_by(|a, b| (b.1, &a.0).cmp(&(a.1, &b.0)))
        .collect()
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
    let later = games
        .iter()
        .flatten()
        .filter(|record| story.area(&record.area).is_some_and(|area| !area.start));
    let rules = story.rules().iter().unique_by(|rule| rule.number);
    let clues: Vec<(usize, bool)> =
        rules.filter_map(|rule| Some((rule.number, rule.is_given_away(story)?))).collect();
    Measures {
        met_before_second: met_before(&games, 1),
        met_before_third: met_before(&games, 2),
        common_actions: common_actions(&games),
        straight_chains: Share::of(later.map(|record| record.is_straight)),
        threads: games
            .iter()
            .map(|game| game.iter().map(|record| record.threads).sum())
            .sorted()
            .collect(),
        telling_clues: Share::of(clues.iter().map(|(_, is_telling)| *is_telling)),
        telling_rules: clues
            .iter()
            .filter(|(_, is_telling)| *is_telling)
            .map(|(rule, _)| *rule)
            .collect(),
        won: games.len(),
        distinct,
        areas: story.areas().iter().map(area).collect(),
        rule_uses,
    }
}
