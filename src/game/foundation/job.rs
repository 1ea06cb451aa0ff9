//! Work on the background pool that no frame waits for.

use std::{
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
    },
    time::Duration,
};

use bevy::tasks::AsyncComputeTaskPool;
use puzzles::search::Cancel;

use super::clock::Waker;

static RUNNING: AtomicUsize = AtomicUsize::new(0);

/// The jobs that have been spawned and have not ended, cancelled or not.
pub fn running() -> usize {
    RUNNING.load(Relaxed)
}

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
        RUNNING.fetch_add(1, Relaxed);
        let task = AsyncComputeTaskPool::get().spawn(async move {
            let value = work(&cancel);
            if let Ok(mut result) = result.lock() {
                *result = Some(value);
            }
            RUNNING.fetch_sub(1, Relaxed);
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

/// A job whose results come in one by one. Dropping it cancels it.
pub struct Feed<T> {
    pub items: Vec<T>,
    inbox: Arc<Mutex<Vec<T>>>,
    job: Option<Job<()>>,
}

impl<T> Default for Feed<T> {
    fn default() -> Self {
        Self { items: Vec::new(), inbox: Arc::default(), job: None }
    }
}

impl<T: Send + 'static> Feed<T> {
    pub fn spawn(
        waker: &Waker,
        work: impl FnOnce(&Cancel, &mut dyn FnMut(T)) + Send + 'static,
    ) -> Self {
        /// A frame for every item would take the cores from the work.
        const PACE: Duration = Duration::from_millis(200);
        let inbox = Arc::<Mutex<Vec<T>>>::default();
        let (outbox, pacer, is_due) =
            (inbox.clone(), waker.clone(), Arc::new(AtomicBool::new(false)));
        let mut emit = move |item| {
            if let Ok(mut items) = outbox.lock() {
                items.push(item);
            }
            if !is_due.swap(true, Relaxed) {
                let (is_due, pacer) = (is_due.clone(), pacer.clone());
                std::thread::spawn(move || {
                    std::thread::sleep(PACE);
                    is_due.store(false, Relaxed);
                    pacer.wake();
                });
            }
        };
        Self {
            items: Vec::new(),
            inbox,
            job: Some(Job::spawn(waker, move |cancel| work(cancel, &mut emit))),
        }
    }

    /// Takes in what has come, and says whether more will.
    pub fn poll(&mut self) -> bool {
        self.job.take_if(|job| job.take().is_some());
        self.inbox.lock().into_iter().for_each(|mut inbox| self.items.append(&mut inbox));
        self.is_running()
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Keeps what has come so far. What the work says as it is cut short is never seen.
    pub fn stop(&mut self) {
        self.poll();
        (self.job, self.inbox) = (None, Arc::default());
    }
}
