//! One attempt at a level: a scout from the far end, and a search that follows the scout's best line.

use super::{
    plan::Plan,
    search::{Means, NodeId, Search},
    style::{Scouting, Style},
    terrain::Terrain,
};
use crate::{
    search::Exhausted,
    sokoban::solve::{
        targets::Motion,
        trips::{Trip, position_key},
    },
};

/// The work that a scout does before its first plan is tried.
const FIRST_SCOUTING: u64 = 20_000;

pub(super) struct Expedition<'a> {
    terrain: &'a Terrain,
    style: Style,
    scout: Search<'a>,
    is_scout_done: bool,
    /// With the scout's node that its plan leads from.
    main: Option<(NodeId, Search<'a>)>,
    /// The work done, and how much of it will have been when the plan is next reviewed.
    pub spent: u64,
    review: u64,
    pub is_over: bool,
}

impl<'a> Expedition<'a> {
    pub fn new(terrain: &'a Terrain, style: Style, means: &mut Means) -> Result<Self, Exhausted> {
        let scout = Search::new(terrain, style, None, means)?;
        Ok(Self {
            terrain,
            style,
            scout,
            is_scout_done: false,
            main: None,
            spent: 0,
            review: FIRST_SCOUTING,
            is_over: false,
        })
    }

    pub fn bytes(&self) -> usize {
        self.scout.bytes() + self.main.as_ref().map_or(0, |(_, main)| main.bytes())
    }

    pub fn progress(&self) -> f32 {
        self.main.as_ref().map_or(0.0, |(_, main)| main.progress())
    }

    /// Examines a position or two, and returns a solution if that finds one.
    pub fn advance(&mut self, means: &mut Means) -> Result<Option<Vec<Trip>>, Exhausted> {
        let before = means.budget.spent();
        // Reviews come at triple the work each time, and the scout has the last third before each.
        let is_scouting =
            !self.is_scout_done && (self.main.is_none() || 9 * self.spent > 7 * self.review);
        let solution =
            if is_scouting { self.advance_scout(means)? } else { self.advance_main(means)? };
        self.spent += means.budget.spent() - before;
        if self.spent >= self.review || is_scouting && self.is_scout_done {
            self.review *= 3;
            self.adopt_plan(means)?;
        }
        Ok(solution)
    }

    fn advance_scout(&mut self, means: &mut Means) -> Result<Option<Vec<Trip>>, Exhausted> {
        let found = self.scout.advance(means)?;
        self.is_scout_done = self.style.scouting == Scouting::None
            || found.is_none_or(|(id, _)| self.scout.boxes(id).is_empty());
        let main = self.main.as_ref().filter(|_| self.style.scouting == Scouting::Spread);
        let meeting =
            found.zip(main).and_then(|((id, key), (_, main))| Some((main.find(key)?, Some(id))));
        Ok(meeting.map(|(main, scout)| self.join(main, scout)))
    }

    fn advance_main(&mut self, means: &mut Means) -> Result<Option<Vec<Trip>>, Exhausted> {
        let found = self.main.as_mut().map(|(_, main)| main.advance(means)).transpose()?.flatten();
        let (Some((id, key)), Some((_, main))) = (found, &self.main) else {
            self.is_over = true;
            return Ok(None);
        };
        let (course, boxes) = (self.terrain.course(self.style.motion), main.boxes(id));
        let is_at_the_start = || {
            let mut floor = self.terrain.floor.clone();
            floor.place(boxes);
            floor.flood(self.terrain.player);
            position_key(boxes, &floor) == key
        };
        let is_done = boxes.iter().all(|&cell| course.is_target[usize::from(cell)])
            && (course.motion == Motion::Push || is_at_the_start());
        let met = self.scout.find(key).filter(|_| self.style.scouting == Scouting::Spread);
        Ok((is_done || met.is_some()).then(|| self.join(id, met)))
    }

    fn adopt_plan(&mut self, means: &mut Means) -> Result<(), Exhausted> {
        let Some((_, best)) = self.scout.best else {
            self.is_over = true;
            return Ok(());
        };
        if self.main.as_ref().is_none_or(|(planned, _)| *planned != best) {
            let (terrain, course) = (self.terrain, self.terrain.course(self.style.motion));
            let (opening, steps) = match self.style.scouting {
                Scouting::None => (&course.targets[..], Vec::new()),
                _ => (self.scout.boxes(best), self.scout.undoing(best)),
            };
            self.main = None;
            let plan =
                Plan::new(&terrain.floor, (course, self.style), opening, &steps, means.budget)?;
            self.main = Some((best, Search::new(terrain, self.style, Some(plan), means)?));
        }
        Ok(())
    }

    fn join(&mut self, main: NodeId, scout: Option<NodeId>) -> Vec<Trip> {
        let own = self.main.as_mut().map(|(_, search)| search.trips(main));
        let mut halves = [own, scout.map(|id| self.scout.trips(id))];
        halves.swap(0, self.style.motion as usize);
        halves.into_iter().flatten().flatten().collect()
    }
}
