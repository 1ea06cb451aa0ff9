//! The save of each kind, and of the collection last opened in it.

use std::sync::Arc;

use puzzles::{
    Difficulty, code,
    collection::{Entry, Notes},
};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{
    LevelSet, Seat, Shelf, Table,
    results::{Best, Played, Results, Solutions},
    saved_game::SavedGame,
    shelf::Record,
};
use crate::game::{
    foundation::{clock::Clock, opening::LockBoard},
    presentation::boards::Board,
    services::save::Store,
};

#[derive(Serialize, Deserialize)]
struct Save<V> {
    difficulty: Difficulty,
    variant: V,
    game: Option<SavedGame>,
    #[serde(default)]
    shelf: Vec<Record>,
    best: Best,
    #[serde(default)]
    played: Played,
    #[serde(default, skip_serializing_if = "Solutions::is_empty")]
    solutions: Solutions,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    lock: Option<LockBoard>,
}

/// Apart from the save, because it is large and does not change with each move.
#[derive(Serialize, Deserialize)]
struct SavedLevels {
    title: String,
    levels: Vec<SavedLevel>,
    #[serde(default)]
    file: Option<(String, u32)>,
    #[serde(default, skip_serializing_if = "Notes::is_empty")]
    notes: Notes,
}

#[derive(Serialize, Deserialize)]
struct SavedLevel {
    title: Option<String>,
    code: String,
    solution: Option<Value>,
    #[serde(default, skip_serializing_if = "Notes::is_empty")]
    notes: Notes,
}

fn save_name<K: Board>(seat: Seat) -> String {
    let ending = match seat {
        Seat::Free => "",
        Seat::Journey => "-journey",
        Seat::Lock => "-lock",
    };
    format!("saves/{}{ending}.json", K::NAME)
}

fn levels_name<K: Board>() -> String {
    format!("saves/{}-levels.json", K::NAME)
}

pub(super) fn save<K: Board>(table: &Table<K>, store: &Store) {
    store.save_merging(
        &save_name::<K>(table.seat),
        Save {
            difficulty: table.difficulty,
            variant: table.variant.clone(),
            game: table.session.as_ref().map(SavedGame::of),
            shelf: table.shelf.records(),
            best: table.best.clone(),
            played: table.played.clone(),
            solutions: table.solutions.clone(),
            lock: table.lock.clone(),
        },
        |save, theirs: Results| {
            theirs.merge_into(&mut save.best, &mut save.played, &mut save.solutions)
        },
    );
}

pub(super) fn save_levels<K: Board>(set: Arc<LevelSet<K>>, store: &Store) {
    store.save_with(&levels_name::<K>(), move || {
        let level = |(entry, code): (&Entry<K>, &String)| SavedLevel {
            title: entry.title.clone(),
            code: code.clone(),
            notes: entry.notes.clone(),
            solution: entry.solution.as_ref().map(|moves| K::write_history(&entry.puzzle, moves)),
        };
        let levels = set.entries.iter().zip(&set.codes).map(level).collect();
        SavedLevels {
            title: set.title.clone(),
            levels,
            file: set.file.clone(),
            notes: set.notes.clone(),
        }
    });
}

pub(super) fn load<K: Board>(seat: Seat, store: &Store) -> Table<K> {
    let levels = (seat == Seat::Free)
        .then(|| store.load(&levels_name::<K>(), restore_levels::<K>))
        .flatten();
    let table = store.load(&save_name::<K>(seat), |save: Save<K::Variant>| {
        let session =
            save.game.map(|game| game.restore(levels.as_ref(), &Clock::default())).transpose()?;
        Ok(Table {
            difficulty: save.difficulty,
            variant: save.variant,
            session,
            shelf: Shelf::restore(save.shelf)?,
            best: save.best,
            played: save.played,
            solutions: save.solutions,
            lock: save.lock.filter(|_| seat == Seat::Lock),
            ..Table::default()
        })
    });
    Table { seat, levels: levels.map(Arc::new), ..table.unwrap_or_default() }
}

pub fn load_results<K: Board>(store: &Store) -> Results {
    store.load(&save_name::<K>(Seat::Free), Ok).unwrap_or_default()
}

fn restore_levels<K: Board>(saved: SavedLevels) -> Result<LevelSet<K>, String> {
    let entry = |level: SavedLevel| {
        let mut entry = Entry::new(level.title, code::decode::<K>(&level.code)?);
        entry.solution = level.solution.as_ref().map(K::read_moves).transpose()?;
        entry.notes = level.notes;
        Ok(entry)
    };
    let entries = saved.levels.into_iter().map(entry).collect::<Result<_, String>>()?;
    Ok(LevelSet { file: saved.file, notes: saved.notes, ..LevelSet::new(saved.title, entries) })
}
