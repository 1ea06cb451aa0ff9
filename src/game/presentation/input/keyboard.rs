//! What each key means, and which are held.

use std::collections::HashMap;

use bevy::{
    input::keyboard::{Key, KeyboardInput},
    prelude::*,
};
use puzzles::{Difficulty, Direction};

use super::binding::Binding;
use crate::game::{
    foundation::{
        action::{Action, BoardInput},
        keys::{self, Bindings, Command},
        navigation::Overlay,
    },
    services::settings::Settings,
};

#[derive(Resource, Default)]
pub struct Keyboard {
    /// The command that is to get the next key.
    pub rebinding: Option<Command>,
    /// The keys for moving that are down, and those that went down during this frame.
    held: HashMap<KeyCode, Direction>,
    pub(super) tapped: Vec<Direction>,
    control: bool,
    shift: bool,
}

impl Keyboard {
    /// A tap that begins and ends within one slow frame still counts.
    pub fn is_moving(&self, way: Direction) -> bool {
        self.tapped.contains(&way) || self.held.values().any(|&held| held == way)
    }

    /// Esc gives up, and a key that cannot be bound is passed over.
    pub(super) fn rebind(&mut self, key: &KeyboardInput, settings: &mut Settings) {
        if let Some((command, name)) =
            self.rebinding.zip(keys::name(key)).filter(|_| self.fixed(key).is_none())
        {
            settings.keys.bind(command, name);
        } else if key.logical_key != Key::Escape {
            return;
        }
        self.rebinding = None;
    }

    pub(super) fn key(
        &mut self,
        key: &KeyboardInput,
        bindings: &Bindings,
        is_taken: bool,
    ) -> Option<Binding> {
        match key.logical_key {
            Key::Control | Key::Super => self.control = key.state.is_pressed(),
            Key::Shift => self.shift = key.state.is_pressed(),
            _ => {}
        }
        if !key.state.is_pressed() {
            self.held.remove(&key.key_code);
            return None;
        }
        let binding =
            self.fixed(key).or_else(|| Some(self.bound(bindings.command(key, self.control)?)))?;
        let repeats = match binding {
            Binding::Workshop | Binding::FullScreen | Binding::Toggle(Overlay::Help) => false,
            _ if is_taken => return None,
            Binding::Act(Action::Board(BoardInput::Step(way))) => {
                if self.shift && !matches!(key.logical_key, Key::Character(_)) {
                    return Some(BoardInput::Look(way).into());
                }
                self.held.insert(key.key_code, way);
                self.tapped.push(way);
                true
            }
            other => matches!(other, Binding::Act(Action::Undo | Action::Redo | Action::NewPuzzle)),
        };
        (repeats || !key.repeat).then_some(binding)
    }

    /// The keys that cannot be bound to anything else.
    fn fixed(&self, key: &KeyboardInput) -> Option<Binding> {
        let grade = |index: usize| Binding::Act(Action::SetDifficulty(Difficulty::ALL[index]));
        Some(match (&key.logical_key, key.key_code) {
            (Key::ArrowUp, _) => self.bound(Command::Up),
            (Key::ArrowDown, _) => self.bound(Command::Down),
            (Key::ArrowLeft, _) => self.bound(Command::Left),
            (Key::ArrowRight, _) => self.bound(Command::Right),
            (Key::Enter | Key::Space, _) => Binding::Act(Action::Board(BoardInput::Confirm)),
            (Key::PageUp, _) => Binding::Act(Action::Zoom(2.0)),
            (Key::PageDown, _) => Binding::Act(Action::Zoom(-2.0)),
            (Key::Escape, _) => Binding::Back,
            (Key::F1, _) => Binding::Toggle(Overlay::Help),
            (Key::F2, _) => Binding::Workshop,
            (Key::F10, _) => Binding::Toggle(Overlay::Tools),
            (Key::F11, _) => Binding::FullScreen,
            (_, KeyCode::Digit1 | KeyCode::Numpad1) => grade(0),
            (_, KeyCode::Digit2 | KeyCode::Numpad2) => grade(1),
            (_, KeyCode::Digit3 | KeyCode::Numpad3) => grade(2),
            (_, KeyCode::Digit4 | KeyCode::Numpad4) => grade(3),
            (_, KeyCode::Digit5 | KeyCode::Numpad5) => grade(4),
            _ => match keys::name(key).filter(|_| self.control)?.as_str() {
                "C" => Binding::Act(Action::Copy),
                "V" => Binding::Paste,
                "O" => Binding::Open,
                _ => return None,
            },
        })
    }

    fn bound(&self, command: Command) -> Binding {
        match command {
            Command::Undo if self.control && self.shift => Command::Redo.into(),
            _ => command.into(),
        }
    }
}
