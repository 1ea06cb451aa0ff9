//! The ways in which the search might get a thing, in the order to try them.

use rand::seq::{IndexedRandom, SliceRandom};

use super::{
    prospects::{Need, Want, Way},
    search::{Errand, Search, State},
};
use crate::{
    search::Random,
    story::{Form, ThingId, world::Object},
};

pub(super) enum Choice {
    Reuse(ThingId),
    Make(Need, Way),
    Spawn(Form),
}

impl Search<'_> {
    /// By what exists, by a rule, by spawning, and last by a rule that takes a walk to another
    /// area. Once the puzzle is long enough, spawning comes before all rules, and short ways
    /// before long ones.
    pub fn choices(&mut self, errand: &Errand, state: &State, random: &mut Random) -> Vec<Choice> {
        let mut needs = self.prospects.needs(errand.want).to_vec();
        needs.shuffle(random);
        needs.sort_by_key(|&need| !self.prospects.has_any(&self.prospects.term(need).kind));
        let must_be_made = !errand.owes.is_empty() || errand.is_goal() && self.goal.len() == 1;
        let reusable = needs.iter().filter(|_| !must_be_made);
        let mut reuses: Vec<(usize, ThingId)> =
            reusable.flat_map(|&need| self.reuses(need, errand, state)).collect();
        reuses.shuffle(random);
        reuses.sort_by_key(|(distance, _)| *distance);
        if self.aim.is_thrifty
            && errand.is_kept
            && reuses.first().is_some_and(|(distance, _)| *distance == 0)
        {
            needs.clear();
        }

        let is_short = state.planned < self.aim.target;
        let (mut makes, mut spawns) = (Vec::new(), Vec::new());
        // To need a thing in order to get that same thing would be no puzzle.
        for need in needs.into_iter().filter(|&need| !errand.serves(need)) {
            if state.planned < self.setting.area.step_limits().1 {
                let mut ways = self.prospects.ways_to(need, errand.depth);
                ways.retain(|way| !self.is_spent(way.rule, state));
                ways.shuffle(random);
                for way in ways {
                    let labour =
                        if is_short { 0 } else { self.prospects.labour(&way, errand.depth) };
                    // The routes to a goal are different puzzles, not rival sources.
                    let walk =
                        if errand.is_goal() { 0 } else { self.walk_for(&way, errand.depth, state) };
                    makes.push(((walk, labour), Choice::Make(need, way)));
                }
            }
            let spawn = self.prospects.spawn(need).filter(|_| !must_be_made && !errand.is_goal());
            spawns.extend(
                spawn.filter(|form| self.may_spawn(form, state)).cloned().map(Choice::Spawn),
            );
        }
        makes.retain(|((walk, _), _)| *walk == 0 || spawns.is_empty() || !self.aim.stays_near);
        makes.sort_by_key(|(cost, _)| *cost);
        let later = makes.split_off(makes.partition_point(|((walk, _), _)| is_short && *walk == 0));
        let unranked = |makes: Vec<(_, Choice)>| makes.into_iter().map(|(_, choice)| choice);
        let reuses = reuses.into_iter().map(|(_, id)| Choice::Reuse(id));
        reuses.chain(unranked(makes)).chain(spawns).chain(unranked(later)).collect()
    }

    /// The things that meet a need as they are, each with its distance.
    fn reuses(&self, need: Need, errand: &Errand, state: &State) -> Vec<(usize, ThingId)> {
        let (term, siblings) =
            (self.prospects.term(need), &state.standing[state.standing.len() - errand.siblings..]);
        let meets_siblings = |object: &Object| {
            let others = siblings.iter().filter_map(|&id| self.thing(id, state));
            let mut homes = others.filter_map(|(other, _)| other.homes.as_ref());
            errand.is_goal() || homes.all(|homes| homes.iter().any(|home| object.can_be_in(home)))
        };
        let is_free = |id| {
            if errand.is_altered { !self.is_spoken_for(id, state) } else { !siblings.contains(&id) }
        };
        self.things(&term.kind, state)
            .filter(|(id, thing)| is_free(*id) && thing.height <= errand.depth)
            .filter(|(_, thing)| {
                thing.object.form.matches(term, self.setting.story) && meets_siblings(&thing.object)
            })
            .map(|(id, thing)| (self.setting.distance_to(&thing.object), id))
            .collect()
    }

    fn may_spawn(&self, form: &Form, state: &State) -> bool {
        let sort = |form: &Form| self.setting.story.item(form.item()).map(|item| &item.spawn_on);
        let room = sort(form).map_or(0, |sort| self.setting.area.room_on(sort));
        let taken = || state.spawns.iter().filter(|(_, other)| sort(other) == sort(form)).count();
        !self.is_spoiler(form, false) && (room > state.spawns.len() || room > taken())
    }

    /// How far from the area the things stand that a way needs.
    fn walk_for(&mut self, way: &Way, depth: usize, state: &State) -> usize {
        if self.setting.open_areas.len() == 1 || self.prospects.is_near(way, depth) {
            return 0;
        }
        let walk_to = |&need: &Need| {
            let things = self.things(&self.prospects.term(need).kind, state);
            let nearest = things.map(|(_, thing)| self.setting.distance_to(&thing.object)).min();
            nearest.filter(|_| self.prospects.spawn(need).is_none())
        };
        let walk_for = |&want: &Want| self.prospects.needs(want).iter().filter_map(walk_to).min();
        way.inputs.iter().filter_map(walk_for).fold(1, usize::max)
    }

    /// Gives each owed rule to one of the wants that it could be used for.
    pub fn share_out(
        &mut self,
        owed: &[usize],
        wants: &[Want],
        depth: usize,
        random: &mut Random,
    ) -> Option<Vec<Vec<usize>>> {
        let mut shares = vec![Vec::new(); wants.len()];
        for &rule in owed {
            let able: Vec<usize> = (0..wants.len())
                .filter(|&at| self.prospects.can_involve(wants[at], depth, rule))
                .collect();
            shares[*able.choose(random)?].push(rule);
        }
        Some(shares)
    }
}
