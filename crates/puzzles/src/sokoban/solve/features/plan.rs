//! The order in which targets are filled, parking included, and how far a position has followed it.

use itertools::Itertools;

use super::{
    reach::Reach,
    style::Style,
    terrain::{Course, steps_from},
};
use crate::{
    search::{Budget, Exhausted},
    sokoban::{
        Cell,
        solve::floor::{Floor, Square},
    },
};

/// A box comes to a cell, from an earlier step's cell or else from anywhere.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Step {
    pub from: Option<Cell>,
    pub to: Cell,
}

/// A box is on `cell` once `first` steps are done, and no longer when `end` are.
struct Stay {
    cell: Cell,
    first: usize,
    end: usize,
}

struct Stage {
    /// For each cell, whether a box on it is in its place or can still get to a later one.
    is_in_plan: Vec<bool>,
    is_settled: Vec<bool>,
    /// The steps to the cell that is to be filled next.
    nearness: Vec<u16>,
}

pub(super) struct Plan {
    /// Cells to be filled in any order, before the first step.
    opening: usize,
    stays: Vec<Stay>,
    is_planned: Vec<bool>,
    stages: Vec<Stage>,
}

/// How much of a plan is done, and what one more box would make of that.
#[derive(Clone, Default)]
pub(super) struct Standing {
    pub done: u16,
    better: Vec<(Cell, u16)>,
    /// For each stage, the change in how many cells are empty that should not be, and in their exclusive or.
    changes: Vec<(i16, Cell)>,
}

impl Standing {
    #[inline]
    pub fn with(&self, cell: Cell) -> u16 {
        self.better.iter().rfind(|better| better.0 == cell).map_or(self.done, |better| better.1)
    }
}

impl Plan {
    pub fn new(
        floor: &Floor,
        (course, style): (&Course, Style),
        opening: &[Cell],
        steps: &[Step],
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let end = steps.len() + 1;
        let mut stays = opening.iter().map(|&cell| Stay { cell, first: 0, end }).collect_vec();
        for (first, step) in (1..).zip(steps) {
            if let Some(left) = stays.iter_mut().rfind(|stay| Some(stay.cell) == step.from) {
                left.end = first;
            }
            stays.push(Stay { cell: step.to, first, end });
        }
        let marked = |is_marked: &dyn Fn(&Stay) -> bool| {
            let mut marks = vec![false; floor.cells().len()];
            for stay in stays.iter().filter(|stay| is_marked(stay)) {
                marks[usize::from(stay.cell)] = true;
            }
            marks
        };
        let (mut walled, mut zones) = (floor.clone(), Vec::new());
        for stage in 0..steps.len() {
            budget.poll()?;
            budget.hold(5 * end * floor.cells().len())?;
            for stay in stays.iter().filter(|stay| stay.first == stage && stay.end == end) {
                walled[stay.cell] = Square::Wall;
            }
            let later = steps[stage..].iter().map(|step| step.to).collect_vec();
            let reach = Reach::new(&walled, course.motion, &later);
            zones.push(floor.cells().map(|cell| reach.targets(cell) != 0).collect_vec());
        }
        // Boxes are to leave early from wherever a later step will cut off.
        let strands = |stage: &usize| {
            course.boxes.iter().map(|&cell| usize::from(cell)).any(|cell| {
                !course.is_target[cell] && zones[stage - 1][cell] && !zones[*stage][cell]
            })
        };
        let stage = |index: usize| {
            let is_settled = marked(&|stay| (stay.first..stay.end).contains(&index));
            let mut later = index + 1..zones.len();
            let zone = zones.get(
                if style.looks_far_ahead() { later.rfind(strands) } else { later.find(strands) }
                    .unwrap_or(index),
            );
            Stage {
                is_in_plan: (0..is_settled.len())
                    .map(|cell| is_settled[cell] || zone.is_none_or(|zone| zone[cell]))
                    .collect(),
                is_settled,
                nearness: steps_from(floor, steps.get(index).map(|step| step.to).as_slice()),
            }
        };
        Ok(Self {
            opening: opening.len(),
            is_planned: marked(&|_| true),
            stages: (0..end).map(stage).collect(),
            stays,
        })
    }

    pub fn length(&self) -> u16 {
        (self.opening + self.stages.len() - 1) as u16
    }

    pub fn bytes(&self) -> usize {
        4 * self.stages.len() * self.is_planned.len()
    }

    pub fn has(&self, cell: Cell) -> bool {
        self.is_planned[usize::from(cell)]
    }

    pub fn assess(&self, floor: &Floor, standing: &mut Standing) {
        let Standing { done, better, changes } = standing;
        changes.clear();
        changes.resize(self.stages.len() + 1, (0, 0));
        better.clear();
        let empty = || self.stays.iter().filter(|stay| floor[stay.cell] != Square::Crate);
        for stay in empty() {
            for (stage, change) in [(stay.first, 1), (stay.end, -1)] {
                changes[stage] = (changes[stage].0 + change, changes[stage].1 ^ stay.cell);
            }
        }
        *done = self.opening as u16 - changes[0].0 as u16;
        better
            .extend(empty().take_while(|stay| stay.first == 0).map(|stay| (stay.cell, *done + 1)));
        let (mut count, mut cell) = (0, 0);
        for (worth, change) in (self.opening as u16..).zip(&changes[..self.stages.len()]) {
            (count, cell) = (count + change.0, cell ^ change.1);
            match count {
                0 => {
                    *done = worth;
                    better.clear();
                }
                1 => better.push((cell, worth)),
                _ => {}
            }
        }
    }

    fn stage(&self, done: u16) -> Option<&Stage> {
        self.stages.get(usize::from(done).checked_sub(self.opening)?)
    }

    #[inline]
    pub fn is_astray(&self, done: u16, cell: Cell) -> bool {
        self.stage(done).is_some_and(|stage| !stage.is_in_plan[usize::from(cell)])
    }

    /// How far a box that is not yet in its place is from the cell to be filled next.
    #[inline]
    pub fn nearness(&self, done: u16, cell: Cell) -> Option<u16> {
        self.stage(done)
            .filter(|stage| !stage.is_settled[usize::from(cell)])
            .map(|stage| stage.nearness[usize::from(cell)])
    }
}
