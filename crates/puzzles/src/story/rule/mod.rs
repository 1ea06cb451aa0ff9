//! Rules: which output is which input, and what applying one gives.

mod compile;
mod regress;

use std::{fmt, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{
    Form, Item, Name, Story, Term, Value,
    form::MAX_NESTING,
    sources::Spot,
    term::{CONTAINS, Clause},
};
use crate::Difficulty;

/// A board puzzle that must be solved for an action to succeed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lock {
    /// The [`Kind::NAME`](crate::Kind::NAME) of the puzzle.
    pub kind: String,
    /// Its grade.
    pub difficulty: Difficulty,
}

/// Where an output comes from.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Origin {
    /// It is this input still.
    Kept(usize),
    /// It is taken out of this input.
    Released(usize),
    New(Name),
}

/// What an output comes to contain.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Filling {
    Unchanged,
    Emptied,
    /// This input goes into it.
    Stowed(usize),
    Fresh(Name),
}

/// An action that turns inputs into outputs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// Its place in `rules.ron` from 0, counting on through the files of `rules/`.
    pub number: usize,
    /// What the player does. It belongs to the first input.
    pub action: String,
    /// What it needs. An input that is no output, and goes into none, is destroyed. Each property
    /// of the player that the rule asks for or sets is one input, and one output.
    pub inputs: Vec<Term>,
    /// What there is afterwards; the first is its purpose.
    pub outputs: Vec<Term>,
    /// What the first input says or shows while this is still to be done.
    pub want: Option<String>,
    /// What is said when it is done.
    pub says: Option<String>,
    /// If present, doing it loses the game, for this reason.
    pub fails: Option<String>,
    /// A puzzle that must be solved to do it.
    pub lock: Option<Lock>,
    /// Words that only a hint gives, each plainer than the last.
    pub hints: Vec<String>,
    /// Who says `want` and `says`, if not the first input. See [`Story::speaker`].
    pub speaker: Option<String>,
    /// Whether a game can use it only once.
    pub once: bool,
    /// More of `want`, each line said only while nothing in reach matches its term.
    pub(super) lacks: Vec<(Term, String)>,
    /// Whether the designer means a person to leave by it.
    pub(super) departs: bool,
    /// The outputs that end in the bag wherever they were.
    pub(super) to_bag: Vec<usize>,
    /// What all its variants are known by in a save.
    pub(super) key: Name,
    pub(super) origins: Vec<Origin>,
    pub(super) fillings: Vec<Filling>,
    /// Its inputs and outputs as text, by which a saved step finds it again.
    pub(super) signature: String,
    pub(super) spot: Spot,
    pub(super) input_spots: Vec<Spot>,
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.action, self.signature)
    }
}

impl Rule {
    /// The items that an output can turn out to be.
    pub(super) fn items_yielded<'a>(
        &self,
        output: usize,
        story: &'a Story,
    ) -> Box<dyn Iterator<Item = &'a Item> + 'a> {
        match &self.origins[output] {
            Origin::New(item) => Box::new(story.item(item).into_iter()),
            Origin::Kept(input) => Box::new(story.items_of(&self.inputs[*input].kind)),
            Origin::Released(_) => Box::new(story.items_of(&self.outputs[output].kind)),
        }
    }

    /// The output that an input lives on as.
    pub(super) fn fate(&self, input: usize) -> Option<usize> {
        self.origins.iter().position(|origin| *origin == Origin::Kept(input))
    }

    /// Whether an input may be destroyed or changed, rather than only needed.
    pub(super) fn alters(&self, input: usize) -> bool {
        self.fate(input).is_none_or(|output| {
            self.fillings[output] != Filling::Unchanged
                || self.outputs[output].clauses.values().any(|clause| *clause != Clause::Any)
                || self.outputs[output]
                    .props
                    .iter()
                    .any(|(name, value)| self.inputs[input].props.get(name) != Some(value))
        })
    }

    /// Whether it may be used in place of another that has the same effect. It must not get round a
    /// lock, nor spend a single use that some puzzle may count on.
    pub(super) fn may_replace(&self, planned: &Self) -> bool {
        self.number == planned.number
            || self.lock == planned.lock && !self.once && self.fails.is_none()
    }

    /// The outputs that these inputs give; `None` if they do not match, or a count would run out.
    pub(super) fn apply(&self, inputs: &[&Form], story: &Story) -> Option<Vec<Form>> {
        if inputs.len() != self.inputs.len()
            || !inputs.iter().zip(&self.inputs).all(|(form, term)| form.matches(term, story))
        {
            return None;
        }
        let output = |((term, origin), filling): ((&Term, &Origin), &Filling)| {
            let mut form = match origin {
                Origin::Kept(input) => inputs[*input].clone(),
                Origin::Released(input) => inputs[*input].contents()?.clone(),
                Origin::New(item) => Form::new(item, story),
            };
            match filling {
                Filling::Unchanged => {}
                Filling::Emptied => form.inside = None,
                Filling::Stowed(input) => form.inside = Some(Arc::new(inputs[*input].clone())),
                Filling::Fresh(item) => form.inside = Some(Arc::new(Form::new(item, story))),
            }
            for (name, value) in term.props.iter().filter(|(name, _)| &***name != CONTAINS) {
                form.set(name, value, story);
            }
            for (name, clause) in &term.clauses {
                let Clause::Add(change) = *clause else { continue };
                let count = form.get(name, story).number()?.checked_add(change)?;
                let fits = if change < 0 { count >= 0 } else { Some(count) <= story.ceiling(name) };
                form.set(name, &Value::Integer(fits.then_some(count)?), story);
            }
            Some(form).filter(|form| form.nesting() <= MAX_NESTING)
        };
        self.outputs.iter().zip(&self.origins).zip(&self.fillings).map(output).collect()
    }
}
