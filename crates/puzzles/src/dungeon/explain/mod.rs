//! Hints: why a stone is safe, and what a fight or an errand saves. They never use what a player
//! cannot know, unless the dungeon itself needs a guess.

mod prices;
mod stones;

use super::{
    Buff, Dungeon, Hero, Level, Square, Tile,
    solve::{by_way_of_sight, solve},
};
use crate::{
    Direction, Kind,
    explain::{Explain, Explanation, Mark},
    search::Budget,
};

const WORK: u64 = 200_000;

fn ring(level: &Level, square: Square) -> Mark {
    Mark::Ring(level.coordinates(square))
}

/// Steps that win wherever the traps may be, and whether they go by way of true sight.
fn without_guessing(level: &Level, hero: &Hero, budget: &Budget) -> Option<(Vec<Direction>, bool)> {
    let budget = &mut budget.fork(WORK);
    if hero.held(Buff::TrueSight) > 0 {
        return None;
    }
    match solve(&level.at_its_worst(), hero, budget).ok()? {
        Some(plan) => Some((plan, false)),
        None => Some((by_way_of_sight(level, hero, budget).ok()??, true)),
    }
}

impl Explain for Dungeon {
    fn explain(
        level: &Level,
        hero: &Hero,
        plan: &mut Vec<Direction>,
        budget: &Budget,
    ) -> Explanation<Direction> {
        let careful = without_guessing(level, hero, budget);
        let (is_careful, needs_sight) =
            (careful.is_some(), careful.as_ref().is_some_and(|it| it.1));
        if let Some((careful, _)) = careful {
            *plan = careful;
        }
        let moves = &plan[..Self::turn_length(level, hero, plan)];
        let goal = hero.clone().after(level, moves).at();
        let priced = || prices::explain(level, hero, goal, &budget.fork(WORK));
        let step = match hero.sees(level, goal) {
            Tile::Buff(Buff::TrueSight) if needs_sight => Explanation::new(
                "true_sight",
                "The numbers do not clear enough stones for a safe way out. The eye shows every trap.",
            )
            .looking("Look at the circled eye.", [ring(level, goal)]),
            Tile::Buff(Buff::TrueSight) => Explanation::plain("on_the_way", "The eye lies on the way."),
            tile if tile.is_cracked() && hero.held(Buff::TrueSight) == 0 => {
                match (stones::explain(level, hero, goal), tile) {
                    (Some(proof), Tile::Decoy) => proof,
                    (Some(_), _) => priced(),
                    (None, _) if is_careful => Explanation::new(
                        "affordable",
                        "The numbers leave this stone open, but you can win even if it is a trap.",
                    )
                    .looking("Look at the circled stone.", [ring(level, goal)]),
                    (None, _) => Explanation::trial().looking("Look at the circled stone.", [ring(level, goal)]),
                }
            }
            tile if tile.is_thing() => priced(),
            _ => Explanation::plain("way_out", "Nothing stands between you and the flag."),
        };
        step.of(moves)
    }

    fn explain_loss(
        level: &Level,
        hero: &Hero,
        moves: &[Direction],
        budget: &Budget,
    ) -> Explanation<Direction> {
        prices::explain_loss(level, hero, moves, &budget.fork(WORK)).of(moves)
    }
}
