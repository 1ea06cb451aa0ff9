//! Undoes what mail, terminals, chats, forums and web pages put round a board.

use super::{Collection, markup};
use crate::{Kind, text::Diagnostic};

pub(super) const MAX_LINES: usize = 1_000_000;

const ESCAPE: &str = "\x1b[";

/// A line without its wrappers, and where it was.
pub(super) struct Line {
    pub text: String,
    pub number: usize,
    /// How many characters stood before it.
    pub margin: usize,
}

pub(super) struct Unwrapped(Vec<Line>);

impl Unwrapped {
    pub fn new(text: &str) -> Result<Self, Diagnostic> {
        let mut lines = markup::lines_of(text).unwrap_or_else(|| {
            let line = |(number, text): (_, &str)| Line { text: text.into(), number, margin: 0 };
            (1..).zip(text.lines()).take(MAX_LINES + 1).map(line).collect()
        });
        if let Some(line) = lines.get(MAX_LINES) {
            let message = format!("the file has more than {MAX_LINES} lines; split it");
            return Err(Diagnostic::new(line.number, 1, message));
        }
        for line in &mut lines {
            line.undo_wrappers();
        }
        Ok(Self(lines))
    }

    pub fn lines(&self) -> Vec<&str> {
        self.0.iter().map(|line| line.text.as_str()).collect()
    }

    /// Moves the places in what was read from the lines to those of the original text.
    pub fn place<K: Kind>(&self, mut collection: Collection<K>) -> Collection<K> {
        let origin = |line: usize| self.0.get(line - 1).or(self.0.last());
        for entry in &mut collection.entries {
            entry.line = origin(entry.line).map_or(1, |line| line.number);
        }
        for problem in &mut collection.problems {
            if let Some(line) = origin(problem.line) {
                (problem.line, problem.column) = (line.number, problem.column + line.margin);
            }
        }
        collection
    }
}

impl Line {
    fn undo_wrappers(&mut self) {
        if !self.text.is_ascii() {
            self.text = self.text.replace(['\u{200b}', '\u{2060}', '\u{feff}'], "");
            self.text = self.text.replace(is_narrow_space, " ");
        }
        if self.text.contains(ESCAPE) {
            self.text = without_colours(&self.text);
        }
        let bare = without_backticks(unquoted(self.text.trim_end()));
        if bare.len() < self.text.len() {
            let start = bare.as_ptr().addr() - self.text.as_ptr().addr();
            self.margin += self.text[..start].chars().count();
            self.text = bare.to_owned();
        }
    }
}

/// Removes the codes that colour a terminal's text.
fn without_colours(line: &str) -> String {
    let mut parts = line.split(ESCAPE);
    let first = parts.next();
    let rest = parts.map(|part| {
        let after =
            part.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == ';');
        after.strip_prefix('m').unwrap_or(part)
    });
    first.into_iter().chain(rest).collect()
}

fn is_narrow_space(letter: char) -> bool {
    matches!(letter, '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}')
}

/// Removes the `>` marks of a quoted mail. The space after them is only indentation.
fn unquoted(line: &str) -> &str {
    let marks = line.len() - line.trim_start_matches(['>', ' ', '\t']).len();
    line[..marks].rfind('>').map_or(line, |last| &line[last + 1..])
}

/// A Markdown fence, perhaps with the name of a language.
fn is_fence(line: &str) -> bool {
    let line = line.trim();
    let name = line.trim_start_matches(['`', '~']);
    line.len() - name.len() >= 3 && name.trim().chars().all(char::is_alphanumeric)
}

fn without_backticks(line: &str) -> &str {
    let start = line.trim_start();
    if is_fence(line) {
        &line[..0]
    } else if start.starts_with("```") || start.starts_with('`') && line.ends_with('`') {
        start.trim_matches('`')
    } else if start.starts_with(';') {
        line
    } else {
        line.strip_suffix("```").unwrap_or(line)
    }
}

/// The text with every line blanked that is outside its fenced blocks, if it has any.
pub(super) fn fenced(text: &str) -> Option<String> {
    let is_tag =
        |line: &str| ["[code]", "[/code]"].iter().any(|tag| line.eq_ignore_ascii_case(tag));
    let is_border = |line: &str| is_fence(line) || is_tag(line.trim());
    text.lines().any(is_border).then(|| {
        let mut is_inside = false;
        let keep = |line| {
            is_inside ^= is_border(line);
            [if is_inside && !is_border(line) { line } else { "" }, "\n"]
        };
        text.lines().flat_map(keep).collect()
    })
}
