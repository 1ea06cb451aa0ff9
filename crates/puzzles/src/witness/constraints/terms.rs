//! A literal for each point of a lattice.

use std::ops::{Index, IndexMut};

use crate::{
    search::sat::Lit,
    witness::{Point, panel::MAX_SIDE},
};

const SIDE: usize = 2 * MAX_SIDE as usize + 1;

/// Points that were given none have [`Lit::FALSE`].
#[derive(Clone)]
pub(super) struct Terms(Vec<Lit>);

impl Default for Terms {
    fn default() -> Self {
        Self(vec![Lit::FALSE; SIDE * SIDE])
    }
}

impl Index<Point> for Terms {
    type Output = Lit;

    fn index(&self, (x, y): Point) -> &Lit {
        &self.0[usize::from(y) * SIDE + usize::from(x)]
    }
}

impl IndexMut<Point> for Terms {
    fn index_mut(&mut self, (x, y): Point) -> &mut Lit {
        &mut self.0[usize::from(y) * SIDE + usize::from(x)]
    }
}

impl FromIterator<(Point, Lit)> for Terms {
    fn from_iter<I: IntoIterator<Item = (Point, Lit)>>(pairs: I) -> Self {
        let mut terms = Self::default();
        for (point, lit) in pairs {
            terms[point] = lit;
        }
        terms
    }
}
