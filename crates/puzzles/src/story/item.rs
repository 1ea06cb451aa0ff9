//! Items: the sorts of thing that a story has.

use std::collections::BTreeSet;

use super::{
    Name, Term, Value,
    format::ItemText,
    name::spaced,
    sources::{Sources, Spot, Topic},
    term::{ANY_ITEM, CARRYABLE, CONTAINS, PLAYER},
    value::{FALSE, Props},
};

/// Where an item is spawned unless it says otherwise. An area has any amount of it.
pub(super) const FLOOR: &str = "floor";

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
    /// The sort of place that it is spawned on, such as `floor` or `table`.
    pub spawn_on: Name,
    /// Whether it stands for the player, whose properties rules can ask for and change.
    pub is_player: bool,
    /// Whether the areas that have it as scenery have one and the same, if the designer said.
    pub(super) shared: Option<bool>,
    pub(super) types: BTreeSet<Name>,
    pub(super) props: Props,
    pub(super) contains: Option<Name>,
    pub(super) states: Vec<State>,
    pub(super) spot: Spot,
}

/// Other words for an item, for when it matches a term.
#[derive(Clone, Debug)]
pub(super) struct State {
    pub when: Term,
    pub title: Option<String>,
    pub description: Option<String>,
    pub greeting: Option<String>,
}

impl Item {
    pub(super) fn new(text: &ItemText, sources: &Sources) -> Self {
        let mut props: Props =
            text.props.0.iter().map(|(key, value)| (key.name(), value.clone())).collect();
        props.entry(CARRYABLE.into()).or_insert(Value::Bool(text.carryable));
        let as_property = props
            .remove(CONTAINS)
            .and_then(|value| if let Value::Word(item) = value { Some(item) } else { None });
        props.retain(|_, value| *value != FALSE);
        let (name, spot) = (text.name.name(), sources.spot(Topic::Items, &text.name));
        let wider = text.isa.iter().map(|word| word.name()).chain([ANY_ITEM.into()]);
        let state = |state: &super::format::StateText| State {
            when: state.when.term(),
            title: state.title.clone(),
            description: state.description.clone(),
            greeting: state.greeting.clone(),
        };
        Self {
            title: text.title.clone().unwrap_or_else(|| spaced(&name)),
            description: text.description.clone(),
            greeting: text.greeting.clone(),
            spawnable: text.spawnable && !text.player,
            areas: text.areas.iter().map(|word| word.name()).collect(),
            spawn_on: text.spawn_on.as_ref().map_or(FLOOR.into(), |word| word.name()),
            is_player: text.player,
            shared: text.shared,
            types: wider.filter(|_| !text.player).chain([name.clone()]).collect(),
            props,
            contains: text.contains.as_ref().map(|word| word.name()).or(as_property),
            states: text.states.iter().map(state).collect(),
            name,
            spot,
        }
    }

    /// The player of a story that speaks of one without defining it.
    pub(super) fn plain_player(spot: Spot) -> Self {
        Self {
            name: PLAYER.into(),
            title: "You".into(),
            description: String::new(),
            greeting: None,
            spawnable: false,
            areas: Vec::new(),
            spawn_on: FLOOR.into(),
            is_player: true,
            shared: None,
            types: [PLAYER.into()].into(),
            props: Props::new(),
            contains: None,
            states: Vec::new(),
            spot,
        }
    }

    pub(super) fn is_allowed_in(&self, area: &str) -> bool {
        self.areas.is_empty() || self.areas.iter().any(|allowed| &**allowed == area)
    }

    pub(super) fn starts_carryable(&self) -> bool {
        self.props.get(CARRYABLE) == Some(&Value::Bool(true))
    }
}
