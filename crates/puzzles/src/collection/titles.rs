//! Decides to which board each title and note belongs.
//!
//! A title between two boards could belong to either, so the file as a whole is asked whether it
//! puts titles before its boards or after them.

use std::ops::Range;

use super::{Notes, notes::Note};

/// A longer line at the top of a file introduces it.
const LONGEST_FIRST_TITLE: usize = 60;

pub(super) type Label = (Option<String>, Notes);

/// Which of several lines over a board is its title, if none is numbered.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TitleLine {
    First,
    Last,
}

/// What stands before a board, or after the last.
struct Gap<'a> {
    notes: &'a [Note<'a>],
    follows_a_board: bool,
    custom: TitleLine,
}

impl Gap<'_> {
    fn all(&self) -> Range<usize> {
        0..self.notes.len()
    }

    /// The lines that follow a board with no blank line between.
    fn hanging(&self) -> Range<usize> {
        let count = self.notes.iter().take_while(|note| **note != Note::Blank).count();
        0..if self.follows_a_board { count } else { 0 }
    }

    /// What hangs from the board above is not the next one's, if a blank line follows it.
    fn loose(&self) -> Range<usize> {
        Some(self.hanging().end).filter(|&end| end < self.notes.len()).unwrap_or(0)
            ..self.notes.len()
    }

    fn last_paragraph(&self, within: Range<usize>) -> Range<usize> {
        let says_something = |&at: &usize| !matches!(self.notes[at], Note::Blank | Note::Noise);
        let end = within.clone().rfind(says_something).map_or(within.start, |last| last + 1);
        let blank = (within.start..end).rfind(|&at| self.notes[at] == Note::Blank);
        blank.map_or(within.start, |blank| blank + 1)..end
    }

    fn keyed(&self, within: Range<usize>) -> impl DoubleEndedIterator<Item = usize> {
        within.filter(|&at| matches!(self.notes[at], Note::Title(_)))
    }

    fn last_heading(&self) -> Option<usize> {
        self.loose().rfind(|&at| matches!(self.notes[at], Note::Heading(_)))
    }

    /// The last line, if it stands alone.
    fn title_line(&self) -> Option<usize> {
        let last = self.last_paragraph(self.loose());
        self.plain(last.clone())
            .filter(|_| last.len() == 1 && !self.hanging().contains(&last.start))
    }

    /// The likeliest title in a paragraph: a line such as "12" or "Level 3", or else as is the custom.
    fn plain(&self, paragraph: Range<usize>) -> Option<usize> {
        let (start, is_loose) = (paragraph.start, !self.hanging().contains(&paragraph.start));
        let rank = |at: usize| match self.notes[at] {
            Note::Plain(line) | Note::Heading(line) if is_numbered(line) => Some((0, at)),
            Note::Plain(_) | Note::Heading(_) if self.custom == TitleLine::Last => Some((1, !at)),
            Note::Plain(_) | Note::Heading(_) => Some((1, at)),
            Note::Labelled(_) if is_loose && at == start => Some((2, at)),
            _ => None,
        };
        paragraph.filter_map(|at| Some((rank(at)?, at))).min().map(|(_, at)| at)
    }

    fn text(&self, at: usize) -> &str {
        match self.notes[at] {
            Note::Title(text) | Note::Collection(text) | Note::Heading(text) => text,
            Note::Plain(text) | Note::Labelled(text) => text,
            _ => "",
        }
    }

    /// Where the notes of the board below begin, if its title is at `title`.
    fn border(&self, title: Option<usize>) -> usize {
        let paragraph = self.last_paragraph(0..title.map_or(self.notes.len(), |at| at + 1));
        let hangs = self.follows_a_board && paragraph.start == 0;
        let has_moves = self.notes[paragraph.clone()]
            .iter()
            .any(|note| matches!(note, Note::Caption { .. } | Note::Game));
        match title {
            Some(at) if hangs || has_moves || !self.follows_a_board => at,
            None if hangs || has_moves || self.notes.last() == Some(&Note::Blank) => {
                self.notes.len()
            }
            _ => paragraph.start,
        }
    }
}

fn is_numbered(line: &str) -> bool {
    let line = line.to_lowercase();
    let rest = line.trim_start_matches("level").trim_start_matches([' ', '#']);
    rest.starts_with(|first: char| first.is_ascii_digit())
}

/// For each board, the gap and the line of its title.
fn find_titles(gaps: &[Gap]) -> Vec<Option<(usize, usize)>> {
    let (before, after) = (&gaps[..gaps.len() - 1], &gaps[1..]);
    let has_key = |gap: &Gap, within| gap.keyed(within).next().is_some();
    let keyed_after = after.last().is_some_and(|gap| has_key(gap, gap.all()))
        || after.iter().any(|gap| gap.loose().start > 0 && has_key(gap, gap.hanging()));
    let over =
        |gap: &Gap| gap.last_heading().or_else(|| gap.plain(gap.last_paragraph(gap.loose())));
    let plain_after = !before.iter().all(|gap| has_key(gap, gap.last_paragraph(gap.all())))
        && after.iter().all(|gap| gap.plain(gap.hanging()).is_some())
        && before.iter().any(|gap| over(gap).is_none());

    let title = |index: usize| {
        let (above, below) = (&before[index], &after[index]);
        let (from_above, from_below) = (|at| (index, at), |at| (index + 1, at));
        if keyed_after {
            let is_short = |&at: &usize| above.text(at).chars().count() <= LONGEST_FIRST_TITLE;
            let own = below.keyed(below.all()).next().map(from_below);
            own.or_else(|| over(above).filter(|at| index > 0 || is_short(at)).map(from_above))
        } else if plain_after {
            below.plain(below.hanging()).map(from_below)
        } else {
            let last = above.last_paragraph(above.all());
            let keyed = |within| above.keyed(within).next_back();
            (keyed(last.clone()).or_else(|| above.last_heading()))
                .or_else(|| above.plain(last))
                .or_else(|| keyed(above.loose()))
                .map(from_above)
        }
    };
    (0..before.len()).map(title).collect()
}

/// The label of the collection and that of each board, from the notes before, between and after them.
pub(super) fn assign(notes: &[Vec<Note>], custom: TitleLine) -> (Label, Vec<Label>) {
    let gaps: Vec<Gap> = notes
        .iter()
        .enumerate()
        .map(|(index, notes)| Gap { notes, follows_a_board: index > 0, custom })
        .collect();
    let titles = find_titles(&gaps);
    // A board may have a title line above it as well as a `Title:` below.
    let top_line = |index: usize| match *titles.get(index)? {
        Some((gap, at)) if gap == index => Some(at),
        Some((gap, at)) => gaps[index].title_line().filter(|&line| {
            let line = gaps[index].text(line);
            line == gaps[gap].text(at) || is_numbered(line) && line.len() <= "Level 10000".len()
        }),
        None => None,
    };
    let border = |index: usize| match index < titles.len() {
        true => gaps[index].border(top_line(index)),
        false => gaps[index].notes.len(),
    };
    let label = |title: Option<(usize, usize)>, parts: &[(usize, Range<usize>)]| {
        let places = parts.iter().flat_map(|(gap, lines)| lines.clone().map(move |at| (*gap, at)));
        let own = places.filter(|&place| Some(place) != title).map(|(gap, at)| notes[gap][at]);
        (title.map(|(gap, at)| gaps[gap].text(at).to_owned()), gather(own))
    };
    let boards = titles.iter().enumerate().map(|(index, &title)| {
        let (line, end) = (top_line(index), notes[index].len());
        let above = [border(index)..line.unwrap_or(end), line.map_or(end, |at| at + 1)..end];
        let [first, second] = above.map(|lines| (index, lines));
        label(title, &[first, second, (index + 1, 0..border(index + 1))])
    });

    let (top, first) = (&gaps[0], titles.first().copied().flatten());
    let opening = top.all().find(|&at| !matches!(top.notes[at], Note::Blank | Note::Noise));
    let unnamed = (top.keyed(top.all()).next())
        .or(opening.filter(|&at| matches!(top.notes[at], Note::Plain(_) | Note::Heading(_))))
        .filter(|&at| first.is_none_or(|(gap, first)| gaps[gap].text(first) != top.text(at)));
    let name = top.all().find(|&at| matches!(top.notes[at], Note::Collection(_))).or(unnamed);
    (label(name.map(|at| (0, at)), &[(0, 0..border(0))]), boards.collect())
}

fn gather<'a>(notes: impl Iterator<Item = Note<'a>>) -> Notes {
    let (mut author, mut remarks, mut is_about_moves) = (None, Vec::new(), false);
    for note in notes {
        match note {
            Note::Blank => is_about_moves = false,
            Note::Caption { .. } | Note::Game => is_about_moves = true,
            Note::Author(name) if author.is_none() && !is_about_moves => author = Some(name),
            Note::Plain(line) | Note::Labelled(line) | Note::Remark(line) | Note::Heading(line) => {
                remarks.push(line)
            }
            _ => {}
        }
    }
    Notes::new(author, Some(&remarks.join("\n")))
}
