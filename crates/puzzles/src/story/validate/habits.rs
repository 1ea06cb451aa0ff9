//! Warnings about what is allowed, but seldom meant.

use itertools::Itertools;

use crate::story::{
    Area, Finding, Form, Item, Rule, Story, Term,
    clues::words,
    rule::{Filling, Origin},
};

pub(super) fn findings(story: &Story) -> Vec<Finding> {
    let rules =
        story.rules().iter().filter(|rule| rule.fails.is_none()).unique_by(|rule| rule.number);
    let of_rule =
        |rule| [vanishing(story, rule), stranded_tool(story, rule), endless_source(story, rule)];
    let doubles = story.items().iter().map(|item| double(story, item));
    rules.flat_map(of_rule).chain(doubles).flatten().collect()
}

fn is_person(item: &Item) -> bool {
    item.greeting.is_some() || item.types.contains("Person")
}

/// Whether a term's items are all of a kind.
fn all(story: &Story, term: &Term, test: impl Fn(&Item) -> bool) -> bool {
    story.items_of(&term.kind).all(test)
}

/// Whether any rule can change the item or do away with it.
fn is_ever_altered(story: &Story, item: &Item) -> bool {
    story.taking(&item.name).iter().any(|&(rule, input)| story.rules()[rule].alters(input))
}

fn vanishing(story: &Story, rule: &Rule) -> Option<Finding> {
    let becomes_another = rule.origins.iter().any(
        |origin| matches!(origin, Origin::New(item) if story.item(item).is_some_and(is_person)),
    );
    let is_lost = |input: &usize| {
        rule.fate(*input).is_none() && !rule.fillings.contains(&Filling::Stowed(*input))
    };
    let person = (0..rule.inputs.len())
        .filter(is_lost)
        .find(|&input| all(story, &rule.inputs[input], is_person))?;
    let (action, kind) = (&rule.action, &rule.inputs[person].kind);
    let message = format!(
        "`{kind}` is a person, and vanishes after `{action}`; add `{kind}` to its outputs, or say `departs: true`"
    );
    (!rule.departs && !becomes_another)
        .then(|| story.sources.warning(rule.input_spots[person], message))
}

/// A thing that cannot be carried, used on another that cannot.
fn stranded_tool(story: &Story, rule: &Rule) -> Option<Finding> {
    let is_fixed = |item: &Item| {
        let is_loosened = |&(rule, output): &(usize, usize)| {
            story.rules()[rule].outputs[output].props.contains_key("carryable")
        };
        !item.starts_carryable()
            && !item.is_player
            && !story.yielding(&item.name).iter().any(is_loosened)
    };
    let can_stand_in = |term: &Term, area: &Area| {
        let is_made = |item: &Item| {
            story.yielding(&item.name).iter().any(|&(rule, output)| {
                !matches!(story.rules()[rule].origins[output], Origin::Kept(_))
            })
        };
        story
            .items_of(&term.kind)
            .any(|item| area.scenery.contains(&item.name) || area.can_spawn(item) || is_made(item))
    };
    let subject = Some(&rule.inputs[0]).filter(|subject| all(story, subject, is_fixed))?;
    (1..rule.inputs.len()).filter(|&input| all(story, &rule.inputs[input], is_fixed)).find_map(|input| {
        let (action, tool) = (&rule.action, &rule.inputs[input]);
        let is_mere_tool = |item: &Item| !is_person(item) && !is_ever_altered(story, item);
        let how = if !story.areas().iter().any(|area| can_stand_in(subject, area) && can_stand_in(tool, area)) {
            "and the two are never in one area"
        } else if all(story, tool, is_mere_tool) && !all(story, subject, is_person) {
            "so it is used from wherever it stands"
        } else {
            return None;
        };
        let message = format!(
            "`{action}` uses the `{}` on the `{}`, but it cannot be carried, {how}; give it `carryable: true`",
            tool.kind, subject.kind
        );
        Some(story.sources.warning(rule.input_spots[input], message))
    })
}

/// A rule that gives without end what its words, in English, say there is one of.
fn endless_source(story: &Story, rule: &Rule) -> Option<Finding> {
    const OWNED: [&str; 5] = ["its", "his", "her", "my", "their"];
    const SINGLE: [&str; 5] = ["only", "last", "one", "single", "sole"];
    let Origin::New(product) = &rule.origins[0] else { return None };
    if rule.once || rule.alters(0) || story.facet_of(&rule.inputs[0]).is_some() {
        return None;
    }
    let product = story.item(product).filter(|item| item.starts_carryable())?;
    let noun = words(&product.title).pop()?;
    let is_cue = |word: &String| OWNED.contains(&&**word) || SINGLE.contains(&&**word);
    let speaks_of_one = |text: &&str| {
        let words = words(text);
        let mut nouns = words.iter().positions(|word| *word == noun);
        nouns.any(|at| {
            let before = &words[at.saturating_sub(3)..at];
            before.iter().rev().take(2).any(is_cue) || before == ["there", "is", "a"]
        })
    };
    let source = story.item(&rule.inputs[0].kind).map(|item| Form::new(&item.name, story));
    let description = source.as_ref().map(|form| form.description(story));
    let texts = [Some(&*rule.action), rule.want.as_deref(), rule.says.as_deref(), description];
    // "Borrow its scarf" need not call the scarf what the item is called.
    let takes_its_own = rule.inputs.len() == 1 && words(&rule.action).iter().any(is_cue);
    let text = texts
        .into_iter()
        .flatten()
        .find(speaks_of_one)
        .or(takes_its_own.then_some(&*rule.action))?;
    let message = format!(
        "`{}` gives a `{}` any number of times, though \"{text}\" says that there is one; add `once: true`",
        rule.action, product.name
    );
    Some(story.sources.warning(rule.spot, message))
}

/// Scenery with a state of its own on both sides of a way, as a door would be.
fn double(story: &Story, item: &Item) -> Option<Finding> {
    let has_it = |area: &&Area| area.scenery.contains(&item.name);
    if item.shared.is_some()
        || item.starts_carryable()
        || !is_ever_altered(story, item) && !is_person(item)
    {
        return None;
    }
    let (first, second) = story.areas().iter().filter(has_it).find_map(|area| {
        Some((area, area.connects.iter().filter_map(|name| story.area(name)).find(has_it)?))
    })?;
    let message = format!(
        "`{}` and `{}` each have a `{}` of their own; say `shared: true` if it is one and the same, or else `shared: false`",
        first.name, second.name, item.name
    );
    Some(story.sources.warning(item.spot, message))
}
