//! Keeps egui's input and output true in a game whose frames may be slow, or far apart.

use std::time::Duration;

use bevy::{
    asset::AssetEventSystems,
    ecs::message::MessageCursor,
    input::{
        InputSystems,
        keyboard::{Key, KeyboardInput},
    },
    prelude::*,
    time::{TimeSystems, TimeUpdateStrategy},
};
use bevy_egui::{EguiContext, EguiInput, EguiPostUpdateSet, EguiPreUpdateSet, egui::Event};

use crate::game::foundation::{clock::Clock, navigation::Overlay};

pub fn plugin(app: &mut App) {
    // A film of a slow renderer is smooth only if each frame counts for the same short time.
    match std::env::var("PUZZLEWRIGHT_FRAME_MS").ok().and_then(|ms| ms.parse().ok()) {
        Some(ms) => {
            app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(ms)))
        }
        None => app.add_systems(First, read_the_time.before(TimeSystems)),
    };
    // Otherwise new letters and pictures reach the renderer a frame after the shapes that use them.
    app.configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems));
    app.add_systems(
        PreUpdate,
        pace_modifiers.before(InputSystems).before(EguiPreUpdateSet::ProcessInput),
    );
    app.add_systems(
        PreUpdate,
        pace_events.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass),
    );
}

/// Bevy's own clock stands at the end of the last frame, which after a sleep is long ago. egui would
/// take the next click for a long press, and the first animation would be over at once.
fn read_the_time(mut strategy: ResMut<TimeUpdateStrategy>) {
    *strategy = TimeUpdateStrategy::ManualInstant(std::time::Instant::now());
}

/// bevy_egui gives every key of a frame the modifiers that the frame ends with, so a quick Ctrl+A
/// in a slow frame would type an `a`. Whatever follows a change of Ctrl waits for the next.
fn pace_modifiers(
    mut keys: ResMut<Messages<KeyboardInput>>,
    mut cursor: Local<MessageCursor<KeyboardInput>>,
    mut waiting: Local<Vec<KeyboardInput>>,
    mut clock: ResMut<Clock>,
) {
    waiting.extend(cursor.read(&keys).cloned());
    let is_modifier = |key: &KeyboardInput| matches!(key.logical_key, Key::Control | Key::Super);
    let first = waiting.iter().position(|key| !is_modifier(key) && key.state.is_pressed());
    let end =
        first.and_then(|first| (first..waiting.len()).find(|&index| is_modifier(&waiting[index])));
    let later = end.map(|end| waiting.split_off(end)).unwrap_or_default();
    keys.clear();
    keys.write_batch(std::mem::replace(&mut *waiting, later));
    cursor.clear(&keys);
    if !waiting.is_empty() {
        clock.settle();
    }
}

/// Mends two things in what egui is given.
///
/// egui aims a click at where the pointer is when the frame ends, so in a slow frame whatever
/// follows a click must wait for the next. And bevy_egui 0.42 reports the modifier keys on every
/// frame, which egui answers by asking for another, so the game would never sleep.
fn pace_events(
    egui: Single<(&mut EguiContext, &mut EguiInput)>,
    overlay: Res<Overlay>,
    mut deferred: Local<Vec<Event>>,
) {
    // Clicks that are still waiting were not aimed at what has just opened.
    if overlay.is_changed() {
        deferred.retain(|event| !matches!(event, Event::PointerButton { pressed: true, .. }));
    }
    let (mut context, mut input) = egui.into_inner();
    let events = &mut input.events;
    events.splice(..0, deferred.drain(..));
    let click = events.iter().position(|event| matches!(event, Event::PointerButton { .. }));
    let is_later = |&index: &usize| {
        !matches!(events[index], Event::PointerButton { .. } | Event::ModifiersChanged(_))
    };
    if let Some(later) = click.and_then(|click| (click..events.len()).find(is_later)) {
        *deferred = events.split_off(later);
    }
    if *events == [Event::ModifiersChanged(context.get_mut().input(|state| state.modifiers))] {
        events.clear();
    }
}
