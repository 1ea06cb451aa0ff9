//! Edits RON files in place, so that comments, order and layout stay as the designer left them.
#![cfg_attr(not(feature = "game"), allow(dead_code, reason = "most edits are the Workshop's"))]

mod document;
mod edits;
mod syntax;
#[cfg(test)]
mod tests;

pub use self::{document::Document, syntax::Node};
#[cfg(feature = "game")]
pub use self::{document::SaveError, edits::quote, syntax::Shape};
