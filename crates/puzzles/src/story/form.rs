//! An item in a particular state.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    Name, Story, Term, Value,
    term::{CARRYABLE, CONTAINS, FALSE, Props},
};

/// How deep containers can be packed in one another.
pub(super) const MAX_NESTING: usize = 4;

/// An item, what has changed about it, and what is in it. Things of equal form are interchangeable.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Form {
    item: Name,
    /// Only what differs from the item, so that an edit to the item shows in a running game.
    #[serde(default, skip_serializing_if = "Props::is_empty")]
    changes: Props,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) inside: Option<Arc<Form>>,
}

impl Form {
    /// An item as the story defines it.
    pub fn new(item: &Name, story: &Story) -> Self {
        Self::nested(item, story, MAX_NESTING)
    }

    fn nested(item: &Name, story: &Story, room: usize) -> Self {
        let contents =
            story.item(item).and_then(|item| item.contains.as_ref()).filter(|_| room > 0);
        Self {
            item: item.clone(),
            changes: Props::new(),
            inside: contents.map(|inner| Self::nested(inner, story, room - 1).into()),
        }
    }

    /// The name of its item.
    pub fn item(&self) -> &Name {
        &self.item
    }

    /// What is in it.
    pub fn contents(&self) -> Option<&Form> {
        self.inside.as_deref()
    }

    pub(super) fn nesting(&self) -> usize {
        std::iter::successors(self.contents(), |form| form.contents()).count()
    }

    /// The value of a property.
    pub fn get<'a>(&'a self, name: &str, story: &'a Story) -> &'a Value {
        self.changes.get(name).or_else(|| story.item(&self.item)?.props.get(name)).unwrap_or(&FALSE)
    }

    pub(super) fn set(&mut self, name: &Name, value: &Value, story: &Story) {
        self.changes.remove(name);
        if self.get(name, story) != value {
            self.changes.insert(name.clone(), value.clone());
        }
    }

    /// The same in an edited story; `None` if its item is gone.
    pub(super) fn carried_over(&self, story: &Story) -> Option<Self> {
        story.item(&self.item)?;
        let inside = self.contents().and_then(|inner| inner.carried_over(story)).map(Arc::new);
        let mut form = Self { item: self.item.clone(), changes: Props::new(), inside };
        for (name, value) in &self.changes {
            form.set(name, value, story);
        }
        Some(form)
    }

    /// Whether it can be picked up.
    pub fn is_carryable(&self, story: &Story) -> bool {
        *self.get(CARRYABLE, story) == Value::Bool(true)
    }

    /// Whether it has the term's type and all its properties.
    pub fn matches(&self, term: &Term, story: &Story) -> bool {
        story.is_a(&self.item, &term.kind)
            && term.props.iter().all(|(name, wanted)| self.has(name, wanted, story))
    }

    pub(super) fn has(&self, name: &str, wanted: &Value, story: &Story) -> bool {
        match (name, wanted) {
            (CONTAINS, Value::Word(kind)) => {
                self.contents().is_some_and(|inner| story.is_a(&inner.item, kind))
            }
            (CONTAINS, _) => self.inside.is_some() != (*wanted == FALSE),
            _ => self.get(name, story) == wanted,
        }
    }

    /// What players see it called in this state.
    pub fn title(&self, story: &Story) -> String {
        let Some(item) = story.item(&self.item) else { return self.item.to_string() };
        let special = item
            .states
            .iter()
            .filter(|state| self.matches(&state.0, story))
            .find_map(|state| state.1.clone());
        special.unwrap_or_else(|| match self.contents() {
            Some(inner) => format!("{} of {}", item.title, inner.title(story).to_lowercase()),
            None => item.title.clone(),
        })
    }

    /// What players learn by looking at it in this state.
    pub fn description<'a>(&self, story: &'a Story) -> &'a str {
        let Some(item) = story.item(&self.item) else { return "" };
        item.states
            .iter()
            .filter(|state| self.matches(&state.0, story))
            .find_map(|state| state.2.as_deref())
            .unwrap_or(&item.description)
    }
}
