//! Monte Carlo tree search, to find a node that meets a goal or to build the best finished state.

use rand::RngExt;

use super::{Budget, Ending, Exhausted, Quest, Random, tree::TreeProblem};

/// Keeps a node whose children all look alike exploring.
const LEAST_SPREAD: f64 = 1e-3;

/// The constant of UCB1.
#[derive(Clone, Copy)]
pub(crate) enum Exploration {
    /// Fixed, for scores scaled so that the best so far is 1.
    Relative(f64),
    /// At each node, the best mean score of its children less the worst (Bhaumik et al.).
    Spread,
}

pub(crate) struct MonteCarlo {
    pub exploration: Exploration,
    /// The most random actions after a new node.
    pub rollout: usize,
}

struct Node<A> {
    /// Not listed until the node is first selected, which most never are.
    untried: Option<Vec<A>>,
    children: Vec<(A, usize)>,
    visits: f64,
    total: f64,
    /// Everything below it has been seen, so an exploration does not come back.
    is_spent: bool,
}

struct Tree<A> {
    nodes: Vec<Node<A>>,
    root: usize,
    bytes: usize,
}

impl<A> Tree<A> {
    fn new() -> Self {
        let mut tree = Self { nodes: Vec::new(), root: 0, bytes: 0 };
        tree.add();
        tree
    }

    fn add(&mut self) -> usize {
        // Vectors may be twice as large as what they hold.
        self.bytes += 2 * (size_of::<Node<A>>() + size_of::<(A, usize)>());
        self.nodes.push(Node {
            untried: None,
            children: Vec::new(),
            visits: 0.0,
            total: 0.0,
            is_spent: false,
        });
        self.nodes.len() - 1
    }
}

struct Playout<P: TreeProblem> {
    actions: Vec<P::Action>,
    /// The last node of the tree on the way, and its depth.
    leaf: (P::State, usize),
    /// That node, if there was nothing new to add below it.
    dead_end: Option<usize>,
    end: P::State,
    score: f64,
}

impl MonteCarlo {
    /// Grows one tree from `root`, and offers each new node to the quest.
    pub(super) fn explore<P: TreeProblem>(
        &self,
        problem: &P,
        root: P::State,
        random: &mut Random,
        quest: &mut Quest<P::State>,
    ) -> Result<(), Ending> {
        quest.offer(&root, problem.score(&root), 0)?;
        let mut tree = Tree::new();
        while !tree.nodes[tree.root].is_spent {
            let Playout { leaf: (leaf, depth), dead_end, .. } =
                self.play_out(problem, &mut tree, &root, 1.0, random);
            match dead_end {
                Some(node) => tree.nodes[node].is_spent = true,
                None => quest.offer(&leaf, problem.score(&leaf), depth)?,
            }
            quest.hold(tree.bytes)?;
        }
        Ok(())
    }

    /// The best finished state that was ever reached, at one unit of work to a playout.
    ///
    /// After each round of `playouts` the root moves one step along the best of them. Otherwise a
    /// small budget would shape only the first few of a long series of choices.
    pub fn build<P: TreeProblem>(
        &self,
        problem: &P,
        mut state: P::State,
        playouts: usize,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<(P::State, f64), Exhausted> {
        let mut tree = Tree::new();
        let mut best = self.play_out(problem, &mut tree, &state, 0.0, random);
        loop {
            for _ in 0..playouts {
                budget.spend(1)?;
                let playout = self.play_out(problem, &mut tree, &state, best.score, random);
                if playout.score > best.score {
                    best = playout;
                }
            }
            if best.actions.is_empty() {
                return Ok((best.end, best.score));
            }
            let action = best.actions.remove(0);
            problem.apply(&mut state, action);
            let known = tree.nodes[tree.root].children.iter().find(|(taken, _)| *taken == action);
            tree.root = known.map(|child| child.1).unwrap_or_else(|| tree.add());
        }
    }

    /// Selects a leaf, adds a node, plays on at random and books the score on the way back.
    fn play_out<P: TreeProblem>(
        &self,
        problem: &P,
        tree: &mut Tree<P::Action>,
        state: &P::State,
        best_score: f64,
        random: &mut Random,
    ) -> Playout<P> {
        let mut state = state.clone();
        let (mut path, mut actions) = (vec![tree.root], Vec::new());
        let (mut at, mut is_new) = (tree.root, false);
        while !is_new {
            let untried = tree.nodes[at].untried.get_or_insert_with(|| {
                let mut open = Vec::new();
                problem.actions(&state, &mut open);
                tree.bytes += open.capacity() * size_of::<P::Action>();
                open
            });
            is_new = !untried.is_empty();
            let step = if is_new {
                let step = (untried.swap_remove(random.random_range(0..untried.len())), tree.add());
                tree.nodes[at].children.push(step);
                Some(step)
            } else {
                self.select(&tree.nodes, at, best_score)
            };
            let Some((action, child)) = step else { break };
            problem.apply(&mut state, action);
            actions.push(action);
            path.push(child);
            at = child;
        }
        let (leaf, mut scratch) = ((state.clone(), actions.len()), Vec::new());
        for _ in 0..self.rollout {
            let Some(action) = problem.random_action(&state, &mut scratch, random) else { break };
            problem.apply(&mut state, action);
            actions.push(action);
        }
        let score = problem.score(&state);
        for node in path {
            tree.nodes[node].visits += 1.0;
            tree.nodes[node].total += score;
        }
        Playout { actions, leaf, dead_end: (!is_new).then_some(at), end: state, score }
    }

    fn select<A: Copy>(
        &self,
        nodes: &[Node<A>],
        parent: usize,
        best_score: f64,
    ) -> Option<(A, usize)> {
        let children = &nodes[parent].children;
        let mean = |&(_, child): &(A, usize)| nodes[child].total / nodes[child].visits;
        let constant = match self.exploration {
            Exploration::Relative(constant) => constant * best_score.max(f64::MIN_POSITIVE),
            Exploration::Spread => {
                let means = children.iter().map(mean);
                (means.clone().reduce(f64::max)? - means.reduce(f64::min)?).max(LEAST_SPREAD)
            }
        };
        // The standard library's logarithm may differ between platforms, and seeds must not.
        let log_visits = libm::log(nodes[parent].visits);
        let promise =
            |step: &(A, usize)| mean(step) + constant * (log_visits / nodes[step.1].visits).sqrt();
        let open = children.iter().filter(|step| !nodes[step.1].is_spent);
        let promises = open.map(|step| (promise(step), *step));
        promises.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, step)| step)
    }
}
