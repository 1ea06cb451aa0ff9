//! Goes through every network of pieces that feeds the targets, each once.
//!
//! It follows one beam at a time backwards from a target, and lays its benders before it wires the
//! next, so the grid cuts off a wiring at its first beam that has no route. A piece stays a set of
//! cells throughout.

use std::ops::Range;

use rayon::prelude::*;

use super::{
    arithmetic::Arithmetic,
    placing::Network,
    sight::{Cells, Link, Nodes, Sight},
    stockpile::{Pieces, Stockpile},
    wiring::{Feed, Wiring},
};
use crate::{
    Direction,
    refraction::{Device, Layout, Level, Piece, Sides},
    search::{Budget, Exhausted, bits},
};

/// A count is made in this many parts, side by side. Their number is the same on every machine,
/// since each repeats some work.
const PARTS: usize = 4;
/// The branches are dealt out to the parts when they come to this many pieces.
const PIECES_AT_THE_DEAL: usize = 4;

/// What networks may be made of.
pub(super) struct Means<'a> {
    /// The pieces that may feed a target.
    pub working: &'a [Piece],
    /// The pieces, by their places in the tray, that may not even block a beam.
    pub avoided: &'a [usize],
    pub sums: &'a Arithmetic,
    /// The most pieces that are not benders.
    pub devices: usize,
}

enum Goal {
    Find,
    /// Counts one of the [`PARTS`].
    Count {
        part: usize,
        dealt: usize,
        count: u64,
    },
}

/// Why a search ends early.
enum Halt {
    Found(Layout),
    Exhausted,
}

impl From<Exhausted> for Halt {
    fn from(_: Exhausted) -> Self {
        Self::Exhausted
    }
}

/// An input that is not yet fed.
#[derive(Clone, Copy)]
struct Want {
    node: usize,
    side: Direction,
    /// The pieces that its light goes on to, which therefore cannot feed it.
    downstream: Nodes,
}

/// What may give a beam that is wanted.
struct Feeds {
    /// The wiring's choices.
    choices: Range<usize>,
    /// By heading, where the suppliers among them may stand.
    suppliers: [Cells; 4],
    /// The devices among them.
    devices: Pieces,
}

struct Search<'a> {
    goal: Goal,
    wiring: Wiring,
    network: Network<'a>,
    stockpile: Stockpile,
    left: Pieces,
    /// The node of each of the wiring's suppliers.
    suppliers: Vec<usize>,
    wants: Vec<Want>,
    /// How many targets have had their turn.
    turn: usize,
    budget: &'a mut Budget,
}

/// A winning layout. `None` is a proof that the means allow none.
pub(super) fn find(
    level: &Level,
    means: &Means,
    budget: &mut Budget,
) -> Result<Option<Layout>, Exhausted> {
    let sight = Sight::new(level);
    match Search::new(level, &sight, means, Goal::Find, budget).feed_next(Wiring::START) {
        Ok(()) => Ok(None),
        Err(Halt::Found(layout)) => Ok(Some(layout)),
        Err(Halt::Exhausted) => Err(Exhausted),
    }
}

/// The number of ways to feed the targets.
pub(super) fn count(level: &Level, means: &Means, budget: &mut Budget) -> Result<u64, Exhausted> {
    let sight = Sight::new(level);
    let count_part = |part| {
        let (goal, mut share) = (Goal::Count { part, dealt: 0, count: 0 }, budget.fork(u64::MAX));
        let mut search = Search::new(level, &sight, means, goal, &mut share);
        search.wiring.copies = PARTS;
        let count = match (search.feed_next(Wiring::START), search.goal) {
            (Ok(()), Goal::Count { count, .. }) => Ok(count),
            _ => Err(Exhausted),
        };
        (count, share.spent())
    };
    let parts: Vec<_> = (0..PARTS).into_par_iter().map(count_part).collect();
    budget.spend(parts.iter().map(|(_, spent)| spent).sum())?;
    parts.into_iter().try_fold(0_u64, |sum, (count, _)| Ok(sum.saturating_add(count?)))
}

impl<'a> Search<'a> {
    fn new(
        level: &'a Level,
        sight: &'a Sight,
        means: &Means<'a>,
        goal: Goal,
        budget: &'a mut Budget,
    ) -> Self {
        let wiring = Wiring::new(level, means.working, means.sums, means.devices);
        let stockpile = Stockpile::new(level, sight, means.working);
        Self {
            goal,
            suppliers: wiring.sources.iter().map(|source| wiring.turns.len() + source).collect(),
            wiring,
            network: Network::new(level, sight, means.avoided),
            left: stockpile.all(),
            stockpile,
            wants: Vec::new(),
            turn: 0,
            budget,
        }
    }

    fn feed_next(&mut self, stage: usize) -> Result<(), Halt> {
        let Some(want) = self.wants.pop() else { return self.feed_target(stage) };
        let mut choices = self.wiring.choices_at(stage, self.budget)?;
        if let [(Feed::Nothing, next), ..] = self.wiring.choices[choices.clone()] {
            choices.start += 1;
            self.network.dark.push((want.node, want.side));
            self.feed_next(next)?;
            self.network.dark.pop();
        }
        if !choices.is_empty() {
            self.route(want, &self.feeds(choices))?;
        }
        self.wants.push(want);
        Ok(())
    }

    fn feed_target(&mut self, stage: usize) -> Result<(), Halt> {
        let Some(&target) = self.wiring.turns.get(self.turn) else { return self.finish() };
        self.turn += 1;
        self.want_inputs(target, 0);
        self.feed_next(stage)?;
        self.wants.clear();
        self.turn -= 1;
        Ok(())
    }

    fn want_inputs(&mut self, node: usize, downstream: Nodes) {
        for side in bits(self.network.pieces[node].inputs.0) {
            let side = Direction::ALL[side as usize];
            self.wants.push(Want { node, side, downstream: downstream | 1 << node });
        }
    }

    fn pieces_used(&self) -> usize {
        self.network.pieces.len() - self.network.anchors
    }

    fn finish(&mut self) -> Result<(), Halt> {
        let was_dealt = self.pieces_used() >= PIECES_AT_THE_DEAL;
        match &mut self.goal {
            Goal::Find => {
                return self.network.find(self.budget)?.map_or(Ok(()), |won| Err(Halt::Found(won)));
            }
            Goal::Count { part, count, .. } if was_dealt || *part == 0 => {
                *count = count.saturating_add(self.network.count(self.budget)?);
            }
            Goal::Count { .. } => {}
        }
        Ok(())
    }

    /// Whether the branch that one more piece opens is this search's to follow.
    fn takes_branch(&mut self) -> bool {
        let is_dealt = self.pieces_used() + 1 == PIECES_AT_THE_DEAL;
        match &mut self.goal {
            Goal::Count { part, dealt, .. } if is_dealt => {
                *dealt += 1;
                *dealt % PARTS == *part
            }
            _ => true,
        }
    }

    fn feeds(&self, choices: Range<usize>) -> Feeds {
        let (mut suppliers, mut devices) = ([0; 4], 0);
        for &(feed, _) in &self.wiring.choices[choices.clone()] {
            match feed {
                Feed::Supplier(supplier) => {
                    let node = self.suppliers[supplier];
                    for heading in bits(self.network.spare[node].0) {
                        suppliers[heading as usize] |= self.network.room.places[node];
                    }
                }
                Feed::Device(device) => devices |= self.stockpile.of_kind(device),
                Feed::Nothing => {}
            }
        }
        Feeds { choices, suppliers, devices }
    }

    /// Ends the beam at any of its feeds, or puts one more bender before it.
    fn route(&mut self, want: Want, feeds: &Feeds) -> Result<(), Halt> {
        self.budget.spend(1)?;
        let (heading, seen) = (want.side.opposite(), self.network.room.ray(want.node, want.side));
        let giving = self.stockpile.giving(self.left, heading);
        if seen & feeds.suppliers[heading as usize] != 0 || giving & feeds.devices != 0 {
            for choice in feeds.choices.clone() {
                match self.wiring.choices[choice] {
                    (Feed::Nothing, _) => {}
                    (Feed::Supplier(supplier), next) => self.join(want, supplier, seen, next)?,
                    (Feed::Device(device), next) => {
                        for index in bits(giving & self.stockpile.of_kind(device)) {
                            self.with_piece(index, want, seen, |search, node| {
                                search.feed_device(node, want.downstream, next)
                            })?;
                        }
                    }
                }
            }
        }
        for index in bits(giving & self.stockpile.benders) {
            let side = self.stockpile.input_of_bender(index);
            self.with_piece(index, want, seen, |search, node| {
                search.route(Want { node, side, ..want }, feeds)
            })?;
        }
        Ok(())
    }

    /// Goes on with the inputs of a device that has just been added.
    fn feed_device(&mut self, node: usize, downstream: Nodes, stage: usize) -> Result<(), Halt> {
        let (wants, suppliers) = (self.wants.len(), self.suppliers.len());
        if let Device::Splitter(_) = self.network.pieces[node].device {
            self.suppliers.push(node);
        }
        self.want_inputs(node, downstream);
        self.feed_next(stage)?;
        self.wants.truncate(wants);
        self.suppliers.truncate(suppliers);
        Ok(())
    }

    /// Feeds an input straight from a piece that is already there.
    fn join(&mut self, want: Want, supplier: usize, seen: Cells, stage: usize) -> Result<(), Halt> {
        let (from, heading) = (self.suppliers[supplier], want.side.opposite());
        let (spare, room) = (self.network.spare[from], &self.network.room);
        if seen & room.places[from] == 0 || !spare.has(heading) || want.downstream >> from & 1 == 1
        {
            return Ok(());
        }
        self.budget.spend(1)?;
        self.network.spare[from].toggle(heading);
        let is_used_up = self.network.spare[from] == Sides::default();
        if is_used_up {
            self.suppliers.remove(supplier);
        }
        if self.may_go_on(stage)? {
            let mark = self.network.room.mark();
            self.network.room.link(Link { from, to: want.node, heading });
            if self.network.room.confine(from, seen) {
                self.feed_next(stage)?;
            }
            self.network.room.go_back(&mark);
            self.network.room.unlink();
        }
        if is_used_up {
            self.suppliers.insert(supplier, from);
        }
        self.network.spare[from] = spare;
        Ok(())
    }

    /// Whether the next input may stay dark or have a route. Many have none, and finding that out
    /// is quicker than narrowing the room.
    fn may_go_on(&mut self, stage: usize) -> Result<bool, Exhausted> {
        let Some(&Want { node, side, .. }) = self.wants.last() else { return Ok(true) };
        let choices = self.wiring.choices_at(stage, self.budget)?;
        if let [(Feed::Nothing, _), ..] = self.wiring.choices[choices.clone()] {
            return Ok(true);
        }
        self.reaches(self.network.room.places[node], side, self.left, &self.feeds(choices))
    }

    /// Whether some of the benders `left` lead back from a side of these cells to any of the feeds.
    fn reaches(
        &mut self,
        cells: Cells,
        side: Direction,
        left: Pieces,
        feeds: &Feeds,
    ) -> Result<bool, Exhausted> {
        let (room, heading) = (&self.network.room, side.opposite());
        let (seen, giving) = (room.ray_from(cells, side), self.stockpile.giving(left, heading));
        let free = seen & room.free();
        if seen & feeds.suppliers[heading as usize] != 0 {
            return Ok(true);
        } else if free == 0 || giving & feeds.devices != 0 {
            return Ok(free != 0);
        }
        for index in bits(giving & self.stockpile.benders) {
            self.budget.spend(1)?;
            if self.reaches(
                free,
                self.stockpile.input_of_bender(index),
                left ^ 1 << index,
                feeds,
            )? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Runs `then` with a new last node that feeds the input from one of the cells it has `seen`.
    fn with_piece(
        &mut self,
        index: u32,
        want: Want,
        seen: Cells,
        then: impl FnOnce(&mut Self, usize) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let (piece, lit) = self.stockpile.pieces[index as usize];
        let cells = lit & seen & self.network.room.free();
        if cells == 0 || !self.takes_branch() {
            return Ok(());
        }
        self.left ^= 1 << index;
        let node = self.network.push(piece, cells, want.node, want.side.opposite());
        then(self, node)?;
        self.network.pop();
        self.left ^= 1 << index;
        Ok(())
    }
}
