//! Opening a kind, a share code or a collection: from the command line, a card, a drop or a paste.

use std::path::Path;

use bevy::prelude::*;
use bevy_egui::EguiClipboard;
use content::source::Source;
use puzzles::{Difficulty, collection::detect_kind};
use serde_json::Value;

use super::{
    Origin, Services, Session, Table, autosave,
    levels::{open_levels, read_levels},
};
use crate::game::{
    foundation::{
        daily,
        navigation::{Overlay, Screen},
        notices::Notices,
        opening::{Embark, Import, LockBoard, Opening},
    },
    presentation::boards::Board,
};

pub(super) const TOPIC: &str = "opening";
const CLIPBOARD: &str = "Pasted levels";

pub(super) fn identify_imports(
    mut imports: MessageReader<Import>,
    mut openings: MessageWriter<Opening>,
    mut clipboard: Option<ResMut<EguiClipboard>>,
    mut notices: ResMut<Notices>,
) {
    for import in imports.read() {
        notices.clear(TOPIC);
        if let Import::File(folder) = import
            && folder.is_dir()
        {
            openings
                .write(Opening::Adventure(Embark { folder: Some(folder.clone()), new_game: None }));
            continue;
        }
        let source = match import {
            Import::File(path) => Source::open(path),
            Import::Clipboard => {
                let text = clipboard
                    .as_mut()
                    .and_then(|clipboard| clipboard.get_text())
                    .unwrap_or_default();
                // A file manager copies a file as its path.
                match Path::new(text.trim()) {
                    path if path.is_absolute() && path.is_file() => Source::open(path),
                    _ => Source::decode(CLIPBOARD.into(), text.as_bytes()),
                }
            }
        };
        match source.map(|source| (detect_kind(&source.text), source)) {
            Ok((Some(kind), source)) => drop(openings.write(Opening::Levels { kind, source })),
            Ok((None, source)) if source.name == CLIPBOARD => {
                // The open board takes this back if it can read the text as moves.
                notices.inform("The clipboard holds no share code, level or moves");
                openings.write(Opening::Moves(source.text));
            }
            Ok((None, source)) => {
                notices.problem(TOPIC, "This file holds no puzzle", vec![source.name])
            }
            Err(fault) => notices.faults(TOPIC, "This cannot be opened", &[fault]),
        }
    }
}

pub(super) fn open<K: Board>(
    mut openings: MessageReader<Opening>,
    mut commands: Commands,
    mut current: Option<ResMut<Table<K>>>,
    mut services: Services<K>,
    mut screen: ResMut<NextState<Screen>>,
    mut overlay: ResMut<Overlay>,
) {
    let Some(opening) = openings.read().last() else { return };
    services.clock.settle();
    let mut take_table = |services: &mut Services<K>| match &mut current {
        Some(table) if table.lock.is_none() => std::mem::take(&mut **table),
        _ => autosave::load(false, services),
    };
    let table = match opening {
        Opening::Kind { kind, difficulty, seed } if *kind == K::NAME => {
            *overlay = Overlay::None;
            open_kind(take_table(&mut services), *difficulty, *seed, &mut services)
        }
        Opening::Daily { kind, seed } if *kind == K::NAME => {
            let table = take_table(&mut services);
            let wanted = Origin::Generated { difficulty: daily::GRADE, seed: *seed };
            match table.session.as_ref().is_some_and(|session| session.origin == wanted) {
                true => table,
                false => open_kind(table, Some(daily::GRADE), Some(*seed), &mut services),
            }
        }
        Opening::Levels { kind, source } if *kind == K::NAME => {
            let Some(collection) = read_levels(source, &mut services.notices) else { return };
            *overlay = if collection.entries.len() > 1 { Overlay::Levels } else { Overlay::None };
            open_levels(take_table(&mut services), collection, source, &mut services)
        }
        Opening::Lock { kind, board } if *kind == K::NAME => open_lock(board, &mut services),
        Opening::Moves(text) => {
            if let Some(session) = current.as_mut().and_then(|table| table.session.as_mut()) {
                play_pasted(session, text, &mut services);
            }
            return;
        }
        _ => return,
    };
    commands.queue(|world: &mut World| {
        puzzles::for_each_kind!(Other => if <Other as puzzles::Kind>::NAME != K::NAME {
            world.run_system_cached(super::leave::<Other>).expect("every kind has a generator");
        });
    });
    commands.insert_resource(table);
    NextState::set_if_neq(&mut screen, Screen::Playing);
}

fn open_kind<K: Board>(
    mut table: Table<K>,
    difficulty: Option<Difficulty>,
    seed: Option<u64>,
    services: &mut Services<K>,
) -> Table<K> {
    let is_finished = table.session.as_ref().is_none_or(|session| session.play.is_solved());
    if let Some(seed) = seed {
        // A seed must give what `generate` gives for it, whatever was chosen last time.
        (table.difficulty, table.variant, table.session) =
            (difficulty.unwrap_or_default(), default(), None);
        services.generator.ask_for(table.request(seed));
    } else if let Some(difficulty) = difficulty {
        (table.difficulty, table.session) = (difficulty, None);
        services.generator.ask_for_like(&table.request(0));
    } else if is_finished {
        table.go_on(services);
        table.session.take_if(|_| services.generator.is_working());
    }
    table
}

/// Resumes the lock if it is the one that was left.
fn open_lock<K: Board>(board: &LockBoard, services: &mut Services<K>) -> Table<K> {
    let saved = autosave::load(true, services);
    if saved.lock.as_ref() == Some(board) && saved.session.is_some() {
        return saved;
    }
    let table = Table { difficulty: board.difficulty, lock: Some(board.clone()), ..default() };
    services.generator.ask_for(table.request(board.seed));
    table
}

fn play_pasted<K: Board>(session: &mut Session<K>, text: &str, services: &mut Services<K>) {
    let value = serde_json::from_str(text).unwrap_or_else(|_| Value::from(text));
    let Some(moves) = K::read_moves(&value).ok().filter(|moves| !moves.is_empty()) else { return };
    services.notices.inform(match session.play_given(&moves, &services.clock) {
        Ok(()) => "Playing the pasted moves".to_owned(),
        Err(refusal) => format!("The pasted moves do not fit. {refusal}"),
    });
}
