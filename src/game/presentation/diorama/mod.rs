//! The 3D side of the game: the stage and the models on it.

pub mod landscape;
pub mod lettering;
mod model;
mod paint;
pub mod props;
mod stage;

use bevy::prelude::*;

pub use self::{
    model::Model,
    paint::{Builder, Built},
    stage::{Shot, Stage, Staging},
};

pub fn plugin(app: &mut App) {
    app.add_plugins((paint::plugin, stage::plugin));
}
