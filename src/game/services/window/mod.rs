//! Bevy's own plugins, set up for a desktop puzzle game.

mod failures;
mod pacing;

use bevy::{
    app::{TaskPoolThreadAssignmentPolicy, TerminalCtrlCHandlerPlugin},
    log::{Level, LogPlugin},
    prelude::*,
    render::{RenderPlugin, pipelined_rendering::PipelinedRenderingPlugin},
    window::WindowResizeConstraints,
};
use bevy_egui::EguiPlugin;

pub use self::failures::{explain_start_failures, require_display};

pub fn plugin(app: &mut App) {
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
    app.add_plugins((plugins, EguiPlugin::default(), pacing::plugin));
}

/// A small machine would get one background thread, and a hint would queue behind a generator.
pub fn task_pools() -> TaskPoolPlugin {
    let defaults = TaskPoolOptions::default();
    let async_compute =
        TaskPoolThreadAssignmentPolicy { min_threads: 6, max_threads: 6, ..defaults.async_compute };
    TaskPoolPlugin { task_pool_options: TaskPoolOptions { async_compute, ..defaults } }
}
