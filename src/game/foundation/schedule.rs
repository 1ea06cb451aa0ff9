//! The order in which systems run within a frame.

use bevy::{
    ecs::schedule::{ScheduleLabel, SingleThreadedExecutor},
    prelude::*,
};
use bevy_egui::EguiPrimaryContextPass;

pub fn plugin(app: &mut App) {
    // The game's systems are many, short and mostly in a chain, so handing each to another thread
    // costs more than running it, and far more while a search has the cores.
    for label in [Update.intern(), EguiPrimaryContextPass.intern()] {
        app.edit_schedule(label, |schedule| {
            _ = schedule.set_executor(SingleThreadedExecutor::new())
        });
    }
    app.configure_sets(
        Update,
        (Phase::Reload, Phase::Input, Phase::Open, Phase::Act, Phase::Draw).chain(),
    );
    app.configure_sets(
        EguiPrimaryContextPass,
        (Layer::Screen, Layer::Workshop, Layer::Overlay, Layer::Notices).chain(),
    );
}

/// The order of work within `Update`.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    /// Edited files are read again.
    Reload,
    /// Keys and clicks become actions.
    Input,
    /// Kinds are opened and left.
    Open,
    /// Actions and finished background work change the game.
    Act,
    /// The scene is made to match.
    Draw,
}

/// The order of drawing, from the bottom up.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layer {
    Screen,
    Workshop,
    Overlay,
    Notices,
}
