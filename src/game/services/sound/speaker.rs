//! The sound device. It has a thread of its own, so a slow or missing one never holds up a frame.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{self, RecvTimeoutError},
    },
    time::{Duration, Instant},
};

use bevy::prelude::*;
use itertools::Itertools;
use rodio::{
    DeviceSinkBuilder, MixerDeviceSink,
    cpal::{
        self, StreamError,
        traits::{DeviceTrait, HostTrait},
    },
};

use super::{
    Cue, Soundscape,
    mix::{Gains, Mix, Order},
};
use crate::game::services::settings::Settings;

/// The silence after which the device is closed, and the least time between searches for one.
const PAUSE: Duration = Duration::from_secs(8);

#[derive(Resource)]
struct Speaker(mpsc::Sender<Order>);

pub fn plugin(app: &mut App) {
    let (orders, inbox) = mpsc::channel();
    std::thread::spawn(move || serve(&inbox));
    app.insert_resource(Speaker(orders));
    app.add_systems(PostUpdate, (set_scene, play).chain());
}

fn set_scene(settings: Res<Settings>, soundscape: Res<Soundscape>, speaker: Res<Speaker>) {
    if settings.is_changed() || soundscape.is_changed() {
        // Loudness goes roughly with the root of the gain.
        let gain = |percent: u8| (f32::from(percent.min(100)) / 100.0).powi(2);
        let effects = gain(settings.volume);
        let gains = Gains {
            effects,
            ambience: effects * gain(settings.ambience),
            music: effects * gain(settings.music),
        };
        let _ = speaker.0.send(Order::Set(gains, soundscape.0));
    }
}

fn play(mut cues: MessageReader<Cue>, speaker: Res<Speaker>) {
    // One sound many times at once would only be louder.
    for &cue in cues.read().dedup() {
        let _ = speaker.0.send(Order::Play(cue));
    }
}

struct Output {
    _device: MixerDeviceSink,
    orders: mpsc::Sender<Order>,
    is_gone: Arc<AtomicBool>,
}

/// The default device, and then the others. The one that discards sound would take it at any speed.
fn devices() -> impl Iterator<Item = cpal::Device> {
    let others = std::iter::once_with(|| cpal::default_host().output_devices()).flatten().flatten();
    let is_real = |device: &cpal::Device| {
        device.description().is_ok_and(|about| about.driver() != Some("null"))
    };
    cpal::default_host().default_output_device().into_iter().chain(others.filter(is_real))
}

fn open() -> Option<Output> {
    // Without a device ALSA would fill the terminal. No other platform's library prints.
    #[cfg(target_os = "linux")]
    let _ = alsa::Output::local_error_handler();
    let is_gone = Arc::new(AtomicBool::new(false));
    let flag = is_gone.clone();
    let note = move |error| _ = flag.fetch_or(error != StreamError::BufferUnderrun, Relaxed);
    let mut device = devices().find_map(|device| {
        let builder = DeviceSinkBuilder::from_device(device).ok()?;
        builder.with_error_callback(note.clone()).open_sink_or_fallback().ok()
    })?;
    device.log_on_drop(false);
    let (mix, orders) = Mix::new(content::seeds::fresh_seed());
    device.mixer().add(mix);
    Some(Output { _device: device, orders, is_gone })
}

/// The device is open only while there is something to hear, and is sought again if it goes.
fn serve(inbox: &mpsc::Receiver<Order>) {
    let (mut output, mut failed) = (None::<Output>, None::<Instant>);
    let (mut gains, mut place) = (Gains::default(), default());
    loop {
        let order = match output {
            Some(_) => inbox.recv_timeout(PAUSE),
            None => inbox.recv().map_err(RecvTimeoutError::from),
        };
        let mut cue = None;
        match order {
            Ok(Order::Set(one, other)) => (gains, place) = (one, other),
            Ok(Order::Play(due)) => cue = Some(due).filter(|_| gains.effects > 0.0),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
        let is_wanted = cue.is_some() || gains.ambience + gains.music > 0.0;
        output.take_if(|output| !is_wanted || output.is_gone.load(Relaxed));
        if is_wanted && output.is_none() && failed.is_none_or(|failed| failed.elapsed() > PAUSE) {
            output = open();
            if output.is_none() && failed.is_none() {
                warn!("no sound device can be opened, so the game is silent");
            }
            failed = output.is_none().then(Instant::now);
        }
        let Some(Output { orders, .. }) = &output else { continue };
        for order in [Order::Set(gains, place)].into_iter().chain(cue.map(Order::Play)) {
            // If the device has gone, the next round finds out.
            let _ = orders.send(order);
        }
    }
}
