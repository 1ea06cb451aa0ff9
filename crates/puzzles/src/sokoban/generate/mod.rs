//! Level generation: a method drafts a room, and the solver then measures it against the grade.

mod digging;
mod given_room;
mod measure;
mod reverse;
mod room;
mod templates;

use serde::Deserialize;

pub use self::given_room::furnish;
use super::{Level, Sokoban};
use crate::{
    Appraisal, Difficulty, Generated, Rejection,
    bounds::{Band, Span, Within},
    grade::Grades,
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

/// The contents of `rules/sokoban.ron`.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub(super) grades: Grades<Grade>,
    templates: templates::Templates,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Grade {
    method: Method,
    boxes: Span<1, MAX_BOXES>,
    pushes: Band,
    box_changes: Band,
    effort: Band,
    idle_floor: Within<0, 120>,
    pub attempts: Within<1, 10_000>,
}

#[derive(Debug, PartialEq, Deserialize)]
enum Method {
    Templates(reverse::Settings),
    TreeSearch(digging::Settings),
}

pub(super) fn propose(
    settings: &Settings,
    difficulty: Difficulty,
    random: &mut Random,
    budget: &Budget,
) -> Result<Generated<Sokoban>, Rejection> {
    let grade = &settings.grades[difficulty];
    let boxes = grade.boxes.draw(random);
    let draft = match &grade.method {
        Method::Templates(method) => {
            reverse::draft(method, &settings.templates, boxes, grade.pushes, random, budget)?
        }
        Method::TreeSearch(method) => digging::draft(method, boxes, grade.pushes, random, budget)?,
    };
    measure::judge(draft, grade, budget)
}

pub(super) fn appraise(settings: &Settings, level: &Level, budget: &Budget) -> Option<Appraisal> {
    let metrics = measure::solved(level.clone(), &mut budget.fork(u64::MAX))?.metrics;
    Some(Appraisal::new(metrics, |grade| {
        let Grade { pushes, box_changes, effort, .. } = settings.grades[grade];
        vec![("pushes", pushes), ("box_changes", box_changes), ("effort", effort)]
    }))
}
