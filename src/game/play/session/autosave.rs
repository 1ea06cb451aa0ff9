//! The save of each kind, and of the collection last opened in it.

use std::sync::Arc;

use puzzles::{Difficulty, Playthrough, code, collection::Entry};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{
    LevelSet, Origin, Session, Table,
    results::{Best, Played, Results},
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
    best: Best,
    #[serde(default)]
    played: Played,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    lock: Option<LockBoard>,
}

#[derive(Serialize, Deserialize)]
struct SavedGame {
    code: String,
    origin: Origin,
    /// Undone moves too, so that redo survives.
    moves: Value,
    /// The number of moves in each turn.
    turns: Vec<usize>,
    /// How many turns are not undone.
    turn: usize,
    assisted: bool,
    #[serde(default)]
    was_rewound: bool,
}

/// Apart from the save, because it is large and does not change with each move.
#[derive(Serialize, Deserialize)]
struct SavedLevels {
    title: String,
    levels: Vec<SavedLevel>,
    #[serde(default)]
    file: Option<(String, u32)>,
}

#[derive(Serialize, Deserialize)]
struct SavedLevel {
    title: Option<String>,
    code: String,
    solution: Option<Value>,
}

/// A lock has a save of its own, so that it does not replace a game in free play.
fn save_name<K: Board>(is_lock: bool) -> String {
    format!("saves/{}{}.json", K::NAME, if is_lock { "-lock" } else { "" })
}

fn levels_name<K: Board>() -> String {
    format!("saves/{}-levels.json", K::NAME)
}

pub(super) fn save<K: Board>(table: &Table<K>, store: &Store) {
    let game = table.session.as_ref().map(
        |Session { play, code, origin, assisted, was_rewound, .. }| SavedGame {
            code: code.clone(),
            origin: origin.clone(),
            moves: K::write_history(
                play.puzzle(),
                &play.turns().flatten().copied().collect::<Vec<_>>(),
            ),
            turns: play.turns().map(<[_]>::len).collect(),
            turn: play.turn(),
            assisted: *assisted,
            was_rewound: *was_rewound,
        },
    );
    store.save_merging(
        &save_name::<K>(table.lock.is_some()),
        Save {
            difficulty: table.difficulty,
            variant: table.variant.clone(),
            game,
            best: table.best.clone(),
            played: table.played.clone(),
            lock: table.lock.clone(),
        },
        |save, theirs: Results| theirs.merge_into(&mut save.best, &mut save.played),
    );
}

pub(super) fn save_levels<K: Board>(set: Arc<LevelSet<K>>, store: &Store) {
    store.save_with(&levels_name::<K>(), move || {
        let level = |(entry, code): (&Entry<K>, &String)| SavedLevel {
            title: entry.title.clone(),
            code: code.clone(),
            solution: entry.solution.as_ref().map(|moves| K::write_history(&entry.puzzle, moves)),
        };
        let levels = set.entries.iter().zip(&set.codes).map(level).collect();
        SavedLevels { title: set.title.clone(), levels, file: set.file.clone() }
    });
}

pub(super) fn load<K: Board>(is_lock: bool, store: &Store) -> Table<K> {
    let levels = (!is_lock).then(|| store.load(&levels_name::<K>(), restore_levels::<K>)).flatten();
    let table = store.load(&save_name::<K>(is_lock), |save: Save<K::Variant>| {
        let session = save
            .game
            .map(|game| restore_game(game, levels.as_ref(), &Clock::default()))
            .transpose()?;
        Ok(Table {
            difficulty: save.difficulty,
            variant: save.variant,
            session,
            best: save.best,
            played: save.played,
            lock: save.lock.filter(|_| is_lock),
            ..Table::default()
        })
    });
    Table { levels: levels.map(Arc::new), ..table.unwrap_or_default() }
}

pub fn load_results<K: Board>(store: &Store) -> Results {
    store.load(&save_name::<K>(false), Ok).unwrap_or_default()
}

fn restore_levels<K: Board>(saved: SavedLevels) -> Result<LevelSet<K>, String> {
    let entry = |level: SavedLevel| {
        let mut entry = Entry::new(level.title, code::decode::<K>(&level.code)?);
        entry.solution = level.solution.as_ref().map(K::read_moves).transpose()?;
        Ok(entry)
    };
    let entries = saved.levels.into_iter().map(entry).collect::<Result<_, String>>()?;
    Ok(LevelSet { file: saved.file, ..LevelSet::new(saved.title, entries) })
}

fn restore_game<K: Board>(
    game: SavedGame,
    levels: Option<&LevelSet<K>>,
    clock: &Clock,
) -> Result<Session<K>, String> {
    let mut play = Playthrough::new(code::decode::<K>(&game.code)?);
    let moves = K::read_moves(&game.moves)?;
    let mut rest = &moves[..];
    for length in game.turns {
        let turn = rest.split_off(..length).ok_or("its turns hold more moves than it has")?;
        play.play(turn).map_err(|_| "its moves do not fit its puzzle")?;
    }
    play.go_to(game.turn);
    let origin = match game.origin {
        // The two files are written apart, so the collection may since have been replaced.
        Origin::Level(index)
            if levels.and_then(|levels| levels.codes.get(index)) != Some(&game.code) =>
        {
            Origin::Shared(None)
        }
        origin => origin,
    };
    let mut session = Session::resume(play, origin, None, clock);
    (session.assisted, session.was_rewound) = (game.assisted, game.was_rewound);
    Ok(session)
}
