//! What is heard in each place: a bed of noise, and calls at uneven times. Nothing is looped.

use content::island::Ambience;
use puzzles::search::Random;
use rand::RngExt;

use super::synth::{Band, Choir, PER_SECOND, Voice};

/// The seconds that one place takes to fade into the next.
const FADE: f32 = 1.5;

/// The pitch and the level of a place's noise, how much it swells, and the mean seconds between calls.
fn character(place: Ambience) -> ([f32; 3], f32) {
    match place {
        Ambience::Shore => ([520.0, 0.075, 0.85], 7.0),
        Ambience::Meadow => ([1_100.0, 0.022, 0.5], 2.5),
        Ambience::Village => ([380.0, 0.022, 0.3], 4.0),
        Ambience::Stream => ([1_700.0, 0.04, 0.1], 0.35),
        Ambience::Marsh => ([800.0, 0.02, 0.4], 2.2),
        Ambience::Heights => ([330.0, 0.08, 0.7], 10.0),
        Ambience::Cave => ([90.0, 0.06, 0.2], 2.5),
        Ambience::Indoors => ([140.0, 0.03, 0.1], 9.0),
    }
}

fn call(place: Ambience, random: &mut Random) -> Vec<Voice> {
    let (pitch, times) = (random.random_range(0.85..1.2), random.random_range(2..5_u8));
    let repeated = |voice: Voice, pace: f32, fading: f32| {
        (0..times)
            .map(|beat| voice.scaled(pitch, fading.powi(beat.into())).after(f32::from(beat) * pace))
            .collect()
    };
    match place {
        Ambience::Shore | Ambience::Heights => repeated(
            Voice::tone(1_500.0, 0.4, 0.025).with_overtone(2.0, 0.7).gliding(0.62).swelling(0.06),
            0.33,
            0.85,
        ),
        Ambience::Village if times > 2 => {
            repeated(Voice::tone(900.0, 0.25, 0.018).with_overtone(2.76, 0.7), 0.55, 1.0)
        }
        Ambience::Meadow | Ambience::Village => {
            repeated(Voice::tone(2_700.0, 0.1, 0.022).gliding(1.5).swelling(0.015), 0.12, 1.0)
        }
        Ambience::Stream => vec![Voice::tone(600.0 * pitch * pitch, 0.07, 0.014).gliding(2.0)],
        Ambience::Marsh => repeated(
            Voice::tone(170.0, 0.13, 0.035).with_overtone(5.0, 1.0).gliding(1.3).swelling(0.02),
            0.17,
            1.0,
        ),
        Ambience::Cave => repeated(Voice::tone(1_100.0, 0.12, 0.04).gliding(1.7), 0.29, 0.35),
        Ambience::Indoors => vec![
            Voice::tone(120.0 * pitch, 0.6, 0.02)
                .with_overtone(6.0, 0.8)
                .gliding(1.2)
                .swelling(0.15),
        ],
    }
}

#[derive(Default)]
pub struct Air {
    pub place: Ambience,
    /// The noise's character, on its way to that of the place.
    bed: [f32; 3],
    band: Band,
    /// How far through a swell it is, and how long this one takes.
    swell: (f32, f32),
    calls: Choir,
}

impl Air {
    pub fn next(&mut self, random: &mut Random) -> f32 {
        let (wanted, pause) = character(self.place);
        for (now, wanted) in self.bed.iter_mut().zip(wanted) {
            *now += (wanted - *now) / (FADE * PER_SECOND);
        }
        if self.swell.0 >= 1.0 || self.swell.1 == 0.0 {
            self.swell = (0.0, random.random_range(5.0..11.0));
        }
        self.swell.0 += 1.0 / (self.swell.1 * PER_SECOND);
        if random.random::<f32>() * pause * PER_SECOND < 1.0 {
            self.calls.0.extend(call(self.place, random));
        }
        let [hertz, level, depth] = self.bed;
        let surge = 1.0 - depth * (1.0 - (std::f32::consts::PI * self.swell.0).sin().powi(2));
        level * surge * self.band.next(1.0 + hertz * (0.6 + 0.6 * surge), random)
            + self.calls.next(random)
    }
}
