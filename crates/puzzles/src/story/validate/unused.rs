//! Rules and items that no puzzle can use.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::story::{Finding, Name, Story, Term, generate::Prospects, rule::Origin, supply::Supply};

/// Follows rules back from each goal, granting that all scenery and all earlier products are there.
pub(super) fn findings(story: &Story) -> Vec<Finding> {
    let towards_goals = |area| {
        let mut prospects = Prospects::among(story, area, &[]);
        prospects.granted = Some(Supply::new(story));
        prospects.rules_towards_goals(false)
    };
    let used = story.areas().iter().flat_map(towards_goals).map(|rule| &story.rules()[rule]);
    let fail_states = story.rules().iter().filter(|rule| rule.fails.is_some());
    let mut rules: BTreeSet<usize> = used.chain(fail_states).map(|rule| rule.number).collect();

    let goals = story.areas().iter().flat_map(|area| &area.goals);
    let mut kinds: FxHashSet<&Name> = goals
        .flat_map(|goal| [&goal.term].into_iter().chain(&goal.also))
        .map(|term| &term.kind)
        .collect();
    for rule in story.rules().iter().filter(|rule| rules.contains(&rule.number)) {
        let outputs = rule.origins.iter().zip(&rule.outputs);
        let made =
            outputs.filter(|(origin, _)| !matches!(origin, Origin::Kept(_))).map(|(_, term)| term);
        kinds.extend(rule.inputs.iter().chain(made).map(|term| &term.kind));
        kinds.extend(rule.inputs.iter().chain(&rule.outputs).filter_map(Term::contents));
    }

    let mut findings = Vec::new();
    for item in
        story.items().iter().filter(|item| !item.types.iter().any(|kind| kinds.contains(kind)))
    {
        let cure = "put it in a rule that leads to a goal, or remove it";
        findings.push(
            story
                .sources
                .warning(item.spot, format!("no puzzle can use the item `{}`; {cure}", item.name)),
        );
    }
    for rule in story.rules().iter().filter(|rule| rules.insert(rule.number)) {
        let cause = format!("within the depth limits, no goal needs `{}`", rule.outputs[0]);
        findings.push(
            story.sources.warning(
                rule.spot,
                format!("no puzzle can use the rule `{}`; {cause}", rule.action),
            ),
        );
    }
    findings
}
