//! The voices that every sound is made of: a tone or a band of noise that dies away.

use std::{f32::consts::TAU, num::NonZero};

use puzzles::search::Random;
use rand::RngExt;

pub const RATE: NonZero<u32> = NonZero::new(22_050).unwrap();
pub const PER_SECOND: f32 = RATE.get() as f32;

/// The frequency of a pitch in semitones from concert A.
pub fn hertz(pitch: f32) -> f32 {
    440.0 * (pitch / 12.0).exp2()
}

/// Lets through a band of noise, by a state-variable filter.
#[derive(Clone, Copy, Default)]
pub struct Band {
    low: f32,
    band: f32,
}

impl Band {
    pub fn next(&mut self, hertz: f32, random: &mut Random) -> f32 {
        let tuning = (TAU * hertz / PER_SECOND).min(0.9);
        self.low += tuning * self.band;
        self.band += tuning * (random.random_range(-1.0..1.0) - self.low - self.band);
        // A low band holds less of the noise.
        self.band * 0.5 / tuning.sqrt()
    }
}

#[derive(Clone, Copy)]
pub struct Voice {
    /// Seconds until it starts, and then how long it has sounded.
    time: f32,
    hertz: f32,
    seconds: f32,
    level: f32,
    attack: f32,
    /// The factor by which the frequency has changed at the end.
    glide: f32,
    /// An overtone's ratio and strength.
    overtone: (f32, f32),
    noise: Option<Band>,
    phase: f32,
}

impl Voice {
    pub fn tone(hertz: f32, seconds: f32, level: f32) -> Self {
        Self {
            time: 0.0,
            hertz,
            seconds,
            level,
            attack: 0.004,
            glide: 1.0,
            overtone: (4.0, 0.25),
            noise: None,
            phase: 0.0,
        }
    }

    pub fn noise(hertz: f32, seconds: f32, level: f32) -> Self {
        Self { noise: Some(Band::default()), ..Self::tone(hertz, seconds, level) }
    }

    pub fn after(self, seconds: f32) -> Self {
        Self { time: self.time - seconds, ..self }
    }

    pub fn gliding(self, glide: f32) -> Self {
        Self { glide, ..self }
    }

    pub fn swelling(self, attack: f32) -> Self {
        Self { attack, ..self }
    }

    pub fn with_overtone(self, ratio: f32, strength: f32) -> Self {
        Self { overtone: (ratio, strength), ..self }
    }

    pub fn scaled(self, pitch: f32, level: f32) -> Self {
        Self { hertz: self.hertz * pitch, level: self.level * level, ..self }
    }

    fn next(&mut self, random: &mut Random) -> f32 {
        self.time += 1.0 / PER_SECOND;
        let share = self.time / self.seconds;
        if !(0.0..1.0).contains(&share) {
            return 0.0;
        }
        // It begins and ends at nothing, or it would click.
        let envelope = (self.time / self.attack).min(1.0) * (1.0 - share).powi(3);
        let hertz = self.hertz * (1.0 + (self.glide - 1.0) * share);
        self.phase += TAU * hertz / PER_SECOND;
        let (ratio, strength) = self.overtone;
        let strength = if hertz * ratio < PER_SECOND / 2.0 { strength } else { 0.0 };
        let wave = match &mut self.noise {
            Some(band) => band.next(hertz, random),
            None => self.phase.sin() + strength * envelope * (ratio * self.phase).sin(),
        };
        self.level * envelope * wave
    }
}

/// The voices that are sounding or waiting to.
#[derive(Default)]
pub struct Choir(pub Vec<Voice>);

impl Choir {
    pub fn next(&mut self, random: &mut Random) -> f32 {
        self.0.retain(|voice| voice.time < voice.seconds);
        self.0.iter_mut().map(|voice| voice.next(random)).sum()
    }
}
