//! The 3D side of the game: the stage, the models on it, and the board's pieces frame by frame.

mod confetti;
pub mod landscape;
pub mod lettering;
mod model;
mod paint;
mod pieces;
pub mod props;
mod showpiece;
mod stage;

use bevy::prelude::*;

use crate::game::{Phase, boards::Board};

pub use self::{
    model::Model,
    paint::{Builder, Built},
    stage::{Shot, Stage, Staging},
};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((paint::plugin, stage::plugin, showpiece::plugin));
}

pub(super) fn plugin_for<K: Board>(app: &mut App) {
    app.add_systems(Update, pieces::show_board::<K>.in_set(Phase::Draw));
}
