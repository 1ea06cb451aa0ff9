//! Tells the rows of boards from the text round them.

use std::ops::Range;

use itertools::Itertools;

use crate::{
    collection::{heading, is_void},
    sokoban::level::standard_letter,
};

const PLAYERS: [char; 6] = ['@', '+', 'p', 'P', '&', '%'];
/// The most pieces that stray blank lines are thought to cut a board into.
const MOST_PIECES: usize = 4;

pub(super) fn without_comment(line: &str) -> &str {
    line.split(';').next().unwrap_or_default().trim_end()
}

#[derive(Clone, Copy, PartialEq)]
enum Look {
    Row,
    /// A row of ornament or a mistyped row, if it touches others.
    Edge,
    /// A row only if others surround it.
    Doubtful,
    Prose,
}

fn fits(letter: char) -> bool {
    standard_letter(letter).is_some() || "0123456789()|\t&%X".contains(letter)
}

fn look_of(line: &str) -> Look {
    let line = without_comment(line).trim_start();
    let is_digit = |letter: char| letter.is_ascii_digit();
    let (strays, walls) = (line.chars().filter(|&it| !fits(it)).count(), line.matches('#').count());
    // "#12" and "#2." are titles, since a row neither ends in a count nor in a goal after one wall.
    let is_number = line
        .trim_start_matches(['#', ' '])
        .trim_end_matches(['.', ')', ':'])
        .parse::<u32>()
        .is_ok();
    let is_heading = heading(line).is_some_and(|words| {
        !words.contains(['#', '$', '@', '*'])
            && (!words.chars().all(fits) || words.ends_with(is_digit))
    });
    let has_a_word = line.split(|it: char| !it.is_alphabetic()).any(|word| word.len() > 3);
    let is_ornament = line.contains(['*', '$', '.'])
        && line.chars().all(|it| " -_*.$".contains(it))
        || strays == 0 && line.ends_with('|') && line.contains(['-', '_', '*', '$', '.']);
    if is_heading || is_number && !line.starts_with("###") {
        if walls >= 2 { Look::Doubtful } else { Look::Prose }
    } else if strays == 0 && walls > 0 && !line.ends_with(is_digit) {
        Look::Row
    } else if is_ornament || walls >= 2 && 4 * strays <= line.len().max(4) {
        Look::Edge
    } else if walls >= 2 && !has_a_word
        || !line.is_empty() && line.chars().all(|letter| " -_".contains(letter))
    {
        Look::Doubtful
    } else {
        Look::Prose
    }
}

/// Several rows on one line, with the player among them.
fn is_whole_board(line: &str) -> bool {
    let line = without_comment(line);
    line.trim_end_matches('|').contains('|') && line.contains(PLAYERS)
}

pub(super) fn find_boards(
    lines: &[&str],
    is_level: impl FnMut(&[&str]) -> bool,
) -> Vec<Range<usize>> {
    let looks = lines.iter().map(|line| look_of(line)).collect_vec();
    let page = Page { lines, looks };
    let mut boards = page.mend(page.join_spaced(page.pieces()), is_level);
    boards.retain(|board| page.is_meant_as_a_level(board.clone()));
    boards
}

struct Page<'a> {
    lines: &'a [&'a str],
    looks: Vec<Look>,
}

impl Page<'_> {
    /// The runs of rows that touch.
    fn pieces(&self) -> Vec<Range<usize>> {
        let mut pieces: Vec<Range<usize>> = Vec::new();
        let (mut joins_previous, mut has_whole_board) = (false, false);
        for (at, &look) in self.looks.iter().enumerate() {
            match look {
                Look::Prose => joins_previous = false,
                Look::Doubtful => joins_previous &= !self.parts_two_boards(at),
                Look::Row | Look::Edge => {
                    // Run-length boards may follow one another, a line each.
                    let whole = is_whole_board(self.lines[at]);
                    match pieces
                        .last_mut()
                        .filter(|_| joins_previous && !(whole && has_whole_board))
                    {
                        Some(piece) => piece.end = at + 1,
                        None => {
                            pieces.push(at..at + 1);
                            has_whole_board = false;
                        }
                    }
                    has_whole_board |= whole;
                    joins_previous = true;
                }
            }
        }
        pieces
    }

    /// A heading between two walls.
    fn parts_two_boards(&self, at: usize) -> bool {
        let is_wall = |at: usize| {
            self.lines.get(at).is_some_and(|row| row.trim().chars().all(|it| it == '#'))
        };
        let is_long =
            |words: &str| words.chars().filter(|letter| letter.is_alphanumeric()).count() > 1;
        heading(self.lines[at])
            .is_some_and(|words| is_long(words) || at > 0 && is_wall(at - 1) && is_wall(at + 1))
    }

    fn is_gap(&self, above: &Range<usize>, below: &Range<usize>) -> bool {
        above.end < below.start
            && self.lines[above.end..below.start].iter().all(|line| is_void(line))
    }

    /// Joins rows that each have a blank line under them. A wider gap parts two such boards.
    fn join_spaced(&self, pieces: Vec<Range<usize>>) -> Vec<Range<usize>> {
        let is_row =
            |piece: &Range<usize>| piece.len() == 1 && !is_whole_board(self.lines[piece.start]);
        let gap = |above: &Range<usize>, below: &Range<usize>| &self.lines[above.end..below.start];
        let runs = pieces.chunk_by(|above, below| {
            is_row(above) && is_row(below) && gap(above, below).iter().all(|line| line.is_empty())
        });
        let mut joined = Vec::new();
        for run in runs {
            let least =
                run.iter().tuple_windows().map(|(above, below)| gap(above, below).len()).min();
            let boards = run.chunk_by(|above, below| Some(gap(above, below).len()) == least);
            joined.extend(boards.map(|rows| rows[0].start..rows[rows.len() - 1].end));
        }
        joined
    }

    /// Joins neighbours that are no level apart, and one together.
    fn mend(
        &self,
        pieces: Vec<Range<usize>>,
        mut is_level: impl FnMut(&[&str]) -> bool,
    ) -> Vec<Range<usize>> {
        let mut is_level = |lines: Range<usize>| {
            is_level(&self.lines[lines].iter().copied().filter(|line| !is_void(line)).collect_vec())
        };
        let has_player = |piece: &&Range<usize>| {
            self.lines[(*piece).clone()].iter().any(|row| without_comment(row).contains(PLAYERS))
        };
        let (mut mended, mut rest) = (Vec::new(), &pieces[..]);
        while !rest.is_empty() {
            let near = 1 + rest
                .iter()
                .tuple_windows()
                .take(MOST_PIECES - 1)
                .take_while(|(a, b)| self.is_gap(a, b))
                .count();
            let mut make_a_level = |count: &usize| {
                let mut peopled = rest[..*count].iter().filter(has_player);
                matches!((peopled.next(), peopled.next()), (Some(one), None) if !is_level(one.clone()))
                    && !is_level(rest[1].start..rest[count - 1].end)
                    && is_level(rest[0].start..rest[count - 1].end)
            };
            let count = (2..=near).find(&mut make_a_level).unwrap_or(1);
            mended.push(rest[0].start..rest[count - 1].end);
            rest = &rest[count..];
        }
        mended
    }

    /// A rule of # signs, or a banner with no floor in it, is ornament and not a bad level.
    fn is_meant_as_a_level(&self, board: Range<usize>) -> bool {
        let rows = |looks: &'static [Look]| {
            let rows = board.clone().filter(move |&at| looks.contains(&self.looks[at]));
            rows.map(|at| without_comment(self.lines[at]))
        };
        let (drawn, all) =
            (|| rows(&[Look::Row]), || rows(&[Look::Row, Look::Edge, Look::Doubtful]));
        let furnished =
            drawn().any(|row| row.contains(PLAYERS) || row.contains(['$', '*', '.', 'b', 'B']));
        let is_room =
            drawn().count() >= 3 && drawn().any(|row| row.trim().contains([' ', '-', '_']));
        let has_boxes =
            drawn().count() > 0 && all().count() > 2 && all().any(|row| row.contains(['$', '@']));
        (furnished || is_room || has_boxes)
            && (board.len() > 1 || self.lines[board.start].matches('#').count() > 1)
    }
}
