//! Deductions from what the symbols ask of their regions.
//!
//! A *patch* is some cells that are known to lie in one region, for no line runs between them.

use super::{
    case::{Case, Contradiction, Marks},
    fit::Region,
    line::{Finding, unless},
};
use crate::{
    search::bits,
    witness::grid::{Bits, Places, at_least},
};

impl Case<'_> {
    pub fn count(&self, marks: Marks) -> Finding {
        let (grid, free) = (self.grid, self.free(marks));
        let taken = at_least(grid.sides(marks.on | self.loose));
        let possible = at_least(grid.sides(marks.on | self.loose | free));
        let mut found = Marks::default();
        for (n, cells) in
            self.judges.iter().flat_map(|judge| judge.triangles.into_iter().enumerate())
        {
            if cells & (taken[n + 1] | !possible[n]) != 0 {
                return Err(Contradiction);
            }
            found.off = found.off | grid.outline(cells & taken[n]) & free;
            found.on = found.on | grid.outline(cells & !possible[n + 1]) & free;
        }
        Ok(found)
    }

    pub fn patch(&self, cells: Bits, marks: Marks) -> Bits {
        self.grid.flood(cells, self.grid.all - marks.off)
    }

    /// The edges that have one set of cells on one side, and another, apart from it, on the other.
    fn border(&self, one: Bits, other: Bits) -> Places {
        (self.grid.outline(one) & self.grid.outline(other)).edges()
    }

    pub fn keep_apart(&self, marks: Marks) -> Finding {
        let mut on = Places::default();
        for judge in &self.judges {
            let mut earlier = 0;
            for colour in &judge.colours {
                let with_squares = self.patch(colour.squares, marks);
                if with_squares & earlier != 0 {
                    return Err(Contradiction);
                }
                on = on | self.border(with_squares, earlier);
                earlier |= with_squares;
                let patches = |cells| self.grid.regions(cells, self.grid.all - marks.off);
                let count = |patch: Bits| (patch & colour.all).count_ones();
                for starred in patches(colour.stars) {
                    if count(starred) > 2 {
                        return Err(Contradiction);
                    }
                    for other in
                        patches(colour.all & !starred).filter(|other| count(starred | other) > 2)
                    {
                        on = on | self.border(starred, other);
                    }
                }
            }
        }
        Ok(Marks::on(on))
    }

    pub fn partner(&self, marks: Marks) -> Finding {
        let (grid, mut off) = (self.grid, Places::default());
        for colour in self.judges.iter().flat_map(|judge| &judge.colours) {
            let is_lone = |patch: &Bits| (patch & colour.all).is_power_of_two();
            for patch in grid.regions(colour.stars, grid.all - marks.off).filter(is_lone) {
                if is_lone(&grid.flood(patch, marks.on)) {
                    return Err(Contradiction);
                }
                let ways_out = self.border(patch, grid.cells & !patch) - marks.on;
                if ways_out.count() == 1 {
                    off = off | ways_out;
                }
            }
        }
        Ok(Marks::off(off))
    }

    /// What all the regions of a polyomino agree on, for each that has at most `most` left.
    pub fn fit(&self, marks: Marks, most: usize) -> Finding {
        let each = |found: Marks, (_, regions): &(_, Vec<Region>)| {
            Ok(found.and(self.fit_one(regions, marks, most)?))
        };
        self.regions.iter().try_fold(Marks::default(), each)
    }

    pub fn fit_one(&self, regions: &[Region], marks: Marks, most: usize) -> Finding {
        // A line that begins within the panel can run into a region without dividing it.
        let may_cut = if self.closure.is_some() { Places::default() } else { self.grid.all };
        let marks_of =
            regions.iter().map(|region| Marks { on: region.border, off: region.inner - may_cut });
        let left =
            marks_of.filter(|region| (region.on & marks.off | region.off & marks.on).is_empty());
        let (mut count, mut shared) = (0, Marks { on: self.grid.all, off: self.grid.all });
        for region in left.take(most + 1) {
            (count, shared) =
                (count + 1, Marks { on: shared.on & region.on, off: shared.off & region.off });
        }
        unless(count == 0, if count <= most { shared } else { Marks::default() })
    }

    pub fn sides(&self, marks: Marks) -> Finding {
        let Some(closure) = self.closure else { return Ok(Marks::default()) };
        let (grid, stride) = (self.grid, self.grid.stride());
        let (known, rim) =
            (marks.on.edges() | marks.off, grid.all.edges() - grid.inner_edges(grid.cells));
        let crossing = ((marks.on - closure) | closure & marks.off).edges();
        let touching = |edges| grid.sides(edges).into_iter().fold(0, |cells, side| cells | side);
        let over = |cells: Bits, edges: Places| {
            let sideways = cells << 1 & edges.down | (cells & edges.down) >> 1;
            (sideways | cells << stride & edges.across | (cells & edges.across) >> stride)
                & grid.cells
        };
        // The only two of a star's colour share a region, and so a side.
        let colours = || self.judges.iter().flat_map(|judge| &judge.colours);
        let pairs = || colours().filter(|colour| colour.stars != 0 && colour.all.count_ones() == 2);
        let spread = |mut sides: [Bits; 2]| loop {
            let grown = [0, 1].map(|side| {
                let (same, other) = (sides[side], sides[1 - side]);
                let paired =
                    pairs().filter(|pair| pair.all & same != 0).fold(0, |all, pair| all | pair.all);
                same | paired | over(same, known - crossing) | over(other, crossing)
            });
            if grown == sides {
                break sides;
            }
            sides = grown;
        };

        let [outer, inner] = spread([touching(rim & (known - crossing)), touching(rim & crossing)]);
        let (at_outer, at_inner) = (grid.outline(outer) & rim, grid.outline(inner) & rim);
        let mut found = Marks {
            on: at_outer & closure | (at_inner - closure),
            off: at_inner & closure | (at_outer - closure),
        };
        let ([mut one, mut other], mut left) =
            ([outer, inner], touching(known) | pairs().fold(0, |all, pair| all | pair.all));
        loop {
            let alike = grid.inner_edges(one) | grid.inner_edges(other);
            found = unless(
                one & other != 0,
                found.and(Marks { on: self.border(one, other), off: alike }),
            )?;
            left &= !(one | other);
            let Some(bit) = bits(left).next() else { return Ok(found) };
            [one, other] = spread([1 << bit, 0]);
        }
    }
}
