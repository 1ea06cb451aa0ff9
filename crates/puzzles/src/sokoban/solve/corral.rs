//! Corrals: parts of the floor that boxes fence the player out of.
//!
//! Suppose a corral holds unfinished work, and every push that could be the first to move one of
//! its boxes goes inwards and can be made now. Some such push must be made one day, and making it
//! first gets in the way of nothing outside. So only those pushes need trying, no solution gets
//! longer, and if there are none the position is a deadlock.

use super::{
    floor::{Floor, Square},
    targets::Targets,
    tree::Push,
};
use crate::{Direction, sokoban::Cell};

#[derive(Default)]
pub(super) struct Corrals {
    /// For each cell, the number of the last corral that took it in.
    member_of: Vec<u16>,
    members: Vec<Cell>,
    pushes: Vec<Push>,
}

impl Corrals {
    /// Replaces `pushes` with the fewest that any such corral leaves. `floor` has the reach marked.
    pub fn narrow(
        &mut self,
        floor: &Floor,
        goals: &Targets,
        boxes: &[Cell],
        pushes: &mut Vec<Push>,
    ) {
        self.member_of.clear();
        self.member_of.resize(floor.cells().len(), 0);
        let mut number = 0;
        // Every corral touches a box.
        for seed in boxes.iter().flat_map(|&cell| Direction::ALL.map(|way| floor.beside(cell, way)))
        {
            if floor[seed] == Square::Empty && self.member_of[usize::from(seed)] == 0 {
                number += 1;
                if self.grow(floor, goals, seed, number) && self.pushes.len() < pushes.len() {
                    pushes.clone_from(&self.pushes);
                }
            }
        }
    }

    /// Takes in whatever stands between a member and its next move, and says whether the result
    /// is a corral of the sort described above.
    fn grow(&mut self, floor: &Floor, goals: &Targets, seed: Cell, number: u16) -> bool {
        self.members.clear();
        self.pushes.clear();
        self.take_in(seed, number);
        let (mut unfinished, mut next) = (false, 0);
        while let Some(&cell) = self.members.get(next) {
            next += 1;
            let crated = floor[cell] == Square::Crate;
            unfinished |= crated != goals.is_target[usize::from(cell)];
            for way in Direction::ALL {
                let (behind, ahead) = (floor.beside(cell, way.opposite()), floor.beside(cell, way));
                let held =
                    floor[ahead] == Square::Crate && self.member_of[usize::from(ahead)] == number;
                match (floor[behind], floor[ahead]) {
                    (_, Square::Wall) => {}
                    _ if !crated => self.take_in(ahead, number),
                    (Square::Wall, _) => {}
                    _ if held || goals.dead[usize::from(ahead)] => {}
                    (Square::Crate | Square::Empty, _) => self.take_in(behind, number),
                    (Square::Reached, Square::Reached) => return false,
                    (Square::Reached, Square::Crate) => self.take_in(ahead, number),
                    (Square::Reached, Square::Empty) => {
                        self.take_in(ahead, number);
                        self.pushes.push(Push { from: cell, way });
                    }
                }
            }
        }
        unfinished
    }

    fn take_in(&mut self, cell: Cell, number: u16) {
        if std::mem::replace(&mut self.member_of[usize::from(cell)], number) != number {
            self.members.push(cell);
        }
    }
}
