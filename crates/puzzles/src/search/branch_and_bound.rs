//! Branch and bound: the best set of a given size, when part of a set already limits its worth.

use super::{Budget, Exhausted};

/// The indices, in rising order, of the `size` candidates that score highest together.
///
/// `bound` scores a whole set exactly. For a smaller one it gives a score that no set containing
/// it can beat, or `None` if no such set will do. Ties go to the set that comes first, so putting
/// promising candidates early makes the search faster. Each call of `bound` is a unit of work.
///
/// ```
/// use puzzles::search::{Budget, branch_and_bound};
///
/// // Three numbers whose nearest two are as far apart as can be.
/// let nearest = |set: &[&u32]| Some(set.windows(2).map(|pair| pair[1] - pair[0]).min().unwrap_or(u32::MAX));
/// let best = branch_and_bound(&[1, 2, 6, 8, 15], 3, nearest, &mut Budget::unlimited());
/// assert_eq!(best, Ok(Some((vec![0, 3, 4], 7))));
/// ```
///
/// # Errors
///
/// If the budget runs out first, which proves nothing.
pub fn branch_and_bound<T, S: Ord + Clone>(
    candidates: &[T],
    size: usize,
    bound: impl Fn(&[&T]) -> Option<S>,
    budget: &mut Budget,
) -> Result<Option<(Vec<usize>, S)>, Exhausted> {
    let mut search =
        Search { candidates, size, bound, budget, chosen: Vec::new(), set: Vec::new(), best: None };
    if size > 0 {
        search.extend(&(0..candidates.len()).collect::<Vec<_>>())?;
    }
    Ok(search.best)
}

struct Search<'a, T, S, F> {
    candidates: &'a [T],
    size: usize,
    bound: F,
    budget: &'a mut Budget,
    chosen: Vec<usize>,
    set: Vec<&'a T>,
    best: Option<(Vec<usize>, S)>,
}

impl<T, S: Ord + Clone, F: Fn(&[&T]) -> Option<S>> Search<'_, T, S, F> {
    fn beats_best(&self, score: &S) -> bool {
        self.best.as_ref().is_none_or(|(_, best)| score > best)
    }

    /// A candidate that spoils the set as it stands spoils every larger one, so deeper levels
    /// choose only among those that passed here.
    fn extend(&mut self, open: &[usize]) -> Result<(), Exhausted> {
        self.budget.spend(open.len() as u64)?;
        let mut promising = Vec::new();
        for &index in open {
            self.set.push(&self.candidates[index]);
            promising.extend(
                (self.bound)(&self.set)
                    .filter(|score| self.beats_best(score))
                    .map(|score| (index, score)),
            );
            self.set.pop();
        }
        for (place, (index, score)) in promising.iter().enumerate() {
            if !self.beats_best(score) {
                continue;
            }
            self.chosen.push(*index);
            self.set.push(&self.candidates[*index]);
            if self.chosen.len() == self.size {
                self.best = Some((self.chosen.clone(), score.clone()));
            } else {
                let later =
                    promising[place + 1..].iter().filter(|(_, score)| self.beats_best(score));
                self.extend(&later.map(|(index, _)| *index).collect::<Vec<_>>())?;
            }
            self.chosen.pop();
            self.set.pop();
        }
        Ok(())
    }
}
