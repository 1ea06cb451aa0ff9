//! The player's preferences, kept between runs.

use bevy::{
    prelude::*,
    window::{MonitorSelection, WindowMode},
};
use serde::{Deserialize, Serialize};

use super::save::Store;
use crate::game::foundation::{keys::Bindings, pad::PadBindings, schedule::Phase};

const FILE: &str = "settings.json";

pub fn plugin(app: &mut App) {
    let saved = app.world_mut().get_resource_or_init::<Store>().load(FILE, Ok::<Settings, _>);
    let mut settings = saved.unwrap_or_default();
    settings.keys.settle_clashes();
    app.insert_resource(settings);
    app.add_systems(Update, apply.in_set(Phase::Draw).run_if(resource_changed::<Settings>));
}

#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub full_screen: bool,
    /// In per cent of the usual size.
    pub interface_scale: u16,
    pub graphics: Graphics,
    pub reduced_motion: bool,
    pub timer: bool,
    /// In per cent. The ambience and the music are shares of the volume.
    pub volume: u8,
    pub ambience: u8,
    pub music: u8,
    pub keys: Bindings,
    pub buttons: PadBindings,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            full_screen: false,
            interface_scale: 100,
            graphics: Graphics::Automatic,
            reduced_motion: false,
            timer: false,
            volume: 70,
            ambience: 70,
            music: 70,
            keys: Bindings::default(),
            buttons: PadBindings::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Graphics {
    /// Low on a software renderer, and otherwise high.
    Automatic,
    Low,
    High,
}

fn apply(settings: Res<Settings>, store: Res<Store>, mut windows: Query<&mut Window>) {
    for mut window in &mut windows {
        window.mode = match settings.full_screen {
            true => WindowMode::BorderlessFullscreen(MonitorSelection::Current),
            false => WindowMode::Windowed,
        };
    }
    if !settings.is_added() {
        store.save(FILE, settings.clone());
    }
}
