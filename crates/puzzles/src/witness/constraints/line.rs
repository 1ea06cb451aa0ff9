//! The line as a formula: each place that it covers is joined to two others, or is a tip.
//!
//! That allows loops beside the line. They are ruled out as they turn up.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Terms;
use crate::{
    Direction,
    search::sat::{Formula, Lit},
    witness::{Lattice, Point, panel::is_cell},
};

pub(super) struct LineTerms {
    /// The places on the line that the player draws, on its mirror image, and on either.
    pub first: Terms,
    pub mirror: Terms,
    pub covered: Terms,
    /// The edges that are covered from end to end.
    pub walls: Terms,
    /// Where either line begins or ends.
    pub tips: Terms,
    starts: Terms,
    ends: Terms,
    /// For each place, its neighbours and whether the first line runs between the two.
    links: FxHashMap<Point, Vec<(Point, Lit)>>,
    places: Vec<Point>,
}

fn one_of(formula: &mut Formula, points: &[Point]) -> Terms {
    let chosen = if points.len() == 1 { vec![Lit::TRUE] } else { formula.several(points.len()) };
    formula.require(chosen.iter().copied());
    formula.at_most_one(&chosen);
    points.iter().copied().zip(chosen).collect()
}

/// Two of `ways` hold if `is_on` does, and none if not.
fn two_or_none(formula: &mut Formula, is_on: Lit, ways: &[Lit]) {
    formula.imply(&[is_on], ways.iter().copied());
    for (index, &way) in ways.iter().enumerate() {
        formula.imply(&[way], [is_on]);
        formula.imply(&[is_on], [&ways[..index], &ways[index + 1..]].concat());
    }
    for (&a, &b, &c) in ways.iter().tuple_combinations() {
        formula.forbid(&[a, b, c]);
    }
}

impl LineTerms {
    pub fn new(formula: &mut Formula, lattice: &Lattice) -> Self {
        let places: Vec<Point> = lattice.points().filter(|&point| !is_cell(point)).collect();
        let first: Terms = places.iter().map(|&place| (place, formula.fresh())).collect();
        let (starts, ends) = (one_of(formula, &lattice.starts), one_of(formula, &lattice.ends));
        let tips: Terms =
            places.iter().map(|&at| (at, formula.any(&[starts[at], ends[at]]))).collect();
        let (mut links, mut walls) = (FxHashMap::<Point, Vec<_>>::default(), Terms::default());
        for &edge in places.iter().filter(|(x, y)| (x + y) % 2 == 1) {
            for corner in Direction::ALL.into_iter().filter_map(|way| lattice.beside(edge, way)) {
                let link = if tips[edge] == Lit::FALSE { first[edge] } else { formula.fresh() };
                links.entry(edge).or_default().push((corner, link));
                links.entry(corner).or_default().push((edge, link));
            }
            walls[edge] = formula.all(&[first[edge], !tips[edge]]);
        }
        for &place in &places {
            let ways = links.entry(place).or_default().iter().map(|link| link.1).dedup();
            let mut ways: Vec<Lit> = ways.chain([starts[place], ends[place]]).collect();
            ways.retain(|&way| way != Lit::FALSE);
            if ways != [first[place]] {
                two_or_none(formula, first[place], &ways);
            }
            formula.forbid(&[starts[place], ends[place]]);
        }
        let images = || places.iter().filter_map(|&place| Some((place, lattice.mirror(place)?)));
        let mirror: Terms = images().map(|(place, image)| (place, first[image])).collect();
        for (place, image) in images() {
            formula.forbid(&[first[place], first[image]]);
        }
        let mut on_either = |terms: &Terms| {
            let mut either = terms.clone();
            for (place, image) in images().filter(|(place, image)| place < image) {
                either[place] = formula.any(&[terms[place], terms[image]]);
                either[image] = either[place];
            }
            either
        };
        let (covered, tips) = (on_either(&first), on_either(&tips));
        let has_loose_edges =
            lattice.starts.iter().chain(&lattice.ends).any(|(x, y)| (x + y) % 2 == 1);
        let walls = if has_loose_edges { on_either(&walls) } else { covered.clone() };
        Self { first, mirror, covered, walls, tips, starts, ends, links, places }
    }

    /// What holds of every line that begins with `prefix`.
    pub fn beginning(&self, prefix: &[Point]) -> Vec<Lit> {
        let link = |(from, to): (&Point, &Point)| {
            self.links[from].iter().find(|link| link.0 == *to).map_or(Lit::FALSE, |link| link.1)
        };
        let start = prefix.first().map(|&start| self.starts[start]);
        start.into_iter().chain(prefix.iter().tuple_windows().map(link)).dedup().collect()
    }

    pub fn rule_out(&self, formula: &mut Formula, line: &[Point]) {
        formula.imply(&self.beginning(line), line.last().map(|&end| !self.ends[end]));
    }

    /// The line of the model that was just found, and its loops.
    pub fn read(&self, formula: &Formula) -> (Vec<Point>, Vec<Vec<Point>>) {
        let mut left: Terms = self.first.clone();
        let mut walk = |from: Point| {
            let (mut walked, mut next) = (Vec::new(), Some(from));
            while let Some(place) = next.filter(|&place| formula.holds(left[place])) {
                walked.push(place);
                left[place] = Lit::FALSE;
                next = (self.links[&place].iter())
                    .find(|&&(to, link)| formula.holds(link) && left[to] != Lit::FALSE)
                    .map(|link| link.0);
            }
            walked
        };
        let start = self.places.iter().find(|&&place| formula.holds(self.starts[place]));
        let line = start.map(|&start| walk(start)).unwrap_or_default();
        (line, self.places.iter().map(|&place| walk(place)).filter(|it| !it.is_empty()).collect())
    }

    /// A line that covers any of some places starts among them or comes in from outside.
    pub fn connect(&self, formula: &mut Formula, places: &[Point]) {
        let is_within = |&(to, _): &(Point, Lit)| places.contains(&to);
        // An edge between two of the corners is no way in.
        let is_way_in = |link: &&(Point, Lit)| {
            !is_within(link)
                && (self.starts[link.0] != Lit::FALSE || !self.links[&link.0].iter().all(is_within))
        };
        let links = places.iter().flat_map(|place| &self.links[place]);
        let ways_in = links.clone().filter(is_way_in).map(|link| link.1);
        let is_entered = formula.fresh();
        formula.imply(&[is_entered], ways_in.chain(places.iter().map(|&place| self.starts[place])));
        for &place in places {
            formula.imply(&[self.first[place]], [is_entered]);
        }
        formula.forbid(&links.filter(|link| is_within(link)).map(|link| link.1).collect_vec());
    }

    /// The places by which lengths are compared. Corners are enough unless a tip may be on an edge.
    pub fn milestones(&self) -> Vec<Point> {
        let is_edge = |(x, y): Point| (x + y) % 2 == 1;
        let is_loose = |&place: &Point| is_edge(place) && self.tips[place] != Lit::FALSE;
        let has_loose_edges = self.places.iter().any(is_loose);
        self.places.iter().copied().filter(|&place| has_loose_edges || !is_edge(place)).collect()
    }
}
