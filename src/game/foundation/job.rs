//! Work on the background pool that no frame waits for.

use std::{
    any::Any,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
    },
    time::Duration,
};

use bevy::{prelude::*, tasks::AsyncComputeTaskPool};
use content::source::one_line;
use puzzles::search::Cancel;

use super::{clock::Waker, notices::Messenger};

pub fn plugin(app: &mut App) {
    app.init_resource::<Jobs>();
}

/// What a job needs in order to be heard from.
#[derive(Resource, Clone)]
pub struct Jobs {
    waker: Waker,
    messenger: Messenger,
    running: Arc<AtomicUsize>,
}

impl FromWorld for Jobs {
    fn from_world(world: &mut World) -> Self {
        Self {
            waker: world.get_resource_or_init::<Waker>().clone(),
            messenger: world.get_resource_or_init::<Messenger>().clone(),
            running: Arc::default(),
        }
    }
}

impl Jobs {
    /// Those that have been spawned and have not ended, cancelled or not.
    pub fn running(&self) -> usize {
        self.running.load(Relaxed)
    }

    pub fn messenger(&self) -> &Messenger {
        &self.messenger
    }

    fn report(&self, panic: &(dyn Any + Send)) -> Crash {
        let cause = panic.downcast_ref::<String>().map(String::as_str);
        let cause = cause.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause was given");
        let details = vec![
            "This is a fault in the game. You can play on, and try again.".into(),
            format!("The cause: {}", one_line(cause)),
        ];
        self.messenger
            .post(|notices| notices.problem("crash", "Some background work failed", details));
        Crash
    }
}

/// The work panicked, and the player has been told.
#[derive(Debug)]
pub struct Crash;

/// Dropping a job cancels it.
pub struct Job<T> {
    /// Filled before the game is woken, so the frame that follows is sure to find it.
    result: Arc<Mutex<Option<Result<T, Crash>>>>,
    cancel: Cancel,
}

impl<T: Send + 'static> Job<T> {
    pub fn spawn(jobs: &Jobs, work: impl FnOnce(&Cancel) -> T + Send + 'static) -> Self {
        let (job, run) = Self::prepare(jobs, work);
        AsyncComputeTaskPool::get().spawn(async move { run() }).detach();
        job
    }

    /// A job, and what some other thread must call to do it.
    pub fn prepare(
        jobs: &Jobs,
        work: impl FnOnce(&Cancel) -> T + Send + 'static,
    ) -> (Self, Box<dyn FnOnce() + Send>) {
        let job = Self { result: Arc::default(), cancel: Cancel::new() };
        let (result, cancel, jobs) = (job.result.clone(), job.cancel.clone(), jobs.clone());
        jobs.running.fetch_add(1, Relaxed);
        let run = move || {
            // The work owns all that it changes, so a panic leaves nothing half done to be seen.
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&cancel)));
            *lock(&result) = Some(outcome.map_err(|panic| jobs.report(&*panic)));
            jobs.running.fetch_sub(1, Relaxed);
            jobs.waker.wake();
        };
        (job, Box::new(run))
    }

    pub fn take(&mut self) -> Option<Result<T, Crash>> {
        lock(&self.result).take()
    }

    /// Empties the slot if its job has ended, and says how.
    pub fn finish(slot: &mut Option<Self>) -> Option<Result<T, Crash>> {
        let outcome = slot.as_mut()?.take()?;
        *slot = None;
        Some(outcome)
    }

    pub fn has_crashed(&self) -> bool {
        matches!(*lock(&self.result), Some(Err(Crash)))
    }

    #[cfg(test)]
    pub fn is_done(&self) -> bool {
        lock(&self.result).is_some()
    }
}

/// These locks are held only to move a value in or out, so a poisoned one still holds a good one.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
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
        jobs: &Jobs,
        work: impl FnOnce(&Cancel, &mut dyn FnMut(T)) + Send + 'static,
    ) -> Self {
        /// A frame for every item would take the cores from the work.
        const PACE: Duration = Duration::from_millis(200);
        let inbox = Arc::<Mutex<Vec<T>>>::default();
        let (outbox, pacer, is_due) =
            (inbox.clone(), jobs.waker.clone(), Arc::new(AtomicBool::new(false)));
        let mut emit = move |item| {
            lock(&outbox).push(item);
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
            job: Some(Job::spawn(jobs, move |cancel| work(cancel, &mut emit))),
        }
    }

    /// Takes in what has come, and says whether more will.
    pub fn poll(&mut self) -> bool {
        Job::finish(&mut self.job);
        self.items.append(&mut lock(&self.inbox));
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
