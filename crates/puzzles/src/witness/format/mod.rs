//! Panels as JSON and RON, as text, and as share-code bits.

pub(super) mod bits;
pub(super) mod data;
mod looks;
pub(super) mod text;
