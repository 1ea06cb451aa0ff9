//! The map lab: tree search against optimization, after Bhaumik, Khalifa, Green and Togelius.
//!
//! ```
//! use puzzles::maps::{Algorithm, Configuration, Representation, Settings};
//!
//! let settings = Settings::default();
//! let configuration = Configuration {
//!     algorithm: Algorithm::EvolutionStrategy,
//!     representation: Representation::Wide,
//!     fitness: "path,connectivity".parse()?,
//! };
//! let run = configuration.search(&settings, 7, &settings.budget());
//! assert!(run.is_solved() && run.measures.path >= 26 && run.measures.regions == 1);
//! # Ok::<(), String>(())
//! ```

mod configuration;
mod fitness;
mod grid;
mod representation;
mod run;
mod settings;
mod tiles;

pub use configuration::{Algorithm, Configuration, Representation};
pub use fitness::Fitness;
pub use run::{Frame, Run};
pub use settings::Settings;

use self::{grid::with_grid, settings::MAX_SIDE};

/// A rectangle of empty tiles and walls, up to 64 by 64.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Map {
    width: usize,
    empty: Vec<bool>,
}

/// What the fitness functions are made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Measures {
    /// Empty tiles.
    pub empty: u32,
    /// The longest shortest path over all pairs of connected tiles, in steps.
    pub path: u32,
    /// Separate regions of empty tiles.
    pub regions: u32,
}

impl Map {
    /// Reads equally long rows of `.` and `#`.
    ///
    /// # Errors
    ///
    /// If the rows are uneven, too many or too long, or hold another letter.
    pub fn from_rows(rows: &[impl AsRef<str>]) -> Result<Self, String> {
        let (width, sides) =
            (rows.first().map_or(0, |row| row.as_ref().len()), 1..=MAX_SIDE as usize);
        let is_good =
            |row: &str| row.len() == width && row.bytes().all(|tile| b".#".contains(&tile));
        if !sides.contains(&width)
            || !sides.contains(&rows.len())
            || !rows.iter().all(|row| is_good(row.as_ref()))
        {
            return Err(format!(
                "a map is 1 to {MAX_SIDE} equally long rows of 1 to {MAX_SIDE} letters, . and #"
            ));
        }
        Ok(Self {
            width,
            empty: rows
                .iter()
                .flat_map(|row| row.as_ref().bytes())
                .map(|tile| tile == b'.')
                .collect(),
        })
    }

    /// The rows, with `.` for an empty tile and `#` for a wall.
    pub fn rows(&self) -> Vec<String> {
        let row = |row: &[bool]| row.iter().map(|&empty| if empty { '.' } else { '#' }).collect();
        self.empty.chunks(self.width).map(row).collect()
    }

    /// Tiles across and down.
    pub fn size(&self) -> (usize, usize) {
        (self.width, self.empty.len() / self.width)
    }

    /// Whether the tile at `x`, `y` is within the map and empty.
    pub fn is_empty(&self, x: usize, y: usize) -> bool {
        x < self.width && y < self.size().1 && self.empty[y * self.width + x]
    }

    /// Takes all three measures.
    pub fn measure(&self) -> Measures {
        let (width, height) = self.size();
        with_grid!(grid = width, height => grid.measure(grid.tiles(|tile| self.empty[tile])))
    }
}
