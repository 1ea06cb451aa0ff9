//! A gamepad's buttons, what they are called, and which command each has.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::keys::{COMMANDS, Command};

pub fn plugin(app: &mut App) {
    app.add_message::<PadEvent>().init_resource::<Device>();
}

/// A button, by its place on the pad.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PadButton {
    South,
    East,
    West,
    North,
    LeftBumper,
    RightBumper,
    LeftTrigger,
    RightTrigger,
    LeftStick,
    RightStick,
    Select,
    Start,
    Up,
    Down,
    Left,
    Right,
}

impl PadButton {
    /// The others choose, go back, open the menus and move, so no binding can strand a player.
    pub fn can_be_bound(self) -> bool {
        (Self::West as u8..=Self::RightStick as u8).contains(&(self as u8))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Stick {
    Left,
    Right,
}

#[derive(Message, Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PadEvent {
    Connected(Brand),
    Disconnected,
    /// What follows comes from a pad of this brand.
    Speaking(Brand),
    Pressed(PadButton),
    Released(PadButton),
    /// Rightwards and downwards, from -1 to 1.
    Tilted(Stick, Vec2),
}

/// Whose names the buttons bear.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Brand {
    #[default]
    Xbox,
    PlayStation,
    Nintendo,
}

impl Brand {
    /// From a USB vendor number.
    pub fn of_vendor(vendor: Option<u16>) -> Self {
        match vendor {
            Some(0x054c) => Self::PlayStation,
            Some(0x057e) => Self::Nintendo,
            _ => Self::Xbox,
        }
    }

    pub fn name_of(self, button: PadButton) -> &'static str {
        let names = match button {
            PadButton::South => ["A", "Cross", "B"],
            PadButton::East => ["B", "Circle", "A"],
            PadButton::West => ["X", "Square", "Y"],
            PadButton::North => ["Y", "Triangle", "X"],
            PadButton::LeftBumper => ["LB", "L1", "L"],
            PadButton::RightBumper => ["RB", "R1", "R"],
            PadButton::LeftTrigger => ["LT", "L2", "ZL"],
            PadButton::RightTrigger => ["RT", "R2", "ZR"],
            PadButton::LeftStick => ["LS", "L3", "LS"],
            PadButton::RightStick => ["RS", "R3", "RS"],
            PadButton::Select => ["View", "Share", "Minus"],
            PadButton::Start => ["Start", "Options", "Plus"],
            PadButton::Up | PadButton::Down | PadButton::Left | PadButton::Right => ["D-pad"; 3],
        };
        names[self as usize]
    }
}

/// What the player touched last, which the prompts follow.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Device {
    #[default]
    Keys,
    Pad(Brand),
}

/// The same advice for each device. In the pad's, `[Enter]` stands for the button that does what
/// that stock key does.
#[derive(Clone, Copy)]
pub struct Wording<'a> {
    pub keys: &'a str,
    pub pad: &'a str,
}

/// Where a command means something. A button may have one command in each place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Board,
    Island,
}

const ANYWHERE: &[Place] = &[Place::Board, Place::Island];

/// The commands that can have a button, and those that they come with.
pub const PAD_COMMANDS: [(Command, &[Place], Option<PadButton>); 15] = [
    (Command::Undo, ANYWHERE, Some(PadButton::West)),
    (Command::Hint, ANYWHERE, Some(PadButton::North)),
    (Command::NewPuzzle, ANYWHERE, Some(PadButton::RightTrigger)),
    (Command::Restart, &[Place::Board], Some(PadButton::LeftBumper)),
    (Command::Redo, &[Place::Board], Some(PadButton::RightBumper)),
    (Command::BringBack, &[Place::Board], Some(PadButton::LeftTrigger)),
    (Command::Solution, &[Place::Board], None),
    (Command::Shelf, &[Place::Board], None),
    (Command::Levels, &[Place::Board], None),
    (Command::Options, &[Place::Board], None),
    (Command::Easier, &[Place::Board], None),
    (Command::Harder, &[Place::Board], None),
    (Command::Bag, &[Place::Island], Some(PadButton::LeftBumper)),
    (Command::Journal, &[Place::Island], Some(PadButton::RightBumper)),
    (Command::Highlight, &[Place::Island], Some(PadButton::LeftTrigger)),
];

/// The player's own choices. Every other command has the button that it came with, if any.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct PadBindings {
    /// Whether the east button chooses and the south one goes back.
    pub is_swapped: bool,
    chosen: BTreeMap<Command, Option<PadButton>>,
}

impl PadBindings {
    pub fn confirm(&self) -> PadButton {
        if self.is_swapped { PadButton::East } else { PadButton::South }
    }

    pub fn back(&self) -> PadButton {
        if self.is_swapped { PadButton::South } else { PadButton::East }
    }

    pub fn button_of(&self, command: Command) -> Option<PadButton> {
        let stock = || PAD_COMMANDS.iter().find(|entry| entry.0 == command)?.2;
        self.chosen.get(&command).copied().unwrap_or_else(stock)
    }

    pub fn command(&self, button: PadButton, place: Place) -> Option<Command> {
        let here = PAD_COMMANDS.iter().filter(|entry| entry.1.contains(&place));
        here.map(|entry| entry.0).find(|&command| self.button_of(command) == Some(button))
    }

    /// A command that had the button gets this one's old button, if that is free wherever it needs it.
    pub fn bind(&mut self, command: Command, button: PadButton) {
        let places = |command| {
            let entry = PAD_COMMANDS.iter().find(|entry| entry.0 == command);
            entry.map_or(&[][..], |entry| entry.1).iter().copied()
        };
        let old = self.button_of(command);
        let rivals: Vec<Command> =
            places(command).filter_map(|place| self.command(button, place)).collect();
        self.chosen.insert(command, Some(button));
        for rival in rivals.into_iter().filter(|&rival| rival != command) {
            self.chosen.insert(rival, None);
            let is_free = |&old: &_| places(rival).all(|place| self.command(old, place).is_none());
            self.chosen.insert(rival, old.filter(is_free));
        }
    }

    /// The button that does what a stock key does.
    pub fn in_place_of(&self, stock: &str) -> Option<PadButton> {
        match stock {
            "Enter" => Some(self.confirm()),
            "Esc" => Some(self.back()),
            "F10" => Some(PadButton::Select),
            "Start" => Some(PadButton::Start),
            _ => self.button_of(COMMANDS.iter().find(|entry| entry.2 == stock)?.0),
        }
    }
}
