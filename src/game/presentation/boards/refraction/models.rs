//! The meshes of the bench, the devices, the beams and their labels.

use bevy::prelude::*;
use content::palette::{Colour, Palette};
use itertools::Itertools;
use puzzles::refraction::{self, Device, Fraction, Level};

use super::{ground, home, square};
use crate::game::presentation::{
    boards::heading,
    diorama::{Model, landscape, lettering, places, props},
};

/// The height of a device's face.
pub const TOP: f32 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Device(refraction::Piece),
    /// A target that has its power.
    Satisfied(refraction::Piece),
    /// A beam's layers, from the outside in. Each is a unit square.
    Glow(u8),
    Spark,
    /// Shows which way a beam runs.
    Chevron,
    /// On a beam; and beside a target that wants something else.
    Label(Fraction),
    Received(Fraction),
    Alarm,
    CursorFrame,
    ChoiceFrame,
}

pub fn colour(device: Device, palette: &Palette) -> Colour {
    match device {
        Device::Source(_) => palette.yellow,
        Device::Target(_) => palette.white,
        Device::Blocker => palette.stone,
        Device::Bender => palette.blue,
        Device::Splitter(_) => palette.orange.shaded(0.92),
        Device::Combiner(_) => palette.purple,
        Device::Expander(_) => palette.cyan.shaded(0.78),
    }
}

pub fn piece(piece: Piece, palette: &Palette) -> Model {
    let mut mark = Model::mark();
    match piece {
        Piece::Device(piece) => return device(piece, false, palette),
        Piece::Satisfied(piece) => return device(piece, true, palette),
        Piece::CursorFrame => return props::frame(0.06, palette.paper),
        Piece::ChoiceFrame => return props::frame(0.09, palette.mirror_trace),
        Piece::Glow(layer) => {
            // The outer ones are its light on the bench, which the low setting has no bloom for.
            let lit = |share| palette.slate.shaded(0.52).mixed(palette.orange, share);
            let colours = [lit(0.08), lit(0.2), lit(0.48), palette.orange, palette.trace];
            mark.rectangle(Vec3::ZERO, Vec2::ONE, colours[usize::from(layer)]);
            return if layer > 2 { mark.shining() } else { mark };
        }
        Piece::Chevron => {
            for side in [-0.1, 0.1] {
                mark.stroke(
                    Vec2::new(side, -0.05),
                    Vec2::new(0.0, 0.07),
                    0.055,
                    0.0,
                    palette.white,
                );
            }
        }
        Piece::Spark => mark.disc(Vec3::ZERO, 1.0, palette.trace),
        Piece::Label(power) => tag(&mut mark, &power.to_string(), palette.black, palette.trace),
        Piece::Received(power) => tag(&mut mark, &power.to_string(), palette.bad, palette.white),
        Piece::Alarm => tag(&mut mark, "!", palette.bad, palette.white),
    }
    mark
}

fn tag(model: &mut Model, text: &str, paper: Colour, ink: Colour) {
    const HEIGHT: f32 = 0.25;
    const RADIUS: f32 = 0.21;
    let reach = (lettering::aspect(text) * HEIGHT / 2.0 - 0.1).max(0.0);
    model.rectangle(Vec3::ZERO, Vec2::new(reach, RADIUS) * 2.0, paper);
    for x in [-reach, reach] {
        model.disc(Vec3::X * x, RADIUS, paper);
    }
    lettering::write(model, text, Vec3::Y * 0.01, HEIGHT, ink);
}

fn device(piece: refraction::Piece, is_satisfied: bool, palette: &Palette) -> Model {
    let (mut model, mut face) = (Model::default(), Model::default());
    let body = if is_satisfied { palette.good } else { colour(piece.device, palette) };
    let is_pale = !is_satisfied && matches!(piece.device, Device::Source(_) | Device::Target(_));
    let ink = if is_pale { palette.black } else { palette.white };
    let text = match piece.device {
        Device::Source(power) | Device::Target(power) => power.to_string(),
        Device::Splitter(_) => "÷".into(),
        Device::Combiner(_) => "+".into(),
        Device::Expander(factor) => format!("×{factor}"),
        Device::Bender | Device::Blocker => String::new(),
    };
    if let Device::Target(_) = piece.device {
        model.lathe(Vec3::ZERO, &[(0.47, 0.0), (0.47, TOP - 0.04), (0.44, TOP)], 24, body);
        face.disc(Vec3::Y * (TOP + 0.002), 0.44, body);
    } else {
        model.block(Vec3::Y * TOP / 2.0, Vec3::new(0.92, TOP, 0.92), 0.05, body);
    }
    let height = (0.52 / lettering::aspect(&text).max(0.1)).min(if is_pale || is_satisfied {
        0.34
    } else {
        0.27
    });
    lettering::write(&mut face, &text, Vec3::Y * (TOP + 0.02), height, ink);

    let (lift, is_fixed) =
        (TOP + 0.01, matches!(piece.device, Device::Source(_) | Device::Target(_)));
    let shaft = if text.is_empty() { -0.045 } else { 0.24 };
    for way in piece.inputs.iter().map(|side| heading(side).xz()) {
        // A pale lip parts a slot from the dark bench, and from its neighbour.
        for (grown, height, colour) in [(0.04, 0.002, palette.white), (0.0, 0.005, palette.black)] {
            let (inner, outer) = (
                way * (if is_fixed { 0.37 } else { 0.27 } - grown),
                way * (if is_fixed { 0.5 } else { 0.43 } + grown),
            );
            let [narrow, wide] = [0.07, 0.16].map(|half| way.perp() * (half + grown));
            face.patch(
                &[inner + narrow, outer + wide, outer - wide, inner - narrow],
                lift + height,
                colour,
            );
        }
        if text.is_empty() {
            face.stroke(way * shaft, way * 0.32, 0.09, lift, ink);
        }
    }
    for way in piece.outputs.iter().map(|side| heading(side).xz()) {
        let base = if is_fixed { 0.37 } else { 0.22 };
        for (grown, height, colour) in
            [(0.035, -0.003, palette.black), (0.0, 0.0, if is_fixed { palette.red } else { ink })]
        {
            let (foot, across) = (way * (base - grown), way.perp() * (0.19 + 2.2 * grown));
            face.patch(
                &[way * (base + 0.24 + 1.5 * grown), foot + across, foot - across],
                lift + height,
                colour,
            );
        }
        if text.is_empty() {
            face.stroke(way * shaft, way * 0.3, 0.09, lift, ink);
        }
    }
    model.include(&face.glowing(), Transform::IDENTITY);
    model
}

/// A brass rim with a scale on it.
fn rule(model: &mut Model, size: Vec2, palette: &Palette) {
    let (first, last) = (Vec2::splat(-0.58), size - 0.42);
    let corners = [first, first.with_x(last.x), last, first.with_y(last.y)];
    for (from, to) in corners.into_iter().circular_tuple_windows() {
        model.stroke(from, to, 0.16, 0.006, palette.brass.shaded(0.72));
        let along = (to - from).normalize();
        for tick in 0..=(from.distance(to) * 4.0) as u16 {
            let at = from + along * (0.08 + f32::from(tick) / 4.0);
            let reach = along.perp() * if tick % 4 == 0 { 0.06 } else { 0.02 };
            model.stroke(at - reach, at + reach, 0.025, 0.012, palette.black);
        }
    }
}

pub fn bench(level: &Level, palette: &Palette) -> Model {
    let (mut model, grid) = (Model::default(), square(level.size()));
    let plate = |model: &mut Model, first: IVec2, last: IVec2, colour| {
        let size = ground(last - first) + Vec3::new(1.22, 0.1, 1.22);
        model.block(ground(first).midpoint(ground(last)) - Vec3::Y * 0.06, size, 0.03, colour);
    };
    plate(&mut model, IVec2::ZERO, grid - 1, palette.metal.shaded(0.55));
    rule(&mut model, grid.as_vec2(), palette);
    let tray = || (0..level.tray().len()).map(|piece| home(level, piece));
    if let Some((first, last)) = tray().reduce(IVec2::min).zip(tray().reduce(IVec2::max)) {
        plate(&mut model, first, last, palette.brass.shaded(0.7));
        if grid.y - last.y > 4 {
            let spare = Vec2::new(first.x as f32 + 0.5, grid.y as f32 - 2.6);
            model.include(
                &places::spectrum(palette),
                Transform::from_xyz(spare.x, places::GROUND, spare.y),
            );
        }
    }
    let cells = itertools::iproduct!(0..grid.x, 0..grid.y).map(IVec2::from);
    for at in cells.chain(tray()) {
        let colour = palette.slate.shaded(if at.element_sum() % 2 == 0 { 0.56 } else { 0.49 });
        model.rectangle(ground(at), Vec2::splat(0.98), colour);
        model.disc(ground(at) + Vec3::Y * 0.004, 0.045, palette.black);
    }
    for (at, _) in level.fixed().filter(|(_, piece)| piece.device == Device::Blocker) {
        let (at, mut rock) = (ground(square(at)), Model::default());
        rock.lump(
            Vec3::Y * 0.1,
            Vec3::new(0.42, 0.3, 0.36),
            palette.stone.shaded(0.75 + 0.15 * landscape::chance(at, 1)),
        );
        model.include(
            &rock,
            Transform::from_translation(at)
                .with_rotation(Quat::from_rotation_y(6.0 * landscape::chance(at, 2))),
        );
    }
    model
}
