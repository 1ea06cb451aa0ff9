//! The files that the game and the commands share: finding, reading, editing and writing them.
//!
//! There is no Bevy here, so that `check` can validate all of it in any build. This crate is private
//! to the program, and makes no promise about its interface.

mod archive;
pub mod assets;
pub mod blame;
pub mod built_in;
pub mod charts;
pub mod files;
pub mod genotypes;
pub mod island;
pub mod palette;
pub mod ron_edit;
pub mod seeds;
pub mod source;
pub mod statistics;
pub mod stderr;
pub mod story_folder;
pub mod story_measures;
