//! Everything about the kind that is open: its board, its collection and its best results.

use std::sync::Arc;

use bevy::prelude::*;
use puzzles::{Difficulty, Request};

use super::{
    LevelSet, Origin, Outcome, Services, Session, autosave,
    results::{Best, Played},
};
use crate::game::{
    foundation::{
        action::{Action, BoardInput},
        opening::{LockBoard, LockSolved},
    },
    presentation::boards::Board,
    services::save::Store,
};

/// Exists while its kind is being played.
#[derive(Resource)]
pub struct Table<K: Board> {
    /// What the next new puzzle will be like.
    pub difficulty: Difficulty,
    pub variant: K::Variant,
    /// Absent only until the first puzzle is made.
    pub session: Option<Session<K>>,
    pub levels: Option<Arc<LevelSet<K>>>,
    pub lock: Option<LockBoard>,
    pub best: Best,
    pub played: Played,
}

impl<K: Board> Default for Table<K> {
    fn default() -> Self {
        Self {
            difficulty: default(),
            variant: default(),
            session: None,
            levels: None,
            lock: None,
            best: default(),
            played: default(),
        }
    }
}

impl<K: Board> Table<K> {
    pub(super) fn request(&self, seed: u64) -> Request<K> {
        Request::new(self.difficulty, seed).with_variant(self.variant.clone())
    }

    pub(super) fn begin(&mut self, session: Session<K>) {
        self.session = Some(session);
    }

    pub(super) fn match_difficulty_to_board(&mut self) {
        if let Some(Origin::Generated { difficulty, .. }) =
            self.session.as_ref().map(|session| &session.origin)
        {
            self.difficulty = *difficulty;
        }
    }

    pub fn level_index(&self) -> Option<usize> {
        match self.session.as_ref()?.origin {
            Origin::Level(index) => Some(index),
            _ => None,
        }
    }

    pub fn next_level(&self) -> Option<usize> {
        Some(self.level_index()? + 1)
            .filter(|&next| self.levels.as_ref().is_some_and(|levels| next < levels.entries.len()))
    }

    pub(super) fn pick_level(&mut self, index: usize, services: &mut Services<K>) {
        let entry = self.levels.as_ref().and_then(|levels| levels.entries.get(index));
        if let Some(entry) = entry.filter(|_| self.level_index() != Some(index)) {
            services.generator.cancel();
            self.begin(Session::from_entry(entry, Origin::Level(index), &services.clock));
        }
    }

    pub(super) fn go_on(&mut self, services: &mut Services<K>) {
        if self.lock.is_some() && self.session.take_if(|session| session.play.is_solved()).is_some()
        {
            services.locks.write(LockSolved);
            return autosave::save(self, &services.store);
        }
        match self.next_level() {
            Some(index) => self.pick_level(index, services),
            None => services.generator.ask_for_like(&self.request(0)),
        }
    }

    pub(super) fn act(&mut self, action: Action, services: &mut Services<K>) {
        let Some(session) = &mut self.session else { return };
        if action == Action::Board(BoardInput::Confirm) && session.solved_at.is_some() {
            return self.go_on(services);
        }
        let was_solved = session.play.is_solved();
        session.act(action, &services.clock, &services.jobs);
        let by_hand = matches!(action, Action::Board(_)) && !session.assisted;
        if by_hand && !was_solved && session.play.is_solved() {
            let tally: Vec<u32> = session.tally().into_iter().map(|(_, count)| count).collect();
            let earlier = self.best.get(&session.code);
            session.beat_best = earlier.is_some_and(|best| tally < *best);
            if session.beat_best || earlier.is_none() {
                self.best.insert(session.code.clone(), tally);
            }
        }
    }

    pub(super) fn save_if_changed(&mut self, store: &Store) {
        let Some(session) = self.session.as_mut().filter(|session| session.unsaved) else { return };
        session.unsaved = false;
        if let Origin::Generated { difficulty, seed } = session.origin
            && !session.is_untouched()
        {
            let outcome = match (session.play.is_solved(), session.assisted) {
                (false, _) => Outcome::Begun,
                (true, true) => Outcome::Helped,
                (true, false) => Outcome::Solved,
            };
            self.played.note(difficulty, seed, outcome);
        }
        autosave::save(self, store);
    }
}
