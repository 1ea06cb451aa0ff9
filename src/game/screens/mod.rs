//! The interface: menus, the panels around a board, and what lies over them.

mod free_play;
mod help;
mod hud;
mod levels;
mod map_lab;
pub mod navigation;
mod notices;
mod options;
pub mod panels;
mod pause;
pub mod remark;
mod settings;
mod solved;
mod title;

use bevy::prelude::*;
use bevy_egui::{EguiPrimaryContextPass, egui};

use self::navigation::{Overlay, Screen};
use crate::game::{boards::Board, session::Table};

/// The gap between the panels and the window's edge.
pub const MARGIN: f32 = 14.0;

/// The order of drawing, from the bottom up.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layer {
    Screen,
    Workshop,
    Overlay,
    Notices,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<free_play::Offers>().init_resource::<map_lab::Lab>();
    app.add_systems(OnEnter(Screen::FreePlay), free_play::load);
    app.add_systems(OnExit(Screen::MapLab), map_lab::leave);
    app.configure_sets(
        EguiPrimaryContextPass,
        (Layer::Screen, Layer::Workshop, Layer::Overlay, Layer::Notices).chain(),
    );
    let screens = (
        title::show.run_if(in_state(Screen::Title)),
        free_play::show.run_if(in_state(Screen::FreePlay)),
        map_lab::show.run_if(in_state(Screen::MapLab)),
    );
    let overlays = (
        pause::show.run_if(resource_equals(Overlay::Pause)),
        settings::show.run_if(resource_equals(Overlay::Settings)),
        settings::show_keys.run_if(resource_equals(Overlay::Keys)),
        help::show_general
            .run_if(resource_equals(Overlay::Help))
            .run_if(not(in_state(Screen::Playing))),
    );
    app.add_systems(
        EguiPrimaryContextPass,
        (
            screens.in_set(Layer::Screen),
            overlays.in_set(Layer::Overlay),
            notices::show.in_set(Layer::Notices),
        ),
    );
}

pub(super) fn plugin_for<K: Board>(app: &mut App) {
    app.world_mut().resource_mut::<free_play::Offers>().add::<K>();
    let overlays = (
        help::show_for::<K>.run_if(resource_equals(Overlay::Help)),
        options::show::<K>.run_if(resource_equals(Overlay::Options)),
        levels::show::<K>.run_if(resource_equals(Overlay::Levels)),
    );
    let systems = (hud::show::<K>.in_set(Layer::Screen), overlays.in_set(Layer::Overlay));
    app.add_systems(
        EguiPrimaryContextPass,
        systems.run_if(resource_exists::<Table<K>>).run_if(in_state(Screen::Playing)),
    );
}

/// A part of the interface's space, in the window's logical pixels.
fn in_pixels(context: &egui::Context, area: egui::Rect) -> Rect {
    let area = area * context.zoom_factor();
    Rect::new(area.min.x, area.min.y, area.max.x, area.max.y)
}
