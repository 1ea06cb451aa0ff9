//! Digits and signs drawn as strokes, so that numbers are part of the scene.

use bevy::prelude::*;
use content::palette::Colour;

use super::Model;

/// A glyph is 4 wide and 8 tall, with y running down.
const HEIGHT: f32 = 8.0;
const WEIGHT: f32 = 1.45;

fn strokes(letter: char) -> &'static [&'static [(u8, u8)]] {
    match letter {
        '0' => &[&[(1, 0), (3, 0), (4, 2), (4, 6), (3, 8), (1, 8), (0, 6), (0, 2), (1, 0)]],
        '1' => &[&[(0, 2), (2, 0), (2, 8)]],
        '2' => &[&[(0, 1), (1, 0), (3, 0), (4, 1), (4, 3), (0, 8), (4, 8)]],
        '3' => &[&[
            (0, 1),
            (1, 0),
            (3, 0),
            (4, 1),
            (4, 2),
            (2, 4),
            (3, 4),
            (4, 5),
            (4, 7),
            (3, 8),
            (1, 8),
            (0, 7),
        ]],
        '4' => &[&[(3, 8), (3, 0), (0, 6), (4, 6)]],
        '5' => &[&[(4, 0), (0, 0), (0, 3), (3, 3), (4, 4), (4, 7), (3, 8), (1, 8), (0, 7)]],
        '6' => &[&[(3, 0), (2, 0), (0, 3), (0, 7), (1, 8), (3, 8), (4, 7), (4, 5), (3, 4), (0, 4)]],
        '7' => &[&[(0, 0), (4, 0), (1, 8)]],
        '8' => &[&[
            (1, 4),
            (0, 2),
            (0, 1),
            (1, 0),
            (3, 0),
            (4, 1),
            (4, 2),
            (3, 4),
            (1, 4),
            (0, 5),
            (0, 7),
            (1, 8),
            (3, 8),
            (4, 7),
            (4, 5),
            (3, 4),
        ]],
        '9' => &[&[(1, 8), (2, 8), (4, 5), (4, 1), (3, 0), (1, 0), (0, 1), (0, 3), (1, 4), (4, 4)]],
        '/' => &[&[(2, 0), (0, 8)]],
        '×' => &[&[(0, 3), (3, 7)], &[(3, 3), (0, 7)]],
        '+' => &[&[(0, 4), (6, 4)], &[(3, 1), (3, 7)]],
        '÷' => &[&[(0, 4), (6, 4)], &[(3, 1)], &[(3, 7)]],
        '!' => &[&[(0, 0), (0, 5)], &[(0, 8)]],
        _ => &[],
    }
}

fn advance(letter: char) -> f32 {
    f32::from(strokes(letter).iter().copied().flatten().map(|&(x, _)| x).max().unwrap_or(0)) + 2.3
}

/// How wide the text is for each unit of its height.
pub fn aspect(text: &str) -> f32 {
    (text.chars().map(advance).sum::<f32>() - 2.3) / HEIGHT
}

/// Writes text flat, centred on a point.
pub fn write(model: &mut Model, text: &str, centre: Vec3, height: f32, colour: Colour) {
    let unit = height / HEIGHT;
    let mut pen = centre.xz() - Vec2::new(aspect(text), 1.0) * height / 2.0;
    for letter in text.chars() {
        for stroke in strokes(letter) {
            let points: Vec<Vec2> =
                stroke.iter().map(|&(x, y)| pen + Vec2::new(x.into(), y.into()) * unit).collect();
            for pair in points.windows(2) {
                let (from, to) = (pair[0], pair[1]);
                let across = (to - from).normalize().perp() * WEIGHT * unit / 2.0;
                model.patch(
                    &[from - across, from + across, to + across, to - across],
                    centre.y,
                    colour,
                );
            }
            let radius = WEIGHT * unit * if points.len() == 1 { 0.7 } else { 0.5 };
            for point in &points {
                model.disc(Vec3::new(point.x, centre.y, point.y), radius, colour);
            }
        }
        pen.x += advance(letter) * unit;
    }
}
