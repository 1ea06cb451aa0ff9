//! What a model of a person makes of a puzzle.

use crate::{
    Difficulty, Metrics,
    bounds::Band,
    rating::{INTEREST, RATING},
};

/// What was measured on a puzzle, and where that puts it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Appraisal {
    /// The measurements.
    pub metrics: Metrics,
    /// How hard a person should find it. Grade N is the ratings from N − 0.5 to N + 0.5.
    pub rating: f64,
    /// Higher for a puzzle that people should like more. Each kind has its own scale.
    pub interest: f64,
    /// The ideas that its solution needs, out of [`Kind::FEATURES`](crate::Kind::FEATURES).
    pub features: Vec<&'static str>,
    /// The grade nearest to its rating.
    pub grade: Difficulty,
    /// The metrics for which the generator would turn it away from that grade.
    pub misses: Vec<&'static str>,
}

impl Appraisal {
    pub(crate) fn new(
        metrics: Metrics,
        features: Vec<&'static str>,
        bands: impl FnOnce(Difficulty) -> Vec<(&'static str, Band)>,
    ) -> Self {
        let (rating, interest) = (metrics[RATING], metrics[INTEREST]);
        let grade = Difficulty::nearest(rating);
        let misses = bands(grade)
            .into_iter()
            .filter(|&(name, band)| band.miss(metrics[name]) > 0.0)
            .map(|(name, _)| name)
            .collect();
        Self { metrics, rating, interest, features, grade, misses }
    }
}
