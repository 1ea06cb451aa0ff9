//! Checks that something can produce or supply every term that is asked for.

use crate::{
    story::{Finding, Story, Term, Value, sources::Spot, supply::Supply, term::CONTAINS},
    text::did_you_mean,
};

pub(in crate::story) fn check_supply(story: &Story) -> Vec<Finding> {
    let rules = story.rules().iter();
    let inputs = rules.flat_map(|rule| rule.inputs.iter().zip(rule.input_spots.iter().copied()));
    let goals = story.areas().iter().flat_map(|area| &area.goals);
    let goals = goals
        .flat_map(|goal| [&goal.term].into_iter().chain(&goal.also).map(|term| (term, goal.spot)));
    let asked: Vec<(&Term, Spot)> = inputs.chain(goals).collect();
    // One missing thing starves all that is made from it, so the roots are reported on their own.
    for supply in [Supply::trusting, Supply::new] {
        let supply = supply(story);
        let mut starved: Vec<_> = asked.iter().filter(|(term, _)| !supply.offers(term)).collect();
        starved.sort_by_key(|(_, spot)| *spot);
        starved.dedup_by_key(|(_, spot)| *spot);
        let finding = |&(term, spot): &(&Term, Spot)| {
            let cure = cure(story, &supply, term);
            story.sources.error(spot, format!("nothing can produce or supply `{term}`; {cure}"))
        };
        if !starved.is_empty() {
            return starved.into_iter().map(finding).collect();
        }
    }
    Vec::new()
}

fn cure(story: &Story, supply: &Supply, term: &Term) -> String {
    let items =
        || story.items_of(&term.kind).map(|item| &item.name).filter(|item| supply.has(item));
    let lacking =
        term.properties().find(|name| items().all(|item| !supply.can_have(item, term, name)));
    let Some(name) = lacking.filter(|_| items().next().is_some()) else {
        return "make the item spawnable, put it in an area's scenery, or add a rule that makes it from other things".into();
    };
    match term.props.get(name) {
        Some(Value::Word(word)) if &**name != CONTAINS => {
            let values = items().flat_map(|item| supply.values(item, name));
            let mut known: Vec<_> = values
                .filter_map(|value| if let Value::Word(word) = value { Some(word) } else { None })
                .collect();
            known.sort_unstable();
            known.dedup();
            let known: Vec<&str> = known.iter().map(|word| &**word).collect();
            let cure = match known[..] {
                [] => "add a rule that sets it".into(),
                _ => did_you_mean(word, &known),
            };
            format!("`{name}` is never `{word}`; {cure}")
        }
        Some(value) => {
            format!("add a rule that sets `{name}: {value}`, or give the item that property")
        }
        None => format!("add a rule that counts `{name}` that far, as `{name} += 1` does"),
    }
}
