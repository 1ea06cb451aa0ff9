//! Rooms of any shape, carved a small rectangle at a time around the beginning of a theme.

use rand::{RngExt, seq::IndexedRandom};
use serde::Deserialize;

use super::{
    NO_ROOM,
    reverse::{Site, pull},
    room::{Cells, Draft, Frame, Look, pick},
};
use crate::{
    Direction, Rejection,
    bounds::{Band, Span, UpTo, Within},
    search::{Budget, Random},
};

/// Blocks leave room to get round a box, and passages make that matter.
const BITES: [(usize, usize); 8] = [(2, 2), (2, 2), (2, 3), (3, 2), (1, 3), (3, 1), (1, 2), (2, 1)];
const TRIES: usize = 200;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    width: Span<3, 11>,
    height: Span<3, 10>,
    floor: Span<4, 110>,
    themes: Vec<Theme>,
    goal_clustering: UpTo<1>,
    #[serde(default)]
    seated: Within<0, 7>,
    positions: Within<1, 2_000_000>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
enum Theme {
    Plain,
    Symmetry,
    GoalRoom,
    Loop,
}

impl Settings {
    /// A plain room with little more frame than its floor needs.
    pub fn small(floor: Span<4, 40>, seated: u32) -> Self {
        let side = floor.most.isqrt();
        Self {
            width: Span { least: side + 1, most: side + 3 },
            height: Span { least: side.max(3), most: side + 1 },
            floor: Span { least: floor.least, most: floor.most },
            themes: Vec::new(),
            goal_clustering: UpTo(0.5),
            seated: Within(seated),
            positions: Within(2_000),
        }
    }
}

pub(super) fn draft(
    settings: &Settings,
    boxes: usize,
    pushes: Band,
    random: &mut Random,
    budget: &Budget,
) -> Result<Draft, Rejection> {
    let frame = Frame { width: settings.width.draw(random), height: settings.height.draw(random) };
    let theme = settings.themes.choose(random).copied().unwrap_or(Theme::Plain);
    let site = carve(frame, theme, settings.floor.draw(random) as u32, random)
        .ok_or(Rejection { setting: "floor", ..NO_ROOM })?;
    let site = Site { seated: settings.seated.0.min(boxes as u32 - 1), ..site };
    let clustering = if theme == Theme::GoalRoom { 1.0 } else { settings.goal_clustering.0 };
    pull(site, (boxes, clustering), pushes, random, &mut budget.fork(settings.positions.0.into()))
}

fn anywhere(frame: Frame, (width, height): (usize, usize), random: &mut Random) -> Option<Cells> {
    let left = random.random_range(0..=frame.width.checked_sub(width)?);
    let top = random.random_range(0..=frame.height.checked_sub(height)?);
    Some(frame.rectangle((left, top), width, height))
}

/// The cells that touch a set, at a corner too.
fn rim(frame: Frame, cells: Cells) -> Cells {
    let spread = |cells, way: Direction| {
        (cells | frame.shift(cells, way) | frame.shift(cells, way.opposite())) & frame.all()
    };
    spread(spread(cells, Direction::Left), Direction::Up) & !cells
}

fn carve(frame: Frame, theme: Theme, area: u32, random: &mut Random) -> Option<Site> {
    let (mut look, mut rock, mut store) = (Look::default(), 0, frame.all());
    let mut floor = anywhere(frame, (2, 2), random)?;
    match theme {
        Theme::Plain => {}
        Theme::Symmetry => {
            look.flips = *[(true, false), (false, true), (true, true)].choose(random)?;
            floor = frame.rectangle((frame.width / 2 - 1, frame.height / 2), 2, 1);
        }
        Theme::GoalRoom => {
            store = anywhere(frame, *[(2, 3), (3, 2), (3, 3)].choose(random)?, random)?;
            let door = pick(frame.around(store) & frame.all() & !store, random)?;
            let second =
                pick(frame.around(door) & frame.around(store) & frame.all() & !store, random);
            floor = store | door | second.filter(|_| random.random()).unwrap_or(0);
            (rock, look.kept) = (rim(frame, store) & !floor, store);
        }
        Theme::Loop => {
            let size = *[(3, 4), (4, 3), (4, 4), (5, 3), (3, 5)].choose(random)?;
            let block = anywhere(frame, size, random)?;
            rock =
                Direction::ALL.into_iter().fold(block, |core, way| core & frame.shift(block, way));
            floor = block & !rock;
            look.kept = floor;
        }
    }
    floor |= look.image(frame, floor);
    for _ in 0..TRIES {
        let bite = anywhere(frame, *BITES.choose(random)?, random)?;
        let wider = floor | bite | look.image(frame, bite);
        // A bite that lies along the floor only fattens the room.
        let contact = (bite & (floor | frame.around(floor))).count_ones();
        if bite & rock == 0 && (1..=3).contains(&contact) && !frame.has_hall(wider) {
            floor = wider;
        }
        if floor.count_ones() >= area {
            let is_whole = frame.regions(floor).count() == 1;
            return is_whole.then_some(Site { store, look, ..Site::plain(frame, floor) });
        }
    }
    None
}
