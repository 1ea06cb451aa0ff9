//! Where each polyomino is laid. Cuts through a region with negative pieces are left to the judge.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{Model, Terms, symbols::Entry};
use crate::{
    search::{Budget, Exhausted, sat::Lit},
    witness::{
        Figure, Point,
        grid::Bits,
        tiling::{Piece, Pose},
    },
};

struct Laid {
    home: Point,
    stays: Lit,
    is_negative: bool,
    /// Every set of cells that it could lie on, in order, and whether it does.
    placements: Vec<(Bits, Lit)>,
    /// Whether it lies on each of those or a later one.
    from: Vec<Lit>,
    covers: Terms,
    region: Terms,
}

impl Model {
    pub fn tile(&mut self, entries: &[Entry], budget: &Budget) -> Result<(), Exhausted> {
        let mut pieces = Vec::new();
        for entry in entries {
            let Some(piece) = self.lay(entry) else { continue };
            for earlier in &pieces {
                self.order_if_alike(earlier, &piece);
            }
            pieces.push(piece);
            self.formula.check(budget)?;
        }
        for negative in pieces.iter().filter(|piece| piece.is_negative) {
            self.balance(negative, &pieces);
            self.formula.check(budget)?;
        }
        if !pieces.is_empty() {
            self.cover_plain_regions(&pieces);
        }
        Ok(())
    }

    fn lay(&mut self, &Entry { symbol, stays, .. }: &Entry) -> Option<Laid> {
        let Figure::Polyomino { shape, rotatable, negative } = symbol.figure else { return None };
        let (grid, region) = (self.regions.grid, self.region_of(symbol.at));
        let piece = Piece::new(&grid, 0, shape, rotatable, negative);
        let options = piece.poses.iter().flat_map(Pose::placements).sorted().collect_vec();
        let (mut placements, mut from) = (Vec::new(), vec![stays]);
        for cells in options {
            let (here_or_later, later) = (from[from.len() - 1], self.formula.fresh());
            self.formula.imply(&[later], [here_or_later]);
            placements.push((cells, self.formula.all(&[here_or_later, !later])));
            from.push(later);
        }
        self.formula.forbid(&from[from.len() - 1..]);
        self.formula.imply(&[stays], placements.iter().map(|placement| placement.1));
        let mut covers = Terms::default();
        for &cell in &self.regions.cells {
            let over = placements.iter().filter(|placement| placement.0 & grid.bit(cell) != 0);
            covers[cell] = self.formula.any(&over.map(|placement| placement.1).collect_vec());
        }
        Some(Laid {
            home: symbol.at,
            stays,
            is_negative: negative,
            placements,
            from,
            covers,
            region,
        })
    }

    /// Like pieces of one region could change places, so only one order is tried.
    fn order_if_alike(&mut self, one: &Laid, other: &Laid) {
        let options = |piece: &Laid| piece.placements.iter().map(|it| it.0).collect_vec();
        if one.is_negative == other.is_negative && options(one) == options(other) {
            for (&ours, &theirs) in one.from.iter().zip(&other.from).skip(1) {
                self.formula.imply(&[one.region[other.home], other.stays, ours], [theirs]);
            }
        }
    }

    /// The pieces that share a region with no negative one cover it once, and nothing else.
    fn cover_plain_regions(&mut self, pieces: &[Laid]) {
        let (formula, regions) = (&mut self.formula, &self.regions);
        let (mut takers, mut homes) = (BTreeMap::<Bits, Vec<Lit>>::new(), Vec::new());
        for piece in pieces.iter().filter(|piece| !piece.is_negative) {
            let negatives = pieces.iter().filter(|other| other.is_negative);
            let apart = negatives.map(|it| !formula.all(&[it.stays, it.region[piece.home]]));
            let apart = apart.collect_vec();
            let is_plain = formula.all(&apart);
            homes.push((piece, is_plain));
            for &cell in &regions.cells {
                formula.imply(&[is_plain, piece.covers[cell]], [piece.region[cell]]);
            }
            for &(cells, is_here) in &piece.placements {
                takers.entry(cells).or_default().push(formula.all(&[is_plain, is_here]));
            }
        }
        // What is learnt of a tile then holds whichever of several like pieces is laid there.
        let mut tiles = Vec::new();
        for (cells, takers) in takers {
            formula.at_most_one(&takers);
            let is_laid = formula.any(&takers);
            let is_under = |cell| cells & regions.grid.bit(cell) != 0;
            for &(edge, _) in regions.borders.iter().filter(|it| it.1.into_iter().all(is_under)) {
                formula.forbid(&[is_laid, self.line.covered[edge]]);
            }
            tiles.push((cells, is_laid));
        }
        let mut tiled = Terms::default();
        for &cell in &regions.cells {
            let over = tiles.iter().filter(|tile| tile.0 & regions.grid.bit(cell) != 0);
            let over = over.map(|tile| tile.1).collect_vec();
            formula.at_most_one(&over);
            tiled[cell] = formula.any(&over);
        }
        regions.spread(formula, &self.line, &tiled);
        for (piece, is_plain) in homes {
            for &cell in &regions.cells {
                formula.imply(&[is_plain, piece.stays, piece.region[cell]], [tiled[cell]]);
            }
        }
    }

    /// The pieces of a negative one's region add up to that region, or to nothing at all.
    fn balance(&mut self, negative: &Laid, pieces: &[Laid]) {
        let formula = &mut self.formula;
        let is_left_over = formula.fresh();
        let most = pieces.iter().filter(|piece| piece.is_negative).count() + 2;
        for &cell in &self.regions.cells {
            let mut sums = [vec![], vec![formula.all(&[is_left_over, negative.region[cell]])]];
            for piece in pieces {
                let counts = formula.all(&[negative.region[piece.home], piece.covers[cell]]);
                sums[usize::from(piece.is_negative)].push(counts);
            }
            let [given, needed] = sums.map(|sum| formula.count(&sum, most));
            for (given, needed) in given.into_iter().zip(needed) {
                formula.imply(&[negative.stays, given], [needed]);
                formula.imply(&[negative.stays, needed], [given]);
            }
        }
    }
}
