//! Witness panels: draw one line that satisfies every symbol.
//!
//! Places use doubled coordinates: even/even is a corner, odd/odd a cell, and the rest are edges.

pub mod census;
mod clue;
mod constraints;
mod deduce;
mod format;
mod generate;
mod grid;
mod judge;
mod panel;
mod rate;
mod rules;
mod shape;
mod solve;
mod strategy;
mod teach;
mod tiling;

use serde_json::Value;

pub use clue::Clue;
pub use generate::{Choices, Settings};
pub use panel::{DotKind, Figure, Hue, Lattice, Panel, Panels, Point, Symbol, Symmetry};
pub use rules::{Line, Review, review};
pub use shape::Shape;

use crate::{
    Aim, Appraisal, Difficulty, Generated, Kind, Refusal, Rejection, Request, Verdict,
    code::{BitReader, BitWriter},
    collection::Collection,
    search::{Budget, Exhausted, Random},
};

/// The Witness [`Kind`]. A move adds one place to the line, the first being a start, and optimal
/// means shortest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Witness;

impl Kind for Witness {
    const NAME: &'static str = "witness";
    const DEFAULT_SETTINGS: &'static str = include_str!("../../../../assets/rules/witness.ron");

    const FEATURES: &'static [&'static str] = &rate::FEATURES;
    const TEXT_FORM: &'static str = format::text::TEXT_FORM;

    type Puzzle = Panels;
    type State = Line;
    type Move = Point;
    type Settings = Settings;
    type Variant = Choices;

    fn start(_: &Panels) -> Line {
        Line::default()
    }

    fn apply(panels: &Panels, line: &Line, point: Point) -> Result<Line, Refusal> {
        line.extended(panels, point)
    }

    fn is_solved(_: &Panels, line: &Line) -> bool {
        line.is_solution()
    }

    fn tally(_: &Panels, moves: &[Point]) -> Vec<(&'static str, u32)> {
        vec![("length", moves.len() as u32 / 2)]
    }

    /// As far as the next corner or end.
    fn turn_length(panels: &Panels, line: &Line, moves: &[Point]) -> usize {
        let stops = |point: &Point| line.points().is_empty() || panels.lattice().is_stop(*point);
        moves.iter().position(stops).map_or(moves.len(), |index| index + 1)
    }

    fn solve(panels: &Panels, line: &Line, aim: Aim, budget: &mut Budget) -> Verdict<Point> {
        let whole = strategy::solve(panels, line.points(), aim, budget);
        whole.map(|whole| whole.map(|mut whole| whole.split_off(line.points().len()))).into()
    }

    fn count_solutions(panels: &Panels, budget: &mut Budget) -> Result<u64, Exhausted> {
        solve::count(panels, budget)
    }

    fn attempts(settings: &Settings, difficulty: Difficulty) -> u32 {
        settings.grades[difficulty].attempts.0
    }

    fn quota(settings: &Settings, request: &Request<Self>) -> (u32, u32) {
        let grade = settings.grades.at(request.aim());
        // A player's own choices can be slow to meet even once.
        (
            grade.attempts.0,
            if request.variant == Choices::default() { grade.candidates.0 } else { 1 },
        )
    }

    fn propose(
        settings: &Settings,
        request: &Request<Self>,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Generated<Self>, Rejection> {
        generate::propose(settings, request, random, budget)
    }

    fn appraise(settings: &Settings, panels: &Panels, budget: &Budget) -> Option<Appraisal> {
        generate::appraise(settings, panels, budget)
    }

    fn features(panels: &Panels, budget: &Budget) -> Vec<&'static str> {
        rate::Study::of(panels, budget).map(|study| study.features(panels)).unwrap_or_default()
    }

    fn read_text(text: &str) -> Collection<Self> {
        format::text::read(text)
    }

    fn write_text(panels: &Panels) -> String {
        format::text::write(panels)
    }

    fn read_moves(value: &Value) -> Result<Vec<Point>, String> {
        serde::Deserialize::deserialize(value)
            .map_err(|_| "a line is a list of places such as [[0, 6], [0, 5]]".into())
    }

    fn write_moves(_: &Panels, moves: &[Point]) -> Value {
        serde_json::json!(moves)
    }

    fn pack(panels: &Panels, bits: &mut BitWriter) {
        format::bits::pack(panels, bits);
    }

    fn unpack(bits: &mut BitReader) -> Result<Panels, String> {
        format::bits::unpack(bits)
    }
}
