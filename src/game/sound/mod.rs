//! Sound. The device has a thread of its own, so a slow or missing one never holds up a frame.

mod synth;

use std::sync::mpsc;

use bevy::prelude::*;
use rodio::{DeviceSinkBuilder, MixerDeviceSink, Player, Source, buffer::SamplesBuffer};

use super::settings::Settings;

/// Something to be heard.
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cue {
    Move,
    Hurt,
    Error,
    Success,
    Unlock,
}

enum Order {
    Play(Cue),
    /// The gains of the effects and of the ambience.
    Volume(f32, f32),
}

#[derive(Resource)]
struct Speaker(mpsc::Sender<Order>);

pub(super) fn plugin(app: &mut App) {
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

fn open() -> Option<(MixerDeviceSink, Player)> {
    // Without a device ALSA would fill the terminal. No other platform's library prints.
    #[cfg(target_os = "linux")]
    let _ = alsa::Output::local_error_handler();
    let builder = DeviceSinkBuilder::from_default_device().ok()?.with_error_callback(|_| {});
    let mut device = builder.open_sink_or_fallback().ok()?;
    device.log_on_drop(false);
    let ambience = Player::connect_new(device.mixer());
    ambience.set_volume(0.0);
    ambience.append(buffer(synth::ambience()).repeat_infinite());
    Some((device, ambience))
}

/// The device is open only while there is something to hear.
fn serve(inbox: &mpsc::Receiver<Order>) {
    let (mut output, mut gain, mut played) = (None, 0.0, 0_usize);
    for order in inbox {
        match order {
            Order::Volume(effects, background) => {
                gain = effects;
                output = (gain > 0.0).then(|| output.or_else(open)).flatten();
                output.iter().for_each(|(_, ambience)| ambience.set_volume(background));
            }
            Order::Play(cue) => {
                played += 1;
                output.iter().for_each(|(device, _)| {
                    device.mixer().add(buffer(synth::effect(cue, played)).amplify(gain))
                });
            }
        }
    }
}
