//! The shell's middle layer: whatever happens to a puzzle in play, written once over [`Board`].

mod autosave;
mod guide;
mod imports;
mod level_set;
mod levels;
mod opening;
mod playback;
mod results;
mod saved_game;
mod shelf;
mod state;
mod table;

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::EguiClipboard;
use content::blame::blame;
use puzzles::code;

use crate::game::{
    foundation::{
        action::Action,
        clock::Clock,
        job::{Crash, Jobs},
        navigation::Screen,
        notices::Notices,
        opening::LockSolved,
        schedule::Phase,
    },
    presentation::boards::Board,
    services::{generation::Generator, reload::Live, save::Store, settings::Settings, sound::Cue},
};

pub use self::{
    autosave::load_results,
    level_set::LevelSet,
    results::{Outcome, Results},
    shelf::{Shelf, Shelved},
    state::{Origin, Session},
    table::Table,
};

const GENERATION_TOPIC: &str = "generation";

pub fn plugin(app: &mut App) {
    app.add_systems(Update, imports::identify.after(Phase::Input).before(Phase::Open));
    puzzles::for_each_kind!(K => register::<K>(app));
}

fn register<K: Board>(app: &mut App) {
    app.add_systems(
        Update,
        (adopt_rules::<K>, levels::follow_pack::<K>, opening::open::<K>)
            .chain()
            .in_set(Phase::Open),
    );
    app.add_systems(Update, (act::<K>, advance::<K>).chain().in_set(Phase::Act));
    app.add_systems(OnExit(Screen::Playing), leave::<K>);
}

/// What the table needs from the rest of the game.
#[derive(SystemParam)]
pub struct Services<'w, K: Board> {
    generator: ResMut<'w, Generator<K>>,
    notices: ResMut<'w, Notices>,
    store: Res<'w, Store>,
    clock: ResMut<'w, Clock>,
    jobs: Res<'w, Jobs>,
    locks: MessageWriter<'w, LockSolved>,
    rules: Res<'w, Live<<K as puzzles::Kind>::Settings>>,
}

fn leave<K: Board>(mut commands: Commands, mut generator: ResMut<Generator<K>>) {
    generator.cancel();
    commands.remove_resource::<Table<K>>();
}

/// An untouched board is made again from its seed, so that a designer sees only the edit's effect.
fn adopt_rules<K: Board>(
    table: Option<ResMut<Table<K>>>,
    mut services: Services<K>,
    mut adopted: Local<Option<u32>>,
) {
    let revision = services.rules.revision;
    if adopted.replace(revision) == Some(revision) {
        return;
    }
    services.notices.clear(GENERATION_TOPIC);
    services.generator.adopt(services.rules.value.clone());
    let Some(mut table) = table.filter(|_| !services.generator.is_working()) else { return };
    table.shelf.forget_untouched();
    let request = table.request(0);
    match &mut table.session {
        None => services.generator.ask_for_like(&request),
        Some(session) => match session.origin {
            Origin::Generated { seed, .. } if session.is_untouched() => {
                services.generator.ask_for(table.request(seed))
            }
            Origin::Generated { .. } => session.rules_changed = true,
            Origin::Level(_) | Origin::Shared(_) => {}
        },
    }
}

fn act<K: Board>(
    mut actions: MessageReader<Action>,
    table: Option<ResMut<Table<K>>>,
    mut services: Services<K>,
    mut clipboard: Option<ResMut<EguiClipboard>>,
) {
    let Some(mut table) = table else { return actions.clear() };
    collect_puzzle(&mut table, &mut services);
    for &action in actions.read() {
        services.clock.settle();
        match action {
            Action::NewPuzzle => services.generator.ask_for_like(&table.request(0)),
            Action::SetDifficulty(difficulty) => table.set_difficulty(difficulty, &mut services),
            Action::BringBack => table.bring_back(&mut services),
            Action::TakeDown(place) => table.take_down(place, &mut services),
            Action::PickLevel(index) => table.pick_level(index, &mut services),
            Action::Next => table.go_on(&mut services),
            // The board on show is about to be replaced.
            _ if services.generator.is_working() => {}
            Action::Copy => {
                if let (Some(session), Some(clipboard)) = (&table.session, &mut clipboard) {
                    clipboard.set_text(&code::encode::<K>(session.play.puzzle()));
                    services.notices.inform("Share code copied");
                }
            }
            _ => table.act(action, &mut services),
        }
        collect_puzzle(&mut table, &mut services);
    }
}

fn collect_puzzle<K: Board>(table: &mut Table<K>, services: &mut Services<K>) {
    match services.generator.collect() {
        Some((request, Ok(Ok(made)))) => {
            services.notices.clear(GENERATION_TOPIC);
            let origin = Origin::Generated { difficulty: request.difficulty, seed: request.seed };
            table.begin(Session::new(made.puzzle, origin, Some(made.solution), &services.clock));
        }
        Some((_, Err(Crash))) => table.match_difficulty_to_board(),
        Some((_, Ok(Err(error)))) => {
            let fault = blame(&services.rules.source, &error);
            services.notices.faults(
                GENERATION_TOPIC,
                "The rules for this grade cannot be met",
                &[fault],
            );
            table.match_difficulty_to_board();
        }
        None => {}
    }
}

fn advance<K: Board>(
    table: Option<ResMut<Table<K>>>,
    mut services: Services<K>,
    settings: Res<Settings>,
    mut cues: MessageWriter<Cue>,
) {
    let Some(mut table) = table else { return };
    if let Some(session) = &mut table.session {
        session.advance(&mut services.clock, settings.reduced_motion);
        cues.write_batch(session.cue.take());
        services.generator.make_ahead(&table.request(0));
    }
    table.save_if_changed(&services.store);
}

/// Whether a board of this kind is on the screen.
pub fn is_played<K: Board>(table: Option<Res<Table<K>>>, screen: Res<State<Screen>>) -> bool {
    table.is_some() && *screen == Screen::Playing
}
