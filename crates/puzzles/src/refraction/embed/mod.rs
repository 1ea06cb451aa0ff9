//! Giving a mission its place on the grid.

mod constraints;
mod depth_first;

use std::collections::BTreeSet;

use itertools::Itertools;
use rand::seq::{IndexedRandom, SliceRandom};
use serde::Deserialize;

use super::{
    Cell, Device, Layout, Level, Mission, Piece, Sides, Stance,
    rules::{self, MAX_TRAY},
};
use crate::{
    Direction,
    search::{Budget, Exhausted, Random},
};

const SIDE: u8 = 10;

/// Rules for the look of a level and of the solution that it is built around.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Style {
    /// Left and right halves differ by at most one device, and so do top and bottom.
    /// To forbid it is to ask for neither.
    pub balance: Stance,
    /// The blockers are their own mirror image from left to right.
    pub symmetric_blockers: Stance,
    /// Some beam joins two pieces that touch.
    pub abutting_pieces: Stance,
    /// Two of the mission's beams cross.
    pub crossing_beams: Stance,
}

/// Where a mission's devices and blockers stand on a grid of 10 by 10.
#[derive(Clone, Debug, PartialEq)]
pub struct Embedding<'a> {
    mission: &'a Mission,
    cells: Vec<Cell>,
    blockers: Vec<Cell>,
}

impl Mission {
    /// Embeds by randomized depth-first search with geometric restarts.
    /// `None` is a proof that the mission cannot be embedded.
    ///
    /// # Errors
    ///
    /// If the budget runs out first, which proves nothing.
    pub fn embed_depth_first(
        &self,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Embedding<'_>>, Exhausted> {
        if self.is_plainly_impossible() {
            return Ok(None);
        }
        let cells = depth_first::place(self, random, budget)?;
        Ok(cells.map(|cells| Embedding {
            mission: self,
            blockers: scatter(self, &cells, false, random),
            cells,
        }))
    }

    /// Embeds with the SAT solver. `None` is a proof that it cannot be done in this style.
    ///
    /// # Errors
    ///
    /// If the budget runs out first, which proves nothing.
    pub fn embed_in_style(
        &self,
        style: Style,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<Embedding<'_>>, Exhausted> {
        if self.is_plainly_impossible() {
            return Ok(None);
        }
        Ok(constraints::place(self, style, random, budget)?.map(|(cells, proven)| {
            // The solver's own blockers huddle, so they only serve if a scattering breaks the style.
            let scattered =
                scatter(self, &cells, style.symmetric_blockers == Stance::Required, random);
            let is_symmetric = scattered.iter().all(|&cell| scattered.contains(&mirrored(cell)));
            let blockers = if is_symmetric && style.symmetric_blockers == Stance::Forbidden {
                proven
            } else {
                scattered
            };
            Embedding { mission: self, cells, blockers }
        }))
    }

    fn is_plainly_impossible(&self) -> bool {
        self.has_short_cycle()
            || self.devices.len().saturating_add(self.blockers) > usize::from(SIDE * SIDE)
    }
}

fn mirrored((x, y): Cell) -> Cell {
    (SIDE - 1 - x, y)
}

/// The way from one cell to another in its row or column.
fn heading(from: Cell, to: Cell) -> Option<Direction> {
    let delta = (to.0.cmp(&from.0) as i32, to.1.cmp(&from.1) as i32);
    Direction::ALL.into_iter().find(|way| way.delta() == delta)
}

/// The cells from one to another in its row or column, with both.
fn span(from: Cell, to: Cell) -> impl Iterator<Item = Cell> {
    (from.0.min(to.0)..=from.0.max(to.0)).cartesian_product(from.1.min(to.1)..=from.1.max(to.1))
}

fn scatter(mission: &Mission, cells: &[Cell], in_pairs: bool, random: &mut Random) -> Vec<Cell> {
    let used: BTreeSet<Cell> =
        mission.beams.iter().flat_map(|&(from, to)| span(cells[from], cells[to])).collect();
    let group = |cell| if in_pairs { vec![cell, mirrored(cell)] } else { vec![cell] };
    let leaders = rules::cells((if in_pairs { SIDE / 2 } else { SIDE }, SIDE));
    let mut groups = leaders
        .map(group)
        .filter(|group| group.iter().all(|cell| !used.contains(cell)))
        .collect_vec();
    groups.shuffle(random);
    groups.into_iter().flatten().take(mission.blockers).collect()
}

/// The device, facing any way that gives it at least these inputs and outputs.
fn face(device: Device, inputs: Sides, outputs: Sides, random: &mut Random) -> Option<Piece> {
    let all = (0..16).cartesian_product(0..16).map(|(inputs, outputs)| Piece {
        device,
        inputs: Sides(inputs),
        outputs: Sides(outputs),
    });
    let fits = |piece: &Piece| {
        (piece.inputs.count(), piece.outputs.count()) == device.ports()
            && inputs.0 & !piece.inputs.0 == 0
            && outputs.0 & !piece.outputs.0 == 0
            && piece.check().is_ok()
    };
    all.filter(fits).collect_vec().choose(random).copied()
}

impl Embedding<'_> {
    /// The cell of each of the mission's devices.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The level with its tray shuffled, and the solution. It is `None` if the mission has more
    /// pieces than a level may. Targets have one input, so no wasted beam can spoil one.
    pub fn level(&self, random: &mut Random) -> Option<(Level, Layout)> {
        let Self { mission, cells, blockers } = self;
        let mut pieces: Vec<(Option<Cell>, Piece)> =
            blockers.iter().map(|&cell| (Some(cell), Piece::BLOCKER)).collect();
        for (node, &device) in mission.devices.iter().enumerate() {
            let towards = |other: usize| heading(cells[node], cells[other]);
            let inputs = mission
                .beams
                .iter()
                .filter(|beam| beam.1 == node)
                .filter_map(|beam| towards(beam.0))
                .collect();
            let outputs = mission
                .beams
                .iter()
                .filter(|beam| beam.0 == node)
                .filter_map(|beam| towards(beam.1))
                .collect();
            pieces.push((Some(cells[node]), face(device, inputs, outputs, random)?));
        }
        for &device in mission.distractors.iter().take(MAX_TRAY + 1) {
            pieces.push((None, face(device, Sides(0), Sides(0), random)?));
        }
        pieces.shuffle(random);
        let (fixed, mut loose): (Vec<_>, Vec<_>) =
            pieces.into_iter().partition(|(_, piece)| piece.device.class().is_fixed());
        loose.sort_by_key(|(_, piece)| piece.device);
        let fixed = fixed
            .into_iter()
            .filter_map(|(cell, piece)| cell.map(|(x, y)| ((x.into(), y.into()), piece)))
            .collect();
        let (layout, tray) = loose.into_iter().unzip();
        Some((
            Level::new((SIDE.into(), SIDE.into()), mission.like_denominators, fixed, tray).ok()?,
            layout,
        ))
    }
}
