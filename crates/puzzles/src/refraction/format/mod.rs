//! Levels as data, text and share-code bits, and moves as JSON.

pub(super) mod bits;
mod data;
pub(super) mod text;

pub(super) use data::{LevelData, read_moves, write_layout};
