//! Edits RON files in place, so that comments, order and layout stay as the designer left them.

mod document;
mod edits;
mod syntax;
#[cfg(test)]
mod tests;

pub use self::{
    document::{Document, SaveError, save_all},
    edits::quote,
    syntax::{Node, Shape},
};
