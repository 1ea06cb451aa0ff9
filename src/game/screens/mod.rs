//! The interface: menus, the panels around a board, and what lies over them.

mod free_play;
mod help;
mod hud;
mod levels;
mod map_lab;
mod notices;
mod options;
mod pause;
mod settings;
mod shelf;
mod solved;
mod title;
mod workshop;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        free_play::plugin,
        help::plugin,
        hud::plugin,
        levels::plugin,
        map_lab::plugin,
        notices::plugin,
        options::plugin,
        pause::plugin,
        settings::plugin,
        shelf::plugin,
        title::plugin,
        workshop::plugin,
    ));
}
