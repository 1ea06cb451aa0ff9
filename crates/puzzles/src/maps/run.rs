//! One search for one map.

use rand::{RngExt, SeedableRng};

use super::{
    Configuration, Map, Measures, Representation, Settings,
    grid::{Grid, with_grid},
    representation::{Draft, Narrow, Task, Turtle, Wide},
    settings::Method,
    tiles::Tiles,
};
use crate::search::{Budget, Ending, Quest, Random, optimize::Genes};

/// A film takes a frame whenever the evaluations have grown by this fraction.
const FRAME_SPACING: u64 = 24;

/// What a search came to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Run {
    /// Why it ended.
    pub ending: Ending,
    /// The best map, whether or not it meets the goal.
    pub map: Map,
    /// That map's measures.
    pub measures: Measures,
    /// That map's fitness.
    pub fitness: f64,
    /// That map's depth in the tree, or the optimizer's step or generation that made it.
    pub depth: usize,
    /// The greatest depth reached.
    pub deepest: usize,
    /// Maps scored, not counting the ends of rollouts.
    pub evaluations: u64,
    /// The percentage of empty tiles that it started from.
    pub start: u32,
    /// The course of the search, if it was [filmed](Configuration::film).
    pub frames: Vec<Frame>,
}

impl Run {
    /// Whether the map meets the goal.
    pub fn is_solved(&self) -> bool {
        self.ending == Ending::Solved
    }
}

/// A moment of a search.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// Maps scored so far.
    pub evaluations: u64,
    /// The map being looked at.
    pub map: Map,
    /// Its fitness.
    pub fitness: f64,
    /// The best fitness so far.
    pub best: f64,
}

impl Configuration {
    /// Searches on one thread. The seed fixes the result, unless the time runs out first.
    pub fn search(&self, settings: &Settings, seed: u64, budget: &Budget) -> Run {
        self.run(settings, seed, budget, false)
    }

    /// The same search, keeping a few hundred frames: all the first, and ever fewer later.
    pub fn film(&self, settings: &Settings, seed: u64, budget: &Budget) -> Run {
        self.run(settings, seed, budget, true)
    }

    fn run(&self, settings: &Settings, seed: u64, budget: &Budget, films: bool) -> Run {
        let ((width, height), start) = (settings.size(), settings.start(seed));
        with_grid!(grid = width, height => {
            let emptiness = f64::from(start) / 100.0;
            let task = Task { grid: &grid, settings, fitness: self.fitness, emptiness };
            self.pursue(&task, &Shoot { grid: &grid, budget, start, films }, seed)
        })
    }

    fn pursue<T: Tiles>(&self, task: &Task<T>, shoot: &Shoot<T>, seed: u64) -> Run {
        let random = &mut Random::seed_from_u64(seed);
        let search = match task.settings.method(self.algorithm) {
            Method::Optimizer(optimizer) => {
                return shoot.record(|map| map, |quest| optimizer.run(task, random, quest));
            }
            Method::Tree(search) => search,
        };
        let mut root = Draft { map: task.random(random), place: 0 };
        let search = |quest: &mut Quest<Draft<T>>| match self.representation {
            Representation::Narrow => search.run(&Narrow::new(task, random), root, random, quest),
            Representation::Turtle => {
                root.place = random.random_range(0..task.count()) as u16;
                search.run(&Turtle(task), root, random, quest)
            }
            Representation::Wide => {
                search.run(&Wide { task, start: root.map }, root, random, quest)
            }
        };
        shoot.record(|draft| &draft.map, search)
    }
}

/// Turns a search over any kind of state into a [`Run`].
struct Shoot<'a, T> {
    grid: &'a Grid<T>,
    budget: &'a Budget,
    start: u32,
    films: bool,
}

impl<T: Tiles> Shoot<'_, T> {
    fn record<S: Clone>(
        &self,
        map_of: fn(&S) -> &T,
        search: impl FnOnce(&mut Quest<S>) -> Ending,
    ) -> Run {
        let (mut frames, mut evaluations, mut due, mut best) = (Vec::new(), 0, 0, 0.0_f64);
        let mut camera = |state: &S, fitness: f64| {
            (evaluations, best) = (evaluations + 1, best.max(fitness));
            if evaluations >= due || fitness >= 1.0 {
                frames.push(Frame {
                    evaluations,
                    map: self.grid.map(map_of(state)),
                    fitness,
                    best,
                });
                due = evaluations + evaluations / FRAME_SPACING;
            }
        };
        let mut quest = Quest::new(1.0, self.budget);
        if self.films {
            quest = quest.watched_by(&mut camera);
        }
        // One large map can take milliseconds to score.
        if size_of::<T>() > size_of::<u128>() {
            quest = quest.always_polling();
        }
        let ending = search(&mut quest);
        let best =
            quest.best().cloned().expect("every search scores a map before it looks at the clock");
        let (map, deepest, evaluations) =
            (map_of(&best.value), quest.deepest(), quest.evaluations());
        Run {
            ending,
            map: self.grid.map(map),
            measures: self.grid.measure(*map),
            fitness: best.score,
            depth: best.depth,
            deepest,
            evaluations,
            start: self.start,
            frames,
        }
    }
}
