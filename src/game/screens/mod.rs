//! The interface: menus, the panels around a board, and what lies over them.

mod about_level;
mod controls;
mod credits;
mod free_play;
mod help;
mod hud;
mod journey;
mod levels;
mod map_lab;
mod marks;
mod notices;
mod options;
mod pause;
mod progress;
mod settings;
mod shelf;
mod solved;
mod title;
mod workshop;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((about_level::plugin, controls::plugin, credits::plugin)).add_plugins((
        free_play::plugin,
        help::plugin,
        hud::plugin,
        journey::plugin,
        levels::plugin,
        map_lab::plugin,
        marks::plugin,
        notices::plugin,
        options::plugin,
        pause::plugin,
        progress::plugin,
        settings::plugin,
        shelf::plugin,
        title::plugin,
        workshop::plugin,
    ));
}
