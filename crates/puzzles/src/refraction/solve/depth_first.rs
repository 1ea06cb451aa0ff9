//! Depth-first search with geometric restarts, in three stages so that cells are chosen last.
//!
//! It wires devices backwards from the targets, then puts benders into each wire, and only then
//! pins pieces down. Until then a piece is a set of cells, so one branch covers all its positions.

use rand::{SeedableRng, seq::SliceRandom};
use smallvec::SmallVec;

use super::{
    arithmetic::{Arithmetic, dealings},
    sight::{self, Cells, Link, Sight},
};
use crate::{
    Direction,
    refraction::{Device, Flow, Fraction, Layout, Level, Piece, Sides},
    search::{Budget, Exhausted, Random, bits},
};

const FIRST_RUN: u64 = 400;

type Places = SmallVec<[Cells; 24]>;
type Hand = Vec<Option<Fraction>>;

pub(super) enum Outcome {
    Found(Layout),
    Impossible,
    /// The search gave up, or saw layouts that fail only by a stray beam, which a spare piece
    /// might block.
    Undecided,
}

struct Node {
    piece: Piece,
    /// What it gives, and its outputs that nothing takes yet.
    power: Option<Fraction>,
    spare: Sides,
}

/// An input that needs a beam.
#[derive(Clone, Copy)]
struct Want {
    node: usize,
    side: Direction,
    power: Fraction,
}

/// An output joined to an input, by benders that are yet to be chosen.
#[derive(Clone, Copy)]
struct Wire {
    from: usize,
    heading: Direction,
    to: usize,
    side: Direction,
}

impl Wire {
    fn fewest_benders(self) -> usize {
        if self.heading == self.side.opposite() {
            0
        } else {
            1 + usize::from(self.heading == self.side)
        }
    }
}

struct Search<'a> {
    level: &'a Level,
    sight: Sight,
    /// Each distinct piece, and how many are left.
    stock: Vec<(Piece, usize)>,
    /// A piece of the stock, what it gives, and what its inputs then need.
    uses: Vec<(usize, Fraction, Hand)>,
    /// A target's node, and the ways to satisfy it.
    targets: Vec<(usize, Vec<Hand>)>,
    nodes: Vec<Node>,
    wants: Vec<Want>,
    wires: Vec<Wire>,
    links: Vec<Link>,
    anchors: Places,
    pieces_left: usize,
    devices_left: usize,
    benders_left: usize,
    saw_stray: bool,
    random: Random,
    run: Budget,
}

/// The search ends early with a layout, or with none when its run is over.
type Descent = Result<(), Option<Layout>>;

/// Looks for a layout with at most `most` devices, and pieces in all, for up to `patience` work.
pub(super) fn search(
    level: &Level,
    tray: &[Piece],
    sums: &Arithmetic,
    most: (usize, usize),
    patience: u64,
    budget: &mut Budget,
) -> Result<Outcome, Exhausted> {
    let (mut limit, mut spent) = (FIRST_RUN, 0);
    while spent < patience {
        let mut search =
            Search::new(level, tray, sums, most, Random::seed_from_u64(limit), budget.fork(limit));
        let descent = search.wire(0);
        budget.spend(search.run.spent())?;
        match descent {
            Err(Some(layout)) => return Ok(Outcome::Found(layout)),
            Ok(()) if search.saw_stray => break,
            Ok(()) => return Ok(Outcome::Impossible),
            Err(None) => budget.poll()?,
        }
        (spent, limit) = (spent + limit, limit * 2);
    }
    Ok(Outcome::Undecided)
}

impl<'a> Search<'a> {
    fn new(
        level: &'a Level,
        tray: &[Piece],
        sums: &Arithmetic,
        (devices, pieces): (usize, usize),
        mut random: Random,
        run: Budget,
    ) -> Self {
        let mut stock = super::stock_of(tray);
        stock.shuffle(&mut random);
        let mut uses = Vec::new();
        for (index, (piece, _)) in stock.iter().enumerate() {
            for step in sums.steps.iter().filter(|step| step.device == piece.device) {
                uses.extend(
                    dealings(&step.inputs, step.inputs.len())
                        .into_iter()
                        .map(|hand| (index, step.output, hand)),
                );
            }
        }
        uses.shuffle(&mut random);
        let (mut nodes, mut anchors, mut targets) = (Vec::new(), Places::new(), Vec::new());
        for ((cell, piece, _), deliveries) in level.targets().zip(&sums.deliveries) {
            let mut hands: Vec<Hand> =
                deliveries.iter().flat_map(|beams| dealings(beams, piece.inputs.count())).collect();
            hands.shuffle(&mut random);
            targets.push((nodes.len(), hands));
            nodes.push(Node { piece, power: None, spare: piece.outputs });
            anchors.push(sight::only(cell));
        }
        targets.shuffle(&mut random);
        for (cell, piece, power) in level.sources() {
            nodes.push(Node { piece, power: Some(power), spare: piece.outputs });
            anchors.push(sight::only(cell));
        }
        Self {
            level,
            sight: Sight::new(level),
            stock,
            uses,
            targets,
            nodes,
            wants: Vec::new(),
            wires: Vec::new(),
            links: Vec::new(),
            anchors,
            pieces_left: pieces,
            devices_left: devices,
            benders_left: tray.iter().filter(|piece| piece.device == Device::Bender).count(),
            saw_stray: false,
            random,
            run,
        }
    }

    fn can_afford(&self, wires: &[Wire], more: usize) -> bool {
        wires.iter().map(|wire| wire.fewest_benders()).sum::<usize>() + more
            <= self.benders_left.min(self.pieces_left)
    }

    /// Runs `then` with a piece of the stock as a new last node.
    fn with_piece(
        &mut self,
        index: usize,
        power: Option<Fraction>,
        then: impl FnOnce(&mut Self, usize) -> Descent,
    ) -> Descent {
        let (piece, count) = self.stock[index];
        let before = (self.pieces_left, self.devices_left, self.benders_left);
        let left = if piece.device == Device::Bender {
            &mut self.benders_left
        } else {
            &mut self.devices_left
        };
        if count == 0 || *left == 0 || before.0 == 0 {
            return Ok(());
        }
        *left -= 1;
        self.pieces_left -= 1;
        self.stock[index].1 -= 1;
        self.nodes.push(Node { piece, power, spare: piece.outputs });
        then(self, self.nodes.len() - 1)?;
        self.nodes.pop();
        self.stock[index].1 += 1;
        (self.pieces_left, self.devices_left, self.benders_left) = before;
        Ok(())
    }

    fn want(&mut self, node: usize, hand: &Hand) {
        let sides = self.nodes[node].piece.inputs.iter();
        self.wants.extend(
            sides.zip(hand).filter_map(|(side, power)| Some(Want { node, side, power: (*power)? })),
        );
    }

    /// Finds a supplier for each want, with the targets before `target` already wanting.
    fn wire(&mut self, target: usize) -> Descent {
        self.run.spend(1).map_err(|_| None)?;
        let Some(want) = self.wants.pop() else {
            if target == self.targets.len() {
                let mut places = self.anchors.clone();
                places.resize(self.nodes.len(), self.sight.open);
                return self.next_wire(0, &places);
            }
            for hand in 0..self.targets[target].1.len() {
                self.want(self.targets[target].0, &self.targets[target].1[hand].clone());
                self.wire(target + 1)?;
                self.wants.clear();
            }
            return Ok(());
        };
        for from in 0..self.nodes.len() {
            if self.nodes[from].power == Some(want.power) && !self.feeds(want.node, from) {
                self.supply(want, from, target)?;
            }
        }
        for index in 0..self.uses.len() {
            if self.uses[index].1 == want.power {
                self.with_piece(self.uses[index].0, Some(want.power), |search, from| {
                    let wanted = search.wants.len();
                    search.want(from, &search.uses[index].2.clone());
                    search.supply(want, from, target)?;
                    search.wants.truncate(wanted);
                    Ok(())
                })?;
            }
        }
        self.wants.push(want);
        Ok(())
    }

    fn feeds(&self, from: usize, to: usize) -> bool {
        from == to || self.wires.iter().any(|wire| wire.from == from && self.feeds(wire.to, to))
    }

    fn supply(&mut self, want: Want, from: usize, target: usize) -> Descent {
        let wire = |heading| Wire { from, heading, to: want.node, side: want.side };
        let mut wires: SmallVec<[Wire; 3]> = self.nodes[from].spare.iter().map(wire).collect();
        wires.shuffle(&mut self.random);
        for wire in wires {
            if self.can_afford(&self.wires, wire.fewest_benders()) {
                self.nodes[from].spare.toggle(wire.heading);
                self.wires.push(wire);
                self.wire(target)?;
                self.wires.pop();
                self.nodes[from].spare.toggle(wire.heading);
            }
        }
        Ok(())
    }

    /// Takes up the wire whose ends are most nearly fixed, since it is the likeliest to fail.
    fn next_wire(&mut self, done: usize, places: &Places) -> Descent {
        let freedom = |&index: &usize| {
            places[self.wires[index].from].count_ones() * places[self.wires[index].to].count_ones()
        };
        let Some(tightest) = (done..self.wires.len()).min_by_key(freedom) else {
            return self.pin(places);
        };
        self.wires.swap(done, tightest);
        self.bend(self.wires[done], done + 1, places)?;
        self.wires.swap(done, tightest);
        Ok(())
    }

    /// Closes the wire with a straight beam, or puts one more bender before its end.
    fn bend(&mut self, wire: Wire, done: usize, places: &Places) -> Descent {
        self.run.spend(1).map_err(|_| None)?;
        if !self.can_afford(&self.wires[done..], wire.fewest_benders()) {
            return Ok(());
        }
        let (heading, seen) = (wire.side.opposite(), self.sight.ray(places[wire.to], wire.side));
        if wire.heading == heading && seen & places[wire.from] != 0 {
            let mut narrowed = places.clone();
            self.links.push(Link { from: wire.from, to: wire.to, heading });
            if self.sight.narrow(&mut narrowed, &self.links) {
                self.next_wire(done, &narrowed)?;
            }
            self.links.pop();
        }
        for index in 0..self.stock.len() {
            let piece = self.stock[index].0;
            if piece.device == Device::Bender
                && piece.outputs.has(heading)
                && seen & self.sight.open != 0
            {
                self.with_piece(index, None, |search, bender| {
                    let mut places = places.clone();
                    places.push(seen & search.sight.open);
                    search.links.push(Link { from: bender, to: wire.to, heading });
                    piece.inputs.iter().try_for_each(|side| {
                        search.bend(Wire { to: bender, side, ..wire }, done, &places)
                    })?;
                    search.links.pop();
                    Ok(())
                })?;
            }
        }
        Ok(())
    }

    fn pin(&mut self, places: &Places) -> Descent {
        let loose = (0..places.len()).filter(|&node| !places[node].is_power_of_two());
        let Some(node) = loose.min_by_key(|&node| places[node].count_ones()) else {
            let placed = self.nodes.iter().zip(places).skip(self.anchors.len());
            let layout = super::assign(
                self.level,
                vec![None; self.level.tray.len()],
                &[],
                placed.map(|(node, &cells)| (sight::first(cells), node.piece)),
            );
            self.saw_stray = true;
            return if Flow::trace(self.level, &layout).wins() {
                Err(Some(layout))
            } else {
                Ok(())
            };
        };
        for bit in bits(places[node]) {
            self.run.spend(2).map_err(|_| None)?;
            let mut narrowed = places.clone();
            narrowed[node] = 1 << bit;
            if self.sight.narrow(&mut narrowed, &self.links) {
                self.pin(&narrowed)?;
            }
        }
        Ok(())
    }
}
