//! What the kinds' solvers and generators share.

mod budget;
pub(crate) mod monte_carlo;

pub use budget::{Budget, Cancel, Exhausted};

/// The random generator behind every puzzle: PCG XSL 128/64 (MCG), the same on all platforms.
pub type Random = rand_pcg::Pcg64Mcg;
