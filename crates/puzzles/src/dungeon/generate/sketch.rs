//! Small dungeons for lessons.

use rand::RngExt;
use serde::Deserialize;

use super::one;
use crate::{
    Direction,
    bounds::{Band, Span, Within},
    dungeon::{Genotype, Hero, Level, Settings, Tile, settings::Bands, solve::by_way_of_sight},
    search::{Budget, Random},
};

/// The bounds of a small dungeon. Its fields are a genotype's.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sketch {
    open: Span<6, 60>,
    health: Span<1, 30>,
    #[serde(default)]
    monsters: [Within<0, 4>; 4],
    #[serde(default)]
    traps: Within<0, 6>,
    #[serde(default)]
    buffs: [Within<0, 3>; 3],
    #[serde(default)]
    encounters: Band,
    #[serde(default)]
    reckless: Band,
    /// Whether the numbers are left out, so that only true sight tells the stones apart.
    #[serde(default)]
    unnumbered: bool,
}

impl Sketch {
    pub(in crate::dungeon) fn draft(
        &self,
        settings: &Settings,
        random: &mut Random,
        budget: &Budget,
    ) -> Option<(Level, Vec<Direction>)> {
        let open = self.open.draw(random) as u32;
        // About two thirds of what lies within the walls is dug.
        let down = (open * 5 / 6).isqrt().max(3);
        let across = (open * 3 / 2).div_ceil(down).max(4);
        let genotype = Genotype {
            width: across + 2,
            height: down + 2,
            steps: across - 1,
            start: [1, random.random_range(1..=down)],
            finish: [across, random.random_range(1..=down)],
            traps: self.traps.0,
            open,
            monsters: self.monsters.map(|count| count.0),
            buffs: self.buffs.map(|count| count.0),
            health: self.health.draw(random) as u32,
        };
        let bands =
            Bands { encounters: self.encounters, reckless: self.reckless, ..Bands::default() };
        let made = one(settings, &bands, &genotype, random, budget).ok()?;
        let mut level = made.puzzle;
        if !self.unnumbered {
            return Some((level, made.solution));
        }
        for tile in level.tiles.iter_mut().filter(|tile| **tile == Tile::Clue) {
            *tile = Tile::Floor;
        }
        let solution = by_way_of_sight(&level, &Hero::new(&level), &mut budget.clone()).ok()??;
        Some((level, solution))
    }
}
