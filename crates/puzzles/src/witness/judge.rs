//! Whether a line satisfies one panel's symbols, region by region.

use rustc_hash::FxHashMap;

use super::{
    DotKind, Figure, Hue, Panel,
    grid::{Bits, Grid, Places, Trace, at_least},
    tiling::{Piece, Tiling, tile},
};
use crate::search::{Budget, Exhausted, bits};

/// Beyond this many, remembered tilings are forgotten rather than let grow.
const MAX_REMEMBERED: usize = 200_000;

/// The cells that hold things of one colour.
#[derive(Clone, Copy, Default)]
pub(super) struct Coloured {
    pub all: Bits,
    pub squares: Bits,
    pub stars: Bits,
}

pub(super) struct Judge {
    grid: Grid,
    pub colours: Vec<Coloured>,
    /// The cells with one, two and three triangles.
    pub triangles: [Bits; 3],
    pieces: Vec<Piece>,
    piece_homes: Bits,
    pub eliminators: Bits,
    /// The cells whose regions have anything to check.
    pub occupied: Bits,
    pub dots: Places,
    /// Dots that the first line, and that the second, must keep off.
    pub off_limits: [Places; 2],
    tilings: FxHashMap<(Bits, Bits, Bits, Bits), bool>,
}

/// How a region came to be satisfied.
#[derive(Clone, Copy)]
pub(super) struct Acquittal {
    /// The cells whose symbols are out of play, eliminators included.
    pub removed: Bits,
}

impl Judge {
    pub fn new(grid: Grid, panel: &Panel) -> Self {
        let dots_of = |wanted: fn(DotKind) -> bool| {
            grid.places(panel.dots.iter().filter(|dot| wanted(dot.1)).map(|dot| dot.0))
        };
        let mut judge = Self {
            grid,
            colours: vec![Coloured::default(); Hue::ALL.len()],
            triangles: [0; 3],
            pieces: Vec::new(),
            piece_homes: 0,
            eliminators: 0,
            occupied: 0,
            dots: dots_of(|_| true),
            off_limits: [
                dots_of(|kind| kind == DotKind::MirrorLine),
                dots_of(|kind| kind == DotKind::FirstLine),
            ],
            tilings: FxHashMap::default(),
        };
        for symbol in &panel.symbols {
            let (cell, colour) = (grid.bit(symbol.at), &mut judge.colours[symbol.hue as usize]);
            colour.all |= cell;
            judge.occupied |= cell;
            match symbol.figure {
                Figure::Square => colour.squares |= cell,
                Figure::Star => colour.stars |= cell,
                Figure::Triangle(count) => judge.triangles[usize::from(count) - 1] |= cell,
                Figure::Eliminator => judge.eliminators |= cell,
                Figure::Polyomino { shape, rotatable, negative } => {
                    judge.piece_homes |= cell;
                    judge.pieces.push(Piece::new(&grid, cell, shape, rotatable, negative));
                }
            }
        }
        judge.colours.retain(|colour| colour.squares | colour.stars != 0);
        judge
    }

    /// Whether a finished line is right, given that the regions of the cells `passed` are.
    pub fn accepts(
        &mut self,
        trace: &Trace,
        passed: Bits,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let forgivable = self
            .grid
            .regions(self.eliminators, trace.walls())
            .fold(0, |cells, region| cells | region);
        Ok(self.trespasses(trace).is_empty()
            && (self.dots - trace.covered() - self.grid.outline(forgivable)).is_empty()
            && self.accepts_regions(self.grid.cells & !passed, trace, budget)?)
    }

    /// Whether the regions of some cells, which the line can no longer change, are right.
    pub fn accepts_regions(
        &mut self,
        cells: Bits,
        trace: &Trace,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let grid = self.grid;
        for region in grid.regions(cells & self.occupied, trace.walls()) {
            if self.acquit(region, trace, budget)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Dots that the wrong line has covered. No eliminator forgives those.
    pub fn trespasses(&self, trace: &Trace) -> Places {
        trace.first & self.off_limits[0] | trace.mirror & self.off_limits[1]
    }

    /// The triangles that the line uses too many edges of, and those it uses too few of.
    #[inline]
    pub fn triangle_faults(&self, trace: &Trace) -> (Bits, Bits) {
        if self.triangles[0] | self.triangles[1] | self.triangles[2] == 0 {
            return (0, 0);
        }
        let at_least = at_least(self.grid.sides(trace.covered()));
        (0..3).fold((0, 0), |(over, under), n| {
            (over | self.triangles[n] & at_least[n + 1], under | self.triangles[n] & !at_least[n])
        })
    }

    /// Finds what the region's eliminators must remove for the rest to be right.
    pub fn acquit(
        &mut self,
        region: Bits,
        trace: &Trace,
        budget: &mut Budget,
    ) -> Result<Option<Acquittal>, Exhausted> {
        let (faults, eliminators) =
            (self.faults(region, region, trace, budget)?, region & self.eliminators);
        if eliminators == 0 {
            return Ok((faults == 0).then_some(Acquittal { removed: 0 }));
        }
        let missed = (self.dots - trace.covered()) & self.grid.outline(region);
        let Some(spare) = eliminators.count_ones().checked_sub(missed.count()) else {
            return Ok(None);
        };
        self.eliminate(region, Acquittal { removed: eliminators }, faults, spare, trace, budget)
    }

    /// Tries every choice of up to `spare` of the suspects. Eliminators left over must pair off.
    fn eliminate(
        &mut self,
        region: Bits,
        so_far: Acquittal,
        suspects: Bits,
        spare: u32,
        trace: &Trace,
        budget: &mut Budget,
    ) -> Result<Option<Acquittal>, Exhausted> {
        budget.spend(1)?;
        if spare.is_multiple_of(2)
            && self.faults(region, region & !so_far.removed, trace, budget)? == 0
        {
            return Ok(Some(so_far));
        }
        for bit in bits(suspects).take_while(|_| spare > 0) {
            let (further, later) =
                (Acquittal { removed: so_far.removed | 1 << bit }, suspects & !1 << bit);
            if let Some(acquittal) =
                self.eliminate(region, further, later, spare - 1, trace, budget)?
            {
                return Ok(Some(acquittal));
            }
        }
        Ok(None)
    }

    /// The cells at fault in a region, when only the symbols in `present` are in play.
    pub fn faults(
        &mut self,
        region: Bits,
        present: Bits,
        trace: &Trace,
        budget: &mut Budget,
    ) -> Result<Bits, Exhausted> {
        let (over, under) = self.triangle_faults(trace);
        let (mut faults, mut squares, mut square_colours) = ((over | under) & present, 0, 0);
        for colour in &self.colours {
            squares |= colour.squares & present;
            square_colours += u32::from(colour.squares & present != 0);
            if colour.stars & present != 0 && (colour.all & present).count_ones() != 2 {
                faults |= colour.stars & present;
            }
        }
        if square_colours > 1 {
            faults |= squares;
        }
        let homes = self.piece_homes & present;
        if homes != 0 && !self.is_tiled(region, homes, trace, budget)? {
            faults |= homes;
        }
        Ok(faults)
    }

    fn is_tiled(
        &mut self,
        region: Bits,
        homes: Bits,
        trace: &Trace,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let cuts = trace.covered() & self.grid.inner_edges(region);
        let key = (region, homes, cuts.across, cuts.down);
        if let Some(&known) = self.tilings.get(&key) {
            return Ok(known);
        }
        let is_tiled = self.tiling(region, homes, trace, budget)?.is_some();
        if self.tilings.len() == MAX_REMEMBERED {
            self.tilings.clear();
        }
        self.tilings.insert(key, is_tiled);
        Ok(is_tiled)
    }

    pub fn tiling(
        &self,
        region: Bits,
        present: Bits,
        trace: &Trace,
        budget: &mut Budget,
    ) -> Result<Option<Tiling>, Exhausted> {
        let pieces = self.pieces.iter().filter(|piece| piece.home & present != 0);
        tile(&self.grid, pieces, region, trace.covered() & self.grid.inner_edges(region), budget)
    }
}
