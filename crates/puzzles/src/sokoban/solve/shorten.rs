//! Makes a solution shorter by trying other ways for each box's two successive trips.

use itertools::Itertools;

use super::{
    floor::{Floor, Square},
    targets::{Motion, distances_to},
    tree::Push,
    trips::{Porter, Trip},
};
use crate::{
    search::{Budget, Exhausted},
    sokoban::{Cell, Level, Position},
};

/// The trips that may be replayed, times the cells of the level.
const WORK: u64 = 30_000_000;
/// How many other places are tried for a box that is parked.
const PLACES: usize = 12;

/// The pushes lead to the same position as before. It stops early when the budget does.
pub(super) fn shorten(
    level: &Level,
    position: &Position,
    pushes: Vec<Push>,
    budget: &Budget,
) -> Vec<Push> {
    let floor = Floor::new(level);
    let (trips, budget) =
        (trips_of(&floor, &pushes), budget.fork(WORK / level.cells().len() as u64));
    let mut editor = Editor { level, position, porter: Porter::new(&floor), trips, budget };
    while editor.improve_all() == Ok(true) {}
    let shorter = editor.porter.pushes(position.boxes(), position.player(), &editor.trips);
    shorter.filter(|shorter| shorter.len() < pushes.len()).unwrap_or(pushes)
}

fn trips_of(floor: &Floor, pushes: &[Push]) -> Vec<Trip> {
    let single =
        |&Push { from, way }: &Push| Trip { from, to: floor.beside(from, way), player: from };
    let joined = |a: Trip, b: Trip| {
        if a.to == b.from { Ok(Trip { from: a.from, ..b }) } else { Err((a, b)) }
    };
    pushes.iter().map(single).coalesce(joined).collect()
}

struct Editor<'a> {
    level: &'a Level,
    position: &'a Position,
    porter: Porter,
    trips: Vec<Trip>,
    budget: Budget,
}

impl Editor<'_> {
    /// Says whether anything changed.
    fn improve_all(&mut self) -> Result<bool, Exhausted> {
        let (mut boxes, mut player) = (self.position.boxes().to_vec(), self.position.player());
        let (mut first, mut has_changed) = (0, false);
        while let Some(&trip) = self.trips.get(first) {
            let next = self.trips[first + 1..].iter().position(|later| later.from == trip.to);
            if let Some(last) = next.map(|offset| first + 1 + offset)
                && let Some(better) = self.improve((&boxes, player), first, last)?
            {
                self.trips.splice(first..=last, better);
                has_changed = true;
                continue;
            }
            boxes.retain(|&cell| cell != trip.from);
            boxes.push(trip.to);
            (first, player) = (first + 1, trip.player);
        }
        Ok(has_changed)
    }

    /// `first` and `last` are two trips of one box, and `from` is the position before them.
    fn improve(
        &mut self,
        from: (&[Cell], Cell),
        first: usize,
        last: usize,
    ) -> Result<Option<Vec<Trip>>, Exhausted> {
        let (old, is_final) = (self.trips[first..=last].to_vec(), last + 1 == self.trips.len());
        let (out, on, between) = (old[0], old[old.len() - 1], &old[1..old.len() - 1]);
        let end = (!is_final).then_some(on.player);
        let Some(lengths) = self.lengths(from, &old, end)? else { return Ok(None) };
        let (own, total) = (lengths[0] + lengths[old.len() - 1], lengths.iter().sum::<u32>());
        self.porter.floor.place(from.0);
        self.porter.lift(out.from, from.1);
        let onward = distances_to(self.level, &[on.to], Motion::Push);
        // The box does not stir until it is wanted, or goes all the way at once, or waits elsewhere.
        let places = self.porter.stops.all.iter().filter_map(|stop| {
            let is_end = stop.length == 0 || stop.cell == on.to;
            let least = u32::from(stop.length) + u32::from(onward[usize::from(stop.cell)]);
            let trip = Trip {
                from: out.from,
                to: stop.cell,
                player: self.porter.cuts.beside(stop.cell, stop.side),
            };
            (is_end || least < own).then_some((!is_end, least, stop.length, trip))
        });
        for (.., length, trip) in places.sorted().take(PLACES).collect_vec() {
            let rest = (trip.to != on.to).then_some(Trip { from: trip.to, ..on });
            let new = (length > 0)
                .then_some(trip)
                .into_iter()
                .chain(between.iter().copied())
                .chain(rest)
                .collect_vec();
            if self
                .lengths(from, &new, end)?
                .is_some_and(|lengths| (lengths.iter().sum(), new.len()) < (total, old.len()))
            {
                return Ok(Some(new));
            }
        }
        Ok(None)
    }

    /// The pushes of each trip, if all can be played and the player can then walk to `end`.
    fn lengths(
        &mut self,
        (boxes, mut player): (&[Cell], Cell),
        trips: &[Trip],
        end: Option<Cell>,
    ) -> Result<Option<Vec<u32>>, Exhausted> {
        self.porter.floor.place(boxes);
        let mut lengths = Vec::new();
        for &trip in trips {
            self.budget.spend(1)?;
            let Some(stop) = self.porter.play(trip, player) else { return Ok(None) };
            lengths.push(stop.length.into());
            player = trip.player;
        }
        self.porter.floor.flood(player);
        Ok(end.is_none_or(|end| self.porter.floor[end] == Square::Reached).then_some(lengths))
    }
}
