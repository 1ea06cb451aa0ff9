//! Bevy's own plugins, set up for a desktop puzzle game.

use bevy::{
    app::{TaskPoolThreadAssignmentPolicy, TerminalCtrlCHandlerPlugin},
    audio::AudioPlugin,
    log::{Level, LogPlugin},
    prelude::*,
    render::{RenderPlugin, pipelined_rendering::PipelinedRenderingPlugin},
    window::WindowResizeConstraints,
};
use bevy_egui::EguiPlugin;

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
        .disable::<TerminalCtrlCHandlerPlugin>()
        .disable::<AudioPlugin>();
    app.add_plugins((plugins, EguiPlugin::default()));
}

/// A small machine would get one background thread, and a hint would queue behind a generator.
pub(super) fn task_pools() -> TaskPoolPlugin {
    let defaults = TaskPoolOptions::default();
    let async_compute = TaskPoolThreadAssignmentPolicy { min_threads: 3, ..defaults.async_compute };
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
