//! The ways in which people write Fling! boards, and how their rows are told from titles.

use std::ops::Range;

use itertools::Itertools;

use crate::text::{Diagnostic, read_grid};

/// The letters for a ball, and those for a free cell that go with them. A board keeps to one of each.
const DIALECTS: [(&str, &str); 3] = [("oO", ".-_"), ("xX", ".-_"), ("1", "0.")];
const BALLS: &str = "oOxX1";
const FREE: &str = ".-_0";

/// A row's cells with their columns. Spaces or commas may stand between all of them.
fn cells(row: &str) -> Vec<(usize, char)> {
    let is_gap = |letter: char| letter.is_whitespace() || letter == ',';
    let is_spaced = row.split(is_gap).all(|cell| cell.chars().nth(1).is_none());
    let letters =
        (1..).zip(row.trim_end().chars()).skip_while(|(_, letter)| letter.is_whitespace());
    letters.filter(|&(_, letter)| !(is_spaced && is_gap(letter))).collect()
}

fn letters(row: &str) -> String {
    cells(row).into_iter().map(|(_, letter)| letter).collect()
}

fn count(row: &str, among: &str) -> usize {
    row.chars().filter(|&letter| among.contains(letter)).count()
}

/// The letters for a ball and for a free cell that explain the most of these.
fn dialect(letters: &str) -> (&'static str, char) {
    let all =
        DIALECTS.iter().flat_map(|&(balls, free)| free.chars().map(move |free| (balls, free)));
    all.rev()
        .max_by_key(|&(balls, free)| count(letters, balls) + letters.matches(free).count())
        .expect("there are dialects")
}

/// The width, and whether each cell has a ball.
pub(super) fn read_cells(
    rows: &[impl AsRef<str>],
    longest_side: usize,
) -> Result<(usize, Vec<bool>), Diagnostic> {
    let tight = rows.iter().map(|row| letters(row.as_ref())).collect_vec();
    let (balls, free) = dialect(&tight.concat());
    let advice =
        format!("a Fling! letter; use {} for a ball and {free} for a free cell", &balls[..1]);
    let is_ball = |letter| (letter == free || balls.contains(letter)).then_some(letter != free);
    read_grid(&tight, longest_side, &advice, is_ball).map_err(|mut fault| {
        let row = cells(rows[fault.line - 1].as_ref());
        fault.column = row.get(fault.column - 1).map_or(1, |&(column, _)| column);
        fault
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Look {
    Row,
    /// A row if it lies against one of its width; otherwise a title such as `10`, or a rule.
    Doubtful,
    Prose,
}

fn look_of(row: &str) -> Look {
    let (length, plain) = (row.chars().count(), count(row, "oO."));
    let known = count(row, BALLS) + count(row, FREE);
    let is_a_word =
        row.starts_with(char::is_uppercase) && row.chars().skip(1).all(char::is_lowercase);
    let is_numbering = row.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("no."))
        && row.ends_with(|last: char| last.is_ascii_digit());
    let is_a_number = row.starts_with('1') && length < 5 && !row.contains(char::is_alphabetic);
    if length == 0 || row.starts_with(';') || is_numbering {
        Look::Prose
    } else if plain == length
        || plain + 1 == length && length >= 5
        || 3 * plain >= 2 * length && row.contains('.') && !is_a_number
        || known == length && count(row, BALLS) > 0 && count(row, FREE) > 0 && !is_a_number
    {
        Look::Row
    } else if known == length || 2 * known >= length && !is_a_word && !row.contains(['#', ' ']) {
        Look::Doubtful
    } else {
        Look::Prose
    }
}

pub(super) fn find_boards(lines: &[&str]) -> Vec<Range<usize>> {
    let rows = lines.iter().map(|line| letters(line)).collect_vec();
    let looks = rows.iter().map(|row| look_of(row)).collect_vec();
    let is_only_line =
        rows.iter().filter(|row| !row.is_empty() && !row.starts_with(';')).count() == 1;
    let boards = pieces(&rows, &looks);
    let is_a_board = |board: &Range<usize>| {
        let all = rows[board.clone()].concat();
        looks[board.clone()].contains(&Look::Row)
            || (board.len() > 1 || is_only_line)
                && count(&all, BALLS) > 0
                && count(&all, BALLS) + count(&all, FREE) + 1 >= all.len()
    };
    join_spaced(&rows, boards).into_iter().filter(is_a_board).collect()
}

/// Whether a row that might be something else goes with another. It may have a cell too few or too many.
fn matches(doubtful: &str, other: &str) -> bool {
    let is_a_rule = doubtful.chars().all(|letter| "-_".contains(letter));
    doubtful.chars().count().abs_diff(other.chars().count()) <= usize::from(doubtful.len() > 2)
        && !(is_a_rule && other.contains(['.', '0']) && count(other, "-_") == 0)
}

/// The runs of rows that touch.
fn pieces(rows: &[String], looks: &[Look]) -> Vec<Range<usize>> {
    let fits = |at: usize, other: usize| looks[at] == Look::Row || matches(&rows[at], &rows[other]);
    let mut pieces: Vec<Range<usize>> = Vec::new();
    for at in (0..rows.len()).filter(|&at| looks[at] != Look::Prose) {
        match pieces
            .last_mut()
            .filter(|piece| piece.end == at && fits(at, at - 1) && fits(at - 1, at))
        {
            Some(piece) => piece.end += 1,
            None => pieces.push(at..at + 1),
        }
    }
    pieces
}

/// A blank line parts two boards, unless one of them would be a row with nothing to fling.
fn join_spaced(rows: &[String], pieces: Vec<Range<usize>>) -> Vec<Range<usize>> {
    let is_idle = |piece: &Range<usize>| piece.len() == 1 && count(&rows[piece.start], BALLS) < 2;
    let is_spaced = |above: &Range<usize>, below: &Range<usize>| {
        let (last, next) = (&rows[above.end - 1], &rows[below.start]);
        let fits = |row: &str, other| match look_of(row) {
            Look::Row => true,
            _ => matches(row, other),
        };
        below.start == above.end + 1
            && rows[above.end].is_empty()
            && (above.len(), below.len()) == (1, 1)
            && fits(last, next)
            && fits(next, last)
    };
    let join = |run: &[Range<usize>]| {
        let is_even = run.iter().map(|piece| rows[piece.start].len()).all_equal();
        match run.iter().any(is_idle) && (is_even || run.len() > 3) {
            true => std::iter::once(run[0].start..run[run.len() - 1].end).collect(),
            false => run.to_vec(),
        }
    };
    pieces.chunk_by(is_spaced).flat_map(join).collect()
}
