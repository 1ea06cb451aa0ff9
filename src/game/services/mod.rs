//! The game's dealings with the machine: its disk, cores, window and speakers.

pub mod dialogs;
pub mod gamepad;
pub mod generation;
pub mod packs;
pub mod reload;
pub mod save;
pub mod settings;
pub mod sound;
pub mod tutor;
pub mod watch;
pub mod window;
