//! An item in a particular state.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    Name, Story, Term, Value,
    item::State,
    term::{CARRYABLE, CONTAINS, Clause},
    value::{FALSE, Props, ZERO},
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
    /// Each property of the player is a thing of its own, so that being wet has no bearing on a
    /// step that asks only for the password.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    facet: Option<Name>,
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
            facet: None,
        }
    }

    pub(super) fn of_player(player: &Name, facet: &Name, story: &Story) -> Self {
        Self { facet: Some(facet.clone()), ..Self::new(player, story) }
    }

    /// If this is part of the player's own state, the one property that it holds. Such a thing is
    /// held, though it is not in the bag.
    pub fn facet(&self) -> Option<&Name> {
        self.facet.as_ref()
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
        match self.given(name, story) {
            &FALSE if story.ceiling(name).is_some() => &ZERO,
            value => value,
        }
    }

    fn given<'a>(&'a self, name: &str, story: &'a Story) -> &'a Value {
        self.changes.get(name).or_else(|| story.item(&self.item)?.props.get(name)).unwrap_or(&FALSE)
    }

    pub(super) fn set(&mut self, name: &Name, value: &Value, story: &Story) {
        self.changes.remove(name);
        if !self.given(name, story).is(value) {
            self.changes.insert(name.clone(), value.clone());
        }
    }

    /// The same in an edited story; `None` if its item is gone.
    pub(super) fn carried_over(&self, story: &Story) -> Option<Self> {
        story.item(&self.item).filter(|item| item.is_player == self.facet.is_some())?;
        let inside = self.contents().and_then(|inner| inner.carried_over(story)).map(Arc::new);
        let mut form = Self { changes: Props::new(), inside, ..self.clone() };
        for (name, value) in &self.changes {
            form.set(name, value, story);
        }
        Some(form)
    }

    /// Whether it can be picked up.
    pub fn is_carryable(&self, story: &Story) -> bool {
        *self.given(CARRYABLE, story) == Value::Bool(true)
    }

    /// Whether it can be wherever the player is.
    pub(super) fn is_mobile(&self, story: &Story) -> bool {
        self.facet.is_some() || self.is_carryable(story)
    }

    /// Whether it has the term's type and all its properties.
    pub fn matches(&self, term: &Term, story: &Story) -> bool {
        let holds = |(name, clause): (&Name, &Clause)| match clause {
            Clause::Within(interval) => interval.holds(self.given(name, story)),
            Clause::Add(_) | Clause::Any => true,
        };
        story.is_a(&self.item, &term.kind)
            && self.facet.iter().all(|facet| term.properties().all(|name| name == facet))
            && term.props.iter().all(|(name, wanted)| self.has(name, wanted, story))
            && term.clauses.iter().all(holds)
    }

    pub(super) fn has(&self, name: &str, wanted: &Value, story: &Story) -> bool {
        match (name, wanted) {
            (CONTAINS, Value::Word(kind)) => {
                self.contents().is_some_and(|inner| story.is_a(&inner.item, kind))
            }
            (CONTAINS, _) => self.inside.is_some() != (*wanted == FALSE),
            _ => self.given(name, story).is(wanted),
        }
    }

    /// The first of the words that the item has for this state.
    fn special<'a>(
        &self,
        story: &'a Story,
        words: fn(&State) -> &Option<String>,
    ) -> Option<&'a str> {
        let states = story.item(&self.item)?.states.iter();
        states
            .filter(|state| self.matches(&state.when, story))
            .find_map(|state| words(state).as_deref())
    }

    /// What players see it called in this state.
    pub fn title(&self, story: &Story) -> String {
        let Some(item) = story.item(&self.item) else { return self.item.to_string() };
        match (self.special(story, |state| &state.title), self.contents()) {
            (Some(title), _) => title.into(),
            (None, Some(inner)) => {
                format!("{} of {}", item.title, inner.title(story).to_lowercase())
            }
            (None, None) => item.title.clone(),
        }
    }

    /// Whether its title is a name, or begins with a person's, as `Odo's hat` does.
    pub fn has_proper_name(&self, story: &Story) -> bool {
        let title = self.title(story);
        let mut words = title.split(' ');
        let owner =
            words.next().and_then(|first| first.strip_suffix("'s").or(first.strip_suffix("’s")));
        let mut people = story.items().iter().filter(|item| item.greeting.is_some());
        self.greeting(story).is_some()
            || words.next().is_some_and(|second| second.starts_with(char::is_uppercase))
            || owner.is_some_and(|owner| {
                people.any(|person| person.title.split(' ').any(|word| word == owner))
            })
    }

    /// Its title with a small first letter, unless that is a name.
    pub fn title_in_a_sentence(&self, story: &Story) -> String {
        let title = self.title(story);
        let mut letters = title.chars();
        match letters.next().filter(|_| !self.has_proper_name(story)) {
            Some(first) => first.to_lowercase().chain(letters).collect(),
            None => title,
        }
    }

    /// What players learn by looking at it in this state.
    pub fn description<'a>(&self, story: &'a Story) -> &'a str {
        let usual = story.item(&self.item).map_or("", |item| &item.description);
        self.special(story, |state| &state.description).unwrap_or(usual)
    }

    /// What it says when talked to in this state, if it is a person.
    pub fn greeting<'a>(&self, story: &'a Story) -> Option<&'a str> {
        let usual = story.item(&self.item)?.greeting.as_deref();
        self.special(story, |state| &state.greeting).or(usual)
    }
}
