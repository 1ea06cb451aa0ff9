//! The grade of a puzzle that no generator made.

use crate::{Difficulty, Metrics, bounds::Band};

/// What was measured on a puzzle, and where that puts it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Appraisal {
    /// The measurements.
    pub metrics: Metrics,
    /// The highest grade whose bands it meets, or else the one that it misses by least.
    pub grade: Difficulty,
    /// The metrics that lie outside that grade's bands.
    pub misses: Vec<&'static str>,
}

impl Appraisal {
    pub(crate) fn new(
        metrics: Metrics,
        bands: impl Fn(Difficulty) -> Vec<(&'static str, Band)>,
    ) -> Self {
        // Metrics differ in scale, so a miss counts by its ratio.
        let miss = |&(name, band): &(&str, Band)| {
            let value = metrics[name];
            ((1.0 + value) / (1.0 + value.clamp(band.least, band.most))).ln().abs()
        };
        let misfit = |grade: &Difficulty| bands(*grade).iter().map(miss).sum::<f64>();
        let grade =
            Difficulty::ALL.into_iter().rev().min_by(|a, b| misfit(a).total_cmp(&misfit(b)));
        let grade = grade.unwrap_or_default();
        let misses =
            bands(grade).iter().filter(|band| miss(band) > 0.0).map(|band| band.0).collect();
        Self { metrics, grade, misses }
    }
}
