//! The two players whose results measure a dungeon, and the fitness that follows from them.

use pathfinding::prelude::astar;
use serde::Deserialize;

use super::{Buff, Hero, Level, Square, Tile, rules::Pouch};
use crate::bounds::Within;

/// Outweighs all damage, so that the reckless agent's cost orders by steps first.
const STEP: u64 = 1 << 32;

/// How the reckless agent fares.
#[derive(Clone, Copy)]
pub(super) struct Dash {
    pub steps: u32,
    pub damage: u32,
}

/// Takes a shortest way, through whatever is on it.
///
/// Of several it has the luck to take the mildest, so the result owes nothing to how A* breaks
/// ties, and if it dies then so does every shortest way.
pub(super) fn reckless(level: &Level, to_finish: &[Option<u16>]) -> Option<Dash> {
    let left = |square: Square| to_finish[usize::from(square)].map(u64::from);
    let onward = |&(square, pouch): &(Square, Pouch)| {
        level.neighbours(square).filter(move |&next| left(next) < left(square)).map(move |next| {
            let (pouch, damage) = pouch.meet(level, level.tile(next));
            ((next, pouch), STEP + u64::from(damage))
        })
    };
    let (_, cost) = astar(
        &(level.start, Pouch::default()),
        onward,
        |&(square, _)| STEP * left(square).unwrap_or(0),
        |&(square, _)| square == level.finish,
    )?;
    Some(Dash { steps: (cost / STEP) as u32, damage: (cost % STEP) as u32 })
}

/// Goes round dangers where it can, and fetches the buffs near its way. It does not plan ahead.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SmartAgent {
    /// The steps it will walk to save one point of health.
    caution: Within<0, 1_000>,
    /// The steps it will go for a buff.
    reach: Within<0, 100>,
}

impl SmartAgent {
    /// The damage it takes. It believes `worst` until it has true sight.
    pub fn damage(&self, level: &Level, worst: &Level) -> Option<u32> {
        let mut hero = Hero::new(level);
        let mut buffs: Vec<Square> =
            level.squares().filter(|&square| matches!(level.tile(square), Tile::Buff(_))).collect();
        let mut way = Vec::new();
        while hero.at() != level.finish {
            let believed = if hero.held(Buff::TrueSight) > 0 { level } else { worst };
            let is_safe = |square| {
                believed.damage(hero.sees(believed, square)) == 0 && square != level.finish
            };
            let errand = buffs
                .iter()
                .filter(|&&buff| level.blocks_apart(hero.at(), buff) <= self.reach.0)
                .filter_map(|&buff| hero.walk(level, buff, is_safe))
                .find(|walk| walk.len() <= self.reach.get());
            if let Some(walk) = errand {
                hero = hero.after(level, &walk);
                way.clear();
            } else {
                if way.is_empty() {
                    way = self.plan(believed, &hero)?;
                }
                hero.enter(level, way.pop()?);
            }
            buffs.retain(|&buff| hero.sees(level, buff) != Tile::Floor);
        }
        Some(hero.damage)
    }

    /// The squares to the finish, last first.
    fn plan(&self, level: &Level, hero: &Hero) -> Option<Vec<Square>> {
        let cost = |next| 1 + self.caution.0 * level.damage(hero.sees(level, next));
        let (way, _) = astar(
            &hero.at(),
            |&square| level.neighbours(square).map(|next| (next, cost(next))),
            |&square| level.blocks_apart(square, level.finish),
            |&square| square == level.finish,
        )?;
        Some(way.into_iter().skip(1).rev().collect())
    }
}

/// Equation 1 of Togelius et al.: how much the way winds, plus how much skill saves.
///
/// If the reckless agent takes no damage there is nothing for skill to save, and that term is zero.
pub(super) fn fitness(level: &Level, reckless: Dash, smart_damage: u32) -> f64 {
    let ((ax, ay), (bx, by)) = (level.coordinates(level.start), level.coordinates(level.finish));
    let straight = f64::from((ax - bx).pow(2) + (ay - by).pow(2)).sqrt();
    let saved = match reckless.damage {
        0 => 0.0,
        damage => 1.0 - f64::from(smart_damage) / f64::from(damage),
    };
    1.0 - straight / f64::from(reckless.steps) + saved
}
