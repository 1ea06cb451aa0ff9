//! The two things that can be played: a board of any kind, and the Adventure.

pub mod adventure;
pub mod board_view;
pub mod session;
