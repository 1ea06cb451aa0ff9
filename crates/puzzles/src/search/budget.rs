//! Limits on a search: work, time, memory and a cancel flag.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use super::Progress;

/// Reading the clock costs as much as a cheap unit of work, so it is done once in this many.
const POLL_INTERVAL: u64 = 64;

/// A flag that asks a search on another thread to stop. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<Flag>);

#[derive(Debug, Default)]
struct Flag {
    is_raised: AtomicBool,
    parent: Option<Cancel>,
}

impl Cancel {
    /// A lowered flag.
    pub fn new() -> Self {
        Self::default()
    }

    /// A flag that goes up with this one, and can also be raised alone.
    pub(crate) fn child(&self) -> Self {
        Self(Arc::new(Flag { parent: Some(self.clone()), ..Flag::default() }))
    }

    /// Raises the flag for good.
    pub fn cancel(&self) {
        self.0.is_raised.store(true, Relaxed);
    }

    /// Whether the flag is raised.
    pub fn is_cancelled(&self) -> bool {
        self.0.is_raised.load(Relaxed) || self.0.parent.as_ref().is_some_and(Self::is_cancelled)
    }
}

/// A search ran out of its [`Budget`] or was cancelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the search ran out of its budget")]
pub struct Exhausted;

/// What a search may use. A unit of work is one position examined.
///
/// Only a limit on work gives the same result on every machine, so generators use no other.
#[derive(Clone, Debug)]
pub struct Budget {
    work: u64,
    spent: u64,
    next_poll: u64,
    deadline: Option<Instant>,
    memory: usize,
    cancel: Cancel,
    progress: Option<Arc<Progress>>,
}

impl Budget {
    /// No limit on work or time, and 1 GiB of memory.
    pub fn unlimited() -> Self {
        Self {
            work: u64::MAX,
            spent: 0,
            next_poll: 0,
            deadline: None,
            memory: 1 << 30,
            cancel: Cancel::new(),
            progress: None,
        }
    }

    /// Limits the units of work.
    pub fn with_work(self, work: u64) -> Self {
        Self { work, ..self }
    }

    /// Limits the time, counted from this call.
    pub fn with_time(self, time: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(time), ..self }
    }

    /// Limits the bytes that the search's tables take.
    pub fn with_memory(self, memory: usize) -> Self {
        Self { memory, ..self }
    }

    /// Ends the search when the flag is raised.
    pub fn with_cancel(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }

    /// Has a search that can tell how far it has come say so there. Sokoban's can.
    pub fn with_progress(self, progress: &Arc<Progress>) -> Self {
        Self { progress: Some(progress.clone()), ..self }
    }

    pub(crate) fn report(&self, share: f32) {
        if let Some(progress) = &self.progress {
            progress.reach(share);
        }
    }

    /// A separate allowance of at most `work`, under the same deadline, memory cap and flag.
    pub fn fork(&self, work: u64) -> Self {
        Self { work: work.min(self.work), spent: 0, next_poll: 0, ..self.clone() }
    }

    /// Gives a task up to `work` of what is left, and books what it uses. `None` if that was too little.
    pub(crate) fn lend<T>(
        &mut self,
        work: u64,
        task: impl FnOnce(&mut Self) -> Result<T, Exhausted>,
    ) -> Result<Option<T>, Exhausted> {
        let mut loan = self.fork(work.min(self.work.saturating_sub(self.spent)));
        let outcome = task(&mut loan);
        self.spend(loan.spent)?;
        outcome.map(Some).or_else(|Exhausted| self.poll().map(|()| None))
    }

    /// Books work.
    ///
    /// # Errors
    ///
    /// Once the work or the time is spent, or the flag is raised.
    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<(), Exhausted> {
        self.spent = self.spent.saturating_add(work);
        if self.spent > self.work {
            return Err(Exhausted);
        }
        if self.spent >= self.next_poll {
            self.poll()?;
            self.next_poll = self.spent.saturating_add(POLL_INTERVAL);
        }
        Ok(())
    }

    /// Asks whether to go on, without booking work.
    ///
    /// # Errors
    ///
    /// If the time is up or the flag is raised.
    pub fn poll(&self) -> Result<(), Exhausted> {
        let late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if late || self.cancel.is_cancelled() { Err(Exhausted) } else { Ok(()) }
    }

    /// Holds tables of this many bytes against the memory cap.
    ///
    /// # Errors
    ///
    /// If they would pass it.
    pub fn hold(&self, bytes: usize) -> Result<(), Exhausted> {
        if bytes > self.memory { Err(Exhausted) } else { Ok(()) }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.spent >= self.work
    }

    /// The work booked so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }
}
