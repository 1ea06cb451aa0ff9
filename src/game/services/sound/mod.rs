//! Sound: what the game asks to be heard. All of it is synthesized.

mod ambience;
mod effects;
mod mix;
mod music;
pub mod speaker;
mod synth;

use bevy::prelude::*;
use content::island::{Ambience, Material};

pub fn plugin(app: &mut App) {
    app.add_message::<Cue>().init_resource::<Soundscape>();
}

/// Something to be heard.
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cue {
    Step(Material),
    Take(Material),
    Put(Material),
    Use(Material),
    Talk,
    Gate,
    Push,
    /// A crate or a beam has got where it belongs.
    Home,
    Fling,
    /// A line has got this long.
    Trace(u8),
    Sword,
    Trap,
    Hurt,
    Undo,
    Hint,
    Error,
    Success,
    Unlock,
}

/// The place that the player is in.
#[derive(Resource, Default, PartialEq)]
pub struct Soundscape(pub Ambience);
