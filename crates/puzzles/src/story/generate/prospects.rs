//! What could be had within a depth if nothing were ever used up. What fails here is impossible.

use std::{collections::BTreeSet, rc::Rc};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::story::{
    Area, Form, Name, Rule, Story, Term, rule::Origin, supply::Supply, world::Object,
};

/// A term that a rule or a goal asks for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::story) struct Want(usize);

/// Such a term, narrowed to one item.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::story) struct Need(usize);

/// A rule of which an output could meet a need, and what its inputs must then be.
#[derive(Clone)]
pub(in crate::story) struct Way {
    pub rule: usize,
    pub is_main: bool,
    pub inputs: Rc<[Want]>,
}

struct Known {
    term: Term,
    spawn: Option<Form>,
    ways: Option<Rc<[Way]>>,
    /// For each `Reach`: the greatest depth known to fail, plus one, and the least known to do.
    depths: [(usize, usize); 2],
}

#[derive(Clone, Copy)]
enum Reach {
    Anywhere,
    /// Without leaving the area.
    Near,
}

/// What belongs to the threads of other areas.
#[derive(Default)]
pub(in crate::story) struct Bans {
    pub rules: BTreeSet<usize>,
    pub items: BTreeSet<Name>,
}

impl Bans {
    pub fn allow(&self, rule: &Rule, area: &Area, story: &Story) -> bool {
        let is_allowed = |origin: &Origin| match origin {
            Origin::New(item) => {
                !self.items.contains(item)
                    && story.item(item).is_some_and(|item| item.is_allowed_in(&area.name))
            }
            _ => true,
        };
        !self.rules.contains(&rule.number) && rule.origins.iter().all(is_allowed)
    }
}

pub(in crate::story) struct Prospects<'a> {
    story: &'a Story,
    area: &'a Area,
    pub bans: Bans,
    /// All that this offers is taken to be to hand as well.
    pub granted: Option<Supply<'a>>,
    /// The things that are to hand, by item.
    at_hand: FxHashMap<Name, Vec<Object>>,
    want_index: FxHashMap<Term, Want>,
    wants: Vec<Rc<[Need]>>,
    need_index: FxHashMap<Term, Need>,
    needs: Vec<Known>,
    /// By want, depth and rule number.
    involving: FxHashMap<(Want, usize, usize), bool>,
}

impl<'a> Prospects<'a> {
    pub fn new(story: &'a Story, area: &'a Area, things: impl IntoIterator<Item = Object>) -> Self {
        let mut at_hand = FxHashMap::<Name, Vec<Object>>::default();
        for thing in things {
            at_hand.entry(thing.form.item().clone()).or_default().push(thing);
        }
        Self {
            story,
            area,
            bans: Bans::default(),
            granted: None,
            at_hand,
            want_index: FxHashMap::default(),
            wants: Vec::new(),
            need_index: FxHashMap::default(),
            needs: Vec::new(),
            involving: FxHashMap::default(),
        }
    }

    /// With the scenery of some areas to hand, and the player.
    pub fn among(story: &'a Story, area: &'a Area, areas: &[&Area]) -> Self {
        let scenery =
            areas.iter().flat_map(|area| &area.scenery).map(|item| Form::new(item, story));
        Self::new(
            story,
            area,
            scenery.chain(story.player_forms()).map(|form| Object { form, homes: None }),
        )
    }

    pub fn want(&mut self, term: &Term) -> Want {
        if let Some(&want) = self.want_index.get(term) {
            return want;
        }
        let story = self.story;
        let needs = story
            .items_of(&term.kind)
            .map(|item| self.need(term.narrowed_to(&item.name)))
            .collect();
        self.wants.push(needs);
        *self.want_index.entry(term.clone()).or_insert(Want(self.wants.len() - 1))
    }

    fn need(&mut self, term: Term) -> Need {
        if let Some(&need) = self.need_index.get(&term) {
            return need;
        }
        let story = self.story;
        let item = story
            .item(&term.kind)
            .filter(|item| self.area.can_spawn(item) && !self.bans.items.contains(&item.name));
        let spawn =
            item.map(|item| Form::new(&item.name, story)).filter(|form| form.matches(&term, story));
        let is_given =
            spawn.is_some() || self.granted.as_ref().is_some_and(|granted| granted.offers(&term));
        let things = || {
            self.at_hand
                .get(&term.kind)
                .into_iter()
                .flatten()
                .filter(|thing| thing.form.matches(&term, story))
        };
        let is_there =
            [things().next().is_some(), things().any(|thing| thing.can_be_in(&self.area.name))];
        let depths =
            is_there.map(|is_there| (0, if is_given || is_there { 0 } else { usize::MAX }));
        self.needs.push(Known { term: term.clone(), spawn, ways: None, depths });
        *self.need_index.entry(term).or_insert(Need(self.needs.len() - 1))
    }

    pub fn needs(&self, want: Want) -> Rc<[Need]> {
        self.wants[want.0].clone()
    }

    pub fn term(&self, need: Need) -> &Term {
        &self.needs[need.0].term
    }

    pub fn has_any(&self, item: &str) -> bool {
        self.at_hand.contains_key(item)
    }

    /// A fresh item that may be left in the area and meets the need as it is.
    pub fn spawn(&self, need: Need) -> Option<&Form> {
        self.needs[need.0].spawn.as_ref()
    }

    fn all_ways(&mut self, need: Need) -> Rc<[Way]> {
        if let Some(ways) = &self.needs[need.0].ways {
            return ways.clone();
        }
        let (story, term) = (self.story, self.term(need).clone());
        let way = |&(index, output): &(usize, usize)| {
            let rule = &story.rules()[index];
            let inputs = rule
                .regress(output, &term, story)
                .filter(|_| self.bans.allow(rule, self.area, story))?;
            Some(Way {
                rule: index,
                is_main: output == 0,
                inputs: inputs.iter().map(|input| self.want(input)).collect(),
            })
        };
        let ways: Rc<[Way]> = story.yielding(&term.kind).iter().filter_map(way).collect();
        self.needs[need.0].ways.insert(ways).clone()
    }

    fn can_have(&mut self, want: Want, depth: usize, reach: Reach) -> bool {
        (0..self.wants[want.0].len())
            .any(|index| self.can_meet(self.wants[want.0][index], depth, reach))
    }

    fn can_meet(&mut self, need: Need, depth: usize, reach: Reach) -> bool {
        let (fails_below, works_from) = self.needs[need.0].depths[reach as usize];
        if depth < fails_below || depth >= works_from || depth == 0 {
            return depth >= works_from;
        }
        // A by-product of one branch can serve another, so every output counts here.
        let works = self.all_ways(need).iter().any(|way| self.is_open(way, depth, reach));
        let (fails_below, works_from) = &mut self.needs[need.0].depths[reach as usize];
        if works {
            *works_from = depth.min(*works_from);
        } else {
            *fails_below = (depth + 1).max(*fails_below);
        }
        works
    }

    fn is_open(&mut self, way: &Way, depth: usize, reach: Reach) -> bool {
        depth > 0 && way.inputs.iter().all(|&input| self.can_have(input, depth - 1, reach))
    }

    /// Whether a way could be taken without leaving the area.
    pub fn is_near(&mut self, way: &Way, depth: usize) -> bool {
        self.is_open(way, depth, Reach::Near)
    }

    /// The least depths of its inputs together: a rough measure of the steps that a way takes.
    pub fn labour(&mut self, way: &Way, depth: usize) -> usize {
        let least = |&input: &Want| {
            (0..depth).find(|&below| self.can_have(input, below, Reach::Anywhere)).unwrap_or(depth)
        };
        way.inputs.iter().map(least).sum()
    }

    /// The rules whose main output could meet the need.
    pub fn ways_to(&mut self, need: Need, depth: usize) -> Vec<Way> {
        self.all_ways(need)
            .iter()
            .filter(|way| way.is_main && self.is_open(way, depth, Reach::Anywhere))
            .cloned()
            .collect()
    }

    /// Whether a term could be the main output of a rule.
    fn can_make(&mut self, term: &Term, depth: usize) -> bool {
        let want = self.want(term);
        self.needs(want).iter().any(|&need| !self.ways_to(need, depth).is_empty())
    }

    /// Whether a goal could be met: one term by being made, or several by being had.
    pub fn can_reach(&mut self, goal: &[Term], depth: usize) -> bool {
        let can_have = |term| {
            let want = self.want(term);
            self.can_have(want, depth, Reach::Anywhere)
        };
        goal.iter().all(can_have) && goal.iter().any(|term| self.can_make(term, depth))
    }

    /// Whether some way of meeting a want uses the rule with a number.
    pub fn can_involve(&mut self, want: Want, depth: usize, number: usize) -> bool {
        if let Some(&known) = self.involving.get(&(want, depth, number)) {
            return known;
        }
        let ways: Vec<Way> =
            self.needs(want).iter().flat_map(|&need| self.ways_to(need, depth)).collect();
        let involves = ways.iter().any(|way| {
            self.story.rules()[way.rule].number == number
                || way.inputs.iter().any(|&input| self.can_involve(input, depth - 1, number))
        });
        self.involving.insert((want, depth, number), involves);
        involves
    }

    /// The rules that could be used on the way to the area's goals, by-products included or not.
    pub fn rules_towards_goals(&mut self, with_by_products: bool) -> BTreeSet<usize> {
        /// Properties can combine in very many ways; past this many, the rest are taken as seen.
        const MOST_NEEDS: usize = 100_000;
        let terms = self.area.goals.iter().flat_map(|goal| goal.terms());
        let mut wants: Vec<Want> = terms.map(|term| self.want(&term)).collect();
        let (mut rules, mut seen) = (BTreeSet::new(), FxHashSet::default());
        for depth in (1..=self.area.max_depth).rev() {
            let needs =
                std::mem::take(&mut wants).into_iter().flat_map(|want| self.needs(want).to_vec());
            let needs: Vec<Need> =
                needs.filter(|&need| seen.len() < MOST_NEEDS && seen.insert(need)).collect();
            for need in needs {
                for way in &*self.all_ways(need) {
                    if (way.is_main || with_by_products)
                        && self.is_open(way, depth, Reach::Anywhere)
                    {
                        rules.insert(way.rule);
                        wants.extend(&*way.inputs);
                    }
                }
            }
        }
        rules
    }
}
