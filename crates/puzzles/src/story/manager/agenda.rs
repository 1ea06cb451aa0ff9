//! The steps of all the open puzzles as one plan. One puzzle may use a tool that another makes.

use std::collections::BTreeMap;

use super::{Game, Place, Status, Thing};
use crate::story::{Form, Name, Step, Story, Term, ThingId, world::World};

/// An open puzzle's area, and the index of one of its steps.
pub(super) type Entry = (Name, usize);

/// What comes of playing the remaining steps.
pub(super) struct Projection {
    pub world: World,
    order: Vec<Entry>,
    /// The areas whose goals this does not meet.
    pub unmet: Vec<Name>,
}

impl Game {
    /// The remaining steps, in an order that wins.
    pub(super) fn agenda(&self) -> Vec<(&Name, usize, &Step)> {
        let steps = self.puzzles().flat_map(|(area, puzzle)| {
            puzzle.steps.iter().enumerate().map(move |(index, step)| (area, index, step))
        });
        let mut agenda: Vec<_> = steps.filter(|(.., step)| !step.is_done).collect();
        agenda.sort_by_key(|(.., step)| step.turn);
        agenda
    }

    /// Plays `first`, and then again and again the earliest step that can be played.
    pub(super) fn project(&self, story: &Story, first: Option<&Entry>) -> Projection {
        let (mut world, mut pending, mut order) = (self.world(story), self.agenda(), Vec::new());
        let mut unmet: Vec<_> =
            self.puzzles().map(|(area, puzzle)| (area, puzzle.terms())).collect();
        pending.sort_by_key(|&(area, index, _)| {
            first.is_none_or(|first| (area, index) != (&first.0, first.1))
        });
        loop {
            let playable = pending.iter().position(|&(area, _, step)| {
                let is_before = |&(other, index, _): &(&Name, usize, &Step)| {
                    other == area && step.after.contains(&index)
                };
                !pending.iter().any(is_before) && world.replay(story, step).is_some()
            });
            let Some((area, index, step)) = playable.map(|at| pending.remove(at)) else { break };
            order.push((area.clone(), index));
            let outputs: Vec<ThingId> = step.output_ids().collect();
            unmet.retain(|(_, goal)| world.meeting(story, goal, &outputs).is_none());
            pending.retain(|(area, ..)| unmet.iter().any(|(other, _)| other == area));
        }
        Projection {
            world,
            order,
            unmet: unmet.into_iter().map(|(area, _)| area.clone()).collect(),
        }
    }

    /// The areas whose remaining steps cannot be played, or do not end in the goal.
    pub(in crate::story) fn unplayable(&self, story: &Story) -> Vec<Name> {
        self.project(story, None).unmet
    }

    /// Notes which steps must wait for another puzzle: those that cannot be played first, or would
    /// then take from it something that it needs.
    pub(super) fn mark_held_up(&mut self, story: &Story) {
        let mut held_up = Vec::new();
        if self.puzzles().count() > 1 {
            let broken = self.unplayable(story);
            for (area, puzzle) in self.puzzles().filter(|(area, _)| !broken.contains(area)) {
                held_up.extend(puzzle.own_leaves().map(|(index, _)| (area.clone(), index)).filter(
                    |leaf| {
                        let Projection { order, unmet, .. } = self.project(story, Some(leaf));
                        order.first() != Some(leaf) || unmet != broken
                    },
                ));
            }
        }
        for (area, puzzle) in self.puzzles_mut() {
            for (index, step) in puzzle.steps.iter_mut().enumerate() {
                step.is_held_up = held_up.contains(&(area.clone(), index));
            }
        }
    }

    /// Orders the agenda so that it begins with a leaf.
    pub(super) fn bring_forward(&mut self, story: &Story, leaf: &Entry) {
        if self.puzzles().count() > 1 {
            let order = self.project(story, Some(leaf)).order;
            for (area, puzzle) in self.puzzles_mut() {
                for (index, step) in puzzle.steps.iter_mut().enumerate() {
                    let turn = order.iter().position(|entry| (&entry.0, entry.1) == (area, index));
                    step.turn = turn.unwrap_or(order.len());
                }
            }
        }
    }

    /// This game with linked steps in place of its remaining ones, if they win all its open goals.
    pub(super) fn with_steps(mut self, story: &Story, steps: &[Step]) -> Option<Self> {
        let goals: Vec<Vec<Term>> = self.puzzles().map(|(_, puzzle)| puzzle.terms()).collect();
        let owners = owners(story, self.world(story), &goals, steps);
        for (goal, (_, puzzle)) in self.puzzles_mut().enumerate() {
            let own = steps.iter().enumerate().filter(|(turn, _)| owners[*turn] == Some(goal));
            puzzle.replace_remaining(own.map(|(turn, step)| {
                let mut step = step.clone();
                (step.turn, step.is_held_up) = (turn, false);
                step
            }));
        }
        self.unplayable(story).is_empty().then_some(self)
    }

    /// The steps that could be done out of turn with what another puzzle has prepared, as a pail
    /// that was filled for one purpose serves another.
    pub(super) fn out_of_turn(&self) -> impl Iterator<Item = (&Name, usize, &Step)> {
        self.agenda().into_iter().filter(|&(area, _, step)| {
            let others = self
                .puzzles()
                .filter(|(other, _)| *other != area)
                .flat_map(|(_, puzzle)| &puzzle.steps);
            others
                .filter(|other| other.is_done)
                .any(|other| step.inputs.iter().any(|&id| other.writes(id)))
        })
    }

    /// This game with its remaining steps dealt out afresh so that one comes first, if they still win.
    pub(super) fn beginning_with(&self, story: &Story, first: &Step) -> Option<Self> {
        let mut pending: Vec<&Step> = self.agenda().into_iter().map(|(.., step)| step).collect();
        pending.sort_by_key(|&step| !std::ptr::eq(step, first));
        let (mut world, mut steps) = (self.world(story), Vec::new());
        while let Some(next) = pending.iter().position(|step| world.replay(story, step).is_some()) {
            steps.push(pending.remove(next).clone());
        }
        Step::link(&mut steps);
        self.clone().with_steps(story, &steps)
    }

    /// Gives the other open puzzles what they were waiting for from an area's, as it would have
    /// been. Returns all the things that they count on.
    pub(super) fn hand_over(&mut self, area: &Name) -> Vec<ThingId> {
        let mut coming = BTreeMap::<ThingId, (&Form, &Name)>::new();
        let mut promised = BTreeMap::<ThingId, Option<Thing>>::new();
        for (owner, _, step) in self.agenda() {
            if owner == area {
                let site = step.area.as_ref().unwrap_or(area);
                coming.extend(step.outputs.iter().map(|(id, form)| (*id, (form, site))));
                continue;
            }
            for id in step.inputs.iter().copied().chain(step.output_ids()) {
                let thing = |&(form, site): &(&Form, &Name)| {
                    let place =
                        self.thing(id).map_or(Place::In(site.clone()), |thing| thing.place.clone());
                    Thing { form: form.clone(), place }
                };
                promised.entry(id).or_insert_with(|| coming.get(&id).map(thing));
            }
        }
        let counted_on = promised.keys().copied().collect();
        self.things.extend(promised.into_iter().filter_map(|(id, thing)| Some((id, thing?))));
        counted_on
    }

    /// Undoes all that an area's puzzle spawned, made, changed or used up, and leaves the area
    /// waiting for a different one. Other open puzzles stay, with any tool that they were to have
    /// from this one, and so does what earlier areas gave.
    pub fn discard_puzzle(&mut self, area: &str) {
        if self.puzzle(area).is_none() {
            return;
        }
        let counted_on = self.hand_over(&area.into());
        let Some(Status::Open(puzzle)) = self.set_status(area, Status::Waiting) else { return };
        self.regenerations += 1;
        let is_needed = |game: &Self, id| {
            counted_on.contains(&id) || game.puzzles().any(|(_, other)| other.claims(id))
        };
        for (id, before) in puzzle.undoings {
            match before {
                _ if is_needed(self, id) => None,
                Some(thing) => self.things.insert(id, thing),
                None => self.things.remove(&id),
            };
        }
        for (rule, product) in puzzle.spent {
            if !is_needed(self, product) {
                self.spent.remove(&rule);
            }
        }
    }
}

/// For each step, the first goal to be met that depends on it.
fn owners(
    story: &Story,
    mut world: World,
    goals: &[Vec<Term>],
    steps: &[Step],
) -> Vec<Option<usize>> {
    let (mut owners, mut is_met) = (vec![None; steps.len()], vec![false; goals.len()]);
    for (now, step) in steps.iter().enumerate() {
        world.replay(story, step);
        for (goal, terms) in goals.iter().enumerate() {
            let Some(things) = world.meeting(story, terms, &step.output_ids().collect::<Vec<_>>())
            else {
                continue;
            };
            if std::mem::replace(&mut is_met[goal], true) {
                continue;
            }
            let last_to_write =
                |&id: &ThingId| steps[..=now].iter().rposition(|step| step.writes(id));
            let mut pending: Vec<usize> =
                things.iter().filter_map(last_to_write).chain([now]).collect();
            while let Some(index) = pending.pop() {
                if owners[index].is_none() {
                    owners[index] = Some(goal);
                    pending.extend(&steps[index].after);
                }
            }
        }
    }
    owners
}
