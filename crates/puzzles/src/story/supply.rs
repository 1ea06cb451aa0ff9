//! What can ever exist, if nothing were used up. What is not supplied is impossible.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Area, Form, Name, Rule, Story, Term, Value,
    rule::{Filling, Origin},
    term::{CONTAINS, Clause},
    value::FALSE,
};

#[derive(Clone, PartialEq, Eq, Hash)]
enum Change {
    To(Value),
    By(i64),
}

impl Change {
    fn value(&self) -> Option<&Value> {
        if let Self::To(value) = self { Some(value) } else { None }
    }
}

/// The items that can exist, and the values that rules can give each, taken one at a time.
pub(super) struct Supply<'a> {
    story: &'a Story,
    existing: FxHashSet<Name>,
    given: FxHashMap<Name, FxHashSet<(Name, Change)>>,
}

impl<'a> Supply<'a> {
    /// From whatever stands anywhere or is spawnable at all.
    pub fn new(story: &'a Story) -> Self {
        Self::everywhere(story).closed(|_| true)
    }

    /// The same, with every rule taken to work whatever its inputs.
    pub fn trusting(story: &'a Story) -> Self {
        let mut supply = Self::everywhere(story);
        for rule in story.rules().iter().filter(|rule| rule.fails.is_none()) {
            supply.add_outputs(rule);
        }
        supply
    }

    /// From what stands or can be spawned in some areas, by the rules whose index `is_used`.
    pub fn within(story: &'a Story, areas: &[&Area], is_used: impl Fn(usize) -> bool) -> Self {
        let spawned =
            story.items().iter().filter(|item| areas.iter().any(|area| area.can_spawn(item)));
        let standing = areas.iter().flat_map(|area| &area.scenery);
        Self::of(story, spawned.map(|item| &item.name).chain(standing)).closed(is_used)
    }

    fn everywhere(story: &'a Story) -> Self {
        let spawned = story.items().iter().filter(|item| item.spawnable).map(|item| &item.name);
        Self::of(story, spawned.chain(story.areas().iter().flat_map(|area| &area.scenery)))
    }

    fn of<'n>(story: &'a Story, items: impl Iterator<Item = &'n Name>) -> Self {
        let existing = items.cloned().chain(story.player().cloned()).collect();
        Self { story, existing, given: FxHashMap::default() }
    }

    fn closed(mut self, is_used: impl Fn(usize) -> bool) -> Self {
        let rules = self.story.rules().iter().enumerate().filter(|(index, _)| is_used(*index));
        let mut unused: Vec<&Rule> =
            rules.map(|(_, rule)| rule).filter(|rule| rule.fails.is_none()).collect();
        loop {
            let before = unused.len();
            unused.retain(|rule| {
                let works = rule.inputs.iter().all(|input| self.offers(input));
                if works {
                    self.add_outputs(rule);
                }
                !works
            });
            if unused.len() == before {
                return self;
            }
        }
    }

    fn add_outputs(&mut self, rule: &Rule) {
        let story = self.story;
        for (output, term) in rule.outputs.iter().enumerate() {
            let contents: Vec<Value> = match &rule.fillings[output] {
                Filling::Unchanged => Vec::new(),
                Filling::Emptied => vec![FALSE],
                Filling::Fresh(item) => vec![Value::Word(item.clone())],
                Filling::Stowed(input) => story
                    .items_of(&rule.inputs[*input].kind)
                    .map(|item| Value::Word(item.name.clone()))
                    .collect(),
            };
            let set = term.props.iter().filter(|(name, _)| &***name != CONTAINS);
            let counted = term.clauses.keys().filter(|name| term.change(name) != 0);
            let changes: Vec<_> = set
                .map(|(name, value)| (name.clone(), Change::To(value.clone())))
                .chain(contents.into_iter().map(|value| (CONTAINS.into(), Change::To(value))))
                .chain(counted.map(|name| (name.clone(), Change::By(term.change(name)))))
                .collect();
            for item in rule.items_yielded(output, story) {
                if !matches!(rule.origins[output], Origin::Kept(_)) {
                    self.existing.insert(item.name.clone());
                }
                if !changes.is_empty() {
                    self.given
                        .entry(item.name.clone())
                        .or_default()
                        .extend(changes.iter().cloned());
                }
            }
        }
    }

    pub fn has(&self, item: &str) -> bool {
        self.existing.contains(item)
    }

    fn changes(&self, item: &Name, name: &Name) -> impl Iterator<Item = &Change> {
        let given = self.given.get(item).into_iter().flatten();
        given.filter(move |(other, _)| other == name).map(|(_, change)| change)
    }

    /// The values that an item starts with or is given for a property.
    pub fn values(&self, item: &Name, name: &Name) -> impl Iterator<Item = Value> {
        let first = Form::new(item, self.story).get(name, self.story).clone();
        [first].into_iter().chain(self.changes(item, name).filter_map(Change::value).cloned())
    }

    /// Whether an item can be as a term asks in one property.
    pub fn can_have(&self, item: &Name, term: &Term, name: &Name) -> bool {
        if let Some(wanted) = term.interval(name) {
            let goes = |way: i64| {
                self.changes(item, name)
                    .any(|change| matches!(change, Change::By(by) if by.signum() == way))
            };
            return self.values(item, name).filter_map(|value| value.number()).any(|number| {
                (number >= wanted.least || goes(1)) && (number <= wanted.most || goes(-1))
            });
        }
        let Some(wanted) = term.props.get(name) else {
            return term.clauses.get(name) == Some(&Clause::Any);
        };
        let holds = |value: &Value| match (value, wanted) {
            _ if &**name != CONTAINS => value == wanted,
            (Value::Word(inner), Value::Word(kind)) => self.story.is_a(inner, kind),
            _ => (*value == FALSE) == (*wanted == FALSE),
        };
        self.changes(item, name).filter_map(Change::value).any(holds)
            || Form::new(item, self.story).has(name, wanted, self.story)
    }

    pub fn offers(&self, term: &Term) -> bool {
        self.story.items_of(&term.kind).any(|item| {
            self.has(&item.name)
                && term.properties().all(|name| self.can_have(&item.name, term, name))
        })
    }
}
