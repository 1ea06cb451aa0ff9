//! Narrative puzzles from a grammar, after Barbara De Kegel's dissertation, with proofs.
//!
//! A [`Story`] is items, rules and areas. A [`Game`] is one playthrough of it: it generates a
//! puzzle for each area as that unlocks, offers [`Action`]s, and can be saved with serde.
//! `examples/story.rs` hosts one in a terminal.
//!
//! ```
//! use puzzles::{Difficulty, search::Budget, story::{Game, Mode, Story, Texts}};
//!
//! let story = Story::read(Texts {
//!     items: r#"[(name: "Flint", carryable: true), (name: "Twigs", carryable: true), (name: "Fire")]"#,
//!     rules: r#"[(action: "Light", inputs: ["Twigs", "Flint"], outputs: ["Fire", "Flint"])]"#,
//!     areas: r#"[(name: "Camp", start: true, goals: [(term: "Fire")], max_depth: 2)]"#,
//! })
//! .unwrap();
//! let mut game = Game::new(&story, 7, Mode::OwnRules, Difficulty::EASIEST);
//! let areas = game.play_out(&story, &Budget::unlimited()).unwrap();
//! assert_eq!(areas[0].steps[0].action, "Light");
//! assert!(game.is_won(&story));
//! ```

mod form;
mod format;
mod generate;
mod grammar;
mod manager;
mod measure;
mod plan;
mod rule;
mod term;
mod validate;

pub use form::Form;
pub use format::{File, Finding, Texts};
pub use grammar::{Area, Goal, Item, Story};
pub use manager::{
    Action, AreaRecord, Denial, Game, Mode, Outcome, Place, Puzzle, Step, StepRecord, Stuck, Thing,
    ThingId,
};
pub use measure::{AreaMeasures, Measures, measure};
pub use plan::{Plan, plan};
pub use rule::{Lock, Rule};
pub use term::{Term, Value};
pub use validate::validate;

/// The name of an item, a type, a property or an area. Saves use names, so they outlive edits.
pub type Name = std::sync::Arc<str>;
