//! No needless step: a puzzle is a shortest way to its goal, by any rules, with what there is.

use rustc_hash::FxHashSet;

use super::{Draft, Setting, Shortfall};
use crate::{
    search::{Budget, Exhausted},
    story::{
        Form, Name, Step, Term,
        planner::{Net, Problem},
        world::{Object, World},
    },
};

/// What one search for a shorter way may take.
const PROOF_WORK: u64 = 2_500;

/// Runs a search on an allowance of its own, and books what it took.
fn within<T>(
    budget: &mut Budget,
    work: u64,
    search: impl FnOnce(&mut Budget) -> Result<T, Exhausted>,
) -> Result<T, Exhausted> {
    let mut allowance = budget.fork(work);
    let found = search(&mut allowance);
    // What was found stands, even if the budget is now spent.
    let _ = budget.spend(allowance.spent());
    found
}

impl Setting<'_> {
    /// The shortest way to a draft's goal with its spawns, less those that are then left over.
    /// `None` if that has fewer than `least` steps, or is not one that this area may ask for.
    pub(super) fn shortened(
        &self,
        mut draft: Draft,
        least: usize,
        budget: &mut Budget,
    ) -> Option<Draft> {
        loop {
            let mut world = self.stocked(&self.later, &draft);
            let locks = Step::locks(&draft.steps, self.story);
            let mut shorter = |only: Option<&FxHashSet<Object>>| {
                let goals = std::slice::from_ref(&draft.goal);
                let problem = Problem {
                    only,
                    locks: Some(&locks),
                    ..Problem::new(&world, goals, &self.open_areas)
                };
                within(budget, PROOF_WORK, |budget| {
                    let net = Net::new(self.story, &problem, budget)?;
                    Ok(net.way_under(draft.steps.len(), budget)?.map(|path| (net, path)))
                })
            };
            let found = shorter(None);
            let shortfall = found.is_err().then_some(Shortfall::Unproven);
            // Among very many rules, the likeliest short cut uses only what the puzzle has anyway.
            let found = found.or_else(|_| shorter(Some(&self.objects_met(&draft))));
            let Ok(Some((net, path))) = found else {
                return self.may_ask_for(&draft).then_some(Draft { shortfall, ..draft });
            };
            if net.length(&path) < least {
                return None;
            }
            let was_there = |id| draft.spawns.iter().all(|(spawned, _)| *spawned != id);
            draft.steps = net.enact(self.story, &mut world, &path, was_there)?;
            draft.next_id = world.next_id;
            draft.drop_unused_spawns();
        }
    }

    fn objects_met(&self, draft: &Draft) -> FxHashSet<Object> {
        let mut world = self.stocked(&self.later, draft);
        let mut met: FxHashSet<Object> = world.things.values().cloned().collect();
        for step in &draft.steps {
            world.replay(self.story, step);
            met.extend(step.output_ids().filter_map(|id| world.things.get(&id).cloned()));
        }
        met
    }

    /// A way that the planner found need not keep to the limits that the generator works in.
    fn may_ask_for(&self, draft: &Draft) -> bool {
        let bans = self.bans();
        let is_allowed = |step: &Step| {
            let rule = step.rule(self.story).map(|rule| &self.story.rules()[rule]);
            rule.is_some_and(|rule| bans.allow(rule, self.area, self.story))
                && !self.reserved.iter().any(|thread| step.alters(thread.subject))
        };
        Step::depth(&draft.steps) <= self.area.max_depth
            && draft.steps.iter().all(is_allowed)
            && self.ends_rightly(draft)
    }

    /// The world now, with the scenery that may come within reach before this area is solved.
    fn widened(&self, mut world: World) -> (World, Vec<Name>) {
        let mut areas = self.open_areas.clone();
        for area in &self.opening_meanwhile {
            areas.push(area.name.clone());
            for item in &area.scenery {
                world.add(Object::new(Form::new(item, self.story), &area.name, self.story));
            }
        }
        (world, areas)
    }

    /// The fewest steps in which the other open puzzles can be solved without this one's help.
    pub(super) fn least_for_others(&self, budget: &mut Budget) -> usize {
        let (world, areas) = self.widened(self.now.clone());
        let best = |budget: &mut Budget| {
            let problem = Problem::new(&world, &self.other_goals, &areas);
            let net = Net::new(
                self.story,
                &Problem { locks: Some(&self.other_locks), ..problem },
                budget,
            )?;
            Ok(net.best_under(self.other_steps, budget).map(|path| net.length(&path)))
        };
        let best = (self.other_steps > 0).then(|| within(budget, PROOF_WORK, best).ok()?);
        best.flatten().unwrap_or(self.other_steps)
    }

    /// Whether a draft's things would cut another open puzzle short, or another area's things it.
    pub(super) fn has_shortcut(
        &self,
        draft: &Draft,
        least_for_others: usize,
        budget: &mut Budget,
    ) -> bool {
        if self.other_goals.is_empty() && self.opening_meanwhile.is_empty() {
            return false;
        }
        let (world, areas) = self.widened(self.stocked(&self.now, draft));
        let goals: Vec<Vec<Term>> = self.other_goals.iter().chain([&draft.goal]).cloned().collect();
        let locks = [self.other_locks.clone(), Step::locks(&draft.steps, self.story)].concat();
        let problem = Problem { locks: Some(&locks), ..Problem::new(&world, &goals, &areas) };
        let found = within(budget, PROOF_WORK, |budget| {
            let net = Net::new(self.story, &problem, budget)?;
            net.way_under(least_for_others + draft.steps.len(), budget)
        });
        matches!(found, Ok(Some(_)))
    }
}
