//! Carries out what the player asks for, and takes in what the background work finds.

use bevy::prelude::*;
use content::island::Walkable;
use puzzles::story::{self, Plan, ThingId};

use super::{
    Adventure, Ceremony, Deed, Services,
    state::{Caption, Errand, Note},
};
use crate::game::{
    foundation::{
        job::{Crash, Job},
        navigation::{Overlay, Screen},
        opening::LockSolved,
    },
    services::sound::Cue,
};

/// Does what the player has walked somewhere to do.
pub(super) fn arrive(mut adventure: ResMut<Adventure>, mut services: Services) {
    let has_arrived = adventure.route.is_empty() && !adventure.is_busy();
    let Some(Errand { thing, using }) = adventure.errand.take_if(|_| has_arrived) else { return };
    let Some((at, is_carryable)) = adventure.prop(thing).map(|prop| (prop.at, prop.is_carryable))
    else {
        return;
    };
    services.clock.settle();
    adventure.facing = (at - adventure.player()).normalize_or(adventure.facing);
    let greets =
        adventure.form(thing).is_some_and(|form| form.greeting(&adventure.island.story).is_some());
    match using {
        Some(_) => adventure.reached_at = Some(services.clock.now),
        None => drop(services.cues.write_batch(greets.then_some(Cue::Talk))),
    }
    if adventure.is_guided() {
        return adventure.attend(thing, &mut services.overlay);
    } else if is_carryable {
        adventure.pick_up(thing, &mut services);
    }
    match using {
        Some(item) => adventure.use_on(item, thing, &services.jobs),
        None => adventure.look(thing),
    }
}

pub(super) fn carry_out(
    mut deeds: MessageReader<Deed>,
    mut solved: MessageReader<LockSolved>,
    mut adventure: ResMut<Adventure>,
    mut services: Services,
) {
    if solved.read().last().is_some() {
        NextState::set_if_neq(&mut services.screen, Screen::Adventure);
        match adventure.unlocking.take() {
            Some(action) => adventure.perform(vec![action], true, &services.jobs),
            None => {
                services.notices.inform("The story no longer has the step that this lock guarded")
            }
        }
    }
    let postponed = std::mem::take(&mut adventure.postponed);
    for deed in postponed.into_iter().chain(deeds.read().cloned()) {
        // A job works on a copy of the game, which would overwrite anything done meanwhile.
        if adventure.is_busy() && !matches!(deed, Deed::WalkTo(_)) {
            adventure.postponed.push_back(deed);
            continue;
        }
        services.clock.settle();
        services.cues.write_batch(match deed {
            Deed::Undo if adventure.can_undo() => Some(Cue::Undo),
            Deed::Hint => Some(Cue::Hint),
            Deed::Ask { .. } => Some(Cue::Talk),
            _ => None,
        });
        adventure.caption.take_if(|caption| !matches!(caption, Caption::Hint(_)));
        match deed {
            Deed::WalkTo(target) => adventure.set_out(target, None),
            Deed::Approach(thing) => {
                adventure.set_out(Vec2::ZERO, Some(Errand { thing, using: None }))
            }
            Deed::Hold(item) => {
                adventure.holding = Some(item);
                adventure.look(item);
            }
            Deed::Dismiss => (adventure.holding, adventure.card) = (None, None),
            Deed::Use { item, on } => {
                adventure.holding = None;
                match on {
                    Some(thing) if adventure.prop(thing).is_some() => {
                        adventure.set_out(Vec2::ZERO, Some(Errand { thing, using: Some(item) }))
                    }
                    Some(other) => adventure.use_on(item, other, &services.jobs),
                    None => adventure.use_on_yourself(item, &services.jobs),
                }
            }
            Deed::LookAtYourself => adventure.look_at_yourself(),
            Deed::Ask { person, about } => adventure.ask(person, about),
            Deed::PickUp(id) => adventure.pick_up(id, &mut services),
            Deed::PutDown(id) => adventure.put_down(id, &mut services),
            Deed::Perform(action) => adventure.perform(vec![action], false, &services.jobs),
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

pub(super) fn collect_jobs(
    mut adventure: ResMut<Adventure>,
    mut ceremony: ResMut<Ceremony>,
    mut services: Services,
) {
    if let Some(Ok(acted)) = Job::finish(&mut adventure.acting) {
        services.clock.settle();
        if let Some(lock) = adventure.conclude(acted, &mut services) {
            ceremony.enter(adventure.locked().map_or(adventure.player(), |prop| prop.at), lock);
        }
    }
    if let Some(outcome) = Job::finish(&mut adventure.generating) {
        services.clock.settle();
        match outcome {
            Ok(Ok(game)) => {
                adventure.now.game = game;
                let (route, errand) = (std::mem::take(&mut adventure.route), adventure.errand);
                let (holding, card) = (adventure.holding, adventure.card.take());
                adventure.refresh(&services.jobs);
                (adventure.route, adventure.errand) = (route, errand);
                (adventure.holding, adventure.card) = (holding, card);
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
    fn set_out(&mut self, target: Vec2, errand: Option<Errand>) {
        self.card = None;
        let ground = &self.island.ground;
        let goal = match errand.and_then(|errand| self.prop(errand.thing)) {
            Some(prop) => Some((prop.at, Walkable::reach(prop.radius))),
            None => self.walkable.nearest_free(ground, target).map(|spot| (spot, 0.55)),
        };
        match goal.and_then(|(at, near)| self.walkable.route(ground, self.player(), at, near)) {
            Some(route) => (self.route, self.errand) = (route, errand),
            None => self.caption = Some(Caption::Plain("There is no way to get there.".into())),
        }
    }

    /// Opens a thing's menu, and writes down what it has to say.
    fn attend(&mut self, id: ThingId, overlay: &mut Overlay) {
        let Some(prop) = self.prop(id) else { return };
        let greeting = prop.form.greeting(&self.island.story);
        let greeting = greeting.map(|text| Note { source: self.title(id), text: text.into() });
        let notes: Vec<Note> = greeting.into_iter().chain(self.wants(id)).collect();
        self.now.seen.insert(id);
        for note in notes {
            self.note(note);
        }
        (self.subject, *overlay) = (Some(id), Overlay::Actions);
    }

    pub fn actions_on(&self, id: ThingId) -> Vec<story::Action> {
        let game = &self.now.game;
        let scenes =
            game.whereabouts(id).iter().chain(game.whereabouts(id).is_empty().then(|| self.here()));
        let mut actions = Vec::new();
        for action in scenes.flat_map(|area| game.actions(&self.island.story, id, area)) {
            if !actions.contains(&action) {
                actions.push(action);
            }
        }
        actions
    }

    fn pick_up(&mut self, id: ThingId, services: &mut Services) {
        let before = self.now.clone();
        if self.now.game.pick_up(&self.island.story, id).is_ok() {
            self.handle(id, Cue::Take, services);
            self.remember(before);
            self.refresh(&services.jobs);
            if self.is_guided() {
                self.caption = Some(Caption::Plain(format!("In your bag: {}.", self.title(id))));
            }
        }
    }

    fn put_down(&mut self, id: ThingId, services: &mut Services) {
        let (before, here) = (self.now.clone(), self.here().clone());
        if self.now.game.put_down(id, &here).is_ok() {
            self.handle(id, Cue::Put, services);
            self.now.spots.insert(id, self.vacant_spot().into());
            self.remember(before);
            self.refresh(&services.jobs);
        }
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
