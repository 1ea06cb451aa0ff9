//! A story's files, and places in them.

use std::{borrow::Cow, fmt, ops::Range};

use crate::text::{Diagnostic, with_plain_spaces};

/// The texts of the three files that every story has.
#[derive(Clone, Copy, Debug)]
pub struct Texts<'a> {
    /// `items.ron`.
    pub items: &'a str,
    /// `rules.ron`.
    pub rules: &'a str,
    /// `areas.ron`.
    pub areas: &'a str,
}

/// One of the three files that every story has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum File {
    /// `items.ron`.
    Items,
    /// `rules.ron`.
    Rules,
    /// `areas.ron`.
    Areas,
}

impl File {
    /// All three.
    pub const ALL: [Self; 3] = [Self::Items, Self::Rules, Self::Areas];

    /// Its name in a story's folder.
    pub fn name(self) -> &'static str {
        ["items.ron", "rules.ron", "areas.ron"][self as usize]
    }
}

/// What a file of a story holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Topic {
    /// `items.ron`, and any file in `items/`.
    Items,
    /// `rules.ron`, and any file in `rules/`.
    Rules,
    /// `areas.ron`, and any file in `areas/`.
    Areas,
    /// `answers.ron`, and any file in `answers/`.
    Answers,
    /// `story.ron`.
    Settings,
}

impl Topic {
    /// Of the file at a path within a story's folder, written with `/`, if it is part of the story.
    pub fn of(path: &str) -> Option<Self> {
        let path = path.to_lowercase();
        let stem = path.strip_suffix(".ron").filter(|stem| !stem.contains("/."))?;
        match stem.split('/').next()? {
            "items" => Some(Self::Items),
            "rules" => Some(Self::Rules),
            "areas" => Some(Self::Areas),
            "answers" => Some(Self::Answers),
            _ => (stem == "story").then_some(Self::Settings),
        }
    }

    fn file(self) -> File {
        match self {
            Self::Items => File::Items,
            Self::Rules | Self::Answers => File::Rules,
            Self::Areas | Self::Settings => File::Areas,
        }
    }
}

/// Something wrong with a story. It displays as `file:line:column: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The one of the three files that it is in, or that its own file goes with.
    pub file: File,
    /// Its own file, within the story's folder.
    pub path: String,
    /// Its place and its words. Those of a warning begin with `warning:`.
    pub diagnostic: Diagnostic,
    /// An error keeps the story from being played; a warning does not.
    pub is_error: bool,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.path, self.diagnostic)
    }
}

/// A place in the files, counted through all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Spot(pub usize);

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Part {
    pub topic: Topic,
    path: String,
    range: Range<usize>,
}

/// The texts, kept so that findings can be placed.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Sources {
    /// Every file, each followed by a line end.
    text: String,
    parts: Vec<Part>,
    line_starts: Vec<usize>,
}

impl Sources {
    /// Of each topic, its own file comes first, and then those of its folder by name.
    pub fn new(files: &[(&str, &str)]) -> Self {
        let mut files: Vec<(Topic, &str, &str)> =
            files.iter().filter_map(|&(path, text)| Some((Topic::of(path)?, path, text))).collect();
        if files.iter().all(|(topic, ..)| *topic != Topic::Areas) {
            files.push((Topic::Areas, File::Areas.name(), "[]"));
        }
        files.sort_by_key(|&(topic, path, _)| (topic, path.contains('/'), path.to_lowercase()));
        let (mut text, mut parts) = (String::new(), Vec::new());
        for (topic, path, own) in files {
            let start = text.len();
            text.push_str(&with_plain_spaces(own));
            parts.push(Part { topic, path: path.into(), range: start..text.len() });
            text.push('\n');
        }
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
        Self { line_starts: line_starts.collect(), text, parts }
    }

    pub fn parts(&self, topic: Topic) -> impl Iterator<Item = (&Part, &str)> {
        let parts = self.parts.iter().filter(move |part| part.topic == topic);
        parts.map(|part| (part, &self.text[part.range.clone()]))
    }

    /// The beginning of a topic's first file, or of the areas if it has none.
    pub fn start(&self, topic: Topic) -> Spot {
        let first = self.parts(topic).chain(self.parts(Topic::Areas)).next();
        Spot(first.map_or(0, |(part, _)| part.range.start))
    }

    fn part_at(&self, spot: Spot) -> &Part {
        &self.parts[self.parts.partition_point(|part| part.range.start <= spot.0) - 1]
    }

    /// Where a word that was read from a file of this topic stands.
    pub fn spot(&self, topic: Topic, word: &super::format::Word) -> Spot {
        match word.0 {
            Cow::Borrowed(borrowed) => Spot(borrowed.as_ptr().addr() - self.text.as_ptr().addr()),
            // Text with escapes is copied as it is read, and must be looked for.
            Cow::Owned(ref copied) => {
                let start = copied.split(|letter: char| !letter.is_alphanumeric()).next();
                let within =
                    |(part, text): (&Part, &str)| Some(part.range.start + text.find(start?)?);
                self.parts(topic).find_map(within).map_or(self.start(topic), Spot)
            }
        }
    }

    /// Where a whole word next occurs in the same file, at or after a spot.
    pub fn seek(&self, from: Spot, word: &str) -> Spot {
        let rest = self.text.get(from.0..self.part_at(from).range.end).unwrap_or_default();
        let is_whole = |&at: &usize| {
            !rest[..at].ends_with(char::is_alphanumeric)
                && !rest[at + word.len()..].starts_with(char::is_alphanumeric)
        };
        Spot(from.0 + rest.match_indices(word).map(|(at, _)| at).find(is_whole).unwrap_or(0))
    }

    /// How many lines begin at or before an offset.
    fn lines_to(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    fn line(&self, spot: Spot) -> usize {
        1 + self.lines_to(spot.0) - self.lines_to(self.part_at(spot).range.start)
    }

    /// Where a spot is, for someone who is looking at another.
    pub fn describe(&self, spot: Spot, from: Spot) -> String {
        let (line, part) = (self.line(spot), self.part_at(spot));
        if part == self.part_at(from) {
            format!("line {line}")
        } else {
            format!("line {line} of {}", part.path)
        }
    }

    pub fn error(&self, spot: Spot, message: impl Into<String>) -> Finding {
        let part = self.part_at(spot);
        let spot = Spot(spot.0.min(part.range.end));
        let start = self.line_starts[self.lines_to(spot.0) - 1];
        let diagnostic = Diagnostic::at_offset(&self.text[start..], spot.0 - start, message);
        part.error(diagnostic.within(self.line(spot), 1))
    }

    pub fn warning(&self, spot: Spot, message: String) -> Finding {
        Finding { is_error: false, ..self.error(spot, format!("warning: {message}")) }
    }
}

impl Part {
    pub fn error(&self, diagnostic: Diagnostic) -> Finding {
        Finding { file: self.topic.file(), path: self.path.clone(), diagnostic, is_error: true }
    }
}
