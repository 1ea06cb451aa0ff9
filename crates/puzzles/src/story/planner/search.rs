//! Best-first search of the net, over stubborn sets.

use std::{cmp::Reverse, collections::BinaryHeap, rc::Rc};

use rustc_hash::FxHashMap;

use super::{ENDLESS, Net, PLENTY, Path, estimate::Estimator};
use crate::search::{Budget, Exhausted};

/// So many table entries of an estimate are one unit of work.
const ENTRIES_PER_UNIT: usize = 1024;

struct Node {
    counts: Rc<[u8]>,
    steps: usize,
    /// The node before, and the move from it.
    from: Option<(usize, usize)>,
}

impl Net {
    /// A way of at most `most` steps. Without a limit, counts are cut off at `PLENTY`.
    pub(super) fn search(
        &self,
        most: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Option<Path>, Exhausted> {
        if self.is_won(&self.start) {
            return Ok(Some(Vec::new()));
        }
        let (plenty, limit) = most.map_or((PLENTY, usize::MAX / 2), |most| (ENDLESS, most));
        let mut estimator = Estimator::new(self);
        if estimator.steps_left(&self.start, limit).is_none() {
            return budget.spend(1 + (estimator.work / ENTRIES_PER_UNIT) as u64).map(|()| None);
        }
        let mut nodes = vec![Node { counts: self.start[..].into(), steps: 0, from: None }];
        let mut fewest = FxHashMap::from_iter([(nodes[0].counts.clone(), 0)]);
        let mut open = BinaryHeap::from([(Reverse(0), 0)]);
        while let Some((_, at)) = open.pop() {
            let counts = nodes[at].counts.clone();
            for index in self.stubborn_moves(&counts) {
                let step = &self.moves[index];
                let steps = nodes[at].steps + usize::from(step.deed.is_some());
                let Some(next) = self.after(&counts, step, plenty).filter(|_| steps <= limit)
                else {
                    continue;
                };
                if fewest.get(&next[..]).is_some_and(|&known| known <= steps || most.is_none()) {
                    continue;
                }
                let (next, from): (Rc<[u8]>, _) = (next.into(), Some((at, index)));
                if self.is_won(&next) {
                    let moves = std::iter::successors(from, |&(node, _)| nodes[node].from);
                    let mut path: Path = moves.map(|(_, step)| step).collect();
                    path.reverse();
                    return Ok(Some(path));
                }
                fewest.insert(next.clone(), steps);
                let left = estimator.steps_left(&next, limit - steps);
                budget
                    .spend(1 + (std::mem::take(&mut estimator.work) / ENTRIES_PER_UNIT) as u64)?;
                budget.hold(fewest.len() * (next.len() + 120))?;
                if let Some(left) = left {
                    open.push((Reverse(steps + 2 * left), nodes.len()));
                    nodes.push(Node { counts: next, steps, from });
                }
            }
        }
        Ok(None)
    }

    /// Possible moves of which some shortest way begins with one, after Valmari. Moves that do not
    /// affect each other are thus tried in one order only.
    fn stubborn_moves(&self, counts: &[u8]) -> Vec<usize> {
        let goal = (0..self.goals).find(|&goal| counts[goal] == 0);
        let mut pending: Vec<usize> = goal.map_or(Vec::new(), |goal| self.givers[goal].clone());
        let (mut is_in_set, mut possible) = (vec![false; self.moves.len()], Vec::new());
        let mut is_sought = vec![false; self.facts.len()];
        while let Some(index) = pending.pop() {
            if std::mem::replace(&mut is_in_set[index], true) {
                continue;
            }
            let step = &self.moves[index];
            let lacking = step.needs.iter().filter(|&&(fact, amount)| counts[fact] < amount);
            match lacking.min_by_key(|&&(fact, _)| (!is_sought[fact], self.givers[fact].len())) {
                Some(&(fact, _)) if is_sought[fact] => {}
                Some(&(fact, _)) => {
                    is_sought[fact] = true;
                    pending.extend(&self.givers[fact]);
                }
                None => {
                    possible.push(index);
                    let scarce = step.losses.iter().filter(|&&(fact, _)| counts[fact] < ENDLESS);
                    pending.extend(scarce.flat_map(|&(fact, _)| &self.takers[fact]));
                }
            }
        }
        possible
    }
}
