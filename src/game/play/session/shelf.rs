//! The puzzles that were lately in play, with their moves, so that no key loses one.

use std::sync::Arc;

use puzzles::{Difficulty, Playthrough};
use serde::{Deserialize, Serialize};

use super::{Origin, Session, saved_game::SavedGame};
use crate::game::{
    foundation::{daily, opening::LockBoard},
    presentation::boards::Board,
};

/// Beyond this many, the oldest solved puzzle goes, or else the oldest that is nobody's own.
const CAPACITY: usize = 50;
/// So that starting one puzzle over and over does not push all the others off.
const MOST_TRIES: usize = 3;

/// What keeps a game of its own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    Grade(Difficulty),
    Daily,
}

impl Owner {
    pub fn of(origin: &Origin) -> Option<Self> {
        let &Origin::Generated { difficulty, seed } = origin else { return None };
        Some(daily::date_of(difficulty, seed).map_or(Self::Grade(difficulty), |_| Self::Daily))
    }
}

/// What is saved of a shelved puzzle.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Record {
    pub game: Arc<SavedGame>,
    /// A level's name, which outlasts its collection.
    pub name: Option<String>,
    /// The lock that it was played for.
    lock: Option<LockBoard>,
    /// Whether it is the game to which its grade returns.
    is_own: bool,
}

pub struct Shelved<K: Board> {
    pub(super) record: Record,
    pub puzzle: K::Puzzle,
    /// How many turns stand, and how many more were undone.
    pub turns: (usize, usize),
    pub is_solved: bool,
}

impl<K: Board> Shelved<K> {
    fn new(record: Record, play: &Playthrough<K>) -> Self {
        let turns = (play.turn(), play.turns().len() - play.turn());
        Self { record, puzzle: play.puzzle().clone(), turns, is_solved: play.is_solved() }
    }

    pub fn origin(&self) -> &Origin {
        &self.record.game.origin
    }

    pub fn name(&self) -> Option<&str> {
        self.record.name.as_deref()
    }

    pub(super) fn is_own_game_of(&self, owner: Owner) -> bool {
        self.record.is_own && Owner::of(self.origin()) == Some(owner)
    }
}

/// The latest comes first. A lock sees only the puzzles that were played for it.
pub struct Shelf<K: Board>(Vec<Shelved<K>>);

impl<K: Board> Default for Shelf<K> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: Board> Shelf<K> {
    pub(super) fn restore(records: Vec<Record>) -> Result<Self, String> {
        let shelved = |record: Record| record.game.replay().map(|play| Shelved::new(record, &play));
        records.into_iter().map(shelved).collect::<Result<_, _>>().map(Self)
    }

    pub(super) fn records(&self) -> Vec<Record> {
        self.0.iter().map(|shelved| shelved.record.clone()).collect()
    }

    pub(super) fn put(
        &mut self,
        session: &Session<K>,
        name: Option<String>,
        lock: Option<&LockBoard>,
    ) {
        self.disown(&session.origin, lock);
        let is_own = Owner::of(&session.origin).is_some() && !session.play.is_solved();
        if session.is_untouched() && !is_own {
            return;
        }
        let record =
            Record { game: SavedGame::of(session).into(), name, lock: lock.cloned(), is_own };
        let mut tries = 1;
        self.0.retain(|Shelved { record: other, .. }| {
            if (&other.game.code, &other.lock) != (&record.game.code, &record.lock) {
                return true;
            }
            let is_another = !other.game.has_the_moves_of(&record.game);
            tries += usize::from(is_another);
            is_another && tries <= MOST_TRIES
        });
        self.0.insert(0, Shelved::new(record, &session.play));
        if self.0.len() > CAPACITY {
            let worth = |index: &usize| {
                let Shelved { record, is_solved, .. } = &self.0[*index];
                (!is_solved, record.is_own && record.lock.as_ref() == lock)
            };
            let least = (1..self.0.len()).rev().min_by_key(worth);
            self.0.remove(least.unwrap_or(CAPACITY));
        }
    }

    /// Notes that a game from this origin is now its grade's own.
    pub(super) fn disown(&mut self, origin: &Origin, lock: Option<&LockBoard>) {
        let Some(owner) = Owner::of(origin) else { return };
        self.0.retain_mut(|shelved| {
            if shelved.is_own_game_of(owner) && shelved.record.lock.as_ref() == lock {
                shelved.record.is_own = false;
            }
            shelved.record.is_own || !shelved.record.game.is_untouched()
        });
    }

    pub(super) fn forget_untouched(&mut self) {
        self.0.retain(|shelved| !shelved.record.game.is_untouched());
    }

    /// The place of the latest puzzle that is wanted.
    pub(super) fn find(
        &self,
        lock: Option<&LockBoard>,
        is_wanted: impl Fn(&Shelved<K>) -> bool,
    ) -> Option<usize> {
        self.0.iter().position(|shelved| shelved.record.lock.as_ref() == lock && is_wanted(shelved))
    }

    pub(super) fn take(&mut self, place: usize) -> Option<Record> {
        (place < self.0.len()).then(|| self.0.remove(place).record)
    }

    /// The puzzles on which a move was made, each with its place.
    pub(super) fn begun(
        &self,
        lock: Option<&LockBoard>,
    ) -> impl Iterator<Item = (usize, &Shelved<K>)> {
        self.0.iter().enumerate().filter(move |(_, Shelved { record, .. })| {
            record.lock.as_ref() == lock && !record.game.is_untouched()
        })
    }
}
