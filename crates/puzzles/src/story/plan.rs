//! The planner: from any state, the next useful step, or a proof that there is none.
//!
//! Things of one form in one place are interchangeable, so a state is a count of each such fact,
//! and an action takes some and gives some. Only actions that can lead to a goal are kept. Having
//! more never hurts, so a count that reaches `PLENTY` is taken as endless. That makes the states
//! finite and can only add ways to win: if none is found there is none, and a way that is found is
//! checked with true counts.

use std::{cmp::Reverse, collections::BinaryHeap};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Action, Form, Game, Mode, Name, Place, Story, Thing};
use crate::search::{Budget, Exhausted};

const PLENTY: u8 = 12;
const NEVER: u32 = u32::MAX / 2;

/// What the planner found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Plan {
    /// Doing this brings the open goals nearer. Its inputs may first have to be fetched.
    Next {
        /// What to do.
        action: Action,
        /// Where, if it cannot be done anywhere.
        area: Option<Name>,
    },
    /// There is no open goal.
    Done,
    /// It is proven that the open goals cannot all be reached.
    OutOfReach,
    /// The budget ran out.
    Unknown,
}

/// Plans for all the open goals together, attending to the area `focus` first where it can.
pub fn plan(story: &Story, game: &Game, focus: &str, budget: &mut Budget) -> Plan {
    let Some((_, puzzle)) = game.puzzles().min_by_key(|(area, _)| &***area != focus) else {
        return Plan::Done;
    };
    if game.failure().is_some() {
        return Plan::OutOfReach;
    }
    let leaf = puzzle.remaining().next().filter(|_| game.unplayable(story).is_empty());
    match leaf.and_then(|step| Some((step.rule(story)?, step))) {
        Some((rule, step)) => Plan::Next {
            action: Action { rule, inputs: step.inputs.clone() },
            area: step.area.clone(),
        },
        None if game.mode() == Mode::OwnRules => Plan::OutOfReach,
        None => Net::new(story, game, budget)
            .and_then(|net| net.plan(story, game, budget))
            .unwrap_or(Plan::Unknown),
    }
}

/// A form, and the area that it cannot be carried out of.
type Fact = (Form, Option<Name>);

fn fact_of(thing: &Thing, story: &Story) -> Fact {
    match &thing.place {
        Place::In(area) if !thing.form.is_carryable(story) => {
            (thing.form.clone(), Some(area.clone()))
        }
        _ => (thing.form.clone(), None),
    }
}

struct Move {
    rule: usize,
    area: Option<Name>,
    takes: Vec<usize>,
    gives: Vec<usize>,
}

/// Counts are indexed by the open goals, which are facts that nothing takes, and then by `facts`.
struct Net {
    goals: usize,
    facts: Vec<Fact>,
    index: FxHashMap<Fact, usize>,
    moves: Vec<Move>,
    start: Vec<u8>,
    /// Whether a fact bears on a goal. The others are not counted.
    matters: Vec<bool>,
}

impl Net {
    fn new(story: &Story, game: &Game, budget: &mut Budget) -> Result<Self, Exhausted> {
        let goals = game.puzzles().count();
        let mut net = Self {
            goals,
            facts: Vec::new(),
            index: FxHashMap::default(),
            moves: Vec::new(),
            start: Vec::new(),
            matters: Vec::new(),
        };
        let present: Vec<usize> =
            game.things_in_reach().map(|(_, thing)| net.intern(fact_of(thing, story))).collect();
        let mut done = 0;
        while done < net.facts.len() {
            let known = net.facts.len();
            for rule in (0..story.rules().len()).filter(|&rule| story.rules()[rule].fails.is_none())
            {
                net.ground(story, game, rule, done..known, budget)?;
            }
            done = known;
        }
        net.keep_what_matters();
        net.start = vec![0; net.matters.len()];
        for fact in present.into_iter().filter(|&fact| net.matters[fact]) {
            net.start[fact] = net.start[fact].saturating_add(1);
        }
        Ok(net)
    }

    fn intern(&mut self, fact: Fact) -> usize {
        *self.index.entry(fact).or_insert_with_key(|fact| {
            self.facts.push(fact.clone());
            self.goals + self.facts.len() - 1
        })
    }

    /// Adds every use of a rule on known facts of which at least one is `fresh`.
    fn ground(
        &mut self,
        story: &Story,
        game: &Game,
        index: usize,
        fresh: std::ops::Range<usize>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let rule = &story.rules()[index];
        let mut bindings: Vec<(Vec<usize>, Option<Name>)> = vec![(Vec::new(), None)];
        for term in &rule.inputs {
            let fitting: Vec<usize> = (0..fresh.end)
                .filter(|&fact| !bindings.is_empty() && self.facts[fact].0.matches(term, story))
                .collect();
            budget.spend((bindings.len() * fitting.len()) as u64)?;
            let extend = |(facts, site): &(Vec<usize>, Option<Name>), fact: usize| {
                let own = &self.facts[fact].1;
                (own.is_none() || site.is_none() || own == site)
                    .then(|| ([&facts[..], &[fact]].concat(), site.clone().or(own.clone())))
            };
            bindings = bindings
                .iter()
                .flat_map(|binding| fitting.iter().filter_map(|&fact| extend(binding, fact)))
                .collect();
        }
        for (facts, site) in
            bindings.into_iter().filter(|(facts, _)| facts.iter().any(|fact| fresh.contains(fact)))
        {
            let Some(forms) = rule
                .apply(&facts.iter().map(|&fact| &self.facts[fact].0).collect::<Vec<_>>(), story)
            else {
                continue;
            };
            let can_be_anywhere =
                site.is_none() && forms.iter().any(|form| !form.is_carryable(story));
            for area in if can_be_anywhere {
                game.unlocked().cloned().map(Some).collect()
            } else {
                vec![site]
            } {
                let met = game.puzzles().enumerate().filter(|(_, (_, puzzle))| {
                    forms.iter().any(|form| form.matches(puzzle.goal(), story))
                });
                let mut gives: Vec<usize> = met.map(|(goal, _)| goal).collect();
                gives.extend(forms.iter().map(|form| {
                    self.intern((form.clone(), area.clone().filter(|_| !form.is_carryable(story))))
                }));
                self.moves.push(Move {
                    rule: index,
                    area,
                    takes: facts.iter().map(|fact| self.goals + fact).collect(),
                    gives,
                });
            }
        }
        Ok(())
    }

    fn keep_what_matters(&mut self) {
        self.matters = (0..self.goals + self.facts.len()).map(|fact| fact < self.goals).collect();
        let mut rest = std::mem::take(&mut self.moves);
        loop {
            let count =
                |facts: &[usize], fact: usize| facts.iter().filter(|&&other| other == fact).count();
            let helps = |step: &mut Move| {
                step.gives.iter().any(|&fact| {
                    self.matters[fact] && count(&step.gives, fact) > count(&step.takes, fact)
                })
            };
            let helpful: Vec<Move> = rest.extract_if(.., helps).collect();
            if helpful.is_empty() {
                return;
            }
            for &fact in helpful.iter().flat_map(|step| &step.takes) {
                self.matters[fact] = true;
            }
            self.moves.extend(helpful);
        }
    }

    fn after(&self, counts: &[u8], step: &Move, plenty: u8) -> Option<Vec<u8>> {
        if step.takes.iter().any(|&fact| counts[fact] == 0) {
            return None;
        }
        let mut next = counts.to_vec();
        for &fact in step.takes.iter().filter(|&&fact| counts[fact] < plenty) {
            next[fact] = next[fact].checked_sub(1)?;
        }
        for &fact in step.gives.iter().filter(|&&fact| self.matters[fact]) {
            next[fact] =
                next[fact].saturating_add(1).min(if fact < self.goals { 1 } else { plenty });
        }
        Some(next)
    }

    /// The steps that the goals would take if nothing were used up; `NEVER` is a proof.
    fn estimate(&self, counts: &[u8]) -> u32 {
        let mut costs: Vec<u32> =
            counts.iter().map(|&count| if count > 0 { 0 } else { NEVER }).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for step in self.moves.iter().rev() {
                if step.takes.iter().all(|&fact| costs[fact] < NEVER) {
                    let cost = step
                        .takes
                        .iter()
                        .fold(1, |sum, &fact| (sum + costs[fact]).min(NEVER / 1024));
                    for &fact in &step.gives {
                        changed |= cost < costs[fact];
                        costs[fact] = costs[fact].min(cost);
                    }
                }
            }
        }
        costs[..self.goals].iter().fold(0, |sum, &cost| (sum + cost).min(NEVER))
    }

    fn search(&self, budget: &mut Budget) -> Result<Option<Vec<usize>>, Exhausted> {
        let mut nodes = vec![(self.start.clone(), Vec::new())];
        let mut seen = FxHashSet::from_iter([self.start.clone()]);
        let mut open = BinaryHeap::from([Reverse((0, 0))]);
        while let Some(Reverse((_, node))) = open.pop() {
            let (counts, path) = std::mem::take(&mut nodes[node]);
            for (index, next) in self
                .moves
                .iter()
                .enumerate()
                .filter_map(|(index, step)| Some((index, self.after(&counts, step, PLENTY)?)))
            {
                if !seen.insert(next.clone()) {
                    continue;
                }
                budget.spend(1)?;
                budget.hold(seen.len() * (2 * next.len() + 200))?;
                let (estimate, path) = (self.estimate(&next), [&path[..], &[index]].concat());
                if estimate == 0 {
                    return Ok(Some(path));
                } else if estimate < NEVER {
                    open.push(Reverse((2 * u64::from(estimate) + path.len() as u64, nodes.len())));
                    nodes.push((next, path));
                }
            }
        }
        Ok(None)
    }

    fn wins(&self, path: &[usize]) -> bool {
        let end = path.iter().try_fold(self.start.clone(), |counts, &step| {
            self.after(&counts, &self.moves[step], u8::MAX)
        });
        end.is_some_and(|counts| counts[..self.goals].iter().all(|&count| count > 0))
    }

    fn plan(&self, story: &Story, game: &Game, budget: &mut Budget) -> Result<Plan, Exhausted> {
        let Some(mut path) = self.search(budget)? else { return Ok(Plan::OutOfReach) };
        if !self.wins(&path) {
            return Ok(Plan::Unknown);
        }
        for index in (0..path.len()).rev() {
            let shorter = [&path[..index], &path[index + 1..]].concat();
            if self.wins(&shorter) {
                path = shorter;
            }
        }
        let (first, mut inputs) = (&self.moves[path[0]], Vec::new());
        for &fact in &first.takes {
            let alike = game.things_in_reach().filter(|(id, thing)| {
                !inputs.contains(id) && fact_of(thing, story) == self.facts[fact - self.goals]
            });
            inputs.extend(
                alike.min_by_key(|(_, thing)| thing.place != Place::Held).map(|(id, _)| id),
            );
        }
        Ok(Plan::Next { action: Action { rule: first.rule, inputs }, area: first.area.clone() })
    }
}
