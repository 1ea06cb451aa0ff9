//! Dungeons: reach the finish alive, past monsters and hidden traps.
//!
//! They are made by composition, after Togelius, Justinussen and Hartzén. [`express`] turns a
//! [`Genotype`] into dungeons that can be won, and an [`Evolution`] looks for the genotypes whose
//! dungeons most reward skill.

mod agents;
mod deduce;
mod evolve;
mod explain;
mod format;
mod generate;
mod genotype;
mod level;
mod measure;
mod players;
mod rate;
mod rules;
mod settings;
mod solve;
mod teach;

use serde_json::Value;

pub use evolve::{Evolution, Evolved, Generation};
pub use generate::express;
pub use genotype::Genotype;
pub use level::{Buff, Level, Square, Tile};
pub use rules::Hero;
pub use settings::Settings;

use crate::{
    Aim, Appraisal, Difficulty, Direction, Generated, Kind, NoVariant, Refusal, Rejection, Request,
    Verdict,
    code::{BitReader, BitWriter},
    collection::Collection,
    search::{Budget, Exhausted, Random},
};

/// The dungeon [`Kind`]. A move is one step, and every solution found takes the least damage.
///
/// A hero can always wander, so solutions are counted as the sets of monsters and traps with which
/// one can win, and of which none can be left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dungeon;

impl Kind for Dungeon {
    const NAME: &'static str = "dungeon";
    const DEFAULT_SETTINGS: &'static str = include_str!("../../../../assets/rules/dungeon.ron");
    const FEATURES: &'static [&'static str] = &rate::FEATURES;
    const TEXT_FORM: &'static str = format::TEXT_FORM;

    type Puzzle = Level;
    type State = Hero;
    type Move = Direction;
    type Settings = Settings;
    type Variant = NoVariant;

    fn start(level: &Level) -> Hero {
        Hero::new(level)
    }

    fn apply(level: &Level, hero: &Hero, way: Direction) -> Result<Hero, Refusal> {
        hero.step(level, way)
    }

    fn is_solved(level: &Level, hero: &Hero) -> bool {
        hero.has_won(level)
    }

    fn tally(level: &Level, moves: &[Direction]) -> Vec<(&'static str, u32)> {
        let damage = Hero::new(level).after(level, moves).damage;
        vec![("damage", damage), ("steps", moves.len() as u32)]
    }

    /// The walk to the next monster, cracked stone or buff.
    fn turn_length(level: &Level, hero: &Hero, moves: &[Direction]) -> usize {
        let mut at = hero.at();
        let meets = |&way: &Direction| {
            at = level.beside(at, way).unwrap_or(at);
            hero.sees(level, at).is_thing()
        };
        moves.iter().position(meets).map_or(moves.len(), |index| index + 1)
    }

    fn solve(level: &Level, hero: &Hero, _: Aim, budget: &mut Budget) -> Verdict<Direction> {
        solve::solve(level, hero, budget).into()
    }

    fn count_solutions(level: &Level, budget: &mut Budget) -> Result<u64, Exhausted> {
        solve::count(level, budget)
    }

    fn attempts(settings: &Settings, difficulty: Difficulty) -> u32 {
        settings.grades[difficulty].attempts.0
    }

    fn quota(settings: &Settings, request: &Request<Self>) -> (u32, u32) {
        (settings.grades.at(request.aim()).attempts.0, 1)
    }

    fn propose(
        settings: &Settings,
        request: &Request<Self>,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Generated<Self>, Rejection> {
        generate::propose(settings, request, random, budget)
    }

    fn appraise(settings: &Settings, level: &Level, budget: &Budget) -> Option<Appraisal> {
        rate::appraise(settings, level, budget)
    }

    fn features(level: &Level, budget: &Budget) -> Vec<&'static str> {
        rate::features(level, budget).unwrap_or_default()
    }

    fn read_text(text: &str) -> Collection<Self> {
        format::read(text)
    }

    fn write_text(level: &Level) -> String {
        format::write(level)
    }

    fn read_moves(value: &Value) -> Result<Vec<Direction>, String> {
        let ways = |text: &str| {
            text.split_whitespace().flat_map(str::chars).map(Direction::from_letter).collect()
        };
        value
            .as_str()
            .and_then(ways)
            .ok_or("moves are a string of the letters U, D, L and R".into())
    }

    fn write_moves(_: &Level, moves: &[Direction]) -> Value {
        moves.iter().map(|way| way.letter()).collect::<String>().into()
    }

    fn pack(level: &Level, bits: &mut BitWriter) {
        format::pack(level, bits);
    }

    fn unpack(bits: &mut BitReader) -> Result<Level, String> {
        format::unpack(bits)
    }
}
