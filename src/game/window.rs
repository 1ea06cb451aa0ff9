//! Bevy's own plugins, set up for a desktop puzzle game.

use bevy::{
    app::{TaskPoolThreadAssignmentPolicy, TerminalCtrlCHandlerPlugin},
    ecs::message::MessageCursor,
    input::{
        InputSystems,
        keyboard::{Key, KeyboardInput},
    },
    log::{Level, LogPlugin},
    prelude::*,
    render::{RenderPlugin, pipelined_rendering::PipelinedRenderingPlugin},
    time::{TimeSystems, TimeUpdateStrategy},
    window::WindowResizeConstraints,
};
use bevy_egui::{EguiContext, EguiInput, EguiPlugin, EguiPreUpdateSet, egui::Event};

use super::clock::Clock;

/// The screens are laid out to fit this many points, and the interface shrinks rather than clip.
pub const SMALLEST_LAYOUT: Vec2 = Vec2::new(960.0, 600.0);

pub(super) fn plugin(app: &mut App) {
    let window = Window {
        title: "Puzzlewright".into(),
        name: Some("puzzlewright".into()),
        resolution: (1280, 720).into(),
        resize_constraints: WindowResizeConstraints {
            min_width: 640.0,
            min_height: 400.0,
            ..default()
        },
        ..default()
    };
    let plugins = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), ..default() })
        .set(task_pools())
        .set(LogPlugin { level: Level::ERROR, ..default() })
        // The game sleeps between events, so a frame must be whole when it is drawn.
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        .disable::<PipelinedRenderingPlugin>()
        // This one acts on the next frame, which a sleeping game never reaches.
        .disable::<TerminalCtrlCHandlerPlugin>();
    app.add_plugins((plugins, EguiPlugin::default()));
    app.add_systems(First, read_the_time.before(TimeSystems));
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
fn pace_events(egui: Single<(&mut EguiContext, &mut EguiInput)>, mut deferred: Local<Vec<Event>>) {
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

/// A small machine would get one background thread, and a hint would queue behind a generator.
pub(super) fn task_pools() -> TaskPoolPlugin {
    let defaults = TaskPoolOptions::default();
    let async_compute =
        TaskPoolThreadAssignmentPolicy { min_threads: 6, max_threads: 6, ..defaults.async_compute };
    TaskPoolPlugin { task_pool_options: TaskPoolOptions { async_compute, ..defaults } }
}

/// Says plainly what would otherwise be a panic in the windowing library.
pub(super) fn require_display() -> Result<(), String> {
    let needs_server = cfg!(all(unix, not(target_os = "macos")));
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if needs_server && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
        return Err("there is no display to open a window on; run this in a desktop session, \
                    or use the commands that --help lists"
            .into());
    }
    Ok(())
}

/// Bevy panics if it cannot reach the display or finds no GPU, which is no fault of the program.
pub(super) fn explain_start_failures() {
    const CURES: [(&str, &str); 4] = [
        (
            "Failed to build event loop",
            "the display cannot be reached; check DISPLAY or WAYLAND_DISPLAY, or run this in a desktop session",
        ),
        ("could not be loaded", "a system library is missing; install those that the README lists"),
        ("Unable to find a GPU", NO_GPU),
        ("Failed to create wgpu surface", NO_GPU),
    ];
    const NO_GPU: &str = "no graphics driver was found; install one for Vulkan, Metal or DirectX 12 \
                          (on Debian, mesa-vulkan-drivers also works without a GPU)";
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let message = panic.payload_as_str().unwrap_or_default();
        let Some((_, cure)) = CURES.iter().find(|(sign, _)| message.contains(sign)) else {
            return usual(panic);
        };
        crate::cli::complain(&format!(
            "puzzlewright: {cure}. The commands that --help lists need no window."
        ));
        std::process::exit(1);
    }));
}
