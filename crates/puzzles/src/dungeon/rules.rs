//! The hero, and what a step does.

use pathfinding::prelude::bfs;
use smallvec::SmallVec;

use super::{Buff, Level, Square, Tile};
use crate::{Direction, Refusal};

/// The buffs that wait to be used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Pouch {
    disarms: u8,
    battles: u8,
}

impl Pouch {
    /// The pouch after a first step on a tile, and the damage taken.
    pub fn meet(mut self, level: &Level, tile: Tile) -> (Self, u32) {
        match tile {
            Tile::Buff(Buff::Disarm) => self.disarms = self.disarms.saturating_add(1),
            Tile::Buff(Buff::Battle) => self.battles = self.battles.saturating_add(1),
            Tile::Trap if self.disarms > 0 => self.disarms -= 1,
            Tile::Monster(_) if self.battles > 0 => self.battles -= 1,
            _ => return (self, level.damage(tile)),
        }
        (self, 0)
    }
}

/// Everything that steps change.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hero {
    at: Square,
    /// It goes on growing past death, so that agents can be compared.
    pub(super) damage: u32,
    pub(super) pouch: Pouch,
    has_sight: bool,
    /// The monsters, stones and buffs that have been stepped on, sorted.
    spent: SmallVec<[Square; 16]>,
}

impl Hero {
    pub(super) fn new(level: &Level) -> Self {
        let (pouch, spent) = Default::default();
        Self { at: level.start, damage: 0, pouch, has_sight: false, spent }
    }

    /// Where the hero stands.
    pub fn at(&self) -> Square {
        self.at
    }

    /// The health that is left. At zero the hero is dead.
    pub fn health(&self, level: &Level) -> u32 {
        level.health.saturating_sub(self.damage)
    }

    /// How many of a buff are held.
    pub fn held(&self, buff: Buff) -> u8 {
        match buff {
            Buff::TrueSight => self.has_sight.into(),
            Buff::Disarm => self.pouch.disarms,
            Buff::Battle => self.pouch.battles,
        }
    }

    /// What a square holds now. A monster, a cracked stone or a buff leaves floor behind.
    pub fn sees(&self, level: &Level, square: Square) -> Tile {
        match level.tile(square) {
            tile if tile.is_thing() && self.spent.binary_search(&square).is_ok() => Tile::Floor,
            Tile::Decoy if self.has_sight => Tile::Floor,
            tile => tile,
        }
    }

    /// The health that stepping on such a tile would cost, with the buffs now held.
    pub fn cost(&self, level: &Level, tile: Tile) -> u32 {
        self.pouch.meet(level, tile).1
    }

    /// The shortest walk to a square that meets nothing before it gets there.
    pub fn route(&self, level: &Level, to: Square) -> Option<Vec<Direction>> {
        let is_free = |square| !self.sees(level, square).is_thing() && square != level.finish;
        self.walk(level, to, is_free)
    }

    pub(super) fn walk(
        &self,
        level: &Level,
        to: Square,
        is_free: impl Fn(Square) -> bool,
    ) -> Option<Vec<Direction>> {
        let onward =
            |&square: &Square| level.neighbours(square).filter(|&next| next == to || is_free(next));
        let path = bfs(&self.at, onward, |&square| square == to)?;
        let way = |pair: &[Square]| {
            Direction::ALL.into_iter().find(|&way| level.beside(pair[0], way) == Some(pair[1]))
        };
        path.windows(2).map(way).collect()
    }

    pub(super) fn has_won(&self, level: &Level) -> bool {
        self.at == level.finish && self.health(level) > 0
    }

    pub(super) fn step(&self, level: &Level, way: Direction) -> Result<Self, Refusal> {
        if self.health(level) == 0 {
            return Err(Refusal("You have fallen. Undo or restart."));
        }
        let mut after = self.clone();
        after.enter(level, level.beside(self.at, way).ok_or(Refusal("That is solid rock."))?);
        Ok(after)
    }

    pub(super) fn enter(&mut self, level: &Level, square: Square) {
        self.at = square;
        let tile = level.tile(square);
        if let (true, Err(place)) = (tile.is_thing(), self.spent.binary_search(&square)) {
            self.spent.insert(place, square);
            let (pouch, damage) = self.pouch.meet(level, tile);
            (self.pouch, self.damage) = (pouch, self.damage + damage);
            self.has_sight |= tile == Tile::Buff(Buff::TrueSight);
        }
    }

    /// The hero after as many of the steps as are legal.
    pub(super) fn after(mut self, level: &Level, moves: &[Direction]) -> Self {
        for &way in moves {
            let Some(next) = level.beside(self.at, way) else { break };
            self.enter(level, next);
        }
        self
    }
}
