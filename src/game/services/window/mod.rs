//! Bevy's own plugins, set up for a desktop puzzle game.

mod crash;
mod failures;
mod frame;
mod log;
mod pacing;

use bevy::{
    app::{TaskPoolThreadAssignmentPolicy, TerminalCtrlCHandlerPlugin},
    prelude::*,
    render::{RenderPlugin, pipelined_rendering::PipelinedRenderingPlugin},
    window::WindowResizeConstraints,
};
use bevy_egui::EguiPlugin;

pub use self::{crash::guard, failures::require_display};

pub fn plugin(app: &mut App) {
    let window = Window {
        title: "Puzzlewright".into(),
        name: Some("puzzlewright".into()),
        resize_constraints: WindowResizeConstraints {
            min_width: frame::SMALLEST.x,
            min_height: frame::SMALLEST.y,
            ..default()
        },
        ..default()
    };
    let plugins = DefaultPlugins
        .set(WindowPlugin { primary_window: Some(window), ..default() })
        .set(task_pools())
        .set(log::settings())
        // The game sleeps between events, so a frame must be whole when it is drawn.
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        .disable::<PipelinedRenderingPlugin>()
        // This one acts on the next frame, which a sleeping game never reaches.
        .disable::<TerminalCtrlCHandlerPlugin>();
    app.add_plugins((plugins, EguiPlugin::default(), crash::plugin, frame::plugin, pacing::plugin));
}

/// Bevy shares the cores out among its pools. But jobs mostly wait for the searches' own threads, so
/// systems may have every core, and there are enough job threads that no hint queues behind others.
pub fn task_pools() -> TaskPoolPlugin {
    const SPARE_FOR_JOBS: usize = 4;
    let (defaults, cores) = (TaskPoolOptions::default(), bevy::tasks::available_parallelism());
    let exactly = |threads, policy| TaskPoolThreadAssignmentPolicy {
        min_threads: threads,
        max_threads: threads,
        ..policy
    };
    let task_pool_options = TaskPoolOptions {
        compute: exactly(cores, defaults.compute),
        async_compute: exactly(cores + SPARE_FOR_JOBS, defaults.async_compute),
        ..defaults
    };
    TaskPoolPlugin { task_pool_options }
}
