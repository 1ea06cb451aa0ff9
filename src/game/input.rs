//! Turns window events into actions, in the order they came, so that none in a slow frame is lost.

use bevy::{
    ecs::system::SystemParam,
    input::keyboard::{Key, KeyboardInput},
    prelude::*,
    window::{FileDragAndDrop, WindowEvent},
};
use bevy_egui::{EguiContext, egui};
use puzzles::{Difficulty, Direction};

use super::{
    Phase,
    boards::{BoardInput, Pointer},
    diorama::Stage,
    screens::navigation::{Navigator, Overlay},
    session::Import,
    settings::Settings,
};

pub(super) fn plugin(app: &mut App) {
    app.add_message::<Action>().add_message::<WindowEvent>();
    app.add_systems(Update, translate.in_set(Phase::Input));
}

/// What a key or a button asks of the open puzzle.
#[derive(Message, Clone, Copy, Debug, PartialEq)]
pub enum Action {
    NewPuzzle,
    /// The next level of a collection, or else a new puzzle.
    Next,
    PickLevel(usize),
    SetDifficulty(Difficulty),
    Undo,
    Redo,
    Restart,
    Hint,
    ShowSolution,
    Copy,
    /// Name everything usable in the adventure.
    Highlight,
    Board(BoardInput),
}

/// What a key does.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Binding {
    Act(Action),
    Toggle(Overlay),
    Back,
    Paste,
    FullScreen,
}

#[derive(Default)]
struct Held {
    control: bool,
    shift: bool,
    cursor: Vec2,
    /// Whether the button went down on the board rather than on the interface.
    dragging: bool,
}

#[derive(SystemParam)]
struct Surface<'w, 's> {
    stage: Option<Res<'w, Stage>>,
    egui: Query<'w, 's, &'static mut EguiContext>,
}

impl Surface<'_, '_> {
    fn pointer(&self, cursor: Vec2) -> Option<Pointer> {
        self.stage.as_ref()?.pointer(cursor)
    }

    /// Asked of the place itself: egui's own answer lags when a move and a click share a frame.
    fn is_covered(&mut self, cursor: Vec2) -> bool {
        self.egui.iter_mut().any(|mut context| {
            let context = context.get_mut();
            let place = egui::pos2(cursor.x, cursor.y) / context.zoom_factor();
            context.layer_id_at(place).is_some_and(|layer| layer.order != egui::Order::Background)
        })
    }
}

fn translate(
    mut events: MessageReader<WindowEvent>,
    mut held: Local<Held>,
    mut surface: Surface,
    mut navigator: Navigator,
    (mut actions, mut imports): (MessageWriter<Action>, MessageWriter<Import>),
    mut settings: ResMut<Settings>,
) {
    for event in events.read() {
        let binding = match event {
            WindowEvent::KeyboardInput(key) => held.key(key),
            WindowEvent::CursorMoved(moved) => {
                held.cursor = moved.position;
                let input = if held.dragging { BoardInput::Drag } else { BoardInput::Hover };
                surface
                    .pointer(held.cursor)
                    .map(|pointer| Binding::Act(Action::Board(input(pointer))))
            }
            WindowEvent::MouseButtonInput(click) => held
                .click(click.button, click.state.is_pressed(), &mut surface)
                .map(|input| Binding::Act(Action::Board(input))),
            WindowEvent::FileDragAndDrop(FileDragAndDrop::DroppedFile { path_buf, .. }) => {
                imports.write(Import::File(path_buf.clone()));
                None
            }
            WindowEvent::KeyboardFocusLost(_) => {
                *held = Held { cursor: held.cursor, ..default() };
                None
            }
            _ => None,
        };
        match binding {
            Some(Binding::Act(action)) if navigator.is_at_board() => drop(actions.write(action)),
            Some(Binding::Toggle(overlay)) => navigator.toggle(overlay),
            Some(Binding::Back) => navigator.back(),
            Some(Binding::Paste) => drop(imports.write(Import::Clipboard)),
            Some(Binding::FullScreen) => settings.full_screen ^= true,
            Some(Binding::Act(_)) | None => {}
        }
    }
}

impl Held {
    fn click(
        &mut self,
        button: MouseButton,
        pressed: bool,
        surface: &mut Surface,
    ) -> Option<BoardInput> {
        match (button, pressed) {
            (MouseButton::Left, true) if !surface.is_covered(self.cursor) => {
                self.dragging = true;
                surface.pointer(self.cursor).map(BoardInput::Press)
            }
            (MouseButton::Left, false) if std::mem::take(&mut self.dragging) => {
                surface.pointer(self.cursor).map(BoardInput::Release)
            }
            (MouseButton::Right, true) => Some(BoardInput::Cancel),
            _ => None,
        }
    }

    fn key(&mut self, key: &KeyboardInput) -> Option<Binding> {
        match key.logical_key {
            Key::Control | Key::Super => self.control = key.state.is_pressed(),
            Key::Shift => self.shift = key.state.is_pressed(),
            _ => {}
        }
        let binding = self.binding(key).filter(|_| key.state.is_pressed())?;
        let repeats = matches!(
            binding,
            Binding::Act(
                Action::Board(BoardInput::Step(_))
                    | Action::Undo
                    | Action::Redo
                    | Action::NewPuzzle
            )
        );
        (repeats || !key.repeat).then_some(binding)
    }

    /// Where a layout prints a shortcut's letter on one of the WASD keys, moving wins, since it
    /// loses nothing. Ctrl with the letter then gives the shortcut.
    fn binding(&self, key: &KeyboardInput) -> Option<Binding> {
        let board = |input| Some(Binding::Act(Action::Board(input)));
        let step = |way| board(BoardInput::Step(way));
        let grade =
            |index: usize| Some(Binding::Act(Action::SetDifficulty(Difficulty::ALL[index])));
        match (&key.logical_key, key.key_code, self.control) {
            (Key::ArrowUp, ..) | (_, KeyCode::KeyW, false) => step(Direction::Up),
            (Key::ArrowDown, ..) | (_, KeyCode::KeyS, false) => step(Direction::Down),
            (Key::ArrowLeft, ..) | (_, KeyCode::KeyA, false) => step(Direction::Left),
            (Key::ArrowRight, ..) | (_, KeyCode::KeyD, false) => step(Direction::Right),
            (Key::Enter | Key::Space, ..) => board(BoardInput::Confirm),
            (Key::Backspace, ..) => Some(Binding::Act(Action::Restart)),
            (Key::Escape, ..) => Some(Binding::Back),
            (Key::F1, ..) => Some(Binding::Toggle(Overlay::Help)),
            (Key::Tab, ..) => Some(Binding::Toggle(Overlay::Inventory)),
            (Key::F11, ..) => Some(Binding::FullScreen),
            (_, KeyCode::Digit1 | KeyCode::Numpad1, _) => grade(0),
            (_, KeyCode::Digit2 | KeyCode::Numpad2, _) => grade(1),
            (_, KeyCode::Digit3 | KeyCode::Numpad3, _) => grade(2),
            (_, KeyCode::Digit4 | KeyCode::Numpad4, _) => grade(3),
            (_, KeyCode::Digit5 | KeyCode::Numpad5, _) => grade(4),
            _ => self.shortcut(letter(key)?),
        }
    }

    fn shortcut(&self, letter: char) -> Option<Binding> {
        Some(match letter {
            'r' => Binding::Act(Action::NewPuzzle),
            'z' if self.control && self.shift => Binding::Act(Action::Redo),
            'z' => Binding::Act(Action::Undo),
            'y' => Binding::Act(Action::Redo),
            'h' => Binding::Act(Action::Hint),
            'g' => Binding::Act(Action::ShowSolution),
            'o' => Binding::Toggle(Overlay::Options),
            'j' => Binding::Toggle(Overlay::Journal),
            'x' => Binding::Act(Action::Highlight),
            'l' => Binding::Toggle(Overlay::Levels),
            'c' if self.control => Binding::Act(Action::Copy),
            'v' if self.control => Binding::Paste,
            _ => return None,
        })
    }
}

/// The printed letter. Keyboards for other alphabets also print the US letter, so there the
/// key's position stands in for it.
fn letter(key: &KeyboardInput) -> Option<char> {
    let Key::Character(text) = &key.logical_key else { return None };
    let by_position = || format!("{:?}", key.key_code).strip_prefix("Key")?.chars().next();
    text.chars()
        .next()
        .filter(char::is_ascii)
        .or_else(by_position)
        .map(|letter| letter.to_ascii_lowercase())
}
