//! Sokoban: push every box onto a goal.

mod explain;
mod format;
mod generate;
mod level;
mod rate;
mod route;
mod rules;
mod solve;
mod teach;

use serde_json::Value;

pub use generate::{Settings, furnish};
pub use level::{Cell, Level, Tile};
pub use route::{box_destinations, route_box, route_player};
pub use rules::Position;
pub use solve::stuck_boxes;

use crate::{
    Aim, Appraisal, Difficulty, Direction, Generated, Kind, NoVariant, Refusal, Rejection, Request,
    Verdict,
    code::{BitReader, BitWriter},
    collection::Collection,
    search::{Budget, Exhausted, Random},
};

/// The Sokoban [`Kind`]. A move is one step of the player, and optimal means fewest pushes.
///
/// A player can always wander, so its solutions are counted as the different series of pushes
/// that win in the fewest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sokoban;

impl Kind for Sokoban {
    const NAME: &'static str = "sokoban";
    const DEFAULT_SETTINGS: &'static str = include_str!("../../../../assets/rules/sokoban.ron");

    const FEATURES: &'static [&'static str] = &rate::FEATURES;
    const TEXT_FORM: &'static str = format::TEXT_FORM;

    type Puzzle = Level;
    type State = Position;
    type Move = Direction;
    type Settings = Settings;
    type Variant = NoVariant;

    fn start(level: &Level) -> Position {
        level.start().clone()
    }

    fn apply(level: &Level, position: &Position, way: Direction) -> Result<Position, Refusal> {
        position.step(level, way)
    }

    fn is_solved(level: &Level, position: &Position) -> bool {
        position.is_solved(level)
    }

    fn tally(level: &Level, moves: &[Direction]) -> Vec<(&'static str, u32)> {
        let pushes =
            rules::trace(level, level.start(), moves).filter(|step| step.pushed.is_some()).count();
        vec![("pushes", pushes as u32), ("moves", moves.len() as u32)]
    }

    /// The walk to a box and the straight line it is then pushed along.
    fn turn_length(level: &Level, position: &Position, moves: &[Direction]) -> usize {
        let walk =
            rules::trace(level, position, moves).take_while(|step| step.pushed.is_none()).count();
        walk + moves[walk..].iter().take_while(|&&way| way == moves[walk]).count()
    }

    fn solve(
        level: &Level,
        position: &Position,
        aim: Aim,
        budget: &mut Budget,
    ) -> Verdict<Direction> {
        solve::solve(level, position, aim, budget).into()
    }

    fn improve(level: &Level, solution: &[Direction], budget: &mut Budget) -> Vec<Direction> {
        let better = solve::improve(level, solution, budget);
        if Self::tally(level, &better) < Self::tally(level, solution) {
            better
        } else {
            solution.into()
        }
    }

    fn rejoin(
        level: &Level,
        position: &Position,
        solution: &[Direction],
    ) -> Option<Vec<Direction>> {
        solve::rejoin(level, position, solution)
    }

    fn count_solutions(level: &Level, budget: &mut Budget) -> Result<u64, Exhausted> {
        solve::count_optimal(level, budget)
    }

    fn attempts(settings: &Settings, difficulty: Difficulty) -> u32 {
        settings.grades[difficulty].attempts.0
    }

    fn quota(settings: &Settings, request: &Request<Self>) -> (u32, u32) {
        let grade = settings.grades.at(request.aim());
        (grade.attempts.0, grade.candidates.0)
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
        generate::appraise(settings, level, budget)
    }

    fn features(level: &Level, budget: &Budget) -> Vec<&'static str> {
        let solved = rate::solved(level, budget);
        solved.and_then(|(moves, _)| rate::features(level, &moves, budget).ok()).unwrap_or_default()
    }

    fn read_text(text: &str) -> Collection<Self> {
        format::read(text)
    }

    fn write_text(level: &Level) -> String {
        format::write(level)
    }

    fn read_moves(value: &Value) -> Result<Vec<Direction>, String> {
        format::read_lurd(value.as_str().ok_or("moves are a string of the letters l, u, r and d")?)
    }

    fn write_moves(level: &Level, moves: &[Direction]) -> Value {
        format::write_lurd(level, moves).into()
    }

    fn pack(level: &Level, bits: &mut BitWriter) {
        format::pack(level, bits);
    }

    fn unpack(bits: &mut BitReader) -> Result<Level, String> {
        format::unpack(bits)
    }
}
