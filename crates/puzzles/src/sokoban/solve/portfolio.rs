//! Looks for any solution with three searches at once.
//!
//! They run in rounds of fixed work, so the result is the same on any number of threads.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{
    features::{Campaign, Terrain},
    floor::Floor,
    meeting::{Answer, Meeting},
    shorten::shorten,
    trips::{Porter, Trip},
};
use crate::{
    search::{Budget, Exhausted},
    sokoban::{Level, Position},
};

/// With no more boxes than this, the search over single pushes is usually the quickest.
const FEW_BOXES: u64 = 10;
/// The work of each campaign in a round.
const PATIENT: u64 = 10_000;
const RESTLESS: u64 = 18_000;

pub(super) fn solve(
    level: &Level,
    position: &Position,
    budget: &mut Budget,
) -> Result<Answer, Exhausted> {
    let boxes = position.boxes().len() as u64;
    // A position takes it the longer, the more boxes there are.
    let (head_start, share) = if boxes <= FEW_BOXES {
        (20_000, 40_000 / boxes)
    } else {
        (20_000 / boxes, 1 + 12_000 / boxes)
    };
    let mut meeting = Meeting::new(level, position, budget)?;
    if let Some(answer) = meeting.advance(head_start, budget)? {
        return Ok(answer);
    }
    let terrain = Terrain::new(level, position, budget)?;
    let (mut patient, mut restless) = (Campaign::patient(&terrain), Campaign::restless(&terrain));
    let mut porter = Porter::new(&Floor::new(level));
    loop {
        let ([mut first, mut second], is_settled) =
            ([0; 2].map(|_| budget.fork(u64::MAX)), AtomicBool::new(false));
        let ((trips, answer), other_trips) = rayon::join(
            || {
                let trips = run(&mut patient, PATIENT, &is_settled, &mut first);
                let answer = meeting.advance(if trips == Ok(None) { share } else { 0 }, &mut first);
                is_settled.store(trips != Ok(None) || !matches!(answer, Ok(None)), Relaxed);
                (trips, answer)
            },
            || run(&mut restless, RESTLESS, &is_settled, &mut second),
        );
        budget.report(patient.progress().max(restless.progress()));
        let found = match (trips?, answer?) {
            (_, Some(None)) => return Ok(None),
            (_, Some(pushes)) => pushes,
            (trips, None) => {
                let trips = if trips.is_some() { trips } else { other_trips? };
                trips.and_then(|trips| porter.pushes(position.boxes(), position.player(), &trips))
            }
        };
        if let Some(pushes) = found {
            return Ok(Some(shorten(level, position, pushes, budget)));
        }
        budget.spend(first.spent() + second.spent())?;

        // The exhaustive search cannot start afresh, so once it fills the memory all is over.
        if budget.hold(meeting.bytes() + patient.bytes() + restless.bytes()).is_err() {
            budget.hold(meeting.bytes() * 3 / 2)?;
            patient.give_up();
            restless.give_up();
        }
    }
}

fn run(
    campaign: &mut Campaign,
    work: u64,
    is_settled: &AtomicBool,
    budget: &mut Budget,
) -> Result<Option<Vec<Trip>>, Exhausted> {
    while budget.spent() < work && !is_settled.load(Relaxed) {
        if let Some(trips) = campaign.advance(budget)? {
            return Ok(Some(trips));
        }
    }
    Ok(None)
}
