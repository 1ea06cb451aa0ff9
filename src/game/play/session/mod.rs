//! The shell's middle layer: whatever happens to a puzzle in play, written once over [`Board`].

mod autosave;
mod effort;
mod exports;
mod guide;
mod imports;
mod level_set;
mod levels;
mod opening;
mod playback;
mod results;
mod saved_game;
mod shelf;
mod shortening;
mod state;
mod table;
mod tutoring;

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::EguiClipboard;
use content::blame::{blame, blame_syllabus};
use puzzles::{
    code,
    journey::{Syllabus, Wish},
};

use crate::game::{
    foundation::{
        action::Action,
        clock::Clock,
        daily,
        job::{Crash, Jobs},
        navigation::{Overlay, Screen},
        notices::Notices,
        opening::LockSolved,
        pad::Device,
        schedule::Phase,
    },
    presentation::boards::Board,
    services::{
        generation::{Generator, Made, Unmet, Wanted},
        reload::Live,
        save::Store,
        settings::Settings,
        sound::{Cue, Soundscape},
        tutor::Tutor,
    },
};

pub use self::{
    autosave::load_results,
    level_set::LevelSet,
    results::{Outcome, Results},
    shelf::{Shelf, Shelved},
    shortening::Shortening,
    state::{Origin, Session},
    table::{Seat, Table},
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
    app.add_systems(Update, (show_frame::<K>, act::<K>, advance::<K>).chain().in_set(Phase::Act));
    app.add_systems(OnExit(Screen::Playing), leave::<K>);
}

/// What the table needs from the rest of the game.
#[derive(SystemParam)]
pub struct Services<'w, K: Board> {
    generator: ResMut<'w, Generator<K>>,
    tutor: ResMut<'w, Tutor<K>>,
    syllabus: Res<'w, Live<Syllabus<K>>>,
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

/// Once for each puzzle, and again when the gamepad is taken up.
fn show_frame<K: Board>(
    table: Option<ResMut<Table<K>>>,
    device: Res<Device>,
    mut framed: Local<Option<u64>>,
) {
    let Some(mut table) = table else { return };
    let serial = table.session.as_ref().filter(|_| *device != Device::Keys).map(|it| it.serial);
    if std::mem::replace(&mut *framed, serial) != serial
        && serial.is_some()
        && let Some(session) = &mut table.session
    {
        session.show_frame();
    }
}

/// An untouched board is made again from its seed, so that a designer sees only the edit's effect.
fn adopt_rules<K: Board>(
    table: Option<ResMut<Table<K>>>,
    mut services: Services<K>,
    mut adopted: Local<Option<[u32; 2]>>,
) {
    let revision = [services.rules.revision, services.tutor.revision];
    if adopted.replace(revision) == Some(revision) {
        return;
    }
    services.notices.clear(GENERATION_TOPIC);
    services.generator.adopt(services.rules.value.clone());
    let Some(mut table) = table.filter(|_| !services.generator.is_working()) else { return };
    table.shelf.forget_untouched();
    match &mut table.session {
        None => table.ask_for_another(&mut services),
        Some(session) => match session.origin {
            Origin::Generated { seed, .. } if session.is_untouched() => {
                let today = session.day().map(|day| Wanted::Graded(daily::request(day)));
                services
                    .generator
                    .ask_for(today.unwrap_or_else(|| table.wanted(seed, &services.tutor)))
            }
            Origin::Journey if session.is_untouched() => table.ask_for_another(&mut services),
            Origin::Generated { .. } | Origin::Journey => session.rules_changed = true,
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
            Action::NewPuzzle => {
                table.give_up(&mut services);
                table.ask_for_another(&mut services);
            }
            Action::Easier => table.grant(Wish::Easier, &mut services),
            Action::Harder => table.grant(Wish::Harder, &mut services),
            Action::TestOut => table.test_out(&mut services),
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
        table.report_any_win(&mut services);
        collect_puzzle(&mut table, &mut services);
    }
}

fn collect_puzzle<K: Board>(table: &mut Table<K>, services: &mut Services<K>) {
    match services.generator.collect() {
        Some((wanted, Ok(Ok(puzzles)))) => {
            services.notices.clear(GENERATION_TOPIC);
            let mut origin = match wanted {
                Wanted::Graded(request) | Wanted::Lock(_, request) => {
                    Origin::Generated { difficulty: request.difficulty, seed: request.seed }
                }
                Wanted::Next(..) => Origin::Journey,
            };
            // All but the last are lessons.
            let session = |Made { puzzle, solution, brief }| {
                let origin = std::mem::replace(&mut origin, Origin::Journey);
                let mut session = Session::new(puzzle, origin, Some(solution), &services.clock);
                session.brief = brief;
                session
            };
            table.queue = puzzles.into_iter().rev().map(session).collect();
            if let Some(first) = table.queue.pop() {
                table.begin(first);
            }
        }
        Some((_, Err(Crash))) => table.match_difficulty_to_board(),
        Some((_, Ok(Err(error)))) => {
            let (heading, fault) = match error {
                Unmet::Rules(error) => (
                    "The rules for this grade cannot be met",
                    blame(&services.rules.source, &error),
                ),
                Unmet::Syllabus(error) => (
                    "The Journey's next puzzle cannot be made",
                    blame_syllabus(&services.syllabus.source, error),
                ),
            };
            services.notices.faults(GENERATION_TOPIC, heading, &[fault]);
            table.match_difficulty_to_board();
        }
        None => {}
    }
}

fn advance<K: Board>(
    table: Option<ResMut<Table<K>>>,
    mut services: Services<K>,
    (settings, overlay, windows): (Res<Settings>, Res<Overlay>, Query<&Window>),
    (mut cues, mut soundscape): (MessageWriter<Cue>, ResMut<Soundscape>),
) {
    let Some(mut table) = table else { return };
    if table.seat != Seat::Lock {
        soundscape.set_if_neq(Soundscape(K::AMBIENCE));
    }
    if let Some(session) = &mut table.session {
        session.advance(&mut services.clock, settings.reduced_motion);
        cues.write_batch(session.cue.take());
        let is_running = *overlay == Overlay::None
            && !session.play.is_solved()
            && windows.iter().all(|window| window.focused);
        session.effort.tick(services.clock.now, is_running);
        if is_running && settings.timer {
            services.clock.keep_watch();
        }
    }
    table.report_any_win(&mut services);
    table.make_ahead(&mut services);
    table.save_if_changed(&services.store);
}

/// Whether a board of this kind is on the screen.
pub fn is_played<K: Board>(table: Option<Res<Table<K>>>, screen: Res<State<Screen>>) -> bool {
    table.is_some() && *screen == Screen::Playing
}
