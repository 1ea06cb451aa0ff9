//! Reading files as people save them, and saying where they are wrong.

mod decode;
mod diagnostic;
mod grid;
mod ron;

pub use self::ron::{read_ron, with_plain_spaces};
pub(crate) use self::ron::{read_ron_part, ron_options, with_whole_numbers};
pub use decode::{MAX_FILE_BYTES, decode};
pub use diagnostic::{Diagnostic, did_you_mean};
pub(crate) use diagnostic::{in_plain_words, whole};
pub(crate) use grid::{Rows, indent, read_grid};
