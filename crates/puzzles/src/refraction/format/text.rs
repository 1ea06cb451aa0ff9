//! Levels drawn as text. A piece is its type, its number if it has one, and `inputs>outputs`.
//!
//! ```text
//! refraction
//! a . . .
//! . X . b
//! a = source 1 >e
//! b = target 1/2 n>
//! tray = splitter w>es, expander 2 n>s
//! ```

use std::collections::BTreeMap;

use super::data::PieceData;
use crate::{
    collection::{Collection, Looks, read_blocks},
    refraction::{Level, Piece, Refraction},
    text::{Diagnostic, whole},
};

const HEADING: &str = "refraction";
const UNLIKE: &str = "refraction, unlike denominators";

pub(in crate::refraction) fn write(level: &Level) -> String {
    let (mut lines, mut key) =
        (vec![String::from(if level.like_denominators { HEADING } else { UNLIKE })], Vec::new());
    for y in 0..level.size.1 {
        let letter = |x| match level.fixed.get(&(x, y)) {
            None => ".".to_owned(),
            Some(&Piece::BLOCKER) => "X".to_owned(),
            Some(&piece) => {
                let letter = char::from(b'a' + key.len() as u8);
                key.push(format!("{letter} = {}", write_piece(piece)));
                letter.to_string()
            }
        };
        lines.push((0..level.size.0).map(letter).collect::<Vec<_>>().join(" "));
    }
    let tray: Vec<String> = level.tray.iter().map(|&piece| write_piece(piece)).collect();
    key.push(format!("tray = {}", tray.join(", ")));
    [lines, key].concat().join("\n")
}

fn write_piece(piece: Piece) -> String {
    let PieceData { class, inputs, outputs, power, factor, .. } = PieceData::of(piece, None);
    let number =
        power.map(|power| format!(" {power}")).or(factor.map(|factor| format!(" {factor}")));
    format!("{class}{} {}>{}", number.unwrap_or_default(), inputs.concat(), outputs.concat())
}

fn read_piece(text: &str) -> Result<Piece, String> {
    let form =
        || format!("`{}` is no piece; write one like `bender n>e` or `source 1/2 >s`", text.trim());
    let (class, number, sides) = match text.split_whitespace().collect::<Vec<_>>()[..] {
        [class, sides] => (class, None, sides),
        [class, number, sides] => (class, Some(whole(number)), sides),
        _ => return Err(form()),
    };
    let (inputs, outputs) = sides.split_once('>').ok_or_else(form)?;
    let [inputs, outputs] =
        [inputs, outputs].map(|letters| letters.chars().map(String::from).collect());
    let (power, factor) =
        (number.map(str::parse).transpose()?, number.and_then(|number| number.parse().ok()));
    let piece =
        PieceData { class: class.into(), inputs, outputs, power, factor, ..Default::default() }
            .piece()?;
    piece.check().map(|()| piece)
}

pub(in crate::refraction) const TEXT_FORM: &str = "the line `refraction`, rows such as `a . . b`, a key such as \
    `a = source 1 >e`, and `tray = bender w>s`";

pub(in crate::refraction) fn read(text: &str) -> Collection<Refraction> {
    let is_header = |line: &str| read_heading(line).is_some();
    read_blocks(text, &Looks { is_header, is_proof: is_key, is_part, continues }, read_level)
}

fn is_key(line: &str) -> bool {
    line.split_once('=')
        .is_some_and(|(_, pieces)| pieces.split(',').any(|piece| read_piece(piece).is_ok()))
}

/// With or without a slip.
fn is_like_a_key(line: &str) -> bool {
    let name = line.split(['=', ':']).next().unwrap_or_default().trim();
    let has_sides = |word: &str| {
        word.contains('>') && word.chars().all(|it| "neswNESW>,".contains(it)) && word.len() > 1
    };
    name.len() < line.len()
        && (name.len() == 1 && name != "=" && line.contains('=')
            || name.eq_ignore_ascii_case("tray"))
        || line.split_whitespace().any(has_sides)
}

fn is_like_a_row(line: &str) -> bool {
    let cells = || line.split_whitespace();
    cells().all(|cell| cell.len() <= 2)
        && cells().any(|cell| cell == "." || cell == "X")
        && line.len() > 1
}

fn is_part(line: &str) -> bool {
    is_like_a_key(line) || is_like_a_row(line)
}

fn continues(board: &[&str], paragraph: &[&str]) -> bool {
    // The key comes after the grid, so a level that has none yet is not over.
    let has_key = board.iter().any(|line| line.contains('='));
    is_like_a_key(paragraph[0])
        || is_like_a_row(paragraph[0]) && !paragraph.iter().any(|line| is_key(line))
        || !has_key && !paragraph[0].contains(':')
}

/// Whether the level under this heading needs like denominators.
fn read_heading(line: &str) -> Option<bool> {
    let line = line.to_lowercase();
    let is = |heading: &str| line.split_whitespace().eq(heading.split_whitespace());
    (is(HEADING) || is(UNLIKE)).then(|| is(HEADING))
}

fn read_level(lines: &[&str]) -> Result<Level, Diagnostic> {
    let like_denominators = read_heading(lines[0]).ok_or_else(|| {
        Diagnostic::new(1, 1, match is_like_a_key(lines[0].trim()) {
            true => "this line is cut off from its level; put it under the grid, with no text between".into(),
            false => format!("put `{HEADING}` or `{UNLIKE}` above this level's grid"),
        })
    })?;
    let (mut key, mut tray, mut rows) =
        (BTreeMap::from([("x".to_owned(), Piece::BLOCKER)]), Vec::new(), Vec::new());
    for (number, line) in (1..).zip(lines).skip(1) {
        let piece = |text| read_piece(text).map_err(|message| Diagnostic::new(number, 1, message));
        match line.split_once('=').map(|(name, value)| (name.trim().to_owned(), value)) {
            Some((name, pieces)) if name.eq_ignore_ascii_case("tray") => {
                for text in pieces.split(',').filter(|text| !text.trim().is_empty()) {
                    tray.push(piece(text)?);
                }
            }
            Some((name, text)) => _ = key.insert(name, piece(text)?),
            None => rows.push((number, line.split_whitespace().collect::<Vec<_>>())),
        }
    }
    let (width, mut fixed) = (rows.first().map_or(0, |(_, row)| row.len()), Vec::new());
    for (y, (number, row)) in rows.iter().enumerate() {
        if row.len() != width {
            return Err(Diagnostic::new(
                *number,
                1,
                format!(
                    "this row has {} cells and the first has {width}; put a space between cells",
                    row.len()
                ),
            ));
        }
        for (x, &letter) in row.iter().enumerate().filter(|(_, letter)| **letter != ".") {
            let piece = if letter == "X" {
                Some(&Piece::BLOCKER)
            } else {
                key.get(letter).or(key.get(&letter.to_lowercase()))
            };
            let unknown = || {
                Diagnostic::new(
                    *number,
                    2 * x + 1,
                    format!(
                        "`{letter}` is not in the key; add a line such as `{letter} = source 1 >e`"
                    ),
                )
            };
            fixed.push(((x, y), *piece.ok_or_else(unknown)?));
        }
    }
    Level::new((width, rows.len()), like_denominators, fixed, tray)
        .map_err(|message| Diagnostic::new(1, 1, message))
}
