//! Finds what is wrong with a story: in its names, in what it can supply, and in play.

mod causes;
mod habits;
mod names;
mod proofs;
mod properties;
mod supply;
mod trials;
mod unused;

pub(super) use self::{names::check_names, supply::check_supply};
use super::{Finding, Story};
use crate::search::Budget;

/// What [`Story::read`] cannot see.
///
/// Errors: goals that are proven unreachable, and trial games that get stuck. Warnings: goals that
/// were not reached, standards that puzzles fall short of, likely slips, and what no puzzle can use.
pub fn validate(story: &Story, budget: &Budget) -> Vec<Finding> {
    let (mut findings, others) = rayon::join(
        || trials::findings(story, budget),
        || [unused::findings(story), habits::findings(story)].concat(),
    );
    findings.extend(others);
    findings
}

/// The errors of [`validate`] that take no trial game to find, and so little time.
pub fn impossible_goals(story: &Story, budget: &Budget) -> Vec<Finding> {
    let goals =
        story.areas().iter().flat_map(|area| area.goals.iter().map(move |goal| (area, goal)));
    let proven = goals.filter_map(|(area, goal)| {
        Some((goal.spot, proofs::disprove(story, area, goal, true, budget)?))
    });
    proven.map(|(spot, message)| story.sources.error(spot, message)).collect()
}
