//! Tells the formats apart.

use std::borrow::Cow;

use super::{
    Collection, Entry, foreign, json, pack,
    wrappers::{self, Unwrapped},
};
use crate::{Kind, code, for_each_kind};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Json,
    Pack,
    Codes,
    KindsOwn,
}

/// A text's format, and the part of it that is in that format.
pub(super) struct Contents<'a> {
    pub format: Format,
    pub text: Cow<'a, str>,
    unwrapped: Option<Unwrapped>,
}

impl<'a> Contents<'a> {
    pub fn of(text: &'a str) -> Self {
        let plain = |format| Self { format, text: text.into(), unwrapped: None };
        let within = |text: String, unwrapped| {
            let format = format_of(&text);
            let is_data = format != Format::KindsOwn || text.trim_start().starts_with("<?xml");
            is_data.then(|| Self { format, text: text.into(), unwrapped })
        };
        match format_of(text) {
            format @ (Format::Json | Format::Pack) => plain(format),
            _ => (wrappers::fenced(text).and_then(|text| within(text, None)))
                .or_else(|| {
                    Unwrapped::new(text).ok().and_then(|it| within(it.lines().join("\n"), Some(it)))
                })
                .unwrap_or_else(|| plain(Format::KindsOwn)),
        }
    }

    pub fn read<K: Kind>(&self) -> Collection<K> {
        let collection = match self.format {
            _ if foreign::is_a_document(&self.text) => Collection::default(),
            Format::Json => json::read(&self.text),
            Format::Pack => pack::read(&self.text),
            Format::Codes => Collection::read_codes(&self.text),
            Format::KindsOwn => K::read_text(&self.text),
        };
        match &self.unwrapped {
            Some(unwrapped) => unwrapped.place(collection),
            None => collection,
        }
    }

    /// Of the kinds that find something, the one with the most to show. A row of one kind can pass
    /// for a small board of another, and the later kinds have the more telling headings.
    pub fn likeliest_kind(&self) -> Option<(&'static str, bool)> {
        const SAMPLE: usize = 100;
        let mut best = (None, (0, 0));
        for_each_kind!(K => {
            let found = self.read::<K>();
            let size = |entry: &Entry<K>| K::write_text(&entry.puzzle).len();
            let evidence = (found.entries.iter().take(SAMPLE).map(size).sum::<usize>(), found.seen());
            if evidence > best.1 || evidence == best.1 && found.seen() > 0 && self.format == Format::KindsOwn {
                best = (Some((K::NAME, !found.entries.is_empty())), evidence);
            }
        });
        best.0
    }
}

/// Trimmed lines with their numbers, without blank lines and comments.
pub(super) fn significant_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| {
        !(line.is_empty()
            || line.starts_with("//")
            || line.starts_with(';')
            || line.starts_with("#!["))
    })
}

/// The text from its first significant line on.
pub(super) fn after_comments(text: &str) -> &str {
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
