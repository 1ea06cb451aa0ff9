//! The toolkit for exhaustive search.

use std::fmt::Debug;

use puzzles::search::{
    Cancel, Exhausted, Progress, best_of,
    ranking::{Combinations, Multisets, Permutations, Product, Ranking, Tuples},
};

/// Increment, rank and unrank agree on every item, in rising order, and wrap round at the end.
fn walk<G: Ranking<Item: Ord + Clone + Debug>>(
    space: &G,
    count: u64,
    is_valid: impl Fn(&G::Item) -> bool,
) {
    assert_eq!(space.max_rank(), count);
    let mut item = space.unrank(0);
    for rank in 0..count {
        assert!(is_valid(&item), "{item:?}");
        assert_eq!((space.rank(&item), &space.unrank(rank)), (rank, &item));
        let before = item.clone();
        assert_eq!(space.increment(&mut item), rank + 1 < count);
        assert!(item > before || rank + 1 == count);
    }
    assert_eq!(item, space.unrank(0));
}

#[test]
fn combinations_match_the_papers_table() {
    let space = Combinations::new(20, 4).unwrap();
    let table = [
        (0, [0, 1, 2, 3]),
        (1, [0, 1, 2, 4]),
        (2, [0, 1, 2, 5]),
        (4841, [15, 16, 17, 19]),
        (4842, [15, 16, 18, 19]),
        (4843, [15, 17, 18, 19]),
        (4844, [16, 17, 18, 19]),
    ];
    for (rank, item) in table {
        assert_eq!(space.unrank(rank), item);
    }
    walk(&space, 4845, |item| item.is_sorted_by(|a, b| a < b) && item[3] < 20);
}

#[test]
fn every_space_walks_in_order() {
    let distinct = |item: &Vec<usize>| {
        (0..item.len()).all(|slot| item[slot] < 6 && !item[..slot].contains(&item[slot]))
    };
    walk(&Combinations::new(5, 0).unwrap(), 1, Vec::is_empty);
    walk(&Combinations::new(6, 6).unwrap(), 1, distinct);
    walk(&Multisets::new(4, 3).unwrap(), 20, |item| item.is_sorted() && item[2] < 4);
    walk(&Permutations::new(6).unwrap(), 720, distinct);
    walk(&Permutations::partial(6, 3).unwrap(), 120, distinct);
    walk(&Tuples::new(3, 4).unwrap(), 81, |item| item.iter().all(|&digit| digit < 3));
    let pair =
        Product::new(Combinations::new(4, 2).unwrap(), Permutations::new(3).unwrap()).unwrap();
    walk(&Product::new(pair, Multisets::new(2, 2).unwrap()).unwrap(), 108, |((_, order), _)| {
        distinct(order)
    });
}

#[test]
fn the_largest_spaces_work_and_larger_ones_are_refused() {
    let space = Combinations::new(64, 32).unwrap();
    assert_eq!(space.rank(&space.unrank(space.max_rank() / 3)), space.max_rank() / 3);
    assert_eq!(Combinations::new(56, 10).unwrap().max_rank(), 35_607_051_480);
    assert!(Combinations::new(100, 50).is_none() && Combinations::new(3, 4).is_none());
    assert!(Permutations::new(20).is_some() && Permutations::new(21).is_none());
    assert!(Product::new(space.clone(), space).is_none());
}

#[test]
fn best_of_agrees_with_sorting_and_reports_and_cancels() {
    let space = Permutations::new(7).unwrap();
    let score = |item: &Vec<usize>| {
        (item[0] != 3).then(|| item.windows(2).map(|pair| pair[0].abs_diff(pair[1])).sum::<usize>())
    };
    let mut all: Vec<_> = (0..space.max_rank())
        .map(|rank| space.unrank(rank))
        .filter_map(|item| Some((item.clone(), score(&item)?)))
        .collect();
    all.sort_by_key(|(_, score)| std::cmp::Reverse(*score));
    let (progress, cancel) = (Progress::new(), Cancel::new());
    assert_eq!(best_of(&space, 9, score, &progress, &cancel).unwrap(), all[..9]);
    assert_eq!(progress.fraction(), 1.0);
    cancel.cancel();
    assert_eq!(best_of(&space, 9, score, &progress, &cancel), Err(Exhausted));
}
