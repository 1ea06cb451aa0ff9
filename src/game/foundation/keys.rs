//! The commands that a player may bind to other keys, and which keys they have.

use std::collections::BTreeMap;

use bevy::{
    input::keyboard::{Key, KeyboardInput},
    prelude::*,
};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Command {
    Up,
    Left,
    Down,
    Right,
    NewPuzzle,
    Undo,
    Redo,
    Restart,
    Hint,
    Solution,
    BringBack,
    Shelf,
    Levels,
    Options,
    Easier,
    Harder,
    Bag,
    Journal,
    Highlight,
    TurnLeft,
    TurnRight,
}

impl Command {
    pub fn title(self) -> &'static str {
        COMMANDS[self as usize].1
    }

    fn goes_by_place(self) -> bool {
        !(Self::NewPuzzle..=Self::Highlight).contains(&self)
    }
}

/// Each command, what it is called, and the key that it comes with.
pub const COMMANDS: [(Command, &str, &str); 21] = [
    (Command::Up, "Up", "W"),
    (Command::Left, "Left", "A"),
    (Command::Down, "Down", "S"),
    (Command::Right, "Right", "D"),
    (Command::NewPuzzle, "New puzzle", "R"),
    (Command::Undo, "Undo", "Z"),
    (Command::Redo, "Redo", "Y"),
    (Command::Restart, "Restart", "Backspace"),
    (Command::Hint, "Hint", "H"),
    (Command::Solution, "Solution", "G"),
    (Command::BringBack, "Bring back", "B"),
    (Command::Shelf, "Shelf", "P"),
    (Command::Levels, "Levels", "L"),
    (Command::Options, "Options", "O"),
    (Command::Easier, "Easier", "V"),
    (Command::Harder, "Harder", "U"),
    (Command::Bag, "Bag", "Tab"),
    (Command::Journal, "Journal", "J"),
    (Command::Highlight, "Highlight", "X"),
    (Command::TurnLeft, "Turn left", "Q"),
    (Command::TurnRight, "Turn right", "E"),
];

/// The player's own choices. Every other command has the key that it came with.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bindings(BTreeMap<Command, String>);

impl Bindings {
    pub fn key_of(&self, command: Command) -> &str {
        self.0.get(&command).map_or(COMMANDS[command as usize].2, String::as_str)
    }

    /// The key that now does what a stock key did. Any other text is returned as it is.
    pub fn in_place_of<'a>(&'a self, stock: &'a str) -> &'a str {
        COMMANDS.iter().find(|entry| entry.2 == stock).map_or(stock, |entry| self.key_of(entry.0))
    }

    /// A command that had the key gets this one's old key, so none is ever left without.
    pub fn bind(&mut self, command: Command, key: String) {
        let displaced = COMMANDS.iter().find(|entry| self.key_of(entry.0) == key);
        self.0.extend(displaced.map(|entry| (entry.0, self.key_of(command).to_owned())));
        self.0.insert(command, key);
        // On another layout, the stock letter is not in the stock place.
        self.0
            .retain(|&command, key| command.goes_by_place() || key != COMMANDS[command as usize].2);
    }

    /// A command that is newer than the player's choices may come with a key that they gave to
    /// another. It gets a free one.
    pub fn settle_clashes(&mut self) {
        for (command, _, stock) in COMMANDS {
            if !self.0.contains_key(&command) && self.0.values().any(|chosen| chosen == stock) {
                let is_free =
                    |key: &String| COMMANDS.iter().all(|entry| self.key_of(entry.0) != key);
                let free = ('A'..='Z').map(String::from).find(is_free);
                self.0.extend(free.map(|key| (command, key)));
            }
        }
    }

    /// The stock keys for moving and turning follow their places. Where a layout prints a shortcut's
    /// letter on one of them, moving wins, since it loses nothing; Ctrl then gives the shortcut.
    pub fn command(&self, key: &KeyboardInput, is_control_down: bool) -> Option<Command> {
        let (printed, placed) = (name(key), position(key));
        let chosen = self.0.iter().find(|(_, name)| Some(*name) == printed.as_ref());
        let stock = |by_place: bool, name: &Option<String>| {
            let mut stock = COMMANDS.iter().filter(|entry| !self.0.contains_key(&entry.0));
            stock
                .find(|entry| {
                    entry.0.goes_by_place() == by_place && Some(entry.2) == name.as_deref()
                })
                .map(|entry| entry.0)
        };
        let by_place = stock(true, &placed).filter(|_| !is_control_down);
        chosen.map(|(&command, _)| command).or(by_place).or_else(|| stock(false, &printed))
    }
}

fn position(key: &KeyboardInput) -> Option<String> {
    format!("{:?}", key.key_code).strip_prefix("Key").map(str::to_owned)
}

/// The name of a key that can be bound. Keyboards for other alphabets also print the US letter, so
/// there the key's position stands in for it.
pub fn name(key: &KeyboardInput) -> Option<String> {
    match &key.logical_key {
        Key::Character(text) if text.is_ascii() => Some(text.to_ascii_uppercase()),
        Key::Character(text) => position(key).or(Some(text.to_uppercase())),
        named @ (Key::Backspace | Key::Tab | Key::Delete | Key::Insert | Key::Home | Key::End) => {
            Some(format!("{named:?}"))
        }
        _ => None,
    }
}
