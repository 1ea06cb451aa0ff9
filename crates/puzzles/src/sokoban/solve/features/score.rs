//! The features of a position, counted so that those after any one trip follow at once.

use super::{
    plan::{Plan, Standing},
    style::Style,
    terrain::{Course, Terrain},
};
use crate::sokoban::{
    Cell,
    solve::floor::{Floor, Square},
};

/// Less is better in each, and they count in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Score {
    /// The steps of the plan that are left; with no plan, the boxes.
    pub left: u16,
    /// With no plan, the boxes that are still where they began.
    pub unmoved: u16,
    pub regions: u16,
    pub cut_links: u16,
    pub astray: u16,
    pub obstacles: u16,
    /// Falls as boxes keep their distance from where they are wanted, and so out of the way.
    pub crowding: u16,
}

impl Score {
    /// What the search shares its effort by.
    pub fn cell(self, style: Style) -> Self {
        Self {
            obstacles: 0,
            crowding: 0,
            cut_links: if style.minds_links() { self.cut_links } else { 0 },
            ..self
        }
    }

    pub fn is_no_worse_than(self, other: Self) -> bool {
        self.left <= other.left
            && self.unmoved <= other.unmoved
            && self.regions <= other.regions
            && self.cut_links <= other.cut_links
    }
}

/// The boxes that are on the floor, as they bear on the features.
pub(super) struct Tally<'a> {
    terrain: &'a Terrain,
    course: &'a Course,
    /// The course whose targets boxes should keep away from.
    shunned: &'a Course,
    distances: Vec<u16>,
    plan: Option<Plan>,
    standing: Standing,
    on_link: Vec<u16>,
    /// For each cell, how many boxes a box on it would obstruct.
    victims: Vec<u16>,
    boxes: Vec<Cell>,
    remoteness: u16,
    score: Score,
}

impl<'a> Tally<'a> {
    pub fn new(terrain: &'a Terrain, course: &'a Course, style: Style, plan: Option<Plan>) -> Self {
        let shunned =
            if plan.is_some() { course } else { terrain.course(course.motion.reversed()) };
        let distances = terrain
            .floor
            .cells()
            .zip(&shunned.remoteness)
            .map(|(cell, steps)| steps.wrapping_add(style.noise(cell, 2)))
            .collect();
        Self {
            terrain,
            course,
            shunned,
            distances,
            plan,
            standing: Standing::default(),
            on_link: vec![0; terrain.link_count],
            victims: vec![0; terrain.links.len()],
            boxes: Vec::new(),
            remoteness: 0,
            score: Score::default(),
        }
    }

    pub fn plan(&self) -> Option<&Plan> {
        self.plan.as_ref()
    }

    pub fn done(&self) -> u16 {
        self.standing.done
    }

    pub fn reset(&mut self, floor: &Floor, boxes: &[Cell]) {
        self.on_link.fill(0);
        self.victims.fill(0);
        self.boxes.clear();
        (self.remoteness, self.score) = (0, Score::default());
        for &cell in boxes {
            self.count(cell, 1);
        }
        self.boxes.extend(boxes);
        self.review(floor, true);
    }

    /// Follows a box being put on `cell` or lifted off it, as the floor now shows.
    pub fn update(&mut self, floor: &Floor, cell: Cell) {
        if floor[cell] == Square::Crate {
            self.boxes.push(cell);
            self.count(cell, 1);
        } else {
            self.boxes.retain(|&other| other != cell);
            self.count(cell, -1);
        }
        self.review(floor, self.plan.as_ref().is_some_and(|plan| plan.has(cell)));
    }

    fn count(&mut self, cell: Cell, change: i16) {
        let cell = usize::from(cell);
        let add = |count: &mut u16, times: u16| {
            *count = count.wrapping_add(times.wrapping_mul(change.cast_unsigned()))
        };
        for &link in &self.terrain.links[cell] {
            add(&mut self.on_link[usize::from(link)], 1);
        }
        for &obstacle in self.course.obstacles[cell].iter().filter(|_| self.plan.is_some()) {
            add(&mut self.victims[usize::from(obstacle)], 1);
        }
        add(&mut self.remoteness, self.distances[cell]);
        add(
            &mut self.score.unmoved,
            u16::from(self.plan.is_none() && self.shunned.is_target[cell]),
        );
    }

    fn review(&mut self, floor: &Floor, is_plan_touched: bool) {
        self.score.left = self.boxes.len() as u16;
        if let Some(plan) = &self.plan {
            if is_plan_touched {
                plan.assess(floor, &mut self.standing);
            }
            self.score.left = plan.length() - self.standing.done;
            self.score.astray = self.astray(plan, self.standing.done);
        }
        self.score.cut_links = self.on_link.iter().filter(|&&count| count > 0).count() as u16;
        self.score.obstacles =
            self.boxes.iter().filter(|&&cell| self.victims[usize::from(cell)] > 0).count() as u16;
        self.score.crowding = !self.remoteness;
    }

    fn astray(&self, plan: &Plan, done: u16) -> u16 {
        self.boxes.iter().filter(|&&cell| plan.is_astray(done, cell)).count() as u16
    }

    pub fn score(&self, regions: u16) -> Score {
        Score { regions, ..self.score }
    }

    /// The score with one more box, on `cell`.
    #[inline]
    pub fn with(&self, floor: &Floor, cell: Cell, regions: u16) -> Score {
        let (mut score, at) = (self.score(regions), usize::from(cell));
        score.cut_links += self.terrain.links[at]
            .iter()
            .filter(|&&link| self.on_link[usize::from(link)] == 0)
            .count() as u16;
        score.crowding = score.crowding.wrapping_sub(self.distances[at]);
        let Some(plan) = &self.plan else {
            return Score {
                left: score.left + 1,
                unmoved: score.unmoved + u16::from(self.shunned.is_target[at]),
                ..score
            };
        };
        let done = self.standing.with(cell);
        if done != self.standing.done {
            (score.left, score.astray) = (plan.length() - done, self.astray(plan, done));
        }
        score.astray += u16::from(plan.is_astray(done, cell));
        let is_new = |&&other: &&Cell| {
            floor[other] == Square::Crate && self.victims[usize::from(other)] == 0
        };
        score.obstacles += self.course.obstacles[at].iter().filter(is_new).count() as u16
            + u16::from(self.victims[at] > 0);
        score
    }
}
