//! What a gamepad does: at a board it gives actions, and in a menu the keys that egui knows.

use std::collections::VecDeque;

use bevy::prelude::*;
use bevy_egui::{
    EguiContext, EguiInput,
    egui::{self, Key, Modifiers},
};
use puzzles::Direction;

use super::{
    binding::{Binding, Levers},
    thumbs::{Stroke, Thumbs},
};
use crate::game::{
    foundation::{
        action::BoardInput,
        clock::Clock,
        keys::Command,
        navigation::{Overlay, Screen},
        pad::{Brand, Device, PadButton, PadEvent, Place},
    },
    presentation::boards::heading,
};

/// egui takes this many frames to lay out a new dialog and give it the focus.
const FRAMES_TO_OPEN: u8 = 2;

#[derive(Resource, Default)]
pub struct Pad {
    /// The command that is to get the next button.
    pub rebinding: Option<Command>,
    pub brand: Brand,
    /// A pad, unlike a keyboard, speaks to windows that do not have the focus.
    pub(super) is_ignored: bool,
    thumbs: Thumbs,
    waiting: VecDeque<Stroke>,
    frames_to_wait: u8,
    /// The steps of this frame, so that a tap within a slow one still walks.
    tapped: Vec2,
}

impl Pad {
    /// Which way to walk, and what share of the full speed.
    pub fn lean(&self) -> Vec2 {
        match self.thumbs.lean() {
            _ if self.is_ignored => Vec2::ZERO,
            Vec2::ZERO => self.tapped.normalize_or_zero(),
            lean => lean,
        }
    }

    fn hear(&mut self, event: PadEvent, now: f64) -> Option<Stroke> {
        match event {
            PadEvent::Connected(brand) | PadEvent::Speaking(brand) => self.brand = brand,
            PadEvent::Disconnected => (self.thumbs, self.rebinding) = default(),
            PadEvent::Pressed(button) => return Some(self.thumbs.press(button, now)),
            PadEvent::Released(button) => self.thumbs.release(button),
            PadEvent::Tilted(stick, tilt) => return self.thumbs.tilt(stick, tilt, now),
        }
        None
    }

    /// Going back gives up, and a button that cannot be bound is passed over.
    fn rebind(&mut self, command: Command, stroke: Stroke, levers: &mut Levers) {
        match stroke {
            Stroke::Press(button) if button.can_be_bound() => {
                levers.settings.buttons.bind(command, button);
            }
            Stroke::Press(button) if button == levers.settings.buttons.back() => {}
            _ => return,
        }
        self.rebinding = None;
    }
}

pub(super) fn translate(
    mut events: MessageReader<PadEvent>,
    (mut pad, mut device): (ResMut<Pad>, ResMut<Device>),
    mut shell: ParamSet<(Levers, ResMut<Clock>)>,
    mut egui: Query<(&mut EguiContext, &mut EguiInput)>,
) {
    let (now, has_news) = (shell.p1().now, !events.is_empty());
    let mut levers = shell.p0();
    for &event in events.read() {
        if event == PadEvent::Disconnected {
            levers.navigator.inform("A gamepad was disconnected.");
            device.set_if_neq(Device::Keys);
        } else if matches!(event, PadEvent::Connected(_)) {
            levers.navigator.inform("A gamepad is connected.");
        }
        if let Some(stroke) = pad.hear(event, now).filter(|_| !pad.is_ignored) {
            pad.waiting.push_back(stroke);
            // A mouse that is left lying must not light up a second button.
            if let Ok((_, mut input)) = egui.single_mut() {
                input.events.push(egui::Event::PointerGone);
            }
            device.set_if_neq(Device::Pad(pad.brand));
        }
    }
    let is_repeating = !pad.is_ignored && pad.thumbs.held().is_some_and(|it| repeats(it, &levers));
    if is_repeating && pad.waiting.is_empty() {
        let again = pad.thumbs.repeat(now);
        pad.waiting.extend(again);
    }
    (pad.tapped, pad.frames_to_wait) = (Vec2::ZERO, pad.frames_to_wait.saturating_sub(1));
    while pad.frames_to_wait == 0
        && let Some(stroke) = pad.waiting.pop_front()
    {
        if let Some(command) = pad.rebinding {
            pad.rebind(command, stroke, &mut levers);
            continue;
        } else if is_playing(&levers) {
            if let Stroke::Step(way) = stroke {
                pad.tapped += heading(way).xz();
            }
            play(stroke, &mut levers);
        } else {
            let (context, input) = egui.iter_mut().next().unzip();
            let state = context.map(|mut it| MenuState::of(it.get_mut())).unwrap_or_default();
            if let Some((key, mut input)) = browse(stroke, state, &mut levers).zip(input) {
                input.events.extend([true, false].map(|pressed| key_event(key, pressed)));
            }
        }
        // egui moves the focus once in a frame.
        pad.frames_to_wait = match stroke {
            _ if is_playing(&levers) => 0,
            Stroke::Press(_) => FRAMES_TO_OPEN + 1,
            _ => 1,
        };
    }
    if is_repeating {
        shell.p1().keep_alive();
    }
    if has_news || pad.frames_to_wait > 0 {
        shell.p1().settle();
    }
}

fn is_playing(levers: &Levers) -> bool {
    levers.navigator.is_at_board() && levers.navigator.screen().is_play()
}

fn command_of(button: PadButton, levers: &Levers) -> Option<Command> {
    let is_outdoors = levers.navigator.screen() == Screen::Adventure;
    levers.settings.buttons.command(button, if is_outdoors { Place::Island } else { Place::Board })
}

fn repeats(stroke: Stroke, levers: &Levers) -> bool {
    match stroke {
        Stroke::Step(_) | Stroke::Look(_) => true,
        Stroke::Press(button) => {
            is_playing(levers)
                && matches!(command_of(button, levers), Some(Command::Undo | Command::Redo))
        }
    }
}

fn play(stroke: Stroke, levers: &mut Levers) {
    let buttons = &levers.settings.buttons;
    let binding = match stroke {
        Stroke::Step(way) => BoardInput::Step(way).into(),
        Stroke::Look(way) => BoardInput::Look(way).into(),
        Stroke::Press(PadButton::Start) => return levers.navigator.show(Overlay::Pause),
        Stroke::Press(PadButton::Select) => Binding::Toggle(Overlay::Tools),
        Stroke::Press(button) if button == buttons.confirm() => BoardInput::Confirm.into(),
        Stroke::Press(button) if button == buttons.back() => match &levers.navigator {
            it if it.has_problem() => Binding::Back,
            // The pad can open it from the menu, though it cannot work it.
            it if it.is_workshop_open() => Binding::Workshop,
            _ => BoardInput::Cancel.into(),
        },
        Stroke::Press(button) => match command_of(button, levers) {
            Some(command) => command.into(),
            None => return,
        },
    };
    levers.pull(binding);
}

#[derive(Clone, Copy, Default)]
struct MenuState {
    has_focus: bool,
    is_typing: bool,
    has_popup: bool,
}

impl MenuState {
    fn of(context: &egui::Context) -> Self {
        Self {
            has_focus: context.memory(|memory| memory.focused().is_some()),
            is_typing: context.text_edit_focused(),
            has_popup: egui::Popup::is_any_open(context),
        }
    }
}

type Chord = (Key, Modifiers);

/// Returns the key for egui, if there is one.
fn browse(stroke: Stroke, state: MenuState, levers: &mut Levers) -> Option<Chord> {
    let plain = |key| Some((key, Modifiers::NONE));
    let (next, previous) = (plain(Key::Tab), Some((Key::Tab, Modifiers::SHIFT)));
    let buttons = &levers.settings.buttons;
    match stroke {
        // The level picker has a cursor of its own.
        Stroke::Step(_) if !state.has_focus && !levers.navigator.shows(Overlay::Levels) => next,
        // The arrows would stay in a field, and would leave a list for whatever lies under it.
        Stroke::Step(Direction::Left) if state.is_typing => previous,
        Stroke::Step(Direction::Right) if state.is_typing => next,
        Stroke::Step(Direction::Up) if state.has_popup => previous,
        Stroke::Step(Direction::Down) if state.has_popup => next,
        Stroke::Step(Direction::Up) => plain(Key::ArrowUp),
        Stroke::Step(Direction::Down) => plain(Key::ArrowDown),
        Stroke::Step(Direction::Left) => plain(Key::ArrowLeft),
        Stroke::Step(Direction::Right) => plain(Key::ArrowRight),
        Stroke::Look(Direction::Up | Direction::Left) => plain(Key::PageUp),
        Stroke::Look(Direction::Down | Direction::Right) => plain(Key::PageDown),
        Stroke::Press(button) if button == buttons.confirm() => plain(Key::Enter),
        Stroke::Press(button) if button == buttons.back() || button == PadButton::Start => {
            if !state.has_popup {
                levers.pull(Binding::Back);
            }
            plain(Key::Escape)
        }
        Stroke::Press(button) => {
            let binding = match button {
                PadButton::Select => Some(Binding::Toggle(Overlay::Tools)),
                _ => command_of(button, levers).map(Binding::from),
            };
            match (binding, button) {
                (Some(Binding::Toggle(it)), _) if levers.navigator.shows(it) => {
                    levers.navigator.close()
                }
                (_, PadButton::LeftBumper) => return previous,
                (_, PadButton::RightBumper) => return next,
                // The Map lab takes one.
                (Some(action @ Binding::Act(_)), _) => levers.pull(action),
                _ => {}
            }
            None
        }
    }
}

fn key_event((key, modifiers): Chord, pressed: bool) -> egui::Event {
    egui::Event::Key { key, physical_key: None, pressed, repeat: false, modifiers }
}
