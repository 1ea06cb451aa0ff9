//! The words that every other layer shares, and the means of working off the main thread.

pub mod action;
pub mod clock;
pub mod daily;
pub mod doorway;
pub mod folders;
pub mod job;
pub mod keys;
pub mod navigation;
pub mod notices;
pub mod opening;
pub mod pad;
pub mod schedule;
