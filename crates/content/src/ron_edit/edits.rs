//! Changes to a RON text. Each returns the new text, and touches nothing but its own entry.

use std::ops::Range;

use super::syntax::{Node, line_start};

/// Any text as a RON string.
pub fn quote(text: &str) -> String {
    // `ron` also escapes apostrophes, which no designer would.
    let quoted = |part: &str| {
        let quoted = ron::to_string(part).expect("a string can be written");
        quoted[1..quoted.len() - 1].to_owned()
    };
    format!("\"{}\"", text.split('\'').map(quoted).collect::<Vec<_>>().join("'"))
}

fn spliced(text: &str, span: Range<usize>, with: &str) -> String {
    [&text[..span.start], with, &text[span.end..]].concat()
}

fn line_end(text: &str, at: usize) -> usize {
    text[at..].find('\n').map_or(text.len(), |end| at + end)
}

impl Node {
    pub fn replaced(&self, text: &str, source: &str) -> String {
        spliced(text, self.span.clone(), source)
    }

    fn end(&self) -> usize {
        self.comma.unwrap_or(self.span.end)
    }

    fn begins_its_line(&self, text: &str) -> bool {
        text[line_start(text, self.start())..self.start()].trim().is_empty()
    }

    /// Whether nothing follows on its last line but a comment.
    fn ends_its_line(&self, text: &str) -> bool {
        let rest = text[self.end()..line_end(text, self.end())].trim();
        rest.is_empty() || rest.starts_with("//")
    }

    /// Adds an entry after the child at `index`, laid out like that child.
    pub fn with_entry_after(&self, text: &str, index: usize, entry: &str) -> String {
        let Some(before) = self.children.get(index) else {
            let closing = self.span.end - 1;
            let start = line_start(text, closing);
            return if start > self.span.start && text[start..closing].trim().is_empty() {
                spliced(text, start..start, &format!("{}    {entry},\n", &text[start..closing]))
            } else {
                spliced(text, closing..closing, entry)
            };
        };
        if before.begins_its_line(text) && before.ends_its_line(text) {
            let end = line_end(text, before.end());
            let text = spliced(text, end..end, &format!("\n{}{entry},", before.indent(text)));
            spliced(
                &text,
                before.end()..before.end(),
                if before.comma.is_some() { "" } else { "," },
            )
        } else {
            spliced(text, before.span.end..before.span.end, &format!(", {entry}"))
        }
    }

    pub fn with_entry(&self, text: &str, entry: &str) -> String {
        self.with_entry_after(text, self.children.len().saturating_sub(1), entry)
    }

    /// Removes a child. Comments beside it stay, for they may be about more than it.
    pub fn without(&self, text: &str, index: usize) -> String {
        let child = &self.children[index];
        if let Some(comma) = child.comma.filter(|&comma| text[child.span.end..comma].trim() != ",")
        {
            return spliced(
                &spliced(text, comma - 1..comma, ""),
                child.start()..child.span.end,
                "",
            );
        }
        let after = &text[child.end()..];
        let end = text.len() - after.trim_start_matches([' ', '\t']).len();
        let before = index.checked_sub(1).map(|index| &self.children[index]);
        let start = match before.filter(|before| text[before.span.end..child.start()].trim() == ",")
        {
            _ if child.begins_its_line(text) && text[end..].starts_with('\n') => {
                return spliced(text, line_start(text, child.start())..end + 1, "");
            }
            Some(before) if child.comma.is_none() => before.span.end,
            Some(before) if text[end..].starts_with('\n') => before.end(),
            _ => child.start(),
        };
        spliced(text, start..end, "")
    }

    /// Sets a field, adding it if it is missing; or with `None` removes it.
    pub fn with_field(&self, text: &str, field: &str, source: Option<&str>) -> String {
        match (self.children.iter().position(|child| child.name() == field), source) {
            (Some(index), Some(source)) => self.children[index].replaced(text, source),
            (Some(index), None) => self.without(text, index),
            (None, Some(source)) => self.with_entry(text, &format!("{field}: {source}")),
            (None, None) => text.to_owned(),
        }
    }
}
