//! A dungeon, and the checks that make it one.

use serde::{Deserialize, Serialize};

use crate::{Direction, bounds::Within, text::Diagnostic};

/// The most squares across or down.
pub(super) const MAX_SIDE: usize = 64;
/// The most monsters, cracked stones and buffs together. With the finish they fit in 128 bits.
pub(super) const MAX_THINGS: usize = 127;
pub(super) const MAX_HEALTH: u32 = 999;
pub(super) const MAX_DAMAGE: u32 = 99;

/// A place in a dungeon: `y * width + x`.
pub type Square = u16;

/// Something to pick up. It is used as soon as it can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Buff {
    /// Shows which cracked stones are traps, for the rest of the game.
    TrueSight,
    /// The next trap does no harm.
    Disarm,
    /// The next fight does no harm.
    Battle,
}

/// What a square holds at the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tile {
    /// Rock.
    Wall,
    /// Plain floor.
    Floor,
    /// Where the hero begins.
    Start,
    /// Where the hero must get to.
    Finish,
    /// A cracked stone that does harm, once.
    Trap,
    /// A cracked stone that looks like a trap and is none.
    Decoy,
    /// Floor that shows how many of the eight squares around it are traps.
    Clue,
    /// A monster of type 0 to 3. It stays put, and is beaten by stepping on its square.
    Monster(u8),
    /// A buff.
    Buff(Buff),
}

const LETTERS: [(char, Tile); 14] = [
    ('#', Tile::Wall),
    ('.', Tile::Floor),
    ('S', Tile::Start),
    ('F', Tile::Finish),
    ('!', Tile::Trap),
    ('?', Tile::Decoy),
    ('+', Tile::Clue),
    ('1', Tile::Monster(0)),
    ('2', Tile::Monster(1)),
    ('3', Tile::Monster(2)),
    ('4', Tile::Monster(3)),
    ('T', Tile::Buff(Buff::TrueSight)),
    ('D', Tile::Buff(Buff::Disarm)),
    ('B', Tile::Buff(Buff::Battle)),
];

impl Tile {
    pub(super) fn from_letter(letter: char) -> Option<Self> {
        LETTERS.iter().find(|(known, _)| *known == letter.to_ascii_uppercase()).map(|pair| pair.1)
    }

    /// Its number in share codes.
    pub(super) fn number(self) -> usize {
        LETTERS.iter().position(|(_, tile)| *tile == self).unwrap_or(0)
    }

    pub(super) fn from_number(number: usize) -> Option<Self> {
        LETTERS.get(number).map(|pair| pair.1)
    }

    /// Its letter in the text format.
    pub fn letter(self) -> char {
        LETTERS[self.number()].0
    }

    /// Whether it looks as if it might be a trap.
    pub fn is_cracked(self) -> bool {
        matches!(self, Self::Trap | Self::Decoy)
    }

    /// Whether the first step on it changes it.
    pub(super) fn is_thing(self) -> bool {
        self.is_cracked() || matches!(self, Self::Monster(_) | Self::Buff(_))
    }
}

/// What each danger costs. A dungeon carries its own, so it outlives changes to the rule file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Damage {
    pub monsters: [Within<1, MAX_DAMAGE>; 4],
    pub trap: Within<1, MAX_DAMAGE>,
}

/// What a file that gives no numbers means. It is part of the formats, and never changes.
impl Default for Damage {
    fn default() -> Self {
        Self { monsters: [1, 2, 4, 6].map(Within), trap: Within(3) }
    }
}

/// A grid with one start and one finish, and the hero's health.
///
/// It serializes as `{"rows", "health", "damage", "decoys", "clues"}`; the last three are optional.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "super::format::Data", into = "super::format::Data")]
pub struct Level {
    pub(super) width: usize,
    pub(super) tiles: Vec<Tile>,
    pub(super) health: u32,
    pub(super) damage: Damage,
    pub(super) start: Square,
    pub(super) finish: Square,
}

impl Level {
    /// A diagnostic's line and column count within the grid.
    pub(super) fn new(
        width: usize,
        tiles: Vec<Tile>,
        health: u32,
        damage: Damage,
    ) -> Result<Self, Diagnostic> {
        let whole = |message: String| Diagnostic::new(1, 1, message);
        let only = |tile: Tile, name: &str| {
            let mut found = (0..tiles.len()).filter(|&square| tiles[square] == tile);
            match (found.next(), found.next()) {
                (Some(square), None) => Ok(square as Square),
                (None, _) => Err(whole(format!("there is no {name}; add an {}", tile.letter()))),
                (_, Some(second)) => Err(Diagnostic::new(
                    second / width + 1,
                    second % width + 1,
                    format!("this is a second {name}; remove one"),
                )),
            }
        };
        let (start, finish) = (only(Tile::Start, "start")?, only(Tile::Finish, "finish")?);
        let things = tiles.iter().filter(|tile| tile.is_thing()).count();
        if things > MAX_THINGS {
            return Err(whole(format!(
                "there are {things} monsters, cracked stones and buffs; the limit is {MAX_THINGS}"
            )));
        }
        Within::<1, MAX_HEALTH>::try_from(i64::from(health))
            .map_err(|fault| whole(format!("health: {fault}")))?;
        Ok(Self { width, tiles, health, damage, start, finish })
    }

    /// Squares across.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Squares down.
    pub fn height(&self) -> usize {
        self.tiles.len() / self.width
    }

    /// The hero's health at the start.
    pub fn health(&self) -> u32 {
        self.health
    }

    /// Every square, row by row.
    pub fn squares(&self) -> impl Iterator<Item = Square> + Clone + use<> {
        0..self.tiles.len() as Square
    }

    /// What a square holds at the start.
    pub fn tile(&self, square: Square) -> Tile {
        self.tiles.get(usize::from(square)).copied().unwrap_or(Tile::Wall)
    }

    /// The health that a tile costs a hero with no buff.
    pub(super) fn damage(&self, tile: Tile) -> u32 {
        match tile {
            Tile::Trap => self.damage.trap.0,
            Tile::Monster(kind) => self.damage.monsters.get(usize::from(kind)).map_or(0, |d| d.0),
            _ => 0,
        }
    }

    /// The `x` and `y` of a square.
    pub fn coordinates(&self, square: Square) -> (i32, i32) {
        let width = self.width as Square;
        ((square % width).into(), (square / width).into())
    }

    /// The square at `x` and `y`, if that is within the grid.
    pub fn square_at(&self, x: i32, y: i32) -> Option<Square> {
        let (x, y) = (usize::try_from(x).ok()?, usize::try_from(y).ok()?);
        let square = y * self.width + x;
        (x < self.width && square < self.tiles.len()).then_some(square as Square)
    }

    /// The square one step away, unless that is rock.
    pub fn beside(&self, square: Square, way: Direction) -> Option<Square> {
        let ((x, y), (dx, dy)) = (self.coordinates(square), way.delta());
        self.square_at(x + dx, y + dy).filter(|&next| self.tile(next) != Tile::Wall)
    }

    /// How many of the eight squares around one are traps, sprung or not.
    pub fn traps_around(&self, square: Square) -> usize {
        self.around(square).filter(|&near| self.tile(near) == Tile::Trap).count()
    }

    pub(super) fn neighbours(&self, square: Square) -> impl Iterator<Item = Square> + use<'_> {
        let (width, x) = (self.width as Square, square % self.width as Square);
        // A square that wraps round is beyond the grid, and so is rock.
        let [left, right] = [(x > 0, square.wrapping_sub(1)), (x + 1 < width, square + 1)]
            .map(|(is_inside, next)| if is_inside { next } else { Square::MAX });
        let sides = [square.wrapping_sub(width), square + width, left, right];
        sides.into_iter().filter(|&next| self.tile(next) != Tile::Wall)
    }

    pub(super) fn around(&self, square: Square) -> impl Iterator<Item = Square> + use<'_> {
        let (x, y) = self.coordinates(square);
        let offsets = [(-1, -1), (0, -1), (1, -1), (-1, 0), (1, 0), (-1, 1), (0, 1), (1, 1)];
        offsets.into_iter().filter_map(move |(dx, dy)| self.square_at(x + dx, y + dy))
    }

    pub(super) fn blocks_apart(&self, a: Square, b: Square) -> u32 {
        let ((ax, ay), (bx, by)) = (self.coordinates(a), self.coordinates(b));
        ax.abs_diff(bx) + ay.abs_diff(by)
    }

    /// The fewest steps from a square to each other, whatever stands in the way but rock.
    pub(super) fn distances(&self, from: Square) -> Vec<Option<u16>> {
        let (mut distances, mut queue) = (vec![None; self.tiles.len()], vec![(from, 0)]);
        distances[usize::from(from)] = Some(0);
        let mut next = 0;
        while let Some(&(square, distance)) = queue.get(next) {
            for near in self.neighbours(square) {
                if distances[usize::from(near)].is_none() {
                    distances[usize::from(near)] = Some(distance + 1);
                    queue.push((near, distance + 1));
                }
            }
            next += 1;
        }
        distances
    }

    pub(super) fn set(&mut self, square: Square, tile: Tile) {
        self.tiles[usize::from(square)] = tile;
    }
}
