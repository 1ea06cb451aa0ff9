//! A designer's word on a feature.

use serde::Deserialize;

use crate::search::sat::{Formula, Lit};

/// Whether something must occur, may not, or may.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[allow(missing_docs)]
pub enum Stance {
    #[default]
    Free,
    Required,
    Forbidden,
}

impl Stance {
    /// The same stance, put in terms of the feature's absence.
    pub(super) fn reversed(self) -> Self {
        match self {
            Self::Free => Self::Free,
            Self::Required => Self::Forbidden,
            Self::Forbidden => Self::Required,
        }
    }

    /// The feature occurs if all the literals of any one case hold.
    pub(super) fn impose(self, formula: &mut Formula, cases: impl IntoIterator<Item = Vec<Lit>>) {
        match self {
            Self::Free => {}
            Self::Forbidden => {
                for case in cases {
                    formula.forbid(&case);
                }
            }
            Self::Required => {
                let witnesses: Vec<Lit> =
                    cases.into_iter().map(|case| formula.witness(&case)).collect();
                formula.require(witnesses);
            }
        }
    }
}
