//! Checks that every word in the files means something.

use std::collections::{BTreeMap, BTreeSet};

use super::properties::{Mention, Mentions, Role};
use crate::{
    story::{
        Finding, Name, Term, Topic, Value,
        format::{AreaText, ItemText, RuleText, StoryText, Word},
        item::FLOOR,
        name::{RESERVED, is_name, name},
        sources::{Sources, Spot},
        term::{ANY_ITEM, CARRYABLE, CONTAINS, Clause, PLAYER},
    },
    text::did_you_mean,
};

/// Finding the nearest word is slow in a large story, and nobody reads past this many errors.
const MOST_FINDINGS: usize = 200;
const MOST_GOAL_TERMS: usize = 8;

type Names = BTreeSet<Name>;

struct Checker<'a> {
    sources: &'a Sources,
    types: Names,
    /// The item that stands for the player, and where it is defined or first spoken of.
    player: Option<(Name, Option<Spot>)>,
    mentions: Mentions,
    faults: Vec<(Spot, String)>,
}

/// Returns the player's name and place, if the story has one.
pub(in crate::story) fn check_names(
    sources: &Sources,
    StoryText { items, rules, areas, answers, .. }: &StoryText,
) -> Result<Option<(Name, Spot)>, Vec<Finding>> {
    let types = items.iter().flat_map(|item| item.isa.iter().chain([&item.name]));
    let mut types: Names = types.map(Word::name).chain([ANY_ITEM.into()]).collect();
    let player = match items.iter().find(|item| item.player) {
        Some(item) => Some((item.name.name(), Some(sources.spot(Topic::Items, &item.name)))),
        None => types.insert(PLAYER.into()).then(|| (PLAYER.into(), None)),
    };
    let mut checker =
        Checker { sources, types, player, mentions: Mentions::default(), faults: Vec::new() };
    let mut item_names =
        checker.distinct(Topic::Items, "item", items.iter().map(|item| &item.name));
    item_names.retain(|item| !checker.is_player(item));
    let area_names = checker.distinct(Topic::Areas, "area", areas.iter().map(|area| &area.name));
    let sorts = areas.iter().flat_map(|area| area.places.keys()).map(|sort| name(sort));
    let sorts = sorts.chain([FLOOR.into()]).collect();
    for item in items {
        checker.item(item, &item_names, &area_names);
        checker.all_known(Topic::Items, "sort of place", &item.spawn_on, &sorts);
    }
    for rule in rules {
        checker.rule(rule);
    }
    for area in areas {
        checker.area(area, &item_names, &area_names);
    }
    for answer in answers {
        for word in [&answer.using, &answer.about, &answer.on].into_iter().flatten() {
            checker.term(Topic::Answers, word, Role::Read);
        }
        if let Some(about) = answer.about.as_ref().filter(|_| answer.using.is_some()) {
            let message = "an answer is to `using` a thing or to asking `about` it; remove one";
            checker.report(sources.spot(Topic::Answers, about), |_| message.into());
        }
    }
    checker.connections(areas);

    let Checker { player, mentions, mut faults, .. } = checker;
    faults.extend(mentions.faults(sources, MOST_FINDINGS.saturating_sub(faults.len())));
    faults.sort_by_key(|(spot, _)| *spot);
    if faults.is_empty() {
        Ok(player.and_then(|(name, spot)| Some((name, spot?))))
    } else {
        Err(faults.into_iter().map(|(spot, message)| sources.error(spot, message)).collect())
    }
}

fn nearest(word: &str, known: &Names) -> String {
    did_you_mean(word, &known.iter().map(|name| &**name).collect::<Vec<_>>())
}

impl Checker<'_> {
    fn report(&mut self, spot: Spot, message: impl FnOnce(&Self) -> String) {
        if self.faults.len() < MOST_FINDINGS {
            self.faults.push((spot, message(self)));
        }
    }

    fn is_player(&self, name: &Name) -> bool {
        self.player.as_ref().is_some_and(|(player, _)| player == name)
    }

    fn distinct<'w>(
        &mut self,
        topic: Topic,
        what: &str,
        names: impl Iterator<Item = &'w Word<'w>>,
    ) -> Names {
        let mut seen = BTreeMap::new();
        for word in names {
            let (name, spot) = (word.name(), self.sources.spot(topic, word));
            if !is_name(&name) {
                let cure = format!("leave out {RESERVED} and any space at its ends");
                self.report(spot, |_| format!("`{name}` cannot be a name; {cure}"));
            } else if let Some(first) = seen.insert(name.clone(), spot) {
                self.report(spot, |checker| {
                    let other = checker.sources.describe(first, spot);
                    format!("the {what} `{name}` is also defined on {other}; rename or remove one")
                });
            }
        }
        seen.into_keys().collect()
    }

    fn known(&mut self, spot: Spot, what: &str, name: &Name, known: &Names) {
        if what == "item" && self.is_player(name) {
            self.report(spot, |_| "the player cannot be placed or contained; remove this".into());
        } else if !known.contains(name) {
            self.report(spot, |_| format!("unknown {what} `{name}`; {}", nearest(name, known)));
        }
    }

    fn all_known<'w>(
        &mut self,
        topic: Topic,
        what: &str,
        words: impl IntoIterator<Item = &'w Word<'w>>,
        known: &Names,
    ) {
        for word in words {
            self.known(self.sources.spot(topic, word), what, &word.name(), known);
        }
    }

    fn kind(&mut self, from: Spot, kind: &str) {
        if !self.types.contains(kind) {
            self.report(self.sources.seek(from, kind), |checker| {
                format!("no item has the type `{kind}`; {}", nearest(kind, &checker.types))
            });
        }
    }

    /// The terms of a word, each with its place.
    fn parse(&mut self, topic: Topic, word: &Word) -> Vec<(Spot, Term)> {
        let Spot(start) = self.sources.spot(topic, word);
        match Term::parse_list(&word.0) {
            Ok(terms) => terms.into_iter().map(|(at, term)| (Spot(start + at), term)).collect(),
            Err(fault) => {
                let at = word.0.char_indices().nth(fault.column - 1).map_or(0, |(at, _)| at);
                self.report(Spot(start + at), |_| fault.message);
                Vec::new()
            }
        }
    }

    fn term(&mut self, topic: Topic, word: &Word, role: Role) {
        match &self.parse(topic, word)[..] {
            [] => {}
            [(spot, term)] => self.meaning(*spot, term, role),
            [_, (spot, _), ..] => {
                self.report(*spot, |_| {
                    "only a goal has several terms; give this one quotes of its own".into()
                });
            }
        }
    }

    fn meaning(&mut self, spot: Spot, term: &Term, role: Role) {
        self.kind(spot, &term.kind);
        let is_player = self.is_player(&term.kind);
        if let Some((_, first)) = self.player.as_mut().filter(|_| is_player) {
            first.get_or_insert(spot);
        }
        for name in term.properties() {
            let spot = self.sources.seek(spot, name);
            let value = term.props.get(name).cloned().unwrap_or(Value::Integer(0));
            let fault = match (&**name, &value, term.clauses.get(name)) {
                (CONTAINS | CARRYABLE, ..) if is_player => {
                    format!("the player has no `{name}`; name a thing as an input instead")
                }
                (_, _, Some(Clause::Add(_))) if role == Role::Read => {
                    format!("only an output can change `{name}`; compare it, as in `{name} >= 1`")
                }
                (_, _, Some(Clause::Within(_))) if role == Role::Set => {
                    format!("an output cannot compare `{name}`; set it, or write `{name} += 1`")
                }
                (CONTAINS, Value::Word(kind), _) if !self.is_player(kind) => {
                    self.kind(spot, kind);
                    continue;
                }
                (CONTAINS, Value::Bool(full), _) if role == Role::Read || !full => continue,
                (CONTAINS, ..) => {
                    format!("`{CONTAINS}` cannot be {value} here; name a type, or write `nothing`")
                }
                _ => {
                    self.mentions.add(name, Mention { role, value, spot });
                    continue;
                }
            };
            self.report(spot, |_| fault);
        }
    }

    fn item(&mut self, item: &ItemText, items: &Names, areas: &Names) {
        self.all_known(Topic::Items, "area", &item.areas, areas);
        self.all_known(Topic::Items, "item", &item.contains, items);
        self.distinct(Topic::Items, "property", item.props.0.iter().map(|(name, _)| name));
        for (word, value) in &item.props.0 {
            let spot = self.sources.spot(Topic::Items, word);
            if word.0 == CONTAINS {
                self.known(spot, "item", &value.to_string().into(), items);
            } else {
                let mention = Mention { role: Role::Declared, value: value.clone(), spot };
                self.mentions.add(&word.name(), mention);
            }
        }
        for state in &item.states {
            self.term(Topic::Items, &state.when, Role::Read);
        }
        let spot = self.sources.spot(Topic::Items, &item.name);
        if item.player && !self.is_player(&item.name.name()) {
            self.report(spot, |_| "a story has one player; remove `player` from one item".into());
        } else if item.player && (item.carryable || item.contains.is_some() || !item.isa.is_empty())
        {
            self.report(spot, |_| {
                "the player has no `carryable`, `contains` or `isa`; remove it".into()
            });
        } else if item.isa.iter().any(|kind| self.is_player(&kind.name())) {
            self.report(spot, |_| "the player is not a type; take it out of `isa`".into());
        }
    }

    fn rule(&mut self, rule: &RuleText) {
        let (action, spot) = (&rule.action.0, self.sources.spot(Topic::Rules, &rule.action));
        for input in rule.inputs.iter().chain(rule.lacks.iter().map(|lack| &lack.term)) {
            self.term(Topic::Rules, input, Role::Read);
        }
        for output in &rule.outputs {
            self.term(Topic::Rules, output, Role::Set);
        }
        if rule.inputs.is_empty() {
            self.report(spot, |_| {
                format!("the rule `{action}` has no inputs; give it the thing that it is done to")
            });
        } else if rule.outputs.is_empty() && rule.fails.is_none() {
            let cure = "give it one, or make it a fail state with `fails`";
            self.report(spot, |_| format!("the rule `{action}` has no outputs; {cure}"));
        }
        if let Some(lock) = &rule.lock {
            let kinds = crate::kind_names().into_iter().map(Name::from).collect();
            let spot = self.sources.seek(spot, &lock.kind);
            self.known(spot, "kind of lock", &lock.kind.to_lowercase().into(), &kinds);
        }
    }

    fn area(&mut self, area: &AreaText, items: &Names, areas: &Names) {
        let others = [&area.connects, &area.requires, &area.needs, &area.excludes];
        self.all_known(Topic::Areas, "area", others.into_iter().flatten(), areas);
        self.all_known(Topic::Areas, "item", &area.scenery, items);
        for goal in &area.goals {
            for (index, (spot, term)) in self.parse(Topic::Areas, &goal.term).iter().enumerate() {
                self.meaning(*spot, term, Role::Read);
                if self.is_player(&term.kind) && term.properties().next().is_none() {
                    self.report(*spot, |_| {
                        "the player is always there; name a property, as in `Player[wet: true]`"
                            .into()
                    });
                } else if index == MOST_GOAL_TERMS {
                    self.report(*spot, |_| {
                        format!("a goal has at most {MOST_GOAL_TERMS} terms; use a counter")
                    });
                }
            }
        }
        let spot = self.sources.spot(Topic::Areas, &area.name);
        if area.max_depth.is_none() && !area.goals.is_empty() {
            self.report(spot, |_| "the field `max_depth` is missing; add it".into());
        }
        if let Some(exits) = area.exits.filter(|exits| exits.least > area.connects.len()) {
            let (least, offered) = (exits.least, area.connects.len());
            self.report(spot, |_| {
                format!("`exits` asks for {least} of {offered} `connects`; lower it")
            });
        }
    }

    fn connections(&mut self, areas: &[AreaText]) {
        let first = areas.first().map_or(self.sources.start(Topic::Areas), |area| {
            self.sources.spot(Topic::Areas, &area.name)
        });
        if !areas.iter().any(|area| area.start) {
            return self.report(first, |_| "there is no start area; give one `start: true`".into());
        } else if areas.iter().all(|area| area.goals.is_empty()) {
            self.report(first, |_| "no area has a goal; add one to `goals`".into());
        }
        // A game does not wait for an area that it has left out.
        let mut reached: Names =
            areas.iter().filter(|area| area.optional).map(|area| area.name.name()).collect();
        let (mut waiting, mut connected) = (Vec::from_iter(areas), Names::new());
        loop {
            let opens = |area: &mut &AreaText| {
                (area.start || connected.contains(&area.name.name()))
                    && area.requires.iter().all(|other| reached.contains(&other.name()))
            };
            let opened: Vec<&AreaText> = waiting.extract_if(.., opens).collect();
            if opened.is_empty() {
                break;
            }
            reached.extend(opened.iter().map(|area| area.name.name()));
            connected.extend(opened.iter().flat_map(|area| &area.connects).map(Word::name));
        }
        for area in waiting {
            let cure = if connected.contains(&area.name.name()) {
                "an area that it `requires` is never solved"
            } else {
                "add it to the `connects` of an area that can"
            };
            self.report(self.sources.spot(Topic::Areas, &area.name), |_| {
                format!("the area `{}` cannot be reached; {cure}", area.name.0)
            });
        }
    }
}
