//! Numbered attempts in parallel, with the result that one thread would reach.

use std::sync::{
    Mutex, PoisonError,
    atomic::{AtomicU32, Ordering::Relaxed},
};

use rayon::prelude::*;

use super::{Budget, Cancel};

/// Returns the outcomes in order, up to the `wanted`th success. Later attempts are cut short as soon
/// as there are enough, so more threads never mean waiting for an attempt that cannot count.
pub(crate) fn race<T: Send, E: Send>(
    attempts: u32,
    wanted: u32,
    cancel: &Cancel,
    attempt: impl Fn(u32, &Budget) -> Result<T, E> + Sync,
) -> Vec<Result<T, E>> {
    let (next, end) = (AtomicU32::new(0), AtomicU32::new(attempts));
    let successes = Mutex::new(Vec::new());
    let lanes: Vec<_> =
        (0..rayon::current_num_threads()).map(|_| (AtomicU32::new(0), cancel.child())).collect();
    let run = |(running, stop): &(AtomicU32, Cancel)| {
        let number = next.fetch_add(1, Relaxed);
        running.store(number, Relaxed);
        if number >= end.load(Relaxed) || stop.is_cancelled() {
            return None;
        }
        let outcome = attempt(number, &Budget::unlimited().with_cancel(stop));
        if outcome.is_ok() {
            let mut successes = successes.lock().unwrap_or_else(PoisonError::into_inner);
            successes.push(number);
            successes.sort_unstable();
            if let Some(&last) = successes.get(wanted.saturating_sub(1) as usize) {
                end.fetch_min(last, Relaxed);
                for (_, stop) in lanes.iter().filter(|(running, _)| running.load(Relaxed) > last) {
                    stop.cancel();
                }
            }
        }
        Some((number, outcome))
    };
    let mut outcomes: Vec<_> = lanes
        .par_iter()
        .with_max_len(1)
        .flat_map_iter(|lane| std::iter::from_fn(|| run(lane)))
        .collect();
    outcomes.retain(|(number, _)| *number <= end.load(Relaxed));
    outcomes.sort_by_key(|(number, _)| *number);
    outcomes.into_iter().map(|(_, outcome)| outcome).collect()
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn a_success_stops_later_attempts_and_spares_earlier_ones() {
        let (all_started, later_ended, cancel) = (Barrier::new(3), Barrier::new(2), Cancel::new());
        let attempt = |number, budget: &Budget| {
            all_started.wait();
            if number == 1 {
                return Ok(number);
            }
            while number == 2 && budget.poll().is_ok() {
                std::thread::yield_now();
            }
            later_ended.wait();
            Err(budget.poll().is_ok())
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
        assert_eq!(pool.install(|| race(3, 1, &cancel, attempt)), [Err(true), Ok(1)]);
        assert!(!cancel.is_cancelled());
    }

    #[test]
    fn it_ends_with_the_last_success_that_is_wanted() {
        let odd = |number: u32, _: &Budget| if number % 2 == 1 { Ok(number) } else { Err(()) };
        assert_eq!(race(99, 2, &Cancel::new(), odd), [Err(()), Ok(1), Err(()), Ok(3)]);
        assert_eq!(race(3, 2, &Cancel::new(), odd), [Err(()), Ok(1), Err(())]);
    }
}
