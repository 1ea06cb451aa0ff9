//! Rectangles of letters.

use serde::{Deserialize, Serialize};

use super::Diagnostic;

/// A board as data.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Rows {
    pub rows: Vec<String>,
}

/// The width and the squares, row by row. A diagnostic's line and column count within `rows`.
pub(crate) fn read_grid<T>(
    rows: &[impl AsRef<str>],
    longest_side: usize,
    advice: &str,
    read: impl Fn(char) -> Option<T>,
) -> Result<(usize, Vec<T>), Diagnostic> {
    let width = rows.first().map_or(0, |row| row.as_ref().trim().chars().count());
    if width.max(rows.len()) > longest_side {
        let message =
            format!("the board is too large; the limit is {longest_side} by {longest_side} cells");
        return Err(Diagnostic::new(1, 1, message));
    }
    let mut squares = Vec::new();
    for (line, row) in (1..).zip(rows.iter().map(AsRef::as_ref)) {
        let length = row.trim().chars().count();
        if length != width {
            let message =
                format!("this row has {length} cells and the first has {width}; make them equal");
            return Err(Diagnostic::new(line, 1, message));
        }
        for (column, letter) in (indent(row) + 1..).zip(row.trim().chars()) {
            let stray = || Diagnostic::new(line, column, format!("{letter:?} is not {advice}"));
            squares.push(read(letter).ok_or_else(stray)?);
        }
    }
    Ok((width, squares))
}

pub(crate) fn indent(row: &str) -> usize {
    row.chars().take_while(|letter| letter.is_whitespace()).count()
}
