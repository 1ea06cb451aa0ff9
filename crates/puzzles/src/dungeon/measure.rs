//! What is measured on a dungeon.

use itertools::Itertools;

use super::{
    Hero, Level, Square, Tile,
    agents::{self, SmartAgent},
    players::Players,
    solve::Encounters,
};
use crate::{Direction, Metrics, search::Budget};

const SLIMMEST_CHANCE: f64 = 1e-6;

/// What follows from the rock alone, and so holds however a dungeon is furnished.
pub(super) struct Terrain {
    pub to_finish: Vec<Option<u16>>,
    from_start: Vec<Option<u16>>,
}

impl Terrain {
    pub fn of(level: &Level) -> Self {
        Self { to_finish: level.distances(level.finish), from_start: level.distances(level.start) }
    }

    fn is_on_a_shortest_way(&self, level: &Level, square: Square) -> bool {
        let through = self.from_start[usize::from(square)].zip(self.to_finish[usize::from(square)]);
        through.map(|(there, on)| there + on) == self.to_finish[usize::from(level.start)]
    }
}

/// The best play.
pub(super) struct BestPlay {
    pub damage: u32,
    pub encounters: usize,
    pub effort: u64,
}

/// Damage is told apart up to `ceiling`, which may lie beyond the hero's health.
pub(super) fn best_play(level: &Level, ceiling: u32, budget: &Budget) -> Option<BestPlay> {
    let mut budget = budget.fork(u64::MAX);
    let plan = Encounters::new(level, &Hero::new(level)).best(ceiling, &mut budget).ok()?;
    let (damage, encounters) = plan.map_or((ceiling, 0), |plan| (plan.damage, plan.order.len()));
    Some(BestPlay { damage, encounters, effort: budget.spent() })
}

/// The least damage for one who leaves every buff that is not on a shortest way.
pub(super) fn damage_without_detour(
    level: &Level,
    terrain: &Terrain,
    ceiling: u32,
    budget: &Budget,
) -> Option<u32> {
    let mut bare = level.clone();
    for square in level.squares() {
        if matches!(level.tile(square), Tile::Buff(_))
            && !terrain.is_on_a_shortest_way(level, square)
        {
            bare.set(square, Tile::Floor);
        }
    }
    best_play(&bare, ceiling, budget).map(|play| play.damage)
}

/// All metrics of a dungeon that `solution` wins.
pub(super) fn metrics(
    level: &Level,
    solution: &[Direction],
    agent: &SmartAgent,
    budget: &Budget,
) -> Option<Metrics> {
    let terrain = Terrain::of(level);
    let (best, reckless) =
        (best_play(level, level.health, budget)?, agents::reckless(level, &terrain.to_finish)?);
    let smart = agent.damage(level, &level.at_its_worst())?;
    let share = |damage: u32| f64::from(damage) / f64::from(level.health);
    let hero = Hero::new(level);
    let map = Encounters::new(level, &hero);
    let players = Players::new(&map);
    let trodden = solution.iter().scan(level.start, |at, &way| {
        *at = level.beside(*at, way)?;
        Some(*at)
    });
    let deductions = trodden.unique().filter(|&square| level.tile(square) == Tile::Decoy).count();
    Some(Metrics::from([
        ("greedy", players.greedy_chance(budget)),
        ("surprise", libm::log2(1.0 / players.fallible_chance(budget).max(SLIMMEST_CHANCE))),
        ("stones", level.tiles.iter().filter(|tile| tile.is_cracked()).count() as f64),
        ("deductions", deductions as f64),
        ("health", level.health.into()),
        ("spare_health", level.health.saturating_sub(best.damage).into()),
        ("encounters", best.encounters as f64),
        ("effort", best.effort as f64),
        ("reckless", share(reckless.damage)),
        ("smart", share(smart)),
        ("no_detour", share(damage_without_detour(level, &terrain, u32::MAX, budget)?)),
        ("shortest_way", reckless.steps.into()),
        ("steps", solution.len() as f64),
        ("fitness", agents::fitness(level, reckless, smart)),
    ]))
}
