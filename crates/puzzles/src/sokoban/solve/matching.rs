//! The lower bound: the cheapest way to give every box a target of its own.
//!
//! This is the Hungarian method, kept here because a push changes one row of the cost matrix and
//! one augmenting path then repairs the matching, where a general routine would start afresh.

use super::targets::{Targets, UNREACHABLE};
use crate::{
    search::{Budget, Exhausted},
    sokoban::Cell,
};

/// Dearer than any matching that is possible.
const IMPOSSIBLE: i64 = 1 << 32;
const NOBODY: usize = usize::MAX;
/// With more boxes than this, one repair takes long enough that the clock must be watched.
pub(super) const MANY_BOXES: usize = 48;

#[derive(Clone, Copy)]
struct Column {
    price: i64,
    /// The index of the box that has this target.
    owner: usize,
}

#[derive(Clone, Copy, Default)]
struct Label {
    distance: i64,
    previous: usize,
    settled: bool,
}

#[derive(Default)]
pub(super) struct Matching {
    columns: Vec<Column>,
    trial: Vec<Column>,
    labels: Vec<Label>,
}

#[inline]
fn cost(distance: u16) -> i64 {
    if distance == UNREACHABLE { IMPOSSIBLE } else { i64::from(distance) }
}

impl Matching {
    /// Matches all boxes, and returns the total distance unless some box can have no target.
    pub fn solve(
        &mut self,
        targets: &Targets,
        boxes: &[Cell],
        budget: &Budget,
    ) -> Result<Option<u32>, Exhausted> {
        self.columns.clear();
        self.columns.resize(boxes.len(), Column { price: 0, owner: NOBODY });
        self.labels.resize(boxes.len(), Label::default());
        for index in 0..boxes.len() {
            if boxes.len() > MANY_BOXES {
                budget.poll()?;
            }
            augment(&mut self.columns, &mut self.labels, targets, boxes, index);
        }
        Ok(total(&self.columns, targets, boxes))
    }

    /// The same for `boxes` that differ from those last solved only at index `moved`.
    pub fn after_move(&mut self, targets: &Targets, boxes: &[Cell], moved: usize) -> Option<u32> {
        self.trial.clone_from(&self.columns);
        self.trial.iter_mut().find(|column| column.owner == moved)?.owner = NOBODY;
        augment(&mut self.trial, &mut self.labels, targets, boxes, moved);
        total(&self.trial, targets, boxes)
    }
}

fn total(columns: &[Column], targets: &Targets, boxes: &[Cell]) -> Option<u32> {
    let costs = columns
        .iter()
        .enumerate()
        .map(|(target, column)| cost(targets.distances(boxes[column.owner])[target]));
    u32::try_from(costs.sum::<i64>()).ok()
}

/// Gives box `newcomer` a target along the shortest alternating path, by Dijkstra's method.
fn augment(
    columns: &mut [Column],
    labels: &mut [Label],
    targets: &Targets,
    boxes: &[Cell],
    newcomer: usize,
) {
    labels.fill(Label { distance: i64::MAX, previous: NOBODY, settled: false });
    let (mut row, mut via, mut base) = (targets.distances(boxes[newcomer]), NOBODY, 0);
    let (mut end, length) = loop {
        let (mut nearest, mut least) = (0, i64::MAX);
        for (index, ((label, column), &distance)) in
            labels.iter_mut().zip(&*columns).zip(row).enumerate()
        {
            if label.settled {
                continue;
            }
            let offer = base + cost(distance) - column.price;
            if offer < label.distance {
                (label.distance, label.previous) = (offer, via);
            }
            if label.distance < least || label.distance == least && column.owner == NOBODY {
                (nearest, least) = (index, label.distance);
            }
        }
        let Column { price, owner } = columns[nearest];
        if owner == NOBODY {
            break (nearest, least);
        }
        labels[nearest].settled = true;
        (row, via) = (targets.distances(boxes[owner]), nearest);
        base = least - (cost(row[nearest]) - price);
    };
    for (column, label) in columns.iter_mut().zip(&*labels).filter(|(_, label)| label.settled) {
        column.price += label.distance - length;
    }
    while labels[end].previous != NOBODY {
        columns[end].owner = columns[labels[end].previous].owner;
        end = labels[end].previous;
    }
    columns[end].owner = newcomer;
}
