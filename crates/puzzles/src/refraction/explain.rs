//! Hints: what a piece is for, in arithmetic or in routing. No layout is ever lost.

use itertools::Itertools;

use super::{
    Beam, Cell, Class, Device, Flow, Layout, Level, Piece, Put, Query, Refraction,
    rate::is_unavoidable, solve,
};
use crate::{
    Direction,
    explain::{Explain, Explanation, Mark, Spot, after},
    search::Budget,
};

const WORK_ON_A_PROOF: u64 = 200_000;

type Reason = Option<Explanation<Put>>;

fn spot((x, y): Cell) -> Spot {
    (x.into(), y.into())
}

fn end(beam: &Beam) -> Spot {
    let ((x, y), (dx, dy), length) =
        (spot(beam.from), beam.heading.delta(), i32::from(beam.length));
    (x + dx * length, y + dy * length)
}

fn way(beam: &Beam) -> Mark {
    Mark::Way(spot(beam.from), end(beam))
}

/// One piece of a solution, and the light around it.
struct Study<'a> {
    level: &'a Level,
    layout: &'a Layout,
    index: usize,
    cell: Cell,
    /// The light once the level is solved.
    flow: Flow<'a>,
    beams: Vec<Beam>,
    budget: &'a Budget,
}

impl Study<'_> {
    fn piece(&self) -> Piece {
        self.level.tray[self.index]
    }

    fn incoming(&self) -> impl Iterator<Item = &Beam> {
        self.beams.iter().filter(|beam| beam.is_taken && end(beam) == spot(self.cell))
    }

    /// A beam that leaves a cell and is taken, with the cell and the piece that take it.
    fn onward(&self, from: Cell) -> Option<(&Beam, Cell, Piece)> {
        let beam = self.beams.iter().find(|beam| beam.is_taken && beam.from == from)?;
        let to = (end(beam).0 as u8, end(beam).1 as u8);
        Some((beam, to, self.flow.piece(to)?))
    }

    fn in_the_tray(&self) -> impl Iterator<Item = Piece> {
        self.level.tray.iter().zip(self.layout).filter(|(_, at)| at.is_none()).map(|(&it, _)| it)
    }

    fn givers(&self) -> Vec<Mark> {
        self.incoming().map(|beam| Mark::Ring(spot(beam.from))).collect()
    }

    /// What a beam is for, past any benders: a target, or a piece that does arithmetic.
    fn destination(&self) -> Option<(Vec<&Beam>, Cell, Piece)> {
        let hops = std::iter::successors(self.onward(self.cell), |&(_, cell, piece)| {
            self.onward(cell).filter(|_| piece.device == Device::Bender)
        });
        let hops = hops.collect_vec();
        let &(_, cell, piece) = hops.last().filter(|hop| hop.2.device != Device::Bender)?;
        Some((hops.into_iter().map(|hop| hop.0).collect(), cell, piece))
    }

    fn pointer(&self, cell: Cell, piece: Piece) -> Option<Mark> {
        if piece.device.class().is_fixed() || self.layout.contains(&Some(cell)) {
            return Some(Mark::Ring(spot(cell)));
        }
        let is_it =
            |&index: &usize| self.level.tray[index] == piece && self.layout[index].is_none();
        (0..self.layout.len()).find(is_it).map(Mark::Piece)
    }

    fn arithmetic(&self) -> Reason {
        let class = Some(self.piece().device.class()).filter(|&class| class != Class::Bender)?;
        let (given, made) =
            (self.incoming().map(|beam| beam.power).join(" + "), self.onward(self.cell)?.0.power);
        let (technique, text) = match self.piece().device {
            Device::Splitter(ways) => (
                "share",
                format!(
                    "This cannot be solved without sharing a beam out: {given} ÷ {ways} is {made}."
                ),
            ),
            Device::Expander(factor) => (
                "common_denominator",
                format!(
                    "Only equal denominators can be added, and ×{factor} rewrites {given} as {made}."
                ),
            ),
            _ => ("sum", format!("This cannot be solved without adding beams: {given} is {made}.")),
        };
        is_unavoidable(self.level, class, &mut self.budget.fork(WORK_ON_A_PROOF))
            .ok()
            .filter(|&is| is)?;
        let targets = self.level.targets().map(|(cell, ..)| Mark::Ring(spot(cell)));
        let step = Explanation::new(technique, text)
            .looking("Compare the light that you have with the circled fractions.", targets);
        Some(step.showing([Mark::Piece(self.index)]))
    }

    /// The piece joins a beam to a slot that is already on the board.
    fn meeting(&self) -> Reason {
        let (onward, cell, piece) = self.onward(self.cell)?;
        let Some(taker @ Mark::Ring(_)) = self.pointer(cell, piece) else { return None };
        let text = format!(
            "The {}'s slot takes light that is heading {}. The tick is where the beam crosses that line.",
            piece.device.class().word(),
            onward.heading.word()
        );
        let step = Explanation::new("meeting", text).looking(
            "Follow the beam from one circle. Which way does the other's slot face?",
            self.givers().into_iter().chain([taker]),
        );
        Some(step.showing([way(onward), Mark::Good(spot(self.cell))]))
    }

    fn only_piece(&self) -> Reason {
        let heading = self.incoming().exactly_one().ok()?.heading;
        let fitting = self.in_the_tray().filter(|piece| piece.inputs.has(heading.opposite()));
        fitting.unique().exactly_one().ok()?;
        let text = format!(
            "Only one sort of piece in the tray has a slot for a beam heading {}.",
            heading.word()
        );
        let step = Explanation::new("only_piece", text)
            .looking("Follow the beam from the circle. Which pieces could take it?", self.givers());
        Some(step.showing([Mark::Piece(self.index)]))
    }

    /// The fewest benders of the tray that turn one heading into another.
    fn fewest_turns(&self, heading: Direction, last: Direction) -> Option<usize> {
        let benders =
            self.in_the_tray().filter(|piece| piece.device == Device::Bender).collect_vec();
        let onward = |heading: &Direction| {
            let fitting = benders.iter().filter(|piece| piece.inputs.has(heading.opposite()));
            fitting.flat_map(|piece| piece.outputs.iter()).collect_vec()
        };
        let arrives = |heading: &Direction| *heading == last;
        pathfinding::prelude::bfs(&heading, onward, arrives).map(|headings| headings.len() - 1)
    }

    /// The beam must be turned before what it is meant for can take it.
    fn turning(&self) -> Reason {
        let heading = self
            .incoming()
            .exactly_one()
            .ok()
            .filter(|_| self.piece().device == Device::Bender)?
            .heading;
        let (beams, cell, taker) = self.destination()?;
        let (name, arrival) = (taker.device.class().word(), beams.last()?.heading);
        let last = arrival.word();
        let (technique, text) = match self.fewest_turns(heading, arrival)? {
            1 if beams.len() == 1 => (
                "line_up",
                format!(
                    "The {name} has a slot for light heading {last}, and this beam is heading {}.",
                    heading.word()
                ),
            ),
            turns if turns == beams.len() => (
                "work_back",
                format!(
                    "The {name} has a slot for light heading {last}. With these benders, that takes {turns} turns."
                ),
            ),
            _ if taker.device.class() == Class::Target && !self.has_short_cut(cell) => (
                "go_round",
                format!(
                    "No single piece leads this beam into the {name}, so it has to go round, to arrive heading {last}."
                ),
            ),
            _ => return None,
        };
        let focus = self.givers().into_iter().chain(self.pointer(cell, taker));
        let step = Explanation::new(technique, text).looking(
            "Follow the beam from one circle. Which way does the other's slot face?",
            focus,
        );
        Some(step.showing(beams.into_iter().map(way)))
    }

    /// Whether some piece of the tray, put anywhere, would shine straight into a target.
    fn has_short_cut(&self, target: Cell) -> bool {
        let giver = self.incoming().next().map(|beam| beam.from);
        let mut puts = (0..self.layout.len()).cartesian_product(self.level.cells().collect_vec());
        puts.any(|(piece, cell)| {
            let layout = self.level.after(self.layout, Put { piece, to: Some(cell) });
            layout.ok().filter(|_| self.layout[piece].is_none()).is_some_and(|layout| {
                let beams = Flow::trace(self.level, &layout).beams();
                let joins = |from, to| {
                    beams
                        .iter()
                        .any(|it| it.is_taken && Some(it.from) == from && end(it) == spot(to))
                };
                joins(giver, cell) && joins(Some(cell), target)
            })
        })
    }
}

fn removal(level: &Level, layout: &Layout, piece: usize, budget: &Budget) -> Explanation<Put> {
    let is_hopeless = |placed: Layout| {
        solve(level, &Query { placed, ..Query::default() }, &mut budget.fork(WORK_ON_A_PROOF))
            == Ok(None)
    };
    let alone = (0..layout.len()).map(|index| layout[index].filter(|_| index == piece)).collect();
    let step = if is_hopeless(alone) {
        Explanation::new("misplaced", "No solution has this piece on this square.")
    } else if is_hopeless(layout.clone()) {
        Explanation::new(
            "clash",
            "No solution keeps all of your pieces where they are. One does without this.",
        )
    } else {
        Explanation::trial()
    };
    step.looking("Look at the circled piece.", [Mark::Piece(piece)])
        .showing(layout[piece].map(|cell| Mark::Bad(spot(cell))))
}

impl Explain for Refraction {
    fn explain(
        level: &Level,
        layout: &Layout,
        plan: &mut Vec<Put>,
        budget: &Budget,
    ) -> Explanation<Put> {
        let put @ Put { piece: index, to } = plan[0];
        let Some(cell) = to else { return removal(level, layout, index, budget).of([put]) };
        let flow = Flow::trace(level, &after::<Self>(level, layout, plan));
        let study = Study { level, layout, index, cell, beams: flow.beams(), flow, budget };
        let reasons = [Study::arithmetic, Study::meeting, Study::turning, Study::only_piece];
        let trial =
            || Explanation::trial().looking("Look at the circled piece.", [Mark::Piece(index)]);
        let is_lit = study.incoming().next().is_some();
        reasons
            .into_iter()
            .filter(|_| is_lit)
            .find_map(|reason| reason(&study))
            .unwrap_or_else(trial)
            .of([put])
    }
}
