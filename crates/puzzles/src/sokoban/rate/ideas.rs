//! The ideas that a level cannot be solved without.
//!
//! Most are proven by a search that is forbidden the idea. Where that search gives up, the idea
//! counts as needed if the solution in hand uses it.

use std::{cmp::Reverse, collections::BinaryHeap};

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use crate::{
    search::{Budget, Exhausted},
    sokoban::{
        Cell, Level, Tile,
        solve::{
            positions::{PositionId, Positions, Step},
            pushes_to,
        },
    },
};

pub(in crate::sokoban) const FEATURES: [&str; 12] = [
    "push",
    "turn",
    "two_boxes",
    "many_boxes",
    "far_goal",
    "goal_order",
    "cross_goal",
    "push_away",
    "parking",
    "push_back",
    "unseat",
    "shuffle",
];

const WORK_ON_A_PROOF: u64 = 15_000;

/// What a habit remembers of each box, in the order of their cells.
type Marks = SmallVec<[u8; 8]>;

/// A way of playing that does without one idea.
#[derive(Clone, Copy)]
enum Habit {
    Straight,
    NeverBack,
    StopOnGoals,
    LeaveTheSeated,
    /// Each box is taken in hand at most this often.
    Goes(u8),
}

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Play {
    at: PositionId,
    marks: Marks,
    in_hand: Option<Cell>,
}

impl Habit {
    /// The play after a step, if the habit allows it.
    fn after(self, positions: &Positions, play: &Play, step: &Step) -> Option<Play> {
        let is_on_goal = positions.level.tile(step.from) == Tile::Goal;
        let mut marks = play.marks.clone();
        let mark = marks.remove(positions.boxes(play.at).partition_point(|&cell| cell < step.from));
        let (way, back) = (1 << step.way as u8, 1 << step.way.opposite() as u8);
        let goes = mark + u8::from(play.in_hand != Some(step.from));
        let mark = match self {
            Self::Straight => (mark & !way == 0).then_some(way),
            Self::NeverBack => (mark & back == 0).then_some(mark | way),
            Self::StopOnGoals => (!is_on_goal || mark == 0).then_some(1),
            Self::LeaveTheSeated => (!is_on_goal || mark == 1).then_some(1),
            Self::Goes(most) => (goes <= most).then_some(goes),
        }?;
        marks
            .insert(positions.boxes(step.leads_to).partition_point(|&cell| cell < step.onto), mark);
        let in_hand = matches!(self, Self::Goes(_)).then_some(step.onto);
        Some(Play { at: step.leads_to, marks, in_hand })
    }

    fn must_be_broken(
        self,
        positions: &mut Positions,
        line: &[Step],
        budget: &Budget,
    ) -> Result<bool, Exhausted> {
        let marks = smallvec![0; positions.boxes(Positions::START).len()];
        let start = Play { at: Positions::START, marks, in_hand: None };
        if line
            .iter()
            .try_fold(start.clone(), |play, step| self.after(positions, &play, step))
            .is_some()
        {
            return Ok(false);
        }
        let wins = self.can_win(positions, start, &mut budget.fork(WORK_ON_A_PROOF));
        budget.poll().map(|()| wins != Ok(true))
    }

    fn can_win(
        self,
        positions: &mut Positions,
        start: Play,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let (mut waiting, mut seen) =
            (BinaryHeap::from([(Reverse(0), start)]), FxHashSet::default());
        while let Some((_, play)) = waiting.pop() {
            if positions.distance(play.at) == 0 {
                return Ok(true);
            }
            budget.spend(1)?;
            positions.explore(play.at, budget)?;
            for step in positions.steps(play.at) {
                if let Some(next) = self.after(positions, &play, step)
                    && seen.insert(next.clone())
                {
                    waiting.push((Reverse(positions.distance(next.at)), next));
                }
            }
        }
        Ok(false)
    }
}

/// Whether a box on one goal would cut another goal off from every box.
fn goals_have_an_order(level: &Level) -> bool {
    let (goals, boxes) = (level.goals(), level.start().boxes());
    goals.iter().filter(|goal| !boxes.contains(goal)).any(|&filled| {
        let walled = level.with_wall_on(filled);
        goals.iter().filter(|&&goal| goal != filled).any(|&goal| {
            let pushes = pushes_to(&walled, &[goal]);
            boxes.iter().all(|&cell| pushes[usize::from(cell)].is_none())
        })
    })
}

/// `line` is the shortest solution that is known.
pub(super) fn needed(
    positions: &mut Positions,
    line: &[Step],
    budget: &Budget,
) -> Result<Vec<&'static str>, Exhausted> {
    let (level, distance) = (positions.level, positions.distance(Positions::START));
    let (boxes, to_any_goal) = (level.start().boxes(), pushes_to(level, &level.goals()));
    let nearest: u32 =
        boxes.iter().filter_map(|&cell| to_any_goal[usize::from(cell)]).map(u32::from).sum();
    let mut breaks = |habit: Habit| habit.must_be_broken(positions, line, budget);
    let needs = [
        distance > 0,
        breaks(Habit::Straight)?,
        boxes.len() >= 2,
        boxes.len() >= 4,
        distance > nearest,
        goals_have_an_order(level),
        breaks(Habit::StopOnGoals)?,
        line.len() > distance as usize,
        breaks(Habit::Goes(1))?,
        breaks(Habit::NeverBack)?,
        breaks(Habit::LeaveTheSeated)?,
        breaks(Habit::Goes(2))?,
    ];
    Ok(FEATURES.into_iter().zip(needs).filter_map(|(name, is)| is.then_some(name)).collect())
}
