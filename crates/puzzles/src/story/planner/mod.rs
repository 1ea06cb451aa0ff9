//! The planner: a way from any world to some goals, the shortest if need be, or a proof of none.
//!
//! Equal objects are interchangeable, so a state is a count of each, and an action takes some and
//! gives some: a Petri net. Only actions that can lead to a goal are kept.

mod estimate;
mod ground;
mod search;

use rustc_hash::FxHashSet;

use super::{
    Name, Step, Story, Term, ThingId,
    world::{Object, World},
};
use crate::search::{Budget, Exhausted};

/// Having more never hurts, so a count that gets here is taken as endless. That makes the states
/// finite and can only add ways to win: if none is found there is none, and a way that is found is
/// checked with true counts.
const PLENTY: u8 = 12;
/// A count that really is endless.
const ENDLESS: u8 = u8::MAX;

pub(super) struct Problem<'a> {
    pub world: &'a World,
    pub goals: &'a [Vec<Term>],
    /// Where the player can go. An action that could be done in several is done in the first.
    pub areas: &'a [Name],
    /// What there is any amount of, besides the world's things.
    pub endless: &'a [Object],
    /// If present, all other objects are lost as they are made. "None" is then no proof.
    pub only: Option<&'a FxHashSet<Object>>,
    /// If present, the only rules with a lock that may be used, by number. A whole board to solve is
    /// no short cut.
    pub locks: Option<&'a [usize]>,
}

impl<'a> Problem<'a> {
    pub fn new(world: &'a World, goals: &'a [Vec<Term>], areas: &'a [Name]) -> Self {
        Self { world, goals, areas, endless: &[], only: None, locks: None }
    }
}

/// Something that is counted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Fact {
    /// That a goal has been met. The goals come first, and nothing takes them.
    Goal(usize),
    /// The single use of the rule with this number.
    Use(usize),
    Thing(Object),
}

/// A rule on particular objects.
#[derive(Clone)]
struct Deed {
    rule: usize,
    site: Name,
    /// Indices of facts.
    inputs: Vec<usize>,
}

#[derive(Clone)]
struct Move {
    /// Absent if it only notes that a goal of several terms holds, which takes no step.
    deed: Option<Deed>,
    /// Facts, each with an amount.
    needs: Vec<(usize, u8)>,
    gains: Vec<(usize, u8)>,
    losses: Vec<(usize, u8)>,
}

/// Indices of moves.
pub(super) type Path = Vec<usize>;

#[derive(Clone)]
pub(super) struct Net {
    goals: usize,
    facts: Vec<Fact>,
    moves: Vec<Move>,
    start: Vec<u8>,
    /// For each fact, the moves that need it.
    takers: Vec<Vec<usize>>,
    /// For each fact, the moves that leave more of it.
    givers: Vec<Vec<usize>>,
}

/// Why goals that could be met cannot be: one rule uses up what another needs.
pub(super) struct Shortage {
    pub fact: Fact,
    pub spender: usize,
    /// Absent if it is the goal itself that needs it.
    pub needer: Option<usize>,
}

impl Net {
    /// The counts after a move, if it can be made. Those that have reached `plenty` stay there.
    fn after(&self, counts: &[u8], step: &Move, plenty: u8) -> Option<Vec<u8>> {
        if step.needs.iter().any(|&(fact, amount)| counts[fact] < amount.min(plenty)) {
            return None;
        }
        let mut next = counts.to_vec();
        for &(fact, amount) in step.losses.iter().filter(|(fact, _)| counts[*fact] < plenty) {
            next[fact] -= amount;
        }
        for &(fact, amount) in step.gains.iter().filter(|(fact, _)| counts[*fact] < plenty) {
            let most = if fact < self.goals { 1 } else { plenty.min(ENDLESS - 1) };
            next[fact] = next[fact].saturating_add(amount).min(most);
        }
        Some(next)
    }

    fn is_won(&self, counts: &[u8]) -> bool {
        counts[..self.goals].iter().all(|&count| count > 0)
    }

    /// The path without one move and all that then become impossible, if it still wins.
    fn without(&self, path: &[usize], left_out: Option<usize>) -> Option<Path> {
        let (mut counts, mut kept) = (self.start.clone(), Vec::new());
        for (_, &step) in path.iter().enumerate().filter(|(index, _)| Some(*index) != left_out) {
            if let Some(next) = self.after(&counts, &self.moves[step], ENDLESS) {
                counts = next;
                kept.push(step);
            }
        }
        self.is_won(&counts).then_some(kept)
    }

    /// A path that wins with true counts, less every move that it can do without.
    fn trimmed(&self, path: &[usize]) -> Option<Path> {
        let (mut path, mut index) = (self.without(path, None)?, 0);
        while index < path.len() {
            match self.without(&path, Some(index)) {
                Some(shorter) => path = shorter,
                None => index += 1,
            }
        }
        Some(path)
    }

    /// How many steps a path has.
    pub fn length(&self, path: &[usize]) -> usize {
        path.iter().filter(|&&step| self.moves[step].deed.is_some()).count()
    }

    /// Any way to win. `None` is a proof.
    pub fn any_way(&self, budget: &mut Budget) -> Result<Option<Path>, Exhausted> {
        self.search(None, budget)?.map(|path| self.trimmed(&path).ok_or(Exhausted)).transpose()
    }

    /// A way of fewer steps than given. `None` is a proof.
    pub fn way_under(&self, steps: usize, budget: &mut Budget) -> Result<Option<Path>, Exhausted> {
        let Some(most) = steps.checked_sub(1) else { return Ok(None) };
        Ok(self.search(Some(most), budget)?.and_then(|path| self.trimmed(&path)))
    }

    /// The shortest way of fewer steps than given that the budget is enough to find.
    pub fn best_under(&self, steps: usize, budget: &mut Budget) -> Option<Path> {
        let mut best = self.way_under(steps, budget).ok()??;
        while let Ok(Some(shorter)) = self.way_under(self.length(&best), budget) {
            best = shorter;
        }
        Some(best)
    }

    /// Plays a path in the world that the net was made from. Of equal things, one that
    /// `is_preferred` is taken.
    pub fn enact(
        &self,
        story: &Story,
        world: &mut World,
        path: &[usize],
        is_preferred: impl Fn(ThingId) -> bool,
    ) -> Option<Vec<Step>> {
        let mut steps = Vec::new();
        for deed in path.iter().filter_map(|&step| self.moves[step].deed.as_ref()) {
            let mut inputs = Vec::new();
            for &fact in &deed.inputs {
                let Fact::Thing(object) = &self.facts[fact] else { return None };
                let alike = world
                    .things
                    .iter()
                    .filter(|(id, thing)| *thing == object && !inputs.contains(*id));
                inputs.push(alike.map(|(id, _)| *id).min_by_key(|&id| !is_preferred(id))?);
            }
            steps.push(world.enact(story, &story.rules()[deed.rule], inputs, &deed.site)?);
        }
        Step::link(&mut steps);
        Some(steps)
    }

    /// For a net that cannot be won: a fact with which it could, if that were never used up.
    pub fn shortage(&self, budget: &mut Budget) -> Option<Shortage> {
        let loses = |step: &Move, fact| step.losses.iter().any(|&(lost, _)| lost == fact);
        let mut found = Vec::new();
        for fact in
            (0..self.facts.len()).filter(|&fact| self.moves.iter().any(|step| loses(step, fact)))
        {
            let mut generous = self.clone();
            for step in &mut generous.moves {
                step.losses.retain(|&(lost, _)| lost != fact);
            }
            let Ok(path) = generous.any_way(budget) else { break };
            let (mut counts, mut spender) = (self.start.clone(), None);
            for step in path.iter().flatten().map(|&step| &self.moves[step]) {
                let rule = step.deed.as_ref().map(|deed| deed.rule);
                let Some(next) = self.after(&counts, step, ENDLESS) else {
                    let fact = self.facts[fact].clone();
                    found.extend(spender.map(|spender| Shortage { fact, spender, needer: rule }));
                    break;
                };
                counts = next;
                spender = rule.filter(|_| loses(step, fact)).or(spender);
            }
        }
        // Two rules that want one key say more than the rule that would have to give it twice.
        found.into_iter().min_by_key(|shortage| shortage.needer == Some(shortage.spender))
    }
}
