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
use rodio::{
    DeviceSinkBuilder, MixerDeviceSink, Player, Source,
    buffer::SamplesBuffer,
    cpal::{
        self, StreamError,
        traits::{DeviceTrait, HostTrait},
    },
};

use super::{Cue, synth};
use crate::game::services::settings::Settings;

/// The silence after which the device is closed, and the least time between searches for one.
const PAUSE: Duration = Duration::from_secs(8);

enum Order {
    Play(Cue),
    /// The gains of the effects and of the ambience.
    Volume(f32, f32),
}

#[derive(Resource)]
struct Speaker(mpsc::Sender<Order>);

pub fn plugin(app: &mut App) {
    let (orders, inbox) = mpsc::channel();
    std::thread::spawn(move || serve(&inbox));
    app.insert_resource(Speaker(orders));
    app.add_systems(PostUpdate, (set_volume.run_if(resource_changed::<Settings>), play).chain());
}

fn set_volume(settings: Res<Settings>, speaker: Res<Speaker>) {
    // Loudness goes roughly with the root of the gain.
    let gain = |percent: u8| (f32::from(percent.min(100)) / 100.0).powi(2);
    let _ = speaker.0.send(Order::Volume(
        gain(settings.volume),
        gain(settings.volume) * gain(settings.ambience),
    ));
}

fn play(mut cues: MessageReader<Cue>, speaker: Res<Speaker>) {
    // Many at once would only be louder.
    if let Some(&cue) = cues.read().max_by_key(|cue| **cue as u8) {
        let _ = speaker.0.send(Order::Play(cue));
    }
}

fn buffer(samples: Vec<f32>) -> SamplesBuffer {
    SamplesBuffer::new(rodio::ChannelCount::MIN, synth::RATE, samples)
}

struct Output {
    device: MixerDeviceSink,
    ambience: Player,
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
    let ambience = Player::connect_new(device.mixer());
    ambience.set_volume(0.0);
    ambience.append(buffer(synth::ambience()).repeat_infinite());
    Some(Output { device, ambience, is_gone })
}

/// The device is open only while there is something to hear, and is sought again if it goes.
fn serve(inbox: &mpsc::Receiver<Order>) {
    let (mut output, mut failed) = (None::<Output>, None::<Instant>);
    let (mut effects, mut background, mut played) = (0.0, 0.0, 0_usize);
    loop {
        let order = match output {
            Some(_) => inbox.recv_timeout(PAUSE),
            None => inbox.recv().map_err(RecvTimeoutError::from),
        };
        let mut cue = None;
        match order {
            Ok(Order::Volume(one, other)) => (effects, background) = (one, other),
            Ok(Order::Play(due)) => cue = Some(due).filter(|_| effects > 0.0),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
        let is_wanted = cue.is_some() || background > 0.0;
        output.take_if(|output| !is_wanted || output.is_gone.load(Relaxed));
        if is_wanted && output.is_none() && failed.is_none_or(|failed| failed.elapsed() > PAUSE) {
            output = open();
            if output.is_none() && failed.is_none() {
                warn!("no sound device can be opened, so the game is silent");
            }
            failed = output.is_none().then(Instant::now);
        }
        let Some(Output { device, ambience, .. }) = &output else { continue };
        ambience.set_volume(background);
        if let Some(cue) = cue {
            played += 1;
            device.mixer().add(buffer(synth::effect(cue, played)).amplify(effects));
        }
    }
}
