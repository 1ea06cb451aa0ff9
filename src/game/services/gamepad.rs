//! Listens to gamepads on a thread of its own.
//!
//! Bevy's plugin asks them once in each frame, so it could never wake a game that is asleep.

use std::{
    sync::{Mutex, mpsc},
    time::Duration,
};

use bevy::prelude::*;
use gilrs::{Axis, Button, EventType, Gilrs, GilrsBuilder};

use crate::game::foundation::{
    clock::Waker,
    pad::{Brand, PadButton, PadEvent, Stick},
};

/// Keeps a fault in the system's device files from spinning a core.
const SHORTEST_SILENCE: Duration = Duration::from_millis(2);

pub fn plugin(app: &mut App) {
    let (events, inbox) = mpsc::channel();
    let feed = PadFeed { events, waker: app.world_mut().get_resource_or_init::<Waker>().clone() };
    app.insert_resource(feed.clone());
    let mut inbox = Mutex::new(inbox);
    app.add_systems(PreUpdate, move |mut events: MessageWriter<PadEvent>| {
        if let Ok(inbox) = inbox.get_mut() {
            events.write_batch(inbox.try_iter());
        }
    });
    std::thread::spawn(move || match GilrsBuilder::new().with_force_feedback(false).build() {
        Ok(pads) => listen(pads, &feed),
        Err(error) => warn!("Gamepads cannot be used: {error}"),
    });
}

/// Lets another thread hand the game an event.
#[derive(Resource, Clone)]
pub struct PadFeed {
    events: mpsc::Sender<PadEvent>,
    waker: Waker,
}

impl PadFeed {
    pub fn send(&self, event: PadEvent) {
        // Sending fails only when the game has already ended.
        let _ = self.events.send(event);
        self.waker.wake();
    }
}

fn listen(mut pads: Gilrs, feed: &PadFeed) {
    let mut speaker = None;
    loop {
        let Some(gilrs::Event { id, event, .. }) = pads.next_event_blocking(None) else {
            std::thread::sleep(SHORTEST_SILENCE);
            continue;
        };
        let pad = pads.gamepad(id);
        let brand = Brand::of_vendor(pad.vendor_id());
        let tilt = |stick, x, y| PadEvent::Tilted(stick, Vec2::new(pad.value(x), -pad.value(y)));
        let event = match event {
            EventType::Connected => Some(PadEvent::Connected(brand)),
            EventType::Disconnected => Some(PadEvent::Disconnected),
            EventType::ButtonPressed(button, _) => place_of(button).map(PadEvent::Pressed),
            EventType::ButtonReleased(button, _) => place_of(button).map(PadEvent::Released),
            EventType::AxisChanged(Axis::LeftStickX | Axis::LeftStickY, ..) => {
                Some(tilt(Stick::Left, Axis::LeftStickX, Axis::LeftStickY))
            }
            EventType::AxisChanged(Axis::RightStickX | Axis::RightStickY, ..) => {
                Some(tilt(Stick::Right, Axis::RightStickX, Axis::RightStickY))
            }
            _ => None,
        };
        if let Some(event) = event {
            if speaker.replace(brand) != Some(brand) {
                feed.send(PadEvent::Speaking(brand));
            }
            feed.send(event);
        }
    }
}

fn place_of(button: Button) -> Option<PadButton> {
    Some(match button {
        Button::South => PadButton::South,
        Button::East => PadButton::East,
        Button::West => PadButton::West,
        Button::North => PadButton::North,
        Button::LeftTrigger => PadButton::LeftBumper,
        Button::RightTrigger => PadButton::RightBumper,
        Button::LeftTrigger2 => PadButton::LeftTrigger,
        Button::RightTrigger2 => PadButton::RightTrigger,
        Button::LeftThumb => PadButton::LeftStick,
        Button::RightThumb => PadButton::RightStick,
        Button::Select => PadButton::Select,
        Button::Start => PadButton::Start,
        Button::DPadUp => PadButton::Up,
        Button::DPadDown => PadButton::Down,
        Button::DPadLeft => PadButton::Left,
        Button::DPadRight => PadButton::Right,
        Button::C | Button::Z | Button::Mode | Button::Unknown => return None,
    })
}
