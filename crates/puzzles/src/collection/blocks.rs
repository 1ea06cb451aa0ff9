//! Finds the boards of the text formats that have a heading or a key besides their rows.

use std::ops::Range;

use super::{Collection, TitleLine, is_void, notes::is_about_a_board, read_boards};
use crate::{Kind, text::Diagnostic};

/// No board of any kind comes near this.
const LONGEST_BLOCK: usize = 2000;

/// How a kind's lines look. All are given without their margins.
pub(crate) struct Looks {
    /// A line that can only be the first of a board.
    pub is_header: fn(&str) -> bool,
    /// A line that shows there to be a board, even one that has lost its beginning.
    pub is_proof: fn(&str) -> bool,
    /// A line that may be part of a board, perhaps with a slip in it.
    pub is_part: fn(&str) -> bool,
    /// Whether a paragraph is more of the board whose lines stand above it.
    pub continues: fn(board: &[&str], paragraph: &[&str]) -> bool,
}

/// `parse` places its faults within the lines it is given.
pub(crate) fn read_blocks<K: Kind>(
    text: &str,
    looks: &Looks,
    parse: impl Fn(&[&str]) -> Result<K::Puzzle, Diagnostic>,
) -> Collection<K> {
    read_boards(
        text,
        TitleLine::Last,
        |lines| looks.find(lines),
        |block| {
            Some(match block.len() {
                ..=LONGEST_BLOCK => parse(block),
                _ => Err(Diagnostic::new(1, 1, "the board is too large")),
            })
        },
    )
}

impl Looks {
    fn find(&self, lines: &[&str]) -> Vec<Range<usize>> {
        let lines: Vec<&str> = lines.iter().map(|line| line.trim()).collect();
        let (mut blocks, mut done) = (Vec::new(), 0);
        while let Some(found) = (done..lines.len()).find(|&at| self.begins(lines[at])) {
            let above = (done..found).rev().take_while(|_| !(self.is_header)(lines[found]));
            let above = above.filter(|&at| !is_void(lines[at]));
            let start = above.take_while(|&at| (self.is_part)(lines[at])).last().unwrap_or(found);
            done = self.end_of(&lines, start, found);
            blocks.push(start..done);
        }
        blocks
    }

    fn begins(&self, line: &str) -> bool {
        !is_void(line) && ((self.is_header)(line) || (self.is_proof)(line))
    }

    fn end_of(&self, lines: &[&str], start: usize, found: usize) -> usize {
        let mut end = self.end_of_paragraph(lines, found);
        let mut board: Vec<&str> =
            lines[start..end].iter().copied().filter(|line| !is_void(line)).collect();
        while let Some(next) = (end..lines.len()).find(|&at| !is_void(lines[at])) {
            let paragraph = &lines[next..self.end_of_paragraph(lines, next)];
            let is_more = !(self.is_header)(lines[next]) && (self.continues)(&board, paragraph);
            if !is_more || board.len() > LONGEST_BLOCK {
                break;
            }
            end = next + paragraph.len();
            board.extend(paragraph);
        }
        end
    }

    /// Words that touch a board are left in it, to be refused, unless they are plainly a note or
    /// the title of the next.
    fn end_of_paragraph(&self, lines: &[&str], start: usize) -> usize {
        let ends = |&at: &usize| {
            // A row of cells may be nothing but the key's letters.
            let is_lettered = lines[at].chars().count() == lines[at - 1].chars().count()
                && lines[at].split_whitespace().all(|word| word.chars().count() == 1);
            let is_a_title = || {
                !is_lettered
                    && lines.get(at + 1).is_some_and(|next| self.opens(next, lines[at - 1]))
            };
            is_void(lines[at])
                || (self.is_header)(lines[at])
                || !(self.is_part)(lines[at]) && (is_about_a_board(lines[at]) || is_a_title())
        };
        (start + 1..lines.len()).find(ends).unwrap_or(lines.len())
    }

    /// Whether a line begins another board, rather than going on from `last`.
    fn opens(&self, line: &str, last: &str) -> bool {
        (self.is_header)(line) || self.begins(line) && !(self.continues)(&[last], &[line])
    }
}
