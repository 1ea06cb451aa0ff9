//! Where the pieces of a network may still stand, kept in step with the beams between them.

use super::sight::{Cells, Link, Nodes, Sight};
use crate::{Direction, search::bits};

/// A set of links, by their numbers. A level's pieces have at most 116 outputs.
type Links = u128;

pub(super) struct Room<'a> {
    sight: &'a Sight,
    pub places: [Cells; Nodes::BITS as usize],
    pub links: Vec<Link>,
    /// By piece, the links that leave it and those that enter it.
    leaving: [Links; Nodes::BITS as usize],
    entering: [Links; Nodes::BITS as usize],
    state: State,
    /// The places that pieces had before they were narrowed.
    trail: Vec<(usize, Cells)>,
}

#[derive(Clone, Copy)]
struct State {
    /// The pieces whose cell is not settled.
    loose: Nodes,
    /// The cells without a settled piece.
    open: Cells,
    /// The open cells that no beam between settled pieces crosses.
    free: Cells,
    /// How many of the links the places have been narrowed by.
    heeded: usize,
}

/// A moment to which a room can go back.
pub(super) struct Mark(State, usize);

/// The links whose ends are yet to be narrowed, and those whose starts are.
struct Pending {
    ends: Links,
    starts: Links,
}

impl<'a> Room<'a> {
    /// The room with only the fixed pieces, on these cells.
    pub fn new(sight: &'a Sight, anchors: &[Cells]) -> Self {
        Self {
            sight,
            places: std::array::from_fn(|node| anchors.get(node).copied().unwrap_or(0)),
            links: Vec::new(),
            leaving: [0; _],
            entering: [0; _],
            state: State { loose: 0, open: sight.open, free: sight.open, heeded: 0 },
            trail: Vec::new(),
        }
    }

    pub fn loose(&self) -> Nodes {
        self.state.loose
    }

    /// The cells that another piece could take.
    pub fn free(&self) -> Cells {
        self.state.free
    }

    /// All that is seen from a piece's cells, up to and with the first settled piece.
    #[inline(always)]
    pub fn ray(&self, node: usize, way: Direction) -> Cells {
        self.ray_from(self.places[node], way)
    }

    #[inline(always)]
    pub fn ray_from(&self, cells: Cells, way: Direction) -> Cells {
        self.sight.ray_over(self.state.open, cells, way)
    }

    /// Brings in the piece at the start of a link, on some free cells.
    pub fn add_piece(&mut self, link: Link, cells: Cells) {
        self.places[link.from] = cells;
        self.state.loose |= 1 << link.from;
        self.link(link);
    }

    pub fn remove_piece(&mut self, node: usize) {
        self.state.loose ^= 1 << node;
        self.unlink();
    }

    pub fn link(&mut self, link: Link) {
        self.toggle(link);
        self.links.push(link);
    }

    pub fn unlink(&mut self) {
        if let Some(link) = self.links.pop() {
            self.toggle(link);
        }
    }

    fn toggle(&mut self, link: Link) {
        self.leaving[link.from] ^= 1 << self.links.len();
        self.entering[link.to] ^= 1 << self.links.len();
    }

    pub fn mark(&self) -> Mark {
        Mark(self.state, self.trail.len())
    }

    pub fn go_back(&mut self, &Mark(state, changes): &Mark) {
        self.state = state;
        for (node, cells) in self.trail.drain(changes..).rev() {
            self.places[node] = cells;
        }
    }

    /// Keeps a piece to some of its cells and narrows the others. Says whether all still fit.
    pub fn confine(&mut self, node: usize, cells: Cells) -> bool {
        self.narrow(node, cells).is_some()
    }

    fn narrow(&mut self, node: usize, cells: Cells) -> Option<()> {
        let mut unsealed: Links = (1 << self.links.len()) - (1 << self.state.heeded);
        let mut pending = Pending { ends: unsealed, starts: 0 };
        let mut changed = self.keep(node, cells, &mut pending)? | 1 << node;
        for link in &self.links[self.state.heeded..] {
            changed |= 1 << link.from;
        }
        self.state.heeded = self.links.len();
        loop {
            changed |= self.propagate(&mut pending)?;
            let free = self.state.free;
            unsealed |= self.settle(changed)?;
            self.seal(unsealed)?;
            if self.state.free == free {
                return Some(());
            }
            (changed, unsealed) = (0, 0);
            for node in bits(self.state.loose) {
                changed |= self.keep(node as usize, self.state.free, &mut pending)?;
            }
        }
    }

    /// Keeps a piece to `cells`, if that leaves it any. Gives the piece if it loses some.
    #[inline(always)]
    fn keep(&mut self, node: usize, cells: Cells, pending: &mut Pending) -> Option<Nodes> {
        let before = self.places[node];
        if before & !cells == 0 {
            return Some(0);
        }
        self.trail.push((node, before));
        self.places[node] &= cells;
        pending.ends |= self.leaving[node];
        pending.starts |= self.entering[node];
        (before & cells != 0).then_some(1 << node)
    }

    /// Narrows along the links until they agree, and gives the pieces that lose cells.
    fn propagate(&mut self, pending: &mut Pending) -> Option<Nodes> {
        let mut changed = 0;
        while pending.ends | pending.starts != 0 {
            // Later links lie upstream, so these orders mostly take a link once.
            while let Some(index) = pending.ends.checked_ilog2() {
                let (Link { from, to, heading }, link) = (self.links[index as usize], 1 << index);
                let idle = link & !pending.starts;
                changed |= self.keep(to, self.ray(from, heading), pending)?;
                pending.ends &= !link;
                pending.starts &= !idle;
            }
            while let Some(index) = bits(pending.starts).next() {
                let (Link { from, to, heading }, link) = (self.links[index as usize], 1 << index);
                let idle = link & !pending.ends;
                changed |= self.keep(from, self.ray(to, heading.opposite()), pending)?;
                pending.starts &= !link;
                pending.ends &= !idle;
            }
        }
        Some(changed)
    }

    /// Settles those of some pieces that have one cell left, and gives their links.
    fn settle(&mut self, nodes: Nodes) -> Option<Links> {
        let mut links = 0;
        for node in bits(nodes & self.state.loose).map(|node| node as usize) {
            let cells = self.places[node];
            if cells & (cells - 1) == 0 {
                if cells & self.state.free == 0 {
                    return None;
                }
                self.state.loose ^= 1 << node;
                self.state.open ^= cells;
                self.state.free ^= cells;
                links |= self.leaving[node] | self.entering[node];
            }
        }
        Some(links)
    }

    /// Keeps pieces off those of some links that have both ends settled, unless one is blocked.
    fn seal(&mut self, links: Links) -> Option<()> {
        for link in bits(links).map(|index| self.links[index as usize]) {
            if link.ends() & self.state.loose == 0 {
                let beam =
                    self.sight.ray_over(self.state.open, self.places[link.from], link.heading);
                if beam & self.places[link.to] == 0 {
                    return None;
                }
                self.state.free &= !beam;
            }
        }
        Some(())
    }
}
