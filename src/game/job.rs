//! Work on the background pool that no frame waits for.

use std::sync::{Arc, Mutex};

use bevy::tasks::AsyncComputeTaskPool;
use puzzles::search::Cancel;

use super::clock::Waker;

/// Dropping a job cancels it.
pub struct Job<T> {
    /// Filled before the game is woken, so the frame that follows is sure to find it.
    result: Arc<Mutex<Option<T>>>,
    cancel: Cancel,
}

impl<T: Send + 'static> Job<T> {
    pub fn spawn(waker: &Waker, work: impl FnOnce(&Cancel) -> T + Send + 'static) -> Self {
        let job = Self { result: Arc::default(), cancel: Cancel::new() };
        let (result, cancel, waker) = (job.result.clone(), job.cancel.clone(), waker.clone());
        let task = AsyncComputeTaskPool::get().spawn(async move {
            let value = work(&cancel);
            if let Ok(mut result) = result.lock() {
                *result = Some(value);
            }
            waker.wake();
        });
        task.detach();
        job
    }

    pub fn take(&mut self) -> Option<T> {
        self.result.lock().ok()?.take()
    }

    #[cfg(test)]
    pub fn is_done(&self) -> bool {
        self.result.lock().is_ok_and(|result| result.is_some())
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}
