//! The inner generator: dungeons that meet every constraint of a genotype, and can be won.
//!
//! It is a purpose-built search in three stages. `layout` digs rooms and corridors, `furnish`
//! moves monsters, traps and buffs until the solver is content, and `conceal` hides the traps fairly.

mod conceal;
mod furnish;
mod layout;
mod sketch;

use rand::{SeedableRng, seq::IndexedRandom};

pub use self::sketch::Sketch;
use super::{Dungeon, Genotype, Hero, Settings, measure, settings::Bands, solve};
use crate::{
    Difficulty, Generated, Rejection, Request,
    bounds::Band,
    rating::INTEREST,
    search::{Budget, Random},
};

/// The tries at a first dungeon, and the mean tries at each once there is one.
const PATIENCE: usize = 8;

/// The situations that the solver may examine for one measurement.
const MAX_EFFORT: u64 = 4_000;

const NO_LAYOUT: Rejection = Rejection::new(0, "genotypes");
const TOO_INTRICATE: Rejection = Rejection::new(1, "monsters");
const UNWINNABLE: Rejection = Rejection::new(2, "health");

/// Up to `count` different dungeons of a genotype; none if none was found.
///
/// Each is connected, meets every gene (`steps` is a minimum), lies in the bands of `grade` but for
/// `rating` and `steps`, and comes with a solution that needs no guess.
pub fn express(
    settings: &Settings,
    grade: Option<Difficulty>,
    genotype: &Genotype,
    count: usize,
    seed: u64,
    budget: &Budget,
) -> Vec<Generated<Dungeon>> {
    if !genotype.is_valid() {
        return Vec::new();
    }
    let random = &mut Random::seed_from_u64(seed);
    several(settings, &settings.bands(grade), genotype, count, random, budget).unwrap_or_default()
}

/// The most interesting of several dungeons from one of the grade's genotypes.
pub(super) fn propose(
    settings: &Settings,
    request: &Request<Dungeon>,
    random: &mut Random,
    budget: &Budget,
) -> Result<Generated<Dungeon>, Rejection> {
    let grade = settings.grades.at(request.source(random));
    let mut bands = Bands { rating: request.band(grade.bands.rating), ..grade.bands };
    if let Some(share) = grade.greedy_wins.filter(|_| request.rating.is_none()) {
        let wins = f64::from(evenly_spread(request.seed) < share.0);
        bands.greedy = Band { least: wins, most: wins };
    }
    let genotype =
        grade.genotypes.choose(random).ok_or(NO_LAYOUT)?.varied(settings.variation.0, random);
    let dungeons = several(settings, &bands, &genotype, grade.candidates.get(), random, budget)?;
    dungeons
        .into_iter()
        .max_by(|a, b| a.metrics[INTEREST].total_cmp(&b.metrics[INTEREST]))
        .ok_or(NO_LAYOUT)
}

/// A number under 1. Multiples of the golden ratio cover the range evenly in any run of seeds.
fn evenly_spread(seed: u64) -> f64 {
    (seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 11) as f64 / (1_u64 << 53) as f64
}

fn several(
    settings: &Settings,
    bands: &Bands,
    genotype: &Genotype,
    count: usize,
    random: &mut Random,
    budget: &Budget,
) -> Result<Vec<Generated<Dungeon>>, Rejection> {
    let (mut made, mut farthest) = (Vec::<Generated<Dungeon>>::new(), NO_LAYOUT);
    for tries in 0..count.saturating_mul(PATIENCE) {
        if made.len() == count || made.is_empty() && tries == PATIENCE || budget.poll().is_err() {
            break;
        }
        match one(settings, bands, genotype, random, budget) {
            Ok(dungeon) if made.iter().any(|other| other.puzzle == dungeon.puzzle) => {}
            Ok(dungeon) => made.push(dungeon),
            Err(rejection) => farthest = farthest.max(rejection),
        }
    }
    if made.is_empty() { Err(farthest) } else { Ok(made) }
}

fn one(
    settings: &Settings,
    bands: &Bands,
    genotype: &Genotype,
    random: &mut Random,
    budget: &Budget,
) -> Result<Generated<Dungeon>, Rejection> {
    let budget = &budget.fork(MAX_EFFORT);
    let bare = layout::dig(genotype, settings.damage, random).ok_or(NO_LAYOUT)?;
    let mut level = furnish::furnish(&bare, genotype, bands, &settings.smart_agent, random, budget)
        .ok_or(NO_LAYOUT)?;
    let win = |level: &super::Level| {
        let solved = solve::solve(level, &Hero::new(level), &mut budget.clone());
        solved.map_err(|_| TOO_INTRICATE)?.ok_or(UNWINNABLE)
    };
    let way = win(&level)?;
    let decoys = (f64::from(genotype.traps) * settings.decoys_per_trap.0).round() as usize;
    conceal::conceal(&mut level, decoys, &way, random);
    let solution = win(&level.at_its_worst())?;
    let mut metrics =
        measure::metrics(&level, &solution, &settings.smart_agent, budget).ok_or(TOO_INTRICATE)?;
    settings.model.apply(&mut metrics);
    bands.steps.admit(way.len() as f64, Rejection::new(UNWINNABLE.stage + 1, "steps"))?;
    for (stage, (name, band)) in (UNWINNABLE.stage + 1..).zip(bands.named()) {
        let setting = if name == "greedy" { "greedy_wins" } else { name };
        band.admit(metrics[name], Rejection::new(stage, setting))?;
    }
    Ok(Generated { puzzle: level, solution, metrics })
}
