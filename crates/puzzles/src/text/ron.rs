//! RON with errors that name the field and the cure.

use std::borrow::Cow;

use ron::{Error, Options, extensions::Extensions};
use serde::Deserialize;

use super::{Diagnostic, did_you_mean, in_plain_words};

const MAX_NESTING: usize = 64;
const MAX_ENTRIES: usize = 50_000;

pub(crate) fn ron_options() -> Options {
    Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME)
        .with_recursion_limit(MAX_NESTING)
}

/// Reads a RON document. `Some` may be left out.
///
/// # Errors
///
/// At the first mistake, with its field and its cure.
pub fn read_ron<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Diagnostic> {
    refuse_bulk(text)?;
    read_ron_part(text).map_err(|found| {
        let is_no_later =
            |slip: &Diagnostic| (slip.line, slip.column) <= (found.line, found.column);
        quoting_slip(text).filter(is_no_later).unwrap_or(found)
    })
}

/// A RON document with an ordinary space for each no-break, wide or zero-width one between its
/// values, as web pages and word processors leave them. Quoted text and columns stay as they are.
pub fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    let is_odd = |letter: char| {
        !letter.is_ascii() && letter.is_whitespace() || "\u{200b}\u{2060}\u{feff}".contains(letter)
    };
    if !text.contains(is_odd) {
        return text.into();
    }
    tokens(text).map(|(_, token)| if token.starts_with(is_odd) { " " } else { token }).collect()
}

/// A RON value with `5  ` for each `5.0`. Quoted text and columns stay as they are.
pub(crate) fn with_whole_numbers(text: &str) -> String {
    let mut whole = text.to_owned();
    for (at, _) in tokens(text).filter(|(_, token)| *token == ".") {
        let rest = text[at + 1..].trim_start_matches('0');
        let is_digit = |letter: char| letter.is_ascii_digit();
        if text[..at].ends_with(is_digit) && !rest.starts_with(char::is_alphanumeric) {
            let end = text.len() - rest.len();
            whole.replace_range(at..end, &" ".repeat(end - at));
        }
    }
    whole
}

/// A quote that is curly or missing. The parser notices only further on, and blames what it finds
/// there.
fn quoting_slip(text: &str) -> Option<Diagnostic> {
    const CURLY: [char; 5] = ['“', '”', '„', '«', '»'];
    let curly = |at| {
        Diagnostic::at_offset(
            text,
            at,
            "this is a curly quote; put text in straight ones, \"like this\"",
        )
    };
    tokens(text).find_map(|(at, token)| {
        if token.starts_with(CURLY) {
            return Some(curly(at));
        }
        let after = &text[at + token.len()..];
        let ends_well = after.trim_start().starts_with([',', ')', ']', '}', ':', '/'])
            || after.trim().is_empty() && token.len() > 1 && token.ends_with('"');
        if !token.starts_with('"') || ends_well {
            return None;
        }
        let line = token.lines().next().unwrap_or_default();
        let closes = |&(at, quote): &(usize, &str)| {
            let rest = line[at + quote.len()..].trim_start();
            rest.is_empty() || rest.starts_with([',', ')', ']', '}', ':'])
        };
        match line.rmatch_indices(CURLY).find(closes) {
            Some((within, _)) => Some(curly(at + within)),
            None if line.len() < token.len() || after.starts_with(char::is_alphanumeric) => {
                let cure = "end it with \", and write \\\" for a quote inside it";
                Some(Diagnostic::at_offset(
                    text,
                    at,
                    format!("this text is not closed properly; {cure}"),
                ))
            }
            None => None,
        }
    })
}

/// Each comment, quoted literal or other character, with its offset.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let at = Some(text.len() - rest.len()).filter(|_| !rest.is_empty())?;
        rest = after_token(rest);
        Some((at, &text[at..text.len() - rest.len()]))
    })
}

/// Reads a value cut from a document that [`read_ron`] has accepted.
pub(crate) fn read_ron_part<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Diagnostic> {
    let mut reader = ron::Deserializer::from_str_with_options(text, &ron_options())
        .map_err(|error| describe(error, ""))?;
    let value = serde_path_to_error::deserialize(&mut reader).map_err(|error| {
        let path = error.path().to_string();
        describe(reader.span_error(error.into_inner()), &path)
    })?;
    reader.end().map_err(|error| describe(reader.span_error(error), ""))?;
    Ok(value)
}

/// The parser looks ahead over a whole value at each level, so it is slow to reach any limit.
fn refuse_bulk(text: &str) -> Result<(), Diagnostic> {
    // The commas so far in each bracket that is open.
    let mut commas = Vec::new();
    for (at, token) in tokens(text) {
        match token {
            "(" | "[" | "{" => commas.push(0),
            ")" | "]" | "}" => drop(commas.pop()),
            "," => {
                if let Some(count) = commas.last_mut() {
                    *count += 1;
                }
            }
            _ => {}
        }
        let fault = match commas.last() {
            _ if commas.len() > MAX_NESTING => {
                format!("brackets nest more than {MAX_NESTING} deep")
            }
            Some(&count) if count > MAX_ENTRIES => {
                format!("this list has more than {MAX_ENTRIES} entries; split it")
            }
            _ => continue,
        };
        return Err(Diagnostic::at_offset(text, at, fault));
    }
    Ok(())
}

/// The text after one comment, one quoted literal, or else one character.
fn after_token<'a>(text: &'a str) -> &'a str {
    let after = |text: &'a str, end: &str| text.split_once(end).map_or("", |(_, rest)| rest);
    let mut characters = text.chars();
    let (first, rest) = (characters.next(), characters.as_str());
    match first {
        Some('/') if rest.starts_with('/') => return after(rest, "\n"),
        Some('/') if rest.starts_with('*') => return after_block_comment(&rest[1..]),
        Some('r') if rest.starts_with(['#', '"']) => {
            let unfenced = rest.trim_start_matches('#');
            if let Some(raw) = unfenced.strip_prefix('"') {
                return after(raw, &format!("\"{}", &rest[..rest.len() - unfenced.len()]));
            }
        }
        Some(quote @ ('"' | '\'')) => {
            while let Some(inner) = characters.next().filter(|&inner| inner != quote) {
                if inner == '\\' {
                    characters.next();
                }
            }
        }
        _ => {}
    }
    characters.as_str()
}

/// Block comments nest.
fn after_block_comment(mut inside: &str) -> &str {
    let mut depth = 1_usize;
    while let Some(at) = inside.find(['/', '*']).filter(|_| depth > 0) {
        (depth, inside) = match inside.get(at..at + 2) {
            Some("/*") => (depth + 1, &inside[at + 2..]),
            Some("*/") => (depth - 1, &inside[at + 2..]),
            _ => (depth, &inside[at + 1..]),
        };
    }
    inside
}

fn describe(error: ron::error::SpannedError, path: &str) -> Diagnostic {
    let mut path = path.trim_end_matches(['.', '?']);
    let mut place = error.span.end;
    let message = match &error.code {
        Error::NoSuchStructField { expected, found, .. } => {
            place = error.span.start;
            path = path.strip_suffix(found.as_str()).unwrap_or(path).trim_end_matches('.');
            format!("unknown field `{found}`; {}", did_you_mean(found, expected))
        }
        Error::NoSuchEnumVariant { expected, found, .. } => {
            place = error.span.start;
            format!("unknown choice `{found}`; {}", did_you_mean(found, expected))
        }
        Error::MissingStructField { field, .. } => {
            format!("the field `{field}` is missing; add it")
        }
        Error::DuplicateStructField { field, .. } => {
            format!("the field `{field}` is given twice; remove one")
        }
        Error::Eof => "the file ends too soon; close every bracket and quote".into(),
        Error::ExpectedComma => "expected a comma; add one after the value before this".into(),
        Error::ExpectedStructLike
        | Error::ExpectedNamedStructLike(_)
        | Error::ExpectedDifferentStructName { .. } => {
            "expected `(`; write the fields in round brackets, as `(name: value, …)`".into()
        }
        Error::ExpectedInteger | Error::InvalidIntegerDigit { .. } => {
            "expected a whole number, such as 3".into()
        }
        Error::ExpectedFloat => "expected a number, such as 3 or 0.5".into(),
        Error::IntegerOutOfBounds => "this number is out of range; use a smaller one".into(),
        Error::ExpectedString => "expected text; put it in straight double quotes".into(),
        Error::TrailingCharacters => {
            "there is more after the closing bracket; check that brackets match".into()
        }
        Error::Message(message) => {
            place = error.span.start;
            in_plain_words(message)
        }
        other => in_plain_words(&other.to_string()),
    };
    let diagnostic = Diagnostic::new(place.line, place.col, message);
    if path.is_empty() { diagnostic } else { diagnostic.about(path) }
}
