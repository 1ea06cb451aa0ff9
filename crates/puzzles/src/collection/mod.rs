//! Sets of puzzles in files: told apart by content, and read past their bad levels.

mod blocks;
mod json;
mod pack;

pub(crate) use blocks::read_blocks;
pub use pack::write_pack;

use crate::{Kind, code, for_each_kind, text::Diagnostic};

/// The most levels, good or bad, that are read from one file.
const MAX_LEVELS: usize = 50_000;

/// The words that, before a colon, make a line a note on a level and not its heading.
pub(crate) const KEYS: [&str; 16] = [
    "title",
    "author",
    "authors",
    "id",
    "comment",
    "comment-end",
    "comment_end",
    "copyright",
    "date",
    "description",
    "e-mail",
    "email",
    "web site",
    "homepage",
    "collection",
    "set",
];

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
}

impl<K: Kind> Entry<K> {
    /// An entry that comes from no file.
    pub fn new(title: Option<String>, puzzle: K::Puzzle) -> Self {
        Self { title, line: 1, puzzle, solution: None }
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
}

impl<K: Kind> Default for Collection<K> {
    fn default() -> Self {
        Self { title: None, entries: Vec::new(), problems: Vec::new() }
    }
}

enum Format {
    Json,
    Pack,
    Codes,
    KindsOwn,
}

impl<K: Kind> Collection<K> {
    /// Reads JSON lines, a RON level pack, share codes or the kind's own text.
    /// If the result has no entry, it has a problem that says why.
    pub fn read(text: &str) -> Self {
        let mut collection = Self::read_if_ours(text);
        if collection.is_blank() {
            let message = format!(
                "no {} puzzle found; expected boards as text, a level pack, share codes or JSON lines",
                K::NAME
            );
            collection.problems.push(Diagnostic::new(1, 1, message));
        }
        collection
    }

    fn read_if_ours(text: &str) -> Self {
        match format_of(text) {
            Format::Json => json::read(text),
            Format::Pack => pack::read(text),
            Format::Codes => Self::read_codes(text),
            Format::KindsOwn => K::read_text(text),
        }
    }

    fn read_codes(text: &str) -> Self {
        let mut collection = Self::default();
        for (line, text) in significant_lines(text) {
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

    fn is_blank(&self) -> bool {
        self.seen() == 0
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
    let declared = match format_of(text) {
        Format::Json => json::declared_kind(text),
        Format::Pack => pack::declared_kind(text),
        Format::Codes => significant_lines(text).find_map(|(_, line)| code::kind_of(line)),
        Format::KindsOwn => None,
    };
    let named =
        |name: &&str| declared.as_ref().is_some_and(|declared| name.eq_ignore_ascii_case(declared));
    if let Some(name) = crate::kind_names().into_iter().find(named) {
        return Some(name);
    }
    let mut best = (None, (0, 0));
    for_each_kind!(K => {
        let found = Collection::<K>::read_if_ours(text);
        let evidence = (found.entries.len(), found.problems.len());
        if evidence > best.1 {
            best = (Some(K::NAME), evidence);
        }
    });
    best.0
}

/// Trimmed lines with their numbers, without blank lines and comments.
fn significant_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| {
        !(line.is_empty()
            || line.starts_with("//")
            || line.starts_with(';')
            || line.starts_with("#!["))
    })
}

/// The text from its first significant line on.
fn after_comments(text: &str) -> &str {
    let start = significant_lines(text).next().map(|(_, line)| line.as_ptr().addr());
    start.map_or("", |start| &text[start - text.as_ptr().addr()..])
}

fn format_of(text: &str) -> Format {
    let Some((_, first)) = significant_lines(text).next() else { return Format::KindsOwn };
    // A title such as "(untitled)" or "[1]" may open a text file, so a bracket alone proves nothing.
    let opens_ron = first.starts_with("/*")
        || first
            .trim_start_matches(|c: char| c.is_ascii_alphabetic())
            .trim_start()
            .starts_with('(');
    let body = after_comments(text);
    let after_bracket = body.strip_prefix('[').unwrap_or(body).trim_start();
    let opens_json = after_bracket
        .strip_prefix('{')
        .is_some_and(|rest| rest.trim_start().starts_with(['"', '}']));
    if opens_json {
        Format::Json
    } else if opens_ron && (text.contains("levels:") || text.contains("puzzle:")) {
        Format::Pack
    } else if significant_lines(text).take(20).any(|(_, line)| code::kind_of(line).is_some()) {
        Format::Codes
    } else {
        Format::KindsOwn
    }
}
