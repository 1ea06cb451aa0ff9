//! Refraction: bend, split and add laser beams until each target has its fraction.
//!
//! The three tools of Smith, Andersen, Mateas and Popović's study of the game each come in two
//! forms, one by plain search or construction and one by constraints:
//!
//! | Tool | Plain | By constraints |
//! |---|---|---|
//! | Missions | [`Mission::construct`] | [`Mission::constrain`] |
//! | Embedding | [`Mission::embed_depth_first`] | [`Mission::embed_in_style`] |
//! | Solving | [`solve_depth_first`] | [`solve_by_constraints`] |
//!
//! ```
//! use puzzles::{refraction::*, search::{Budget, Random}};
//!
//! let (mut random, mut budget) = (Random::new(7), Budget::unlimited());
//! let brief = Brief::new(vec!["(1/2)+(1/4)".parse()?], 2, 1, 10);
//! let mission = Mission::construct(&brief, &mut random).unwrap();
//! let embedding = mission.embed_depth_first(&mut random, &mut budget)?.unwrap();
//! let (level, layout) = embedding.level(&mut random).unwrap();
//! assert!(Flow::trace(&level, &layout).wins());
//!
//! let mut shortcut = Query::default();
//! shortcut.avoid_patterns.push(vec![Class::Combiner]);
//! assert_eq!(solve(&level, &shortcut, &mut budget)?, None);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod embed;
mod explain;
mod flow;
mod format;
mod fraction;
mod generate;
mod mission;
mod mistakes;
mod piece;
mod rate;
mod rules;
mod solve;
mod stance;
mod teach;

use serde_json::Value;

pub use embed::{Embedding, Style};
pub use flow::{Beam, Flow, Reading};
pub use fraction::Fraction;
pub use generate::Settings;
pub use mission::{Bounds, Brief, Expression, Mission};
pub use piece::{Class, Device, Jam, Pattern, Piece, Sides};
pub use rules::{Cell, Layout, Level, Put};
pub use solve::{Query, is_essential, solve, solve_by_constraints, solve_depth_first};
pub use stance::Stance;

use crate::{
    Aim, Appraisal, Difficulty, Generated, Kind, NoVariant, Refusal, Rejection, Request, Verdict,
    code::{BitReader, BitWriter},
    collection::Collection,
    search::{Budget, Exhausted, Random},
};

/// The Refraction [`Kind`]. From the start, an optimal solution has the fewest pieces. From any
/// other layout, the solver leaves in place what it can, whatever the [`Aim`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refraction;

impl Kind for Refraction {
    const NAME: &'static str = "refraction";
    const DEFAULT_SETTINGS: &'static str = include_str!("../../../../assets/rules/refraction.ron");
    const FEATURES: &'static [&'static str] = &rate::FEATURES;
    const TEXT_FORM: &'static str = format::text::TEXT_FORM;

    type Puzzle = Level;
    type State = Layout;
    type Move = Put;
    type Settings = Settings;
    type Variant = NoVariant;

    fn start(level: &Level) -> Layout {
        vec![None; level.tray.len()]
    }

    fn apply(level: &Level, layout: &Layout, put: Put) -> Result<Layout, Refusal> {
        level.after(layout, put)
    }

    fn is_solved(level: &Level, layout: &Layout) -> bool {
        Flow::trace(level, layout).wins()
    }

    fn tally(_: &Level, moves: &[Put]) -> Vec<(&'static str, u32)> {
        vec![("moves", moves.len() as u32)]
    }

    fn solve(level: &Level, layout: &Layout, aim: Aim, budget: &mut Budget) -> Verdict<Put> {
        solve::moves_from(level, layout, aim, budget).into()
    }

    fn count_solutions(level: &Level, budget: &mut Budget) -> Result<u64, Exhausted> {
        solve::count(level, budget)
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
        let study = rate::Study::of(level, budget);
        study.and_then(|study| study.features(level, budget).ok()).unwrap_or_default()
    }

    fn read_text(text: &str) -> Collection<Self> {
        format::text::read(text)
    }

    fn write_text(level: &Level) -> String {
        format::text::write(level)
    }

    fn read_moves(value: &Value) -> Result<Vec<Put>, String> {
        format::read_moves(value)
    }

    fn write_moves(level: &Level, moves: &[Put]) -> Value {
        format::write_layout(level, moves)
    }

    fn write_history(_: &Level, moves: &[Put]) -> Value {
        serde_json::json!(moves)
    }

    fn pack(level: &Level, bits: &mut BitWriter) {
        format::bits::pack(level, bits);
    }

    fn unpack(bits: &mut BitReader) -> Result<Level, String> {
        format::bits::unpack(bits)
    }
}
