//! How things look and are pointed at. Nothing here knows what is being played.

pub mod boards;
pub mod diorama;
pub mod input;
pub mod panels;
pub mod remark;
pub mod theme;
