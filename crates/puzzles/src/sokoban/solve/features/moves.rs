//! The trips that can be made from a position, and the advisors that pick among them.

use smallvec::SmallVec;

use super::{
    deadlock::list_pushes,
    plan::Plan,
    reach::Reach,
    score::{Score, Tally},
    style::{Scouting, Style},
    terrain::{Course, Terrain},
};
use crate::{
    search::{Budget, Exhausted},
    sokoban::{
        Cell,
        solve::{
            corral::Corrals,
            cuts::{Cuts, ways},
            floor::{Floor, Square},
            freeze,
            targets::Motion,
            tree::Push,
            trips::{Stop, Stops, Trip},
        },
    },
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Move {
    /// 0 if an advisor chose it, or else 1.
    pub weight: u8,
    pub score: Score,
    pub trip: Trip,
    /// The box leaves the board at the end of its trip.
    pub is_removal: bool,
}

#[derive(Clone, Copy)]
enum Advisor {
    Packing,
    /// Makes any improvement that costs nothing.
    Clearing,
    Regions,
    Links,
    Astray,
    Obstacles,
    /// Clears the way to the cell that is to be filled next.
    Opener,
    /// Lets the player get behind another box.
    Explorer,
}

/// Each advisor's best so far: its own preference, and the move's index.
#[derive(Default)]
struct Advice([Option<(i32, Score, usize)>; 8]);

impl Advice {
    #[inline]
    fn consider(
        &mut self,
        advisor: Advisor,
        offer: (i32, Score, usize),
        qualifies: impl FnOnce() -> bool,
    ) {
        let best = &mut self.0[advisor as usize];
        if best.is_none_or(|best| offer < best) && qualifies() {
            *best = Some(offer);
        }
    }
}

pub(super) struct Mover<'a> {
    terrain: &'a Terrain,
    course: &'a Course,
    style: Style,
    pub tally: Tally<'a>,
    pub floor: Floor,
    cuts: Cuts,
    stops: Stops,
    /// Where the box could be brought back from.
    returns: Stops,
    corrals: Corrals,
    pushes: Vec<Push>,
    region_of: Vec<u16>,
    pub moves: Vec<Move>,
    /// The cells surveyed since this was last taken.
    pub work: u64,
}

impl<'a> Mover<'a> {
    pub fn new(terrain: &'a Terrain, course: &'a Course, style: Style, plan: Option<Plan>) -> Self {
        let floor = &terrain.floor;
        Self {
            terrain,
            course,
            style,
            tally: Tally::new(terrain, course, style, plan),
            floor: floor.clone(),
            cuts: Cuts::new(floor),
            stops: Stops::new(floor),
            returns: Stops::new(floor),
            corrals: Corrals::default(),
            pushes: Vec::new(),
            region_of: vec![0; floor.cells().len()],
            moves: Vec::new(),
            work: 0,
        }
    }

    /// Lists the moves, in no order, from the position that is laid out and flooded on the floor.
    /// Returns its score. A box that gets to one of the `sinks` is removed.
    pub fn list(
        &mut self,
        (boxes, player): (&[Cell], Cell),
        reach: &Reach,
        sinks: &[Cell],
        budget: &Budget,
    ) -> Result<Score, Exhausted> {
        self.moves.clear();
        let movable = self.movable(boxes, reach);
        let regions = self.number_regions(boxes);
        self.tally.reset(&self.floor, boxes);
        let (own, done, mut advice) =
            (self.tally.score(regions), self.tally.done(), Advice::default());
        for from in movable {
            if boxes.len() > 48 {
                budget.poll()?;
            }
            let mut joined = self.floor.around(from).map(|cell| self.region_of[usize::from(cell)]);
            joined.sort_unstable();
            let joined = joined.chunk_by(|a, b| a == b).filter(|run| run[0] != 0).count() as u16;
            self.floor[from] = Square::Empty;
            self.tally.update(&self.floor, from);
            self.cuts.survey(&self.floor, player);
            let start = (from, self.cuts.sides(from, player));
            self.stops.explore(&self.cuts, self.course.motion, start, |cell, side| {
                reach.is_live(cell, side)
            });
            self.work += 3 + self.stops.all.len() as u64 / 8;
            let sink = self.stops.all.iter().rfind(|stop| sinks.contains(&stop.cell));
            match sink {
                Some(&stop) => self.add_removal(from, stop, regions + 1 - joined),
                None => {
                    self.returns.explore(
                        &self.cuts,
                        self.course.motion.reversed(),
                        start,
                        |cell, side| self.stops.has(cell, side),
                    );
                    self.add_trips(boxes, regions - joined, (own, done), &mut advice);
                }
            }
            self.floor[from] = Square::Crate;
            self.tally.update(&self.floor, from);
        }
        if advice.0[Advisor::Packing as usize].is_some() {
            advice.0[Advisor::Opener as usize] = None;
        }
        for (.., index) in advice.0.into_iter().flatten() {
            self.moves[index].weight = 0;
        }
        if self.moves.iter().any(|it| it.is_removal) {
            // A box that is in the way goes first, where there is one.
            let is_loose = |it: &Move| it.is_removal && it.score.unmoved == own.unmoved;
            let has_loose = self.moves.iter().any(is_loose);
            self.moves.retain(|it| if has_loose { is_loose(it) } else { it.is_removal });
        }
        let is_forced = self.moves.len() <= 2 || self.moves[0].is_removal;
        if let Some(first) = self.moves.iter_mut().min().filter(|_| is_forced) {
            first.weight = 0;
        }
        Ok(own)
    }

    fn movable(&mut self, boxes: &[Cell], reach: &Reach) -> freeze::Cluster {
        if self.course.motion == Motion::Pull || self.tally.plan().is_none() {
            let is_reached = |&cell: &Cell| {
                self.floor.around(cell).iter().any(|&side| self.floor[side] == Square::Reached)
            };
            return boxes.iter().copied().filter(is_reached).collect();
        }
        list_pushes(&self.floor, boxes, reach, &mut self.pushes);
        self.corrals.narrow(&self.floor, &self.terrain.goals, boxes, &mut self.pushes);
        boxes
            .iter()
            .copied()
            .filter(|&cell| self.pushes.iter().any(|push| push.from == cell))
            .collect()
    }

    /// The player's is 1. Returns how many there are.
    fn number_regions(&mut self, boxes: &[Cell]) -> u16 {
        self.region_of.fill(0);
        let (mut count, mut seeds) =
            (0, boxes.iter().flat_map(|&cell| self.terrain.floor.around(cell)));
        loop {
            count += 1;
            for &cell in self.floor.flooded() {
                self.region_of[usize::from(cell)] = count;
            }
            let Some(seed) = seeds.find(|&seed| self.floor[seed] == Square::Empty) else {
                return count;
            };
            self.floor.flood(seed);
        }
    }

    fn trip(&self, from: Cell, stop: Stop) -> Trip {
        Trip { from, to: stop.cell, player: self.cuts.beside(stop.cell, stop.side) }
    }

    fn add_removal(&mut self, from: Cell, stop: Stop, regions: u16) {
        let length = stop.length.saturating_add(self.style.noise(from, 4));
        let score = Score {
            crowding: if self.style.is_hasty() { length } else { !length },
            ..self.tally.score(regions)
        };
        self.moves.push(Move { weight: 1, score, trip: self.trip(from, stop), is_removal: true });
    }

    /// A box that is pushed along a tunnel might as well go on, or have stayed out.
    fn is_idle(&self, Stop { cell, side, .. }: Stop) -> bool {
        let is_walled = |cell| {
            [2, 3]
                .iter()
                .all(|turn| self.terrain.floor[self.cuts.beside(cell, side ^ turn)] == Square::Wall)
        };
        self.course.motion == Motion::Push
            && is_walled(cell)
            && is_walled(self.cuts.beside(cell, side))
            && self.cuts.parts(cell) > 1
            && !self.course.is_target[usize::from(cell)]
            && !self.tally.plan().is_some_and(|plan| plan.has(cell))
    }

    /// The moves of other boxes that lifting one off `from` has allowed: where the player must
    /// stand, and the cell that must be open.
    fn openings(&self, boxes: &[Cell], from: Cell) -> SmallVec<[(Cell, Cell); 8]> {
        let mut openings = SmallVec::new();
        for (&cell, side) in boxes
            .iter()
            .filter(|&&cell| cell != from)
            .flat_map(|cell| ways(15).map(move |side| (cell, side)))
        {
            let stand = self.cuts.beside(cell, side);
            if !self.cuts.has(stand) {
                continue;
            }
            let (room, to) = match self.course.motion {
                Motion::Push => {
                    (self.cuts.beside(cell, side ^ 1), self.cuts.beside(cell, side ^ 1))
                }
                Motion::Pull => (self.cuts.beside(stand, side), stand),
            };
            let is_new = self.region_of[usize::from(stand)] != 1 || room == from;
            if is_new && self.floor.is_open(room) && self.course.reach.is_live(to, side) {
                openings.push((stand, room));
            }
        }
        openings
    }

    /// `elsewhere` counts the regions that the lifted box does not touch.
    fn add_trips(
        &mut self,
        boxes: &[Cell],
        elsewhere: u16,
        (own, done): (Score, u16),
        advice: &mut Advice,
    ) {
        let from = self.stops.all[0].cell;
        let openings = self.openings(boxes, from);
        for index in 1..self.stops.all.len() {
            let stop = self.stops.all[index];
            if self.is_idle(stop)
                || self.course.motion == Motion::Push
                    && freeze::follows_push(&mut self.floor, &self.terrain.goals, from, stop.cell)
            {
                continue;
            }
            let (trip, score) = (
                self.trip(from, stop),
                self.tally.with(&self.floor, stop.cell, elsewhere + self.cuts.parts(stop.cell)),
            );
            let offer = (0, score, self.moves.len());
            self.moves.push(Move { weight: 1, score, trip, is_removal: false });
            if score.left > own.left {
                continue;
            }
            let is_harmless = score.is_no_worse_than(own);
            let is_reversible = self.returns.has(stop.cell, stop.side);
            advice.consider(Advisor::Packing, offer, || score.left < own.left);
            advice.consider(Advisor::Clearing, offer, || {
                (self.tally.plan().is_none() || self.style.tidies() && is_reversible)
                    && is_harmless
                    && score < own
            });
            advice.consider(Advisor::Regions, offer, || score.regions < own.regions);
            advice.consider(Advisor::Links, offer, || score.cut_links < own.cut_links);
            advice.consider(Advisor::Astray, offer, || score.astray < own.astray);
            advice.consider(Advisor::Obstacles, offer, || score.obstacles < own.obstacles);

            let opens = |&(stand, room): &(Cell, Cell)| {
                trip.to != stand
                    && trip.to != room
                    && self.cuts.part(trip.to, stand) == self.cuts.part(trip.to, trip.player)
            };
            advice.consider(Advisor::Explorer, offer, || {
                (is_reversible || self.style.explores_rashly()) && openings.iter().any(opens)
            });
            if let Some((near, far)) = self
                .tally
                .plan()
                .and_then(|plan| plan.nearness(done, from).zip(plan.nearness(done, trip.to)))
            {
                let preference = i32::from(near) * 1024 - i32::from(far);
                advice.consider(Advisor::Opener, (preference, score, offer.2), || {
                    is_harmless && far > near && (is_reversible || self.style.opens_rashly())
                });
            }
        }
    }

    /// The largest group of `bases` between which a lone box can be moved both ways, with `boxes` as walls.
    pub fn sinks(&mut self, boxes: &[Cell], bases: &[Cell]) -> Vec<Cell> {
        let home = &self.terrain.course(self.course.motion.reversed()).is_target;
        let mut rest: Vec<Cell> =
            bases.iter().copied().filter(|&base| !home[usize::from(base)]).collect();
        if rest.is_empty() {
            return bases.into();
        } else if self.style.scouting == Scouting::AnyBase {
            return rest;
        }
        rest.retain(|base| !boxes.contains(base));
        let mut largest = Vec::new();
        while let Some(&base) = rest.first().filter(|_| rest.len() > largest.len()) {
            if largest.is_empty() || !self.cuts.has(base) {
                self.cuts.survey(&self.floor, base);
            }
            let start = (base, self.cuts.open_ways(base));
            self.stops.explore(&self.cuts, Motion::Push, start, |_, _| true);
            self.returns.explore(&self.cuts, Motion::Pull, start, |_, _| true);
            self.work += 6;
            let group: Vec<Cell> = rest
                .extract_if(.., |&mut other| {
                    other == base || self.stops.visits(other) && self.returns.visits(other)
                })
                .collect();
            largest = std::cmp::max_by_key(group, largest, Vec::len);
        }
        largest
    }
}
