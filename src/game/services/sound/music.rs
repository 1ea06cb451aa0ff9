//! Quiet music that is composed as it plays: slow chords, and now and then a phrase over them.

use puzzles::search::Random;
use rand::{RngExt, seq::IndexedRandom};

use super::synth::{Choir, PER_SECOND, Voice, hertz};

/// C major's pentatonic scale, in which the effects are too.
const SCALE: [f32; 5] = [3.0, 5.0, 7.0, 10.0, 12.0];
/// C, F, A minor, G and D minor, each without its third in the bass.
const CHORDS: [[f32; 3]; 5] = [
    [-21.0, -14.0, -5.0],
    [-16.0, -9.0, 0.0],
    [-24.0, -17.0, -9.0],
    [-14.0, -7.0, 0.0],
    [-19.0, -12.0, -4.0],
];

#[derive(Default)]
pub struct Music {
    chord: usize,
    /// The melody's place in the scale, over two octaves.
    degree: i32,
    samples_to_go: u32,
    choir: Choir,
}

impl Music {
    pub fn next(&mut self, random: &mut Random) -> f32 {
        if self.samples_to_go == 0 {
            self.samples_to_go = (self.compose_a_bar(random) * PER_SECOND) as u32;
        }
        self.samples_to_go -= 1;
        self.choir.next(random)
    }

    /// Returns its length in seconds.
    fn compose_a_bar(&mut self, random: &mut Random) -> f32 {
        let (beat, beats) = (random.random_range(0.62..0.78), random.random_range(7..=11_u8));
        let seconds = beat * f32::from(beats);
        self.chord = (self.chord + random.random_range(1..CHORDS.len())) % CHORDS.len();
        let pad = |pitch| {
            Voice::tone(hertz(pitch), 1.7 * seconds, 0.03).with_overtone(2.0, 0.2).swelling(2.5)
        };
        self.choir.0.extend(CHORDS[self.chord].map(pad));
        let density = *[0.0, 0.3, 0.5, 0.65].choose(random).unwrap_or(&0.0);
        for at in 1..beats - 1 {
            if random.random_bool(density) {
                self.degree =
                    (self.degree + [-2, -1, -1, 1, 1, 2][random.random_range(0..6)]).clamp(-3, 6);
                let pitch = SCALE[self.degree.rem_euclid(5) as usize]
                    + 12.0 * self.degree.div_euclid(5) as f32;
                let note = Voice::tone(hertz(pitch), 2.6, random.random_range(0.025..0.045))
                    .with_overtone(3.0, 0.15);
                // With an echo, for a sense of room.
                self.choir.0.extend(
                    [note, note.scaled(1.0, 0.3).after(0.75 * beat)]
                        .map(|it| it.after(beat * f32::from(at))),
                );
            }
        }
        seconds
    }
}
