//! A story in memory: items, rules and areas, with the indexes that searches need.

use std::{collections::BTreeSet, sync::Arc};

use rustc_hash::FxHashMap;

use super::{
    Area, File, Finding, Form, Item, Map, Name, Rule, Term, Texts, Value,
    answer::Answer,
    format::{MAX_ENTRIES, Settings, StoryText},
    sources::{Sources, Topic},
    term::Clause,
    validate,
    value::Interval,
};
use crate::text::read_ron;

/// A count stops here, unless the story names a greater number for it. The planner has to
/// consider every value.
const USUAL_CEILING: i64 = 12;

/// A story whose files are well formed and agree with each other.
#[derive(Clone, Debug)]
pub struct Story {
    items: Vec<Item>,
    rules: Vec<Rule>,
    areas: Vec<Area>,
    pub(super) answers: Vec<Answer>,
    pub(super) settings: Settings,
    player: Option<Name>,
    /// The properties that are numbers, each with the most that it can be counted up to.
    counters: FxHashMap<Name, i64>,
    item_index: FxHashMap<Name, usize>,
    items_of_type: FxHashMap<Name, Vec<usize>>,
    /// For each item, the rules and the outputs of them that may yield it.
    yielded_by: Vec<Vec<(usize, usize)>>,
    /// For each item, the rules and the inputs of them that may take it.
    taken_by: Vec<Vec<(usize, usize)>>,
    pub(super) sources: Arc<Sources>,
}

/// Stories are equal if their files are.
impl PartialEq for Story {
    fn eq(&self, other: &Self) -> bool {
        self.sources == other.sources
    }
}

impl Story {
    /// Reads a story of three files, or lists its errors. [`validate`](super::validate()) looks
    /// deeper.
    ///
    /// # Errors
    ///
    /// With every mistake that reading can find, each in its place.
    pub fn read(Texts { items, rules, areas }: Texts) -> Result<Self, Vec<Finding>> {
        let files = File::ALL.map(File::name).into_iter().zip([items, rules, areas]);
        Self::read_files(&files.collect::<Vec<_>>())
    }

    /// Reads a story from the path and the text of each file in its folder, in any order. A file
    /// that has no [`Topic`] is passed over.
    ///
    /// # Errors
    ///
    /// As [`Story::read`].
    pub fn read_files(files: &[(&str, &str)]) -> Result<Self, Vec<Finding>> {
        let sources = Arc::new(Sources::new(files));
        let text = read_texts(&sources)?;
        let player = validate::check_names(&sources, &text)?;

        let mut items: Vec<Item> =
            text.items.iter().map(|item| Item::new(item, &sources)).collect();
        if let Some((_, spot)) =
            player.as_ref().filter(|_| !items.iter().any(|item| item.is_player))
        {
            items.push(Item::plain_player(*spot));
        }
        let player = player.map(|(name, _)| name);
        let area = |area| Area::new(area, &text.settings, player.as_ref(), &sources);
        let mut story = Self {
            areas: text.areas.iter().map(area).collect(),
            rules: Vec::new(),
            answers: text.answers.iter().map(Answer::new).collect(),
            settings: text.settings,
            player,
            counters: FxHashMap::default(),
            item_index: (0..).zip(&items).map(|(index, item)| (item.name.clone(), index)).collect(),
            items_of_type: FxHashMap::default(),
            yielded_by: vec![Vec::new(); items.len()],
            taken_by: vec![Vec::new(); items.len()],
            items,
            sources: sources.clone(),
        };
        story.close_hierarchy();
        let mut findings = Vec::new();
        for (number, rule) in text.rules.iter().enumerate() {
            match Rule::compile(number, rule, &story) {
                Ok(variants) => story.rules.extend(variants),
                Err(finding) => findings.push(finding),
            }
        }
        story.index_rules();
        story.find_counters();
        if findings.is_empty() {
            findings = validate::check_supply(&story);
            findings.extend(Map::check(&story));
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

    fn index_rules(&mut self) {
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
            for (input, term) in rule.inputs.iter().enumerate() {
                for &item in self.items_of_type.get(&term.kind).into_iter().flatten() {
                    self.taken_by[item].push((index, input));
                }
            }
        }
    }

    fn find_counters(&mut self) {
        let mut counters = FxHashMap::<Name, i64>::default();
        let mut count = |name: &Name, number: i64| {
            let ceiling = counters.entry(name.clone()).or_insert(USUAL_CEILING);
            *ceiling = number.max(*ceiling);
        };
        let given = self.items.iter().map(|item| &item.props);
        for (name, value) in given.chain(self.terms().map(|term| &term.props)).flatten() {
            if let Value::Integer(number) = *value {
                count(name, number);
            }
        }
        let clauses = || self.terms().flat_map(|term| &term.clauses);
        for (name, clause) in clauses() {
            match *clause {
                Clause::Within(Interval { least, most: i64::MAX }) => count(name, least),
                Clause::Within(Interval { most, .. }) => count(name, most.saturating_add(1)),
                Clause::Add(change) => count(name, change.abs()),
                Clause::Any => {}
            }
        }
        // A count that goes up in strides must be able to get past every number.
        let named = counters.clone();
        for (name, clause) in clauses() {
            if let (&Clause::Add(stride @ 1..), Some(ceiling)) = (clause, counters.get_mut(name)) {
                *ceiling = named[name].saturating_add(stride - 1).max(*ceiling);
            }
        }
        self.counters = counters;
    }

    /// Every term of the rules and the goals.
    fn terms(&self) -> impl Iterator<Item = &Term> {
        let goals = self.areas.iter().flat_map(|area| &area.goals);
        let rules = self.rules.iter().flat_map(|rule| rule.inputs.iter().chain(&rule.outputs));
        rules.chain(goals.flat_map(|goal| [&goal.term].into_iter().chain(&goal.also)))
    }

    /// The items, in the files' order, and last the player if the story only speaks of one.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The rules, in the files' order. One that makes an item of a wide type stands here once for
    /// each item of that type.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The areas, in the files' order. A game may use only some: see [`Map`].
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

    /// Whether an item is of a type: its own name, anything in its `isa`, or `Item`.
    pub fn is_a(&self, item: &str, kind: &str) -> bool {
        item == kind || self.item(item).is_some_and(|item| item.types.contains(kind))
    }

    pub(super) fn items_of(&self, kind: &str) -> impl Iterator<Item = &Item> + use<'_> {
        self.items_of_type.get(kind).into_iter().flatten().map(|&index| &self.items[index])
    }

    pub(super) fn yielding(&self, item: &str) -> &[(usize, usize)] {
        self.item_index.get(item).map_or(&[], |&index| &self.yielded_by[index])
    }

    pub(super) fn taking(&self, item: &str) -> &[(usize, usize)] {
        self.item_index.get(item).map_or(&[], |&index| &self.taken_by[index])
    }

    /// The most that a property can be counted up to, if it is a number.
    pub(super) fn ceiling(&self, property: &str) -> Option<i64> {
        self.counters.get(property).copied()
    }

    pub(super) fn player(&self) -> Option<&Name> {
        self.player.as_ref()
    }

    /// The one property of the player that a term of a rule or a goal is about.
    pub(super) fn facet_of<'t>(&self, term: &'t Term) -> Option<&'t Name> {
        term.properties().next().filter(|_| self.player() == Some(&term.kind))
    }

    /// The player as a game begins: one form for each property that matters.
    pub(super) fn player_forms(&self) -> Vec<Form> {
        let Some(player) = self.player() else { return Vec::new() };
        let facets: BTreeSet<&Name> = self.terms().filter_map(|term| self.facet_of(term)).collect();
        facets.into_iter().map(|facet| Form::of_player(player, facet, self)).collect()
    }

    pub(super) fn threads(&self) -> usize {
        self.settings.threads.map_or(0, |threads| threads.get())
    }
}

fn read_texts(sources: &Sources) -> Result<StoryText<'_>, Vec<Finding>> {
    let mut findings = Vec::new();
    let mut text = StoryText {
        items: read_list(sources, Topic::Items, &mut findings),
        rules: read_list(sources, Topic::Rules, &mut findings),
        areas: read_list(sources, Topic::Areas, &mut findings),
        answers: read_list(sources, Topic::Answers, &mut findings),
        settings: Settings::default(),
    };
    for (part, own) in sources.parts(Topic::Settings) {
        match read_ron(own) {
            Ok(settings) => text.settings = settings,
            Err(diagnostic) => findings.push(part.error(diagnostic)),
        }
    }
    if findings.is_empty() { Ok(text) } else { Err(findings) }
}

fn read_list<'a, T: serde::Deserialize<'a>>(
    sources: &'a Sources,
    topic: Topic,
    findings: &mut Vec<Finding>,
) -> Vec<T> {
    let mut list = Vec::new();
    for (part, text) in sources.parts(topic) {
        match read_ron::<Vec<T>>(text) {
            Ok(entries) => list.extend(entries),
            Err(diagnostic) => findings.push(part.error(diagnostic)),
        }
        if list.len() > MAX_ENTRIES as usize {
            let message =
                format!("the story has more than {MAX_ENTRIES} such entries; remove some");
            findings.push(part.error(crate::text::Diagnostic::new(1, 1, message)));
            break;
        }
    }
    list
}
