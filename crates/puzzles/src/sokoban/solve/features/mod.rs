//! Feature space search, after Yaron Shoham's solver Festival.
//!
//! A move is a whole trip of one box. Each position has a few small features, and the search takes
//! turns among all the combinations of them that it has met. A scout first works from the other
//! end of the level, and its best line, reversed, is the plan. Nothing here is exhaustive, so it
//! never shows a level to be unsolvable.

mod deadlock;
mod expedition;
mod moves;
mod plan;
mod reach;
mod score;
mod search;
mod style;
mod terrain;

pub(super) use self::terrain::Terrain;
use self::{deadlock::Deadlocks, expedition::Expedition, search::Means, style::Style};
use super::trips::Trip;
use crate::search::{Budget, Exhausted};

/// The work of each short expedition in the first round of the styles. Later ones get more.
const SHORT: u64 = 300_000;

/// One expedition after another, which share what they learn of deadlocks.
pub(super) struct Campaign<'a> {
    terrain: &'a Terrain,
    deadlocks: Deadlocks,
    /// With the work that it may do.
    current: Option<(Expedition<'a>, u64)>,
    schedule: Box<dyn Iterator<Item = (Style, u64)> + Send>,
}

impl<'a> Campaign<'a> {
    /// The usual style for as long as it lasts, then short expeditions.
    pub fn patient(terrain: &'a Terrain) -> Self {
        Self::new(terrain, [(Style::USUAL, u64::MAX)].into_iter().chain(short_ones(1_000)))
    }

    pub fn restless(terrain: &'a Terrain) -> Self {
        Self::new(terrain, short_ones(0))
    }

    fn new(
        terrain: &'a Terrain,
        schedule: impl Iterator<Item = (Style, u64)> + Send + 'static,
    ) -> Self {
        Self {
            terrain,
            deadlocks: Deadlocks::new(&terrain.floor),
            current: None,
            schedule: Box::new(schedule),
        }
    }

    pub fn bytes(&self) -> usize {
        self.deadlocks.bytes()
            + self.current.as_ref().map_or(0, |(expedition, _)| expedition.bytes())
    }

    /// The share of its plan that the present expedition has got through.
    pub fn progress(&self) -> f32 {
        self.current.as_ref().map_or(0.0, |(expedition, _)| expedition.progress())
    }

    /// Frees the memory of the present expedition.
    pub fn give_up(&mut self) {
        (self.current, self.deadlocks) = (None, Deadlocks::new(&self.terrain.floor));
    }

    /// Examines a position or two, and returns a solution if that finds one.
    pub fn advance(&mut self, budget: &mut Budget) -> Result<Option<Vec<Trip>>, Exhausted> {
        let means = &mut Means { deadlocks: &mut self.deadlocks, budget };
        self.current.take_if(|(expedition, work)| expedition.is_over || expedition.spent > *work);
        if let Some((expedition, _)) = &mut self.current {
            return expedition.advance(means);
        }
        let (style, work) = self.schedule.next().ok_or(Exhausted)?;
        self.current = Some((Expedition::new(self.terrain, style, means)?, work));
        Ok(None)
    }
}

fn short_ones(first: u64) -> impl Iterator<Item = (Style, u64)> {
    (0..).map(move |index| (Style::number(first + index), SHORT * (1 + index / 8)))
}
