//! Makes a mission, embeds it, and keeps the level only if its concept cannot be avoided.

use rand::seq::IndexedRandom;
use serde::Deserialize;

use super::{Bounds, Brief, Class, Expression, Level, Mission, Query, Refraction, Style, solve};
use crate::{
    Appraisal, Difficulty, Generated, Metrics, Rejection,
    bounds::{Band, Span, Within},
    grade::Grades,
    search::{Budget, Exhausted, Random},
};

/// The work that each stage of an attempt may take.
const WORK: u64 = 150_000;

const MISSION: Rejection = Rejection::new(0, "mission");
const EMBEDDING: Rejection = Rejection::new(1, "embedding");
const TRAY: Rejection = Rejection::new(2, "distractors");
const CONCEPT: Rejection = Rejection::new(3, "concept");
const PIECES: Rejection = Rejection::new(4, "pieces");

/// The contents of `rules/refraction.ron`.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    like_denominators: bool,
    pub(super) grades: Grades<Grade>,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Grade {
    concept: Concept,
    #[serde(default)]
    expressions: Vec<Vec<Expression>>,
    benders: Span<0, 12>,
    distractors: Span<0, 12>,
    distractor_types: Vec<Class>,
    blockers: Span<0, 60>,
    mission: MissionTool,
    embedding: EmbeddingTool,
    pieces: Band,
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
    difficulty: Difficulty,
    random: &mut Random,
    budget: &Budget,
) -> Result<Generated<Refraction>, Rejection> {
    let grade = &settings.grades[difficulty];
    let brief = Brief {
        expressions: grade.expressions.choose(random).cloned().unwrap_or_default(),
        benders: grade.benders.draw(random),
        distractors: grade.distractors.draw(random),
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
    let (level, intended) = embedding.ok().flatten().ok_or(EMBEDDING)?.level(random).ok_or(TRAY)?;

    let mut proving = budget.fork(WORK);
    for &class in grade.concept.classes() {
        if is_unavoidable(&level, class, &mut proving) != Ok(true) {
            return Err(CONCEPT);
        }
    }
    let mut measuring = budget.fork(WORK);
    let fewest = solve::fewest(&level, intended.clone(), &mut measuring).map_err(|_| PIECES)?;
    let pieces = fewest.iter().flatten().count() as f64;
    grade.pieces.admit(pieces, PIECES)?;
    let metrics = Metrics::from([
        ("pieces", pieces),
        ("tray", level.tray.len() as f64),
        ("effort", measuring.spent() as f64),
    ]);
    // The intended solution is the one in the designer's style.
    let solution = solve::moves_between(&level, &vec![None; intended.len()], &intended);
    Ok(Generated { puzzle: level, solution, metrics })
}

fn is_unavoidable(level: &Level, class: Class, budget: &mut Budget) -> Result<bool, Exhausted> {
    let shortcut = Query { avoid_patterns: vec![vec![class]], ..Query::default() };
    Ok(solve(level, &shortcut, budget)?.is_none())
}

pub(super) fn appraise(settings: &Settings, level: &Level, budget: &Budget) -> Option<Appraisal> {
    const NEEDS: [(Class, &str); 4] = [
        (Class::Bender, "needs_bender"),
        (Class::Splitter, "needs_splitter"),
        (Class::Combiner, "needs_combiner"),
        (Class::Expander, "needs_expander"),
    ];
    let budget = &mut budget.fork(u64::MAX);
    let any = solve(level, &Query::default(), budget).ok()??;
    let pieces = solve::fewest(level, any, budget).ok()?.iter().flatten().count();
    let mut metrics = Metrics::from([("pieces", pieces as f64), ("tray", level.tray.len() as f64)]);
    for (class, name) in NEEDS {
        metrics.insert(name, is_unavoidable(level, class, budget).ok()?.into());
    }
    Some(Appraisal::new(metrics, |grade| {
        let grade = &settings.grades[grade];
        let needed = NEEDS.into_iter().filter(|(class, _)| grade.concept.classes().contains(class));
        let bands = needed.map(|(_, name)| (name, Band { least: 1.0, ..Band::default() }));
        bands.chain([("pieces", grade.pieces)]).collect()
    }))
}
