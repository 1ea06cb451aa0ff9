//! Small panels for lessons.

use serde::Deserialize;

use super::{
    JOINT_PANELS, clues::Canvas, composer::Composer, draw_line, lay_out, settings::Recipe,
};
use crate::{
    bounds::Within,
    search::{Budget, Random},
    witness::{Panels, Point, Settings},
};

/// The bounds of a small panel.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sketch {
    recipe: Recipe,
    /// The most lines that may solve it.
    #[serde(default)]
    solutions: Within<1, 50>,
    #[serde(default)]
    panels: Within<1, { JOINT_PANELS as u32 }>,
}

impl Sketch {
    pub(in crate::witness) fn draft(
        &self,
        settings: &Settings,
        random: &mut Random,
        budget: &Budget,
    ) -> Option<(Panels, Vec<Point>)> {
        let (lattice, budget) = (lay_out(&self.recipe, 0.3, random), &mut budget.clone());
        let line = draw_line(&lattice, 0.0, random, budget).ok()??;
        let canvas = Canvas::new(&lattice, line, &settings.shapes, random);
        let mut composer = Composer::new(&canvas, self.panels.get());
        let solutions =
            composer.compose(&self.recipe, self.solutions.get(), 0.0, random, budget).ok()??;
        let panels = composer.panels(None);
        if panels.contains(&Default::default()) {
            return None;
        }
        Some((
            Panels::new(lattice.clone(), panels).ok()?,
            solutions.into_iter().min_by_key(Vec::len)?,
        ))
    }
}
