//! The regions that each polyomino could have.

use crate::{
    search::{Budget, Exhausted, bits},
    witness::{
        Figure, Panel, Symbol,
        grid::{Bits, Grid, Places, Trace},
        judge::Judge,
    },
};

/// Nobody lists the regions of a panel that takes more work than this.
const WORK: u64 = 40_000;

/// The edges within a region, and those between it and other cells.
#[derive(Clone, Copy)]
pub(super) struct Region {
    pub inner: Places,
    pub border: Places,
}

struct Survey<'a> {
    grid: &'a Grid,
    judge: &'a mut Judge,
    /// Each piece's cell and area, which is below zero for a negative one.
    pieces: Vec<(Bits, i32)>,
    largest: i32,
    found: Vec<Bits>,
}

pub(super) fn regions_of_pieces(
    grid: &Grid,
    panel: &Panel,
    judge: &mut Judge,
    budget: &mut Budget,
) -> Result<Vec<(Bits, Vec<Region>)>, Exhausted> {
    let piece = |symbol: &Symbol| match symbol.figure {
        Figure::Polyomino { shape, negative, .. } => {
            Some((grid.bit(symbol.at), shape.area() as i32 * if negative { -1 } else { 1 }))
        }
        _ => None,
    };
    let pieces: Vec<(Bits, i32)> = panel.symbols.iter().filter_map(piece).collect();
    let cancelled: i32 = pieces.iter().map(|piece| -piece.1.min(0)).sum();
    // A piece that may be cancelled whole can have any region.
    if pieces.iter().any(|piece| (1..=cancelled).contains(&piece.1)) {
        return Ok(Vec::new());
    }
    let largest = pieces.iter().map(|piece| piece.1.max(0)).sum();
    let mut survey = Survey { grid, judge, pieces: pieces.clone(), largest, found: Vec::new() };
    let (mut work, mut earlier) = (budget.fork(WORK), 0);
    for &(home, _) in &pieces {
        if survey.grow(home, earlier, &mut work).is_err() {
            return budget.poll().map(|()| Vec::new());
        }
        earlier |= home;
    }
    let region = |&cells: &Bits| {
        let inner = grid.inner_edges(cells);
        Region { inner, border: (grid.outline(cells) & grid.inner_edges(grid.cells)) - inner }
    };
    let of =
        |home: Bits| survey.found.iter().filter(|&cells| cells & home != 0).map(region).collect();
    Ok(pieces.iter().map(|piece| (piece.0, of(piece.0))).collect())
}

impl Survey<'_> {
    /// Visits once each connected set that holds `cells` and none of `barred`.
    fn grow(
        &mut self,
        cells: Bits,
        mut barred: Bits,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        budget.spend(1)?;
        let size = cells.count_ones() as i32;
        let (mut area, mut most) = (0, self.largest);
        for &(home, piece) in &self.pieces {
            area += if home & cells != 0 { piece } else { 0 };
            most -= if home & barred != 0 { piece.max(0) } else { 0 };
        }
        let untold = self.judge.triangles.into_iter().fold(0, |all, cells| all | cells);
        if area == size
            && self.judge.faults(cells, cells, &Trace::default(), budget)? & !untold == 0
        {
            self.found.push(cells);
        }
        if size < most {
            let beside = self
                .grid
                .sides(self.grid.outline(cells))
                .into_iter()
                .fold(0, |all, side| all | side);
            for bit in bits(beside & !cells & !barred) {
                self.grow(cells | 1 << bit, barred, budget)?;
                barred |= 1 << bit;
            }
        }
        Ok(())
    }
}
