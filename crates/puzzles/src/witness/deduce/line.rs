//! Deductions from the line's being one unbroken line.

use super::case::{Case, Contradiction, Marks};
use crate::{search::bits, witness::grid::Places};

pub(super) type Finding = Result<Marks, Contradiction>;

pub(super) fn unless(is_false: bool, found: Marks) -> Finding {
    if is_false { Err(Contradiction) } else { Ok(found) }
}

impl Case<'_> {
    pub fn mirror(&self, marks: Marks) -> Finding {
        Ok(match self.lattice.symmetry.is_none() {
            true => Marks::default(),
            false => Marks { on: self.image(marks.on), off: self.image(marks.off) },
        })
    }

    pub fn no_fork(&self, marks: Marks) -> Finding {
        let [_, two, three, _] = self.grid.meetings(marks.on);
        unless(
            three | two & self.tips != 0,
            Marks::off(self.grid.edges_at(self.full(marks)) - marks.on),
        )
    }

    pub fn dead_end(&self, marks: Marks) -> Finding {
        let [one, two, ..] = self.grid.meetings(self.grid.all - marks.off);
        let dead = self.grid.all.corners & !(two | one & self.tips);
        unless(dead & self.visited(marks) != 0, Marks::off(self.grid.edges_at(dead)))
    }

    pub fn carry_on(&self, marks: Marks) -> Finding {
        let [_, two, three, _] = self.grid.meetings(self.grid.all - marks.off);
        let tight = self.visited(marks) & !(three | two & self.tips);
        Ok(Marks::on(self.grid.edges_at(tight) - marks.off))
    }

    pub fn no_loop(&self, marks: Marks) -> Finding {
        let (grid, free, visited) = (self.grid, self.free(marks), self.visited(marks));
        let (mut left, mut off, open) = (visited, Places::default(), visited & !self.full(marks));
        let between = |a, b| grid.edges_at(a & open) & grid.edges_at(b & open) & free;
        while let Some(bit) = bits(left).next() {
            let piece = self.joined(1 << bit, marks);
            left &= !piece.corners;
            if piece.edges().count() >= piece.corners.count_ones() {
                return Err(Contradiction);
            } else if let Some(one) = bits(piece.corners & open).next() {
                off = off | between(1 << one, piece.corners & !(1 << one));
            }
        }
        if self.lattice.symmetry.is_none() {
            let [from, to] = [self.start, self.ends].map(|tip| self.joined(tip, marks).corners);
            if from != to && visited & !from & !to != 0 {
                off = off | between(from, to);
            }
        }
        Ok(Marks::off(off))
    }

    pub fn reach(&self, marks: Marks) -> Finding {
        let from = |corners| self.grid.reach(corners, self.grid.all - marks.off);
        let reached = from(self.tips & !self.ends);
        let is_lost = self.visited(marks) & !reached.corners != 0
            || from(self.start).corners & self.ends == 0;
        unless(is_lost, Marks::off(self.grid.all - reached))
    }
}
