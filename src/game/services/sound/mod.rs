//! Sound: what the game asks to be heard.

pub mod speaker;
mod synth;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_message::<Cue>();
}

/// Something to be heard.
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cue {
    Move,
    Hurt,
    Error,
    Success,
    Unlock,
}
