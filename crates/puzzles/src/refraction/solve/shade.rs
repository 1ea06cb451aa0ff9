//! Blocks stray beams with pieces that feed no target.

use std::collections::BTreeSet;

use super::sight::{self, Cells};
use crate::{
    Direction,
    refraction::{Cell, Flow, Layout, Level},
    search::{Budget, Exhausted},
};

/// Tracing the light takes about as long as this many positions of a search.
const WORK_PER_TRACE: u64 = 4;

/// Adds pieces on `free` cells until no light enters the `dark` inputs, and says whether it could.
pub(super) fn shade(
    level: &Level,
    layout: &mut Layout,
    avoided: &[usize],
    dark: &[(Cell, Direction)],
    mut free: Cells,
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    budget.spend(WORK_PER_TRACE)?;
    let flow = Flow::trace(level, layout);
    // An input stays lit unless one of the cells that decide its beam is filled.
    let remedies = |&(cell, side): &(Cell, Direction)| {
        flow.entering(cell, side)?;
        let mut cells = BTreeSet::new();
        flow.upstream(cell, side, &mut cells, &mut Vec::new());
        cells.retain(|&cell| free & sight::only(cell) != 0);
        Some(cells)
    };
    let Some(cells) = dark.iter().filter_map(remedies).min_by_key(BTreeSet::len) else {
        return Ok(true);
    };
    let mut idle: Vec<usize> = (0..layout.len())
        .filter(|piece| layout[*piece].is_none() && !avoided.contains(piece))
        .collect();
    idle.sort_by_key(|&piece| level.tray[piece]);
    idle.dedup_by_key(|piece| level.tray[*piece]);
    for cell in cells {
        // Once every piece has failed on a cell, it can stay empty.
        free ^= sight::only(cell);
        for &piece in &idle {
            layout[piece] = Some(cell);
            if shade(level, layout, avoided, dark, free, budget)? {
                return Ok(true);
            }
            layout[piece] = None;
        }
    }
    Ok(false)
}
