//! What is known of a level before any box moves: its ends, its rooms and where boxes are in the way.

use std::collections::VecDeque;

use itertools::Itertools;
use smallvec::SmallVec;

use super::reach::Reach;
use crate::{
    search::{Budget, Exhausted},
    sokoban::{
        Cell, Level, Position,
        solve::{
            floor::{Floor, Square},
            targets::{Motion, Targets},
        },
    },
};

/// In a level of more cells, the table of obstacles would take too long to make.
const MOST_CELLS_FOR_OBSTACLES: usize = 1_600;

/// A level as it looks to a search that moves boxes one way.
pub(super) struct Course {
    pub motion: Motion,
    pub boxes: Vec<Cell>,
    /// One in each region that the search may start in.
    pub players: Vec<Cell>,
    pub targets: Vec<Cell>,
    pub is_target: Vec<bool>,
    pub reach: Reach,
    /// The steps from each cell to the nearest target.
    pub remoteness: Vec<u16>,
    /// For each cell, those on which a box leaves a box here fewer targets.
    pub obstacles: Vec<SmallVec<[Cell; 8]>>,
}

pub(in crate::sokoban::solve) struct Terrain {
    pub(super) floor: Floor,
    pub(super) goals: Targets,
    pub(super) player: Cell,
    /// For each cell, the links between rooms that a box on it cuts.
    pub(super) links: Vec<SmallVec<[u16; 4]>>,
    pub(super) link_count: usize,
    /// What a survey of the floor costs, in sixteenths of a unit of work.
    pub(super) weight: u64,
    courses: [Course; 2],
}

impl Terrain {
    pub fn new(level: &Level, position: &Position, budget: &Budget) -> Result<Self, Exhausted> {
        let (floor, goals) = (Floor::new(level), level.goals());
        let (links, link_count) = links(&floor);
        let mut solved = floor.clone();
        solved.place(&goals);
        let is_new_region = |&cell: &Cell| {
            solved[cell] == Square::Empty && {
                solved.flood(cell);
                true
            }
        };
        let endings = floor.cells().filter(is_new_region).collect();
        let courses = [
            Course::new(
                &floor,
                Motion::Push,
                (position.boxes(), vec![position.player()]),
                &goals,
                budget,
            )?,
            Course::new(&floor, Motion::Pull, (&goals, endings), position.boxes(), budget)?,
        ];
        let weight = 6 + floor.cells().filter(|&cell| floor.is_open(cell)).count() as u64 / 14;
        Ok(Self {
            weight,
            goals: Targets::new(level, &goals, Motion::Push, budget)?,
            floor,
            player: position.player(),
            links,
            link_count,
            courses,
        })
    }

    pub(super) fn course(&self, motion: Motion) -> &Course {
        &self.courses[motion as usize]
    }
}

impl Course {
    fn new(
        floor: &Floor,
        motion: Motion,
        (boxes, players): (&[Cell], Vec<Cell>),
        targets: &[Cell],
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let mut floor = floor.clone();
        let reach = Reach::new(&floor, motion, targets);
        let mut is_target = vec![false; floor.cells().len()];
        for &target in targets {
            is_target[usize::from(target)] = true;
        }
        let mut obstacles = vec![SmallVec::new(); is_target.len()];

        let is_loose = |&cell: &Cell| reach.targets(cell) != 0 && !is_target[usize::from(cell)];
        let loose = floor.cells().filter(is_loose).collect_vec();
        for &obstacle in loose.iter().filter(|_| is_target.len() <= MOST_CELLS_FOR_OBSTACLES) {
            budget.poll()?;
            floor[obstacle] = Square::Wall;
            let without = Reach::new(&floor, motion, targets);
            floor[obstacle] = Square::Empty;
            for &cell in loose
                .iter()
                .filter(|&&cell| cell != obstacle && without.targets(cell) != reach.targets(cell))
            {
                obstacles[usize::from(cell)].push(obstacle);
            }
        }
        Ok(Self {
            motion,
            boxes: boxes.into(),
            players,
            targets: targets.into(),
            is_target,
            reach,
            remoteness: steps_from(&floor, targets),
            obstacles,
        })
    }
}

/// The steps to each cell from the nearest source, over open floor; `u16::MAX` if there is no way.
pub(super) fn steps_from(floor: &Floor, sources: &[Cell]) -> Vec<u16> {
    let mut steps = vec![u16::MAX; floor.cells().len()];
    let mut queue: VecDeque<(Cell, u16)> = sources.iter().map(|&cell| (cell, 0)).collect();
    while let Some((cell, count)) = queue.pop_front() {
        if floor.is_open(cell) && steps[usize::from(cell)] == u16::MAX {
            steps[usize::from(cell)] = count;
            queue.extend(floor.around(cell).map(|next| (next, count + 1)));
        }
    }
    steps
}

/// For each cell, its room or 0. A room is two or more overlapping squares of four floor cells.
fn rooms(floor: &Floor) -> Vec<u16> {
    let [_, down, _, right] = floor.around(0);
    let square = |corner: Cell| [0, right, down, right + down].map(|offset| corner + offset);
    let is_square =
        |corner: Cell| floor.is_open(corner) && square(corner).iter().all(|&it| floor.is_open(it));
    let (mut rooms, mut is_seen) = (vec![0; floor.cells().len()], vec![false; floor.cells().len()]);
    for seed in floor.cells() {
        let (mut corners, mut pending) = (Vec::new(), vec![seed]);
        while let Some(corner) = pending.pop() {
            if is_square(corner) && !std::mem::replace(&mut is_seen[usize::from(corner)], true) {
                corners.push(corner);
                pending.extend(floor.around(corner));
            }
        }
        for cell in corners.iter().filter(|_| corners.len() > 1).flat_map(|&corner| square(corner))
        {
            rooms[usize::from(cell)] = seed;
        }
    }
    rooms
}

/// A link is the shortest passage between two rooms, with the cell at either end.
fn links(floor: &Floor) -> (Vec<SmallVec<[u16; 4]>>, usize) {
    const MOST_LINKS: u16 = 1_000;
    let rooms = rooms(floor);
    let (mut links, mut count) = (vec![SmallVec::new(); rooms.len()], 0);
    for room in rooms.iter().copied().filter(|&room| room != 0).unique().take(MOST_LINKS.into()) {
        let mut queue: VecDeque<Cell> =
            floor.cells().filter(|&cell| rooms[usize::from(cell)] == room).collect();
        let (mut previous, mut met) = (vec![0; rooms.len()], vec![room]);
        while let Some(cell) = queue.pop_front() {
            for next in floor.around(cell) {
                let other = rooms[usize::from(next)];
                if !floor.is_open(next) || met.contains(&other) || previous[usize::from(next)] != 0
                {
                    continue;
                }
                previous[usize::from(next)] = cell;
                if other == 0 {
                    queue.push_back(next);
                    continue;
                }
                met.push(other);
                if other > room && count < MOST_LINKS {
                    for cell in std::iter::successors(Some(next), |&at| {
                        Some(previous[usize::from(at)]).filter(|&it| it != 0)
                    }) {
                        links[usize::from(cell)].push(count);
                    }
                    count += 1;
                }
            }
        }
    }
    (links, count.into())
}
