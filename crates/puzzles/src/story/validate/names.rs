//! Checks that every word in the files means something.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    story::{
        File, Finding, Term, Value,
        format::{AreaText, ItemText, RuleText, Sources, Spot, Word},
        term::{ANY_ITEM, CARRYABLE, CONTAINS, is_word},
    },
    text::did_you_mean,
};

/// Finding the nearest word is slow in a large story, and nobody reads past this many errors.
const MOST_FINDINGS: usize = 200;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Declared,
    Set,
    Read,
}

/// One appearance of a property.
struct Mention {
    role: Role,
    value: Value,
    spot: Spot,
}

struct Checker<'a> {
    sources: &'a Sources,
    types: BTreeSet<&'a str>,
    mentions: BTreeMap<String, Vec<Mention>>,
    findings: Vec<Finding>,
}

pub(in crate::story) fn check_names(
    sources: &Sources,
    items: &[ItemText],
    rules: &[RuleText],
    areas: &[AreaText],
) -> Vec<Finding> {
    let types = items
        .iter()
        .flat_map(|item| item.isa.iter().chain([&item.name]))
        .map(|word| &*word.0)
        .chain([ANY_ITEM])
        .collect();
    let mut checker = Checker { sources, types, mentions: BTreeMap::new(), findings: Vec::new() };
    let item_names = checker.distinct(File::Items, "item", items.iter().map(|item| &item.name));
    let area_names = checker.distinct(File::Areas, "area", areas.iter().map(|area| &area.name));
    for item in items {
        checker.item(item, &item_names, &area_names);
    }
    for rule in rules {
        checker.rule(rule);
    }
    for area in areas {
        checker.area(area, &item_names, &area_names);
    }
    checker.properties();
    checker.connections(areas);
    checker
        .findings
        .sort_by_key(|finding| (finding.file, finding.diagnostic.line, finding.diagnostic.column));
    checker.findings
}

impl Checker<'_> {
    fn report(&mut self, spot: Spot, message: impl FnOnce(&Self) -> String) {
        if self.findings.len() < MOST_FINDINGS {
            self.findings.push(self.sources.error(spot, message(self)));
        }
    }

    fn distinct<'w>(
        &mut self,
        file: File,
        what: &str,
        names: impl Iterator<Item = &'w Word<'w>>,
    ) -> BTreeSet<&'w str> {
        let mut seen = BTreeMap::new();
        for word in names {
            let (name, spot) = (&*word.0, self.sources.spot(file, word));
            if !is_word(name) {
                self.report(spot, |_| {
                    format!("`{name}` cannot be a name; use letters, digits and _")
                });
            } else if let Some(first) = seen.insert(name, spot) {
                self.report(spot, |checker| {
                    format!(
                        "the {what} `{name}` is also defined on line {}; rename or remove one",
                        checker.sources.line(first)
                    )
                });
            }
        }
        seen.into_keys().collect()
    }

    fn known(&mut self, spot: Spot, what: &str, name: &str, known: &BTreeSet<&str>) {
        if !known.contains(name) {
            self.report(spot, |_| {
                format!(
                    "unknown {what} `{name}`; {}",
                    did_you_mean(name, &Vec::from_iter(known.iter().copied()))
                )
            });
        }
    }

    fn all_known<'w>(
        &mut self,
        file: File,
        what: &str,
        words: impl IntoIterator<Item = &'w Word<'w>>,
        known: &BTreeSet<&str>,
    ) {
        for word in words {
            self.known(self.sources.spot(file, word), what, &word.0, known);
        }
    }

    fn kind(&mut self, from: Spot, kind: &str) {
        if !self.types.contains(kind) {
            let known =
                |checker: &Self| Vec::from_iter(checker.types.iter().map(|kind| kind.to_string()));
            self.report(self.sources.seek(from, kind), |checker| {
                format!(
                    "no item has the type `{kind}`; {}",
                    did_you_mean(kind, &Vec::from_iter(known(checker).iter().map(String::as_str)))
                )
            });
        }
    }

    fn term(&mut self, file: File, word: &Word, role: Role) {
        let spot = self.sources.spot(file, word);
        let term: Term = match word.0.parse() {
            Ok(term) => term,
            Err(fault) => {
                return self.report(
                    Spot {
                        offset: spot.offset
                            + word.0.char_indices().nth(fault.column - 1).map_or(0, |(at, _)| at),
                        ..spot
                    },
                    |_| fault.message,
                );
            }
        };
        self.kind(spot, &term.kind);
        for (name, value) in &term.props {
            let spot = self.sources.seek(spot, name);
            match (&**name, value) {
                (CONTAINS, Value::Word(kind)) => self.kind(spot, kind),
                (CONTAINS, Value::Bool(full)) if role == Role::Read || !full => {}
                (CONTAINS, _) => self.report(spot, |_| {
                    format!("`{CONTAINS}` cannot be {value} here; name a type, or write `nothing`")
                }),
                _ => self.mentions.entry(name.to_string()).or_default().push(Mention {
                    role,
                    value: value.clone(),
                    spot,
                }),
            }
        }
    }

    fn item(&mut self, item: &ItemText, items: &BTreeSet<&str>, areas: &BTreeSet<&str>) {
        self.all_known(File::Items, "area", &item.areas, areas);
        self.all_known(File::Items, "item", &item.contains, items);
        self.distinct(File::Items, "property", item.props.0.iter().map(|(name, _)| name));
        for (name, value) in &item.props.0 {
            let spot = self.sources.spot(File::Items, name);
            match (&*name.0, value) {
                (CONTAINS, _) => self.known(spot, "item", &value.to_string(), items),
                (name, _) => self.mentions.entry(name.to_owned()).or_default().push(Mention {
                    role: Role::Declared,
                    value: value.clone(),
                    spot,
                }),
            }
        }
        for state in &item.states {
            self.term(File::Items, &state.when, Role::Read);
        }
    }

    fn rule(&mut self, rule: &RuleText) {
        let (action, spot) = (&rule.action.0, self.sources.spot(File::Rules, &rule.action));
        for input in &rule.inputs {
            self.term(File::Rules, input, Role::Read);
        }
        for output in &rule.outputs {
            self.term(File::Rules, output, Role::Set);
        }
        if rule.inputs.is_empty() {
            self.report(spot, |_| {
                format!("the rule `{action}` has no inputs; give it the thing that it is done to")
            });
        } else if rule.outputs.is_empty() && rule.fails.is_none() {
            self.report(spot, |_| format!("the rule `{action}` has no outputs; give it one, or make it a fail state with `fails`"));
        }
        if let Some(lock) = &rule.lock {
            self.known(
                self.sources.seek(spot, &lock.kind),
                "kind of lock",
                &lock.kind.to_lowercase(),
                &crate::kind_names().into_iter().collect(),
            );
        }
    }

    fn area(&mut self, area: &AreaText, items: &BTreeSet<&str>, areas: &BTreeSet<&str>) {
        self.all_known(File::Areas, "area", area.connects.iter().chain(&area.requires), areas);
        self.all_known(File::Areas, "item", &area.scenery, items);
        for goal in &area.goals {
            self.term(File::Areas, &goal.term, Role::Read);
        }
        if area.goals.is_empty() {
            self.report(self.sources.spot(File::Areas, &area.name), |_| {
                format!("the area `{}` has no goal; add one to `goals`", area.name.0)
            });
        }
    }

    /// A missing property is false, so nothing says which properties exist. One is sound if it is
    /// both given and asked about. Any other is misspelt if it is close to one in better standing.
    fn properties(&mut self) {
        let mentions = std::mem::take(&mut self.mentions);
        let standing = |name: &str| {
            let of = mentions.get(name).map_or(&[][..], Vec::as_slice);
            let has = |role| of.iter().any(|mention| mention.role == role);
            (
                name == CARRYABLE || has(Role::Read) && (has(Role::Set) || has(Role::Declared)),
                has(Role::Declared),
                of.len(),
                has(Role::Set),
            )
        };
        let standings: Vec<_> = mentions
            .keys()
            .map(String::as_str)
            .chain([CARRYABLE, CONTAINS])
            .map(|name| (name, if name == CONTAINS { standing(CARRYABLE) } else { standing(name) }))
            .collect();
        for (name, of) in &mentions {
            let own @ (is_sound, is_declared, _, is_set) = standing(name);
            let is_close = |other: &str| {
                strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase())
                    <= name.len().max(other.len()) / 4
            };
            let better = (!is_sound)
                .then(|| {
                    standings
                        .iter()
                        .filter(|(other, theirs)| *theirs > own && is_close(other))
                        .max_by_key(|(_, theirs)| *theirs)
                })
                .flatten();
            let has_worse_twin =
                || standings.iter().any(|(other, theirs)| *theirs < own && is_close(other));
            if let Some((better, _)) = better {
                for mention in of {
                    self.report(mention.spot, |_| {
                        format!("unknown property `{name}`; did you mean `{better}`?")
                    });
                }
            } else if !is_sound && !is_declared && !is_set && !has_worse_twin() {
                self.report(of[0].spot, |_| format!("no item has the property `{name}` and no rule sets it; add it to an item's `props` or to an output"));
            } else {
                self.one_type(name, of);
            }
        }
    }

    /// The type is the one that items give, or else the most usual.
    fn one_type(&mut self, name: &str, of: &[Mention]) {
        let weight = |kind: &&str| {
            of.iter()
                .filter(|mention| mention.value.type_name() == *kind)
                .map(|mention| if mention.role == Role::Declared { of.len() } else { 1 })
                .sum::<usize>()
        };
        let kinds: Vec<&str> = of
            .iter()
            .map(|mention| mention.value.type_name())
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        let expected = if name == CARRYABLE {
            Value::Bool(true).type_name()
        } else {
            kinds.into_iter().max_by_key(weight).unwrap_or_default()
        };
        for Mention { value, spot, .. } in
            of.iter().filter(|mention| mention.value.type_name() != expected)
        {
            self.report(*spot, |_| format!("the property `{name}` is {expected} elsewhere, so it cannot be `{value}`; use one type throughout"));
        }
    }

    fn connections(&mut self, areas: &[AreaText]) {
        if !areas.iter().any(|area| area.start) {
            let spot = areas.first().map_or(Spot { file: File::Areas, offset: 0 }, |area| {
                self.sources.spot(File::Areas, &area.name)
            });
            return self.report(spot, |_| "there is no start area; give one `start: true`".into());
        }
        let (mut reached, mut connected) = (BTreeSet::<&str>::new(), BTreeSet::<&str>::new());
        let mut waiting: Vec<&AreaText> = areas.iter().collect();
        loop {
            let opens = |area: &mut &AreaText| {
                (area.start || connected.contains(&*area.name.0))
                    && area.requires.iter().all(|other| reached.contains(&*other.0))
            };
            let opened: Vec<&AreaText> = waiting.extract_if(.., opens).collect();
            if opened.is_empty() {
                break;
            }
            reached.extend(opened.iter().map(|area| &*area.name.0));
            connected.extend(opened.iter().flat_map(|area| &area.connects).map(|word| &*word.0));
        }
        for area in waiting {
            let cure = if connected.contains(&*area.name.0) {
                "an area that it `requires` is never solved"
            } else {
                "add it to the `connects` of an area that can"
            };
            self.report(self.sources.spot(File::Areas, &area.name), |_| {
                format!("the area `{}` cannot be reached; {cure}", area.name.0)
            });
        }
    }
}
