//! How far a long search has come, for another thread to show.

use std::sync::{
    Mutex,
    atomic::{AtomicU64, Ordering::Relaxed},
};

/// A search reports here; whoever shows it polls.
#[derive(Debug, Default)]
pub struct Progress {
    stage: Mutex<String>,
    done: AtomicU64,
    total: AtomicU64,
}

impl Progress {
    /// Nothing begun.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts a stage of `total` steps.
    pub fn begin(&self, stage: impl Into<String>, total: u64) {
        if let Ok(mut name) = self.stage.lock() {
            *name = stage.into();
        }
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
    }

    /// Books steps of the present stage.
    pub fn advance(&self, steps: u64) {
        self.done.fetch_add(steps, Relaxed);
    }

    /// For a search that has no steps to count, and only its best so far to show.
    pub(super) fn reach(&self, share: f32) {
        self.total.store(1_000, Relaxed);
        self.done.fetch_max((1_000.0 * share) as u64, Relaxed);
    }

    /// The name of the present stage.
    pub fn stage(&self) -> String {
        self.stage.lock().map(|name| name.clone()).unwrap_or_default()
    }

    /// How much of the present stage is done, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        (self.done.load(Relaxed) as f64 / self.total.load(Relaxed).max(1) as f64).min(1.0)
    }
}
