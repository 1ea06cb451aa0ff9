//! Puts the pieces of one network on cells, and counts the ways to do so.

use super::{
    room::Room,
    shade::shade,
    sight::{self, Cells, Link, Nodes, Sight},
};
use crate::{
    Direction,
    refraction::{Layout, Level, Piece, Sides},
    search::{Budget, Exhausted, bits},
};

/// Pieces and the beams between them. The first pieces are the targets, and then the sources.
pub(super) struct Network<'a> {
    level: &'a Level,
    avoided: &'a [usize],
    /// How many of the pieces are fixed.
    pub anchors: usize,
    pub pieces: Vec<Piece>,
    /// By piece, the outputs that nothing takes.
    pub spare: Vec<Sides>,
    /// The inputs of targets that no light may enter.
    pub dark: Vec<(usize, Direction)>,
    pub room: Room<'a>,
}

impl<'a> Network<'a> {
    pub fn new(level: &'a Level, sight: &'a Sight, avoided: &'a [usize]) -> Self {
        let ends = level.targets().chain(level.sources());
        let (pieces, cells): (Vec<Piece>, Vec<Cells>) =
            ends.map(|(cell, piece, _)| (piece, sight::only(cell))).unzip();
        let (anchors, spare) = (pieces.len(), pieces.iter().map(|piece| piece.outputs).collect());
        let room = Room::new(sight, &cells);
        Self { level, avoided, anchors, pieces, spare, dark: Vec::new(), room }
    }

    /// Adds a piece that shines on another from one of some free cells, and gives its number.
    pub fn push(&mut self, piece: Piece, cells: Cells, to: usize, heading: Direction) -> usize {
        let (from, mut spare) = (self.pieces.len(), piece.outputs);
        spare.toggle(heading);
        self.pieces.push(piece);
        self.spare.push(spare);
        self.room.add_piece(Link { from, to, heading }, cells);
        from
    }

    pub fn pop(&mut self) {
        self.pieces.pop();
        self.spare.pop();
        self.room.remove_piece(self.pieces.len());
    }

    /// A winning layout. Once one is found, the pieces stay settled.
    pub fn find(&mut self, budget: &mut Budget) -> Result<Option<Layout>, Exhausted> {
        let Some(node) = self.tightest(Nodes::MAX) else { return self.shaded(budget) };
        let mark = self.room.mark();
        for bit in bits(self.room.places[node]) {
            budget.spend(1)?;
            if self.room.confine(node, 1 << bit)
                && let Some(layout) = self.find(budget)?
            {
                return Ok(Some(layout));
            }
            self.room.go_back(&mark);
        }
        Ok(None)
    }

    /// The ways to stand that win, or that idle pieces can make win.
    pub fn count(&mut self, budget: &mut Budget) -> Result<u64, Exhausted> {
        let suspects = self.glare();
        if suspects == 0 {
            return self.count_apart(Nodes::MAX, budget);
        }
        // Settling the pieces that may glare soon clears most of them.
        match self.tightest(suspects).or_else(|| self.tightest(Nodes::MAX)) {
            Some(node) => self.sum_over_cells(node, budget, Self::count),
            None => Ok(self.shaded(budget)?.is_some().into()),
        }
    }

    /// The pieces whose spare beams may enter a dark input.
    fn glare(&self) -> Nodes {
        let mut suspects = 0;
        for &(target, side) in &self.dark {
            let seen = self.room.ray(target, side);
            for (node, (spare, cells)) in self.spare.iter().zip(&self.room.places).enumerate() {
                suspects |= Nodes::from(spare.has(side.opposite()) && cells & seen != 0) << node;
            }
        }
        suspects
    }

    /// The ways for some pieces to stand. Groups that cannot meet are counted each by itself.
    fn count_apart(&mut self, nodes: Nodes, budget: &mut Budget) -> Result<u64, Exhausted> {
        let (mut rest, mut product) = (nodes & self.room.loose(), 1_u64);
        while product > 0
            && let Some(node) = self.tightest(rest)
        {
            let group = self.group_of(node, rest);
            rest ^= group;
            let count = |network: &mut Self, budget: &mut _| network.count_apart(group, budget);
            product = product.saturating_mul(self.sum_over_cells(node, budget, count)?);
        }
        Ok(product)
    }

    /// A piece, and all among some others that can get in its way or in each other's.
    fn group_of(&self, node: usize, among: Nodes) -> Nodes {
        let (places, mut reach) = (&self.room.places, self.room.places);
        for link in self.room.links.iter().filter(|link| link.ends() & among != 0) {
            let &Link { from, to, heading } = link;
            let span = self.room.ray(from, heading) & self.room.ray(to, heading.opposite());
            reach[from] |= span | places[to];
            reach[to] |= span | places[from];
        }
        let (mut group, mut stood, mut reached) = (1 << node, places[node], reach[node]);
        while let Some(other) = bits(among & !group)
            .map(|other| other as usize)
            .find(|&other| places[other] & reached | reach[other] & stood != 0)
        {
            group |= 1 << other;
            stood |= places[other];
            reached |= reach[other];
        }
        group
    }

    /// Adds up a count over the cells that a piece can take.
    fn sum_over_cells(
        &mut self,
        node: usize,
        budget: &mut Budget,
        count: impl Fn(&mut Self, &mut Budget) -> Result<u64, Exhausted>,
    ) -> Result<u64, Exhausted> {
        let (mark, mut sum) = (self.room.mark(), 0_u64);
        for bit in bits(self.room.places[node]) {
            budget.spend(1)?;
            if self.room.confine(node, 1 << bit) {
                sum = sum.saturating_add(count(self, budget)?);
            }
            self.room.go_back(&mark);
        }
        Ok(sum)
    }

    /// Of some pieces, the loose one with the fewest cells.
    fn tightest(&self, nodes: Nodes) -> Option<usize> {
        let loose = bits(nodes & self.room.loose()).map(|node| node as usize);
        loose.min_by_key(|&node| self.room.places[node].count_ones())
    }

    /// The layout once all is settled, with the idle pieces that it takes to win.
    fn shaded(&self, budget: &mut Budget) -> Result<Option<Layout>, Exhausted> {
        let cell = |node: usize| sight::first(self.room.places[node]);
        let placed = (self.anchors..self.pieces.len()).map(|node| (cell(node), self.pieces[node]));
        let empty = vec![None; self.level.tray.len()];
        let mut layout = super::assign(self.level, empty, self.avoided, placed);
        let dark: Vec<_> = self.dark.iter().map(|&(target, side)| (cell(target), side)).collect();
        let wins = shade(self.level, &mut layout, self.avoided, &dark, self.room.free(), budget)?;
        Ok(wins.then_some(layout))
    }
}
