//! One adventure in play: the story's game, where everything is, and what came before.

use std::{
    collections::{BTreeMap, VecDeque},
    path::PathBuf,
    sync::Arc,
};

use bevy::prelude::*;
use content::{
    island::{Island, IslandSources, Walkable},
    source::Fault,
};
use puzzles::{
    search::Budget,
    story::{self, Form, Game, Name, Place, Plan, Puzzle, Stuck, ThingId, plan},
};
use serde::{Deserialize, Serialize};

use super::{hints::Hint, slots::Slot};
use crate::game::foundation::job::{Job, Jobs};

const MOST_UNDOS: usize = 200;
/// The planner's allowance after each action. Beyond it, no dead end is claimed.
const PLANNING_WORK: u64 = 150_000;

/// Something that was said, or seen.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub source: String,
    pub text: String,
}

/// All that undo restores.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Moment {
    pub game: Game,
    /// Where things lie, apart from scenery that has not been moved.
    pub spots: BTreeMap<ThingId, [f32; 2]>,
    pub player: [f32; 2],
    pub journal: Vec<Note>,
}

/// A thing as it stands in the world.
pub struct Prop {
    pub id: ThingId,
    pub form: Form,
    pub area: Name,
    pub at: Vec2,
    pub turn: f32,
    pub radius: f32,
    pub is_carryable: bool,
}

impl Prop {
    /// Roughly how tall it is.
    pub fn height(&self) -> f32 {
        if self.is_carryable { 0.8 } else { 1.5 + 0.6 * self.radius }
    }
}

/// What the player is being told.
#[derive(Clone, Debug, PartialEq)]
pub enum Caption {
    Said(Note),
    Plain(String),
    Hint(Hint),
}

/// The files of a story as they now are, and what they make.
type Edit = (Result<IslandSources, Fault>, Result<Island, Vec<Fault>>);

#[derive(Resource)]
pub struct Adventure {
    pub island: Arc<Island>,
    pub folder: Option<PathBuf>,
    pub(super) slot: Slot,
    pub(super) last_read: Result<IslandSources, Fault>,
    pub(super) rereading: Option<Job<Option<Edit>>>,
    /// Goes up whenever `island` is replaced.
    pub revision: u32,

    pub now: Moment,
    pub(super) history: VecDeque<Moment>,
    pub props: Vec<Prop>,
    pub(super) walkable: Walkable,

    /// The corners still to walk to, last first, and the thing to use on arrival.
    pub route: Vec<Vec2>,
    pub(super) errand: Option<ThingId>,
    pub facing: Vec2,
    pub is_walking: bool,
    pub hovered: Option<ThingId>,
    /// The thing whose menu is open.
    pub subject: Option<ThingId>,
    pub is_highlighting: bool,
    pub caption: Option<Caption>,
    /// The action whose lock is being played.
    pub(super) unlocking: Option<story::Action>,

    pub(super) generating: Option<Job<Result<Game, Stuck>>>,
    pub(super) planning: Option<Job<Plan>>,
    pub plan: Option<Plan>,
    /// Why the game cannot be won from here, once that is known.
    pub lost: Option<String>,
    /// Whether states are being taken back until one can be won.
    pub(super) is_rewinding: bool,
    pub(super) unsaved: bool,
}

impl Adventure {
    pub(super) fn new(
        island: Island,
        sources: IslandSources,
        folder: Option<PathBuf>,
        slot: Slot,
        now: Moment,
        history: VecDeque<Moment>,
    ) -> Self {
        Self {
            island: island.into(),
            folder,
            slot,
            last_read: Ok(sources),
            rereading: None,
            revision: 0,
            now,
            history,
            props: Vec::new(),
            walkable: Walkable::default(),
            route: Vec::new(),
            errand: None,
            facing: Vec2::Y,
            is_walking: false,
            hovered: None,
            subject: None,
            is_highlighting: false,
            caption: None,
            unlocking: None,
            generating: None,
            planning: None,
            plan: None,
            lost: None,
            is_rewinding: false,
            unsaved: true,
        }
    }

    pub fn player(&self) -> Vec2 {
        self.now.player.into()
    }

    /// The unlocked area that the player is in, or nearest to.
    pub fn here(&self) -> &Name {
        let sites = &self.island.ground.sites;
        let beyond_rim =
            |index: &usize| self.player().distance(sites[*index].centre) - sites[*index].radius;
        let open = (0..sites.len()).filter(|&index| self.now.game.is_unlocked(&sites[index].name));
        &sites[open.min_by(|a, b| beyond_rim(a).total_cmp(&beyond_rim(b))).unwrap_or(0)].name
    }

    pub fn prop(&self, id: ThingId) -> Option<&Prop> {
        self.props.iter().find(|prop| prop.id == id)
    }

    /// The props in unlocked areas.
    pub fn usable(&self) -> impl Iterator<Item = &Prop> {
        self.props.iter().filter(|prop| self.now.game.is_unlocked(&prop.area))
    }

    /// What Enter would use.
    pub fn nearest(&self) -> Option<&Prop> {
        let gap = |prop: &Prop| prop.at.distance(self.player()) - Walkable::reach(prop.radius);
        self.usable().filter(|prop| gap(prop) < 0.6).min_by(|a, b| gap(a).total_cmp(&gap(b)))
    }

    pub fn held(&self) -> impl Iterator<Item = (ThingId, &Form)> {
        self.now
            .game
            .things()
            .filter(|(_, thing)| thing.place == Place::Held)
            .map(|(id, thing)| (id, &thing.form))
    }

    pub fn title(&self, id: ThingId) -> String {
        self.now
            .game
            .thing(id)
            .map(|thing| thing.form.title(&self.island.story))
            .unwrap_or_default()
    }

    pub fn area_title(&self, area: &str) -> &str {
        self.island.story.area(area).map_or("", |area| &area.title)
    }

    /// How an open area's goal is put to the player.
    pub fn goal(&self, area: &str) -> Option<String> {
        let term = self.now.game.puzzle(area)?.goal();
        let goal = self.island.story.area(area)?.goals.iter().find(|goal| goal.term == *term)?;
        Some(if goal.hint.is_empty() { format!("Get: {term}") } else { goal.hint.clone() })
    }

    /// What a thing says or shows about the steps that are still to be done with it.
    pub fn wants(&self, id: ThingId) -> Vec<&str> {
        let (game, story) = (&self.now.game, &self.island.story);
        let form = |id| game.thing(id).map(|thing| &thing.form);
        let steps = game
            .puzzles()
            .flat_map(|(_, puzzle)| puzzle.remaining())
            .filter(|step| form(step.inputs[0]).is_some() && form(step.inputs[0]) == form(id));
        let mut wants: Vec<&str> =
            steps.filter_map(|step| story.rules()[step.rule(story)?].want.as_deref()).collect();
        wants.dedup();
        wants
    }

    pub fn is_won(&self) -> bool {
        self.now.game.is_won(&self.island.story)
    }

    pub fn progress(&self) -> String {
        let game = &self.now.game;
        let solved = game.unlocked().filter(|area| game.is_solved(area)).count();
        format!("{solved} of {} areas done", self.island.story.areas().len())
    }

    pub fn is_generating(&self) -> bool {
        self.generating.is_some()
    }

    pub fn can_undo(&self) -> bool {
        !self.history.is_empty()
    }

    /// Keeps a state for undo. Of a lost game only the first is kept, so the way back never
    /// drops off the end of the history.
    pub(super) fn remember(&mut self, before: Moment) {
        if self.lost.is_none() || self.history.len() < MOST_UNDOS {
            self.history.push_back(before);
        }
        if self.history.len() > MOST_UNDOS {
            self.history.pop_front();
        }
    }

    pub(super) fn note(&mut self, note: Note) {
        if !self.now.journal.contains(&note) {
            self.now.journal.push(note);
            self.unsaved = true;
        }
    }

    /// Brings everything up to date after the game has changed, and starts what work is due.
    pub(super) fn refresh(&mut self, jobs: &Jobs) {
        self.refresh_avoiding(None, jobs);
    }

    /// `stale` is an area and the puzzle that it had, which a small story could well make again.
    pub(super) fn refresh_avoiding(&mut self, stale: Option<(Name, Puzzle)>, jobs: &Jobs) {
        const TRIES: usize = 8;
        self.place_things();
        (self.plan, self.planning, self.generating, self.errand, self.unsaved) =
            (None, None, None, None, true);
        self.route.clear();
        self.caption.take_if(|caption| matches!(caption, Caption::Hint(_)));
        if self.now.game.waiting().is_none() {
            return self.start_planning(jobs);
        }
        let (island, mut game) = (self.island.clone(), self.now.game.clone());
        self.generating = Some(Job::spawn(jobs, move |cancel| {
            let (story, budget) = (&island.story, Budget::unlimited().with_cancel(cancel));
            let rules = |puzzle: &Puzzle| -> Vec<_> {
                puzzle.steps().iter().map(|step| step.rule(story)).collect()
            };
            game.generate(story, &budget)?;
            let Some((area, old)) = &stale else { return Ok(game) };
            for _ in 0..TRIES {
                if game.puzzle(area).is_none_or(|new| rules(new) != rules(old)) {
                    break;
                }
                game.discard_puzzle(area);
                game.generate(story, &budget)?;
            }
            Ok(game)
        }));
    }

    pub(super) fn start_planning(&mut self, jobs: &Jobs) {
        let (island, game, here) =
            (self.island.clone(), self.now.game.clone(), self.here().clone());
        self.plan = None;
        self.planning = Some(Job::spawn(jobs, move |cancel| {
            plan(
                &island.story,
                &game,
                &here,
                &mut Budget::unlimited().with_work(PLANNING_WORK).with_cancel(cancel),
            )
        }));
    }

    fn place_things(&mut self) {
        let (Island { story, ground, models, .. }, Moment { game, spots, .. }) =
            (&*self.island, &mut self.now);
        let open: Vec<bool> =
            ground.sites.iter().map(|site| game.is_unlocked(&site.name)).collect();
        spots.retain(|&id, _| game.thing(id).is_some_and(|thing| thing.place != Place::Held));
        self.props.clear();
        for (id, thing) in game.things() {
            let Some(site) =
                (if let Place::In(area) = &thing.place { ground.site(area) } else { None })
            else {
                continue;
            };
            let given = game.scenery(&site.name);
            let home = given.iter().position(|(_, other)| *other == id).and_then(|index| {
                let (item, _) = &given[index];
                site.scenery
                    .iter()
                    .filter(|placed| *placed.model == **item)
                    .nth(given[..index].iter().filter(|(other, _)| other == item).count())
            });
            // An edit to the layout can leave a thing in the sea.
            spots.retain(|&other, at| other != id || ground.wildness((*at).into()) < 0.0);
            let at = spots
                .get(&id)
                .map(|&at| at.into())
                .or(home.map(|home| home.at))
                .unwrap_or_else(|| {
                    let is_vacant =
                        |at: &&Vec2| spots.values().all(|&other| at.distance(other.into()) > 1.0);
                    let (listed, spare) = site.spawns.split_at(site.listed_spawns);
                    let vacant: Vec<&Vec2> = [listed, spare]
                        .into_iter()
                        .map(|spawns| spawns.iter().filter(is_vacant).collect())
                        .find(|vacant: &Vec<_>| !vacant.is_empty())
                        .unwrap_or(vec![&site.spawns[0]]);
                    let at = *vacant[crc32fast::hash(format!("{} {id:?}", game.seed()).as_bytes())
                        as usize
                        % vacant.len()];
                    spots.insert(id, at.into());
                    at
                });
            let (turn, radius) =
                (home.map_or(at.x * 2.0 % 0.8, |home| home.turn), models.radius(thing.form.item()));
            self.props.push(Prop {
                id,
                form: thing.form.clone(),
                area: site.name.clone(),
                at,
                turn,
                radius,
                is_carryable: thing.form.is_carryable(story),
            });
        }
        self.walkable = Walkable::new(
            ground,
            models,
            open,
            self.props
                .iter()
                .filter(|prop| !prop.is_carryable)
                .map(|prop| (prop.at, prop.radius))
                .collect(),
        );
        self.now.player = self
            .walkable
            .nearest_free(ground, self.now.player.into())
            .unwrap_or(ground.start)
            .into();
    }
}
