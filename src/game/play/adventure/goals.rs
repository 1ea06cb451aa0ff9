//! What the player is told of where they are going: goals, shut gates and unfinished business.

use itertools::Itertools;
use puzzles::story;

use super::{Adventure, state::Note};

impl Adventure {
    pub fn goal(&self, area: &str) -> Option<&story::Goal> {
        let puzzle = self.now.game.puzzle(area)?;
        self.island.story.area(area)?.goals.iter().find(|goal| puzzle.is_for(goal))
    }

    /// How an open area's goal is put to the player.
    pub fn objective(&self, area: &str) -> Option<String> {
        let goal = self.goal(area)?;
        let words = goal.objective.as_ref().or(Some(&goal.hint)).filter(|words| !words.is_empty());
        Some(match (words, &goal.speaker) {
            (Some(words), Some(speaker)) => {
                format!("{}: “{words}”", self.island.story.speaker(speaker))
            }
            (Some(words), None) => words.clone(),
            (None, _) => format!("Get: {goal}"),
        })
    }

    /// Whether anything in an area is still to be used, though its own goal may be met.
    pub fn is_still_needed(&self, area: &str) -> bool {
        let game = &self.now.game;
        let inputs = game
            .puzzles()
            .flat_map(|(_, puzzle)| puzzle.remaining())
            .flat_map(|step| step.inputs.iter().copied());
        let mut things = inputs.chain(game.threads(&self.island.story).map(|(thing, _)| thing));
        things.any(|id| game.whereabouts(id).iter().any(|own| &**own == area))
    }

    /// What to be getting on with, from where the player stands.
    pub fn bearings(&self) -> String {
        let onward = self.now.game.puzzles().map(|(area, _)| self.area_title(area)).join(" or ");
        self.objective(self.here()).unwrap_or_else(|| match onward.is_empty() {
            true if self.is_won() => "Every goal is met.".into(),
            true => String::new(),
            false if self.is_still_needed(self.here()) => format!(
                "On to {onward}. Something here is still unsettled, and may bring you back."
            ),
            false => format!("Nothing more is needed here. Follow the path to {onward}."),
        })
    }

    /// What the gate on a way waits for, if it is shut and one side of it is open.
    pub fn gate_notice(&self, way: usize) -> Option<String> {
        let (game, ground) = (&self.now.game, &self.island.ground);
        let sides = ground.ways[way].sites.map(|site| &ground.sites[site].name);
        let (near, far) = match sides.map(|area| game.is_unlocked(area)) {
            [true, false] => (sides[0], sides[1]),
            [false, true] => (sides[1], sides[0]),
            _ => return None,
        };
        let required =
            self.island.story.area(far)?.requires.iter().filter(|area| game.map().has(area));
        let awaited = required
            .filter(|area| !game.is_solved(area))
            .map(|area| self.area_title(area))
            .join(" and ");
        let from_here = self.objective(near).filter(|_| game.map().exits(near).contains(far));
        Some(from_here.unwrap_or_else(|| match awaited.is_empty() {
            true => "It opens from the other side.".into(),
            false => format!("It stays shut until things are put right at {awaited}."),
        }))
    }

    /// The problems that the player has heard of and that still stand, in the world's own words.
    pub fn open_problems(&self) -> Vec<Note> {
        let notes = self.now.seen.iter().flat_map(|&id| {
            let heard = self.wants(id).into_iter().filter(|note| self.now.journal.contains(note));
            let place = self.prop(id).map_or("in your bag", |prop| self.area_title(&prop.area));
            heard.map(move |Note { source, text }| Note {
                source: format!("{source}, {place}"),
                text,
            })
        });
        notes.unique_by(|note| note.text.clone()).collect()
    }
}
