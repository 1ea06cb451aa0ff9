//! Starting on a collection of levels, and following edits to its file.

use std::sync::Arc;

use bevy::prelude::*;

use super::{
    LevelSet, Origin, Services, Session, Table, autosave,
    level_set::{TOPIC, checksum},
};
use crate::game::{foundation::job::Job, presentation::boards::Board, services::packs::Packs};

const PACK_TOPIC: &str = "open pack";

pub(super) fn open_levels<K: Board>(
    table: &mut Table<K>,
    levels: LevelSet<K>,
    services: &mut Services<K>,
) {
    // Opening again what is already in play keeps its moves.
    let in_play = table.session.as_ref().and_then(|session| levels.position(&session.code));
    let index = in_play
        .or_else(|| levels.codes.iter().position(|code| !table.best.contains_key(code)))
        .unwrap_or(0);
    let origin = if levels.is_a_set {
        Origin::Level(index)
    } else {
        Origin::Shared(levels.entries[0].title.clone())
    };
    table.turn_to(&levels, index, origin, services);
    if levels.is_a_set {
        keep(table, levels, services);
    }
}

fn keep<K: Board>(table: &mut Table<K>, levels: LevelSet<K>, services: &Services<K>) {
    autosave::save_levels(table.levels.insert(Arc::new(levels)).clone(), &services.store);
}

pub(super) struct Follower<K: Board> {
    /// The revision of the packs that was last looked at.
    seen: u32,
    reading: Option<Job<Option<LevelSet<K>>>>,
}

impl<K: Board> Default for Follower<K> {
    fn default() -> Self {
        Self { seen: 0, reading: None }
    }
}

/// Takes in edits to the pack that is open.
pub(super) fn follow_pack<K: Board>(
    table: Option<ResMut<Table<K>>>,
    packs: Res<Packs>,
    mut services: Services<K>,
    mut follower: Local<Follower<K>>,
) {
    let Some(mut table) = table else { return };
    let Some((name, known)) = table.levels.as_ref().and_then(|levels| levels.file.clone()) else {
        return;
    };
    if std::mem::replace(&mut follower.seen, packs.revision) == packs.revision && !table.is_added()
    {
        if let Some(Ok(Some(levels))) = Job::finish(&mut follower.reading)
            && levels.file.as_ref().is_some_and(|(read, _)| *read == name)
        {
            take_in(&mut table, levels, &mut services);
        }
        return;
    }
    follower.reading = None;
    let listed = packs.listed.iter().find(|listed| {
        *listed.as_ref().map_or_else(|fault| &fault.file, |pack| &pack.source.name) == name
    });
    match listed {
        Some(Ok(pack)) => {
            services.notices.clear(PACK_TOPIC);
            let (pack, messenger) = (pack.clone(), services.jobs.messenger().clone());
            if checksum(&pack.source) != known {
                services.notices.clear(TOPIC);
                follower.reading = Some(Job::spawn(&services.jobs, move |_| {
                    messenger.post(|notices| LevelSet::read(&pack.source, notices))
                }));
            }
        }
        Some(Err(fault)) => services.notices.faults(
            PACK_TOPIC,
            "The pack has a mistake. The last good version stays open.",
            std::slice::from_ref(fault),
        ),
        None => {}
    }
}

/// A level that has been begun stays as it is.
fn take_in<K: Board>(table: &mut Table<K>, levels: LevelSet<K>, services: &mut Services<K>) {
    if let Some((index, session)) = table.level_index().zip(table.session.as_mut()) {
        match (levels.position(&session.code), levels.entries.get(index)) {
            (Some(moved), _) => session.origin = Origin::Level(moved),
            (None, Some(entry)) if session.is_untouched() => {
                *session = Session::from_entry(entry, Origin::Level(index), &services.clock)
            }
            (None, _) => session.origin = Origin::Shared(None),
        }
        session.unsaved = true;
    }
    services.notices.inform(format!("Reloaded {}", levels.title));
    keep(table, levels, services);
}
