//! Charts as data, which the commands write as SVG and the game paints.

mod heat_map;
pub mod svg;

pub use heat_map::{Axis, HeatMap, map_range};
