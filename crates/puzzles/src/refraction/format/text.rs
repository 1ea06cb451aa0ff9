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
    collection::{Collection, read_blocks},
    refraction::{Level, Piece, Refraction},
    text::Diagnostic,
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
        [class, number, sides] => (class, Some(number), sides),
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

pub(in crate::refraction) fn read(text: &str) -> Collection<Refraction> {
    // A key with no heading above it is a slip to report, and no reason to pass the level over.
    let is_key =
        |line: &str| line.split_once('=').is_some_and(|(_, piece)| read_piece(piece).is_ok());
    read_blocks(text, |line| read_heading(line).is_some() || is_key(line), read_level)
}

/// Whether the level under this heading needs like denominators.
fn read_heading(line: &str) -> Option<bool> {
    let line = line.to_lowercase();
    let is = |heading: &str| line.split_whitespace().eq(heading.split_whitespace());
    (is(HEADING) || is(UNLIKE)).then(|| is(HEADING))
}

fn read_level(lines: &[&str]) -> Result<Level, Diagnostic> {
    let like_denominators = read_heading(lines[0]).ok_or_else(|| {
        Diagnostic::new(1, 1, format!("put `{HEADING}` or `{UNLIKE}` above this level's grid"))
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
