//! Everything about the kind that is open: its board, its collection and its best results.

use std::sync::Arc;

use bevy::prelude::*;
use puzzles::{Difficulty, Request};

use super::{
    LevelSet, Origin, Outcome, Services, Session, Shelf, Shelved, autosave,
    results::{Best, Played, Solutions},
    shelf::Owner,
};
use crate::game::{
    foundation::{
        action::{Action, BoardInput},
        opening::{LockBoard, LockSolved},
    },
    presentation::boards::Board,
    services::{generation::Wanted, save::Store, tutor::Tutor},
};

/// Each has a save of its own, so that none replaces a game of another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Seat {
    Free,
    Journey,
    Lock,
}

/// Exists while its kind is being played.
#[derive(Resource)]
pub struct Table<K: Board> {
    pub seat: Seat,
    /// What the next new puzzle will be like.
    pub difficulty: Difficulty,
    pub variant: K::Variant,
    /// Absent only until the first puzzle is made.
    pub session: Option<Session<K>>,
    pub levels: Option<Arc<LevelSet<K>>>,
    pub(super) shelf: Shelf<K>,
    /// The share code of an unfinished puzzle that was shelved since the last move.
    pub(super) slip: Option<String>,
    pub lock: Option<LockBoard>,
    /// What follows the lesson in play, at a lock.
    pub(super) queue: Vec<Session<K>>,
    pub best: Best,
    pub played: Played,
    pub(super) solutions: Solutions,
}

impl<K: Board> Default for Table<K> {
    fn default() -> Self {
        Self {
            seat: Seat::Free,
            queue: Vec::new(),
            difficulty: default(),
            variant: default(),
            session: None,
            levels: None,
            shelf: default(),
            slip: None,
            lock: None,
            best: default(),
            played: default(),
            solutions: default(),
        }
    }
}

impl<K: Board> Table<K> {
    pub(super) fn wanted(&self, seed: u64, tutor: &Tutor<K>) -> Wanted<K> {
        let request = Request::new(self.difficulty, seed).with_variant(self.variant.clone());
        match self.seat {
            Seat::Free => Wanted::Graded(request),
            Seat::Journey => Wanted::Next(tutor.journey.clone(), seed),
            Seat::Lock => Wanted::Lock(tutor.journey.clone(), request),
        }
    }

    pub(super) fn ask_for_another(&self, services: &mut Services<K>) {
        services.generator.ask_for_like(&self.wanted(0, &services.tutor));
    }

    pub(super) fn begin(&mut self, session: Session<K>) {
        self.put_away();
        self.shelf.disown(&session.origin, self.lock.as_ref());
        self.session = Some(session);
    }

    /// The only way in which a puzzle leaves the table.
    pub(super) fn put_away(&mut self) {
        self.shelve_a_copy();
        self.session = None;
    }

    pub(super) fn shelve_a_copy(&mut self) {
        let Some(session) = &self.session else { return };
        let name = match (&session.origin, &self.levels) {
            (Origin::Level(index), Some(levels)) => Some(levels.name(*index)),
            (Origin::Shared(title), _) => title.clone(),
            (Origin::Journey, _) => {
                session.brief.as_ref().map(|brief| format!("Rating {:.1}", brief.rating))
            }
            _ => None,
        };
        self.shelf.put(session, name, self.lock.as_ref());
        if !session.is_untouched() {
            self.slip = (!session.play.is_solved()).then(|| session.code.clone());
        }
    }

    /// What the shelf shows, latest first, each with its place.
    pub fn shelved(&self) -> impl Iterator<Item = (usize, &Shelved<K>)> {
        self.shelf.begun(self.lock.as_ref())
    }

    /// Whether the player may just have replaced a puzzle by mistake.
    pub fn has_slipped(&self) -> bool {
        self.shelved()
            .next()
            .is_some_and(|(_, last)| Some(&last.record.game.code) == self.slip.as_ref())
    }

    /// Whether that was by starting it again.
    pub fn has_restarted(&self) -> bool {
        self.session.as_ref().is_some_and(|session| Some(&session.code) == self.slip.as_ref())
    }

    /// Swaps the puzzle in play for one on the shelf.
    pub(super) fn take_down(&mut self, place: usize, services: &mut Services<K>) {
        let Some(record) = self.shelf.take(place) else { return };
        let mut session = record
            .game
            .restore(self.levels.as_deref(), &services.clock)
            .expect("all that is on the shelf has been replayed");
        if let Origin::Shared(title @ None) = &mut session.origin {
            *title = record.name;
        }
        services.generator.cancel();
        self.begin(session);
        self.match_difficulty_to_board();
    }

    /// Takes down the latest puzzle that is wanted, and says whether there was one.
    pub(super) fn resume(
        &mut self,
        is_wanted: impl Fn(&Shelved<K>) -> bool,
        services: &mut Services<K>,
    ) -> bool {
        let place = self.shelf.find(self.lock.as_ref(), is_wanted);
        place.map(|place| self.take_down(place, services)).is_some()
    }

    pub(super) fn bring_back(&mut self, services: &mut Services<K>) {
        if services.generator.is_working()
            && self.session.as_ref().is_some_and(|session| !session.is_untouched())
        {
            // It has not been replaced yet.
            services.generator.cancel();
            self.match_difficulty_to_board();
        } else {
            self.resume(|shelved| !shelved.record.game.is_untouched(), services);
        }
    }

    /// Turns to a grade's own game, which is a new one only if it has none unfinished.
    pub(super) fn set_difficulty(&mut self, difficulty: Difficulty, services: &mut Services<K>) {
        if self.seat == Seat::Journey
            || self.lock.as_ref().is_some_and(|lock| difficulty > lock.difficulty)
        {
            return;
        }
        self.difficulty = difficulty;
        let owner = Owner::Grade(difficulty);
        let is_own = |session: &Session<K>| {
            Owner::of(&session.origin) == Some(owner) && !session.play.is_solved()
        };
        if self.session.as_ref().is_some_and(is_own) {
            services.generator.cancel();
        } else if !self.resume(|shelved| shelved.is_own_game_of(owner), services) {
            self.ask_for_another(services);
        }
    }

    /// Starts on a level, or goes on with it if it was left unfinished.
    pub(super) fn turn_to(
        &mut self,
        levels: &LevelSet<K>,
        index: usize,
        origin: Origin,
        services: &mut Services<K>,
    ) {
        services.generator.cancel();
        let code = &levels.codes[index];
        let is_in_play = self
            .session
            .as_ref()
            .is_some_and(|session| session.code == *code && !session.play.is_solved());
        let is_wanted =
            |shelved: &Shelved<K>| shelved.record.game.code == *code && !shelved.is_solved;
        if !is_in_play && !self.resume(is_wanted, services) {
            self.begin(Session::from_entry(&levels.entries[index], origin, &services.clock));
        } else if let Some(session) = &mut self.session
            // A grade's own game stays so when its code is pasted.
            && (levels.is_a_set || Owner::of(&session.origin).is_none())
        {
            (session.origin, session.unsaved) = (origin, true);
        }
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
        let is_other = |levels: &Arc<LevelSet<K>>| {
            index < levels.entries.len() && self.level_index() != Some(index)
        };
        if let Some(levels) = self.levels.clone().filter(is_other) {
            self.turn_to(&levels, index, Origin::Level(index), services);
        }
    }

    pub(super) fn go_on(&mut self, services: &mut Services<K>) {
        if let Some(seed) = self.lock.as_ref().map(|lock| lock.seed)
            && let Some(solved) = self.session.take_if(|session| session.play.is_solved())
        {
            match (solved.origin, self.queue.pop()) {
                (Origin::Journey, Some(next)) => self.begin(next),
                (Origin::Journey, None) => {
                    services.generator.ask_for(self.wanted(seed, &services.tutor))
                }
                _ => drop(services.locks.write(LockSolved)),
            }
            return autosave::save(self, &services.store);
        }
        match self.next_level() {
            Some(index) => self.pick_level(index, services),
            None => self.ask_for_another(services),
        }
    }

    pub(super) fn act(&mut self, action: Action, services: &mut Services<K>) {
        let Some(session) = &mut self.session else { return };
        if action == Action::Board(BoardInput::Confirm) && session.solved_at.is_some() {
            return self.go_on(services);
        }
        let (was_solved, turn) = (session.play.is_solved(), session.play.turn());
        // Redo would bring the moves back, but only until the next one is made.
        let gives_up_a_try = action == Action::Restart && turn > 0 && !was_solved;
        if gives_up_a_try {
            let origin = session.origin.clone();
            self.shelve_a_copy();
            self.shelf.disown(&origin, self.lock.as_ref());
        }
        let Some(session) = &mut self.session else { return };
        session.act(action, &services.clock, &services.jobs);
        self.slip.take_if(|_| session.play.turn() != turn && !gives_up_a_try);
        let by_hand = matches!(action, Action::Board(_)) && !session.assisted;
        if by_hand && !was_solved && session.play.is_solved() {
            let tally: Vec<u32> = session.tally().into_iter().map(|(_, count)| count).collect();
            let earlier = self.best.get(&session.code);
            session.beat_best = earlier.is_some_and(|best| tally < *best);
            if session.beat_best || earlier.is_none() {
                self.best.insert(session.code.clone(), tally);
            }
            if matches!(session.origin, Origin::Level(_) | Origin::Shared(_))
                && (session.beat_best || !self.solutions.contains_key(&session.code))
            {
                let play = &session.play;
                self.solutions
                    .insert(session.code.clone(), K::write_history(play.puzzle(), play.moves()));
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
