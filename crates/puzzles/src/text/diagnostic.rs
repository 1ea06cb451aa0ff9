//! A mistake in a text, with its place.

/// What is wrong and where. It displays as `line:column: message`, ready for a file name in front.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {message}")]
#[non_exhaustive]
pub struct Diagnostic {
    /// The line, from 1.
    pub line: usize,
    /// The character within the line, from 1.
    pub column: usize,
    /// The cause, followed by the cure where one is known.
    pub message: String,
}

impl Diagnostic {
    /// A diagnostic at a line and column.
    pub fn new(line: usize, column: usize, message: impl Into<String>) -> Self {
        Self { line, column, message: message.into() }
    }

    pub(crate) fn at_offset(text: &str, offset: usize, message: impl Into<String>) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let last_line = before.rsplit('\n').next().unwrap_or_default();
        Self::new(before.matches('\n').count() + 1, last_line.chars().count() + 1, message)
    }

    /// The same mistake in a text of which the checked part starts at `line` and `column`.
    pub(crate) fn within(self, line: usize, column: usize) -> Self {
        let column = if self.line == 1 { column + self.column - 1 } else { self.column };
        Self { line: line + self.line - 1, column, ..self }
    }

    /// The mistake in words, for a board that was given as a list of rows and not as lines of a file.
    pub(crate) fn in_rows(self) -> String {
        format!("row {}, column {}: {}", self.line, self.column, self.message)
    }

    /// The same mistake, said of `subject`.
    pub(crate) fn about(self, subject: &str) -> Self {
        Self { message: format!("{subject}: {}", self.message), ..self }
    }
}

/// The cure for an unknown word: the nearest known one, or else the whole list.
pub fn did_you_mean(word: &str, known: &[&str]) -> String {
    let word = word.to_lowercase();
    let likeness = |candidate: &str| strsim::jaro_winkler(&word, &candidate.to_lowercase());
    match known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) if likeness(nearest) > 0.8 => format!("did you mean `{nearest}`?"),
        Some(_) => format!("use one of `{}`", known.join("`, `")),
        None => "remove it".into(),
    }
}
