//! The one stream that the device plays: effects, ambience and music, kept from clipping.

use std::sync::mpsc;

use content::island::Ambience;
use puzzles::search::Random;
use rand::SeedableRng;

use super::{
    Cue,
    ambience::Air,
    effects,
    music::Music,
    synth::{Choir, RATE},
};

/// Orders are looked for this often, in samples.
const BLOCK: usize = 128;
const MOST_VOICES: usize = 48;

#[derive(Clone, Copy, Default)]
pub struct Gains {
    pub effects: f32,
    pub ambience: f32,
    pub music: f32,
}

#[derive(Clone, Copy)]
pub enum Order {
    Play(Cue),
    Set(Gains, Ambience),
}

pub struct Mix {
    orders: mpsc::Receiver<Order>,
    gains: Gains,
    effects: Choir,
    air: Air,
    music: Music,
    random: Random,
    played: usize,
    samples: usize,
}

impl Mix {
    pub fn new(seed: u64) -> (Self, mpsc::Sender<Order>) {
        let ((sender, orders), random) = (mpsc::channel(), Random::seed_from_u64(seed));
        let (gains, effects, air, music) = Default::default();
        (Self { orders, gains, effects, air, music, random, played: 0, samples: 0 }, sender)
    }
}

impl Iterator for Mix {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        while self.samples.is_multiple_of(BLOCK)
            && let Ok(order) = self.orders.try_recv()
        {
            match order {
                Order::Play(_) if self.effects.0.len() > MOST_VOICES => {}
                Order::Play(cue) => {
                    self.played += 1;
                    self.effects.0.extend(effects::voices(cue, self.played));
                }
                Order::Set(gains, place) => (self.gains, self.air.place) = (gains, place),
            }
        }
        self.samples += 1;
        let (random, Gains { effects, ambience, music }) = (&mut self.random, self.gains);
        let sum = effects * self.effects.next(random)
            + ambience * self.air.next(random)
            + music * self.music.next(random);
        // Quiet sounds pass as they are, and a pile of loud ones is rounded off.
        Some(0.95 * sum.tanh())
    }
}

impl rodio::Source for Mix {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> rodio::ChannelCount {
        rodio::ChannelCount::MIN
    }

    fn sample_rate(&self) -> rodio::SampleRate {
        RATE
    }

    fn total_duration(&self) -> Option<std::time::Duration> {
        None
    }
}

#[cfg(test)]
mod tests {
    use content::island::Material;
    use itertools::Itertools;

    use super::*;

    fn capture(
        [effects, ambience, music]: [f32; 3],
        place: Ambience,
        cues: &[Cue],
        seconds: usize,
    ) -> Vec<f32> {
        let (mix, orders) = Mix::new(1);
        orders.send(Order::Set(Gains { effects, ambience, music }, place)).unwrap();
        for &cue in cues {
            orders.send(Order::Play(cue)).unwrap();
        }
        mix.take(seconds * RATE.get() as usize).collect()
    }

    fn peak(samples: &[f32]) -> f32 {
        samples.iter().fold(0.0, |peak, sample| peak.max(sample.abs()))
    }

    fn level(samples: &[f32]) -> f32 {
        (samples.iter().map(|sample| sample * sample).sum::<f32>() / samples.len() as f32).sqrt()
    }

    fn cues() -> Vec<Cue> {
        use Cue::*;
        let handled =
            Material::ALL.into_iter().flat_map(|it| [Step(it), Take(it), Put(it), Use(it)]);
        handled
            .chain([
                Talk,
                Gate,
                Push,
                Home,
                Fling,
                Trace(4),
                Sword,
                Trap,
                Hurt,
                Undo,
                Hint,
                Error,
                Success,
                Unlock,
            ])
            .collect()
    }

    #[test]
    fn each_action_has_its_own_sound_which_is_audible_and_does_not_click() {
        let sounds = cues()
            .into_iter()
            .map(|cue| (cue, capture([1.0, 0.0, 0.0], Ambience::Shore, &[cue], 3)))
            .collect_vec();
        for (cue, samples) in &sounds {
            assert!((0.05..0.7).contains(&peak(samples)), "{cue:?}: {}", peak(samples));
            assert!(samples[0].abs() < 0.01 && samples[samples.len() - 1] == 0.0, "{cue:?}");
        }
        assert!(sounds.iter().tuple_combinations().all(|(a, b)| a.1 != b.1));
    }

    #[test]
    fn everything_at_once_does_not_clip() {
        assert!(peak(&capture([1.0; 3], Ambience::Heights, &cues(), 3)) <= 0.95);
    }

    #[test]
    fn every_place_is_heard_and_stays_below_the_effects() {
        for place in Ambience::ALL {
            let samples = capture([0.0, 1.0, 0.0], place, &[], 15);
            assert!(
                level(&samples) > 0.002 && peak(&samples) < 0.15,
                "{place:?}: {} {}",
                level(&samples),
                peak(&samples)
            );
        }
    }

    #[test]
    fn the_music_is_quiet_and_no_stretch_of_it_comes_again() {
        let samples = capture([0.0, 0.0, 1.0], Ambience::Shore, &[], 180);
        assert!(
            (0.005..0.04).contains(&level(&samples)) && peak(&samples) < 0.2,
            "{} {}",
            level(&samples),
            peak(&samples)
        );
        // Its loudness, ten times a second: a loop would match itself at some distance.
        let contour = samples.chunks(RATE.get() as usize / 10).map(level).collect_vec();
        for distance in 50..1_200 {
            let change = contour.iter().zip(&contour[distance..]).map(|(a, b)| a - b).collect_vec();
            assert!(level(&change) > 0.15 * level(&samples), "{distance}");
        }
    }
}
