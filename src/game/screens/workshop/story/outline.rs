//! The entries and the names of a story as its files stand, whether or not they make sense yet.

use std::collections::BTreeSet;

use content::{
    ron_edit::{Node, Shape},
    story_folder::Role,
};
use itertools::Itertools;
use puzzles::story::Topic;

use super::{Binder, schema::Names};

/// One of the binder's files.
pub(super) struct Page {
    pub path: String,
    pub topic: Option<Topic>,
    /// What it holds; for a file that does not exist yet, an empty list or group.
    pub text: String,
    /// Absent if it cannot be read as its topic asks.
    pub root: Option<Node>,
}

/// An item, a rule, an area, an answer, or the settings of the whole.
pub(super) struct Entry<'a> {
    pub file: usize,
    /// Its place in that file.
    pub index: usize,
    pub page: &'a Page,
    pub node: &'a Node,
}

#[derive(Default)]
pub(super) struct Outline {
    pub pages: Vec<Page>,
    items: Vec<String>,
    areas: Vec<String>,
    types: BTreeSet<String>,
    properties: BTreeSet<String>,
    sorts: BTreeSet<String>,
}

impl Page {
    fn new(path: &str, text: &str) -> Self {
        let topic = Role::of(path)
            .and_then(|role| if let Role::Story(topic) = role { Some(topic) } else { None });
        let is_list = |root: &Node| {
            root.shape == Shape::List
                && root.children.iter().all(|entry| entry.shape == Shape::Group)
        };
        let (blank, is_sound): (_, &dyn Fn(&Node) -> bool) = match topic {
            Some(Topic::Settings) => ("(\n)\n", &|root| root.shape == Shape::Group),
            _ => ("[\n]\n", &is_list),
        };
        let text = if text.trim().is_empty() { blank } else { text };
        let root = topic.and_then(|_| Node::parse(text).ok()).filter(is_sound);
        Self { path: path.into(), topic, text: text.into(), root }
    }

    fn entries(&self) -> &[Node] {
        match &self.root {
            Some(root) if self.topic == Some(Topic::Settings) => std::slice::from_ref(root),
            Some(root) => &root.children,
            None => &[],
        }
    }
}

impl Entry<'_> {
    fn string(&self, field: &str) -> Option<String> {
        self.node.get(field)?.string(&self.page.text)
    }

    fn strings(&self, field: &str) -> Vec<String> {
        let list = self.node.get(field).into_iter().flat_map(|list| &list.children);
        list.filter_map(|each| each.string(&self.page.text)).collect()
    }

    fn keys(&self, field: &str) -> impl Iterator<Item = String> {
        self.node
            .get(field)
            .into_iter()
            .flat_map(|map| &map.children)
            .map(|each| each.name().into())
    }

    /// Its name, or what stands for one.
    pub fn name(&self) -> String {
        let term = |field| self.string(field).unwrap_or("Item".into());
        match (self.page.topic, self.string("about")) {
            (Some(Topic::Answers), Some(about)) => format!("{} about {about}", term("on")),
            (Some(Topic::Answers), None) => format!("{} on {}", term("using"), term("on")),
            (Some(Topic::Rules), _) => self.string("action").unwrap_or_default(),
            _ => self.string("name").unwrap_or_default(),
        }
    }

    /// One line that tells it from its like.
    pub fn summary(&self) -> String {
        let [inputs, outputs] = ["inputs", "outputs"].map(|field| self.strings(field).join(" + "));
        match self.page.topic {
            Some(Topic::Rules) => Some(format!("{inputs} gives {outputs}")),
            Some(Topic::Areas) => self.string("title"),
            Some(Topic::Answers) => self.string("says"),
            _ => self.string("description"),
        }
        .unwrap_or_default()
    }
}

impl Outline {
    /// Reads again the files that have changed.
    pub fn renew(&mut self, paths: &[String], binder: &Binder) {
        let mut old = std::mem::take(&mut self.pages).into_iter();
        let page = |(file, path): (usize, &String)| {
            let unchanged = old.next().filter(|page| page.text == binder.text(file));
            unchanged.unwrap_or_else(|| Page::new(path, binder.text(file)))
        };
        *self = Self { pages: paths.iter().enumerate().map(page).collect(), ..Self::default() };
        let (items, areas) = (self.entries(Topic::Items), self.entries(Topic::Areas));
        let types = items
            .iter()
            .flat_map(|item| item.strings("isa"))
            .chain(["Item", "Player"].map(String::from));
        let terms = self
            .entries(Topic::Rules)
            .into_iter()
            .flat_map(|rule| [rule.strings("inputs"), rule.strings("outputs")].concat());
        let asked = terms.flat_map(|term| {
            let entries = term
                .split(['[', ','])
                .skip(1)
                .filter_map(|entry| entry.split_once([':', '=', '<', '>']));
            entries
                .map(|(name, _)| name.trim_end_matches(['+', '-']).trim().to_owned())
                .collect::<Vec<_>>()
        });
        let given = items.iter().flat_map(|item| item.keys("props"));
        (self.items, self.areas, self.types, self.properties, self.sorts) = (
            items.iter().map(Entry::name).collect(),
            areas.iter().map(Entry::name).collect(),
            types.collect(),
            given.chain(asked).chain(["contains", "carryable"].map(String::from)).collect(),
            areas.iter().flat_map(|area| area.keys("places")).chain(["floor".into()]).collect(),
        );
    }

    /// The files of a topic, in the order in which the story reads them.
    pub fn pages_of(&self, topic: Topic) -> impl Iterator<Item = (usize, &Page)> {
        self.pages.iter().enumerate().filter(move |(_, page)| page.topic == Some(topic))
    }

    pub fn entries(&self, topic: Topic) -> Vec<Entry<'_>> {
        let pages = self.pages_of(topic);
        let entries = pages.flat_map(|(file, page)| {
            page.entries().iter().enumerate().map(move |(index, node)| Entry {
                file,
                index,
                page,
                node,
            })
        });
        entries.collect()
    }

    /// The names that are taken.
    pub fn names(&self, topic: Topic) -> &[String] {
        match topic {
            Topic::Items => &self.items,
            Topic::Areas => &self.areas,
            _ => &[],
        }
    }

    /// What may follow `before` in a field.
    pub fn completions(&self, names: Names, before: &str) -> Vec<&str> {
        let items = self.items.iter().map(String::as_str);
        let is_in_brackets = before.rfind('[') > before.rfind(']');
        let all: Vec<&str> = match names {
            Names::Terms if before.trim_end().ends_with(':') => {
                ["true", "false", "nothing"].into_iter().chain(items).collect()
            }
            Names::Terms if is_in_brackets => return self.completions(Names::Properties, before),
            Names::Properties => self.properties.iter().map(String::as_str).collect(),
            Names::Terms | Names::Types => {
                self.types.iter().map(String::as_str).chain(items).collect()
            }
            Names::Items => items.collect(),
            Names::Areas => self.areas.iter().map(String::as_str).collect(),
            Names::Sorts => self.sorts.iter().map(String::as_str).collect(),
            Names::Kinds => puzzles::kind_names(),
        };
        all.into_iter().filter(|name| !name.is_empty()).unique().collect()
    }

    /// The entry that a line and a column of a file lie in, or come after.
    pub fn entry_at(&self, file: usize, (line, column): (usize, usize)) -> Option<(Topic, usize)> {
        let Page { topic, text, .. } = self.pages.get(file)?;
        let start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
        let offset =
            start + text[start..].chars().take(column - 1).map(char::len_utf8).sum::<usize>();
        let is_before = |entry: &Entry| (entry.file, entry.node.span.start) <= (file, offset);
        Some(((*topic)?, self.entries((*topic)?).partition_point(is_before).saturating_sub(1)))
    }
}
