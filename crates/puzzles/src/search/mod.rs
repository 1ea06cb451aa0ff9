//! What the kinds' solvers and generators share.

mod budget;
mod exhaustive;
pub(crate) mod monte_carlo;
mod progress;
pub mod ranking;

pub use budget::{Budget, Cancel, Exhausted};
pub use exhaustive::best_of;
pub use progress::Progress;

/// The random generator behind every puzzle: PCG XSL 128/64 (MCG), the same on all platforms.
pub type Random = rand_pcg::Pcg64Mcg;
