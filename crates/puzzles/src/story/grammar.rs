//! A story in memory: items, rules and areas, with the indexes that searches need.

use std::{collections::BTreeSet, sync::Arc};

use rustc_hash::FxHashMap;

use super::{
    File, Finding, Name, Rule, Term, Texts, Value,
    format::{AreaText, ItemText, MAX_STEPS, RuleText, Sources, Spot, Word},
    term::{ANY_ITEM, CARRYABLE, CONTAINS, FALSE, Props},
    validate,
};
use crate::text::read_ron;

/// The most items, rules or areas in a story.
const MAX_ENTRIES: usize = 5_000;
/// The most inputs, and the most outputs, of a rule.
const MAX_TERMS: usize = 8;

/// A sort of thing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Item {
    /// Its name, which is also its narrowest type.
    pub name: Name,
    /// What players see it called.
    pub title: String,
    /// What players learn by looking at it.
    pub description: String,
    /// What it says when talked to. Having this makes it a person.
    pub greeting: Option<String>,
    /// Whether the generator may leave one lying about.
    pub spawnable: bool,
    /// Where it may be spawned or made; anywhere if empty.
    pub areas: Vec<Name>,
    pub(super) types: BTreeSet<Name>,
    pub(super) props: Props,
    pub(super) contains: Option<Name>,
    /// Other titles and descriptions, for when it matches a term.
    pub(super) states: Vec<(Term, Option<String>, Option<String>)>,
    pub(super) spot: Spot,
}

impl Item {
    pub(super) fn is_allowed_in(&self, area: &str) -> bool {
        self.areas.is_empty() || self.areas.iter().any(|allowed| &**allowed == area)
    }
}

/// One of the things that an area may ask for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Goal {
    /// What must come to exist.
    pub term: Term,
    /// How that is put to the player.
    pub hint: String,
    pub(super) spot: Spot,
}

/// A part of the world with one puzzle.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Area {
    /// Its name in the files.
    pub name: Name,
    /// What players see it called.
    pub title: String,
    /// Whether it is open from the beginning.
    pub start: bool,
    /// Its puzzle has one of these.
    pub goals: Vec<Goal>,
    /// The longest chain of steps in its puzzle.
    pub max_depth: usize,
    /// The areas that solving it unlocks.
    pub connects: Vec<Name>,
    /// Areas that must be solved too before it unlocks.
    pub requires: Vec<Name>,
    /// The items that stand in it before anything is generated.
    pub scenery: Vec<Name>,
    /// The least and most steps, if the designer gave them.
    pub(super) steps: Option<(usize, usize)>,
    pub(super) spot: Spot,
}

impl Area {
    pub(super) fn step_limits(&self) -> (usize, usize) {
        self.steps.unwrap_or((1, MAX_STEPS as usize))
    }
}

/// A story whose files are well formed and agree with each other.
#[derive(Clone, Debug)]
pub struct Story {
    items: Vec<Item>,
    rules: Vec<Rule>,
    areas: Vec<Area>,
    item_index: FxHashMap<Name, usize>,
    items_of_type: FxHashMap<Name, Vec<usize>>,
    /// For each item, the rules and the outputs of them that may yield it.
    yielded_by: Vec<Vec<(usize, usize)>>,
    pub(super) sources: Arc<Sources>,
}

/// Stories are equal if their files are.
impl PartialEq for Story {
    fn eq(&self, other: &Self) -> bool {
        File::ALL.iter().all(|&file| self.sources.text(file) == other.sources.text(file))
    }
}

impl Story {
    /// Reads a story, or lists its errors. [`validate`](super::validate()) looks deeper.
    ///
    /// # Errors
    ///
    /// With every mistake that reading can find, each in its place.
    pub fn read(texts: Texts) -> Result<Self, Vec<Finding>> {
        let sources = Arc::new(Sources::new(texts));
        let mut findings = Vec::new();
        let items: Vec<ItemText> = read_list(&sources, File::Items, &mut findings);
        let rules: Vec<RuleText> = read_list(&sources, File::Rules, &mut findings);
        let areas: Vec<AreaText> = read_list(&sources, File::Areas, &mut findings);
        if findings.is_empty() {
            findings = validate::check_names(&sources, &items, &rules, &areas);
        }
        let too_long =
            rules.iter().filter(|rule| rule.inputs.len().max(rule.outputs.len()) > MAX_TERMS);
        findings.extend(too_long.map(|rule| {
            sources.error(
                sources.spot(File::Rules, &rule.action),
                format!("a rule has at most {MAX_TERMS} inputs and {MAX_TERMS} outputs; split it"),
            )
        }));
        if !findings.is_empty() {
            return Err(findings);
        }

        let mut story = Self {
            item_index: (0..).zip(&items).map(|(index, item)| (name(&item.name), index)).collect(),
            items: items.iter().map(|item| build_item(item, &sources)).collect(),
            rules: Vec::new(),
            areas: areas.iter().map(|area| build_area(area, &sources)).collect(),
            items_of_type: FxHashMap::default(),
            yielded_by: vec![Vec::new(); items.len()],
            sources: sources.clone(),
        };
        story.close_hierarchy();
        for (number, rule) in rules.iter().enumerate() {
            match Rule::compile(number, rule, &story) {
                Ok(variants) => story.rules.extend(variants),
                Err(finding) => findings.push(finding),
            }
        }
        story.index_outputs();
        if findings.is_empty() {
            findings = validate::check_supply(&story);
        }
        if findings.is_empty() { Ok(story) } else { Err(findings) }
    }

    /// An item that is a `PineTree` is also whatever the item `PineTree` is.
    fn close_hierarchy(&mut self) {
        for index in 0..self.items.len() {
            let mut pending: Vec<Name> = self.items[index].types.iter().cloned().collect();
            while let Some(kind) = pending.pop() {
                let inherited = self.item(&kind).map(|item| item.types.clone()).unwrap_or_default();
                pending.extend(
                    inherited
                        .into_iter()
                        .filter(|kind| self.items[index].types.insert(kind.clone())),
                );
            }
            for kind in &self.items[index].types {
                self.items_of_type.entry(kind.clone()).or_default().push(index);
            }
        }
    }

    fn index_outputs(&mut self) {
        for (index, rule) in self.rules.iter().enumerate().filter(|(_, rule)| rule.fails.is_none())
        {
            for output in 0..rule.outputs.len() {
                let items: Vec<usize> = rule
                    .items_yielded(output, self)
                    .map(|item| self.item_index[&item.name])
                    .collect();
                for item in items {
                    self.yielded_by[item].push((index, output));
                }
            }
        }
    }

    /// The items, in the file's order.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The rules, in the file's order. One that makes an item of a wide type stands here once for
    /// each item of that type.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The areas, in the file's order.
    pub fn areas(&self) -> &[Area] {
        &self.areas
    }

    /// The item with a name.
    pub fn item(&self, name: &str) -> Option<&Item> {
        self.item_index.get(name).map(|&index| &self.items[index])
    }

    /// The area with a name.
    pub fn area(&self, name: &str) -> Option<&Area> {
        self.areas.iter().find(|area| &*area.name == name)
    }

    pub(super) fn items_of(&self, kind: &str) -> impl Iterator<Item = &Item> + use<'_> {
        self.items_of_type.get(kind).into_iter().flatten().map(|&index| &self.items[index])
    }

    pub(super) fn is_a(&self, item: &str, kind: &str) -> bool {
        item == kind || self.item(item).is_some_and(|item| item.types.contains(kind))
    }

    pub(super) fn yielding(&self, item: &str) -> &[(usize, usize)] {
        self.item_index.get(item).map_or(&[], |&index| &self.yielded_by[index])
    }
}

fn read_list<'a, T: serde::Deserialize<'a>>(
    sources: &'a Sources,
    file: File,
    findings: &mut Vec<Finding>,
) -> Vec<T> {
    match read_ron::<Vec<T>>(sources.text(file)) {
        Ok(list) if list.len() <= MAX_ENTRIES => return list,
        Ok(_) => findings.push(sources.error(
            Spot { file, offset: 0 },
            format!("the file has more than {MAX_ENTRIES} entries; remove some"),
        )),
        Err(diagnostic) => findings.push(Finding { file, diagnostic, is_error: true }),
    }
    Vec::new()
}

fn name(word: &Word) -> Name {
    word.0.as_ref().into()
}

pub(super) fn term(word: &Word) -> Term {
    word.0.parse().expect("terms are checked before they are built")
}

/// `FakeMoustache` becomes `Fake moustache`.
fn spaced(name: &str) -> String {
    let mut title = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && title.ends_with(char::is_lowercase) {
            title.extend([' '].into_iter().chain(letter.to_lowercase()));
        } else {
            title.push(if letter == '_' { ' ' } else { letter });
        }
    }
    title
}

fn build_item(text: &ItemText, sources: &Sources) -> Item {
    let mut props: Props =
        text.props.0.iter().map(|(key, value)| (name(key), value.clone())).collect();
    props.entry(CARRYABLE.into()).or_insert(Value::Bool(text.carryable));
    let as_property = props
        .remove(CONTAINS)
        .and_then(|value| if let Value::Word(item) = value { Some(item) } else { None });
    props.retain(|_, value| *value != FALSE);
    Item {
        name: name(&text.name),
        title: text.title.clone().unwrap_or_else(|| spaced(&text.name.0)),
        description: text.description.clone(),
        greeting: text.greeting.clone(),
        spawnable: text.spawnable,
        areas: text.areas.iter().map(name).collect(),
        types: text.isa.iter().chain([&text.name]).map(name).chain([ANY_ITEM.into()]).collect(),
        props,
        contains: text.contains.as_ref().map(name).or(as_property),
        states: text
            .states
            .iter()
            .map(|state| (term(&state.when), state.title.clone(), state.description.clone()))
            .collect(),
        spot: sources.spot(File::Items, &text.name),
    }
}

fn build_area(text: &AreaText, sources: &Sources) -> Area {
    let names = |words: &[Word]| words.iter().map(name).collect();
    Area {
        name: name(&text.name),
        title: text.title.clone().unwrap_or_else(|| spaced(&text.name.0)),
        start: text.start,
        goals: text
            .goals
            .iter()
            .map(|goal| Goal {
                term: term(&goal.term),
                hint: goal.hint.clone(),
                spot: sources.spot(File::Areas, &goal.term),
            })
            .collect(),
        max_depth: text.max_depth.get(),
        connects: names(&text.connects),
        requires: names(&text.requires),
        scenery: names(&text.scenery),
        steps: text.steps.map(|steps| (steps.least, steps.most)),
        spot: sources.spot(File::Areas, &text.name),
    }
}
