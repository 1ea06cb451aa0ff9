//! Checks that each property is spelt one way, and has one type.

use std::collections::{BTreeMap, BTreeSet};

use crate::story::{
    Name, Value,
    sources::{Sources, Spot},
    term::{CARRYABLE, CONTAINS},
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Declared,
    Set,
    Read,
}

/// One appearance of a property.
pub(super) struct Mention {
    pub role: Role,
    pub value: Value,
    pub spot: Spot,
}

#[derive(Default)]
pub(super) struct Mentions(BTreeMap<Name, Vec<Mention>>);

/// How sure it is that a property is meant. Later fields break ties.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Standing {
    is_sound: bool,
    is_declared: bool,
    mentions: usize,
    is_set: bool,
}

impl Mentions {
    pub fn add(&mut self, name: &Name, mention: Mention) {
        self.0.entry(name.clone()).or_default().push(mention);
    }

    fn standing(&self, name: &str) -> Standing {
        let name = if name == CONTAINS { CARRYABLE } else { name };
        let of = self.0.get(name).map_or(&[][..], Vec::as_slice);
        let has = |role| of.iter().any(|mention| mention.role == role);
        Standing {
            is_sound: name == CARRYABLE
                || has(Role::Read) && (has(Role::Set) || has(Role::Declared)),
            is_declared: has(Role::Declared),
            mentions: of.len(),
            is_set: has(Role::Set),
        }
    }

    /// A missing property is false, so nothing says which properties exist. One is sound if it is
    /// both given and asked about. Any other is misspelt if it is close to one in better standing.
    pub fn faults(&self, sources: &Sources, most: usize) -> Vec<(Spot, String)> {
        let names = self.0.keys().map(|name| &**name).chain([CARRYABLE, CONTAINS]);
        let standings: Vec<_> = names.map(|name| (name, self.standing(name))).collect();
        let faults_of = |(name, of): (&Name, &Vec<Mention>)| {
            let own = self.standing(name);
            let is_close = |other: &str| {
                strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase())
                    <= name.len().max(other.len()) / 4
            };
            let twins = || standings.iter().filter(|(other, _)| !own.is_sound && is_close(other));
            let better =
                twins().filter(|(_, theirs)| *theirs > own).max_by_key(|(_, theirs)| *theirs);
            let is_given = own.is_sound || own.is_declared || own.is_set;
            if let Some((better, _)) = better {
                let message = format!("unknown property `{name}`; did you mean `{better}`?");
                of.iter().map(|mention| (mention.spot, message.clone())).collect()
            } else if !is_given && twins().all(|(_, theirs)| *theirs >= own) {
                let cure = "add it to an item's `props` or to an output";
                let cause = format!("no item has the property `{name}` and no rule sets it");
                vec![(of[0].spot, format!("{cause}; {cure}"))]
            } else {
                one_type(name, of, sources)
            }
        };
        self.0.iter().flat_map(faults_of).take(most).collect()
    }
}

/// The type is the one that items give, or else the most usual.
fn one_type(name: &str, of: &[Mention], sources: &Sources) -> Vec<(Spot, String)> {
    let kinds: BTreeSet<&str> = of.iter().map(|mention| mention.value.type_name()).collect();
    let in_quotes = |mention: &Mention| {
        let Value::Word(word) = &mention.value else { return None };
        let meant = Value::of_word(word.clone());
        let is_a_slip = meant != mention.value && (name == CARRYABLE || kinds.len() > 1);
        is_a_slip.then(|| {
            (
                sources.seek(mention.spot, &format!("\"{word}\"")),
                format!("in quotes, \"{word}\" is a word; write {meant} without them"),
            )
        })
    };
    let slips: Vec<_> = of.iter().filter_map(in_quotes).collect();
    if !slips.is_empty() {
        return slips;
    }
    let weight = |kind: &&str| {
        of.iter()
            .filter(|mention| mention.value.type_name() == *kind)
            .map(|mention| if mention.role == Role::Declared { of.len() } else { 1 })
            .sum::<usize>()
    };
    let expected = if name == CARRYABLE {
        Value::Bool(true).type_name()
    } else {
        kinds.into_iter().max_by_key(weight).unwrap_or_default()
    };
    let fault = |Mention { value, spot, .. }: &Mention| {
        let cause = format!("the property `{name}` is {expected} elsewhere");
        (*spot, format!("{cause}, so it cannot be `{value}`; use one type throughout"))
    };
    of.iter().filter(|mention| mention.value.type_name() != expected).map(fault).collect()
}
