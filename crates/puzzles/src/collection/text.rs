//! Writes collections as text.

use itertools::Itertools;
use serde_json::Value;

use super::{Collection, Entry, Notes, notes::Note};
use crate::Kind;

/// How titles and notes are written round the boards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextStyle {
    /// Each behind a semicolon.
    Commented,
    /// As the SOK format has them, which Sokoban programs share.
    Sok,
}

impl<K: Kind> Collection<K> {
    /// The boards with their titles, notes and moves, in a form that [`Collection::read`] takes back.
    pub fn to_text(&self, style: TextStyle) -> String {
        let mut top = Vec::from_iter(self.title.as_deref().map(|title| keyed("Collection", title)));
        top.extend(note_lines(&self.notes));
        let top = (!top.is_empty()).then(|| style.lines(top));
        let boards = self.entries.iter().enumerate().map(|(index, entry)| match style {
            TextStyle::Commented => commented(entry),
            TextStyle::Sok => sok(entry, index + 1),
        });
        top.into_iter().chain(boards).map(|paragraph| paragraph + "\n").collect()
    }
}

impl TextStyle {
    fn lines(self, lines: impl IntoIterator<Item = String>) -> String {
        let mark = if self == Self::Commented { "; " } else { "" };
        lines.into_iter().map(|line| format!("{mark}{line}").trim_end().to_owned() + "\n").collect()
    }
}

/// Control characters could begin a new line, or steer a terminal.
fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn keyed(key: &str, value: &str) -> String {
    format!("{key}: {}", one_line(value))
}

fn note_lines(notes: &Notes) -> Vec<String> {
    // A line that would open or close a comment is set off.
    let harmless = |line: &str| match line.trim_start_matches([' ', ';', '/']).get(..7) {
        Some(word) if word.eq_ignore_ascii_case("comment") => format!("- {}", one_line(line)),
        _ => one_line(line),
    };
    let mut lines = Vec::from_iter(notes.author.as_deref().map(|name| keyed("Author", name)));
    if let Some(comment) = &notes.comment {
        lines.push("Comment:".into());
        lines.extend(comment.lines().map(harmless).chain(["Comment-End:".into()]));
    }
    lines
}

/// Each list of moves, under its caption.
fn games<K: Kind>(entry: &Entry<K>) -> impl Iterator<Item = (&str, String)> {
    let saved = entry.saved_games.iter().map(|moves| ("Saved game", moves));
    entry.solution.iter().map(|moves| ("Solution", moves)).chain(saved).map(|(caption, moves)| {
        match K::write_moves(&entry.puzzle, moves) {
            Value::String(letters) => (caption, letters),
            other => (caption, other.to_string()),
        }
    })
}

fn commented<K: Kind>(entry: &Entry<K>) -> String {
    let style = TextStyle::Commented;
    let games = games(entry).map(|(caption, moves)| keyed(caption, &moves));
    let (title, board) = (entry.title.as_deref(), K::write_text(&entry.puzzle));
    // Rows with nothing but blank lines between them can be taken for one board.
    let title = title.or((!board.contains('\n')).then_some(""));
    style.lines(title.map(|title| keyed("Title", title)))
        + &board
        + "\n"
        + &style.lines(note_lines(&entry.notes).into_iter().chain(games))
}

/// Every board gets a title line, or the last note above it would be taken for one.
fn sok<K: Kind>(entry: &Entry<K>, number: usize) -> String {
    let title = entry.title.as_deref().map_or_else(|| number.to_string(), one_line);
    let is_safe = Note::of(&title, true) == Note::Plain(&title)
        && title.chars().all(|letter| letter.is_alphanumeric() || " ,'!?".contains(letter))
        && K::read_text(&title).seen() == 0;
    let heading = if is_safe { title.clone() } else { format!("Level {number}") };
    let notes = [keyed("Title", &title)].into_iter().chain(note_lines(&entry.notes));
    let games = games(entry).map(|(caption, moves)| match moves.starts_with('[') {
        true => format!("\n{caption}: {moves}\n"),
        false => format!("\n{caption}\n{moves}\n"),
    });
    let (board, notes) = (K::write_text(&entry.puzzle), TextStyle::Sok.lines(notes));
    format!("{heading}\n\n{board}\n{notes}{}", games.format(""))
}
