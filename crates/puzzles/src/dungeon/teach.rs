//! The habits that a lesson's twist breaks.

use super::{
    Buff, Dungeon, Hero, Level, Settings, Tile,
    deduce::CrackedStones,
    generate::Sketch,
    players::Players,
    rate::swapped,
    solve::{Encounters, solve},
};
use crate::{
    Direction,
    journey::Teach,
    search::{Budget, Exhausted, Random},
};

impl Teach for Dungeon {
    const SYLLABUS: &'static str = include_str!("../../../../assets/journey/dungeon.ron");
    const THEORIES: &'static [&'static str] =
        &["one_fight", "avoid_the_strongest", "weakest_first", "greedy", "zero_only"];

    type Sketch = Sketch;

    fn draft(
        settings: &Settings,
        sketch: &Sketch,
        random: &mut Random,
        budget: &Budget,
    ) -> Option<(Level, Vec<Direction>)> {
        sketch.draft(settings, random, budget)
    }

    fn refutes(level: &Level, theory: &str, budget: &mut Budget) -> Result<bool, Exhausted> {
        let hero = Hero::new(level);
        let (map, mut solving) = (Encounters::new(level, &hero), budget.clone());
        let mut is_lost = |level: &Level| Ok(solve(level, &hero, &mut solving)?.is_none());
        let is_monster = |tile| matches!(tile, Tile::Monster(_));
        let monsters = || level.squares().filter(|&square| is_monster(level.tile(square)));
        match theory {
            "one_fight" => monsters().try_fold(monsters().count() > 1, |all, kept| {
                let mut barred = swapped(level, |tile| is_monster(tile).then_some(Tile::Wall));
                barred.set(kept, level.tile(kept));
                Ok(all && is_lost(&barred)?)
            }),
            "avoid_the_strongest" => {
                let tiles = monsters().map(|square| level.tile(square));
                let strongest = tiles.max_by_key(|&tile| level.damage(tile));
                is_lost(&swapped(level, |tile| (Some(tile) == strongest).then_some(Tile::Wall)))
            }
            "weakest_first" => Ok(!Players::new(&map).can_win_weakest_first(budget)),
            "greedy" => Ok(Players::new(&map).greedy_chance(budget) == 0.0),
            _ => is_lost(&level.as_read_by(CrackedStones::cleared_by)),
        }
    }

    fn shows(level: &Level) -> Vec<&'static str> {
        let feature = |tile: &Tile| match tile {
            Tile::Monster(_) => Some("fight"),
            Tile::Trap | Tile::Decoy => Some("clue"),
            Tile::Buff(Buff::Battle) => Some("sword"),
            Tile::Buff(Buff::Disarm) => Some("disarm"),
            Tile::Buff(Buff::TrueSight) => Some("true_sight"),
            _ => None,
        };
        level.tiles.iter().filter_map(feature).collect()
    }
}
