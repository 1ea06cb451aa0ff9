//! Carries out what the player asks for, and takes in what the background work finds.

use bevy::prelude::*;
use content::island::Walkable;
use puzzles::{
    Difficulty,
    story::{self, Denial, Plan, ThingId},
};

use super::{
    Adventure, Deed, Locks, Services,
    state::{Caption, Note},
};
use crate::game::{
    foundation::{
        job::{Crash, Job},
        navigation::{Overlay, Screen},
        opening::{LockBoard, Opening},
    },
    services::sound::Cue,
};

/// The game's difficulty at which locks have the grades that the story gives them.
const NEUTRAL_DIFFICULTY: i64 = 3;

pub(super) fn carry_out(
    mut deeds: MessageReader<Deed>,
    (mut openings, mut solved): Locks,
    mut adventure: ResMut<Adventure>,
    mut services: Services,
) {
    if solved.read().last().is_some() {
        NextState::set_if_neq(&mut services.screen, Screen::Adventure);
        match adventure.unlocking.take() {
            Some(action) => drop(adventure.perform(&action, true, &mut services)),
            None => {
                services.notices.inform("The story no longer has the step that this lock guarded")
            }
        }
    }
    for deed in deeds.read() {
        services.clock.settle();
        if matches!(deed, Deed::PickUp(_) | Deed::PutDown(_) | Deed::Perform(_) | Deed::Undo) {
            services.cues.write(Cue::Move);
        }
        match *deed {
            Deed::WalkTo(target) => adventure.set_out(target, None),
            Deed::Approach(id) => adventure.set_out(Vec2::ZERO, Some(id)),
            // The job works on a copy of the game, which would overwrite anything done meanwhile.
            _ if adventure.is_generating() => {}
            Deed::PickUp(id) => adventure.pick_up(id, &services),
            Deed::PutDown(id) => adventure.put_down(id, &services),
            Deed::Perform(ref action) => {
                openings.write_batch(adventure.perform(action, false, &mut services));
            }
            Deed::Hint => adventure.next_hint(&services.jobs),
            Deed::Undo => adventure.undo(&services),
            Deed::GoBack => {
                adventure.is_rewinding = true;
                adventure.undo(&services);
            }
            Deed::Regenerate if adventure.has_progress() => *services.overlay = Overlay::Regenerate,
            Deed::Regenerate | Deed::RegenerateAnyway => adventure.regenerate(&services),
        }
    }
}

pub(super) fn collect_jobs(mut adventure: ResMut<Adventure>, mut services: Services) {
    if let Some(outcome) = Job::finish(&mut adventure.generating) {
        services.clock.settle();
        match outcome {
            Ok(Ok(game)) => {
                adventure.now.game = game;
                let (route, errand) = (std::mem::take(&mut adventure.route), adventure.errand);
                adventure.refresh(&services.jobs);
                (adventure.route, adventure.errand) = (route, errand);
            }
            Err(Crash) => {
                adventure.lose("No puzzle could be made for this area.".into(), &mut services)
            }
            Ok(Err(stuck)) => {
                adventure.lose(format!("The story cannot go on: {stuck}."), &mut services)
            }
        }
    }
    let Some(plan) = Job::finish(&mut adventure.planning) else { return };
    services.clock.settle();
    let plan = plan.unwrap_or(Plan::Unknown);
    if plan == Plan::OutOfReach {
        let why = adventure
            .now
            .game
            .failure()
            .unwrap_or("Something that was needed is gone for good. This can no longer be won.")
            .to_owned();
        adventure.lose(why, &mut services);
    } else {
        (adventure.lost, adventure.is_rewinding) = (None, false);
    }
    adventure.plan = Some(plan);
    adventure.fill_in_hint();
}

impl Adventure {
    fn set_out(&mut self, target: Vec2, errand: Option<ThingId>) {
        let ground = &self.island.ground;
        let goal = match errand.and_then(|id| self.prop(id)) {
            Some(prop) => Some((prop.at, Walkable::reach(prop.radius))),
            None => self.walkable.nearest_free(ground, target).map(|spot| (spot, 0.55)),
        };
        match goal.and_then(|(at, near)| self.walkable.route(ground, self.player(), at, near)) {
            Some(route) => (self.route, self.errand) = (route, errand),
            None => self.caption = Some(Caption::Plain("There is no way to get there.".into())),
        }
    }

    /// Opens a thing's menu, and writes down what it has to say.
    pub(super) fn attend(&mut self, id: ThingId, overlay: &mut Overlay) {
        let Some(prop) = self.prop(id) else { return };
        let greeting =
            self.island.story.item(prop.form.item()).and_then(|item| item.greeting.as_deref());
        let notes: Vec<Note> = greeting
            .into_iter()
            .chain(self.wants(id))
            .map(|text| Note { source: self.title(id), text: text.into() })
            .collect();
        self.facing = (prop.at - self.player()).normalize_or(self.facing);
        for note in notes {
            self.note(note);
        }
        self.caption.take_if(|caption| !matches!(caption, Caption::Hint(_)));
        (self.subject, *overlay) = (Some(id), Overlay::Actions);
    }

    /// The area that the player acts in: that of the thing they stand at, if it is not in the bag.
    pub fn scene_of(&self, id: ThingId) -> &story::Name {
        self.prop(id).map_or_else(|| self.here(), |prop| &prop.area)
    }

    pub fn actions_on(&self, id: ThingId) -> Vec<story::Action> {
        self.now.game.actions(&self.island.story, id, self.scene_of(id))
    }

    fn pick_up(&mut self, id: ThingId, services: &Services) {
        let before = self.now.clone();
        if self.now.game.pick_up(&self.island.story, id).is_ok() {
            self.remember(before);
            self.refresh(&services.jobs);
            self.caption = Some(Caption::Plain(format!("In your bag: {}.", self.title(id))));
        }
    }

    fn put_down(&mut self, id: ThingId, services: &Services) {
        let (before, here) = (self.now.clone(), self.here().clone());
        if self.now.game.put_down(id, &here).is_ok() {
            self.now.spots.insert(id, self.vacant_spot().into());
            self.remember(before);
            self.refresh(&services.jobs);
        }
    }

    /// A place beside the player with nothing on it.
    fn vacant_spot(&self) -> Vec2 {
        let around = (0..24).map(|index| {
            self.player()
                + Vec2::from_angle(2.4 * index as f32).rotate(self.facing)
                    * (0.9 + 0.04 * index as f32)
        });
        let is_vacant = |at: &Vec2| {
            self.walkable.is_free(&self.island.ground, *at)
                && self.props.iter().all(|prop| prop.at.distance(*at) > 0.8)
        };
        around.into_iter().find(is_vacant).unwrap_or(self.player())
    }

    /// Does an action, or returns the board that must be solved first.
    fn perform(
        &mut self,
        action: &story::Action,
        is_unlocked: bool,
        services: &mut Services,
    ) -> Option<Opening> {
        let (island, before) = (self.island.clone(), self.now.clone());
        let (story, subject) = (&island.story, *action.inputs.first()?);
        let (here, source, site) = (
            self.scene_of(subject).clone(),
            self.title(subject),
            self.prop(subject).map(|prop| prop.at),
        );
        let game = &mut self.now.game;
        let outcome = match if is_unlocked {
            game.perform_unlocked(story, action, &here)
        } else {
            game.perform(story, action, &here)
        } {
            Ok(outcome) => outcome,
            Err(Denial::Locked(lock)) => return self.open_lock(action, &lock),
            Err(_) => return None,
        };
        let rule = &story.rules()[action.rule];
        let made: Vec<ThingId> =
            outcome.outputs.iter().copied().filter(|&id| before.game.thing(id).is_none()).collect();
        // What replaces a thing, as a stump does a tree, stands where it stood.
        let mut vacated = site.filter(|_| self.now.game.thing(subject).is_none());
        for &id in made.iter().filter(|&&id| {
            self.now.game.thing(id).is_some_and(|thing| !thing.form.is_carryable(story))
        }) {
            let spot = vacated.take().unwrap_or_else(|| self.vacant_spot());
            self.now.spots.insert(id, spot.into());
        }
        self.remember(before);
        self.refresh(&services.jobs);

        let gained: Vec<String> = self
            .held()
            .filter(|(id, _)| outcome.outputs.first() == Some(id) || made.contains(id))
            .map(|(id, _)| self.title(id))
            .collect();
        let gained = if gained.is_empty() {
            String::new()
        } else {
            format!("In your bag: {}.", gained.join(", "))
        };
        self.caption = match &rule.says {
            Some(says) => {
                self.note(Note { source: source.clone(), text: says.clone() });
                Some(Caption::Said(Note { source, text: format!("{says}  {gained}") }))
            }
            None => Some(Caption::Plain(if gained.is_empty() { "Done.".into() } else { gained })),
        };
        services.cues.write_batch((!outcome.solved.is_empty()).then_some(Cue::Unlock));
        let opened: Vec<&str> = outcome.unlocked.iter().map(|area| self.area_title(area)).collect();
        match (outcome.solved.first(), &opened[..]) {
            _ if self.is_won() => *services.overlay = Overlay::Ending,
            (Some(area), []) => {
                services.notices.inform(format!("{} is done", self.area_title(area)))
            }
            (Some(_), opened) => {
                services.notices.inform(format!("Now open: {}", opened.join(" and ")))
            }
            (None, _) => {}
        }
        None
    }

    fn open_lock(&mut self, action: &story::Action, lock: &story::Lock) -> Option<Opening> {
        let (game, rule) = (&self.now.game, &self.island.story.rules()[action.rule]);
        let grade = i64::from(lock.difficulty.get()) + i64::from(game.difficulty().get())
            - NEUTRAL_DIFFICULTY;
        let board = LockBoard {
            title: rule.action.clone(),
            difficulty: Difficulty::try_from(grade.clamp(1, 5)).ok()?,
            // The same step of the same game is the same board, so the player can leave and return.
            seed: u64::from(crc32fast::hash(
                format!("{} {rule} {:?}", game.seed(), action.inputs).as_bytes(),
            )) % 1_000_000,
        };
        self.unlocking = Some(action.clone());
        Some(Opening::Lock {
            kind: puzzles::kind_names().into_iter().find(|kind| *kind == lock.kind)?,
            board,
        })
    }

    fn undo(&mut self, services: &Services) {
        if let Some(before) = self.history.pop_back() {
            self.now = before;
            self.refresh(&services.jobs);
            self.caption = Some(Caption::Plain("Taken back.".into()));
        }
    }

    fn lose(&mut self, why: String, services: &mut Services) {
        if self.is_rewinding && self.can_undo() {
            return self.undo(services);
        }
        self.is_rewinding = false;
        if self.lost.replace(why).is_none() || self.now.game.failure().is_some() {
            *services.overlay = Overlay::Lost;
            services.cues.write(Cue::Error);
        }
    }

    /// Whether regenerating the present area would take anything away.
    fn has_progress(&self) -> bool {
        let game = &self.now.game;
        let is_taken =
            |id: &ThingId| game.thing(*id).is_none_or(|thing| thing.place == story::Place::Held);
        game.puzzle(self.here()).is_some_and(|puzzle| {
            puzzle.steps().iter().any(|step| step.is_done) || puzzle.spawned().iter().any(is_taken)
        })
    }

    fn regenerate(&mut self, services: &Services) {
        let here = self.here().clone();
        let Some(old) = self.now.game.puzzle(&here).cloned() else {
            self.caption = Some(Caption::Plain(
                "This area is done. Go to one that is not, to get a new puzzle there.".into(),
            ));
            return;
        };
        self.remember(self.now.clone());
        self.now.game.discard_puzzle(&here);
        self.refresh_avoiding(Some((here.clone(), old)), &services.jobs);
        self.caption =
            Some(Caption::Plain(format!("{} has a new puzzle.", self.area_title(&here))));
    }
}
