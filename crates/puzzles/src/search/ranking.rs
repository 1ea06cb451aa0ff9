//! Spaces of content in which every item has a number, so that they can be split among threads,
//! stored as bit arrays and searched without repetition (Sturtevant and Ota, 2018).
//!
//! All orders are lexicographic. A space whose size does not fit in a `u64` cannot be built.
//!
//! ```
//! use puzzles::search::ranking::{Combinations, Product, Ranking, Tuples};
//!
//! // Three of nine cells, each holding one of 24 pieces.
//! let panels = Product::new(Combinations::new(9, 3).unwrap(), Tuples::new(24, 3).unwrap()).unwrap();
//! assert_eq!(panels.max_rank(), 1_161_216);
//! assert_eq!(panels.unrank(25), (vec![0, 1, 2], vec![0, 1, 1]));
//! ```

/// A numbered space of content. Its functions may panic on a rank or item that is not of the space.
pub trait Ranking {
    /// One piece of content.
    type Item;

    /// How many items there are. Ranks run from 0 to just below this.
    fn max_rank(&self) -> u64;
    /// The number of an item.
    fn rank(&self, item: &Self::Item) -> u64;
    /// The item with a number.
    fn unrank(&self, rank: u64) -> Self::Item;

    /// Turns an item into the next. The last wraps round to the first, and gives `false`.
    fn increment(&self, item: &mut Self::Item) -> bool {
        let next = (self.rank(item) + 1) % self.max_rank();
        *item = self.unrank(next);
        next > 0
    }
}

/// The number of ways to choose `k` of `n`, if it fits.
pub fn binomial(n: usize, k: usize) -> Option<u64> {
    let Some(rest) = n.checked_sub(k) else { return Some(0) };
    (0..k.min(rest)).try_fold(1_u64, |ways, i| {
        u64::try_from(u128::from(ways) * (n - i) as u128 / (i + 1) as u128).ok()
    })
}

/// `k` different numbers below `n`, in rising order: like pieces on a board.
#[derive(Clone, Debug)]
pub struct Combinations {
    n: usize,
    k: usize,
    /// `ways[j][spare]` is the number of ways to choose `j` of `j + spare`.
    ways: Vec<Vec<u64>>,
}

impl Combinations {
    /// `None` if `k` is above `n` or the space is too large.
    pub fn new(n: usize, k: usize) -> Option<Self> {
        let spare = n.checked_sub(k)?;
        binomial(n, k)?;
        let row = |j| (0..=spare).map(|spare| binomial(j + spare, j)).collect();
        Some(Self { n, k, ways: (0..=k).map(row).collect::<Option<_>>()? })
    }

    /// How many items agree up to `slot` and have a greater number there than `place`.
    fn beyond(&self, slot: usize, place: usize) -> u64 {
        let left = self.k - slot;
        (self.n - 1 - place).checked_sub(left).map_or(0, |spare| self.ways[left][spare])
    }
}

impl Ranking for Combinations {
    type Item = Vec<usize>;

    fn max_rank(&self) -> u64 {
        self.ways[self.k][self.n - self.k]
    }

    fn rank(&self, item: &Vec<usize>) -> u64 {
        self.max_rank()
            - 1
            - item.iter().enumerate().map(|(slot, &place)| self.beyond(slot, place)).sum::<u64>()
    }

    fn unrank(&self, rank: u64) -> Vec<usize> {
        let (mut later, mut place) = (self.max_rank() - 1 - rank, 0);
        let next = |slot| {
            while self.beyond(slot, place) > later {
                place += 1;
            }
            later -= self.beyond(slot, place);
            place += 1;
            place - 1
        };
        (0..self.k).map(next).collect()
    }

    fn increment(&self, item: &mut Vec<usize>) -> bool {
        let movable = (0..self.k).rfind(|&slot| item[slot] < self.n - self.k + slot);
        let (slot, first) = movable.map_or((0, 0), |slot| (slot, item[slot] + 1));
        for (place, next) in item[slot..].iter_mut().zip(first..) {
            *place = next;
        }
        movable.is_some()
    }
}

/// `k` numbers below `m` that never fall: a handful of pieces whose order does not matter.
#[derive(Clone, Debug)]
pub struct Multisets(Combinations);

impl Multisets {
    /// `None` if there is no type to choose or the space is too large.
    pub fn new(m: usize, k: usize) -> Option<Self> {
        Combinations::new(m.checked_sub(1)?.checked_add(k)?, k).map(Self)
    }
}

// Adding its slot to each number turns a multiset into a combination, in the same order.
impl Ranking for Multisets {
    type Item = Vec<usize>;

    fn max_rank(&self) -> u64 {
        self.0.max_rank()
    }

    fn rank(&self, item: &Vec<usize>) -> u64 {
        self.0.rank(&item.iter().enumerate().map(|(slot, kind)| kind + slot).collect())
    }

    fn unrank(&self, rank: u64) -> Vec<usize> {
        self.0.unrank(rank).into_iter().enumerate().map(|(slot, place)| place - slot).collect()
    }

    fn increment(&self, item: &mut Vec<usize>) -> bool {
        let movable = item.iter().rposition(|&kind| kind < self.0.n - self.0.k);
        let (slot, kind) = movable.map_or((0, 0), |slot| (slot, item[slot] + 1));
        item[slot..].fill(kind);
        movable.is_some()
    }
}

/// `k` different numbers below `n`, in any order: unlike pieces on a board.
#[derive(Clone, Copy, Debug)]
pub struct Permutations {
    n: usize,
    k: usize,
    count: u64,
}

impl Permutations {
    /// The orders of all `n` numbers. `None` if the space is too large.
    pub fn new(n: usize) -> Option<Self> {
        Self::partial(n, n)
    }

    /// The k-permutations. `None` if `k` is above `n` or the space is too large.
    pub fn partial(n: usize, k: usize) -> Option<Self> {
        let count = (n.checked_sub(k)?..n)
            .try_fold(1_u64, |count, below| count.checked_mul(below as u64 + 1))?;
        Some(Self { n, k, count })
    }
}

impl Ranking for Permutations {
    type Item = Vec<usize>;

    fn max_rank(&self) -> u64 {
        self.count
    }

    fn rank(&self, item: &Vec<usize>) -> u64 {
        item.iter().enumerate().fold(0, |rank, (slot, number)| {
            let unused_below = number - item[..slot].iter().filter(|used| *used < number).count();
            rank * (self.n - slot) as u64 + unused_below as u64
        })
    }

    fn unrank(&self, mut rank: u64) -> Vec<usize> {
        let mut item = vec![0; self.k];
        for slot in (0..self.k).rev() {
            let choices = (self.n - slot) as u64;
            let number = (rank % choices) as usize;
            rank /= choices;
            item[slot] = number;
            for later in item[slot + 1..].iter_mut().filter(|later| **later >= number) {
                *later += 1;
            }
        }
        item
    }

    fn increment(&self, item: &mut Vec<usize>) -> bool {
        let first_unused =
            |used: &[usize], from| (from..self.n).find(|number| !used.contains(number));
        let raised = (0..self.k)
            .rev()
            .find_map(|slot| Some((slot, first_unused(&item[..slot], item[slot] + 1)?)));
        item.truncate(raised.map_or(0, |(slot, _)| slot));
        item.extend(raised.map(|(_, number)| number));
        while item.len() < self.k {
            item.extend(first_unused(item, 0));
        }
        raised.is_some()
    }
}

/// `k` numbers below `m`, freely repeated: a type of piece for each of `k` places.
#[derive(Clone, Copy, Debug)]
pub struct Tuples {
    m: usize,
    k: usize,
    count: u64,
}

impl Tuples {
    /// `None` if there is no type to choose or the space is too large.
    pub fn new(m: usize, k: usize) -> Option<Self> {
        let count = (m as u64).checked_pow(k.try_into().ok()?)?;
        (m > 0).then_some(Self { m, k, count })
    }
}

impl Ranking for Tuples {
    type Item = Vec<usize>;

    fn max_rank(&self) -> u64 {
        self.count
    }

    fn rank(&self, item: &Vec<usize>) -> u64 {
        item.iter().fold(0, |rank, &digit| rank * self.m as u64 + digit as u64)
    }

    fn unrank(&self, rank: u64) -> Vec<usize> {
        let base = self.m as u64;
        (0..self.k as u32).rev().map(|place| (rank / base.pow(place) % base) as usize).collect()
    }

    fn increment(&self, item: &mut Vec<usize>) -> bool {
        item.iter_mut().rev().any(|digit| {
            *digit = (*digit + 1) % self.m;
            *digit > 0
        })
    }
}

/// An item of one space with an item of another. Products nest.
#[derive(Clone, Debug)]
pub struct Product<A, B>(A, B);

impl<A: Ranking, B: Ranking> Product<A, B> {
    /// `None` if the space is too large.
    pub fn new(slow: A, fast: B) -> Option<Self> {
        slow.max_rank().checked_mul(fast.max_rank()).map(|_| Self(slow, fast))
    }
}

impl<A: Ranking, B: Ranking> Ranking for Product<A, B> {
    type Item = (A::Item, B::Item);

    fn max_rank(&self) -> u64 {
        self.0.max_rank() * self.1.max_rank()
    }

    fn rank(&self, (slow, fast): &Self::Item) -> u64 {
        self.0.rank(slow) * self.1.max_rank() + self.1.rank(fast)
    }

    fn unrank(&self, rank: u64) -> Self::Item {
        (self.0.unrank(rank / self.1.max_rank()), self.1.unrank(rank % self.1.max_rank()))
    }

    fn increment(&self, (slow, fast): &mut Self::Item) -> bool {
        self.1.increment(fast) || self.0.increment(slow)
    }
}

/// The numbers below a count, for searching content that is already in a list.
#[derive(Clone, Copy, Debug)]
pub struct Indices(pub usize);

impl Ranking for Indices {
    type Item = usize;

    fn max_rank(&self) -> u64 {
        self.0 as u64
    }

    fn rank(&self, index: &usize) -> u64 {
        *index as u64
    }

    fn unrank(&self, rank: u64) -> usize {
        rank as usize
    }
}
