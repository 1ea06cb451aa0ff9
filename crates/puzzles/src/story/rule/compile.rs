//! From a rule as written to which output is which input.

use super::{Filling, Lock, Origin, Rule};
use crate::story::{
    Finding, Name, Story, Term, Topic, Value,
    format::{RuleText, Word},
    sources::Spot,
    term::{CARRYABLE, CONTAINS, Clause},
    value::FALSE,
};

/// The most inputs, and the most outputs, that a rule is written with.
const MAX_TERMS: usize = 8;
/// The most items that one rule's wide output types may stand for.
const MAX_VARIANTS: usize = 256;

impl Rule {
    /// One rule for each choice of items that the text leaves open.
    pub(in crate::story) fn compile(
        number: usize,
        text: &RuleText,
        story: &Story,
    ) -> Result<Vec<Self>, Finding> {
        let spot = story.sources.spot(Topic::Rules, &text.action);
        let error = |spot, message: String| story.sources.error(spot, message);
        if text.inputs.len().max(text.outputs.len()) > MAX_TERMS {
            let limit = format!("a rule has at most {MAX_TERMS} inputs and {MAX_TERMS} outputs");
            return Err(error(spot, format!("{limit}; split it")));
        }
        let (mut inputs, mut outputs) = (placed(&text.inputs, story), placed(&text.outputs, story));
        add_facets(&mut inputs, &outputs, story);
        add_facets(&mut outputs, &inputs, story);
        let facets = inputs.iter().filter_map(|(term, _)| story.facet_of(term));
        if let Some(facet) = itertools::Itertools::duplicates(facets).next() {
            return Err(error(
                spot,
                format!("the player's `{facet}` is asked for twice; remove one"),
            ));
        } else if inputs.is_empty() || outputs.is_empty() && text.fails.is_none() {
            let cure = "name a property of the player, as in `Player[wet: true]`, or another thing";
            return Err(error(spot, format!("the player alone is no input or output; {cure}")));
        }
        let main_spot = outputs.first().map_or(spot, |(_, spot)| *spot);
        let (inputs, input_spots) = inputs.into_iter().unzip();
        let mut rule = Self {
            number,
            action: text.action.0.to_string(),
            inputs,
            outputs: outputs.into_iter().map(|(term, _)| term).collect(),
            want: text.want.clone(),
            says: text.says.clone(),
            fails: text.fails.clone(),
            lock: text.lock.clone().map(|lock| Lock { kind: lock.kind.to_lowercase(), ..lock }),
            hints: text.hints.clone(),
            speaker: text.speaker.clone(),
            once: text.once,
            lacks: text.lacks.iter().map(|lack| (lack.term.term(), lack.says.clone())).collect(),
            departs: text.departs,
            to_bag: Vec::new(),
            key: Name::default(),
            origins: Vec::new(),
            fillings: Vec::new(),
            signature: String::new(),
            spot,
            input_spots,
        };
        for word in &text.to_bag {
            if !rule.send_to_bag(&word.name(), story) {
                let message =
                    format!("`{}` is not among the rule's outputs; name one that is", word.0);
                return Err(error(story.sources.spot(Topic::Rules, word), message));
            }
        }
        rule.key = format!("{}: {}", rule.action, signature(&rule)).into();
        rule.pair_up(story);
        if rule.fails.is_none() && rule.restates_an_input() {
            let message = format!(
                "the main output `{}` is the same as an input; put first what the rule makes or changes",
                rule.outputs[0]
            );
            return Err(error(main_spot, message));
        }
        rule.variants(story).ok_or_else(|| {
            let limit = format!("this rule could make more than {MAX_VARIANTS} different things");
            error(spot, format!("{limit}; narrow its outputs' types"))
        })
    }

    fn restates_an_input(&self) -> bool {
        let (Origin::Kept(input), main) = (&self.origins[0], &self.outputs[0]) else {
            return false;
        };
        main.clauses.keys().all(|name| main.change(name) == 0)
            && main
                .props
                .iter()
                .all(|(name, value)| self.inputs[*input].props.get(name) == Some(value))
    }

    /// What is in the bag can be carried from then on. False if no output is of this type.
    fn send_to_bag(&mut self, kind: &Name, story: &Story) -> bool {
        let before = self.to_bag.len();
        for (index, output) in self.outputs.iter_mut().enumerate() {
            if output.kind == *kind && story.facet_of(output).is_none() {
                output.props.insert(CARRYABLE.into(), Value::Bool(true));
                self.to_bag.push(index);
            }
        }
        self.to_bag.len() > before
    }

    fn pair_up(&mut self, story: &Story) {
        let mut origins: Vec<Option<Origin>> = vec![None; self.outputs.len()];
        let mut is_free = vec![true; self.inputs.len()];
        // The same type first. Then a wider one that names no item, and so cannot be a new thing.
        let is_same =
            |a: &Term, b: &Term| a.kind == b.kind && story.facet_of(a) == story.facet_of(b);
        let is_wider = |wide: &Term, narrow: &Term| {
            story.item(&wide.kind).is_none()
                && story.items_of(&narrow.kind).all(|item| item.types.contains(&wide.kind))
        };
        for pairs in [&is_same as &dyn Fn(&Term, &Term) -> bool, &is_wider] {
            for (output, origin) in
                self.outputs.iter().zip(&mut origins).filter(|(_, origin)| origin.is_none())
            {
                if let Some(input) = (0..is_free.len())
                    .find(|&input| is_free[input] && pairs(output, &self.inputs[input]))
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
        Some(
            variants.into_iter().map(|rule| Self { signature: signature(&rule), ..rule }).collect(),
        )
    }
}

/// The terms with their places, and the player's as one for each property.
fn placed(words: &[Word], story: &Story) -> Vec<(Term, Spot)> {
    let mut terms = Vec::new();
    for word in words {
        let (term, spot) = (word.term(), story.sources.spot(Topic::Rules, word));
        let parts = if story.player() == Some(&term.kind) { term.split() } else { vec![term] };
        terms.extend(parts.into_iter().map(|part| (part, spot)));
    }
    terms
}

/// Adds the player's properties that only the other side names, since they are always there.
fn add_facets(terms: &mut Vec<(Term, Spot)>, other_side: &[(Term, Spot)], story: &Story) {
    for (term, spot) in other_side {
        if let Some(facet) = story.facet_of(term)
            && terms.iter().all(|(own, _)| story.facet_of(own) != Some(facet))
        {
            let mut any = Term::of_kind(&term.kind);
            any.clauses.insert(facet.clone(), Clause::Any);
            terms.push((any, *spot));
        }
    }
}

fn signature(rule: &Rule) -> String {
    let list = |terms: &[Term]| terms.iter().map(Term::to_string).collect::<Vec<_>>().join(" + ");
    format!("{} -> {}", list(&rule.inputs), list(&rule.outputs))
}
