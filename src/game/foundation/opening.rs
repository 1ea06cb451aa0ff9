//! The messages by which one part of the game asks another to take over.

use std::{path::PathBuf, sync::Arc};

use bevy::prelude::*;
use content::source::Source;
use puzzles::{
    Difficulty,
    journey::Wish,
    story::{Game, Mode, Story},
};
use serde::{Deserialize, Serialize};

pub fn plugin(app: &mut App) {
    app.add_message::<Opening>()
        .add_message::<Import>()
        .add_message::<Export>()
        .add_message::<LockSolved>();
}

#[derive(Message, Clone, Debug)]
pub enum Opening {
    /// Resumes the kind's saved game, unless a difficulty or a seed asks for a new one.
    Kind {
        kind: &'static str,
        difficulty: Option<Difficulty>,
        seed: Option<u64>,
    },
    /// Resumes the day's puzzle if it is the one in play, and otherwise makes it.
    Daily {
        kind: &'static str,
        day: jiff::civil::Date,
    },
    /// Resumes the kind's Journey, unless a wish asks for another puzzle.
    Journey {
        kind: &'static str,
        wish: Option<Wish>,
    },
    Levels {
        kind: &'static str,
        source: Source,
    },
    Lock {
        kind: &'static str,
        board: LockBoard,
    },
    Adventure(Embark),
    /// Text that holds no puzzle, but may be moves for the one in play.
    Moves(String),
}

/// Something handed to the game, of which the kind is not yet known.
#[derive(Message, Clone, Debug)]
pub enum Import {
    File(PathBuf),
    Clipboard,
    /// A file that the player is yet to choose.
    Dialog,
}

/// Text that the player wants as a file.
#[derive(Message, Clone)]
pub struct Export {
    /// The name to suggest.
    pub name: String,
    /// Run in the background.
    pub text: Arc<dyn Fn() -> String + Send + Sync>,
}

/// A board that stands between the player and a step of the adventure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LockBoard {
    /// The action that it guards.
    pub title: String,
    /// The player may choose a lower grade, but no higher.
    pub difficulty: Difficulty,
    pub seed: u64,
}

/// The player has solved the lock and wants to go on.
#[derive(Message)]
pub struct LockSolved;

/// A request to play a story.
#[derive(Clone, Debug, Default)]
pub struct Embark {
    /// A story's folder; the built-in island if absent.
    pub folder: Option<PathBuf>,
    /// A saved game is resumed if this is absent.
    pub new_game: Option<NewGame>,
    /// Which saved game; the one last played if absent.
    pub slot: Option<u32>,
    /// What to call a new one.
    pub name: Option<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct NewGame {
    pub seed: u64,
    pub difficulty: Difficulty,
    pub style: Style,
}

/// What the player of an adventure may try.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    /// Anything, and it works if the game can still be won.
    Open,
    /// Only the puzzles' own steps.
    Guided,
    /// Anything, mistakes included.
    Risky,
}

impl NewGame {
    pub const USUAL_DIFFICULTY: Difficulty = Difficulty::ALL[1];

    pub fn random() -> Self {
        Self {
            seed: content::seeds::fresh_seed(),
            difficulty: Self::USUAL_DIFFICULTY,
            style: Style::Open,
        }
    }

    pub fn begin(self, story: &Story) -> Game {
        match self.style {
            Style::Open => Game::guarded(story, self.seed, self.difficulty),
            Style::Guided => Game::new(story, self.seed, Mode::OwnRules, self.difficulty),
            Style::Risky => Game::new(story, self.seed, Mode::EveryRule, self.difficulty),
        }
    }
}
