//! Panels drawn as text, with a key below for whatever needs more than one letter.
//!
//! ```text
//! +---+-o-E
//! | a x b |
//! S---+---+
//! a = square black
//! b = polyomino yellow ##/#. rotatable
//! ```

use std::collections::HashMap;

use itertools::Itertools;

use super::{
    data::{CellData, join},
    looks::{BETWEEN_PANELS, HEADER, LOOKS, is_header, is_note, is_top_row},
};
use crate::{
    collection::{Collection, read_blocks},
    text::{Diagnostic, did_you_mean, indent, whole},
    witness::{
        DotKind, Lattice, Panel, Panels, Point, Symbol, Symmetry, Witness,
        panel::{MAX_SIDE, is_cell},
    },
};

/// What can lie on a corner or an edge: its word in a key, and its own letter.
const MARKS: [(&str, char); 6] = [
    ("start", 'S'),
    ("end", 'E'),
    ("gap", 'x'),
    ("dot", 'o'),
    ("first_dot", '1'),
    ("mirror_dot", '2'),
];
const SYMMETRIES: [&str; 3] = ["symmetry x", "symmetry y", "symmetry xy"];

pub(in crate::witness) fn write(panels: &Panels) -> String {
    let drawn: Vec<String> =
        panels.panels().iter().map(|panel| write_panel(panels.lattice(), panel)).collect();
    let text = drawn.join(&format!("\n{BETWEEN_PANELS}\n"));
    if text.lines().next().is_some_and(is_top_row) { text } else { format!("{HEADER}\n{text}") }
}

fn write_panel(lattice: &Lattice, panel: &Panel) -> String {
    let letters = || {
        ('a'..='z')
            .chain('A'..='Z')
            .chain('Ā'..='ſ')
            .filter(|letter| MARKS.iter().all(|mark| mark.1 != *letter))
    };
    let (mut key, mut text) = (Vec::<String>::new(), String::new());
    for point @ (x, y) in lattice.points() {
        let meaning = meaning_at(lattice, panel, point);
        let plain = ['+', '-', '|', ' '][usize::from(x % 2 + 2 * (y % 2))];
        text.push(match MARKS.iter().find(|mark| mark.0 == meaning) {
            _ if meaning.is_empty() => plain,
            Some(&(_, letter)) => letter,
            None => {
                let index = key.iter().position(|known| *known == meaning).unwrap_or(key.len());
                key.extend((index == key.len()).then_some(meaning));
                letters().nth(index).expect("there are more letters than places")
            }
        });
        text.push(if x == 2 * lattice.cols {
            '\n'
        } else if y % 2 == 0 {
            '-'
        } else {
            ' '
        });
    }
    text.extend(letters().zip(key).map(|(letter, meaning)| format!("{letter} = {meaning}\n")));
    let mirrors =
        usize::from(lattice.symmetry.mirror_x) + 2 * usize::from(lattice.symmetry.mirror_y);
    text.extend(mirrors.checked_sub(1).map(|index| SYMMETRIES[index]));
    text.trim_end().to_owned()
}

fn meaning_at(lattice: &Lattice, panel: &Panel, point: Point) -> String {
    if let Some(&symbol) = panel.symbols.iter().find(|symbol| symbol.at == point) {
        let cell = CellData::from(symbol);
        let words = [
            Some(cell.figure),
            cell.color,
            cell.count.map(|count| count.to_string()),
            cell.shape.map(|shape| Vec::from(shape).join("/")),
            cell.rotatable.filter(|&turns| turns).map(|_| "rotatable".into()),
        ];
        return words.into_iter().flatten().collect::<Vec<_>>().join(" ");
    }
    let dot = |kind| panel.dots.contains(&(point, kind));
    let present = [
        lattice.starts.contains(&point),
        lattice.ends.contains(&point),
        panel.gaps.contains(&point),
        dot(DotKind::Any),
        dot(DotKind::FirstLine),
        dot(DotKind::MirrorLine),
    ];
    MARKS
        .iter()
        .zip(present)
        .filter(|(_, present)| *present)
        .map(|(mark, _)| mark.0)
        .collect::<Vec<_>>()
        .join(" ")
}

pub(in crate::witness) const TEXT_FORM: &str = "a grid with rows such as `+---E`, `| a |` and `S---+`, and a key \
    such as `a = square black`";

pub(in crate::witness) fn read(text: &str) -> Collection<Witness> {
    read_blocks(text, &LOOKS, |lines| {
        let (mut parts, mut first_line) = (Vec::new(), 1 + usize::from(is_header(lines[0])));
        for part in lines[first_line - 1..].split(|line| line.trim() == BETWEEN_PANELS) {
            parts.push(read_panel(part).map_err(|fault| fault.within(first_line, 1))?);
            first_line += part.len() + 1;
        }
        join(parts).map_err(|message| Diagnostic::new(1, 1, message))
    })
}

fn read_panel(lines: &[&str]) -> Result<(Lattice, Panel), Diagnostic> {
    let is_drawing = |line: &&str| !is_note(line.trim());
    let (drawing, notes) = lines.split_at(lines.iter().copied().take_while(is_drawing).count());
    let width = drawing.first().map_or(0, |row| row.trim().chars().count());
    if drawing.is_empty() && !notes.is_empty() {
        let message =
            "this line is cut off from its panel; put it under the drawing, with no text between";
        return Err(Diagnostic::new(1, 1, message));
    } else if drawing.len() % 2 == 0 || width % 4 != 1 {
        return Err(Diagnostic::new(
            if width % 4 == 1 { drawing.len() } else { 1 },
            1,
            "a panel begins and ends with a row of corners, such as +---+---+",
        ));
    } else if (width / 4).max(drawing.len() / 2) > MAX_SIDE.into() {
        return Err(Diagnostic::new(
            1,
            1,
            format!("the panel is too large; the limit is {MAX_SIDE} by {MAX_SIDE} cells"),
        ));
    }
    let mut lattice = Lattice {
        cols: (width / 4) as u8,
        rows: (drawing.len() / 2) as u8,
        starts: Vec::new(),
        ends: Vec::new(),
        symmetry: Symmetry::default(),
    };
    let mut key: HashMap<char, (&str, usize)> =
        MARKS.iter().map(|&(word, letter)| (letter, (word, 1))).collect();
    for (number, note) in (drawing.len() + 1..).zip(notes) {
        let mirrors = SYMMETRIES
            .iter()
            .position(|words| note.trim().eq_ignore_ascii_case(words))
            .map(|index| index + 1);
        match (
            mirrors,
            note.split_once('=')
                .and_then(|(letter, meaning)| Some((letter.trim().parse().ok()?, meaning))),
        ) {
            (Some(mirrors), _) => {
                lattice.symmetry =
                    Symmetry { mirror_x: mirrors & 1 != 0, mirror_y: mirrors & 2 != 0 }
            }
            (_, Some((letter, meaning))) => drop(key.insert(letter, (meaning, number))),
            _ => {
                return Err(Diagnostic::new(
                    number,
                    1,
                    "expected a key such as `a = star red`, or `symmetry x`, `y` or `xy`",
                ));
            }
        }
    }

    let mut panel = Panel::default();
    for (y, row) in drawing.iter().enumerate() {
        // A row of cells may be short, if its outer edges are left blank.
        let (length, margin) = (row.trim().chars().count(), indent(drawing[0]));
        let is_within =
            y % 2 == 1 && indent(row) >= margin && indent(row) + length <= margin + width;
        if length != width && !is_within {
            return Err(Diagnostic::new(
                y + 1,
                1,
                "this row is not as wide as the first; make them equal",
            ));
        }
        let indent = if length == width { indent(row) } else { margin };
        for (column, letter) in row.chars().skip(indent).pad_using(width, |_| ' ').enumerate() {
            let fault = |message| Diagnostic::new(y + 1, indent + column + 1, message);
            let is_on_the_grid = column % 2 == 0 && (y % 2 == 0 || column % 4 == 0);
            let letter = match letter {
                ' ' if is_on_the_grid => 'x',
                '|' if !is_on_the_grid => {
                    return Err(fault("this edge is out of line; put it under a corner".into()));
                }
                '+' | '-' | '|' | ' ' => continue,
                other => other,
            };
            let &(meaning, line) = key.get(&letter).ok_or_else(|| {
                fault(format!(
                    "{letter:?} has no meaning; add a line such as `{letter} = star red`"
                ))
            })?;
            if column % 2 == 1 {
                return Err(fault(format!(
                    "{letter:?} is between two places; move it one to the side"
                )));
            }
            let point = ((column / 2) as u8, y as u8);
            add(&mut lattice, &mut panel, point, meaning).map_err(|message| {
                if line > 1 { Diagnostic::new(line, 1, message) } else { fault(message) }
            })?;
        }
    }
    Ok((lattice, panel))
}

fn add(
    lattice: &mut Lattice,
    panel: &mut Panel,
    point @ (x, y): Point,
    meaning: &str,
) -> Result<(), String> {
    let mut words = meaning.split_whitespace();
    if is_cell(point) {
        let mut cell = CellData {
            x,
            y,
            figure: words.next().unwrap_or_default().into(),
            ..CellData::default()
        };
        for word in words {
            match whole(word).parse() {
                Ok(count) => cell.count = Some(count),
                _ if word.eq_ignore_ascii_case("rotatable") => cell.rotatable = Some(true),
                _ if word.contains('#') && word.split('/').any(str::is_empty) => {
                    return Err(format!("`{word}` has an empty row; write a shape such as ##/#."));
                }
                _ if word.contains('#') => {
                    cell.shape =
                        Some(word.split('/').map(String::from).collect::<Vec<_>>().try_into()?)
                }
                _ => cell.color = Some(word.into()),
            }
        }
        panel.symbols.push(Symbol::try_from(cell)?);
        return Ok(());
    }
    for word in words {
        match word.to_lowercase().as_str() {
            "start" => lattice.starts.push(point),
            "end" => lattice.ends.push(point),
            "gap" => panel.gaps.push(point),
            "dot" => panel.dots.push((point, DotKind::Any)),
            "first_dot" => panel.dots.push((point, DotKind::FirstLine)),
            "mirror_dot" => panel.dots.push((point, DotKind::MirrorLine)),
            _ => {
                return Err(format!(
                    "`{word}` cannot lie on a corner or an edge; {}",
                    did_you_mean(word, &MARKS.map(|mark| mark.0))
                ));
            }
        }
    }
    Ok(())
}
