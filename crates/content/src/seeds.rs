//! Seeds that nobody chose.

/// A seed short enough to read out and type.
pub fn fresh_seed() -> u64 {
    rand::random_range(0..1_000_000)
}
