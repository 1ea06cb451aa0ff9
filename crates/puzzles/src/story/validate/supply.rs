//! Checks that something can produce or supply every term that is asked for.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    story::{
        Finding, Form, Name, Rule, Story, Term, Value,
        format::Spot,
        rule::Filling,
        term::{CONTAINS, FALSE},
    },
    text::did_you_mean,
};

/// The items that can exist, and the values that rules can give each, taken one at a time.
pub(super) struct Supply<'a> {
    story: &'a Story,
    given: FxHashMap<Name, FxHashSet<(Name, Value)>>,
}

impl<'a> Supply<'a> {
    pub fn new(story: &'a Story) -> Self {
        Self::with(story, false)
    }

    /// If `trusting`, every rule is taken to work, whatever its inputs.
    fn with(story: &'a Story, trusting: bool) -> Self {
        let placed = story
            .items()
            .iter()
            .filter(|item| item.spawnable)
            .map(|item| &item.name)
            .chain(story.areas().iter().flat_map(|area| &area.scenery));
        let mut supply = Self {
            story,
            given: placed.map(|item| (item.clone(), FxHashSet::default())).collect(),
        };
        let mut size = usize::MAX;
        while std::mem::replace(&mut size, supply.given.values().map(|given| 1 + given.len()).sum())
            != size
        {
            for rule in story.rules().iter().filter(|rule| rule.fails.is_none()) {
                if trusting || rule.inputs.iter().all(|input| supply.offers(input)) {
                    supply.add_outputs(rule);
                }
            }
        }
        supply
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
            let props = term
                .props
                .iter()
                .filter(|(name, _)| &***name != CONTAINS)
                .map(|(name, value)| (name.clone(), value.clone()));
            let props: Vec<_> =
                props.chain(contents.into_iter().map(|value| (CONTAINS.into(), value))).collect();
            let is_kept = matches!(rule.origins[output], crate::story::rule::Origin::Kept(_));
            for item in rule.items_yielded(output, story) {
                if !is_kept || self.given.contains_key(&item.name) {
                    self.given.entry(item.name.clone()).or_default().extend(props.iter().cloned());
                }
            }
        }
    }

    fn can_have(&self, item: &Name, name: &Name, wanted: &Value) -> bool {
        let Some(given) = self.given.get(item) else { return false };
        let holds = |value: &Value| match (value, wanted) {
            (Value::Word(inner), Value::Word(kind)) => self.story.is_a(inner, kind),
            _ => (*value == FALSE) == (*wanted == FALSE),
        };
        given.contains(&(name.clone(), wanted.clone()))
            || Form::new(item, self.story).has(name, wanted, self.story)
            || &**name == CONTAINS
                && given.iter().any(|(other, value)| other == name && holds(value))
    }

    pub fn offers(&self, term: &Term) -> bool {
        self.story.items_of(&term.kind).any(|item| {
            self.given.contains_key(&item.name)
                && term.props.iter().all(|(name, wanted)| self.can_have(&item.name, name, wanted))
        })
    }

    fn cure(&self, term: &Term) -> String {
        let items =
            || self.story.items_of(&term.kind).filter(|item| self.given.contains_key(&item.name));
        let lacking = term
            .props
            .iter()
            .find(|(name, wanted)| items().all(|item| !self.can_have(&item.name, name, wanted)));
        match lacking.filter(|_| items().next().is_some()) {
            Some((name, Value::Word(word))) if &**name != CONTAINS => {
                let values = items().flat_map(|item| self.given[&item.name].iter().map(|(name, value)| (name, value)).chain(&item.props));
                let mut known: Vec<&str> = values.filter_map(|(other, value)| if let (true, Value::Word(word)) = (other == name, value) { Some(&**word) } else { None }).collect();
                known.sort_unstable();
                known.dedup();
                format!("`{name}` is never `{word}`; {}", if known.is_empty() { "add a rule that sets it".into() } else { did_you_mean(word, &known) })
            }
            Some((name, value)) => format!("add a rule that sets `{name}: {value}`, or give the item that property"),
            None => "make the item spawnable, put it in an area's scenery, or add a rule that makes it from other things".into(),
        }
    }
}

pub(in crate::story) fn check_supply(story: &Story) -> Vec<Finding> {
    let inputs = story
        .rules()
        .iter()
        .flat_map(|rule| rule.inputs.iter().zip(rule.input_spots.iter().copied()));
    let mut asked: Vec<(&Term, Spot)> = inputs
        .chain(
            story.areas().iter().flat_map(|area| &area.goals).map(|goal| (&goal.term, goal.spot)),
        )
        .collect();
    asked.sort_by_key(|(_, spot)| (spot.file, spot.offset));
    asked.dedup_by_key(|(_, spot)| *spot);
    // One missing thing starves all that is made from it, so the roots are reported on their own.
    for trusting in [true, false] {
        let supply = Supply::with(story, trusting);
        let starved = asked.iter().filter(|(term, _)| !supply.offers(term));
        let findings: Vec<Finding> = starved
            .map(|(term, spot)| {
                story.sources.error(
                    *spot,
                    format!("nothing can produce or supply `{term}`; {}", supply.cure(term)),
                )
            })
            .collect();
        if !findings.is_empty() {
            return findings;
        }
    }
    Vec::new()
}
