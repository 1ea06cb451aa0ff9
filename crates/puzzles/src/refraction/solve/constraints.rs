//! Solving as a SAT problem.
//!
//! The formula holds only the beams that feed targets. Each model is traced by the real rules; if
//! a stray beam or a loop spoils it, the cells that decide that beam become a new clause.

use std::collections::BTreeSet;

use super::{
    Query,
    arithmetic::{Arithmetic, dealings},
};
use crate::{
    Direction,
    refraction::{Cell, Class, Device, Flow, Fraction, Layout, Level, Piece},
    search::{
        Budget, Exhausted,
        sat::{Formula, Lit},
    },
};

/// A useful beam on its way out of a cell: whether there is one, and which of the powers it has.
#[derive(Clone)]
struct Segment {
    any: Lit,
    powers: Vec<Lit>,
}

pub(super) struct Model<'a> {
    level: &'a Level,
    query: &'a Query,
    formula: Formula,
    powers: Vec<Fraction>,
    /// Each distinct piece, and by cell whether one stands there.
    shapes: Vec<(Piece, Vec<Lit>)>,
    occupied: Vec<Lit>,
    /// By cell and heading. The last stands for all that lies off the grid.
    segments: Vec<Segment>,
    /// Holds if every piece that was free to move feeds a target.
    no_idlers: Lit,
}

impl<'a> Model<'a> {
    /// `kept` are the cells whose pieces may be assumed to stay.
    pub fn new(level: &'a Level, query: &'a Query, kept: &Layout, sums: &Arithmetic) -> Self {
        let (mut formula, powers) = (Formula::new(), sums.powers());
        let is_free = |cell| !level.fixed.contains_key(&cell) && !query.avoid_cells.contains(&cell);
        let mut shapes = Vec::new();
        for (piece, count) in super::stock_of(&query.usable(level)) {
            let places: Vec<Lit> = level
                .cells()
                .map(|cell| if is_free(cell) { formula.fresh() } else { Lit::FALSE })
                .collect();
            formula.between(&places, 0, count);
            shapes.push((piece, places));
        }
        let (mut occupied, mut segments) = (Vec::new(), Vec::new());
        for (index, cell) in level.cells().enumerate() {
            let here: Vec<Lit> = shapes.iter().map(|(_, places)| places[index]).collect();
            formula.at_most_one(&here);
            occupied.push(formula.any(&here));
            for heading in Direction::ALL {
                let can_leave = |power| {
                    level.beside(cell, heading).is_some()
                        && level.fixed.get(&cell).is_none_or(|piece| {
                            piece.device == Device::Source(power) && piece.outputs.has(heading)
                        })
                };
                let lits: Vec<Lit> = powers
                    .iter()
                    .map(|&power| if can_leave(power) { formula.fresh() } else { Lit::FALSE })
                    .collect();
                formula.at_most_one(&lits);
                segments.push(Segment { any: formula.any(&lits), powers: lits });
            }
        }
        segments.push(Segment { any: Lit::FALSE, powers: vec![Lit::FALSE; powers.len()] });
        if let Some(most) = query.most_pieces {
            formula.between(&occupied, 0, most);
        }
        let no_idlers = formula.fresh();
        let mut model =
            Self { level, query, formula, powers, shapes, occupied, segments, no_idlers };
        for cell in level.cells() {
            match level.fixed.get(&cell) {
                Some(piece) => model.absorb(cell, *piece),
                None => model.conduct(cell, sums, kept.contains(&Some(cell))),
            }
        }
        model.satisfy_targets(sums);
        for pattern in &query.avoid_patterns {
            model.forbid_pattern(pattern);
        }
        model
    }

    fn leaving(&self, cell: Cell, heading: Direction) -> usize {
        self.level.index(cell) * 4 + heading as usize
    }

    fn arriving(&self, cell: Cell, side: Direction) -> usize {
        self.level
            .beside(cell, side)
            .map_or(self.segments.len() - 1, |before| self.leaving(before, side.opposite()))
    }

    fn carries(&self, segment: usize, power: Option<Fraction>) -> Lit {
        let Segment { any, powers } = &self.segments[segment];
        power.map_or(!*any, |power| {
            self.powers.binary_search(&power).map_or(Lit::FALSE, |index| powers[index])
        })
    }

    /// Whether a piece that passes the test stands on the cell, one literal to a shape.
    fn standing(&self, cell: Cell, test: impl Fn(&Piece) -> bool) -> Vec<Lit> {
        self.shapes
            .iter()
            .filter(|(piece, _)| test(piece))
            .map(|(_, places)| places[self.level.index(cell)])
            .collect()
    }

    fn absorb(&mut self, cell: Cell, piece: Piece) {
        for side in Direction::ALL.into_iter().filter(|&side| !piece.inputs.has(side)) {
            self.formula.require([self.carries(self.arriving(cell, side), None)]);
        }
    }

    /// Ties the beams that leave a free cell to those that enter it.
    fn conduct(&mut self, cell: Cell, sums: &Arithmetic, may_idle: bool) {
        let occupied = self.occupied[self.level.index(cell)];
        for way in Direction::ALL {
            let (before, after) = (self.arriving(cell, way.opposite()), self.leaving(cell, way));
            self.equate(!occupied, before, after);
            let (takers, givers) = (
                self.standing(cell, |piece| piece.inputs.has(way.opposite())),
                self.standing(cell, |piece| piece.outputs.has(way)),
            );
            self.formula.imply(&[occupied, self.segments[before].any], takers);
            self.formula.imply(&[occupied, self.segments[after].any], givers);
        }
        for shape in 0..self.shapes.len() {
            let (piece, placed) =
                (self.shapes[shape].0, self.shapes[shape].1[self.level.index(cell)]);
            let inputs: Vec<usize> =
                piece.inputs.iter().map(|side| self.arriving(cell, side)).collect();
            let outputs: Vec<usize> =
                piece.outputs.iter().map(|side| self.leaving(cell, side)).collect();
            let giving: Vec<Lit> =
                outputs.iter().map(|&output| self.segments[output].any).collect();
            self.formula
                .imply(&[placed, self.no_idlers, (!may_idle).into()], giving.iter().copied());
            for &input in &inputs {
                self.formula.imply(&[placed, self.segments[input].any], giving.iter().copied());
            }
            if piece.device == Device::Bender {
                self.equate(placed, inputs[0], outputs[0]);
                continue;
            }
            let mut ways = vec![Vec::new(); self.powers.len()];
            for step in sums.steps.iter().filter(|step| step.device == piece.device) {
                let Ok(power) = self.powers.binary_search(&step.output) else { continue };
                ways[power].extend(self.dealt(&step.inputs, &inputs));
            }
            for (&output, (power, ways)) in itertools::iproduct!(&outputs, ways.iter().enumerate())
            {
                self.formula
                    .imply(&[placed, self.segments[output].powers[power]], ways.iter().copied());
            }
        }
    }

    /// One literal for each way in which the segments carry just these beams.
    fn dealt(&mut self, beams: &[Fraction], segments: &[usize]) -> Vec<Lit> {
        let way = |hand: Vec<Option<Fraction>>| match segments
            .iter()
            .zip(hand)
            .map(|(&segment, power)| self.carries(segment, power))
            .collect::<Vec<_>>()[..]
        {
            [only] => only,
            ref all => self.formula.witness(all),
        };
        dealings(beams, segments.len()).into_iter().map(way).collect()
    }

    fn equate(&mut self, condition: Lit, first: usize, second: usize) {
        let lits = |segment: usize| {
            self.segments[segment].powers.iter().copied().chain([self.segments[segment].any])
        };
        for (a, b) in lits(first).zip(lits(second)) {
            self.formula.imply(&[condition, a], [b]);
            self.formula.imply(&[condition, b], [a]);
        }
    }

    fn satisfy_targets(&mut self, sums: &Arithmetic) {
        for ((cell, piece, _), deliveries) in self.level.targets().zip(&sums.deliveries) {
            let inputs: Vec<usize> =
                piece.inputs.iter().map(|side| self.arriving(cell, side)).collect();
            let ways: Vec<Lit> =
                deliveries.iter().flat_map(|beams| self.dealt(beams, &inputs)).collect();
            self.formula.require(ways);
        }
    }

    fn forbid_pattern(&mut self, pattern: &[Class]) {
        // By segment, whether its beam has just come through the classes so far.
        let mut through: Option<Vec<Lit>> = None;
        for (position, &class) in pattern.iter().enumerate() {
            let next = self.formula.several(self.segments.len());
            for cell in self.level.cells() {
                let fixed = self.level.fixed.get(&cell);
                let mut pieces = self.standing(cell, |piece| piece.device.class() == class);
                pieces.push(fixed.is_some_and(|piece| piece.device.class() == class).into());
                let (is_here, matched) = (self.formula.any(&pieces), self.formula.fresh());
                for way in Direction::ALL {
                    let (before, after) =
                        (self.arriving(cell, way.opposite()), self.leaving(cell, way));
                    let causes = through.as_ref().map_or(
                        vec![self.segments[before].any, self.segments[after].any],
                        |through| vec![through[before]],
                    );
                    for cause in causes {
                        self.formula.imply(&[is_here, cause], [matched]);
                    }
                    self.formula.imply(&[matched, self.segments[after].any], [next[after]]);
                    self.formula.imply(
                        &[
                            fixed.is_none().into(),
                            !self.occupied[self.level.index(cell)],
                            next[before],
                        ],
                        [next[after]],
                    );
                }
                self.formula.forbid(&[matched, (position + 1 == pattern.len()).into()]);
            }
            through = Some(next);
        }
    }

    fn assumption(&self, cell: Cell, piece: Piece) -> Lit {
        self.standing(cell, |shape| *shape == piece).first().copied().unwrap_or(Lit::FALSE)
    }

    /// A winning layout that extends `kept`, or else one of its pieces that stands in the way.
    /// That is `None` if there is no solution at all.
    pub fn complete(
        &mut self,
        kept: &Layout,
        budget: &mut Budget,
    ) -> Result<Result<Layout, Option<usize>>, Exhausted> {
        let pins: Vec<Lit> = kept
            .iter()
            .zip(&self.level.tray)
            .map(|(cell, &piece)| cell.map_or(Lit::TRUE, |cell| self.assumption(cell, piece)))
            .collect();
        // Idle pieces are rarely needed, and leaving them out first narrows the search.
        let mut assumed = [&pins[..], &[self.no_idlers]].concat();
        loop {
            if self.formula.solve(&assumed, budget)? {
                let layout = self.layout(kept);
                if !self.refine(&Flow::trace(self.level, &layout)) {
                    return Ok(Ok(self.tidied(layout, kept)));
                }
            } else if assumed.len() > pins.len() && self.formula.blames(self.no_idlers) {
                assumed.pop();
            } else {
                return Ok(Err(pins
                    .iter()
                    .rposition(|&pin| pin != Lit::TRUE && self.formula.blames(pin))));
            }
        }
    }

    fn layout(&self, kept: &Layout) -> Layout {
        let placed = self.shapes.iter().flat_map(|(piece, places)| {
            self.level
                .cells()
                .zip(places)
                .filter(|(cell, placed)| {
                    self.formula.holds(**placed) && !kept.contains(&Some(*cell))
                })
                .map(|(cell, _)| (cell, *piece))
        });
        super::assign(self.level, kept.clone(), &self.query.avoid_pieces, placed)
    }

    /// Without the pieces that neither feed a target nor block a stray beam.
    fn tidied(&self, mut layout: Layout, kept: &Layout) -> Layout {
        let network = self.network(&Flow::trace(self.level, &layout));
        for piece in (0..layout.len()).filter(|&piece| kept[piece].is_none()) {
            let cell = layout[piece].take_if(|cell| !network.contains(cell));
            if cell.is_some() && !Flow::trace(self.level, &layout).wins() {
                layout[piece] = cell;
            }
        }
        layout
    }

    /// The literals that say that these cells hold what they do.
    fn describe(&self, cells: BTreeSet<Cell>, flow: &Flow) -> Vec<Lit> {
        let free = cells.into_iter().filter(|cell| !self.level.fixed.contains_key(cell));
        free.map(|cell| {
            flow.piece(cell).map_or(!self.occupied[self.level.index(cell)], |piece| {
                self.assumption(cell, piece)
            })
        })
        .collect()
    }

    fn target_sides(&self) -> impl Iterator<Item = (Cell, Direction)> + use<'a> {
        self.level
            .targets()
            .flat_map(|(cell, piece, _)| piece.inputs.iter().map(move |side| (cell, side)))
    }

    /// Corrects the formula wherever its model is wrong about a target, and says whether it was.
    fn refine(&mut self, flow: &Flow) -> bool {
        let truth = |(cell, side)| {
            (cell, side, self.carries(self.arriving(cell, side), flow.entering(cell, side)))
        };
        let mistakes: Vec<_> = self
            .target_sides()
            .map(truth)
            .filter(|&(.., truth)| !self.formula.holds(truth))
            .collect();
        for &(cell, side, truth) in &mistakes {
            let mut cells = BTreeSet::new();
            flow.upstream(cell, side, &mut cells, &mut Vec::new());
            self.formula.imply(&self.describe(cells, flow), [truth]);
        }
        !mistakes.is_empty()
    }

    /// The cells of the pieces and beams that feed the targets.
    fn network(&self, flow: &Flow) -> BTreeSet<Cell> {
        let mut cells = BTreeSet::new();
        for (cell, side) in
            self.target_sides().filter(|&(cell, side)| flow.entering(cell, side).is_some())
        {
            flow.upstream(cell, side, &mut cells, &mut Vec::new());
        }
        cells
    }
}
