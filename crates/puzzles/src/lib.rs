//! Rules, solvers and generators for Puzzlewright's puzzles, with no window and no printing.
//!
//! Every kind of puzzle implements [`Kind`]. Generation, undo, hints, share codes and level files
//! are written once over that trait.
//!
//! ```
//! use puzzles::{Difficulty, Kind, Request, search::Cancel, sokoban::Sokoban};
//!
//! let request = Request::new(Difficulty::EASIEST, 7);
//! let made = puzzles::generate::<Sokoban>(&Sokoban::default_settings(), &request, &Cancel::new())?;
//! println!("{}", Sokoban::write_text(&made.puzzle));
//! assert!(puzzles::wins::<Sokoban>(&made.puzzle, &made.solution));
//! # Ok::<(), puzzles::GenerateError>(())
//! ```

#![warn(missing_docs, clippy::missing_errors_doc)]

mod appraisal;
mod bounds;
pub mod code;
pub mod collection;
mod direction;
pub mod dungeon;
pub mod explain;
pub mod fling;
mod generation;
mod grade;
mod hint;
pub mod journey;
mod kind;
pub mod maps;
mod playthrough;
mod rating;
pub mod refraction;
pub mod search;
pub mod sokoban;
pub mod story;
pub mod text;
pub mod witness;

pub use appraisal::Appraisal;
pub use direction::Direction;
pub use generation::{GenerateError, Generated, Metrics, Rejection, Request, generate};
pub use grade::Difficulty;
pub use hint::{Advice, advise};
pub use kind::{Aim, Kind, NoVariant, Refusal, Verdict, wins};
pub use playthrough::Playthrough;

/// Runs `$body` once for each kind, with `$kind` naming its type.
///
/// This is the one place where kinds are registered.
///
/// ```
/// use puzzles::Kind;
/// let mut names = Vec::new();
/// puzzles::for_each_kind!(K => names.push(K::NAME));
/// assert!(names.contains(&"sokoban"));
/// ```
#[macro_export]
macro_rules! for_each_kind {
    ($kind:ident => $body:expr) => {
        $crate::for_each_kind!(@among $kind, $body,
            $crate::sokoban::Sokoban,
            $crate::fling::Fling,
            $crate::witness::Witness,
            $crate::refraction::Refraction,
            $crate::dungeon::Dungeon,
        )
    };
    (@among $kind:ident, $body:expr, $($each:ty,)+) => {{
        $({
            type $kind = $each;
            $body;
        })+
    }};
}

/// The [`Kind::NAME`] of every kind.
pub fn kind_names() -> Vec<&'static str> {
    let mut names = Vec::with_capacity(8);
    for_each_kind!(K => names.push(K::NAME));
    names
}
