//! The files as they are written.

use std::{borrow::Cow, collections::BTreeMap, fmt, marker::PhantomData};

use serde::{Deserialize, Deserializer, de};

use super::{Name, Term, Value, name, rule::Lock};
use crate::bounds::{Span, Within};

pub(super) const MAX_DEPTH: u32 = 50;
pub(super) const MAX_STEPS: u32 = 120;
/// The most items, rules, areas or answers in a story.
pub(super) const MAX_ENTRIES: u32 = 5_000;
const MAX_BRANCHES: u32 = 8;
const MAX_THREADS: u32 = 16;

/// A string that points into its file where it can.
#[derive(Deserialize)]
#[serde(transparent)]
pub(super) struct Word<'a>(#[serde(borrow)] pub Cow<'a, str>);

impl Word<'_> {
    pub fn name(&self) -> Name {
        name(&self.0)
    }

    pub fn term(&self) -> Term {
        self.0.parse().expect("terms are checked before they are built")
    }
}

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
    #[serde(default)]
    pub player: bool,
    pub shared: Option<bool>,
    #[serde(borrow)]
    pub spawn_on: Option<Word<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StateText<'a> {
    #[serde(borrow)]
    pub when: Word<'a>,
    pub title: Option<String>,
    pub description: Option<String>,
    pub greeting: Option<String>,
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
    #[serde(default)]
    pub hints: Vec<String>,
    #[serde(default, borrow)]
    pub lacks: Vec<LackText<'a>>,
    pub speaker: Option<String>,
    #[serde(default)]
    pub once: bool,
    #[serde(default)]
    pub departs: bool,
    #[serde(default, borrow)]
    pub to_bag: Vec<Word<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct LackText<'a> {
    #[serde(borrow)]
    pub term: Word<'a>,
    pub says: String,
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
    pub max_depth: Option<Within<1, MAX_DEPTH>>,
    pub steps: Option<Span<1, MAX_STEPS>>,
    #[serde(default, borrow)]
    pub connects: Vec<Word<'a>>,
    #[serde(default, borrow)]
    pub requires: Vec<Word<'a>>,
    #[serde(default, borrow)]
    pub scenery: Vec<Word<'a>>,
    #[serde(default)]
    pub places: BTreeMap<String, Within<0, MAX_ENTRIES>>,
    pub branches: Option<Within<1, MAX_BRANCHES>>,
    #[serde(default)]
    pub optional: bool,
    pub exits: Option<Span<0, MAX_ENTRIES>>,
    #[serde(default, borrow)]
    pub needs: Vec<Word<'a>>,
    #[serde(default, borrow)]
    pub excludes: Vec<Word<'a>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct GoalText<'a> {
    #[serde(borrow)]
    pub term: Word<'a>,
    #[serde(default)]
    pub hint: String,
    pub objective: Option<String>,
    pub speaker: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct AnswerText<'a> {
    #[serde(borrow)]
    pub using: Option<Word<'a>>,
    #[serde(borrow)]
    pub about: Option<Word<'a>>,
    #[serde(borrow)]
    pub on: Option<Word<'a>>,
    pub says: String,
    pub speaker: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Settings {
    /// How many areas a game uses.
    pub areas: Option<Within<1, MAX_ENTRIES>>,
    pub threads: Option<Within<0, MAX_THREADS>>,
    pub branches: Option<Within<1, MAX_BRANCHES>>,
}

/// All that the files say.
pub(super) struct StoryText<'a> {
    pub items: Vec<ItemText<'a>>,
    pub rules: Vec<RuleText<'a>>,
    pub areas: Vec<AreaText<'a>>,
    pub answers: Vec<AnswerText<'a>>,
    pub settings: Settings,
}
