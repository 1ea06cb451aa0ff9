//! An algorithm, a representation and a fitness function: one row of the comparison.

use std::fmt;

use super::Fitness;

/// Four tree searches and four optimizers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    /// `bfs`.
    BreadthFirst,
    /// `dfs`.
    DepthFirst,
    /// `best-first`.
    BestFirst,
    /// `mcts`.
    MonteCarlo,
    /// `hill-climb`.
    HillClimbing,
    /// `annealing`.
    Annealing,
    /// `es`.
    EvolutionStrategy,
    /// `ga`.
    GeneticAlgorithm,
}

impl Algorithm {
    /// The tree searches, then the optimizers.
    pub const ALL: [Self; 8] = [
        Self::BreadthFirst,
        Self::DepthFirst,
        Self::BestFirst,
        Self::MonteCarlo,
        Self::HillClimbing,
        Self::Annealing,
        Self::EvolutionStrategy,
        Self::GeneticAlgorithm,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        ["bfs", "dfs", "best-first", "mcts", "hill-climb", "annealing", "es", "ga"][self as usize]
    }

    /// Whether it needs a [`Representation`].
    pub fn is_tree_search(self) -> bool {
        (self as usize) < Self::HillClimbing as usize
    }
}

/// How a tree search changes a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Representation {
    /// The tiles come up in a random order, and each is flipped or left.
    Narrow,
    /// A turtle steps to a neighbouring tile, or flips the one it is on.
    Turtle,
    /// Any tile may be flipped that has not been yet.
    Wide,
}

impl Representation {
    /// All three.
    pub const ALL: [Self; 3] = [Self::Narrow, Self::Turtle, Self::Wide];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        ["narrow", "turtle", "wide"][self as usize]
    }
}

/// How to search, and for what.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Configuration {
    /// The search.
    pub algorithm: Algorithm,
    /// Ignored by the optimizers, which change the map directly.
    pub representation: Representation,
    /// The goal.
    pub fitness: Fitness,
}

impl Configuration {
    /// Bhaumik et al.'s 48: 12 tree searches and 4 optimizers, for each of the 3 goals.
    pub fn all() -> Vec<Self> {
        let all = itertools::iproduct!(Fitness::ALL, Algorithm::ALL, Representation::ALL);
        all.map(|(fitness, algorithm, representation)| Self { algorithm, representation, fitness })
            .filter(|each| {
                each.algorithm.is_tree_search() || each.representation == Representation::Wide
            })
            .collect()
    }

    /// The representation, if the algorithm has one.
    pub fn representation_used(&self) -> Option<Representation> {
        self.algorithm.is_tree_search().then_some(self.representation)
    }
}

/// The algorithm and any representation, such as `dfs wide`.
impl fmt::Display for Configuration {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.representation_used() {
            Some(representation) => {
                write!(f, "{} {}", self.algorithm.name(), representation.name())
            }
            None => f.write_str(self.algorithm.name()),
        }
    }
}
