//! Small levels for lessons, and the beliefs that they break.

use itertools::{Itertools, iproduct};
use rand::seq::IndexedRandom;
use serde::Deserialize;

use super::{
    Brief, Cell, Class, Device, Expression, Flow, Fraction, Layout, Level, Mission, Piece, Put,
    Query, Refraction, Settings,
    mistakes::{self, Mistake},
    rate::{FEATURES, NEEDS},
    solve,
};
use crate::{
    bounds::{Span, Within},
    journey::Teach,
    search::{Budget, Exhausted, Random},
};

/// The fewest squares across and down, so that even the first level leaves a choice.
const SMALLEST: (usize, usize) = (5, 4);

/// The bounds of a small level.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sketch {
    /// One of these lists gives the targets.
    expressions: Vec<Vec<Expression>>,
    benders: Span<0, 8>,
    /// Each adds a distractor.
    #[serde(default)]
    mistakes: Vec<Mistake>,
    #[serde(default)]
    blockers: Within<0, 30>,
}

/// Where each row or column goes when no more than one is left between two that are `used`, and
/// how many there then are.
fn squeezed(used: impl Iterator<Item = u8>, least: usize) -> (Vec<(u8, usize)>, usize) {
    let used = used.sorted().dedup().collect_vec();
    let mut places = vec![(used[0], 0)];
    for (&before, &line) in used.iter().tuple_windows() {
        places.push((line, places[places.len() - 1].1 + usize::from(line - before).min(2)));
    }
    let length = places[places.len() - 1].1 + 1;
    let margin = least.saturating_sub(length) / 2;
    (places.into_iter().map(|(line, place)| (line, place + margin)).collect(), length.max(least))
}

/// The level without its empty rows and columns, and the blockers on them.
fn cropped(level: Level, layout: Layout) -> Option<(Level, Layout)> {
    let ends = level.fixed().filter(|(_, piece)| piece.device != Device::Blocker);
    let used = ends.map(|(cell, _)| cell).chain(layout.iter().flatten().copied()).collect_vec();
    let (columns, width) = squeezed(used.iter().map(|cell| cell.0), SMALLEST.0);
    let (rows, height) = squeezed(used.iter().map(|cell| cell.1), SMALLEST.1);
    let place = |lines: &[(u8, usize)], line| Some(lines.iter().find(|it| it.0 == line)?.1);
    let moved = |(x, y): Cell| place(&columns, x).zip(place(&rows, y));
    let fixed = level.fixed().filter_map(|(cell, piece)| Some((moved(cell)?, piece))).collect();
    let small = Level::new((width, height), level.like_denominators, fixed, level.tray.clone());
    let layout = layout.iter().map(|&cell| moved(cell?).map(|(x, y)| (x as u8, y as u8))).collect();
    Some((small.ok()?, layout))
}

/// Whether a piece of the tray takes a source's beam, and yet is in no solution on it.
fn has_a_false_start(level: &Level, budget: &mut Budget) -> Result<bool, Exhausted> {
    let empty = vec![None; level.tray.len()];
    for (beam, index) in iproduct!(Flow::trace(level, &empty).beams(), 0..empty.len()) {
        let cells = std::iter::successors(Some(beam.from), |&cell| beam.heading.step(cell));
        let mut is_false = beam.length > 1 && level.tray[index].inputs.has(beam.heading.opposite());
        for cell in cells.take(beam.length.into()).skip(1) {
            let Ok(placed) = level.after(&empty, Put { piece: index, to: Some(cell) }) else {
                continue;
            };
            is_false =
                is_false && solve(level, &Query { placed, ..Query::default() }, budget)?.is_none();
        }
        if is_false {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Teach for Refraction {
    const SYLLABUS: &'static str = include_str!("../../../../assets/journey/refraction.ron");
    const THEORIES: &'static [&'static str] = &[
        "one_piece",
        "first_fit",
        "nearest_target",
        "sums_come_first",
        "sums_come_last",
        "doubling",
    ];

    type Sketch = Sketch;

    fn draft(
        settings: &Settings,
        sketch: &Sketch,
        random: &mut Random,
        budget: &Budget,
    ) -> Option<(Level, Vec<Put>)> {
        let (sums, benders) =
            (sketch.expressions.choose(random)?.clone(), sketch.benders.draw(random));
        let brief = Brief {
            like_denominators: settings.like_denominators,
            ..Brief::new(sums, benders, 0, sketch.blockers.get())
        };
        let mission = Mission::construct(&brief, random)?;
        let embedding = mission.embed_depth_first(random, &mut budget.fork(5_000));
        let (level, layout) = embedding.ok()??.level(random)?;
        let (level, layout) =
            mistakes::add((level, layout), &sketch.mistakes, sketch.mistakes.len(), random)?;
        let (level, layout) = cropped(level, layout)?;
        let moves = solve::moves_between(&level, &vec![None; layout.len()], &layout);
        Flow::trace(&level, &layout).wins().then_some((level, moves))
    }

    fn refutes(level: &Level, theory: &str, budget: &mut Budget) -> Result<bool, Exhausted> {
        let avoiding = |pattern: [Class; 2]| Query {
            avoid_patterns: vec![pattern.into()],
            ..Query::default()
        };
        let query = match theory {
            "first_fit" => return has_a_false_start(level, budget),
            "nearest_target" => {
                let is_wrong = |((x, y), _, power): (Cell, Piece, Fraction)| {
                    let apart = |&((tx, ty), ..): &(Cell, _, _)| x.abs_diff(tx) + y.abs_diff(ty);
                    level
                        .targets()
                        .min_set_by_key(apart)
                        .iter()
                        .all(|it| it.2.compare(power).is_ne())
                };
                return Ok(level.sources().any(is_wrong));
            }
            "one_piece" => Query { most_pieces: Some(1), ..Query::default() },
            "sums_come_first" => avoiding([Class::Source, Class::Bender]),
            "sums_come_last" => avoiding([Class::Bender, Class::Target]),
            _ => {
                let is_odd = |piece: &Piece| {
                    matches!(piece.device, Device::Expander(3 | 5) | Device::Splitter(3))
                };
                Query {
                    avoid_pieces: level.tray.iter().positions(is_odd).collect(),
                    ..Query::default()
                }
            }
        };
        Ok(solve(level, &query, budget)?.is_none())
    }

    fn shows(level: &Level) -> Vec<&'static str> {
        let has = |class| level.tray.iter().any(|piece| piece.device.class() == class);
        NEEDS
            .into_iter()
            .zip(FEATURES)
            .filter(|((class, _), _)| has(*class))
            .map(|it| it.1)
            .collect()
    }
}
