//! Kartal, Sohre and Guy's method: Monte Carlo tree search digs a room out of solid rock, places
//! boxes, freezes that as the start, and plays. Wherever the boxes end up are the goals, so the
//! play itself is a solution.

use serde::Deserialize;

use super::{
    BOXES, MAX_BOXES, NO_ROOM,
    room::{Cells, Draft, Frame, Look},
};
use crate::{
    Direction, Rejection,
    bounds::{Band, Span, UpTo, Within},
    search::{
        Budget, Random,
        monte_carlo::{Exploration, MonteCarlo},
        tree::TreeProblem,
    },
};

/// Play goes on for at most this many pushes, whatever the grade allows.
const MAX_PUSHES: f64 = 120.0;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    width: Within<3, 11>,
    height: Within<3, 10>,
    floor: Span<4, 110>,
    playouts: Within<1, 2_000>,
    exploration: UpTo<100>,
    congestion: Congestion,
}

/// What each thing counts for when it lies in the rectangle between a box and its goal.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Congestion {
    boxes: UpTo<100>,
    goals: UpTo<100>,
    walls: UpTo<100>,
}

struct Dig<'a> {
    frame: Frame,
    bounds: Cells,
    player: Cells,
    floor: u32,
    boxes: usize,
    pushes: u32,
    weights: &'a Congestion,
}

#[derive(Clone, Default)]
struct Site {
    floor: Cells,
    player: Cells,
    /// The bit of each box when the level was frozen, and now.
    paths: [(u8, u8); MAX_BOXES as usize],
    placed: usize,
    boxes: Cells,
    pushes: u32,
    finished: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Dig(u8),
    Place(u8),
    /// Walking is left out of the tree: only where the player can get to matters.
    Push(u8, Direction),
    Evaluate,
}

fn bits(cells: Cells) -> impl Iterator<Item = u8> {
    crate::search::bits(cells).map(|bit| bit as u8)
}

impl Site {
    fn starts(&self) -> Cells {
        self.paths[..self.placed].iter().fold(0, |cells, (start, _)| cells | 1 << start)
    }
}

impl TreeProblem for Dig<'_> {
    type State = Site;
    type Action = Action;

    fn actions(&self, site: &Site, actions: &mut Vec<Action>) {
        let frame = self.frame;
        let open = site.floor & !site.boxes;
        if site.floor.count_ones() < self.floor {
            actions.extend(
                bits(frame.around(site.floor) & self.bounds & !site.floor).map(Action::Dig),
            );
        } else if site.placed < self.boxes {
            let between = |way: Direction| {
                frame.shift(site.floor, way) & frame.shift(site.floor, way.opposite())
            };
            let pushable = between(Direction::Up) | between(Direction::Left);
            actions.extend(bits(open & pushable & !site.player).map(Action::Place));
        } else if !site.finished && site.pushes < self.pushes {
            let reach = frame.flood(site.player, open);
            for way in Direction::ALL {
                let movable =
                    site.boxes & frame.shift(reach, way) & frame.shift(open, way.opposite());
                actions.extend(bits(movable).map(|bit| Action::Push(bit, way)));
            }
            if site.boxes & site.starts() == 0 {
                actions.push(Action::Evaluate);
            }
        }
    }

    fn apply(&self, site: &mut Site, action: Action) {
        match action {
            Action::Dig(bit) => site.floor |= 1 << bit,
            Action::Place(bit) => {
                site.paths[site.placed] = (bit, bit);
                site.placed += 1;
                site.boxes |= 1 << bit;
            }
            Action::Push(bit, way) => {
                site.player = 1 << bit;
                let ahead = self.frame.shift(site.player, way);
                site.boxes ^= site.player | ahead;
                site.pushes += 1;
                for (_, now) in site.paths[..site.placed].iter_mut().filter(|(_, now)| *now == bit)
                {
                    *now = ahead.trailing_zeros() as u8;
                }
            }
            Action::Evaluate => site.finished = true,
        }
    }

    /// The geometric mean of terrain and congestion; nothing if a box would start on a goal.
    fn score(&self, site: &Site) -> f64 {
        let (frame, starts) = (self.frame, site.starts());
        if site.placed < self.boxes || starts & site.boxes != 0 {
            return 0.0;
        }
        let walled_sides = |way| (site.floor & !frame.shift(site.floor, way)).count_ones();
        let terrain: u32 = Direction::ALL.into_iter().map(walled_sides).sum();
        let congestion = |&(start, goal): &(u8, u8)| {
            let ((x0, y0), (x1, y1)) =
                (frame.coordinates(1 << start), frame.coordinates(1 << goal));
            let area =
                frame.rectangle((x0.min(x1), y0.min(y1)), x0.abs_diff(x1) + 1, y0.abs_diff(y1) + 1);
            let count = |cells: Cells| f64::from((area & cells).count_ones());
            self.weights.boxes.0 * count(starts)
                + self.weights.goals.0 * count(site.boxes)
                + self.weights.walls.0 * count(!site.floor)
        };
        (f64::from(terrain) * site.paths[..site.placed].iter().map(congestion).sum::<f64>()).sqrt()
    }
}

pub(super) fn draft(
    settings: &Settings,
    boxes: usize,
    pushes: Band,
    random: &mut Random,
    budget: &Budget,
) -> Result<Draft, Rejection> {
    let frame = Frame { width: settings.width.get(), height: settings.height.get() };
    let floor = settings.floor.draw(random) as u32;
    if floor > frame.all().count_ones() {
        return Err(Rejection { setting: "floor", ..NO_ROOM });
    }
    let dig = Dig {
        frame,
        bounds: frame.all(),
        player: frame.cell(frame.width / 2, frame.height / 2),
        floor,
        boxes,
        pushes: pushes.most.min(MAX_PUSHES) as u32,
        weights: &settings.congestion,
    };
    let rock = Site { floor: dig.player, player: dig.player, ..Site::default() };
    let search = MonteCarlo {
        exploration: Exploration::Relative(settings.exploration.0),
        rollout: usize::MAX,
    };
    match search.build(&dig, rock, settings.playouts.get(), random, &mut budget.clone()) {
        Ok((site, score)) if score > 0.0 => Ok(Draft {
            frame,
            floor: site.floor,
            goals: site.boxes,
            boxes: site.starts(),
            player: dig.player,
            look: Look::default(),
        }),
        _ => Err(BOXES),
    }
}
