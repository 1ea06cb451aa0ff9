//! Names the player's own keys, or the buttons of the gamepad if that was used last.

use bevy::prelude::*;
use bevy_egui::{EguiContext, EguiPrimaryContextPass, egui};

use crate::game::{
    foundation::{
        keys::Bindings,
        pad::{Device, PadBindings, Wording},
        schedule::Layer,
    },
    services::settings::Settings,
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EguiPrimaryContextPass, publish.before(Layer::Screen));
}

#[derive(Clone, Default)]
struct Prompts {
    device: Device,
    keys: Bindings,
    buttons: PadBindings,
}

fn publish(mut context: Single<&mut EguiContext>, settings: Res<Settings>, device: Res<Device>) {
    if settings.is_changed() || device.is_changed() {
        let (keys, buttons) = (settings.keys.clone(), settings.buttons.clone());
        let prompts = Prompts { device: *device, keys, buttons };
        context.get_mut().data_mut(|data| data.insert_temp(egui::Id::NULL, prompts));
    }
}

fn prompts(context: &egui::Context) -> Prompts {
    context.data(|data| data.get_temp(egui::Id::NULL)).unwrap_or_default()
}

pub fn is_pad_in_hand(context: &egui::Context) -> bool {
    prompts(context).device != Device::Keys
}

/// What to press now for a stock key such as `Z`. It is empty if a gamepad has nothing for it.
pub fn own_key(context: &egui::Context, stock: &str) -> String {
    let prompts = prompts(context);
    match prompts.device {
        Device::Keys => prompts.keys.in_place_of(stock),
        Device::Pad(brand) => prompts.buttons.in_place_of(stock).map_or("", |it| brand.name_of(it)),
    }
    .to_owned()
}

/// Rewrites a text such as `Z / Y` with the player's own keys in place of the stock ones.
pub fn own_keys(context: &egui::Context, text: &str) -> String {
    let bindings = prompts(context).keys;
    let own = |piece: &str| {
        let word = piece.trim_end_matches([' ', ',']);
        let keys = match word {
            "WASD" => ["W", "A", "S", "D"].map(|key| bindings.in_place_of(key)).concat(),
            _ => bindings.in_place_of(word).to_owned(),
        };
        keys + &piece[word.len()..]
    };
    text.split_inclusive([' ', ',']).map(own).collect()
}

/// Puts the buttons into the pad's half of a [`Wording`]. What has none is among the tools.
pub fn own_buttons(context: &egui::Context, text: &str) -> String {
    let own = |(index, piece): (usize, &str)| match own_key(context, piece) {
        _ if index % 2 == 0 => piece.to_owned(),
        name if name.is_empty() => own_key(context, "F10"),
        name => name,
    };
    text.split(['[', ']']).enumerate().map(own).collect()
}

pub fn worded(context: &egui::Context, wording: Wording) -> String {
    if is_pad_in_hand(context) { own_buttons(context, wording.pad) } else { wording.keys.into() }
}
