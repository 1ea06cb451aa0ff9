//! Turns window events into actions, in the order they came, so that none in a slow frame is lost.

use std::collections::HashMap;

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
    keys::{self, Bindings, Command},
    screens::navigation::{Navigator, Overlay},
    session::Import,
    settings::Settings,
    workshop,
};

/// egui may take this many frames to give a field that was clicked the keyboard.
const FRAMES_TO_FOCUS: u8 = 3;

pub(super) fn plugin(app: &mut App) {
    app.add_message::<Action>().add_message::<WindowEvent>().init_resource::<Keyboard>();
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
    /// Steps of the adventure's camera.
    Turn(f32),
    Zoom(f32),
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
    Workshop,
}

#[derive(Resource, Default)]
pub struct Keyboard {
    /// The command that is to get the next key.
    pub rebinding: Option<Command>,
    /// The keys for moving that are down, and those that went down during this frame.
    held: HashMap<KeyCode, Direction>,
    tapped: Vec<Direction>,
    control: bool,
    shift: bool,
}

#[derive(Default)]
struct Mouse {
    cursor: Vec2,
    /// Whether the button went down on the board rather than on the interface.
    dragging: bool,
    /// Frames for which the Workshop keeps the keys after a click on it.
    grace: u8,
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
    fn layer_at(&mut self, cursor: Vec2) -> Option<egui::LayerId> {
        let mut context = self.egui.iter_mut().next()?;
        let place = egui::pos2(cursor.x, cursor.y) / context.get_mut().zoom_factor();
        context.get_mut().layer_id_at(place).filter(|layer| layer.order != egui::Order::Background)
    }

    /// Whether the keys belong to an open menu, or to something in the Workshop.
    fn has_keyboard(&mut self) -> bool {
        self.egui.iter_mut().any(|mut context| {
            let context = context.get_mut();
            let focused =
                context.memory(|memory| memory.focused()).and_then(|id| context.read_response(id));
            egui::Popup::is_any_open(context)
                || focused.is_some_and(|widget| widget.layer_id == workshop::layer())
        })
    }
}

fn translate(
    mut events: MessageReader<WindowEvent>,
    (mut keyboard, mut mouse): (ResMut<Keyboard>, Local<Mouse>),
    mut surface: Surface,
    mut navigator: Navigator,
    (mut actions, mut imports): (MessageWriter<Action>, MessageWriter<Import>),
    mut settings: ResMut<Settings>,
) {
    keyboard.tapped.clear();
    mouse.grace = mouse.grace.saturating_sub(1);
    for event in events.read() {
        let binding = match event {
            WindowEvent::KeyboardInput(key)
                if key.state.is_pressed() && keyboard.rebinding.is_some() =>
            {
                keyboard.rebind(key, &mut settings);
                None
            }
            WindowEvent::KeyboardInput(key) => {
                let is_taken = mouse.grace > 0
                    || surface.has_keyboard()
                    || key.logical_key == Key::Tab && navigator.is_workshop_open();
                keyboard.key(key, &settings.keys, is_taken)
            }
            WindowEvent::CursorMoved(moved) => {
                mouse.cursor = moved.position;
                let input = if mouse.dragging { BoardInput::Drag } else { BoardInput::Hover };
                surface
                    .pointer(mouse.cursor)
                    .map(|pointer| Binding::Act(Action::Board(input(pointer))))
            }
            WindowEvent::MouseButtonInput(click) => mouse
                .click(click.button, click.state.is_pressed(), &mut surface)
                .map(|input| Binding::Act(Action::Board(input))),
            WindowEvent::MouseWheel(turn) if surface.layer_at(mouse.cursor).is_none() => {
                Some(Binding::Act(Action::Zoom(turn.y.clamp(-1.0, 1.0))))
            }
            WindowEvent::FileDragAndDrop(FileDragAndDrop::DroppedFile { path_buf, .. }) => {
                imports.write(Import::File(path_buf.clone()));
                None
            }
            WindowEvent::KeyboardFocusLost(_) => {
                (*keyboard, mouse.dragging) = default();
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
            Some(Binding::Workshop) => navigator.toggle_workshop(),
            Some(Binding::Act(_)) | None => {}
        }
    }
}

impl Mouse {
    fn click(
        &mut self,
        button: MouseButton,
        pressed: bool,
        surface: &mut Surface,
    ) -> Option<BoardInput> {
        let layer = surface.layer_at(self.cursor);
        self.grace = if layer == Some(workshop::layer()) { FRAMES_TO_FOCUS } else { 0 };
        match (button, pressed) {
            (MouseButton::Left, true) if layer.is_none() => {
                self.dragging = true;
                surface.pointer(self.cursor).map(BoardInput::Press)
            }
            (MouseButton::Left, false) if std::mem::take(&mut self.dragging) => {
                surface.pointer(self.cursor).map(BoardInput::Release)
            }
            (MouseButton::Right, true) if layer.is_none() => Some(BoardInput::Cancel),
            _ => None,
        }
    }
}

impl Keyboard {
    /// A tap that begins and ends within one slow frame still counts.
    pub fn is_moving(&self, way: Direction) -> bool {
        self.tapped.contains(&way) || self.held.values().any(|&held| held == way)
    }

    /// Esc gives up, and a key that cannot be bound is passed over.
    fn rebind(&mut self, key: &KeyboardInput, settings: &mut Settings) {
        if let Some((command, name)) =
            self.rebinding.zip(keys::name(key)).filter(|_| self.fixed(key).is_none())
        {
            settings.keys.bind(command, name);
        } else if key.logical_key != Key::Escape {
            return;
        }
        self.rebinding = None;
    }

    fn key(&mut self, key: &KeyboardInput, bindings: &Bindings, is_taken: bool) -> Option<Binding> {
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
            (Key::F11, _) => Binding::FullScreen,
            (_, KeyCode::Digit1 | KeyCode::Numpad1) => grade(0),
            (_, KeyCode::Digit2 | KeyCode::Numpad2) => grade(1),
            (_, KeyCode::Digit3 | KeyCode::Numpad3) => grade(2),
            (_, KeyCode::Digit4 | KeyCode::Numpad4) => grade(3),
            (_, KeyCode::Digit5 | KeyCode::Numpad5) => grade(4),
            _ => match keys::name(key).filter(|_| self.control)?.as_str() {
                "C" => Binding::Act(Action::Copy),
                "V" => Binding::Paste,
                _ => return None,
            },
        })
    }

    fn bound(&self, command: Command) -> Binding {
        let step = |way| Action::Board(BoardInput::Step(way));
        Binding::Act(match command {
            Command::Up => step(Direction::Up),
            Command::Down => step(Direction::Down),
            Command::Left => step(Direction::Left),
            Command::Right => step(Direction::Right),
            Command::NewPuzzle => Action::NewPuzzle,
            Command::Undo if self.control && self.shift => Action::Redo,
            Command::Undo => Action::Undo,
            Command::Redo => Action::Redo,
            Command::Restart => Action::Restart,
            Command::Hint => Action::Hint,
            Command::Solution => Action::ShowSolution,
            Command::Highlight => Action::Highlight,
            Command::TurnLeft => Action::Turn(-1.0),
            Command::TurnRight => Action::Turn(1.0),
            Command::Levels => return Binding::Toggle(Overlay::Levels),
            Command::Options => return Binding::Toggle(Overlay::Options),
            Command::Bag => return Binding::Toggle(Overlay::Inventory),
            Command::Journal => return Binding::Toggle(Overlay::Journal),
        })
    }
}
