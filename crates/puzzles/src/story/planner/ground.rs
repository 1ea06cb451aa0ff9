//! Builds the net: every use of a rule on objects that can come to exist, if it bears on a goal.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Deed, ENDLESS, Fact, Move, Net, Problem};
use crate::{
    search::{Budget, Exhausted},
    story::{
        Name, Story,
        world::{Effect, Object},
    },
};

struct Grounding<'a> {
    story: &'a Story,
    problem: &'a Problem<'a>,
    facts: Vec<Fact>,
    index: FxHashMap<Fact, usize>,
    moves: Vec<Move>,
    /// For each rule and input, the facts so far that match it.
    fitting: FxHashMap<usize, Vec<Vec<usize>>>,
}

impl Net {
    pub fn new(story: &Story, problem: &Problem, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut all = Grounding {
            story,
            problem,
            facts: (0..problem.goals.len()).map(Fact::Goal).collect(),
            index: FxHashMap::default(),
            moves: Vec::new(),
            fitting: FxHashMap::default(),
        };
        // Sorted, so that the way that is found does not depend on the things' ids.
        let present = problem.world.things.values().sorted().map(|object| (object, 1));
        let present = present.chain(problem.endless.iter().map(|object| (object, ENDLESS)));
        let present: Vec<(usize, u8)> = present
            .map(|(object, amount)| (all.intern(Fact::Thing(object.clone())), amount))
            .collect();
        let mut next = 0;
        while next < all.facts.len() {
            all.use_fact(next, budget)?;
            next += 1;
        }
        all.add_finishes(budget)?;

        let mut start: Vec<u8> =
            all.facts.iter().map(|fact| u8::from(matches!(fact, Fact::Use(_)))).collect();
        for (fact, amount) in present {
            start[fact] = start[fact].saturating_add(amount);
        }
        Ok(Self::of_what_matters(problem.goals.len(), all.facts, all.moves, &start))
    }

    fn of_what_matters(goals: usize, facts: Vec<Fact>, moves: Vec<Move>, start: &[u8]) -> Self {
        let givers = by_fact(facts.len(), &moves, |step| &step.gains);
        let mut kept: Vec<usize> = (0..goals).collect();
        let mut numbers: Vec<Option<usize>> =
            (0..facts.len()).map(|fact| (fact < goals).then_some(fact)).collect();
        let (mut helps, mut next) = (vec![false; moves.len()], 0);
        while let Some(&fact) = kept.get(next) {
            for &giver in &givers[fact] {
                helps[giver] = true;
                for &(needed, _) in &moves[giver].needs {
                    numbers[needed].get_or_insert_with(|| {
                        kept.push(needed);
                        kept.len() - 1
                    });
                }
            }
            next += 1;
        }
        let renumbered = |(mut step, _): (Move, bool)| {
            for amounts in [&mut step.needs, &mut step.gains, &mut step.losses] {
                amounts
                    .retain_mut(|(fact, _)| numbers[*fact].map(|number| *fact = number).is_some());
            }
            for input in step.deed.iter_mut().flat_map(|deed| &mut deed.inputs) {
                *input = numbers[*input].expect("what a move needs is kept");
            }
            step
        };
        let moves: Vec<Move> =
            moves.into_iter().zip(helps).filter(|(_, helps)| *helps).map(renumbered).collect();
        Self {
            goals,
            start: kept.iter().map(|&fact| start[fact]).collect(),
            facts: kept.iter().map(|&fact| facts[fact].clone()).collect(),
            takers: by_fact(kept.len(), &moves, |step| &step.needs),
            givers: by_fact(kept.len(), &moves, |step| &step.gains),
            moves,
        }
    }
}

fn by_fact(facts: usize, moves: &[Move], of: fn(&Move) -> &Vec<(usize, u8)>) -> Vec<Vec<usize>> {
    let mut lists = vec![Vec::new(); facts];
    for (index, step) in moves.iter().enumerate() {
        for &(fact, _) in of(step) {
            lists[fact].push(index);
        }
    }
    lists
}

impl Move {
    fn new(deed: Option<Deed>, takes: &[usize], gives: &[usize]) -> Self {
        let beyond = |these: &[usize], those: &[usize]| {
            let count =
                |facts: &[usize], fact| facts.iter().filter(|&&other| other == fact).count() as u8;
            let distinct = (0..these.len()).filter(|&at| !these[..at].contains(&these[at]));
            let excess = |at: usize| {
                (these[at], count(these, these[at]).saturating_sub(count(those, these[at])))
            };
            distinct.map(excess).filter(|&(_, amount)| amount > 0).collect()
        };
        Self {
            deed,
            needs: beyond(takes, &[]),
            gains: beyond(gives, takes),
            losses: beyond(takes, gives),
        }
    }
}

impl Grounding<'_> {
    fn intern(&mut self, fact: Fact) -> usize {
        *self.index.entry(fact).or_insert_with_key(|fact| {
            self.facts.push(fact.clone());
            self.facts.len() - 1
        })
    }

    fn object(&self, fact: usize) -> Option<&Object> {
        if let Fact::Thing(object) = &self.facts[fact] { Some(object) } else { None }
    }

    /// Adds every use of a rule on this fact together with earlier ones.
    fn use_fact(&mut self, fact: usize, budget: &mut Budget) -> Result<(), Exhausted> {
        let (story, Some(object)) = (self.story, self.object(fact).cloned()) else { return Ok(()) };
        let uses = story.taking(object.form.item());
        budget.spend(uses.len() as u64 / 16)?;
        for &(index, input) in uses {
            let rule = &story.rules()[index];
            if !object.form.matches(&rule.inputs[input], story)
                || rule.lock.is_some()
                    && self.problem.locks.is_some_and(|locks| !locks.contains(&rule.number))
                || rule.once && self.problem.world.spent.contains(&rule.key)
            {
                continue;
            }
            let fitting =
                self.fitting.entry(index).or_insert_with(|| vec![Vec::new(); rule.inputs.len()]);
            fitting[input].push(fact);
            if fitting.iter().any(Vec::is_empty) {
                continue;
            }
            let (fitting, only) = (std::mem::take(fitting), [fact]);
            let choices =
                |at: usize| if at == input { &only[..] } else { &fitting[at] }.iter().copied();
            for inputs in (0..rule.inputs.len()).map(choices).multi_cartesian_product() {
                budget.spend(1)?;
                self.add_moves(index, &inputs);
            }
            self.fitting.insert(index, fitting);
            budget.hold(self.moves.len() * 400)?;
        }
        Ok(())
    }

    /// One move, or one for each area if it leaves behind something that cannot be carried.
    fn add_moves(&mut self, rule: usize, inputs: &[usize]) {
        let objects: SmallVec<[&Object; 4]> =
            inputs.iter().filter_map(|&fact| self.object(fact)).collect();
        let is_possible = |area: &&Name| objects.iter().all(|object| object.can_be_in(area));
        let mut effects = SmallVec::<[(&Name, Effect); 1]>::new();
        for area in self.problem.areas.iter().filter(is_possible) {
            match Effect::in_brief(self.story, &self.story.rules()[rule], &objects, area) {
                Some(effect)
                    if effects.iter().all(|(_, known)| known.outputs != effect.outputs) =>
                {
                    let is_free = effect.site.is_none();
                    effects.push((area, effect));
                    if is_free {
                        break;
                    }
                }
                _ => break,
            }
        }
        drop(objects);
        for (site, effect) in effects {
            self.add_move(Deed { rule, site: site.clone(), inputs: inputs.to_vec() }, effect);
        }
    }

    fn add_move(&mut self, deed: Deed, effect: Effect) {
        let (story, problem) = (self.story, self.problem);
        let rule = &story.rules()[deed.rule];
        let is_met = |goal: &usize| match &problem.goals[*goal][..] {
            [term] => effect.outputs.iter().any(|output| output.form.matches(term, story)),
            _ => false,
        };
        let mut gives: Vec<usize> = (0..problem.goals.len()).filter(is_met).collect();
        let kept = effect
            .outputs
            .into_iter()
            .filter(|output| problem.only.is_none_or(|only| only.contains(output)));
        gives.extend(kept.map(|output| self.intern(Fact::Thing(output))));
        let mut takes = deed.inputs.clone();
        takes.extend(rule.once.then(|| self.intern(Fact::Use(rule.number))));
        self.moves.push(Move::new(Some(deed), &takes, &gives));
    }

    fn add_finishes(&mut self, budget: &mut Budget) -> Result<(), Exhausted> {
        for (goal, terms) in
            self.problem.goals.iter().enumerate().filter(|(_, terms)| terms.len() > 1)
        {
            let fitting = |term| {
                let fits = |fact: &usize| {
                    self.object(*fact).is_some_and(|object| object.form.matches(term, self.story))
                };
                (0..self.facts.len()).filter(fits).collect::<Vec<_>>()
            };
            for takes in terms.iter().map(fitting).multi_cartesian_product() {
                budget.spend(1)?;
                budget.hold(self.moves.len() * 400)?;
                self.moves.push(Move::new(None, &takes, &[&takes[..], &[goal]].concat()));
            }
        }
        Ok(())
    }
}
