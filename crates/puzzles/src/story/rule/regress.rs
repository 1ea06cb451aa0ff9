//! Rules read backwards: from a need to the inputs that would meet it.

use super::{Filling, Origin, Rule};
use crate::story::{
    Form, Name, Story, Term, Value,
    term::CONTAINS,
    value::{FALSE, Interval},
};

impl Rule {
    /// What the inputs must be for an output to be the item `need.kind` with the need's properties.
    ///
    /// `None` if the rule cannot bring that about or adds nothing to it. This errs towards `Some`:
    /// playing the step forwards has the last word.
    pub(in crate::story) fn regress(
        &self,
        output: usize,
        need: &Term,
        story: &Story,
    ) -> Option<Vec<Term>> {
        if matches!(self.origins[output], Origin::Kept(input) if !self.alters(input)) {
            return None;
        }
        let (term, mut inputs) = (&self.outputs[output], self.inputs.clone());
        let mut helps = !matches!(self.origins[output], Origin::Kept(_));
        for (name, wanted) in
            need.properties().filter_map(|name| Some((name, need.interval(name)?)))
        {
            helps |= self.regress_count(output, name, wanted, &mut inputs, story)?;
        }
        for (name, wanted) in need.props.iter().filter(|(name, _)| need.interval(name).is_none()) {
            let given = match (&**name, &self.fillings[output]) {
                (CONTAINS, Filling::Unchanged) => None,
                (CONTAINS, Filling::Emptied) => Some(*wanted == FALSE),
                (CONTAINS, Filling::Fresh(item)) => {
                    Some(need.contents().map_or(*wanted != FALSE, |kind| story.is_a(item, kind)))
                }
                (CONTAINS, &Filling::Stowed(input)) => Some(
                    *wanted != FALSE
                        && need
                            .contents()
                            .is_none_or(|kind| narrow(&mut inputs[input].kind, kind, story)),
                ),
                _ => term.props.get(name).map(|value| value == wanted),
            };
            match (given, &self.origins[output]) {
                (Some(false), _) => return None,
                (Some(true), &Origin::Kept(input)) => {
                    helps |= self.inputs[input].props.get(name) != Some(wanted)
                }
                (None, &Origin::Kept(input)) => {
                    inputs[input].clauses.remove(name);
                    let asked =
                        inputs[input].props.entry(name.clone()).or_insert_with(|| wanted.clone());
                    if asked != wanted && &**name != CONTAINS {
                        return None;
                    }
                }
                (None, Origin::New(item)) if !Form::new(item, story).has(name, wanted, story) => {
                    return None;
                }
                _ => {}
            }
        }
        match self.origins[output] {
            Origin::Kept(input) => inputs[input].kind = need.kind.clone(),
            Origin::Released(input) => {
                drop(inputs[input].props.insert(CONTAINS.into(), Value::Word(need.kind.clone())))
            }
            Origin::New(_) => {}
        }
        helps.then_some(inputs)
    }

    /// Asks of the inputs what a count needs, and says whether the rule brings it any nearer.
    fn regress_count(
        &self,
        output: usize,
        name: &Name,
        wanted: Interval,
        inputs: &mut [Term],
        story: &Story,
    ) -> Option<bool> {
        let term = &self.outputs[output];
        let before = wanted.before(term.change(name));
        match (term.props.get(name), &self.origins[output]) {
            (Some(value), _) if !wanted.holds(value) => None,
            (Some(_), &Origin::Kept(input)) => {
                Some(self.inputs[input].interval(name).is_none_or(|had| !wanted.covers(had)))
            }
            (None, &Origin::Kept(input)) => {
                inputs[input].restrict(name, before).map(|()| !wanted.covers(before))
            }
            (None, Origin::New(item)) => {
                before.holds(Form::new(item, story).get(name, story)).then_some(true)
            }
            _ => Some(true),
        }
    }
}

/// Narrows a type towards another, and says whether any item has both.
fn narrow(kind: &mut Name, other: &Name, story: &Story) -> bool {
    if story.items_of(other).all(|item| item.types.contains(kind)) {
        *kind = other.clone();
    }
    story.items_of(other).any(|item| item.types.contains(kind))
}
