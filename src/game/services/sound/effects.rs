//! The sound of each action, on each material.

use content::island::Material;

use super::{
    Cue,
    synth::{Voice, hertz},
};

fn knock(material: Material) -> [Voice; 2] {
    match material {
        Material::Wood => [
            Voice::tone(230.0, 0.11, 0.26).with_overtone(2.7, 0.6),
            Voice::noise(900.0, 0.04, 0.14),
        ],
        Material::Stone => [Voice::tone(130.0, 0.07, 0.2), Voice::noise(1_900.0, 0.08, 0.3)],
        Material::Metal => [
            Voice::tone(640.0, 0.45, 0.15).with_overtone(2.76, 0.8),
            Voice::tone(1_530.0, 0.2, 0.07),
        ],
        Material::Glass => [
            Voice::tone(1_320.0, 0.35, 0.16).with_overtone(2.3, 0.4),
            Voice::noise(3_000.0, 0.02, 0.1),
        ],
        Material::Cloth => {
            [Voice::noise(600.0, 0.17, 0.5).swelling(0.03), Voice::tone(100.0, 0.08, 0.12)]
        }
        Material::Water => [
            Voice::tone(380.0, 0.12, 0.2).gliding(2.6),
            Voice::noise(1_500.0, 0.3, 0.25).swelling(0.02),
        ],
    }
}

/// `count` varies a sound a little, which would otherwise grow tiresome.
pub fn voices(cue: Cue, count: usize) -> Vec<Voice> {
    let shift = [1.0, 1.06, 0.96, 1.1, 0.92][count % 5];
    let hit = |material, pitch: f32, level, at| {
        knock(material).map(|voice| voice.scaled(pitch * shift, level).after(at))
    };
    let run = |pitches: &[f32], pace: f32, ring: f32, level: f32| {
        let note = |(beat, &pitch): (u8, &f32)| {
            Voice::tone(hertz(pitch), ring, level).after(f32::from(beat) * pace)
        };
        (0..).zip(pitches).map(note).collect::<Vec<_>>()
    };
    let scrape = Voice::noise(320.0 * shift, 0.3, 0.6).swelling(0.03);
    match cue {
        Cue::Step(material) => hit(material, 0.8, 0.45, 0.0).into(),
        Cue::Take(material) => {
            [hit(material, 1.0, 0.7, 0.0), hit(material, 1.33, 0.9, 0.07)].concat()
        }
        Cue::Put(material) => hit(material, 0.9, 1.1, 0.0).into(),
        Cue::Use(material) => [0.0, 0.13, 0.3].map(|at| hit(material, 1.0 + at, 0.9, at)).concat(),
        Cue::Talk => {
            let syllable = |beat: usize| {
                let pitch = [-12.0, -8.0, -10.0, -5.0, -13.0][(count + 2 * beat) % 5];
                Voice::tone(hertz(pitch), 0.11, 0.2)
                    .with_overtone(3.0, 0.7)
                    .gliding(0.9)
                    .swelling(0.015)
                    .after(0.09 * beat as f32)
            };
            (0..4).map(syllable).collect()
        }
        Cue::Gate => {
            let creak =
                Voice::tone(150.0, 1.3, 0.14).with_overtone(7.0, 0.9).gliding(1.5).swelling(0.2);
            [
                &hit(Material::Metal, 0.6, 0.8, 0.0)[..],
                &[creak.after(0.1)],
                &hit(Material::Wood, 0.6, 1.2, 1.2),
            ]
            .concat()
        }
        Cue::Push => vec![scrape, Voice::tone(90.0, 0.14, 0.2)],
        Cue::Home => [vec![scrape.scaled(1.0, 0.6)], run(&[10.0, 15.0], 0.07, 0.5, 0.17)].concat(),
        Cue::Fling => [
            &[Voice::noise(500.0, 0.2, 0.3).gliding(3.0).swelling(0.05)][..],
            &hit(Material::Wood, 2.2, 1.0, 0.18),
            &hit(Material::Water, 0.9, 1.1, 0.62),
        ]
        .concat(),
        // The line climbs a pentatonic scale as it grows.
        Cue::Trace(length) => {
            let degree = usize::from(length / 2) % 15;
            run(
                &[[-9.0, -7.0, -5.0, -2.0, 0.0][degree % 5] + 12.0 * (degree / 5) as f32],
                0.0,
                0.16,
                0.13,
            )
        }
        Cue::Sword => [
            &[Voice::noise(2_600.0, 0.16, 0.3).gliding(0.4).swelling(0.04)][..],
            &hit(Material::Metal, 1.6, 1.1, 0.1),
        ]
        .concat(),
        Cue::Trap => {
            [hit(Material::Stone, 0.7, 1.0, 0.0), hit(Material::Metal, 2.2, 1.2, 0.08)].concat()
        }
        Cue::Hurt => vec![
            Voice::tone(hertz(-15.0), 0.35, 0.34).gliding(0.6),
            Voice::noise(700.0, 0.12, 0.35),
        ],
        Cue::Undo => vec![Voice::tone(hertz(0.0), 0.14, 0.16).gliding(0.6).swelling(0.02)],
        Cue::Hint => run(&[14.0, 19.0], 0.09, 0.5, 0.11),
        Cue::Error => run(&[-12.0, -18.0], 0.09, 0.2, 0.24),
        Cue::Success => run(&[3.0, 7.0, 10.0, 15.0], 0.1, 1.0, 0.21),
        Cue::Unlock => run(&[-9.0, -2.0, 3.0, 5.0, 10.0, 19.0], 0.15, 1.5, 0.19),
    }
}
