//! The hour, the sounds and the life of the island, and what a lock takes with it of these.

use bevy::prelude::*;
use content::palette::Palette;
use itertools::Itertools;

use super::Sculptor;
use crate::game::{
    foundation::{clock::Clock, navigation::Overlay},
    play::{
        adventure::{Adventure, Prop},
        board_view::{Backdrop, Surroundings},
    },
    presentation::diorama::{Lighting, Stage},
    services::{reload::Live, settings::Settings, sound::Soundscape},
};

/// How long the light would take to pass from morning to dusk.
const SECONDS_A_DAY: f32 = 14.0;
/// A board is harder to read in the light of any later hour.
const LATEST_FOR_LOCKS: f32 = 0.62;

pub(super) fn pass_the_day(
    (adventure, settings, overlay): (Res<Adventure>, Res<Settings>, Res<Overlay>),
    window: Single<&Window>,
    mut stage: ResMut<Stage>,
    mut soundscape: ResMut<Soundscape>,
    mut clock: ResMut<Clock>,
    mut hour: Local<f32>,
) {
    let is_sudden = adventure.is_added() || settings.reduced_motion;
    let step = if is_sudden { 1.0 } else { clock.delta / SECONDS_A_DAY };
    *hour = adventure.hour().clamp(*hour - step, *hour + step);
    if *hour != adventure.hour() {
        clock.keep_moving();
    }
    stage.lighting = Lighting::at(*hour);
    if let Some(site) = adventure.island.ground.site(adventure.here()) {
        soundscape.set_if_neq(Soundscape(site.sound));
    }
    let is_paused = matches!(*overlay, Overlay::Pause | Overlay::Settings | Overlay::Help);
    if window.focused && !settings.reduced_motion && !is_paused {
        clock.keep_alive();
    }
}

pub(super) fn leave(
    adventure: Option<Res<Adventure>>,
    palette: Res<Live<Palette>>,
    mut stage: ResMut<Stage>,
    mut backdrop: ResMut<Backdrop>,
) {
    let lock = adventure.as_deref().and_then(|adventure| Some((adventure, adventure.locked()?)));
    (stage.shot, stage.hero, stage.approach) = (None, None, f32::from(lock.is_some()));
    *backdrop = lock
        .and_then(|(adventure, prop)| backdrop_of(adventure, prop, &palette.value))
        .unwrap_or_default();
}

fn backdrop_of(adventure: &Adventure, locked: &Prop, palette: &Palette) -> Option<Backdrop> {
    let island = &adventure.island;
    if let Some(interior) = island.models.get(locked.form.item()).and_then(|it| it.inside) {
        return Some(Backdrop::Inside(interior));
    }
    let gap = |prop: &&Prop| prop.at.distance(locked.at);
    let near = adventure
        .props
        .iter()
        .filter(|prop| prop.id == locked.id || prop.area == locked.area && !prop.is_carryable);
    let nearest = near.sorted_by(|a, b| gap(a).total_cmp(&gap(b))).take(4);
    let pigment = island.ground.site(&locked.area)?.ground.as_ref();
    Some(Backdrop::Beside(Surroundings {
        ground: pigment.map_or(palette.grass, |pigment| pigment.resolve(palette, palette.grass)),
        lighting: Lighting::at(adventure.hour().clamp(0.2, LATEST_FOR_LOCKS)),
        things: nearest
            .map(|prop| (Sculptor::new(island, palette).thing(&prop.form), prop.radius))
            .collect(),
    }))
}
