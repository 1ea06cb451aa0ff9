//! Monte Carlo tree search as an optimizer: it returns the best finished state it ever reached.

use rand::{RngExt, seq::IndexedRandom};

use super::{Budget, Exhausted, Random};

/// Something built by a finite series of choices and scored when no choice is left.
pub(crate) trait TreeProblem {
    type State: Clone;
    type Action: Copy + PartialEq;

    /// Appends the actions open in `state`; none if it is finished.
    fn actions(&self, state: &Self::State, actions: &mut Vec<Self::Action>);
    fn apply(&self, state: &mut Self::State, action: Self::Action);
    /// The worth of a finished state, zero or more.
    fn score(&self, state: &Self::State) -> f64;
}

pub(crate) struct MonteCarlo {
    /// Playouts before each choice is made final.
    pub playouts: usize,
    /// The constant of UCB1, for scores scaled so that the best so far is 1.
    pub exploration: f64,
}

struct Node<A> {
    untried: Vec<A>,
    children: Vec<(A, usize)>,
    visits: f64,
    total: f64,
}

impl<A> Node<A> {
    fn new<P: TreeProblem<Action = A>>(problem: &P, state: &P::State) -> Self {
        let mut untried = Vec::new();
        problem.actions(state, &mut untried);
        Self { untried, children: Vec::new(), visits: 0.0, total: 0.0 }
    }
}

struct Playout<P: TreeProblem> {
    actions: Vec<P::Action>,
    end: P::State,
    score: f64,
}

impl MonteCarlo {
    /// Searches from `state`, one unit of work to a playout.
    ///
    /// After each round of playouts the root moves one step along the best of them. Otherwise a
    /// small budget would shape only the first few of a long series of choices.
    pub fn search<P: TreeProblem>(
        &self,
        problem: &P,
        mut state: P::State,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<(P::State, f64), Exhausted> {
        let mut nodes = vec![Node::new(problem, &state)];
        let mut root = 0;
        let mut best = self.play_out(problem, &mut nodes, root, &state, 0.0, random);
        loop {
            for _ in 0..self.playouts {
                budget.spend(1)?;
                let playout = self.play_out(problem, &mut nodes, root, &state, best.score, random);
                if playout.score > best.score {
                    best = playout;
                }
            }
            if best.actions.is_empty() {
                return Ok((best.end, best.score));
            }
            let action = best.actions.remove(0);
            problem.apply(&mut state, action);
            let known = nodes[root]
                .children
                .iter()
                .find(|(taken, _)| *taken == action)
                .map(|child| child.1);
            root = known.unwrap_or_else(|| {
                nodes.push(Node::new(problem, &state));
                nodes.len() - 1
            });
        }
    }

    /// Selects a leaf, adds a node, plays at random to the end and books the score on the way back.
    fn play_out<P: TreeProblem>(
        &self,
        problem: &P,
        nodes: &mut Vec<Node<P::Action>>,
        root: usize,
        state: &P::State,
        best_score: f64,
        random: &mut Random,
    ) -> Playout<P> {
        let mut state = state.clone();
        let (mut path, mut actions) = (vec![root], Vec::new());
        let mut at = root;
        while nodes[at].untried.is_empty()
            && let Some((action, child)) = self.select(nodes, at, best_score)
        {
            problem.apply(&mut state, action);
            actions.push(action);
            path.push(child);
            at = child;
        }
        if !nodes[at].untried.is_empty() {
            let choice = random.random_range(0..nodes[at].untried.len());
            let (action, child) = (nodes[at].untried.swap_remove(choice), nodes.len());
            problem.apply(&mut state, action);
            actions.push(action);
            path.push(child);
            nodes[at].children.push((action, child));
            nodes.push(Node::new(problem, &state));
        }
        let mut open = Vec::new();
        loop {
            open.clear();
            problem.actions(&state, &mut open);
            let Some(&action) = open.choose(random) else { break };
            problem.apply(&mut state, action);
            actions.push(action);
        }
        let score = problem.score(&state);
        for node in path {
            nodes[node].visits += 1.0;
            nodes[node].total += score;
        }
        Playout { actions, end: state, score }
    }

    fn select<A: Copy>(
        &self,
        nodes: &[Node<A>],
        parent: usize,
        best_score: f64,
    ) -> Option<(A, usize)> {
        // The standard library's logarithm may differ between platforms, and seeds must not.
        let log_visits = libm::log(nodes[parent].visits);
        let promise = |&(_, child): &(A, usize)| {
            let Node { visits, total, .. } = nodes[child];
            total / visits
                + self.exploration
                    * best_score.max(f64::MIN_POSITIVE)
                    * (log_visits / visits).sqrt()
        };
        nodes[parent].children.iter().copied().max_by(|a, b| promise(a).total_cmp(&promise(b)))
    }
}
