//! What a key or a button does, whichever it is.

use bevy::{ecs::system::SystemParam, prelude::*};
use puzzles::Direction;

use crate::game::{
    foundation::{
        action::{Action, BoardInput},
        keys::Command,
        navigation::{Navigator, Overlay},
        opening::Import,
    },
    services::settings::Settings,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Binding {
    Act(Action),
    Toggle(Overlay),
    Back,
    Paste,
    Open,
    FullScreen,
    Workshop,
}

impl From<BoardInput> for Binding {
    fn from(input: BoardInput) -> Self {
        Self::Act(Action::Board(input))
    }
}

impl From<Command> for Binding {
    fn from(command: Command) -> Self {
        let step = |way| Action::Board(BoardInput::Step(way));
        Self::Act(match command {
            Command::Up => step(Direction::Up),
            Command::Down => step(Direction::Down),
            Command::Left => step(Direction::Left),
            Command::Right => step(Direction::Right),
            Command::NewPuzzle => Action::NewPuzzle,
            Command::Undo => Action::Undo,
            Command::Redo => Action::Redo,
            Command::Restart => Action::Restart,
            Command::Hint => Action::Hint,
            Command::Solution => Action::ShowSolution,
            Command::Highlight => Action::Highlight,
            Command::TurnLeft => Action::Turn(-1.0),
            Command::TurnRight => Action::Turn(1.0),
            Command::Easier => Action::Easier,
            Command::Harder => Action::Harder,
            Command::BringBack => Action::BringBack,
            Command::Shelf => return Self::Toggle(Overlay::Shelf),
            Command::Levels => return Self::Toggle(Overlay::Levels),
            Command::Options => return Self::Toggle(Overlay::Options),
            Command::Bag => return Self::Toggle(Overlay::Inventory),
            Command::Journal => return Self::Toggle(Overlay::Journal),
        })
    }
}

/// All that a binding can change.
#[derive(SystemParam)]
pub(super) struct Levers<'w> {
    pub navigator: Navigator<'w>,
    pub settings: ResMut<'w, Settings>,
    pub imports: MessageWriter<'w, Import>,
    actions: MessageWriter<'w, Action>,
}

impl Levers<'_> {
    pub fn pull(&mut self, binding: Binding) {
        match binding {
            Binding::Act(action) if self.navigator.is_at_board() => _ = self.actions.write(action),
            Binding::Act(_) => {}
            Binding::Toggle(overlay) => self.navigator.toggle(overlay),
            Binding::Back if self.navigator.is_escape_claimed() => {
                _ = self.actions.write(Action::Board(BoardInput::Cancel))
            }
            Binding::Back => self.navigator.back(),
            Binding::Paste => _ = self.imports.write(Import::Clipboard),
            Binding::Open => _ = self.imports.write(Import::Dialog),
            Binding::FullScreen => self.settings.full_screen ^= true,
            Binding::Workshop => self.navigator.toggle_workshop(),
        }
    }
}
