//! Makes an area's puzzle: backwards from its goal, and forwards from the real world at once.
//!
//! Each step is played in a copy of the world as soon as its inputs stand, so nothing is spent
//! twice and nobody is in two states. A dead end backtracks, into earlier branches if need be.

mod prospects;
mod search;

use std::collections::BTreeSet;

use rand::{RngExt, seq::SliceRandom};

use self::search::Search;
pub(super) use self::{prospects::Prospects, search::Draft};
use super::{Area, Game, Goal, Story};
use crate::search::{Budget, Exhausted, Random};

/// A search that has gone wrong early can take long to find out, so it is started afresh with
/// other choices, and a larger allowance each round.
const FIRST_ALLOWANCE: u64 = 150;
const ROUNDS: u32 = 9;
const TRIES_PER_ROUND: usize = 3;

/// A puzzle for one of `goals` that fits the game as it stands.
pub(super) fn generate(
    story: &Story,
    game: &Game,
    area: &Area,
    goals: &[Goal],
    random: &mut Random,
    budget: &Budget,
) -> Result<Option<Draft>, Exhausted> {
    let mut search = Search::new(story, game, area);
    let mut goals: Vec<&Goal> =
        goals.iter().filter(|goal| search.is_worth_trying(&goal.term)).collect();
    goals.shuffle(random);
    let mut hopeless = BTreeSet::new();
    for round in 0..ROUNDS {
        for (index, goal) in goals.iter().enumerate() {
            for _ in 0..TRIES_PER_ROUND {
                budget.poll()?;
                if hopeless.contains(&index) {
                    break;
                }
                let target = target_steps(area, game, random);
                match search.run(
                    &goal.term,
                    target,
                    random,
                    &mut budget.fork(FIRST_ALLOWANCE << round),
                ) {
                    Ok(Some(draft)) => return Ok(Some(draft)),
                    Ok(None) => drop(hopeless.insert(index)),
                    Err(Exhausted) => {}
                }
            }
        }
    }
    Ok(None)
}

/// The steps to aim for: from the lower half of the area's range at difficulty 1, and from the
/// upper half at 5. With no range, as many as the rules and the depth allow.
fn target_steps(area: &Area, game: &Game, random: &mut Random) -> usize {
    const WITHOUT_RANGE: usize = 40;
    let Some((least, most)) = area.steps else { return WITHOUT_RANGE };
    let half = (most - least).div_ceil(2);
    least
        + (most - least - half) * usize::from(game.difficulty().get() - 1) / 4
        + random.random_range(0..=half)
}
