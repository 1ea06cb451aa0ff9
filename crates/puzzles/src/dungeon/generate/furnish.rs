//! Places monsters, traps and buffs, and moves them by annealing until the dungeon is in its bands.

use std::iter::repeat_n;

use rand::{RngExt, seq::IndexedRandom};

use crate::{
    Direction,
    bounds::Band,
    dungeon::{
        Buff, Genotype, Hero, Level, Square, Tile,
        agents::{self, SmartAgent},
        measure::{self, Terrain},
        players::Players,
        settings::Bands,
        solve::Encounters,
    },
    search::{
        Budget, Quest, Random,
        optimize::{Genes, Landscape, Optimizer},
    },
};

/// The arrangements tried on one layout. A new layout is a better bet than many more.
const MOVES: u64 = 60;
const ANNEALING: Optimizer = Optimizer::Annealing { temperature: 0.3, cooling: 0.95 };
/// Damage is told apart this far beyond death, so that the search can work its way down.
const OVERSHOOT: u32 = 4;
/// The chance that a thing is put where it suits: a danger in a passage, a buff in a corner.
const APTNESS: f64 = 0.8;

struct Furnishing<'a> {
    bare: &'a Level,
    terrain: Terrain,
    things: Vec<Tile>,
    floor: Vec<Square>,
    passages: Vec<Square>,
    corners: Vec<Square>,
    bands: &'a Bands,
    agent: &'a SmartAgent,
    budget: &'a Budget,
}

/// The arrangement that came closest to the bands; none if the things do not fit.
pub(super) fn furnish(
    bare: &Level,
    genotype: &Genotype,
    bands: &Bands,
    agent: &SmartAgent,
    random: &mut Random,
    budget: &Budget,
) -> Option<Level> {
    let monsters = (0..4).map(Tile::Monster).zip(genotype.monsters);
    let buffs = [Buff::TrueSight, Buff::Disarm, Buff::Battle]
        .map(Tile::Buff)
        .into_iter()
        .zip(genotype.buffs);
    let counts = monsters.chain(buffs).chain([(Tile::Trap, genotype.traps)]);
    let things: Vec<Tile> =
        counts.flat_map(|(tile, count)| repeat_n(tile, count as usize)).collect();
    let floor: Vec<Square> =
        bare.squares().filter(|&square| bare.tile(square) == Tile::Floor).collect();
    if things.len() > floor.len() {
        return None;
    } else if things.is_empty() {
        return Some(bare.clone());
    }
    let narrow = floor.iter().filter(|&&square| bare.neighbours(square).count() <= 2);
    let (passages, corners) = narrow.partition(|&&square| is_passage(bare, square));
    let terrain = Terrain::of(bare);
    let furnishing =
        Furnishing { bare, terrain, things, floor, passages, corners, bands, agent, budget };
    let mut quest = Quest::new(0.0, &budget.fork(MOVES));
    ANNEALING.run(&furnishing, random, &mut quest);
    quest.best().map(|best| furnishing.level(&best.value))
}

/// Whether a square lies between two walls, with a way on at both ends.
pub(super) fn is_passage(level: &Level, square: Square) -> bool {
    let [up, down, left, right] = Direction::ALL.map(|way| level.beside(square, way).is_some());
    up == down && left == right && up != left
}

impl Furnishing<'_> {
    fn level(&self, places: &[Square]) -> Level {
        let mut level = self.bare.clone();
        for (&square, &tile) in places.iter().zip(&self.things) {
            level.set(square, tile);
        }
        level
    }

    fn site(&self, thing: usize, random: &mut Random) -> Square {
        let apt = if matches!(self.things[thing], Tile::Buff(_)) {
            &self.corners
        } else {
            &self.passages
        };
        let sites = if !apt.is_empty() && random.random_bool(APTNESS) { apt } else { &self.floor };
        *sites.choose(random).expect("there is floor for every thing")
    }

    /// How far the level is from the bands, roughly in points of health.
    ///
    /// The cheap checks come first, and the first that fails is the answer.
    fn shortfall(&self, level: &Level) -> Option<f64> {
        let (bands, health) = (self.bands, f64::from(level.health));
        let miss = |band: Band, damage: &dyn Fn() -> Option<u32>| {
            if band == Band::default() {
                Some(0.0)
            } else {
                Some(health * band.miss(f64::from(damage()?) / health))
            }
        };
        let Band { least, most } = bands.no_detour;
        let enough = (health * if most.is_finite() { most } else { least } + 1.0) as u32;
        let checks: [&dyn Fn() -> Option<f64>; 5] = [
            &|| {
                miss(bands.reckless, &|| {
                    Some(agents::reckless(level, &self.terrain.to_finish)?.damage)
                })
            },
            &|| {
                let best = measure::best_play(level, level.health + OVERSHOOT, self.budget)?;
                let spare = health - f64::from(best.damage);
                let too_few = bands.encounters.miss(best.encounters as f64);
                Some(if spare < 1.0 {
                    2.0 - spare
                } else {
                    bands.spare_health.miss(spare) + too_few
                })
            },
            &|| {
                miss(bands.no_detour, &|| {
                    measure::damage_without_detour(level, &self.terrain, enough, self.budget)
                })
            },
            &|| {
                let hero = Hero::new(level);
                let chance =
                    || Players::new(&Encounters::new(level, &hero)).greedy_chance(self.budget);
                Some(if bands.greedy == Band::default() {
                    0.0
                } else {
                    bands.greedy.miss(chance())
                })
            },
            &|| miss(bands.smart, &|| self.agent.damage(level, level)),
        ];
        for (unchecked, check) in (0..checks.len()).rev().zip(checks) {
            let miss = check()?;
            if miss > 0.0 {
                return Some(miss + 2.0 * unchecked as f64);
            }
        }
        Some(0.0)
    }
}

impl Genes for Furnishing<'_> {
    /// The square of each thing.
    type Genome = Vec<Square>;

    fn count(&self) -> usize {
        self.things.len()
    }

    fn random(&self, random: &mut Random) -> Vec<Square> {
        let mut places = Vec::new();
        while places.len() < self.things.len() {
            let site = self.site(places.len(), random);
            places.extend((!places.contains(&site)).then_some(site));
        }
        places
    }

    /// A thing that is moved onto another changes places with it.
    fn perturb(&self, places: &mut Vec<Square>, thing: usize, random: &mut Random) {
        let site = self.site(thing, random);
        put(places, thing, site);
    }

    fn splice(&self, places: &mut Vec<Square>, donor: &Vec<Square>, cut: usize) {
        for (thing, &place) in donor.iter().enumerate().skip(cut) {
            put(places, thing, place);
        }
    }
}

fn put(places: &mut [Square], thing: usize, site: Square) {
    match places.iter().position(|&taken| taken == site) {
        Some(other) => places.swap(thing, other),
        None => places[thing] = site,
    }
}

impl Landscape for Furnishing<'_> {
    fn fitness(&self, places: &Vec<Square>) -> f64 {
        self.shortfall(&self.level(places)).map_or(f64::MIN, |miss| -miss)
    }
}
