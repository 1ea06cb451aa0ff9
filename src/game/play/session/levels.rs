//! Opening a collection of levels, and following edits to its file.

use bevy::prelude::*;
use content::source::Source;
use puzzles::collection::Collection;

use super::{Origin, Services, Session, Table, autosave, opening::TOPIC, table::Shelf};
use crate::game::{
    foundation::notices::Notices, presentation::boards::Board, services::packs::Packs,
};

const PACK_TOPIC: &str = "open pack";

pub(super) fn read_levels<K: Board>(
    source: &Source,
    notices: &mut Notices,
) -> Option<Collection<K>> {
    let mut collection = Collection::<K>::read(&source.text);
    let faults = source.faults(std::mem::take(&mut collection.problems));
    match (collection.entries.len(), faults.len()) {
        (0, _) => notices.faults(TOPIC, "This cannot be opened", &faults),
        (_, 0) => {}
        (_, 1) => notices.faults(TOPIC, "One level was left out", &faults),
        (_, bad) => notices.faults(TOPIC, format!("{bad} levels were left out"), &faults),
    }
    Some(collection).filter(|collection| !collection.entries.is_empty())
}

pub(super) fn open_levels<K: Board>(
    mut table: Table<K>,
    collection: Collection<K>,
    source: &Source,
    services: &mut Services<K>,
) -> Table<K> {
    services.generator.cancel();
    let is_a_set = collection.entries.len() > 1 || collection.title.is_some();
    let shelf = shelf_of(collection, source);
    // Opening again what is already in play keeps its moves.
    let in_play = table
        .session
        .as_ref()
        .and_then(|session| shelf.codes.iter().position(|code| *code == session.code));
    let index = in_play
        .or_else(|| shelf.codes.iter().position(|code| !table.best.contains_key(code)))
        .unwrap_or(0);
    let origin = if is_a_set {
        Origin::Level(index)
    } else {
        Origin::Shared(shelf.entries[0].title.clone())
    };
    match table.session.as_mut().filter(|session| in_play.is_some() && !session.play.is_solved()) {
        Some(session) => (session.origin, session.unsaved) = (origin, true),
        None => table.begin(Session::from_entry(&shelf.entries[index], origin, &services.clock)),
    }
    if is_a_set {
        autosave::save_shelf(&shelf, &services.store);
        table.shelf = Some(shelf);
    }
    table
}

fn shelf_of<K: Board>(collection: Collection<K>, source: &Source) -> Shelf<K> {
    let file = Some((source.name.clone(), crc32fast::hash(source.text.as_bytes())));
    Shelf {
        file,
        ..Shelf::new(collection.title.unwrap_or_else(|| source.stem()), collection.entries)
    }
}

/// Takes in edits to the pack that is open. A level that has been begun stays as it is.
pub(super) fn follow_pack<K: Board>(
    table: Option<ResMut<Table<K>>>,
    packs: Res<Packs>,
    mut services: Services<K>,
    mut seen: Local<u32>,
) {
    let Some(mut table) = table else { return };
    if std::mem::replace(&mut *seen, packs.revision) == packs.revision && !table.is_added() {
        return;
    }
    let Some((name, checksum)) = table.shelf.as_ref().and_then(|shelf| shelf.file.as_ref()) else {
        return;
    };
    let source = match packs.listed.iter().find(|listed| {
        listed.as_ref().map_or_else(|fault| &fault.file, |pack| &pack.source.name) == name
    }) {
        Some(Ok(pack)) => &pack.source,
        Some(Err(fault)) => {
            return services.notices.faults(
                PACK_TOPIC,
                "The pack has a mistake. The last good version stays open.",
                std::slice::from_ref(fault),
            );
        }
        None => return,
    };
    if crc32fast::hash(source.text.as_bytes()) == *checksum {
        return services.notices.clear(PACK_TOPIC);
    }
    services.notices.clear(TOPIC);
    services.notices.clear(PACK_TOPIC);
    let Some(shelf) =
        read_levels(source, &mut services.notices).map(|levels| shelf_of::<K>(levels, source))
    else {
        return;
    };
    if let Some((index, session)) = table.level_index().zip(table.session.as_mut()) {
        match (shelf.codes.iter().position(|code| *code == session.code), shelf.entries.get(index))
        {
            (Some(moved), _) => session.origin = Origin::Level(moved),
            (None, Some(entry)) if session.is_untouched() => {
                *session = Session::from_entry(entry, Origin::Level(index), &services.clock)
            }
            (None, _) => session.origin = Origin::Shared(None),
        }
        session.unsaved = true;
    }
    services.notices.inform(format!("Reloaded {}", shelf.title));
    autosave::save_shelf(&shelf, &services.store);
    table.shelf = Some(shelf);
}
