//! Empty rooms pieced together from 3 by 3 templates, after Taylor and Parberry.

use rand::{RngExt, seq::IndexedRandom};
use serde::Deserialize;

use super::room::{Cells, Frame};
use crate::search::Random;

pub(super) const BLOCK: usize = 3;
const TRIES_PER_BLOCK: usize = 30;
const TRIES_PER_ROOM: usize = 200;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(try_from = "Vec<Template>")]
pub(super) struct Templates(Vec<Template>);

impl TryFrom<Vec<Template>> for Templates {
    type Error = &'static str;

    fn try_from(templates: Vec<Template>) -> Result<Self, Self::Error> {
        if templates.is_empty() {
            Err("there is no template; add one")
        } else {
            Ok(Self(templates))
        }
    }
}

/// Cells are offsets from the block's centre. Floor beyond the block is asked of its neighbours.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(try_from = "Vec<String>")]
struct Template {
    walls: Vec<(isize, isize)>,
    floor: Vec<(isize, isize)>,
}

impl TryFrom<Vec<String>> for Template {
    type Error = String;

    fn try_from(rows: Vec<String>) -> Result<Self, String> {
        let side = rows.len();
        if ![BLOCK, BLOCK + 2].contains(&side) || rows.iter().any(|row| row.chars().count() != side)
        {
            return Err("a template is 3 rows of 3 letters, or 5 rows of 5 with its rim".into());
        }
        let reach = (side / 2) as isize;
        let mut template = Self { walls: Vec::new(), floor: Vec::new() };
        for (y, row) in (-reach..).zip(&rows) {
            for (x, letter) in (-reach..).zip(row.chars()) {
                match (letter, x.abs().max(y.abs()) == 2) {
                    ('.', _) => template.floor.push((x, y)),
                    ('#', false) => template.walls.push((x, y)),
                    ('?', true) => {}
                    (_, false) => {
                        return Err(format!(
                            "{letter:?} cannot stand in a template; use # for wall or . for floor"
                        ));
                    }
                    (_, true) => {
                        return Err(format!(
                            "{letter:?} cannot stand on a rim; use . for floor or ? for anything"
                        ));
                    }
                }
            }
        }
        Ok(template)
    }
}

impl Template {
    /// The walls and floor when turned, mirrored and centred on a cell, if they stay in the frame.
    fn stamp(
        &self,
        frame: Frame,
        centre: (usize, usize),
        random: &mut Random,
    ) -> Option<(Cells, Cells)> {
        let [swap, flip_x, flip_y]: [bool; 3] = random.random();
        let cells = |offsets: &[(isize, isize)]| {
            offsets.iter().try_fold(0, |cells, &(x, y)| {
                let (x, y) = if swap { (y, x) } else { (x, y) };
                let x = centre
                    .0
                    .checked_add_signed(if flip_x { -x } else { x })
                    .filter(|&x| x < frame.width)?;
                let y = centre
                    .1
                    .checked_add_signed(if flip_y { -y } else { y })
                    .filter(|&y| y < frame.height)?;
                Some(cells | frame.cell(x, y))
            })
        };
        cells(&self.walls).zip(cells(&self.floor))
    }
}

impl Templates {
    /// A connected floor of at least `least` cells, with no dead end and no wide open space.
    pub fn room(&self, frame: Frame, least: u32, random: &mut Random) -> Option<Cells> {
        (0..TRIES_PER_ROOM).find_map(|_| {
            let largest = frame
                .regions(self.tile(frame, random)?)
                .max_by_key(|region| region.count_ones())?;
            let floor = frame.without_nooks(largest, 0);
            (floor.count_ones() >= least && !frame.has_hall(floor)).then_some(floor)
        })
    }

    fn tile(&self, frame: Frame, random: &mut Random) -> Option<Cells> {
        let (mut walls, mut floor) = (0, 0);
        for y in (1..frame.height).step_by(BLOCK) {
            for x in (1..frame.width).step_by(BLOCK) {
                let fitting = (0..TRIES_PER_BLOCK).find_map(|_| {
                    let stamp = self.0.choose(random)?.stamp(frame, (x, y), random)?;
                    (stamp.0 & floor == 0 && stamp.1 & walls == 0).then_some(stamp)
                })?;
                walls |= fitting.0;
                floor |= fitting.1;
            }
        }
        Some(floor)
    }
}
