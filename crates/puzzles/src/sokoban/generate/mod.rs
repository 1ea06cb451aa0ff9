//! Level generation: a method drafts a room, and the solver then measures it against the grade.

mod carving;
mod digging;
mod given_room;
mod labour;
mod measure;
mod reverse;
mod room;
mod sketch;
mod templates;

use rand::RngExt;
use serde::Deserialize;

pub use self::{given_room::furnish, sketch::Sketch};
use super::{Level, Sokoban, rate};
use crate::{
    Appraisal, Generated, Rejection, Request,
    bounds::{Band, Span, Within},
    grade::Grades,
    rating::{Model, Rated},
    search::{Budget, Random},
};

const MAX_BOXES: u32 = 8;

// The checks that an attempt meets, in order.
const NO_ROOM: Rejection = Rejection::new(0, "method");
const BOXES: Rejection = Rejection::new(1, "boxes");
const SOLVER_GAVE_UP: Rejection = Rejection::new(2, "effort");
const PUSHES: Rejection = Rejection::new(3, "pushes");
const BOX_CHANGES: Rejection = Rejection::new(4, "box_changes");
const EFFORT: Rejection = Rejection::new(5, "effort");
const IDLE_FLOOR: Rejection = Rejection::new(6, "idle_floor");
const RATING: Rejection = Rejection::new(7, "rating");

/// The contents of `rules/sokoban.ron`.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub(super) grades: Grades<Grade>,
    templates: templates::Templates,
    #[serde(default)]
    model: Model<Sokoban>,
}

impl Rated for Sokoban {
    const TERMS: &'static [&'static str] = &rate::TERMS;

    fn model(settings: &Settings) -> &Model<Self> {
        &settings.model
    }
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Grade {
    method: Method,
    /// Each attempt draws one of these or `method`.
    #[serde(default)]
    other_methods: Vec<Method>,
    boxes: Span<1, MAX_BOXES>,
    #[serde(default)]
    rating: Band,
    pushes: Band,
    #[serde(default)]
    box_changes: Band,
    #[serde(default)]
    effort: Band,
    idle_floor: Within<0, 120>,
    #[serde(default)]
    drop_idle_boxes: bool,
    #[serde(default)]
    pub candidates: Within<1, 100>,
    pub attempts: Within<1, 10_000>,
}

#[derive(Debug, PartialEq, Deserialize)]
enum Method {
    Carved(carving::Settings),
    Templates(reverse::Settings),
    TreeSearch(digging::Settings),
}

pub(super) fn propose(
    settings: &Settings,
    request: &Request<Sokoban>,
    random: &mut Random,
    budget: &Budget,
) -> Result<Generated<Sokoban>, Rejection> {
    let grade = settings.grades.at(request.source(random));
    let boxes = grade.boxes.draw(random);
    let method = grade.other_methods.get(random.random_range(0..=grade.other_methods.len()));
    let draft = match method.unwrap_or(&grade.method) {
        Method::Carved(method) => carving::draft(method, boxes, grade.pushes, random, budget)?,
        Method::Templates(method) => {
            reverse::draft(method, &settings.templates, boxes, grade.pushes, random, budget)?
        }
        Method::TreeSearch(method) => digging::draft(method, boxes, grade.pushes, random, budget)?,
    };
    let mut made = measure::judge(draft, grade, budget)?;
    rate::add_play(&made.puzzle, &made.solution, &mut made.metrics, budget).map_err(|_| RATING)?;
    settings.model.apply(&mut made.metrics);
    request.band(grade.rating).admit(made.metrics[RATING.setting], RATING)?;
    Ok(made)
}

pub(super) fn appraise(settings: &Settings, level: &Level, budget: &Budget) -> Option<Appraisal> {
    let (solution, mut metrics) = rate::solved(level, budget)?;
    rate::add_play(level, &solution, &mut metrics, budget).ok()?;
    settings.model.apply(&mut metrics);
    Some(Appraisal::new(metrics, rate::features(level, &solution, budget).ok()?, |grade| {
        let Grade { pushes, box_changes, effort, .. } = settings.grades[grade];
        vec![("pushes", pushes), ("box_changes", box_changes), ("effort", effort)]
    }))
}
