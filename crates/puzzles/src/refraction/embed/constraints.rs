//! Embedding as a SAT problem, over each device's two coordinates in the order encoding.

use itertools::{Itertools, iproduct};
use rand::{RngExt, seq::SliceRandom};

use super::{SIDE, Style, mirrored};
use crate::{
    Direction,
    refraction::{Cell, Device, Mission, Stance, rules},
    search::{
        Budget, Exhausted, Random,
        sat::{Formula, Lit},
    },
};

const LAST: i32 = SIDE as i32 - 1;

/// One of the four ways in which a beam may lie.
#[derive(Clone, Copy)]
struct Run {
    chosen: Lit,
    /// 0 along x, and 1 along y.
    axis: usize,
    /// The devices at its lesser and its greater end.
    low: usize,
    high: usize,
}

struct Model<'a> {
    mission: &'a Mission,
    formula: Formula,
    /// By axis, device and number: whether the coordinate is at most that.
    at_most: [Vec<Vec<Lit>>; 2],
    /// By axis and two devices: whether the first's coordinate is less.
    less: [Vec<Vec<Lit>>; 2],
    /// By beam and heading.
    runs: Vec<[Run; 4]>,
}

/// The cells of the devices, and of the blockers.
type Places = (Vec<Cell>, Vec<Cell>);

pub(super) fn place(
    mission: &Mission,
    style: Style,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<Places>, Exhausted> {
    let mut model = Model::new(mission);
    model.lay_beams();
    model.turn_beams();
    model.balance(style.balance);
    model.abut(style.abutting_pieces);
    model.cross(style.crossing_beams);
    let blockers = model.block(style.symmetric_blockers);

    let mut wishes = Vec::new();
    for (axis, node) in iproduct!(0..2, 0..mission.devices.len()) {
        wishes.push(
            model.at_most(axis, node, random.random_range(0..LAST)).negated_unless(random.random()),
        );
    }
    wishes.shuffle(random);
    wishes.truncate(mission.devices.len());
    if !model.formula.solve_wishing(wishes, budget)? {
        return Ok(None);
    }
    let coordinate = |axis: usize, node: usize| {
        model.at_most[axis][node].iter().filter(|&&lit| !model.formula.holds(lit)).count() as u8
    };
    let cells =
        (0..mission.devices.len()).map(|node| (coordinate(0, node), coordinate(1, node))).collect();
    Ok(Some((
        cells,
        blockers
            .into_iter()
            .filter(|&(_, lit)| model.formula.holds(lit))
            .map(|(cell, _)| cell)
            .collect(),
    )))
}

impl<'a> Model<'a> {
    fn new(mission: &'a Mission) -> Self {
        let (mut formula, nodes) = (Formula::new(), mission.devices.len());
        let mut table =
            |columns| [(); 2].map(|()| (0..nodes).map(|_| formula.several(columns)).collect_vec());
        let (at_most, less) = (table(LAST as usize), table(nodes));
        let mut model = Self { mission, formula, at_most, less, runs: Vec::new() };
        for (axis, a, number) in iproduct!(0..2, 0..nodes, 0..=LAST) {
            let (within, below) =
                (model.at_most(axis, a, number), model.at_most(axis, a, number - 1));
            model.formula.imply(&[below], [within]);
            for b in (0..nodes).filter(|&b| b != a) {
                let (less, b_within) = (model.less[axis][a][b], model.at_most(axis, b, number));
                model.formula.imply(&[less, b_within], [below]);
                model.formula.imply(&[!less, within], [b_within]);
            }
        }
        for (a, b) in (0..nodes).tuple_combinations() {
            model.formula.require([model.apart(0, a, b), model.apart(1, a, b)].concat());
            for axis in 0..2 {
                model.formula.forbid(&model.apart(axis, a, b));
            }
        }
        model
    }

    fn at_most(&self, axis: usize, node: usize, number: i32) -> Lit {
        usize::try_from(number).map_or(Lit::FALSE, |number| {
            self.at_most[axis][node].get(number).copied().unwrap_or(Lit::TRUE)
        })
    }

    /// One of these holds if two devices differ on the axis.
    fn apart(&self, axis: usize, a: usize, b: usize) -> [Lit; 2] {
        [self.less[axis][a][b], self.less[axis][b][a]]
    }

    /// Each beam runs straight, with no third device in its way.
    fn lay_beams(&mut self) {
        for &(from, to) in &self.mission.beams {
            let runs = Direction::ALL.map(|heading| {
                let (dx, dy) = heading.delta();
                let (low, high) = if dx + dy > 0 { (from, to) } else { (to, from) };
                Run { chosen: self.formula.fresh(), axis: usize::from(dx == 0), low, high }
            });
            self.formula.require(runs.map(|run| run.chosen));
            for Run { chosen, axis, low, high } in runs {
                let less = &self.less[axis];
                self.formula.imply(&[chosen], [less[low][high]]);
                for apart in self.apart(1 - axis, low, high) {
                    self.formula.forbid(&[chosen, apart]);
                }
                for third in (0..less.len()).filter(|third| ![low, high].contains(third)) {
                    for end in [low, high] {
                        self.formula.imply(
                            &[chosen, less[low][third], less[third][high]],
                            self.apart(1 - axis, third, end),
                        );
                    }
                }
            }
            self.runs.push(runs);
        }
    }

    /// Beams that meet at a device use different sides, and turn there as it demands.
    fn turn_beams(&mut self) {
        for (node, device) in self.mission.devices.iter().enumerate() {
            // By beam and side, whether the beam uses that side.
            let sides = self
                .mission
                .beams
                .iter()
                .zip(&self.runs)
                .filter(|((from, to), _)| [from, to].contains(&&node))
                .map(|(&(from, _), runs)| {
                    Direction::ALL.map(|side| {
                        runs[if from == node { side } else { side.opposite() } as usize].chosen
                    })
                });
            for ((first, second), a, b) in iproduct!(
                sides.collect_vec().into_iter().tuple_combinations(),
                Direction::ALL,
                Direction::ALL
            ) {
                let is_straight = a == b.opposite();
                if a == b
                    || matches!(
                        (device, is_straight),
                        (Device::Bender, true) | (Device::Expander(_), false)
                    )
                {
                    self.formula.forbid(&[first[a as usize], second[b as usize]]);
                }
            }
        }
    }

    fn balance(&mut self, stance: Stance) {
        let nodes = self.mission.devices.len();
        for axis in (0..2).filter(|_| stance != Stance::Free) {
            let in_first_half =
                (0..nodes).map(|node| self.at_most(axis, node, LAST / 2)).collect_vec();
            let at_least = self.formula.count(&in_first_half, nodes.div_ceil(2) + 1);
            stance.impose(
                &mut self.formula,
                [vec![at_least[nodes / 2], !at_least[nodes.div_ceil(2) + 1]]],
            );
        }
    }

    fn abut(&mut self, stance: Stance) {
        let touching = |(&Run { chosen, axis, low, high }, number)| {
            vec![chosen, !self.at_most(axis, low, number - 1), self.at_most(axis, high, number + 1)]
        };
        let cases = iproduct!(self.runs.iter().flatten(), 0..LAST).map(touching).collect_vec();
        stance.impose(&mut self.formula, cases);
    }

    fn cross(&mut self, stance: Stance) {
        let along = |axis| self.runs.iter().flatten().filter(move |run| run.axis == axis);
        let is_apart = |(a, b): &(&Run, &Run)| [a.low, a.high, b.low, b.high].iter().all_unique();
        let [x, y] = &self.less;
        let crossing = |(a, b): (&Run, &Run)| {
            vec![
                a.chosen,
                b.chosen,
                x[a.low][b.low],
                x[b.low][a.high],
                y[b.low][a.low],
                y[a.low][b.high],
            ]
        };
        let cases = iproduct!(along(0), along(1)).filter(is_apart).map(crossing).collect_vec();
        stance.impose(&mut self.formula, cases);
    }

    /// Keeps the blockers off the beams, and says by cell whether one stands there.
    fn block(&mut self, symmetry: Stance) -> Vec<(Cell, Lit)> {
        let blockers =
            rules::cells((SIDE, SIDE)).map(|cell| (cell, self.formula.fresh())).collect_vec();
        for (&((x, y), blocker), &Run { chosen, axis, low, high }) in
            iproduct!(&blockers, self.runs.iter().flatten())
        {
            let (along, across) =
                if axis == 0 { (x.into(), y.into()) } else { (y.into(), x.into()) };
            let in_line =
                [self.at_most(1 - axis, low, across), !self.at_most(1 - axis, low, across - 1)];
            self.formula.forbid(&[
                blocker,
                chosen,
                self.at_most(axis, low, along),
                !self.at_most(axis, high, along - 1),
                in_line[0],
                in_line[1],
            ]);
        }
        let (count, is_paired) = (self.mission.blockers, symmetry == Stance::Required);
        // Counting pairs spares the solver a proof by parity, at which it is poor.
        let counted = blockers
            .iter()
            .filter(|((x, _), _)| !is_paired || *x < SIDE / 2)
            .map(|&(_, lit)| lit)
            .collect_vec();
        let (least, most) = if is_paired { (count.div_ceil(2), count / 2) } else { (count, count) };
        self.formula.between(&counted, least, most);
        let unmatched = iproduct!(&blockers, &blockers)
            .filter(|(a, b)| b.0 == mirrored(a.0))
            .map(|(a, b)| vec![a.1, !b.1]);
        symmetry.reversed().impose(&mut self.formula, unmatched);
        blockers
    }
}
