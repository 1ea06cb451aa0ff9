//! Sets of puzzles in files: told apart by content, and read past their bad levels.

mod blocks;
mod boards;
mod contents;
mod foreign;
mod json;
mod markup;
mod notes;
mod pack;
mod recorded;
mod text;
mod titles;
mod wrappers;

pub(crate) use blocks::{Looks, read_blocks};
pub(crate) use boards::{is_void, read_boards};
pub(crate) use notes::heading;
pub use pack::write_pack;
pub use text::TextStyle;
pub(crate) use titles::TitleLine;

use self::contents::{Contents, Format, after_comments, significant_lines};
use serde::{Deserialize, Serialize};

use crate::{Kind, code, text::Diagnostic};

/// The most levels, good or bad, that are read from one file.
const MAX_LEVELS: usize = 50_000;

/// What a file says about a level, or about all of its levels.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Notes {
    /// Who made it.
    pub author: Option<String>,
    /// Any other remarks, a line to each.
    pub comment: Option<String>,
}

impl Notes {
    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Leaves out what is blank.
    pub fn new(author: Option<&str>, comment: Option<&str>) -> Self {
        let kept = |text: &str| {
            Some(text.trim_start_matches('\n').trim_end().to_owned())
                .filter(|text| !text.is_empty())
        };
        Self { author: author.map(str::trim).and_then(kept), comment: comment.and_then(kept) }
    }
}

/// One puzzle of a collection.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry<K: Kind> {
    /// Its name, if the file gives one.
    pub title: Option<String>,
    /// The line of the file on which it begins.
    pub line: usize,
    /// The puzzle.
    pub puzzle: K::Puzzle,
    /// The moves that the file offers as a solution. They are not checked.
    pub solution: Option<Vec<K::Move>>,
    /// Its author and comments.
    pub notes: Notes,
    /// The other lists of moves that the file has for it.
    pub saved_games: Vec<Vec<K::Move>>,
}

impl<K: Kind> Entry<K> {
    /// An entry that comes from no file.
    pub fn new(title: Option<String>, puzzle: K::Puzzle) -> Self {
        Self {
            title,
            line: 1,
            puzzle,
            solution: None,
            notes: Notes::default(),
            saved_games: Vec::new(),
        }
    }
}

/// The puzzles of a file, and what was wrong with those that could not be read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Collection<K: Kind> {
    /// Its name, if the file gives one.
    pub title: Option<String>,
    /// The good levels, in the file's order.
    pub entries: Vec<Entry<K>>,
    /// One diagnostic for each bad level.
    pub problems: Vec<Diagnostic>,
    /// The author and comments of the whole.
    pub notes: Notes,
}

impl<K: Kind> Default for Collection<K> {
    fn default() -> Self {
        Self { title: None, entries: Vec::new(), problems: Vec::new(), notes: Notes::default() }
    }
}

impl<K: Kind> Collection<K> {
    /// Reads JSON lines, a RON level pack, share codes or the kind's own text, within any quoting,
    /// fences or tags. If the result has no entry, it has a problem that says why.
    pub fn read(text: &str) -> Self {
        let contents = Contents::of(text);
        let collection = contents.read::<K>();
        if !collection.entries.is_empty() {
            return collection;
        } else if let Some(problem) = foreign::recognize(text) {
            return Self::failed(problem);
        }
        let is_drawn = contents.format == Format::KindsOwn;
        let message = match is_drawn.then(|| contents.likeliest_kind()).flatten() {
            Some((other, true)) => {
                format!("no {} puzzle found; this reads as a {other} puzzle", K::NAME)
            }
            _ if collection.seen() > 0 => return collection,
            _ => format!(
                "no {} puzzle found; expected {}; or a level pack, share codes or JSON lines",
                K::NAME,
                K::TEXT_FORM
            ),
        };
        // What is wrong with it as a board of this kind may still be what its author needs to hear.
        let mut failed = Self::failed(Diagnostic::new(1, 1, message));
        failed.problems.splice(..0, collection.problems);
        failed
    }

    /// Adds the levels and problems of a text that follows this one's after `lines` lines.
    pub fn append(&mut self, other: Self, lines: usize) {
        let entries =
            other.entries.into_iter().map(|entry| Ok(Entry { line: entry.line + lines, ..entry }));
        let problems = other.problems.into_iter().map(|problem| Err(problem.within(lines + 1, 1)));
        for level in entries.chain(problems) {
            if self.seen() > MAX_LEVELS || self.add(level).is_break() {
                break;
            }
        }
    }

    fn read_codes(text: &str) -> Self {
        let mut collection = Self::default();
        for (line, text) in significant_lines(text).filter(|(_, line)| heading(line).is_none()) {
            let entry = code::decode::<K>(text)
                .map(|puzzle| Entry { line, ..Entry::new(None, puzzle) })
                .map_err(|message| Diagnostic::new(line, 1, message));
            if collection.add(entry).is_break() {
                break;
            }
        }
        collection
    }

    pub(crate) fn failed(problem: Diagnostic) -> Self {
        Self { problems: vec![problem], ..Self::default() }
    }

    /// How many levels, good or bad, have been met.
    pub(crate) fn seen(&self) -> usize {
        self.entries.len() + self.problems.len()
    }

    /// Records a level or its problem, and breaks when the file has too many.
    pub(crate) fn add(&mut self, level: Result<Entry<K>, Diagnostic>) -> std::ops::ControlFlow<()> {
        if self.seen() == MAX_LEVELS {
            let line = level.map_or_else(|problem| problem.line, |entry| entry.line);
            let message = format!("the file has more than {MAX_LEVELS} levels; split it here");
            self.problems.push(Diagnostic::new(line, 1, message));
            return std::ops::ControlFlow::Break(());
        }
        match level {
            Ok(entry) => self.entries.push(entry),
            Err(problem) => self.problems.push(problem),
        }
        std::ops::ControlFlow::Continue(())
    }

    /// How a problem names the level now being read.
    pub(crate) fn name_next(&self, title: Option<&str>) -> String {
        title.map_or_else(
            || format!("level {}", self.seen() + 1),
            |title| format!("level {title:?}"),
        )
    }
}

/// The name of the kind that a text holds, if it looks like any.
pub fn detect_kind(text: &str) -> Option<&'static str> {
    let contents = Contents::of(text);
    let text = &*contents.text;
    let declared = match contents.format {
        Format::Json => json::declared_kind(text),
        Format::Pack => pack::declared_kind(text),
        Format::Codes => significant_lines(text).find_map(|(_, line)| code::kind_of(line)),
        Format::KindsOwn => None,
    };
    let named =
        |name: &&str| declared.as_ref().is_some_and(|declared| name.eq_ignore_ascii_case(declared));
    crate::kind_names().into_iter().find(named).or_else(|| Some(contents.likeliest_kind()?.0))
}

/// Why no kind finds a puzzle in a text, and what was expected.
pub fn why_no_puzzle(text: &str) -> Diagnostic {
    let message =
        "no puzzle found; expected boards as text, a level pack, share codes or JSON lines";
    foreign::recognize(text).unwrap_or_else(|| Diagnostic::new(1, 1, message))
}
