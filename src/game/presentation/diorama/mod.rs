//! The 3D side of the game: the stage and the models on it.

pub mod confetti;
mod imported;
pub mod landscape;
pub mod lettering;
mod lighting;
mod model;
mod motion;
mod paint;
pub mod places;
pub mod props;
mod stage;

use bevy::prelude::*;

pub use self::{
    lighting::Lighting,
    model::Model,
    motion::{Animating, Motion, Pattern, Pose},
    paint::{Builder, Built},
    stage::{Shot, Stage, Staging},
};

pub fn plugin(app: &mut App) {
    app.add_plugins((imported::plugin, motion::plugin, paint::plugin, stage::plugin));
}
