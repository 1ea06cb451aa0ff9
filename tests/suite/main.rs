//! The integration tests: one binary, and one module to a topic.

mod boards;
mod commands;
mod dungeon;
mod fling;
mod hints;
mod journey;
mod kinds;
mod layers;
mod maps;
mod ranking;
mod ratings;
mod reference;
mod refraction;
mod sokoban_files;
mod sokoban_large;
mod sokoban_rules;
mod story;
mod support;
#[cfg(all(feature = "game", target_os = "linux"))]
mod window;
mod witness;
