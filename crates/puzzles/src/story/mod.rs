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

mod answer;
mod area;
mod clues;
mod form;
mod format;
mod generate;
mod grammar;
mod item;
mod manager;
mod map;
mod measure;
mod name;
mod planner;
mod rule;
mod sources;
mod step;
mod supply;
mod term;
mod validate;
mod value;
mod world;

pub use answer::Line;
pub use area::{Area, Goal};
pub use form::Form;
pub use grammar::Story;
pub use item::Item;
pub use manager::{
    Action, AreaRecord, Attempt, Denial, Game, Mode, Outcome, Place, Plan, Puzzle, Refusal,
    StepRecord, Stuck, Thing, plan,
};
pub use map::Map;
pub use measure::{AreaMeasures, Measures, Share, measure};
pub use name::{Name, name};
pub use rule::{Lock, Rule};
pub use sources::{File, Finding, Texts, Topic};
pub use step::Step;
pub use term::Term;
pub use validate::{impossible_goals, validate};
pub use value::Value;
pub use world::ThingId;
