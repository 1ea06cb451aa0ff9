//! Plain-text collections (XSB, .sok, .txt): boards among titles, comments and solutions.

use std::ops::Range;

use super::{read_lurd, run_length, titles};
use crate::{
    collection::{Collection, Entry},
    sokoban::{
        Level, Sokoban,
        level::{MAX_SIDE, standard_letter, too_large},
    },
    text::Diagnostic,
};

/// Run lengths let a small file describe a great deal, so the cells of all its levels are capped.
pub(super) const MAX_CELLS: usize = 8_000_000;
const MAX_LINES: usize = 1_000_000;

pub(super) fn read(text: &str) -> Collection<Sokoban> {
    if text.lines().nth(MAX_LINES).is_some() {
        let message = format!("the file has more than {MAX_LINES} lines; split it");
        return Collection::failed(Diagnostic::new(MAX_LINES + 1, 1, message));
    }
    let raw: Vec<&str> = text.lines().collect();
    let lines: Vec<&str> = raw.iter().map(|line| unquote(line)).collect();
    let boards = find_boards(&lines);
    let starts = [0].into_iter().chain(boards.iter().map(|board| board.end));
    let ends = boards.iter().map(|board| board.start).chain([lines.len()]);
    let gaps: Vec<&[&str]> = starts.zip(ends).map(|(start, end)| &lines[start..end]).collect();
    let (title, titles) = titles::assign(&gaps);

    let mut collection = Collection { title, ..Collection::default() };
    let mut cells = 0;
    for ((board, title), notes) in boards.into_iter().zip(titles).zip(&gaps[1..]) {
        let line = board.start + 1;
        let level = read_board(&lines[board], &mut cells).map_err(|fault| {
            let index = line + fault.line - 2;
            let quoting = raw[index].len() - lines[index].len();
            let place = Diagnostic::new(index + 1, fault.column + quoting, fault.message);
            place.about(&collection.name_next(title.as_deref()))
        });
        let entry =
            level.map(|puzzle| Entry { title, line, puzzle, solution: find_solution(notes) });
        if collection.add(entry).is_break() || cells > MAX_CELLS {
            break;
        }
    }
    collection
}

/// Removes the `>` marks of a quoted mail. The space after them is only indentation.
fn unquote(line: &str) -> &str {
    let marks = line.len() - line.trim_start_matches(['>', ' ', '\t']).len();
    line[..marks].rfind('>').map_or(line, |last| &line[last + 1..])
}

fn without_comment(line: &str) -> &str {
    line.split(';').next().unwrap_or_default().trim_end()
}

#[derive(Clone, Copy, PartialEq)]
enum Look {
    Row,
    /// Could be a row of decoration or a mistyped row, if board rows surround it.
    Doubtful,
    Prose,
}

fn look_of(line: &str) -> Look {
    let line = without_comment(line).trim_start();
    let fits = |letter: char| {
        standard_letter(letter).is_some() || matches!(letter, '0'..='9' | '(' | ')' | '|' | '\t')
    };
    let all_fit = line.chars().all(fits);
    // "#12" is a title: a count never ends a row.
    if all_fit && line.contains('#') && !line.ends_with(|last: char| last.is_ascii_digit()) {
        Look::Row
    } else if line.matches('#').count() >= 2
        || !line.is_empty() && line.chars().all(|letter| " -_*.$".contains(letter))
    {
        Look::Doubtful
    } else {
        Look::Prose
    }
}

fn find_boards(lines: &[&str]) -> Vec<Range<usize>> {
    let looks: Vec<Look> = lines.iter().map(|line| look_of(line)).collect();
    let is_whole_board = |line: &str| {
        let line = without_comment(line);
        line.trim_end_matches('|').contains('|') && line.contains(['@', '+', 'p', 'P'])
    };
    let mut boards: Vec<Range<usize>> = Vec::new();
    let (mut joins_previous, mut has_whole_board) = (false, false);
    for (index, &look) in looks.iter().enumerate() {
        match look {
            Look::Prose => joins_previous = false,
            Look::Doubtful => {}
            Look::Row => {
                // Run-length boards may follow one another, a line each.
                let whole = is_whole_board(lines[index]);
                match boards.last_mut().filter(|_| joins_previous && !(whole && has_whole_board)) {
                    Some(board) => board.end = index + 1,
                    None => {
                        boards.push(index..index + 1);
                        has_whole_board = false;
                    }
                }
                has_whole_board |= whole;
                joins_previous = true;
            }
        }
    }
    // A rule of # signs, or a banner with no floor in it, is ornament and not a bad level.
    boards.retain(|board| {
        let rows = &lines[board.clone()];
        let drawn =
            || rows.iter().zip(&looks[board.clone()]).filter(|(_, look)| **look == Look::Row);
        let furnished = drawn().any(|(row, _)| {
            without_comment(row).contains(['@', '+', '$', '*', '.', 'p', 'P', 'b', 'B'])
        });
        let is_room =
            drawn().count() >= 3 && drawn().any(|(row, _)| row.trim().contains([' ', '-', '_']));
        let has_boxes = rows.iter().any(|row| row.contains('$')) && rows.len() > 2;
        (furnished || is_room || has_boxes) && (rows.len() > 1 || rows[0].matches('#').count() > 1)
    });
    boards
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
        *cells += expanded.as_ref().map_or(MAX_SIDE * MAX_SIDE, String::len);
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

/// The moves after the first "Solution" heading, on its line or on the lines that follow.
fn find_solution(notes: &[&str]) -> Option<Vec<crate::Direction>> {
    let heading = notes.iter().position(|line| titles::is_solution_heading(line))?;
    let inline =
        notes[heading].split_once(':').map(|(_, rest)| rest).filter(|rest| titles::is_moves(rest));
    let following = notes[heading + 1..]
        .iter()
        .copied()
        .skip_while(|line| inline.is_none() && line.trim().is_empty());
    let letters: String =
        inline.into_iter().chain(following.take_while(|line| titles::is_moves(line))).collect();
    read_lurd(&letters).ok().filter(|moves| !moves.is_empty())
}
