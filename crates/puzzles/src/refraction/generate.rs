//! Makes a mission, embeds it, and keeps the level only if its concept cannot be avoided.

use rand::{RngExt, seq::IndexedRandom};
use serde::Deserialize;

use super::{
    Bounds, Brief, Class, Expression, Level, Mission, Refraction, Style,
    mission::Grammar,
    mistakes::{self, Mistake},
    rate::{self, NEEDS, Study, is_unavoidable},
    solve,
};
use crate::{
    Appraisal, Generated, Rejection, Request,
    bounds::{Band, Span, Within},
    grade::Grades,
    rating::{Model, Rated},
    search::{Budget, Random},
};

/// The work that each stage of an attempt may take.
const WORK: u64 = 150_000;

const MISSION: Rejection = Rejection::new(0, "mission");
const EMBEDDING: Rejection = Rejection::new(1, "embedding");
const TRAY: Rejection = Rejection::new(2, "distractors");
const CONCEPT: Rejection = Rejection::new(3, "concept");
const PIECES: Rejection = Rejection::new(4, "pieces");
const RATING: Rejection = Rejection::new(5, "rating");

/// The contents of `rules/refraction.ron`.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub(super) like_denominators: bool,
    pub(super) grades: Grades<Grade>,
    #[serde(default)]
    model: Model<Refraction>,
}

impl Rated for Refraction {
    const TERMS: &'static [&'static str] = &rate::TERMS;

    fn model(settings: &Settings) -> &Model<Self> {
        &settings.model
    }
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Grade {
    concept: Concept,
    #[serde(default)]
    expressions: Vec<Vec<Expression>>,
    sums: Option<Grammar>,
    benders: Span<0, 12>,
    distractors: Span<0, 12>,
    #[serde(default)]
    distractor_types: Vec<Class>,
    #[serde(default)]
    mistakes: Vec<Mistake>,
    blockers: Span<0, 60>,
    mission: MissionTool,
    embedding: EmbeddingTool,
    pieces: Band,
    #[serde(default)]
    rating: Band,
    #[serde(default)]
    pub candidates: Within<1, 100>,
    pub attempts: Within<1, 1_000>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
enum Concept {
    Bend,
    Split,
    Add,
    CommonDenominator,
    AllTogether,
}

impl Concept {
    /// The classes that every solution must send light through.
    fn classes(self) -> &'static [Class] {
        match self {
            Self::Bend => &[Class::Bender],
            Self::Split => &[Class::Splitter],
            Self::Add => &[Class::Combiner],
            Self::CommonDenominator => &[Class::Expander, Class::Combiner],
            Self::AllTogether => {
                &[Class::Expander, Class::Combiner, Class::Splitter, Class::Bender]
            }
        }
    }
}

#[derive(Debug, PartialEq, Deserialize)]
enum MissionTool {
    Pipeline,
    Constraints(Box<Bounds>),
}

#[derive(Debug, PartialEq, Deserialize)]
enum EmbeddingTool {
    DepthFirst,
    Constraints(Style),
}

pub(super) fn propose(
    settings: &Settings,
    request: &Request<Refraction>,
    random: &mut Random,
    budget: &Budget,
) -> Result<Generated<Refraction>, Rejection> {
    let grade = settings.grades.at(request.source(random));
    let expressions = match &grade.sums {
        Some(grammar) if grade.expressions.is_empty() || random.random() => {
            grammar.draw(random).ok_or(Rejection { setting: "sums", ..MISSION })?
        }
        _ => grade.expressions.choose(random).cloned().unwrap_or_default(),
    };
    let distractors = grade.distractors.draw(random);
    let brief = Brief {
        expressions,
        benders: grade.benders.draw(random),
        distractors: if grade.mistakes.is_empty() { distractors } else { 0 },
        distractor_classes: grade.distractor_types.clone(),
        blockers: grade.blockers.draw(random),
        like_denominators: settings.like_denominators,
    };
    let mission = match &grade.mission {
        MissionTool::Pipeline => Ok(Mission::construct(&brief, random)),
        MissionTool::Constraints(bounds) => {
            Mission::constrain(&brief, bounds, random, &mut budget.fork(WORK))
        }
    };
    let mission = mission.ok().flatten().ok_or(MISSION)?;
    let embedding = match grade.embedding {
        EmbeddingTool::DepthFirst => mission.embed_depth_first(random, &mut budget.fork(WORK / 20)),
        EmbeddingTool::Constraints(style) => {
            mission.embed_in_style(style, random, &mut budget.fork(WORK))
        }
    };
    let bare = embedding.ok().flatten().ok_or(EMBEDDING)?.level(random).ok_or(TRAY)?;
    let (level, intended) =
        mistakes::add(bare, &grade.mistakes, distractors, random).ok_or(TRAY)?;

    let mut proving = budget.fork(WORK);
    for &class in grade.concept.classes() {
        if is_unavoidable(&level, class, &mut proving) != Ok(true) {
            return Err(CONCEPT);
        }
    }
    let study = Study::of(&level, &budget.fork(WORK)).filter(|study| study.is_shortest);
    let mut metrics = study.ok_or(PIECES)?.metrics(&level);
    settings.model.apply(&mut metrics);
    grade.pieces.admit(metrics["pieces"], PIECES)?;
    request.band(grade.rating).admit(metrics["rating"], RATING)?;
    // The intended solution is the one in the designer's style.
    let solution = solve::moves_between(&level, &vec![None; intended.len()], &intended);
    Ok(Generated { puzzle: level, solution, metrics })
}

pub(super) fn appraise(settings: &Settings, level: &Level, budget: &Budget) -> Option<Appraisal> {
    let study = Study::of(level, budget)?;
    let (mut metrics, features) = (study.metrics(level), study.features(level, budget).ok()?);
    settings.model.apply(&mut metrics);
    for ((_, name), feature) in NEEDS.into_iter().zip(rate::FEATURES) {
        metrics.insert(name, features.contains(&feature).into());
    }
    Some(Appraisal::new(metrics, features, |grade| {
        let grade = &settings.grades[grade];
        let needed = NEEDS.into_iter().filter(|(class, _)| grade.concept.classes().contains(class));
        let bands = needed.map(|(_, name)| (name, Band { least: 1.0, ..Band::default() }));
        bands.chain([("pieces", grade.pieces)]).collect()
    }))
}
