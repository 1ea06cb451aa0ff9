//! The game: a Bevy app around one shell that serves every kind of puzzle.
//!
//! A module that adds anything to the app does so in its `plugin`, and these may come in any order.
//! A resource that needs another to be made asks the world for it in its `FromWorld`.

mod foundation;
mod play;
mod presentation;
mod probe;
mod screens;
mod services;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

use bevy::prelude::*;
use content::assets::{AssetFolders, data_folder, roots};

use self::foundation::{folders::Folders, opening::Import};

pub use self::foundation::opening::{Embark, NewGame, Opening, Style};

/// Everything that needs neither a window nor a device.
const SHELL: &[fn(&mut App)] = &[
    foundation::action::plugin,
    foundation::clock::plugin,
    foundation::doorway::plugin,
    foundation::job::plugin,
    foundation::navigation::plugin,
    foundation::notices::plugin,
    foundation::opening::plugin,
    foundation::pad::plugin,
    foundation::schedule::plugin,
    services::generation::plugin,
    services::packs::plugin,
    services::reload::plugin,
    services::save::plugin,
    services::settings::plugin,
    services::sound::plugin,
    services::tutor::plugin,
    services::watch::plugin,
    presentation::input::plugin,
    play::adventure::plugin,
    play::session::plugin,
];

/// Everything that is seen or heard.
const FRONT: &[fn(&mut App)] = &[
    services::dialogs::plugin,
    services::gamepad::plugin,
    services::sound::speaker::plugin,
    presentation::diorama::plugin,
    presentation::theme::plugin,
    play::adventure::ui::plugin,
    play::adventure::world::plugin,
    play::board_view::plugin,
    screens::plugin,
    probe::plugin,
];

/// Why the game did not end well.
pub enum Stop {
    NoDisplay(String),
    /// The player has been told.
    Crashed,
}

/// Opens the window and plays until it is closed. `dropped` is opened as if dropped on the window.
pub fn run(
    assets: AssetFolders,
    opening: Option<Opening>,
    dropped: Option<PathBuf>,
) -> Result<(), Stop> {
    services::window::require_display().map_err(Stop::NoDisplay)?;
    let game = || {
        let mut app = App::new();
        let levels = roots().map(|root| root.join("levels")).collect();
        app.insert_resource(Folders { assets, data: data_folder(), levels });
        // Bevy's own plugins are what the rest is built on.
        app.add_plugins(services::window::plugin);
        for plugin in SHELL.iter().chain(FRONT) {
            plugin(&mut app);
        }
        app.world_mut().write_message_batch(opening);
        app.world_mut().write_message_batch(dropped.map(Import::File));
        app.run()
    };
    services::window::guard(data_folder(), game).map_err(|()| Stop::Crashed)
}
