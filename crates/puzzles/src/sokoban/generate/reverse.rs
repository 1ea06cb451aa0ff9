//! Taylor and Parberry's method: put boxes on goals in a template room, then pull them to the
//! position farthest away. Distance counts box lines, since a long straight push is one idea.

use rand::RngExt;
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::{
    BOXES, NO_ROOM, PUSHES,
    room::{Cells, Draft, Frame, Look, each, pick},
    templates::{BLOCK, Templates},
};
use crate::{
    Direction, Rejection,
    bounds::{Band, Span, UpTo, Within},
    search::{Budget, Random},
};

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    blocks_across: Span<1, 4>,
    blocks_down: Span<1, 3>,
    goal_clustering: UpTo<1>,
    positions: Within<1, 2_000_000>,
}

#[derive(Clone, Copy)]
struct Pulled {
    boxes: Cells,
    reach: Cells,
    /// The pulls that led here, which the fewest pushes cannot exceed.
    pulls: u32,
}

pub(super) fn draft(
    settings: &Settings,
    templates: &Templates,
    boxes: usize,
    pushes: Band,
    random: &mut Random,
    budget: &Budget,
) -> Result<Draft, Rejection> {
    let frame = Frame {
        width: BLOCK * settings.blocks_across.draw(random),
        height: BLOCK * settings.blocks_down.draw(random),
    };
    let least_floor = (frame.width * frame.height * 2 / 5) as u32;
    let floor = templates
        .room(frame, least_floor, random)
        .ok_or(Rejection { setting: "templates", ..NO_ROOM })?;
    let mut budget = budget.fork(settings.positions.0.into());
    pull(
        Site::plain(frame, floor),
        (boxes, settings.goal_clustering.0),
        pushes,
        random,
        &mut budget,
    )
}

/// An empty room.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub frame: Frame,
    pub floor: Cells,
    /// Where goals may lie.
    pub store: Cells,
    pub look: Look,
    /// How many boxes may start on goals.
    pub seated: u32,
}

impl Site {
    pub fn plain(frame: Frame, floor: Cells) -> Self {
        Self { frame, floor, store: floor, look: Look::default(), seated: 0 }
    }
}

/// Places goals in a room, and pulls the boxes off them.
pub(super) fn pull(
    site: Site,
    (boxes, clustering): (usize, f64),
    pushes: Band,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Draft, Rejection> {
    let Site { frame, floor, look, .. } = site;
    let goals = place_goals(site, boxes, clustering, random).ok_or(BOXES)?;
    let farthest = farthest(site, goals, pushes, budget).ok_or(BOXES)?;
    pushes.admit(farthest.pulls.into(), PUSHES)?;
    let player = pick(farthest.reach, random).ok_or(BOXES)?;
    Ok(Draft { frame, floor, goals, boxes: farthest.boxes, player, look })
}

/// Goals side by side get in each other's way, which makes the order of filling them matter.
fn place_goals(
    Site { frame, floor, store, look, .. }: Site,
    count: usize,
    clustering: f64,
    random: &mut Random,
) -> Option<Cells> {
    let pullable = |way| floor & frame.shift(floor & frame.shift(floor, way), way);
    let usable = store & Direction::ALL.into_iter().fold(0, |cells, way| cells | pullable(way));
    let mut goals: Cells = 0;
    while (goals.count_ones() as usize) < count {
        let near = frame.around(goals) & usable & !goals;
        let choices =
            if near != 0 && random.random_bool(clustering) { near } else { usable & !goals };
        let goal = pick(choices, random)?;
        goals |= goal | look.image(frame, goal);
    }
    (goals.count_ones() as usize == count).then_some(goals)
}

/// Searches breadth first by box lines, for the last position with few enough boxes on goals.
/// Running out of budget ends the search with what it has.
fn farthest(
    Site { frame, floor, seated, .. }: Site,
    goals: Cells,
    pushes: Band,
    budget: &mut Budget,
) -> Option<Pulled> {
    let mut layer: Vec<_> = frame
        .regions(floor & !goals)
        .map(|reach| Pulled { boxes: goals, reach, pulls: 0 })
        .collect();
    // For each set of boxes, where the player has been. Most lines lead there, and need no flood.
    let mut seen = FxHashMap::from_iter([(goals, floor)]);
    let mut farthest = None;
    while !layer.is_empty() {
        let usable =
            layer.iter().filter(|position| (position.boxes & goals).count_ones() <= seated);
        farthest = usable.max_by_key(|position| position.pulls).copied().or(farthest);
        let mut next = Vec::new();
        for position in &layer {
            if budget.spend(1).is_err() {
                return farthest;
            }
            for_each_line(frame, floor, position, |boxes, player, pulls| {
                if f64::from(pulls) <= pushes.most
                    && let known = seen.entry(boxes).or_default()
                    && *known & player == 0
                {
                    let reach = frame.flood(player, floor & !boxes);
                    *known |= reach;
                    next.push(Pulled { boxes, reach, pulls });
                }
            });
        }
        layer = next;
    }
    farthest
}

/// Visits the boxes, the player and the count of pulls after each straight pull.
fn for_each_line(
    frame: Frame,
    floor: Cells,
    from: &Pulled,
    mut visit: impl FnMut(Cells, Cells, u32),
) {
    for way in Direction::ALL {
        for start in each(from.boxes & frame.shift(from.reach, way.opposite())) {
            let others = from.boxes ^ start;
            let (mut crated, mut pulls) = (frame.shift(start, way), from.pulls + 1);
            while frame.shift(crated, way) & floor & !others != 0 {
                let (player, boxes) = (frame.shift(crated, way), others | crated);
                visit(boxes, player, pulls);
                (crated, pulls) = (player, pulls + 1);
            }
        }
    }
}
