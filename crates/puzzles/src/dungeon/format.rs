//! Dungeons as data, as text and as share-code bits.

use serde::{Deserialize, Serialize};

use super::{
    Dungeon, Level, Tile,
    level::{Damage, MAX_DAMAGE, MAX_HEALTH, MAX_SIDE},
};
use crate::{
    code::{BitReader, BitWriter},
    collection::{Collection, read_blocks},
    grade::Within,
    text::Diagnostic,
};

const HEADER: &str = "dungeon";
const SIDE_BITS: u32 = 7;
const HEALTH_BITS: u32 = 10;
const DAMAGE_BITS: u32 = 7;
const TILE_BITS: u32 = 4;

/// Decoys and clues are floor in `rows`, so a program that knows nothing of them plays correctly.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Data {
    rows: Vec<String>,
    health: Within<1, MAX_HEALTH>,
    #[serde(default)]
    damage: Damage,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    decoys: Vec<(i32, i32)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    clues: Vec<(i32, i32)>,
}

impl From<Level> for Data {
    fn from(level: Level) -> Self {
        let places = |tile| {
            let squares = level.squares().filter(|&square| level.tile(square) == tile);
            squares.map(|square| level.coordinates(square)).collect()
        };
        Self {
            rows: rows(&level).iter().map(|row| row.replace(['?', '+'], ".")).collect(),
            health: Within(level.health),
            damage: level.damage,
            decoys: places(Tile::Decoy),
            clues: places(Tile::Clue),
        }
    }
}

impl TryFrom<Data> for Level {
    type Error = String;

    fn try_from(data: Data) -> Result<Self, String> {
        let mut level =
            from_rows(&data.rows, data.health.0, data.damage).map_err(Diagnostic::in_rows)?;
        for (field, places, tile) in
            [("decoys", data.decoys, Tile::Decoy), ("clues", data.clues, Tile::Clue)]
        {
            for (x, y) in places {
                let square = level.square_at(x, y).filter(|&at| level.tile(at) == Tile::Floor);
                let cure = || format!("{field}: {x}, {y} is not plain floor; move or remove it");
                level.set(square.ok_or_else(cure)?, tile);
            }
        }
        Self::new(level.width, level.tiles, level.health, level.damage)
            .map_err(|fault| fault.message)
    }
}

fn rows(level: &Level) -> Vec<String> {
    level
        .tiles
        .chunks(level.width)
        .map(|row| row.iter().map(|tile| tile.letter()).collect())
        .collect()
}

fn from_rows(rows: &[impl AsRef<str>], health: u32, damage: Damage) -> Result<Level, Diagnostic> {
    let width = rows.first().map_or(0, |row| row.as_ref().trim().chars().count());
    if width.max(rows.len()) > MAX_SIDE {
        let message =
            format!("the dungeon is too large; the limit is {MAX_SIDE} by {MAX_SIDE} squares");
        return Err(Diagnostic::new(1, 1, message));
    }
    let mut tiles = Vec::new();
    for (line, row) in (1..).zip(rows.iter().map(AsRef::as_ref)) {
        let (indent, length) = (row.len() - row.trim_start().len(), row.trim().chars().count());
        if length != width {
            let message =
                format!("this row has {length} squares and the first has {width}; make them equal");
            return Err(Diagnostic::new(line, 1, message));
        }
        for (column, letter) in (indent + 1..).zip(row.trim().chars()) {
            tiles.push(Tile::from_letter(letter).ok_or_else(|| {
                let message =
                    format!("{letter:?} is not a dungeon letter; use # . S F ! ? + 1 2 3 4 T D B");
                Diagnostic::new(line, column, message)
            })?);
        }
    }
    Level::new(width, tiles, health, damage)
}

pub(super) fn write(level: &Level) -> String {
    let [a, b, c, d] = level.damage.monsters.map(|damage| damage.0);
    let (health, trap) = (level.health, level.damage.trap.0);
    format!(
        "{HEADER}, health {health}, monsters {a} {b} {c} {d}, trap {trap}\n{}",
        rows(level).join("\n")
    )
}

pub(super) fn read(text: &str) -> Collection<Dungeon> {
    let is_header = |line: &str| {
        let line = line.trim_start().as_bytes();
        line.get(..HEADER.len()).is_some_and(|word| word.eq_ignore_ascii_case(HEADER.as_bytes()))
            && line.windows(6).any(|word| word.eq_ignore_ascii_case(b"health"))
    };
    read_blocks(text, is_header, |lines| {
        let (health, damage) =
            read_header(lines[0]).map_err(|fault| Diagnostic::new(1, 1, fault))?;
        from_rows(&lines[1..], health, damage).map_err(|fault| fault.within(2, 1))
    })
}

fn read_header(line: &str) -> Result<(u32, Damage), String> {
    const FORM: &str = "begin with a line such as `dungeon, health 9, monsters 1 2 4 6, trap 3`";
    let (mut health, mut damage) = (None, Damage::default());
    let mut words = line.split([' ', '\t', ',', ':']).filter(|word| !word.is_empty()).skip(1);
    while let Some(field) = words.next().map(str::to_lowercase) {
        let mut number = || words.next().and_then(|word| word.parse::<i64>().ok()).ok_or(FORM);
        let about = |fault: String| format!("{field}: {fault}");
        match field.as_str() {
            "health" => health = Some(Within::<1, MAX_HEALTH>::try_from(number()?).map_err(about)?),
            "trap" => damage.trap = number()?.try_into().map_err(about)?,
            "monsters" => {
                for monster in &mut damage.monsters {
                    *monster = number()?.try_into().map_err(about)?;
                }
            }
            _ => return Err(FORM.into()),
        }
    }
    Ok((health.ok_or(FORM)?.0, damage))
}

pub(super) fn pack(level: &Level, bits: &mut BitWriter) {
    bits.number(level.width, SIDE_BITS);
    bits.number(level.height(), SIDE_BITS);
    bits.number(level.health as usize, HEALTH_BITS);
    for damage in level.damage.monsters.iter().chain([&level.damage.trap]) {
        bits.number(damage.get(), DAMAGE_BITS);
    }
    // Most squares are rock, and most of the rest plain floor.
    for &tile in &level.tiles {
        bits.flag(tile != Tile::Wall);
        if tile != Tile::Wall {
            bits.flag(tile != Tile::Floor);
        }
        if !matches!(tile, Tile::Wall | Tile::Floor) {
            bits.number(tile.number(), TILE_BITS);
        }
    }
}

pub(super) fn unpack(bits: &mut BitReader) -> Result<Level, String> {
    let (width, height) = (bits.number(SIDE_BITS)?, bits.number(SIDE_BITS)?);
    let health = bits.number(HEALTH_BITS)? as u32;
    let mut next = || Within::<1, MAX_DAMAGE>::try_from(bits.number(DAMAGE_BITS)? as i64);
    let damage = Damage { monsters: [next()?, next()?, next()?, next()?], trap: next()? };
    let mut letter = || -> Result<char, String> {
        let number = if !bits.flag()? {
            Tile::Wall.number()
        } else if !bits.flag()? {
            Tile::Floor.number()
        } else {
            bits.number(TILE_BITS)?
        };
        Ok(Tile::from_number(number).ok_or("this share code holds an unknown tile")?.letter())
    };
    let mut row = || (0..width).map(|_| letter()).collect();
    let rows: Vec<String> = (0..height).map(|_| row()).collect::<Result<_, String>>()?;
    from_rows(&rows, health, damage).map_err(|fault| fault.message)
}
