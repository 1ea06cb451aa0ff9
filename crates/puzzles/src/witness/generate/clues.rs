//! Random clues that suit a given line.

use rand::{
    RngExt,
    seq::{IndexedRandom, IteratorRandom, SliceRandom},
};

use super::Clue;
use crate::{
    search::{Budget, Random},
    witness::{
        DotKind, Figure, Hue, Lattice, Panel, Point, Shape, Symbol,
        grid::{Bits, Grid, Places, Trace},
        tiling::{Piece, tile},
    },
};

// No two types share a colour, so that a star only ever pairs with a star.
const SQUARE_HUES: [Hue; 3] = [Hue::Black, Hue::White, Hue::Cyan];
const STAR_HUES: [Hue; 3] = [Hue::Pink, Hue::Green, Hue::Purple];
const MOST_PIECES: usize = 3;
const TRIES_AT_A_TILING: usize = 40;

/// A line, and the regions it makes.
pub(super) struct Canvas<'a> {
    pub lattice: &'a Lattice,
    pub line: Vec<Point>,
    grid: Grid,
    trace: Trace,
    /// Each region, with the colour that its squares have.
    regions: Vec<(Bits, Hue)>,
    shapes: &'a [Shape],
}

fn with_symbols(symbols: impl IntoIterator<Item = Symbol>) -> Panel {
    Panel { symbols: symbols.into_iter().collect(), ..Panel::default() }
}

impl<'a> Canvas<'a> {
    pub fn new(
        lattice: &'a Lattice,
        line: Vec<Point>,
        shapes: &'a [Shape],
        random: &mut Random,
    ) -> Self {
        let grid = Grid::new(lattice);
        let trace = grid.trace(lattice, &line);
        let mut hues = SQUARE_HUES;
        hues[..2].shuffle(random);
        let mut regions: Vec<(Bits, Hue)> = Vec::new();
        for region in grid.regions(grid.cells, trace.walls()) {
            let touches = |other: Bits| {
                !(Places { corners: 0, ..grid.outline(region) & grid.outline(other) }).is_empty()
            };
            let unlike_neighbours = hues
                .into_iter()
                .find(|&hue| regions.iter().all(|&(other, taken)| taken != hue || !touches(other)));
            regions.push((region, unlike_neighbours.unwrap_or(hues[0])));
        }
        Self { lattice, line, grid, trace, regions, shapes }
    }

    /// Something to add to `panel`. It is likely, but not sure, to leave the line right.
    pub fn draw(
        &self,
        clue: Clue,
        panel: &Panel,
        others: &[Clue],
        random: &mut Random,
    ) -> Option<Panel> {
        let taken = panel.symbols.iter().fold(0, |cells, symbol| cells | self.grid.bit(symbol.at));
        let cell = self.grid.points_of_cells(self.grid.cells & !taken).choose(random);
        let region = cell.and_then(|cell| {
            self.regions.iter().find(|(region, _)| region & self.grid.bit(cell) != 0)
        });
        let mut free: Vec<Point> =
            self.grid.points_of_cells(region.map_or(0, |(region, _)| region & !taken)).collect();
        free.shuffle(random);
        let mut symbol = |figure, hue| Some(Symbol { at: free.pop()?, figure, hue });
        Some(match clue {
            Clue::Dot => {
                let point = self.vacant(self.trace.covered(), panel, random)?;
                let kind = match self.lattice.symmetry.is_none() || random.random_bool(0.5) {
                    true => DotKind::Any,
                    false if self.line.contains(&point) => DotKind::FirstLine,
                    false => DotKind::MirrorLine,
                };
                Panel { dots: vec![(point, kind)], ..Panel::default() }
            }
            Clue::Gap => {
                let edges = Places { corners: 0, ..self.grid.all - self.trace.covered() };
                Panel { gaps: vec![self.vacant(edges, panel, random)?], ..Panel::default() }
            }
            Clue::Square => with_symbols([symbol(Figure::Square, region?.1)?]),
            Clue::Star => {
                let hue = *STAR_HUES.choose(random)?;
                with_symbols([symbol(Figure::Star, hue)?, symbol(Figure::Star, hue)?])
            }
            Clue::Triangle => {
                let count = Some(self.edges_used(cell?)).filter(|count| (1..=3).contains(count))?;
                with_symbols([Symbol {
                    at: cell?,
                    figure: Figure::Triangle(count),
                    hue: Hue::Orange,
                }])
            }
            Clue::Polyomino | Clue::Rotatable | Clue::Negative => {
                let figures =
                    (0..TRIES_AT_A_TILING).find_map(|_| self.pieces(clue, region?.0, random))?;
                let hue = |figure| {
                    if matches!(figure, Figure::Polyomino { negative: true, .. }) {
                        Hue::Blue
                    } else {
                        Hue::Yellow
                    }
                };
                with_symbols(
                    figures
                        .into_iter()
                        .map(|figure| symbol(figure, hue(figure)))
                        .collect::<Option<Vec<_>>>()?,
                )
            }
            Clue::Eliminator => {
                let mut added = with_symbols([symbol(Figure::Eliminator, Hue::White)?]);
                match others
                    .iter()
                    .filter(|other| !matches!(other, Clue::Eliminator | Clue::Gap))
                    .choose(random)?
                {
                    Clue::Dot => added.dots.push((
                        self.vacant(
                            self.grid.outline(region?.0) - self.trace.covered(),
                            panel,
                            random,
                        )?,
                        DotKind::Any,
                    )),
                    Clue::Square => added
                        .symbols
                        .push(symbol(Figure::Square, *SQUARE_HUES[..2].choose(random)?)?),
                    Clue::Star => {
                        added.symbols.push(symbol(Figure::Star, *STAR_HUES.choose(random)?)?)
                    }
                    Clue::Triangle => added
                        .symbols
                        .push(symbol(Figure::Triangle(random.random_range(1..=3)), Hue::Orange)?),
                    _ => {
                        let stray = Figure::Polyomino {
                            shape: *self.shapes.choose(random)?,
                            rotatable: false,
                            negative: false,
                        };
                        added.symbols.push(symbol(stray, Hue::Yellow)?);
                    }
                }
                added
            }
        })
    }

    /// One of `places` that has nothing on it.
    fn vacant(&self, places: Places, panel: &Panel, random: &mut Random) -> Option<Point> {
        let used = panel
            .dots
            .iter()
            .map(|dot| &dot.0)
            .chain(&panel.gaps)
            .chain(&self.lattice.starts)
            .chain(&self.lattice.ends);
        let places = places - self.grid.places(used.copied());
        self.lattice
            .points()
            .filter(|&point| !(self.grid.place(point) & places).is_empty())
            .choose(random)
    }

    fn edges_used(&self, cell: Point) -> u8 {
        self.grid
            .sides(self.trace.covered())
            .into_iter()
            .filter(|side| side & self.grid.bit(cell) != 0)
            .count() as u8
    }

    /// One guess at pieces that tile a region.
    fn pieces(&self, clue: Clue, region: Bits, random: &mut Random) -> Option<Vec<Figure>> {
        let up_to = |area, random: &mut Random| {
            self.shapes.iter().filter(|shape| shape.area() <= area).choose(random).copied()
        };
        let (mut pieces, mut area) = (Vec::new(), region.count_ones());
        if clue == Clue::Negative {
            pieces.push((up_to(2, random)?, false, true));
            area += pieces[0].0.area();
        }
        for index in 0..MOST_PIECES {
            if let Some(shape) = up_to(area, random) {
                area -= shape.area();
                let rotatable = clue == Clue::Rotatable
                    && shape.rotations().len() > 1
                    && (index == 0 || random.random_bool(0.4));
                pieces.push((shape, rotatable, false));
            }
        }
        if area > 0 || clue == Clue::Rotatable && !pieces.iter().any(|piece| piece.1) {
            return None;
        }
        let built: Vec<Piece> = pieces
            .iter()
            .map(|&(shape, rotatable, negative)| {
                Piece::new(&self.grid, 0, shape, rotatable, negative)
            })
            .collect();
        tile(&self.grid, built.iter(), region, self.trace.covered(), &mut Budget::unlimited())
            .ok()??;
        Some(
            pieces
                .into_iter()
                .map(|(shape, rotatable, negative)| Figure::Polyomino {
                    shape,
                    rotatable,
                    negative,
                })
                .collect(),
        )
    }
}
