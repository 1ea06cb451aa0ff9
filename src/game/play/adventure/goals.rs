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
        let onward = self.now.game.puzzles().map(|(area, _)| self.directions(area)).join(" or ");
        self.objective(self.here()).unwrap_or_else(|| match onward.is_empty() {
            true if self.is_won() => "Every goal is met.".into(),
            true => String::new(),
            false if self.is_still_needed(self.here()) => format!(
                "On to {onward}. Something here is still unsettled, and may bring you back."
            ),
            false => format!("Nothing more is needed here. Follow the path to {onward}."),
        })
    }

    /// An open area's title, and the first area on the walk to it if that is another.
    fn directions(&self, to: &str) -> String {
        let ground = &self.island.ground;
        let ways = ground.ways.iter().map(|way| way.sites.map(|site| &*ground.sites[site].name));
        let open = ways.filter(|sides| sides.iter().all(|area| self.now.game.is_unlocked(area)));
        let steps = open.flat_map(|[one, other]| [(one, other), (other, one)]).collect_vec();
        let (mut reached, mut next) = (vec![to], 0);
        while let Some(&area) = reached.get(next)
            && !steps.contains(&(self.here(), area))
        {
            let beyond = steps.iter().filter(|step| step.0 == area && !reached.contains(&step.1));
            reached.extend(beyond.map(|step| step.1).collect_vec());
            next += 1;
        }
        match reached.get(next).filter(|&&first| first != to) {
            Some(first) => format!("{} (through {})", self.area_title(to), self.area_title(first)),
            None => self.area_title(to).into(),
        }
    }

    /// The titles of the areas that must still be solved before one opens.
    fn awaited_by(&self, area: &str) -> String {
        let game = &self.now.game;
        let required = self.island.story.area(area).into_iter().flat_map(|area| &area.requires);
        let awaited = required.filter(|area| game.map().has(area) && !game.is_solved(area));
        awaited.map(|area| self.area_title(area)).join(" and ")
    }

    /// What has opened now that an area is solved, or what the way on still waits for.
    pub(super) fn news_of(&self, solved: &str, opened: &[story::Name]) -> String {
        if !opened.is_empty() {
            return format!(
                "Now open: {}.",
                opened.iter().map(|area| self.area_title(area)).join(" and ")
            );
        }
        let waiting = self.now.game.map().exits(solved).iter().filter_map(|beyond| {
            let awaited = Some(self.awaited_by(beyond)).filter(|awaited| !awaited.is_empty())?;
            Some(format!(" The way to {} waits for {awaited} too.", self.area_title(beyond)))
        });
        format!("{} is solved.{}", self.area_title(solved), waiting.format(""))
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
        let awaited = self.awaited_by(far);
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
