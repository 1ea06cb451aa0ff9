//! Map making as a tree, in three ways, and as a landscape.

use rand::{RngExt, seq::SliceRandom};

use super::{Fitness, Settings, grid::Grid, tiles::Tiles};
use crate::{
    Direction,
    search::{
        Random,
        optimize::{Genes, Landscape},
        tree::TreeProblem,
    },
};

/// What all searches of one run share.
pub(super) struct Task<'a, T> {
    pub grid: &'a Grid<T>,
    pub settings: &'a Settings,
    pub fitness: Fitness,
    /// The chance that a tile of a starting map is empty.
    pub emptiness: f64,
}

impl<T: Tiles> Genes for Task<'_, T> {
    type Genome = T;

    fn count(&self) -> usize {
        self.grid.bits.len()
    }

    fn random(&self, random: &mut Random) -> T {
        self.grid.tiles(|_| random.random_bool(self.emptiness))
    }

    fn perturb(&self, map: &mut T, tile: usize, _: &mut Random) {
        map.flip(self.grid.bits[tile].into());
    }

    fn splice(&self, map: &mut T, donor: &T, cut: usize) {
        let kept = T::under(self.grid.bits[cut].into());
        *map = *map & kept | *donor & !kept;
    }
}

impl<T: Tiles> Landscape for Task<'_, T> {
    fn fitness(&self, &map: &T) -> f64 {
        self.fitness.of(
            self.settings,
            || map.count(),
            || self.grid.path(map),
            || self.grid.regions(map),
        )
    }
}

/// A map, and the place of the one who edits it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Draft<T> {
    pub map: T,
    pub place: u16,
}

/// The tiles come up in a random order, and each is flipped or left.
pub(super) struct Narrow<'a, T> {
    task: &'a Task<'a, T>,
    order: Vec<u16>,
}

impl<'a, T> Narrow<'a, T> {
    pub fn new(task: &'a Task<'a, T>, random: &mut Random) -> Self {
        let mut order = task.grid.bits.clone();
        order.shuffle(random);
        Self { task, order }
    }
}

impl<T: Tiles> TreeProblem for Narrow<'_, T> {
    type State = Draft<T>;
    /// Whether to flip.
    type Action = bool;
    const HAS_TRANSPOSITIONS: bool = false;

    fn actions(&self, draft: &Draft<T>, actions: &mut Vec<bool>) {
        if usize::from(draft.place) < self.order.len() {
            actions.extend([false, true]);
        }
    }

    fn apply(&self, draft: &mut Draft<T>, flips: bool) {
        if flips {
            draft.map.flip(self.order[usize::from(draft.place)].into());
        }
        draft.place += 1;
    }

    fn score(&self, draft: &Draft<T>) -> f64 {
        self.task.fitness(&draft.map)
    }
}

/// A turtle steps to a neighbouring tile, or flips the one it is on.
pub(super) struct Turtle<'a, T>(pub &'a Task<'a, T>);

impl<T: Tiles> TreeProblem for Turtle<'_, T> {
    type State = Draft<T>;
    /// A step, or else a flip.
    type Action = Option<Direction>;

    fn actions(&self, draft: &Draft<T>, actions: &mut Vec<Self::Action>) {
        let Grid { width, height, .. } = *self.0.grid;
        let (x, y) = (usize::from(draft.place) % width, usize::from(draft.place) / width);
        let has_room = [y > 0, y + 1 < height, x > 0, x + 1 < width];
        actions.push(None);
        actions.extend(Direction::ALL.into_iter().filter(|&way| has_room[way as usize]).map(Some));
    }

    fn apply(&self, draft: &mut Draft<T>, action: Self::Action) {
        match action.map(Direction::delta) {
            Some((dx, dy)) => {
                draft.place = (i32::from(draft.place) + dx + dy * self.0.grid.width as i32) as u16
            }
            None => draft.map.flip(self.0.grid.bits[usize::from(draft.place)].into()),
        }
    }

    fn score(&self, draft: &Draft<T>) -> f64 {
        self.0.fitness(&draft.map)
    }
}

/// Any tile may be flipped that has not been yet.
pub(super) struct Wide<'a, T> {
    pub task: &'a Task<'a, T>,
    pub start: T,
}

impl<T: Tiles> Wide<'_, T> {
    fn is_untouched(&self, draft: &Draft<T>, bit: u16) -> bool {
        draft.map.has(bit.into()) == self.start.has(bit.into())
    }
}

impl<T: Tiles> TreeProblem for Wide<'_, T> {
    /// `place` counts the flips.
    type State = Draft<T>;
    /// The bit to flip.
    type Action = u16;

    fn actions(&self, draft: &Draft<T>, actions: &mut Vec<u16>) {
        actions.extend(self.task.grid.bits.iter().filter(|&&bit| self.is_untouched(draft, bit)));
    }

    fn apply(&self, draft: &mut Draft<T>, bit: u16) {
        draft.map.flip(bit.into());
        draft.place += 1;
    }

    fn score(&self, draft: &Draft<T>) -> f64 {
        self.task.fitness(&draft.map)
    }

    fn random_action(
        &self,
        draft: &Draft<T>,
        _: &mut Vec<u16>,
        random: &mut Random,
    ) -> Option<u16> {
        let bits = &self.task.grid.bits;
        let mut draws = std::iter::repeat_with(|| bits[random.random_range(0..bits.len())]);
        (usize::from(draft.place) < bits.len())
            .then(|| draws.find(|&bit| self.is_untouched(draft, bit)))?
    }
}
