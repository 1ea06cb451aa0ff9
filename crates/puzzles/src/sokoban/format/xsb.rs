//! Boards in plain text (XSB, .sok, .txt), with or without run lengths.

use super::{
    finding::{find_boards, without_comment},
    run_length,
};
use crate::{
    collection::{Collection, TitleLine, read_boards},
    sokoban::{
        Level, Sokoban,
        level::{MAX_SIDE, too_large},
    },
    text::Diagnostic,
};

/// Run lengths let a small file describe a great deal, so the cells of all its levels are capped.
pub(super) const MAX_CELLS: usize = 8_000_000;

pub(super) fn read(text: &str) -> Collection<Sokoban> {
    let (mut cells, mut tried) = (0, 0);
    let is_level = |rows: &[&str]| tried <= MAX_CELLS && read_board(rows, &mut tried).is_ok();
    read_boards(
        text,
        TitleLine::First,
        |lines| find_boards(lines, is_level),
        |rows| (cells <= MAX_CELLS).then(|| read_board(rows, &mut cells)),
    )
}

/// Reads the lines of one board, adding its size to `cells`. Faults count lines from 1.
pub(super) fn read_board(lines: &[&str], cells: &mut usize) -> Result<Level, Diagnostic> {
    // Spaces in front of several rows on one line are either a margin or the start of the first row.
    let indents = lines.iter().map(|line| line.len() - line.trim_start_matches([' ', '\t']).len());
    match indents.min().filter(|&indent| indent > 0 && lines.iter().any(|line| line.contains('|')))
    {
        Some(margin) => read_rows(lines, margin, cells).or_else(|_| read_rows(lines, 0, cells)),
        None => read_rows(lines, 0, cells),
    }
}

fn read_rows(lines: &[&str], indent: usize, cells: &mut usize) -> Result<Level, Diagnostic> {
    let (mut rows, mut origins) = (Vec::new(), Vec::new());
    for (number, line) in (1..).zip(lines) {
        let line = without_comment(line).get(indent..).unwrap_or_default();
        let expanded =
            run_length::expand(line, (MAX_SIDE + 1) * MAX_SIDE * 2).map_err(|fault| match fault {
                run_length::Fault::TooLong(_) => too_large(number),
                fault => Diagnostic::new(number, 1, format!("in this run-length row, {fault}")),
            });
        *cells += expanded.as_ref().map_or(MAX_SIDE * MAX_SIDE / 4, String::len);
        if *cells > MAX_CELLS {
            return Err(Diagnostic::new(
                number,
                1,
                format!("the levels add up to more than {MAX_CELLS} cells; split the file here"),
            ));
        }
        let expanded = expanded?;
        let literal = expanded == line && !line.contains(['|', '\t']);
        for row in expanded.strip_suffix('|').unwrap_or(&expanded).split('|') {
            rows.push(expand_tabs(row));
            origins.push((number, literal));
        }
        if rows.len() > 2 * MAX_SIDE {
            return Err(too_large(1));
        }
    }
    Level::from_rows(&rows).map_err(|fault| {
        let (number, literal) = origins.get(fault.line - 1).copied().unwrap_or((1, false));
        Diagnostic::new(number, if literal { fault.column } else { 1 }, fault.message)
    })
}

fn expand_tabs(row: &str) -> String {
    const TAB_STOP: usize = 8;
    let mut parts = row.split('\t');
    let mut expanded = parts.next().unwrap_or_default().to_owned();
    let mut width = expanded.chars().count();
    for part in parts {
        let padding = TAB_STOP - width % TAB_STOP;
        expanded.extend(std::iter::repeat_n(' ', padding).chain(part.chars()));
        width += padding + part.chars().count();
    }
    expanded
}
