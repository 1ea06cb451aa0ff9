//! Dungeons as data, as text and as share-code bits.

use serde::{Deserialize, Serialize};

use super::{
    Dungeon, Level, Tile,
    level::{Damage, MAX_DAMAGE, MAX_HEALTH, MAX_SIDE},
};
use crate::{
    bounds::Within,
    code::{BitReader, BitWriter},
    collection::{Collection, Looks, heading, read_blocks},
    text::{Diagnostic, indent, read_grid, whole},
};

const HEADER: &str = "dungeon";
const FIELDS: [&str; 3] = ["health", "monsters", "trap"];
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
    let advice = "a dungeon letter; use # . S F ! ? + 1 2 3 4 T D B";
    let (width, tiles) = read_grid(rows, MAX_SIDE, advice, Tile::from_letter)?;
    Level::new(width, tiles, health, damage).map_err(|mut fault| {
        fault.column += rows.get(fault.line - 1).map_or(0, |row| indent(row.as_ref()));
        fault
    })
}

pub(super) fn write(level: &Level) -> String {
    let [a, b, c, d] = level.damage.monsters.map(|damage| damage.0);
    let (health, trap) = (level.health, level.damage.trap.0);
    format!(
        "{HEADER}, health {health}, monsters {a} {b} {c} {d}, trap {trap}\n{}",
        rows(level).join("\n")
    )
}

pub(super) const TEXT_FORM: &str =
    "a line such as `dungeon, health 5`, and under it rows such as `S.1F`";

pub(super) fn read(text: &str) -> Collection<Dungeon> {
    let looks = Looks { is_header, is_proof: is_start_row, is_part, continues };
    read_blocks(text, &looks, |lines| {
        let (health, damage) =
            read_header(lines[0]).map_err(|fault| Diagnostic::new(1, 1, fault))?;
        from_rows(&lines[1..], health, damage).map_err(|fault| fault.within(2, 1))
    })
}

fn is_header(line: &str) -> bool {
    let mut words = words(line);
    words.next().is_some_and(|word| word.eq_ignore_ascii_case(HEADER))
        && words
            .next()
            .is_some_and(|word| FIELDS.iter().any(|field| word.eq_ignore_ascii_case(field)))
}

fn tiles_in(line: &str) -> usize {
    line.chars().filter(|&letter| Tile::from_letter(letter).is_some()).count()
}

fn is_start_row(line: &str) -> bool {
    line.contains('S') && line.contains(['#', '.']) && tiles_in(line) == line.len()
}

fn is_part(line: &str) -> bool {
    let is_numbering = line.trim_matches(['#', '.']).parse::<u16>().is_ok() && line.len() <= 3;
    !is_numbering && 3 * tiles_in(line) >= 2 * line.len() && heading(line).is_none()
}

fn continues(board: &[&str], paragraph: &[&str]) -> bool {
    let has_start = |rows: &[&str]| rows.iter().any(|row| row.contains('S') && !is_header(row));
    let (last, next) = (board[board.len() - 1], paragraph[0]);
    let is_as_wide = last.len() == next.len() && tiles_in(next) > 0 && heading(next).is_none();
    let is_row = is_part(next) || is_as_wide && tiles_in(next) + 1 >= next.len();
    is_header(last) || is_row && !(has_start(board) && has_start(paragraph) && paragraph.len() > 1)
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|letter: char| letter.is_whitespace() || matches!(letter, ',' | ':'))
        .filter(|word| !word.is_empty())
}

fn read_header(line: &str) -> Result<(u32, Damage), String> {
    const FORM: &str = "begin with a line such as `dungeon, health 9, monsters 1 2 4 6, trap 3`";
    let (mut health, mut damage) = (None, Damage::default());
    if !is_header(line) {
        return Err(FORM.into());
    }
    let mut words = words(line).skip(1);
    while let Some(field) = words.next().map(str::to_lowercase) {
        let mut number =
            || words.next().and_then(|word| whole(word).parse::<i64>().ok()).ok_or(FORM);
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
