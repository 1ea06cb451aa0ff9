//! Sokoban's files, move strings and share-code bits.

mod finding;
mod run_length;
mod slc;
mod xsb;

use super::{
    Level, Sokoban,
    level::{floor_letter, has_box, has_goal, has_player},
    rules,
};
use crate::{
    Direction,
    code::{BitReader, BitWriter},
    collection::Collection,
    playthrough::MAX_MOVES,
};

pub(super) const TEXT_FORM: &str = "rows such as `#####`, `#@$.#` and `#####`, with # for a wall, @ for the \
    player, $ for a box and . for a goal";

pub(super) fn read(text: &str) -> Collection<Sokoban> {
    let start = text.trim_start();
    if start.starts_with("<?xml") && !text.contains("<html")
        || start.starts_with('<') && text.contains("<SokobanLevels")
    {
        slc::read(text)
    } else {
        xsb::read(text)
    }
}

pub(super) fn write(level: &Level) -> String {
    let rows = level.rows();
    let text = rows.join("\n");
    // A row of ornament with no wall in it can pass for the gap between boards, but not on one line.
    let reads_back =
        || xsb::read(&text).entries.first().is_some_and(|entry| entry.puzzle == *level);
    match rows.iter().all(|row| row.contains('#')) || reads_back() {
        true => text,
        false => rows.join("|").replace(' ', "-"),
    }
}

/// Reads LURD in either case, with white space and run lengths. The board decides what is a push.
pub(super) fn read_lurd(text: &str) -> Result<Vec<Direction>, String> {
    let letters: String = text.split_whitespace().collect();
    let letters = run_length::expand(&letters, MAX_MOVES)
        .map_err(|fault| format!("in the moves, {fault}"))?;
    let way = |letter| {
        Direction::from_letter(letter)
            .ok_or_else(|| format!("{letter:?} is not a move; use l, u, r and d"))
    };
    letters.chars().map(way).collect()
}

pub(super) fn write_lurd(level: &Level, moves: &[Direction]) -> String {
    let mut steps = rules::trace(level, level.start(), moves);
    let letter = |way: &Direction| match steps.next() {
        Some(step) if step.pushed.is_some() => step.way.letter(),
        _ => way.letter().to_ascii_lowercase(),
    };
    moves.iter().map(letter).collect()
}

const SIDE_BITS: u32 = 7;
/// For a larger level. They follow a width of 1, which no level has.
const LARGE_SIDE_BITS: u32 = 8;

/// The size, then for each cell: wall? if not, anything on it? if so, goal? box? player?
pub(super) fn pack(level: &Level, bits: &mut BitWriter) {
    let is_large = level.width().max(level.height()) > 1 << SIDE_BITS;
    if is_large {
        bits.number(0, SIDE_BITS);
    }
    for side in [level.width(), level.height()] {
        bits.number(side - 1, if is_large { LARGE_SIDE_BITS } else { SIDE_BITS });
    }
    for &letter in level.letters() {
        match letter {
            b'#' => bits.flag(true),
            b' ' => {
                for bit in [false, false] {
                    bits.flag(bit);
                }
            }
            _ => {
                for bit in [false, true, has_goal(letter), has_box(letter), has_player(letter)] {
                    bits.flag(bit);
                }
            }
        }
    }
}

pub(super) fn unpack(bits: &mut BitReader) -> Result<Level, String> {
    let (width, height) = match bits.number(SIDE_BITS)? {
        0 => (bits.number(LARGE_SIDE_BITS)? + 1, bits.number(LARGE_SIDE_BITS)? + 1),
        last => (last + 1, bits.number(SIDE_BITS)? + 1),
    };
    let mut letter = || -> Result<char, String> {
        Ok(if bits.flag()? {
            '#'
        } else if bits.flag()? {
            floor_letter(bits.flag()?, bits.flag()?, bits.flag()?)
        } else {
            ' '
        })
    };
    let rows: Vec<String> =
        (0..height).map(|_| (0..width).map(|_| letter()).collect()).collect::<Result<_, _>>()?;
    Level::from_rows(&rows).map_err(|fault| fault.message)
}
