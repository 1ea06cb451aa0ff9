//! Expressive range: how many samples fall in each bin of two measures.

use std::collections::BTreeMap;

use puzzles::maps::{Fitness, Run, Settings};

/// Equal bins along one measure. Values beyond the ends go in the outermost.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub name: String,
    pub least: f64,
    pub step: f64,
    pub bins: usize,
}

impl Axis {
    /// At most about `bins` bins of a round width that cover `least` to `most`.
    pub fn covering(name: &str, least: f64, most: f64, is_whole: bool, bins: usize) -> Self {
        let rough = ((most - least) / bins as f64).max(if is_whole { 1.0 } else { 0.001 });
        let power = 10_f64.powf(rough.log10().floor());
        let step =
            [1.0, 2.0, 5.0].map(|digit| digit * power).into_iter().find(|&step| step >= rough);
        let step = step.unwrap_or(10.0 * power);
        let least = (least / step).floor() * step;
        Self { name: name.into(), least, step, bins: ((most - least) / step) as usize + 1 }
    }

    pub fn bin(&self, value: f64) -> usize {
        (((value - self.least) / self.step + 1e-9) as usize).min(self.bins - 1)
    }

    /// The lowest value of a bin.
    pub fn label(&self, bin: usize) -> String {
        (((self.least + self.step * bin as f64) * 1000.0).round() / 1000.0).to_string()
    }

    /// The bins that have room for a label.
    pub fn ticks(&self) -> impl Iterator<Item = usize> {
        (0..self.bins).step_by(self.bins.div_ceil(6))
    }
}

pub struct HeatMap {
    pub across: Axis,
    pub up: Axis,
    /// The indices of the samples in each bin that has any.
    pub bins: BTreeMap<(usize, usize), Vec<usize>>,
}

impl HeatMap {
    pub fn new(across: Axis, up: Axis, samples: impl Iterator<Item = (usize, [f64; 2])>) -> Self {
        let mut bins = BTreeMap::<_, Vec<_>>::new();
        for (index, [x, y]) in samples {
            bins.entry((across.bin(x), up.bin(y))).or_default().push(index);
        }
        Self { across, up, bins }
    }

    pub fn fullest(&self) -> usize {
        self.bins.values().map(Vec::len).max().unwrap_or(0)
    }

    /// Each bin that has samples, their number, and how dark to draw it, up to 1.
    pub fn shades(&self) -> impl Iterator<Item = ((usize, usize), usize, f32)> {
        let fullest = self.fullest() as f32;
        self.bins.iter().map(move |(&bin, samples)| {
            (bin, samples.len(), 0.2 + 0.8 * (samples.len() as f32 / fullest).sqrt())
        })
    }
}

/// The solved maps by the two measures that the fitness cares least about.
pub fn map_range<'a>(
    settings: &Settings,
    fitness: Fitness,
    runs: impl Iterator<Item = &'a Run>,
) -> HeatMap {
    const BINS: usize = 22;
    let (tiles, weights) = ((settings.size().0 * settings.size().1) as f64, fitness.weights());
    let axes = [
        Axis::covering("empty tiles", 0.0, tiles, true, BINS),
        Axis::covering("path", 0.0, (1.65 * f64::from(settings.path())).floor(), true, BINS),
        Axis::covering("regions", 1.0, (0.21 * tiles).ceil(), true, BINS),
    ];
    let left_out = (0..3).max_by(|&a, &b| weights[a].total_cmp(&weights[b])).unwrap_or(2);
    let shown = [[1, 2], [0, 2], [0, 1]][left_out];
    let place = |(index, run): (usize, &Run)| {
        let measures = [run.measures.empty, run.measures.path, run.measures.regions];
        run.is_solved().then(|| (index, shown.map(|measure| f64::from(measures[measure]))))
    };
    HeatMap::new(axes[shown[0]].clone(), axes[shown[1]].clone(), runs.enumerate().filter_map(place))
}
