//! Exhaustive search: evaluate everything, keep the best.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::{Cancel, Exhausted, Progress, ranking::Ranking};

/// Threads take ranks in runs, unranking the first and incrementing through the rest.
const LONGEST_RUN: u64 = 4096;

/// The `keep` items of a space with the highest scores, best first.
///
/// `evaluate` gives `None` for an item that will not do. Ties go to the lower rank, so the result
/// does not depend on the number of threads. Scores must be comparable: no NaN.
///
/// ```
/// use puzzles::search::{Cancel, Progress, best_of, ranking::Combinations};
///
/// // Three posts on a line of ten cells, with the nearest two as far apart as can be.
/// let nearest = |posts: &Vec<usize>| posts.windows(2).map(|pair| pair[1] - pair[0]).min();
/// let best = best_of(&Combinations::new(10, 3).unwrap(), 1, nearest, &Progress::new(), &Cancel::new());
/// assert_eq!(best, Ok(vec![(vec![0, 4, 8], 4)]));
/// ```
///
/// # Errors
///
/// If the flag is raised.
pub fn best_of<G, S>(
    space: &G,
    keep: usize,
    evaluate: impl Fn(&G::Item) -> Option<S> + Sync,
    progress: &Progress,
    cancel: &Cancel,
) -> Result<Vec<(G::Item, S)>, Exhausted>
where
    G: Ranking + Sync,
    S: PartialOrd + Send,
{
    let total = space.max_rank();
    progress.begin("evaluating", total);
    let run = (total / 256).clamp(1, LONGEST_RUN);
    let trim = |mut found: Vec<(u64, S)>| {
        found.sort_by(|a, b| b.1.partial_cmp(&a.1).unwrap_or(Ordering::Equal).then(a.0.cmp(&b.0)));
        found.truncate(keep);
        found
    };
    let search_run = |index: u64| {
        let ranks = index * run..(index * run).saturating_add(run).min(total);
        let (mut item, mut found) = (space.unrank(ranks.start), Vec::new());
        for rank in ranks.clone() {
            if cancel.is_cancelled() {
                return Err(Exhausted);
            }
            found.extend(evaluate(&item).map(|score| (rank, score)));
            space.increment(&mut item);
        }
        progress.advance(ranks.end - ranks.start);
        Ok(trim(found))
    };
    let best = (0..total.div_ceil(run)).into_par_iter().map(search_run).try_reduce(
        Vec::new,
        |mut left, right| {
            left.extend(right);
            Ok(trim(left))
        },
    )?;
    Ok(best.into_iter().map(|(rank, score)| (space.unrank(rank), score)).collect())
}
