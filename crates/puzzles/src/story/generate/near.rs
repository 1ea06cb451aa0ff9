//! Of two sources that would serve, a puzzle uses the near one.

use itertools::Itertools;

use super::{Draft, Setting};
use crate::story::{Step, Term, ThingId, world::World};

/// A rule with very wide inputs is tried in at most this many ways.
const MOST_BINDINGS: usize = 256;

impl Setting<'_> {
    pub(super) fn use_near_sources(&self, draft: &mut Draft) {
        if draft
            .steps
            .iter()
            .all(|step| step.area.as_ref().is_none_or(|area| *area == self.area.name))
        {
            return;
        }
        let mut world = self.stocked(&self.later, draft);
        for index in 0..draft.steps.len() {
            let (earlier, step) = (&draft.steps[..index], &draft.steps[index]);
            if let Some(nearer) = self.nearer(&world, earlier, step) {
                draft.steps[index] = nearer;
            }
            world.replay(self.story, &draft.steps[index]);
        }
        draft.drop_unused_spawns();
        Step::link(&mut draft.steps);
    }

    /// The step with another source or tool, if that saves a walk and takes no step of its own.
    fn nearer(&self, world: &World, earlier: &[Step], step: &Step) -> Option<Step> {
        let story = self.story;
        let walk = |step: &Step| step.area.as_ref().map_or(0, |area| self.distance(area));
        let (planned_rule, planned) = world.effect_of(story, step).filter(|_| walk(step) > 0)?;
        let is_prepared = |id: &ThingId| earlier.iter().any(|other| other.writes(*id));
        let fitting = |term: &Term| -> Vec<ThingId> {
            let things =
                world.things.iter().filter(|(id, _)| step.inputs.contains(id) || !is_prepared(id));
            things.filter(|(_, thing)| thing.form.matches(term, story)).map(|(id, _)| *id).collect()
        };
        let (bans, mut others) = (self.bans(), Vec::new());
        for &(rule, _) in
            story.yielding(step.outputs[0].1.item()).iter().filter(|(_, output)| *output == 0)
        {
            let rule = &story.rules()[rule];
            if !rule.may_replace(planned_rule) || !bans.allow(rule, self.area, story) {
                continue;
            }
            for inputs in
                rule.inputs.iter().map(fitting).multi_cartesian_product().take(MOST_BINDINGS)
            {
                let Some(effect) = world.effect(story, rule, &inputs, &self.area.name) else {
                    continue;
                };
                let mut altered = effect.altered.iter().zip(&planned.altered);
                if effect.comes_to(&planned)
                    && altered.all(|(one, other)| inputs[one.input] == step.inputs[other.input])
                    && step.inputs.iter().all(|id| inputs.contains(id) || !is_prepared(id))
                    && !effect.outputs.iter().any(|output| self.meets_another_goal(&output.form))
                {
                    others.push(step.recast(&planned, rule, inputs, &effect));
                }
            }
        }
        others.into_iter().min_by_key(walk).filter(|other| walk(other) < walk(step))
    }
}
