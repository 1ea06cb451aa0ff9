//! The three files as they are written, with the place of every name in them.

use std::{borrow::Cow, fmt, marker::PhantomData};

use serde::{Deserialize, Deserializer, de};

use super::{Value, rule::Lock};
use crate::{
    bounds::{Span, Within},
    text::Diagnostic,
};

pub(super) const MAX_DEPTH: u32 = 50;
pub(super) const MAX_STEPS: u32 = 120;

/// The texts of a story's files.
#[derive(Clone, Copy, Debug)]
pub struct Texts<'a> {
    /// `items.ron`.
    pub items: &'a str,
    /// `rules.ron`.
    pub rules: &'a str,
    /// `areas.ron`.
    pub areas: &'a str,
}

/// One of a story's files.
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

/// Something wrong with a story. It displays as `file:line:column: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// Where it is.
    pub file: File,
    /// Its place and its words. Those of a warning begin with `warning:`.
    pub diagnostic: Diagnostic,
    /// An error keeps the story from being played; a warning does not.
    pub is_error: bool,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}", self.file.name(), self.diagnostic)
    }
}

/// A place in the files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Spot {
    pub file: File,
    pub offset: usize,
}

/// The texts, kept so that findings can be placed.
#[derive(Clone, Debug)]
pub(super) struct Sources {
    texts: [String; 3],
    line_starts: [Vec<usize>; 3],
}

impl Sources {
    pub fn new(Texts { items, rules, areas }: Texts) -> Self {
        let starts = |text: &str| {
            [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        };
        Self {
            texts: [items, rules, areas].map(str::to_owned),
            line_starts: [items, rules, areas].map(starts),
        }
    }

    pub fn text(&self, file: File) -> &str {
        &self.texts[file as usize]
    }

    /// Where a word that was read from `file` stands in it.
    pub fn spot(&self, file: File, word: &Word) -> Spot {
        let text = self.text(file);
        let offset = match word.0 {
            Cow::Borrowed(borrowed) => borrowed.as_ptr().addr() - text.as_ptr().addr(),
            // Text with escapes is copied as it is read, and must be looked for.
            Cow::Owned(ref copied) => copied
                .split(|letter: char| !letter.is_alphanumeric())
                .next()
                .and_then(|start| text.find(start))
                .unwrap_or(0),
        };
        Spot { file, offset }
    }

    /// Where a whole word next occurs at or after a spot.
    pub fn seek(&self, from: Spot, word: &str) -> Spot {
        let rest = self.text(from.file).get(from.offset..).unwrap_or_default();
        let is_whole = |&at: &usize| {
            !rest[..at].ends_with(char::is_alphanumeric)
                && !rest[at + word.len()..].starts_with(char::is_alphanumeric)
        };
        Spot {
            offset: from.offset
                + rest.match_indices(word).map(|(at, _)| at).find(is_whole).unwrap_or(0),
            ..from
        }
    }

    pub fn line(&self, spot: Spot) -> usize {
        self.line_starts[spot.file as usize].partition_point(|&start| start <= spot.offset)
    }

    pub fn error(&self, spot: Spot, message: impl Into<String>) -> Finding {
        let line = self.line(spot);
        let start = self.line_starts[spot.file as usize][line - 1];
        let diagnostic =
            Diagnostic::at_offset(&self.text(spot.file)[start..], spot.offset - start, message)
                .within(line, 1);
        Finding { file: spot.file, diagnostic, is_error: true }
    }

    pub fn warning(&self, spot: Spot, message: String) -> Finding {
        Finding { is_error: false, ..self.error(spot, format!("warning: {message}")) }
    }
}

/// A string that points into its file where it can.
#[derive(Deserialize)]
#[serde(transparent)]
pub(super) struct Word<'a>(#[serde(borrow)] pub Cow<'a, str>);

/// A map in the order written, with any repeated key still in it.
#[derive(Default)]
pub(super) struct Entries<'a>(pub Vec<(Word<'a>, Value)>);

impl<'de: 'a, 'a> Deserialize<'de> for Entries<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor<'a>(PhantomData<&'a ()>);

        impl<'de: 'a, 'a> de::Visitor<'de> for Visitor<'a> {
            type Value = Entries<'a>;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("properties such as {\"locked\": true}")
            }

            fn visit_map<A: de::MapAccess<'de>>(self, mut map: A) -> Result<Entries<'a>, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose())
                    .collect::<Result<_, _>>()
                    .map(Entries)
            }
        }

        deserializer.deserialize_map(Visitor(PhantomData))
    }
}

fn yes() -> bool {
    true
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct ItemText<'a> {
    #[serde(borrow)]
    pub name: Word<'a>,
    pub title: Option<String>,
    #[serde(default)]
    pub description: String,
    #[serde(default, borrow)]
    pub isa: Vec<Word<'a>>,
    #[serde(default, borrow)]
    pub props: Entries<'a>,
    #[serde(default)]
    pub carryable: bool,
    #[serde(default = "yes")]
    pub spawnable: bool,
    #[serde(borrow)]
    pub contains: Option<Word<'a>>,
    #[serde(default, borrow)]
    pub areas: Vec<Word<'a>>,
    pub greeting: Option<String>,
    #[serde(default, borrow)]
    pub states: Vec<StateText<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StateText<'a> {
    #[serde(borrow)]
    pub when: Word<'a>,
    pub title: Option<String>,
    pub description: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct RuleText<'a> {
    #[serde(borrow)]
    pub action: Word<'a>,
    #[serde(default, borrow)]
    pub inputs: Vec<Word<'a>>,
    #[serde(default, borrow)]
    pub outputs: Vec<Word<'a>>,
    pub want: Option<String>,
    pub says: Option<String>,
    pub fails: Option<String>,
    pub lock: Option<Lock>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct AreaText<'a> {
    #[serde(borrow)]
    pub name: Word<'a>,
    pub title: Option<String>,
    #[serde(default)]
    pub start: bool,
    #[serde(default, borrow)]
    pub goals: Vec<GoalText<'a>>,
    pub max_depth: Within<1, MAX_DEPTH>,
    pub steps: Option<Span<1, MAX_STEPS>>,
    #[serde(default, borrow)]
    pub connects: Vec<Word<'a>>,
    #[serde(default, borrow)]
    pub requires: Vec<Word<'a>>,
    #[serde(default, borrow)]
    pub scenery: Vec<Word<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct GoalText<'a> {
    #[serde(borrow)]
    pub term: Word<'a>,
    #[serde(default)]
    pub hint: String,
}
