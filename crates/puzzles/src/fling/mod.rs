//! Fling!: knock balls off the board until one is left.

pub mod census;
mod evaluate;
mod explain;
mod format;
mod generate;
mod grid;
mod letters;
mod rate;
mod rules;
mod solve;
mod teach;

use serde_json::Value;

pub use evaluate::{TreeSizes, tree_sizes};
pub use generate::Settings;
pub use rules::{Board, Throw};

use crate::{
    Aim, Appraisal, Difficulty, Generated, Kind, NoVariant, Refusal, Rejection, Request, Verdict,
    code::{BitReader, BitWriter},
    collection::Collection,
    search::{Budget, Exhausted, Random},
};

/// The Fling! [`Kind`]. A board is both a puzzle and a state, and all solutions are equally long.
///
/// Either of the last two balls can be flung at the other. Those two endings count as one
/// solution, so a board is uniquely solvable exactly when its count is 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fling;

impl Kind for Fling {
    const NAME: &'static str = "fling";
    const DEFAULT_SETTINGS: &'static str = include_str!("../../../../assets/rules/fling.ron");
    const FEATURES: &'static [&'static str] = &rate::FEATURES;
    const TEXT_FORM: &'static str = format::TEXT_FORM;

    type Puzzle = Board;
    type State = Board;
    type Move = Throw;
    type Settings = Settings;
    type Variant = NoVariant;

    fn start(board: &Board) -> Board {
        *board
    }

    fn apply(_: &Board, board: &Board, throw: Throw) -> Result<Board, Refusal> {
        board.after(throw)
    }

    fn is_solved(_: &Board, board: &Board) -> bool {
        board.balls().count() == 1
    }

    fn tally(_: &Board, moves: &[Throw]) -> Vec<(&'static str, u32)> {
        vec![("flings", moves.len() as u32)]
    }

    fn solve(_: &Board, board: &Board, _: Aim, budget: &mut Budget) -> Verdict<Throw> {
        solve::Solver::new(&board.grid(), budget).solution(board.bits()).into()
    }

    fn count_solutions(board: &Board, budget: &mut Budget) -> Result<u64, Exhausted> {
        solve::count(&board.grid(), board.bits(), budget)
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

    fn appraise(settings: &Settings, board: &Board, budget: &Budget) -> Option<Appraisal> {
        generate::appraise(settings, board, budget)
    }

    fn features(board: &Board, budget: &Budget) -> Vec<&'static str> {
        rate::features(board, &mut budget.fork(u64::MAX)).ok().flatten().unwrap_or_default()
    }

    fn read_text(text: &str) -> Collection<Self> {
        format::read(text)
    }

    fn write_text(board: &Board) -> String {
        board.rows().join("\n")
    }

    fn read_moves(value: &Value) -> Result<Vec<Throw>, String> {
        format::read_moves(value)
    }

    fn write_moves(_: &Board, moves: &[Throw]) -> Value {
        moves
            .iter()
            .map(|throw| serde_json::json!([throw.x, throw.y, throw.way.letter()]))
            .collect()
    }

    fn pack(board: &Board, bits: &mut BitWriter) {
        format::pack(board, bits);
    }

    fn unpack(bits: &mut BitReader) -> Result<Board, String> {
        format::unpack(bits)
    }
}
