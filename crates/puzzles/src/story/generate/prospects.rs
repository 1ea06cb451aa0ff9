//! What could be had within a depth if nothing were ever used up. What fails here is impossible.

use rustc_hash::FxHashMap;

use crate::story::{Form, Item, Name, Story, Term, rule::Origin};

pub(in crate::story) struct Prospects<'a> {
    story: &'a Story,
    area: &'a str,
    /// The forms that are to hand, by item.
    at_hand: FxHashMap<Name, Vec<Form>>,
    /// For each need: the greatest depth known to fail, plus one, and the least known to do.
    known: FxHashMap<Term, (usize, usize)>,
}

impl<'a> Prospects<'a> {
    pub fn new(story: &'a Story, area: &'a str, forms: impl IntoIterator<Item = Form>) -> Self {
        let mut at_hand = FxHashMap::<Name, Vec<Form>>::default();
        for form in forms {
            at_hand.entry(form.item().clone()).or_default().push(form);
        }
        Self { story, area, at_hand, known: FxHashMap::default() }
    }

    /// The term, narrowed to each item of its type.
    pub fn bindings<'t>(&self, term: &'t Term) -> impl Iterator<Item = Term> + use<'a, 't> {
        self.story
            .items_of(&term.kind)
            .map(|item| Term { kind: item.name.clone(), props: term.props.clone() })
    }

    pub fn has_any(&self, item: &str) -> bool {
        self.at_hand.contains_key(item)
    }

    /// A fresh item that may be left in the area and meets the need as it is.
    pub fn spawn(&self, need: &Term) -> Option<Form> {
        let item = self
            .story
            .item(&need.kind)
            .filter(|item| item.spawnable && item.is_allowed_in(self.area))?;
        Some(Form::new(&item.name, self.story)).filter(|form| form.matches(need, self.story))
    }

    pub fn can_have(&mut self, term: &Term, depth: usize) -> bool {
        self.bindings(term).any(|need| self.can_have_item(&need, depth))
    }

    pub fn can_have_item(&mut self, need: &Term, depth: usize) -> bool {
        let (fails_below, works_from) = self.known.get(need).copied().unwrap_or((0, usize::MAX));
        if depth < fails_below || depth >= works_from {
            return depth >= works_from;
        }
        let story = self.story;
        let is_there = self
            .at_hand
            .get(&need.kind)
            .is_some_and(|forms| forms.iter().any(|form| form.matches(need, story)))
            || self.spawn(need).is_some();
        // A by-product of one branch can serve another, so every output counts here.
        let works = is_there
            || story
                .yielding(&need.kind)
                .iter()
                .any(|&(rule, output)| self.inputs_for(rule, output, need, depth).is_some());
        let entry = self.known.entry(need.clone()).or_insert((0, usize::MAX));
        if works {
            entry.1 = entry.1.min(if is_there { 0 } else { depth });
        } else {
            entry.0 = entry.0.max(depth + 1);
        }
        works
    }

    /// What a rule's inputs must be for an output to meet the need, if they could all be had.
    pub fn inputs_for(
        &mut self,
        rule: usize,
        output: usize,
        need: &Term,
        depth: usize,
    ) -> Option<Vec<Term>> {
        let (story, below) = (self.story, depth.checked_sub(1)?);
        let rule = &story.rules()[rule];
        let is_banned = |origin: &Origin| matches!(origin, Origin::New(item) if !story.item(item).is_some_and(|item: &Item| item.is_allowed_in(self.area)));
        if rule.origins.iter().any(is_banned) {
            return None;
        }
        rule.regress(output, need, story)
            .filter(|inputs| inputs.iter().all(|input| self.can_have(input, below)))
    }

    /// The rules whose main output could meet the need, each with its inputs.
    pub fn ways_to(&mut self, need: &Term, depth: usize) -> Vec<(usize, Vec<Term>)> {
        let main = self.story.yielding(&need.kind).iter().filter(|(_, output)| *output == 0);
        main.filter_map(|&(rule, _)| Some((rule, self.inputs_for(rule, 0, need, depth)?))).collect()
    }
}
