//! What the kinds' solvers and generators share.

mod branch_and_bound;
mod budget;
mod compose;
mod exhaustive;
pub(crate) mod monte_carlo;
pub mod optimize;
mod progress;
mod quest;
mod race;
pub mod ranking;
pub(crate) mod sat;
pub mod tree;

pub use branch_and_bound::branch_and_bound;
pub use budget::{Budget, Cancel, Exhausted};
pub use compose::Composition;
pub use exhaustive::best_of;
pub use progress::Progress;
pub use quest::{Candidate, Ending, Quest};
pub(crate) use race::race;

/// The random generator behind every puzzle: PCG XSL 128/64 (MCG), the same on all platforms.
pub type Random = rand_pcg::Pcg64Mcg;

/// The positions of the bits that are set, lowest first.
#[inline]
pub(crate) fn bits<W: num_traits::PrimInt>(mut set: W) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        (!set.is_zero()).then(|| {
            let bit = set.trailing_zeros();
            set = set & (set - W::one());
            bit
        })
    })
}
