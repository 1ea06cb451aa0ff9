//! Time for animation, in a game that draws no frames while nothing moves.

use std::{sync::Arc, time::Duration};

use bevy::{
    prelude::*,
    time::TimeSystems,
    window::{RequestRedraw, WindowEvent},
    winit::{EventLoopProxyWrapper, UpdateMode, WinitSettings, WinitUserEvent},
};

/// A change can take this many more frames to reach the screen, through states, egui and assets.
const FRAMES_TO_SETTLE: u32 = 3;
/// Shaders load in the background during the first frames.
const FRAMES_AT_START: u32 = 15;

pub fn plugin(app: &mut App) {
    app.init_resource::<Waker>();
    app.insert_resource(Clock { frames_owed: FRAMES_AT_START, ..default() });
    app.add_message::<RequestRedraw>();
    app.add_systems(First, tick.after(TimeSystems));
    app.add_systems(Last, sleep_if_still);
}

/// Lets another thread ask for a frame.
#[derive(Resource, Clone)]
pub struct Waker(Arc<dyn Fn() + Send + Sync>);

impl FromWorld for Waker {
    fn from_world(world: &mut World) -> Self {
        let Some(proxy) = world.get_resource::<EventLoopProxyWrapper>() else {
            return Self(Arc::new(|| {}));
        };
        let proxy = (**proxy).clone();
        // Sending fails only when the game has already ended.
        Self(Arc::new(move || _ = proxy.send_event(WinitUserEvent::WakeUp)))
    }
}

impl Waker {
    pub fn wake(&self) {
        self.0();
    }
}

#[derive(Resource, Default)]
pub struct Clock {
    /// Seconds since the game began.
    pub now: f64,
    /// Seconds to animate this frame. Time spent asleep does not count.
    pub delta: f32,
    frames_owed: u32,
    is_moving: bool,
    is_alive: bool,
    has_deadline: bool,
}

impl Clock {
    /// Something is in motion, so the next frame is wanted at once.
    pub fn keep_moving(&mut self) {
        self.is_moving = true;
    }

    /// Nothing is happening, but the scene has a life of its own that wants frames.
    pub fn keep_alive(&mut self) {
        self.is_alive = true;
    }

    /// Whether another frame follows at once.
    pub fn is_lively(&self) -> bool {
        self.is_moving || self.is_alive
    }

    /// Whether frames are drawn only for the scene's own life, if at all.
    pub fn is_settled(&self) -> bool {
        !self.is_moving && self.frames_owed == 0
    }

    /// Something has changed that takes a few frames to show.
    pub fn settle(&mut self) {
        self.frames_owed = self.frames_owed.max(FRAMES_TO_SETTLE);
    }

    /// Whether all has stopped but the scene's own life.
    pub fn is_still(&self) -> bool {
        !self.is_moving
    }

    /// Something will expire, so a frame is wanted now and then.
    pub fn keep_watch(&mut self) {
        self.has_deadline = true;
    }

    pub fn since(&self, moment: f64) -> f32 {
        (self.now - moment) as f32
    }
}

fn tick(time: Res<Time<Real>>, mut events: MessageReader<WindowEvent>, mut clock: ResMut<Clock>) {
    if events.read().filter(|event| !matches!(event, WindowEvent::MouseMotion(_))).count() > 0 {
        clock.settle();
    }
    clock.now = time.elapsed_secs_f64();
    let was_moving = std::mem::take(&mut clock.is_moving) | std::mem::take(&mut clock.is_alive);
    clock.delta = if was_moving { time.delta_secs() } else { time.delta_secs().min(1.0 / 60.0) };
    clock.has_deadline = false;
}

fn sleep_if_still(
    mut clock: ResMut<Clock>,
    winit: Option<ResMut<WinitSettings>>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    if clock.is_lively() || clock.frames_owed > 0 {
        redraw.write(RequestRedraw);
    }
    clock.frames_owed = clock.frames_owed.saturating_sub(1);
    if let Some(mut winit) = winit {
        let mode = UpdateMode::reactive_low_power(Duration::from_secs(if clock.has_deadline {
            1
        } else {
            600
        }));
        (winit.focused_mode, winit.unfocused_mode) = (mode, mode);
    }
}
