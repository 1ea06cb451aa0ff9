//! The areas that one game uses and the ways between them, drawn under the story's constraints.

use std::collections::{BTreeMap, VecDeque};

use rand::{RngExt, SeedableRng, seq::SliceRandom};
use serde::{Deserialize, Serialize};

use super::{Area, Finding, Name, Story, Topic};
use crate::search::Random;

/// How many areas may be looked at in search of one map.
const DRAWING_WORK: usize = 60_000;

/// The areas of one game, each with those that solving it unlocks.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Map(BTreeMap<Name, Vec<Name>>);

impl Map {
    /// The map of the game with this seed. It is the whole story unless that has `optional` areas
    /// or `exits`.
    pub fn draw(story: &Story, seed: u64) -> Self {
        let drawn = || Self::around(story, seed, None).or_else(|| Self::around(story, 0, None));
        Self::is_drawn(story).then(drawn).flatten().unwrap_or_else(|| Self::whole(story))
    }

    /// Every area, and every way that any game may have.
    pub fn whole(story: &Story) -> Self {
        Self(story.areas().iter().map(|area| (area.name.clone(), area.connects.clone())).collect())
    }

    /// Whether games differ in their maps.
    pub fn is_drawn(story: &Story) -> bool {
        story.areas().iter().any(|area| area.is_optional || area.exits.is_some())
    }

    /// Whether the game has an area.
    pub fn has(&self, area: &str) -> bool {
        self.0.contains_key(area)
    }

    /// Its areas, in the files' order.
    pub fn areas<'a>(&self, story: &'a Story) -> impl Iterator<Item = &'a Area> {
        story.areas().iter().filter(|area| self.has(&area.name))
    }

    /// The areas that solving one unlocks.
    pub fn exits(&self, area: &str) -> &[Name] {
        self.0.get(area).map_or(&[], Vec::as_slice)
    }

    pub(super) fn check(story: &Story) -> Option<Finding> {
        let count = story.settings.areas.map(|count| count.get());
        let required = story.areas().iter().filter(|area| !area.is_optional).count();
        let all = story.areas().len();
        let message = match count {
            Some(count) if count > all => {
                format!("a game cannot use {count} areas of {all}; lower `areas`")
            }
            Some(count) if count < required => format!(
                "a game cannot use only {count} areas, since {required} are not `optional`; mark more so, or raise `areas`"
            ),
            _ if !Self::is_drawn(story) || Self::around(story, 0, None).is_some() => return None,
            _ => "gave up looking for a choice of areas that meets `areas`, `exits`, `needs` and `excludes` together; loosen one".into(),
        };
        Some(story.sources.error(story.sources.start(Topic::Settings), message))
    }

    /// A map that keeps the areas `reached` of an older one, and the ways between them.
    pub(super) fn around(
        story: &Story,
        seed: u64,
        older: Option<(&Self, &[Name])>,
    ) -> Option<Self> {
        let mut random = Random::seed_from_u64(seed ^ u64::from_be_bytes(*b"the map."));
        let keeps = |map: &Self| {
            older.is_none_or(|(older, reached)| {
                reached.iter().all(|area| {
                    let mut taken = older.exits(area).iter().filter(|exit| reached.contains(exit));
                    map.has(area) && taken.all(|exit| map.exits(area).contains(exit))
                })
            })
        };
        let mut maps =
            (0..DRAWING_WORK / story.areas().len()).map(|_| Self::grow(story, &mut random));
        maps.find(|map| keeps(map) && map.fits(story))
    }

    /// Follows exits at random from the start. The result may well break a constraint.
    fn grow(story: &Story, random: &mut Random) -> Self {
        let required = story.areas().iter().filter(|area| !area.is_optional).count();
        let mut room =
            story.settings.areas.map_or(usize::MAX, |count| count.get().saturating_sub(required));
        let (mut map, mut queue) = (Self(BTreeMap::new()), VecDeque::new());
        let starts: Vec<&Area> = story.areas().iter().filter(|area| area.start).collect();
        let mut choice = (None, starts);
        loop {
            let (from, mut options): (Option<&Area>, Vec<&Area>) = choice;
            options.shuffle(random);
            let exits = from.and_then(|area| area.exits);
            let wanted = exits.map_or(usize::MAX, |(least, most)| {
                random.random_range(least..=most.min(options.len()).max(least))
            });
            let mut kept = Vec::new();
            for area in options {
                let is_extra = area.is_optional && !map.has(&area.name);
                let is_passed_over = exits.is_none() && is_extra && random.random();
                if kept.len() == wanted || is_passed_over || is_extra && room == 0 {
                    continue;
                }
                room -= usize::from(is_extra);
                kept.push(&area.name);
                if !map.has(&area.name) {
                    map.0.insert(area.name.clone(), Vec::new());
                    queue.push_back(area);
                }
            }
            if let Some(from) = from {
                let in_order = from.connects.iter().filter(|name| kept.contains(name));
                map.0.insert(from.name.clone(), in_order.cloned().collect());
            }
            let Some(next) = queue.pop_front() else { return map };
            choice =
                (Some(next), next.connects.iter().filter_map(|name| story.area(name)).collect());
        }
    }

    /// Whether it meets all the story's constraints.
    pub(super) fn fits(&self, story: &Story) -> bool {
        let is_content = |area: &Area| {
            let exits = self.exits(&area.name);
            let offered = area.connects.iter().filter(|name| self.has(name)).count();
            let (least, most) = area.exits.unwrap_or((offered, offered));
            (least..=most).contains(&exits.len())
                && exits.iter().all(|exit| area.connects.contains(exit) && self.has(exit))
                && area.needs.iter().all(|other| self.has(other))
                && !area.excludes.iter().any(|other| self.has(other))
        };
        story.settings.areas.is_none_or(|count| count.get() == self.0.len())
            && story.areas().iter().all(|area| area.is_optional || self.has(&area.name))
            && self.areas(story).all(is_content)
            && self.areas(story).any(|area| !area.goals.is_empty())
            && self.opening(story, |_| true).len() == self.0.len()
    }

    /// The areas that unlock, in order, if every one is solved that `can_be_solved`.
    pub(super) fn opening<'a>(
        &self,
        story: &'a Story,
        can_be_solved: impl Fn(&Area) -> bool,
    ) -> Vec<&'a Area> {
        let mut waiting: Vec<&Area> = self.areas(story).filter(|area| area.start).collect();
        let (mut open, mut solved) = (Vec::<&Area>::new(), Vec::<&Name>::new());
        let is_due = |area: &Area, solved: &[&Name]| {
            area.requires.iter().all(|other| solved.contains(&other) || !self.has(other))
        };
        while let Some(next) = waiting.iter().position(|area| is_due(area, &solved)) {
            let area = waiting.remove(next);
            open.push(area);
            if can_be_solved(area) {
                solved.push(&area.name);
                for exit in self.exits(&area.name).iter().filter_map(|name| story.area(name)) {
                    if open.iter().chain(&waiting).all(|known| known.name != exit.name) {
                        waiting.push(exit);
                    }
                }
            }
        }
        open
    }

    /// The areas that are sure to be solved by the time that one unlocks.
    pub(super) fn before<'a>(&self, story: &'a Story, area: &str) -> Vec<&'a Area> {
        let holds_it_up = |other: &&Area| {
            let open = self.opening(story, |any| any.name != other.name);
            open.iter().all(|open| &*open.name != area)
        };
        self.areas(story).filter(holds_it_up).collect()
    }

    /// How many ways must be walked from an area to each other.
    pub(super) fn distances(&self, from: &Name) -> BTreeMap<Name, usize> {
        let mut distances = BTreeMap::from([(from.clone(), 0)]);
        let mut queue = VecDeque::from([(from, 0)]);
        while let Some((area, distance)) = queue.pop_front() {
            let entrances = self.0.iter().filter(|(_, exits)| exits.contains(area));
            for next in entrances.map(|(name, _)| name).chain(self.exits(area)) {
                if !distances.contains_key(next) {
                    distances.insert(next.clone(), distance + 1);
                    queue.push_back((next, distance + 1));
                }
            }
        }
        distances
    }
}
