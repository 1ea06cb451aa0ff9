//! A dungeon's appraisal, and the ideas that it cannot be won without.

use super::{
    Buff, Hero, Level, Settings, Tile, agents,
    deduce::CrackedStones,
    measure::{self, Terrain, best_play, damage_without_detour},
    players::Players,
    solve::{Encounters, by_way_of_sight, solve},
};
use crate::{Appraisal, search::Budget};

pub(super) const FEATURES: [&str; 12] = [
    "fight",
    "long_way",
    "sword",
    "trap",
    "clue",
    "disarm",
    "detour",
    "last_breath",
    "two_swords",
    "overlap",
    "true_sight",
    "sword_timing",
];

pub(super) fn swapped(level: &Level, swap: impl Fn(Tile) -> Option<Tile>) -> Level {
    let mut other = level.clone();
    for square in level.squares() {
        other.set(square, swap(level.tile(square)).unwrap_or(level.tile(square)));
    }
    other
}

/// There are none if the dungeon cannot be won, or the budget runs out.
pub(super) fn features(level: &Level, budget: &Budget) -> Option<Vec<&'static str>> {
    let budget = &budget.fork(u64::MAX);
    let is_lost =
        |level: &Level| Some(best_play(level, level.health, budget)?.damage >= level.health);
    let without = |buff| swapped(level, |tile| (tile == Tile::Buff(buff)).then_some(Tile::Floor));
    let barring =
        |is_barred: fn(Tile) -> bool| swapped(level, |tile| is_barred(tile).then_some(Tile::Wall));
    let way = solve(level, &Hero::new(level), &mut budget.clone()).ok()??;
    let (terrain, hero) = (Terrain::of(level), Hero::new(level));
    let swords: Vec<_> =
        level.squares().filter(|&at| level.tile(at) == Tile::Buff(Buff::Battle)).collect();
    let mut one_sword_will_do = swords.is_empty();
    for &kept in &swords {
        let mut poorer = without(Buff::Battle);
        poorer.set(kept, Tile::Buff(Buff::Battle));
        one_sword_will_do = one_sword_will_do || !is_lost(&poorer)?;
    }
    let needs_sight = is_lost(&level.at_its_worst())?;
    let map = Encounters::new(level, &hero);
    let needed = [
        is_lost(&barring(|tile| matches!(tile, Tile::Monster(_))))?,
        agents::reckless(level, &terrain.to_finish)?.damage >= level.health,
        is_lost(&without(Buff::Battle))?,
        is_lost(&barring(|tile| tile == Tile::Trap))?,
        is_lost(&swapped(level, |tile| (tile == Tile::Decoy).then_some(Tile::Trap)))?,
        is_lost(&without(Buff::Disarm))?,
        damage_without_detour(level, &terrain, level.health, budget)? >= level.health,
        hero.clone().after(level, &way).health(level) == 1,
        !one_sword_will_do,
        !needs_sight && is_lost(&level.as_read_by(CrackedStones::settled_singly_by))?,
        needs_sight && level.tiles.contains(&Tile::Buff(Buff::TrueSight)),
        !Players::new(&map).can_win_hoarding(budget),
    ];
    budget.poll().ok()?;
    Some(FEATURES.into_iter().zip(needed).filter_map(|(name, is)| is.then_some(name)).collect())
}

pub(super) fn appraise(settings: &Settings, level: &Level, budget: &Budget) -> Option<Appraisal> {
    let (hero, budget) = (Hero::new(level), &budget.fork(u64::MAX));
    let by_clues = solve(&level.at_its_worst(), &hero, &mut budget.clone()).ok()?;
    let is_fair =
        by_clues.is_some() || by_way_of_sight(level, &hero, &mut budget.clone()).ok()?.is_some();
    let solution = by_clues.or_else(|| solve(level, &hero, &mut budget.clone()).ok()?)?;
    let mut metrics = measure::metrics(level, &solution, &settings.smart_agent, budget)?;
    metrics.insert("needs_a_guess", (!is_fair).into());
    settings.model.apply(&mut metrics);
    let features = features(level, budget)?;
    Some(Appraisal::new(metrics, features, |grade| settings.grades[grade].bands.named().to_vec()))
}
