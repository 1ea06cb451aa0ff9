//! Freeze deadlocks: boxes that hold each other in place for ever.

use smallvec::{SmallVec, smallvec};

use super::{
    floor::{Floor, Square},
    targets::Targets,
};
use crate::{Direction, sokoban::Cell};

pub(super) type Cluster = SmallVec<[Cell; 16]>;

/// Whether pushing a box `from` a cell `to` another would freeze any box off its goal.
#[inline]
pub(super) fn follows_push(floor: &mut Floor, goals: &Targets, from: Cell, to: Cell) -> bool {
    let was = (floor[from], floor[to]);
    floor[from] = Square::Empty;
    floor[to] = Square::Crate;
    let deadlock = is_deadlock(floor, goals, to);
    (floor[from], floor[to]) = was;
    deadlock
}

#[inline]
fn is_deadlock(floor: &mut Floor, goals: &Targets, cell: Cell) -> bool {
    // Whatever this push froze, it froze together with the pushed box.
    if can_move(floor, &goals.dead, cell) {
        return false;
    }
    let mut cluster: Cluster = smallvec![cell];
    let mut next = 0;
    while let Some(&member) = cluster.get(next) {
        next += 1;
        for beside in Direction::ALL.map(|way| floor.beside(member, way)) {
            if floor[beside] == Square::Crate && !cluster.contains(&beside) {
                cluster.push(beside);
            }
        }
    }
    frozen(floor, &goals.dead, cluster).iter().any(|&member| !goals.is_target[usize::from(member)])
}

/// Lifts off every box that could move, until none can. Those left can never move, because each
/// is held only by walls, dead squares and the others that are left.
pub(super) fn frozen(floor: &mut Floor, dead: &[bool], mut boxes: Cluster) -> Cluster {
    let mut lifted = Cluster::new();
    while let Some(index) = boxes.iter().position(|&cell| can_move(floor, dead, cell)) {
        let cell = boxes.swap_remove(index);
        floor[cell] = Square::Empty;
        lifted.push(cell);
    }
    for cell in lifted {
        floor[cell] = Square::Crate;
    }
    boxes
}

fn can_move(floor: &Floor, dead: &[bool], cell: Cell) -> bool {
    [Direction::Up, Direction::Left].into_iter().any(|way| {
        let ends = [floor.beside(cell, way), floor.beside(cell, way.opposite())];
        ends.iter().all(|&end| floor.is_open(end))
            && ends.iter().any(|&end| !dead[usize::from(end)])
    })
}
