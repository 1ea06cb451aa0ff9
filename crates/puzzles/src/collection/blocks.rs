//! The frame around the text formats that this project defines: boards set apart by blank lines
//! or `;` comments, with a title in the comment above and perhaps a solution in one below.

use serde_json::Value;

use super::{Collection, Entry, KEYS};
use crate::{Kind, text::Diagnostic};

/// Reads each block that has a line which `is_ours`, from the first such line on.
/// `parse` places its faults within the lines it is given.
pub(crate) fn read_blocks<K: Kind>(
    text: &str,
    is_ours: impl Fn(&str) -> bool,
    parse: impl Fn(&[&str]) -> Result<K::Puzzle, Diagnostic>,
) -> Collection<K> {
    /// No board of any kind comes near this.
    const LONGEST_BLOCK: usize = 2000;
    let mut collection = Collection::<K>::default();
    let (mut title, mut heading, mut follows_board) = (None, None, false);
    let mut lines = (1..).zip(text.lines().map(str::trim_end)).peekable();
    while let Some((number, line)) = lines.next() {
        let comment = line.trim_start().strip_prefix(';').map(str::trim);
        if comment.is_none() && is_ours(line) {
            let mut block = vec![line];
            while let Some((_, line)) =
                lines.next_if(|(_, line)| !line.is_empty() && !line.trim_start().starts_with(';'))
            {
                block.extend((block.len() <= LONGEST_BLOCK).then_some(line));
            }
            let title: Option<String> = title.take().or(heading.take()).map(str::to_owned);
            let entry = match block.len() {
                ..=LONGEST_BLOCK => parse(&block),
                _ => Err(Diagnostic::new(1, 1, "the board is too large")),
            };
            let entry = entry.map_err(|fault| {
                fault.within(number, 1).about(&collection.name_next(title.as_deref()))
            });
            follows_board = entry.is_ok();
            if collection
                .add(entry.map(|puzzle| Entry { line: number, ..Entry::new(title, puzzle) }))
                .is_break()
            {
                break;
            }
            continue;
        }
        let words = comment.unwrap_or(line.trim());
        let (key, value) = words
            .split_once(':')
            .map_or((String::new(), words), |(key, value)| (key.to_lowercase(), value.trim()));
        match (key.as_str(), collection.entries.last_mut().filter(|_| follows_board)) {
            ("title", _) => title = Some(value),
            ("collection", _) => collection.title = Some(value.to_owned()),
            ("solution", Some(entry)) => {
                entry.solution = K::read_moves(
                    &serde_json::from_str(value).unwrap_or_else(|_| Value::from(value)),
                )
                .ok();
            }
            ("solution" | "metrics" | "code", _) => {}
            (key, _) if words.is_empty() || KEYS.contains(&key) => {}
            // Under a heading, `Difficulty: hard` is a note and `Room 1: the gate` another heading.
            (key, _)
                if heading.is_some() && !key.is_empty() && key.chars().all(char::is_alphabetic) => {
            }
            _ => heading = Some(words),
        }
    }
    collection
}
