//! Turns window events into actions, in the order they came, so that none in a slow frame is lost.

mod binding;
mod keyboard;
mod pad;
mod thumbs;

use bevy::{
    ecs::system::SystemParam,
    input::{keyboard::Key, mouse::MouseScrollUnit},
    prelude::*,
    window::{FileDragAndDrop, WindowEvent},
};
use bevy_egui::{EguiContext, egui};

use self::binding::{Binding, Levers};
use super::{diorama::Stage, theme};
use crate::game::foundation::{
    action::{Action, BoardInput, Pointer},
    opening::Import,
    pad::Device,
    schedule::Phase,
};

pub use self::{keyboard::Keyboard, pad::Pad};

/// egui may take this many frames to give a field that was clicked the keyboard.
const FRAMES_TO_FOCUS: u8 = 3;

pub fn plugin(app: &mut App) {
    app.add_message::<WindowEvent>().init_resource::<Keyboard>().init_resource::<Pad>();
    app.add_systems(Update, (translate, pad::translate).chain().in_set(Phase::Input));
}

#[derive(Default)]
struct Mouse {
    cursor: Vec2,
    /// Whether the button went down on the board rather than on the interface.
    dragging: bool,
    /// The same for the right or the middle button.
    panning: bool,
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

    /// Whether the keys belong to an open menu, a text field, or something in the Workshop.
    fn has_keyboard(&mut self) -> bool {
        self.egui.iter_mut().any(|mut context| {
            let context = context.get_mut();
            let focused =
                context.memory(|memory| memory.focused()).and_then(|id| context.read_response(id));
            egui::Popup::is_any_open(context)
                || focused.is_some_and(|widget| {
                    widget.layer_id == theme::workshop_layer() || context.text_edit_focused()
                })
        })
    }
}

fn translate(
    mut events: MessageReader<WindowEvent>,
    (mut keyboard, mut mouse): (ResMut<Keyboard>, Local<Mouse>),
    mut surface: Surface,
    mut levers: Levers,
    (mut device, mut pad): (ResMut<Device>, ResMut<Pad>),
) {
    keyboard.tapped.clear();
    mouse.grace = mouse.grace.saturating_sub(1);
    for event in events.read() {
        if is_deliberate(event) {
            device.set_if_neq(Device::Keys);
        }
        let binding = match event {
            WindowEvent::WindowFocused(change) => {
                pad.is_ignored = !change.focused;
                None
            }
            WindowEvent::KeyboardInput(key)
                if key.state.is_pressed() && keyboard.rebinding.is_some() =>
            {
                keyboard.rebind(key, &mut levers.settings);
                None
            }
            WindowEvent::KeyboardInput(key) => {
                let is_taken = surface.has_keyboard()
                    || levers.navigator.is_workshop_open()
                        && (mouse.grace > 0 || key.logical_key == Key::Tab);
                keyboard.key(key, &levers.settings.keys, is_taken)
            }
            WindowEvent::CursorMoved(moved) if mouse.panning => {
                let from = std::mem::replace(&mut mouse.cursor, moved.position);
                Some(Binding::Act(Action::Pan(moved.position - from)))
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
                // A touchpad sends many small turns, in pixels.
                let notches = match turn.unit {
                    MouseScrollUnit::Line => turn.y,
                    MouseScrollUnit::Pixel => {
                        turn.y / MouseScrollUnit::SCROLL_UNIT_CONVERSION_FACTOR
                    }
                };
                Some(Binding::Act(Action::Zoom(notches.clamp(-1.0, 1.0))))
            }
            WindowEvent::FileDragAndDrop(FileDragAndDrop::DroppedFile { path_buf, .. }) => {
                levers.imports.write(Import::File(path_buf.clone()));
                None
            }
            WindowEvent::KeyboardFocusLost(_) => {
                (*keyboard, mouse.dragging, mouse.panning) = default();
                None
            }
            _ => None,
        };
        if let Some(binding) = binding {
            levers.pull(binding);
        }
    }
}

/// A mouse may move because the desk did.
fn is_deliberate(event: &WindowEvent) -> bool {
    match event {
        WindowEvent::KeyboardInput(key) => key.state.is_pressed(),
        WindowEvent::MouseButtonInput(_) | WindowEvent::MouseWheel(_) => true,
        _ => false,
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
        self.grace = if layer == Some(theme::workshop_layer()) { FRAMES_TO_FOCUS } else { 0 };
        if matches!(button, MouseButton::Right | MouseButton::Middle) {
            self.panning = pressed && layer.is_none();
        }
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
