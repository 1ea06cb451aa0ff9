//! Draws a line, adds symbols that rule out its rivals, and takes away all that do not matter.

mod clues;
mod composer;
mod rivals;
mod settings;
mod sketch;

use rand::{RngExt, SeedableRng, seq::IteratorRandom};

use self::{clues::Canvas, composer::Composer, settings::Recipe};
pub use self::{
    settings::{Choices, Settings},
    sketch::Sketch,
};
use super::{
    Clue, Lattice, Panels, Point, Witness,
    grid::Grid,
    rate::{Study, edges, shortest_line},
    solve::Search,
};
use crate::{
    Aim, Appraisal, Generated, Rejection, Request,
    search::{Budget, Exhausted, Random},
};

/// The positions that one attempt may examine.
const WORK: u64 = 2_500_000;
/// At the largest size some recipes take far longer than others, and it is quicker to try another.
const WORK_ON_ONE_OF_MANY: u64 = 1_200_000;
/// How many recipes of a space a seed tries, since some can never meet the bands.
const RECIPES: u64 = 12;
const JOINT_PANELS: usize = 3;
const TRIES_AT_A_LINE: usize = 40;

const SIZE: Rejection = Rejection::new(0, "size");
const SYMBOLS: Rejection = Rejection::new(1, "symbols");
const SOLUTIONS: Rejection = Rejection::new(2, "solutions");
const DETOUR: Rejection = Rejection::new(3, "detour");
const SYMBOL_TYPES: Rejection = Rejection::new(4, "symbol_types");
const EFFORT: Rejection = Rejection::new(5, "effort");
const TIER: Rejection = Rejection::new(6, "tier");
const RATING: Rejection = Rejection::new(7, "rating");

pub(super) fn propose(
    settings: &Settings,
    request: &Request<Witness>,
    random: &mut Random,
    budget: &Budget,
) -> Result<Generated<Witness>, Rejection> {
    let (grade, choices) = (settings.grades.at(request.source(random)), &request.variant);
    // The seed picks the recipes. If each attempt were free to, the easiest would crowd out the rest.
    let variety = if grade.has_space() && !choices.joint { RECIPES } else { 1 };
    let choice = request.seed ^ random.random_range(0..variety) << 56;
    let recipe = grade
        .recipe(choices.joint, &mut Random::seed_from_u64(choice))
        .ok_or(Rejection { setting: "recipes", ..SIZE })?
        .adapted(choices)
        .ok_or(SIZE)?;
    let (count, most) = if choices.joint { (JOINT_PANELS, 1) } else { (1, grade.solutions.most) };
    let is_one_of_many = recipe.last_resort.is_some() && variety > 1 && choices.symbols.is_empty();
    let budget = &mut budget.fork(if is_one_of_many { WORK_ON_ONE_OF_MANY } else { WORK });
    let lattice = lay_out(&recipe, grade.loose_ends.0, random);
    let line =
        draw_line(&lattice, grade.detour.least, random, budget).ok().flatten().ok_or(SIZE)?;

    let canvas = Canvas::new(&lattice, line, &settings.shapes, random);
    let mut composer = Composer::new(&canvas, count);
    let composed = composer.compose(&recipe, most, grade.detour.least, random, budget);
    let solutions = composed.map_err(|Exhausted| SIZE)?.ok_or(SYMBOLS)?;
    let puzzle = Panels::new(lattice.clone(), composer.panels(None)).map_err(|_| SYMBOLS)?;
    // Each group matters, so with one on every panel no two panels fix the line without the third.
    if puzzle.panels().iter().any(|panel| panel.symbols.len() + panel.dots.len() < 2) {
        return Err(SYMBOLS);
    }

    let study = Study::knowing(&puzzle, Some(&solutions), budget).ok_or(SIZE)?;
    let mut metrics = study.metrics(&puzzle, budget).map_err(|Exhausted| SIZE)?;
    settings.model.apply(&mut metrics);
    if !choices.joint && solutions.len() < grade.solutions.least {
        return Err(SOLUTIONS);
    }
    grade.detour.admit(metrics["detour"], DETOUR)?;
    // A player who picks the size or the symbols has set those bands aside.
    match choices.symbols.is_empty() {
        true if choices.joint => {}
        true => grade.symbol_types.admit(metrics["symbol_types"], SYMBOL_TYPES)?,
        false if !choices.is_met_by(&puzzle) => return Err(SYMBOL_TYPES),
        false => {}
    }
    if choices.symbols.is_empty() && choices.size.is_none() {
        match choices.joint {
            true => grade
                .joint_effort
                .admit(metrics["effort"], Rejection { setting: "joint_effort", ..EFFORT })?,
            false => grade.effort.admit(metrics["effort"], EFFORT)?,
        }
    }
    if *choices == Choices::default() || request.rating.is_some() {
        grade.tier.admit(metrics["tier"], TIER)?;
        request.band(grade.rating).admit(metrics["rating"], RATING)?;
    }
    // A recipe with eliminators is there to show them.
    if recipe.symbols.contains_key(&Clue::Eliminator)
        && !puzzle.panels().iter().any(|panel| Clue::Eliminator.is_on(panel))
    {
        return Err(Rejection { setting: "eliminators", ..SYMBOL_TYPES });
    }
    let solution = solutions.into_iter().min_by_key(Vec::len).ok_or(SOLUTIONS)?;
    Ok(Generated { puzzle, solution, metrics })
}

pub(super) fn appraise(settings: &Settings, puzzle: &Panels, budget: &Budget) -> Option<Appraisal> {
    let study = Study::of(puzzle, budget)?;
    let mut metrics = study.metrics(puzzle, budget).ok()?;
    settings.model.apply(&mut metrics);
    Some(Appraisal::new(metrics, study.features(puzzle), |grade| {
        let grade = &settings.grades[grade];
        let mut bands = vec![("detour", grade.detour)];
        if puzzle.panels().len() > 1 {
            bands.push(("effort", grade.joint_effort));
        } else {
            bands.extend([
                ("solutions", grade.solutions.band()),
                ("symbol_types", grade.symbol_types),
                ("effort", grade.effort),
                ("tier", grade.tier),
            ]);
        }
        bands
    }))
}

fn lay_out(recipe: &Recipe, loose_ends: f64, random: &mut Random) -> Lattice {
    let (cols, rows) = recipe.size();
    let mut lattice = Lattice { symmetry: recipe.symmetry(), ..Lattice::plain(cols, rows) };
    let corners = || {
        lattice
            .points()
            .filter(|&point| lattice.is_stop(point) && lattice.mirror(point) != Some(point))
    };
    let on_rim = |&point: &Point| lattice.is_on_rim(point);
    let (mut start, mut end) = (lattice.starts[0], lattice.ends[0]);
    if random.random_bool(loose_ends) {
        start = corners().choose(random).unwrap_or(start);
    }
    if start != lattice.starts[0] || !lattice.symmetry.is_none() {
        let is_far = |&(x, y): &Point| {
            [Some(start), lattice.mirror(start)]
                .into_iter()
                .flatten()
                .all(|from| x.abs_diff(from.0) + y.abs_diff(from.1) >= 4)
        };
        end = corners().filter(on_rim).filter(is_far).choose(random).unwrap_or(end);
    }
    let with_image = |point| [Some(point), lattice.mirror(point)].into_iter().flatten().collect();
    (lattice.starts, lattice.ends) = (with_image(start), with_image(end));
    lattice
}

/// A line that wanders, yet leaves room for rivals, and makes enough regions to put symbols in.
fn draw_line(
    lattice: &Lattice,
    detour: f64,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<Vec<Point>>, Exhausted> {
    let grid = Grid::new(lattice);
    let Some(shortest) = shortest_line(lattice, &[], budget)? else { return Ok(None) };
    let wanted_regions = (grid.cells.count_ones() as usize / 8 + 1).clamp(2, 4);
    for _ in 0..TRIES_AT_A_LINE {
        let Some(line) = Search::new(lattice, &[]).shuffled(random).best(&[], Aim::Any, budget)?
        else {
            break;
        };
        let trace = grid.trace(lattice, &line);
        let fill = f64::from(trace.covered().corners.count_ones())
            / f64::from(grid.all.corners.count_ones());
        if (0.45..=0.9).contains(&fill)
            && edges(line.len() - shortest) >= detour
            && grid.regions(grid.cells, trace.walls()).count() >= wanted_regions
        {
            return Ok(Some(line));
        }
    }
    Ok(None)
}
