//! What the way out would cost without a fight or a buff, which is the reason for it.

use super::ring;
use crate::{
    Direction,
    dungeon::{Buff, Hero, Level, Square, Tile, solve::Encounters},
    explain::{Explanation, Mark, unexplained_loss},
    search::{Budget, Exhausted},
};

/// More than any dungeon's dangers add up to.
const ANY_DAMAGE: u32 = 1 << 20;

/// The least health that the rest of the way costs, if there is a way.
fn price(level: &Level, hero: &Hero, budget: &Budget) -> Result<Option<u32>, Exhausted> {
    let plan = Encounters::new(level, hero).best(ANY_DAMAGE, &mut budget.clone())?;
    Ok(plan.map(|plan| plan.damage - hero.damage))
}

fn with(level: &Level, square: Square, tile: Tile) -> Level {
    let mut other = level.clone();
    other.set(square, tile);
    other
}

fn name(tile: Tile) -> &'static str {
    match tile {
        Tile::Monster(_) => "monster",
        Tile::Buff(Buff::Battle) => "sword",
        Tile::Buff(_) => "spanner",
        _ => "trap",
    }
}

/// A sword within reach that must be left until after this fight.
fn sword_to_leave(level: &Level, hero: &Hero, budget: &Budget) -> Option<Square> {
    let is_too_early = |&sword: &Square| {
        hero.route(level, sword).is_some_and(|route| {
            let armed = hero.clone().after(level, &route);
            price(level, &armed, budget)
                .is_ok_and(|it| it.is_none_or(|it| it >= hero.health(level)))
        })
    };
    level
        .squares()
        .filter(|&at| hero.sees(level, at) == Tile::Buff(Buff::Battle))
        .find(is_too_early)
}

pub(super) fn explain(
    level: &Level,
    hero: &Hero,
    goal: Square,
    budget: &Budget,
) -> Explanation<Direction> {
    let (tile, health) = (level.tile(goal), hero.health(level));
    let (name, is_buff) = (name(tile), matches!(tile, Tile::Buff(_)));
    let look = format!("Look at the circled {}.", if tile == Tile::Trap { "stone" } else { name });
    if let Some(sword) =
        sword_to_leave(level, hero, budget).filter(|_| matches!(tile, Tile::Monster(_)))
    {
        let text = "A sword goes on the very next fight. Taken now, it would be spent too soon for you \
                    to get out alive, so fight first.";
        let step = Explanation::new("sword_timing", text).looking(
            "Look at the circled sword and monster. Which comes first?",
            [sword, goal].map(|at| ring(level, at)),
        );
        return step
            .showing([Mark::Bad(level.coordinates(sword)), Mark::Good(level.coordinates(goal))]);
    }
    let without = with(level, goal, if is_buff { Tile::Floor } else { Tile::Wall });
    let this = if is_buff {
        format!("Without this {name}, the way out")
    } else {
        format!("If you avoid this {name}, the way out")
    };
    let mut step = match (price(level, hero, budget), price(&without, hero, budget)) {
        (Ok(_), Ok(None)) => Explanation::new(
            "no_way_round",
            format!("There is no way to the flag but through this {name}."),
        ),
        (Ok(_), Ok(Some(other))) if other >= health => Explanation::new(
            if is_buff { "need_buff" } else { "cheaper_way" },
            format!("{this} costs at least {other} health, and you have {health}."),
        ),
        (Ok(Some(best)), Ok(Some(other))) if other > best => Explanation::new(
            "saves_health",
            format!("{this} costs at least {other} health. With it, {best} is enough."),
        ),
        (Ok(_), Ok(_)) if is_buff => Explanation::plain("on_the_way", "This one is free to take."),
        (Ok(Some(best)), Ok(_))
            if hero.route(level, goal).is_some_and(|route| {
                let next = hero.clone().after(level, &route);
                price(level, &next, budget) == Ok((best + hero.damage).checked_sub(next.damage))
            }) =>
        {
            Explanation::new("no_dearer", format!("No way round this {name} costs less."))
        }
        _ => Explanation::trial(),
    };
    if !is_buff && hero.cost(level, tile) == 0 {
        step.text += if tile == Tile::Trap {
            " Your spanner pays for it."
        } else {
            " Spend your sword on it."
        };
    }
    step.looking(&look, [ring(level, goal)]).showing([Mark::Good(level.coordinates(goal))])
}

pub(super) fn explain_loss(
    level: &Level,
    hero: &Hero,
    moves: &[Direction],
    budget: &Budget,
) -> Explanation<Direction> {
    let next = hero.clone().after(level, moves);
    let (tile, health) = (hero.sees(level, next.at()), next.health(level));
    let (technique, deed) = match (tile, next.damage - hero.damage) {
        (Tile::Buff(Buff::Battle), 0) => (
            "sword_too_soon",
            "You picked up the sword too soon: it is spent on the very next fight.".into(),
        ),
        (Tile::Monster(_), 0) => {
            ("sword_wasted", "It spent the sword on the wrong monster.".into())
        }
        (Tile::Trap, 0) => ("spanner_wasted", "It spent the spanner on the wrong trap.".into()),
        (_, 0) => return unexplained_loss(),
        (Tile::Trap, cost) => ("sprung", format!("It sprang a trap, which cost {cost} health.")),
        (_, cost) => ("too_dear", format!("That fight cost {cost} health.")),
    };
    let rest = match price(level, &next, budget) {
        _ if health == 0 => " That was fatal.".into(),
        Ok(Some(rest)) => {
            format!(" From there the way out costs {rest} health, and you had {health}.")
        }
        _ => String::new(),
    };
    Explanation::new(technique, deed + &rest).showing([Mark::Bad(level.coordinates(next.at()))])
}
