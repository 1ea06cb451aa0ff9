//! The game: a Bevy app around one shell that serves every kind of puzzle.

mod adventure;
mod boards;
mod clock;
mod daily;
mod diorama;
mod generation;
mod input;
mod job;
mod keys;
mod notices;
mod packs;
mod probe;
mod reload;
mod save;
mod screens;
mod session;
mod settings;
mod sound;
#[cfg(test)]
mod tests;
mod theme;
mod window;
mod workshop;

use std::path::PathBuf;

use bevy::prelude::*;
use content::assets::{AssetFolders, data_folder, maps_file, roots};

pub use adventure::{Embark, NewGame};
pub use session::Opening;

/// The order of work within `Update`.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Phase {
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

/// Opens the window and plays until it is closed.
pub fn run(assets: AssetFolders, opening: Option<Opening>) -> Result<(), String> {
    window::require_display()?;
    window::explain_start_failures();
    let mut app = App::new();
    app.add_plugins(window::plugin);
    add_shell(&mut app, assets, data_folder(), roots().map(|root| root.join("levels")).collect());
    app.add_plugins((
        diorama::plugin,
        theme::plugin,
        screens::plugin,
        adventure::presentation_plugin,
        workshop::plugin,
        sound::plugin,
        probe::plugin,
    ));
    puzzles::for_each_kind!(K => app.add_plugins((
        diorama::plugin_for::<K>,
        screens::plugin_for::<K>,
        workshop::plugin_for::<K>,
        probe::plugin_for::<K>,
    )));
    if let Some(opening) = opening {
        app.world_mut().write_message(opening);
    }
    match app.run() {
        AppExit::Success => Ok(()),
        AppExit::Error(_) => Err("the game stopped on an error; see the lines above".into()),
    }
}

/// Everything that needs neither a window nor a renderer.
fn add_shell(app: &mut App, assets: AssetFolders, data: Option<PathBuf>, levels: Vec<PathBuf>) {
    app.configure_sets(
        Update,
        (Phase::Reload, Phase::Input, Phase::Open, Phase::Act, Phase::Draw).chain(),
    );
    app.add_plugins((clock::plugin, notices::plugin));
    save::install(app, data);
    reload::install(app, assets);
    reload::follow(app, content::palette::theme_file());
    reload::follow(app, maps_file());
    packs::install(app, levels);
    app.add_message::<sound::Cue>();
    app.add_plugins((
        settings::plugin,
        screens::navigation::plugin,
        input::plugin,
        session::plugin,
        adventure::plugin,
    ));
    puzzles::for_each_kind!(K => app.add_plugins(session::plugin_for::<K>));
}
