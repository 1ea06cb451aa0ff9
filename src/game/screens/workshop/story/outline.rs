//! The entries and the names of a story as its files stand, whether or not they make sense yet.

use std::collections::BTreeSet;

use content::ron_edit::{Node, Shape};
use itertools::Itertools;
use puzzles::{story::File, text::Diagnostic};

use super::{Binder, schema::Names};

pub(super) struct Listing {
    pub root: Node,
    /// Each entry's name, or a rule's action.
    pub names: Vec<String>,
    /// One line that tells each entry from its like.
    pub summaries: Vec<String>,
}

#[derive(Default)]
pub(super) struct Outline {
    pub files: Vec<Result<Listing, Diagnostic>>,
    types: BTreeSet<String>,
    properties: BTreeSet<String>,
}

pub(super) fn strings(node: &Node, field: &str, text: &str) -> Vec<String> {
    node.get(field)
        .iter()
        .flat_map(|list| &list.children)
        .filter_map(|each| each.string(text))
        .collect()
}

fn listing(file: File, text: &str) -> Result<Listing, Diagnostic> {
    let root = Node::parse(text)?;
    if root.shape != Shape::List || root.children.iter().any(|entry| entry.shape != Shape::Group) {
        return Err(Diagnostic::new(1, 1, "expected a list of entries, as `[(…), (…)]`"));
    }
    let string = |entry: &Node, field| {
        entry.get(field).and_then(|node| node.string(text)).unwrap_or_default()
    };
    let summary = |entry: &Node| match file {
        File::Items => string(entry, "description"),
        File::Rules => format!(
            "{} gives {}",
            strings(entry, "inputs", text).join(" + "),
            strings(entry, "outputs", text).join(" + ")
        ),
        File::Areas => string(entry, "title"),
    };
    let names = root
        .children
        .iter()
        .map(|entry| string(entry, if file == File::Rules { "action" } else { "name" }));
    Ok(Listing {
        names: names.collect(),
        summaries: root.children.iter().map(summary).collect(),
        root,
    })
}

impl Outline {
    pub fn of(binder: &Binder) -> Self {
        let mut outline = Self {
            files: File::ALL.map(|file| listing(file, binder.text(file as usize))).into(),
            ..Self::default()
        };
        outline.properties.extend(["contains", "carryable"].map(String::from));
        outline.types.insert("Item".into());
        for (listing, text) in outline.files.iter().zip(binder.texts()) {
            for entry in listing.iter().flat_map(|listing| &listing.root.children) {
                outline.types.extend(strings(entry, "isa", &text));
                outline.properties.extend(
                    entry
                        .get("props")
                        .iter()
                        .flat_map(|props| &props.children)
                        .map(|prop| prop.name().into()),
                );
                for term in
                    ["inputs", "outputs"].iter().flat_map(|field| strings(entry, field, &text))
                {
                    let pairs =
                        term.split(['[', ',']).skip(1).filter_map(|pair| pair.split_once(':'));
                    outline.properties.extend(pairs.map(|(name, _)| name.trim().into()));
                }
            }
        }
        outline
    }

    pub fn names(&self, file: File) -> &[String] {
        self.files[file as usize].as_ref().map_or(&[], |listing| &listing.names)
    }

    pub fn properties(&self) -> Vec<&str> {
        self.properties.iter().map(String::as_str).filter(|name| !name.is_empty()).collect()
    }

    /// What may follow `before` in a field.
    pub fn completions(&self, names: Names, before: &str) -> Vec<&str> {
        let of = |file| self.names(file).iter().map(String::as_str);
        match names {
            Names::Terms if before.trim_end().ends_with(':') => {
                ["true", "false", "nothing"].into_iter().chain(of(File::Items)).collect()
            }
            Names::Terms if before.contains('[') => self.properties(),
            Names::Terms | Names::Types => self
                .types
                .iter()
                .map(String::as_str)
                .chain(of(File::Items))
                .filter(|name| !name.is_empty())
                .unique()
                .collect(),
            Names::Items => of(File::Items).collect(),
            Names::Areas => of(File::Areas).collect(),
            Names::Kinds => puzzles::kind_names(),
        }
    }

    /// The entry that a line and a column lie in, or come after.
    pub fn entry_at(
        &self,
        file: File,
        text: &str,
        (line, column): (usize, usize),
    ) -> Option<usize> {
        let start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
        let offset =
            start + text[start..].chars().take(column - 1).map(char::len_utf8).sum::<usize>();
        let entries = &self.files[file as usize].as_ref().ok()?.root.children;
        Some(entries.partition_point(|entry| entry.span.start <= offset).saturating_sub(1))
    }
}
