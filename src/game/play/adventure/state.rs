//! One adventure in play: the story's game, where everything is, and what came before.

use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    path::PathBuf,
    sync::Arc,
};

use bevy::prelude::*;
use content::{
    island::{BuiltIn, Island, IslandSources, Material, Walkable},
    source::Fault,
};
use itertools::Itertools;
use puzzles::{
    search::Budget,
    story::{self, Form, Game, Name, Plan, Puzzle, Stuck, ThingId, plan},
};
use serde::{Deserialize, Serialize};

use super::{
    Deed, Prop, Services, acting::Acted, card::Card, ceremony::Triumph, hints::Hint, slots::Slot,
};
use crate::game::{
    foundation::job::{Job, Jobs},
    services::sound::Cue,
};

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
    /// What has been done with things, each under its action.
    #[serde(default)]
    pub recipes: Vec<Note>,
    /// The things that have been looked at, which can be asked about.
    #[serde(default)]
    pub seen: BTreeSet<ThingId>,
    /// Things that have been brought together for a step that takes more.
    #[serde(default)]
    pub assemblies: Vec<Vec<ThingId>>,
}

/// What to do on getting to a thing.
#[derive(Clone, Copy)]
pub(super) struct Errand {
    pub thing: ThingId,
    pub using: Option<ThingId>,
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
    /// The story that is played if there is no folder.
    pub built_in: BuiltIn,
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
    pub(super) errand: Option<Errand>,
    pub facing: Vec2,
    pub is_walking: bool,
    /// When the player last reached for something.
    pub reached_at: Option<f64>,
    pub hovered: Option<ThingId>,
    /// Where on the ground the mouse points.
    pub pointer: Option<Vec2>,
    /// The item that has been picked out of the bag, to be used on something.
    pub holding: Option<ThingId>,
    /// What is in the bag, as it came, so that nothing moves under the pointer.
    bag_order: Vec<ThingId>,
    pub card: Option<Card>,
    /// In a guided game, the thing whose menu is open.
    pub subject: Option<ThingId>,
    pub is_highlighting: bool,
    pub caption: Option<Caption>,
    /// The action whose lock is being played.
    pub(super) unlocking: Option<story::Action>,
    pub(super) triumph: Option<Triumph>,

    /// What was asked for while a job was at work on a copy of the game.
    pub(super) postponed: VecDeque<Deed>,
    pub(super) acting: Option<Job<Acted>>,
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
        (folder, built_in): (Option<PathBuf>, BuiltIn),
        slot: Slot,
        now: Moment,
        history: VecDeque<Moment>,
    ) -> Self {
        Self {
            island: island.into(),
            folder,
            built_in,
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
            reached_at: None,
            hovered: None,
            pointer: None,
            holding: None,
            card: None,
            subject: None,
            is_highlighting: false,
            bag_order: Vec::new(),
            caption: None,
            unlocking: None,
            triumph: None,
            postponed: VecDeque::new(),
            acting: None,
            generating: None,
            planning: None,
            plan: None,
            lost: None,
            is_rewinding: false,
            unsaved: true,
        }
    }

    /// Whether actions are chosen from menus, rather than thought of.
    pub fn is_guided(&self) -> bool {
        !self.now.game.is_guarded()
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
        let place = |id| self.bag_order.iter().position(|&held| held == id).unwrap_or(usize::MAX);
        self.now.game.bag().sorted_by_key(|&(id, _)| place(id))
    }

    /// The player has a form for each of their properties.
    pub fn player_facets(&self) -> impl Iterator<Item = &Form> {
        self.now.game.things().map(|(_, thing)| &thing.form).filter(|form| form.facet().is_some())
    }

    pub fn is_player(&self, id: ThingId) -> bool {
        self.now.game.thing(id).is_some_and(|thing| thing.form.facet().is_some())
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

    /// Who says a rule's words about a thing, or else the thing that shows them.
    pub(super) fn voice(&self, rule: &story::Rule, subject: ThingId) -> String {
        rule.speaker
            .as_deref()
            .map_or_else(|| self.title(subject), |name| self.island.story.speaker(name).into())
    }

    /// What a thing says or shows about the steps that are next to be done with it.
    pub fn wants(&self, id: ThingId) -> Vec<Note> {
        let (game, story) = (&self.now.game, &self.island.story);
        let notes = game.problems(story, id).into_iter().flat_map(|rule| {
            game.clues(story, rule)
                .into_iter()
                .map(move |text| Note { source: self.voice(rule, id), text: text.into() })
        });
        notes.dedup().collect()
    }

    pub fn is_won(&self) -> bool {
        self.now.game.is_won(&self.island.story)
    }

    fn solved(&self) -> usize {
        self.now.game.unlocked().filter(|area| self.now.game.is_solved(area)).count()
    }

    pub fn progress(&self) -> String {
        format!("{} of {} areas done", self.solved(), self.island.ground.sites.len())
    }

    /// From 0, morning, to 1, the dusk of a game that is won.
    pub fn hour(&self) -> f32 {
        if self.is_won() {
            1.0
        } else {
            self.solved() as f32 / self.island.ground.sites.len() as f32
        }
    }

    /// The item in the player's hands.
    pub fn carried(&self) -> Option<ThingId> {
        self.holding.or(self.errand.and_then(|errand| errand.using))
    }

    /// The thing that the lock being played is on.
    pub fn locked(&self) -> Option<&Prop> {
        self.unlocking.iter().flat_map(|action| &action.inputs).find_map(|&id| self.prop(id))
    }

    /// Reaches for a thing, and makes the sound of its material.
    pub(super) fn handle(
        &mut self,
        id: ThingId,
        cue: fn(Material) -> Cue,
        services: &mut Services,
    ) {
        if let Some(form) = self.form(id) {
            services.cues.write(cue(self.island.models.material(form.item())));
            self.reached_at = Some(services.clock.now);
        }
    }

    pub fn is_generating(&self) -> bool {
        self.generating.is_some()
    }

    pub fn is_busy(&self) -> bool {
        self.generating.is_some() || self.acting.is_some()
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
        self.bag_order = self.held().map(|(id, _)| id).collect();
        self.place_things();
        (self.plan, self.planning, self.generating, self.errand, self.unsaved) =
            (None, None, None, None, true);
        (self.acting, self.holding, self.card) = (None, None, None);
        let Moment { game, assemblies, .. } = &mut self.now;
        let is_still_there = |id: &ThingId| {
            game.thing(*id).is_some_and(|thing| {
                thing.place == story::Place::Held || !thing.form.is_carryable(&self.island.story)
            })
        };
        assemblies.retain(|pieces| pieces.iter().all(is_still_there));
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
}
