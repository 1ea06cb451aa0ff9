//! The sorts of thing that a panel can show.

use serde::{Deserialize, Serialize};

use super::{Figure, Panel};

/// The smallest thing that can be added to a panel and make sense.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Clue {
    /// One dot.
    Dot,
    /// One gap.
    Gap,
    /// One square.
    Square,
    /// Two stars.
    Star,
    /// The triangles of one cell.
    Triangle,
    /// The polyominoes of one region.
    Polyomino,
    /// The same, of which some can be turned.
    Rotatable,
    /// The same, with a negative one.
    Negative,
    /// An eliminator and something for it to remove.
    Eliminator,
}

impl Clue {
    /// All of them.
    pub const ALL: [Self; 9] = [
        Self::Dot,
        Self::Gap,
        Self::Square,
        Self::Star,
        Self::Triangle,
        Self::Polyomino,
        Self::Rotatable,
        Self::Negative,
        Self::Eliminator,
    ];

    /// Whether a panel shows this clue.
    pub fn is_on(self, panel: &Panel) -> bool {
        let is_figure = |figure| match figure {
            Figure::Square => self == Self::Square,
            Figure::Star => self == Self::Star,
            Figure::Triangle(_) => self == Self::Triangle,
            Figure::Eliminator => self == Self::Eliminator,
            Figure::Polyomino { rotatable, negative, .. } => {
                self == Self::Polyomino
                    || self == Self::Rotatable && rotatable
                    || self == Self::Negative && negative
            }
        };
        match self {
            Self::Dot => !panel.dots.is_empty(),
            Self::Gap => !panel.gaps.is_empty(),
            _ => panel.symbols.iter().any(|symbol| is_figure(symbol.figure)),
        }
    }
}
