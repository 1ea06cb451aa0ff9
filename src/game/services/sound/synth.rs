//! Every sound, made from sines and noise.

use std::{f32::consts::TAU, num::NonZero};

use rand::{RngExt, SeedableRng};

use super::Cue;

pub const RATE: NonZero<u32> = NonZero::new(22_050).unwrap();
const PER_SECOND: f32 = RATE.get() as f32;
const LOOP_SECONDS: f32 = 36.0;

/// A struck tone: when, in semitones from concert A, how long it rings, and how loud.
struct Note(f32, f32, f32, f32);

/// Adds notes that sound like a wooden bar. One that runs past the end wraps round.
fn strike(samples: &mut [f32], notes: &[Note]) {
    for &Note(start, pitch, ring, level) in notes {
        let turn = TAU * 440.0 * (pitch / 12.0).exp2();
        for index in 0..(ring * PER_SECOND) as usize {
            let time = index as f32 / PER_SECOND;
            // It begins and ends at nothing, or it would click.
            let envelope = (time / 0.004).min(1.0) * (1.0 - time / ring).powi(4);
            let tone = (turn * time).sin() + 0.25 * envelope * (4.0 * turn * time).sin();
            samples[((start * PER_SECOND) as usize + index) % samples.len()] +=
                level * envelope * tone;
        }
    }
}

/// `count` varies the sound of a move, which would otherwise grow tiresome.
pub fn effect(cue: Cue, count: usize) -> Vec<f32> {
    let run = |pitches: &[f32], pace: f32, ring: f32| {
        (0_u8..)
            .zip(pitches)
            .map(|(beat, &pitch)| Note(f32::from(beat) * pace, pitch, ring, 0.26))
            .collect()
    };
    let notes: Vec<Note> = match cue {
        Cue::Move => vec![Note(0.0, [-9.0, -7.0, -9.0, -5.0, -7.0][count % 5], 0.11, 0.28)],
        Cue::Hurt => vec![Note(0.0, -21.0, 0.3, 0.35), Note(0.0, -15.0, 0.22, 0.25)],
        Cue::Error => run(&[-12.0, -18.0], 0.09, 0.2),
        Cue::Success => run(&[3.0, 7.0, 10.0, 15.0], 0.1, 1.0),
        Cue::Unlock => run(&[-9.0, -2.0, 3.0, 5.0, 10.0, 19.0], 0.15, 1.5),
    };
    let seconds = notes.iter().map(|note| note.0 + note.2).fold(0.0, f32::max);
    let mut samples = vec![0.0; (seconds * PER_SECOND) as usize + 2];
    strike(&mut samples, &notes);
    samples
}

/// Slow waves and a few far chimes, which loop without a seam.
pub fn ambience() -> Vec<f32> {
    const WAVES: f32 = 4.0;
    let mut random = puzzles::search::Random::seed_from_u64(1);
    let (length, mut rumble) = ((LOOP_SECONDS * PER_SECOND) as usize, 0.0);
    let surf = |index: usize| {
        let swell = (0.5 - 0.5 * (TAU * WAVES * index as f32 / length as f32).cos()).powi(2);
        rumble += (random.random_range(-1.0..1.0) - rumble) * (0.02 + 0.06 * swell);
        rumble * (0.04 + 0.12 * swell)
    };
    let mut samples: Vec<f32> = (0..length).map(surf).collect();
    let chimes = [(2.0, 3.0), (3.1, 10.0), (11.0, 7.0), (19.5, 0.0), (20.4, 5.0), (29.0, -2.0)];
    strike(&mut samples, &chimes.map(|(start, pitch)| Note(start, pitch, 5.0, 0.025)));
    samples
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sounds_are_audible_do_not_clip_or_click_and_are_louder_than_the_ambience() {
        let peak =
            |samples: &[f32]| samples.iter().fold(0.0_f32, |peak, sample| peak.max(sample.abs()));
        let background = peak(&ambience());
        assert!(background > 0.02);
        for cue in [Cue::Move, Cue::Hurt, Cue::Error, Cue::Success, Cue::Unlock] {
            let samples = effect(cue, 0);
            assert!((2.0 * background..0.9).contains(&peak(&samples)), "{cue:?}");
            assert!(peak(&[samples[0], samples[samples.len() - 1]]) < 0.001, "{cue:?}");
        }
    }
}
