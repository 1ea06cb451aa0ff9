//! Opening a kind, a share code or a collection: from the command line, a card, a drop or a paste.

use bevy::prelude::*;
use jiff::civil::Date;
use puzzles::{Difficulty, journey::Wish};
use serde_json::Value;

use super::{LevelSet, Origin, Seat, Services, Table, autosave, levels::open_levels};
use crate::game::{
    foundation::{
        daily,
        doorway::Doorway,
        navigation::{Overlay, Screen},
        notices::Messenger,
        opening::{LockBoard, Opening},
    },
    presentation::boards::Board,
    services::{generation::Wanted, save::Store},
};

/// An opening, with all that had to be read for it.
struct Arrival<K: Board> {
    opening: Opening,
    /// Absent if the kind was already open.
    saved: Option<Table<K>>,
    levels: Option<LevelSet<K>>,
}

pub(super) fn open<K: Board>(
    mut openings: MessageReader<Opening>,
    current: Option<Res<Table<K>>>,
    (store, messenger): (Res<Store>, Res<Messenger>),
    mut doorway: ResMut<Doorway>,
) {
    let is_ours = |opening: &&Opening| match opening {
        Opening::Kind { kind, .. }
        | Opening::Daily { kind, .. }
        | Opening::Journey { kind, .. }
        | Opening::Levels { kind, .. }
        | Opening::Lock { kind, .. } => *kind == K::NAME,
        Opening::Moves(_) => current.is_some(),
        Opening::Adventure(_) => false,
    };
    let Some(opening) = openings.read().last().filter(is_ours).cloned() else { return };
    if let Opening::Moves(text) = opening {
        let read = move || {
            let value = serde_json::from_str(&text).unwrap_or_else(|_| Value::from(text));
            K::read_moves(&value).unwrap_or_default()
        };
        return doorway.open(read, play_pasted::<K>);
    }
    let seat = match opening {
        Opening::Lock { .. } => Seat::Lock,
        Opening::Journey { .. } => Seat::Journey,
        _ => Seat::Free,
    };
    let is_open = seat != Seat::Lock && current.is_some_and(|table| table.seat == seat);
    let (store, messenger) = (store.clone(), messenger.clone());
    let read = move || {
        let levels = match &opening {
            Opening::Levels { source, .. } => {
                Some(messenger.post(|notices| LevelSet::read(source, notices))?)
            }
            _ => None,
        };
        Some(Arrival { saved: (!is_open).then(|| autosave::load(seat, &store)), opening, levels })
    };
    doorway.open(read, arrive::<K>);
}

fn arrive<K: Board>(
    In(arrival): In<Option<Arrival<K>>>,
    mut commands: Commands,
    current: Option<ResMut<Table<K>>>,
    mut services: Services<K>,
    mut screen: ResMut<NextState<Screen>>,
    mut overlay: ResMut<Overlay>,
) {
    let Some(Arrival { opening, saved, levels }) = arrival else { return };
    let is_other_seat = saved.is_some();
    let Some(mut table) = saved.or_else(|| current.map(|mut table| std::mem::take(&mut *table)))
    else {
        // The kind was left meanwhile, so its save must be read after all.
        commands.write_message(opening);
        return;
    };
    // What was made for another seat is of no use at this one.
    if is_other_seat {
        services.generator.cancel();
    }
    let has_choice = levels.as_ref().is_some_and(|levels| levels.entries.len() > 1);
    *overlay = if has_choice { Overlay::Levels } else { Overlay::None };
    match (opening, levels) {
        (_, Some(levels)) => open_levels(&mut table, levels, &mut services),
        (Opening::Kind { difficulty, seed, .. }, _) => {
            open_kind(&mut table, difficulty, seed, &mut services)
        }
        (Opening::Daily { day, .. }, _) => open_daily(&mut table, day, &mut services),
        (Opening::Journey { wish, .. }, _) => open_journey(&mut table, wish, &mut services),
        (Opening::Lock { board, .. }, _) => open_lock(&mut table, board, &mut services),
        _ => {}
    }
    if services.generator.is_working() {
        table.put_away();
    }
    commands.queue(|world: &mut World| {
        puzzles::for_each_kind!(Other => if <Other as puzzles::Kind>::NAME != K::NAME {
            world.run_system_cached(super::leave::<Other>).expect("every kind has a generator");
        });
    });
    // Not over the old one, so that it counts as added.
    commands.remove_resource::<Table<K>>();
    commands.insert_resource(table);
    NextState::set_if_neq(&mut screen, Screen::Playing);
}

fn open_kind<K: Board>(
    table: &mut Table<K>,
    difficulty: Option<Difficulty>,
    seed: Option<u64>,
    services: &mut Services<K>,
) {
    let is_finished = table.session.as_ref().is_none_or(|session| session.play.is_solved());
    if let Some(seed) = seed {
        // A seed must give what `generate` gives for it, whatever was chosen last time.
        (table.difficulty, table.variant) = (difficulty.unwrap_or_default(), default());
        services.generator.ask_for(table.wanted(seed, &services.tutor));
    } else if let Some(difficulty) = difficulty {
        table.difficulty = difficulty;
        table.ask_for_another(services);
    } else if is_finished {
        table.go_on(services);
    }
}

fn open_daily<K: Board>(table: &mut Table<K>, day: Date, services: &mut Services<K>) {
    let is_of_the_day = |origin: &Origin| matches!(*origin, Origin::Generated { difficulty, seed } if daily::date_of(difficulty, seed) == Some(day));
    if table.session.as_ref().is_none_or(|session| !is_of_the_day(&session.origin))
        && !table.resume(|shelved| is_of_the_day(shelved.origin()), services)
    {
        let request = daily::request(day);
        table.difficulty = request.difficulty;
        services.generator.ask_for(Wanted::Graded(request));
    }
}

fn open_journey<K: Board>(table: &mut Table<K>, wish: Option<Wish>, services: &mut Services<K>) {
    match wish {
        Some(wish) => table.grant(wish, services),
        None if table.session.as_ref().is_some_and(|session| !session.play.is_solved()) => {}
        None => table.ask_for_another(services),
    }
}

/// Resumes the lock if it was left before.
fn open_lock<K: Board>(table: &mut Table<K>, board: LockBoard, services: &mut Services<K>) {
    if table.lock.as_ref() == Some(&board) && table.session.is_some() {
        return;
    }
    table.put_away();
    table.queue.clear();
    let seed = board.seed;
    (table.difficulty, table.lock) = (board.difficulty, Some(board));
    if !table.resume(|_| true, services) {
        services.generator.ask_for(table.wanted(seed, &services.tutor));
    }
}

fn play_pasted<K: Board>(
    In(moves): In<Vec<K::Move>>,
    table: Option<ResMut<Table<K>>>,
    mut services: Services<K>,
) {
    let Some(mut table) = table.filter(|_| !moves.is_empty()) else { return };
    // A whole solution is played from the start, in place of the player's own moves.
    if table.session.as_ref().is_some_and(|session| {
        !session.is_untouched() && puzzles::wins::<K>(session.play.puzzle(), &moves)
    }) {
        table.shelve_a_copy();
    }
    let Some(session) = &mut table.session else { return };
    let news = match session.play_given(&moves, &services.clock) {
        Ok(()) => "Playing the pasted moves".to_owned(),
        Err(refusal) => format!("The pasted moves do not fit. {refusal}"),
    };
    services.notices.inform(news);
}
