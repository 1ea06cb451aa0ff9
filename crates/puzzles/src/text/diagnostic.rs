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

/// A message from serde, without the names of Rust's types.
pub(crate) fn in_plain_words(message: &str) -> String {
    let Some((before, after)) = message.split_once("xpected ") else { return message.into() };
    let (expected, rest) = after.split_at(after.find(" but found").unwrap_or(after.len()));
    let wanted = match expected.split(' ').collect::<Vec<_>>()[..] {
        ["u8"] => "a whole number from 0 to 255",
        ["u16" | "u32" | "u64" | "usize"] => "a whole number from 0 up",
        ["i8" | "i16" | "i32" | "i64" | "isize"] => "a whole number",
        ["f32" | "f64"] => "a number",
        ["a", "boolean"] => "true or false",
        ["a", "string"] => "text in quotes",
        ["a", "sequence"] => "a list",
        ["a", "tuple", "of", "size", count] | ["an", "array", "of", "length", count] => {
            &format!("a list of {count}")
        }
        ["struct", ..] | ["a", "map"] => "named fields in brackets",
        ["enum", ..] | ["variant", "identifier"] | ["string", "or", "map"] => "a name in quotes",
        _ => return message.into(),
    };
    let before = before
        .replace("invalid type: ", "found ")
        .replace("invalid value: ", "found ")
        .replace("floating point", "the number")
        .replace("integer", "the number")
        .replace("found sequence", "found a list")
        .replace("found map", "found named fields");
    format!("{before}xpected {wanted}{rest}")
}

/// A word without the `.0` that many programs put on a whole number.
pub(crate) fn whole(word: &str) -> &str {
    word.split_once('.')
        .filter(|(_, zeros)| zeros.bytes().all(|digit| digit == b'0'))
        .map_or(word, |(digits, _)| digits)
}
