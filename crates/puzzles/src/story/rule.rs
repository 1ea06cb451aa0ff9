//! Rules: which output is which input, and what applying one gives.

use std::{fmt, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{
    File, Finding, Form, Item, Name, Story, Term, Value,
    form::MAX_NESTING,
    format::{RuleText, Spot},
    grammar::term,
    term::{CONTAINS, FALSE},
};
use crate::Difficulty;

/// The most items that one rule's wide output types may stand for.
const MAX_VARIANTS: usize = 256;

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
    /// Its place in the file, from 0.
    pub number: usize,
    /// What the player does. It belongs to the first input.
    pub action: String,
    /// What it needs. An input that is no output, and goes into none, is destroyed.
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
    /// One rule for each choice of items that the text leaves open.
    pub(super) fn compile(
        number: usize,
        text: &RuleText,
        story: &Story,
    ) -> Result<Vec<Self>, Finding> {
        let sources = &story.sources;
        let mut rule = Self {
            number,
            action: text.action.0.to_string(),
            inputs: text.inputs.iter().map(term).collect(),
            outputs: text.outputs.iter().map(term).collect(),
            want: text.want.clone(),
            says: text.says.clone(),
            fails: text.fails.clone(),
            lock: text.lock.clone().map(|lock| Lock { kind: lock.kind.to_lowercase(), ..lock }),
            origins: Vec::new(),
            fillings: Vec::new(),
            signature: String::new(),
            spot: sources.spot(File::Rules, &text.action),
            input_spots: text.inputs.iter().map(|input| sources.spot(File::Rules, input)).collect(),
        };
        rule.pair_up(story);
        if let (Some(&Origin::Kept(input)), None) = (rule.origins.first(), &rule.fails)
            && rule.outputs[0]
                .props
                .iter()
                .all(|(name, value)| rule.inputs[input].props.get(name) == Some(value))
        {
            let message = format!(
                "the main output `{}` is the same as an input; put first what the rule makes or changes",
                rule.outputs[0]
            );
            return Err(sources.error(sources.spot(File::Rules, &text.outputs[0]), message));
        }
        rule.variants(story).ok_or_else(|| sources.error(sources.spot(File::Rules, &text.action), format!("this rule could make more than {MAX_VARIANTS} different things; narrow its outputs' types")))
    }

    fn pair_up(&mut self, story: &Story) {
        let mut origins: Vec<Option<Origin>> = vec![None; self.outputs.len()];
        let mut is_free = vec![true; self.inputs.len()];
        // The same type first. Then a wider one that names no item, and so cannot be a new thing.
        let is_wider = |wide: &Name, narrow: &Name| {
            story.item(wide).is_none()
                && story.items_of(narrow).all(|item| item.types.contains(wide))
        };
        for pairs in [&(|a: &Name, b: &Name| a == b) as &dyn Fn(&Name, &Name) -> bool, &is_wider] {
            for (output, origin) in
                self.outputs.iter().zip(&mut origins).filter(|(_, origin)| origin.is_none())
            {
                if let Some(input) = (0..is_free.len())
                    .find(|&input| is_free[input] && pairs(&output.kind, &self.inputs[input].kind))
                {
                    (*origin, is_free[input]) = (Some(Origin::Kept(input)), false);
                }
            }
        }
        for (output, origin) in self.outputs.iter().zip(origins) {
            let is_full = |input: &usize| {
                self.inputs[*input].contents() == Some(&output.kind)
                    && !self.origins.contains(&Origin::Released(*input))
            };
            let origin =
                origin.or_else(|| (0..self.inputs.len()).find(is_full).map(Origin::Released));
            self.origins.push(origin.unwrap_or_else(|| Origin::New(output.kind.clone())));
        }
        for (output, origin) in self.outputs.iter().zip(&self.origins) {
            let container = if let Origin::Kept(input) = *origin { Some(input) } else { None };
            let was_emptied =
                container.is_some_and(|input| self.origins.contains(&Origin::Released(input)));
            let filling = match output.props.get(CONTAINS) {
                Some(Value::Word(kind)) => {
                    let is_restated =
                        container.is_some_and(|input| self.inputs[input].contents() == Some(kind));
                    match (0..is_free.len())
                        .find(|&input| is_free[input] && self.inputs[input].kind == *kind)
                    {
                        Some(input) => {
                            is_free[input] = false;
                            Filling::Stowed(input)
                        }
                        None if is_restated && !was_emptied => Filling::Unchanged,
                        None => Filling::Fresh(kind.clone()),
                    }
                }
                Some(&FALSE) => Filling::Emptied,
                _ if was_emptied => Filling::Emptied,
                _ => Filling::Unchanged,
            };
            // Filling a full container would lose what is in it.
            if let (Some(input), Filling::Stowed(_) | Filling::Fresh(_)) = (container, &filling) {
                self.inputs[input].props.entry(CONTAINS.into()).or_insert(FALSE);
            }
            self.fillings.push(filling);
        }
    }

    fn variants(self, story: &Story) -> Option<Vec<Self>> {
        let choices = |kind: &Name| -> Vec<Name> {
            story.item(kind).map_or_else(
                || story.items_of(kind).map(|item| item.name.clone()).collect(),
                |item| vec![item.name.clone()],
            )
        };
        let mut variants = vec![self.clone()];
        for index in 0..self.outputs.len() {
            let mut multiply = |kind: &Name, choose: fn(&mut Self, usize, Name)| {
                let items = choices(kind);
                let each = |rule: &Self, item: &Name| {
                    let mut rule = rule.clone();
                    choose(&mut rule, index, item.clone());
                    rule
                };
                (variants.len() * items.len() <= MAX_VARIANTS).then(|| {
                    variants = variants
                        .iter()
                        .flat_map(|rule| items.iter().map(|item| each(rule, item)))
                        .collect()
                })
            };
            if let Origin::New(kind) = &self.origins[index] {
                multiply(kind, |rule, index, item| {
                    (rule.outputs[index].kind, rule.origins[index]) =
                        (item.clone(), Origin::New(item))
                })?;
            }
            if let Filling::Fresh(kind) = &self.fillings[index] {
                multiply(kind, |rule, index, item| {
                    rule.outputs[index].props.insert(CONTAINS.into(), Value::Word(item.clone()));
                    rule.fillings[index] = Filling::Fresh(item);
                })?;
            }
        }
        let list =
            |terms: &[Term]| terms.iter().map(Term::to_string).collect::<Vec<_>>().join(" + ");
        Some(
            variants
                .into_iter()
                .map(|rule| Self {
                    signature: format!("{} -> {}", list(&rule.inputs), list(&rule.outputs)),
                    ..rule
                })
                .collect(),
        )
    }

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
                || self.outputs[output]
                    .props
                    .iter()
                    .any(|(name, value)| self.inputs[input].props.get(name) != Some(value))
        })
    }

    /// The outputs that these inputs give; `None` if they do not match.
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
            Some(form).filter(|form| form.nesting() <= MAX_NESTING)
        };
        self.outputs.iter().zip(&self.origins).zip(&self.fillings).map(output).collect()
    }

    /// What the inputs must be for an output to be the item `need.kind` with the need's properties.
    ///
    /// `None` if the rule cannot bring that about or adds nothing to it. This errs towards `Some`:
    /// playing the step forwards has the last word.
    pub(super) fn regress(&self, output: usize, need: &Term, story: &Story) -> Option<Vec<Term>> {
        let (term, mut inputs) = (&self.outputs[output], self.inputs.clone());
        let mut helps = !matches!(self.origins[output], Origin::Kept(_));
        for (name, wanted) in &need.props {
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
}

/// Narrows a type towards another, and says whether any item has both.
fn narrow(kind: &mut Name, other: &Name, story: &Story) -> bool {
    if story.items_of(other).all(|item| item.types.contains(kind)) {
        *kind = other.clone();
    }
    story.items_of(other).any(|item| item.types.contains(kind))
}
