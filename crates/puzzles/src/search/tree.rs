//! Tree search: breadth first, depth first, best first and Monte Carlo, over any problem.

use std::{
    cmp::Ordering,
    collections::{BinaryHeap, VecDeque},
    hash::Hash,
};

use rand::seq::{IndexedRandom, SliceRandom};
use rustc_hash::FxHashSet;

use super::{
    Ending, Quest, Random,
    monte_carlo::{Exploration, MonteCarlo},
};

/// Something built by a series of choices.
pub trait TreeProblem {
    /// What has been built so far. Memory is counted by its size, so it should own no heap.
    type State: Clone;
    /// One choice.
    type Action: Copy + PartialEq;
    /// Whether two series of choices can lead to one state, so that states must be remembered.
    const HAS_TRANSPOSITIONS: bool = true;

    /// Appends the actions open in `state`; none if it is finished.
    fn actions(&self, state: &Self::State, actions: &mut Vec<Self::Action>);
    /// Makes a choice.
    fn apply(&self, state: &mut Self::State, action: Self::Action);
    /// The worth of a state, zero or more.
    fn score(&self, state: &Self::State) -> f64;

    /// Any open action, for rollouts. `scratch` is there to be reused.
    fn random_action(
        &self,
        state: &Self::State,
        scratch: &mut Vec<Self::Action>,
        random: &mut Random,
    ) -> Option<Self::Action> {
        scratch.clear();
        self.actions(state, scratch);
        scratch.choose(random).copied()
    }
}

/// A way to walk a tree. Siblings are taken in random order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TreeSearch {
    /// The shallowest node first.
    BreadthFirst,
    /// The newest node first.
    DepthFirst,
    /// The highest score first, and of equals the deepest.
    BestFirst,
    /// UCT, with the spread of the children's mean scores as each node's exploration constant.
    /// Rollouts only steer: a solution must be a node of the tree.
    MonteCarlo {
        /// The most actions in a rollout.
        rollout: usize,
    },
}

impl TreeSearch {
    /// Searches from `root` until the quest ends.
    pub fn run<P: TreeProblem<State: Eq + Hash>>(
        self,
        problem: &P,
        root: P::State,
        random: &mut Random,
        quest: &mut Quest<P::State>,
    ) -> Ending {
        let walked = match self {
            Self::BreadthFirst => walk::<P, VecDeque<_>>(problem, root, random, quest),
            Self::DepthFirst => walk::<P, Vec<_>>(problem, root, random, quest),
            Self::BestFirst => walk::<P, BinaryHeap<_>>(problem, root, random, quest),
            Self::MonteCarlo { rollout } => {
                MonteCarlo { exploration: Exploration::Spread, rollout }
                    .explore(problem, root, random, quest)
            }
        };
        walked.err().unwrap_or(Ending::Stuck)
    }
}

fn walk<P: TreeProblem<State: Eq + Hash>, F: Frontier<Open<P::State>>>(
    problem: &P,
    root: P::State,
    random: &mut Random,
    quest: &mut Quest<P::State>,
) -> Result<(), Ending> {
    let (mut frontier, mut seen, mut actions) = (F::default(), FxHashSet::default(), Vec::new());
    let mut visit = |state: P::State, depth: usize, frontier: &mut F| {
        if P::HAS_TRANSPOSITIONS && !seen.insert(state.clone()) {
            return Ok(());
        }
        let score = problem.score(&state);
        quest.offer(&state, score, depth)?;
        frontier.put(Open { state, score, depth });
        // A table that is about to double holds its old and its new self at once.
        let entries = (frontier.size() + seen.len()) * 3;
        quest.hold(entries * size_of::<Open<P::State>>())
    };
    visit(root, 0, &mut frontier)?;
    while let Some(parent) = frontier.take() {
        actions.clear();
        problem.actions(&parent.state, &mut actions);
        actions.shuffle(random);
        for &action in &actions {
            let mut child = parent.state.clone();
            problem.apply(&mut child, action);
            visit(child, parent.depth + 1, &mut frontier)?;
        }
    }
    Ok(())
}

/// A node that waits to be expanded.
struct Open<S> {
    state: S,
    score: f64,
    depth: usize,
}

impl<S> Ord for Open<S> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.score.total_cmp(&other.score).then(self.depth.cmp(&other.depth))
    }
}

impl<S> PartialOrd for Open<S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<S> PartialEq for Open<S> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<S> Eq for Open<S> {}

/// The three searches differ only in which waiting node they take next.
trait Frontier<T>: Default {
    fn put(&mut self, node: T);
    fn take(&mut self) -> Option<T>;
    fn size(&self) -> usize;
}

macro_rules! frontier {
    ($collection:ident, $put:ident, $take:ident) => {
        impl<T: Ord> Frontier<T> for $collection<T> {
            fn put(&mut self, node: T) {
                self.$put(node);
            }

            fn take(&mut self) -> Option<T> {
                self.$take()
            }

            fn size(&self) -> usize {
                self.len()
            }
        }
    };
}

frontier!(VecDeque, push_back, pop_front);
frontier!(Vec, push, pop);
frontier!(BinaryHeap, push, pop);
