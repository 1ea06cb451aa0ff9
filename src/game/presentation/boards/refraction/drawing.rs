//! The pieces, the light that passes between them, and what each target makes of it.

use bevy::prelude::*;
use bevy_egui::egui;
use content::palette::Palette;
use puzzles::refraction::{Beam, Device, Flow, Jam, Level, Refraction};

use super::{
    cell, extent, ground, home,
    models::{self, Piece, TOP},
    square, whereabouts,
};
use crate::game::presentation::{
    boards::{Scene, arc, facing, fit_grid, heading},
    theme,
};

const BEAM_HEIGHT: f32 = 0.1;
/// Keeps one piece's arrows clear of the next one's slots.
const SCALE_IN_TRAY: f32 = 0.87;

pub fn draw(scene: &Scene<Refraction>, place: &mut dyn FnMut(Piece, Transform)) {
    let (level, controls) = (scene.puzzle, scene.controls);
    let (before, mut motion) = (scene.moment.state, scene.moment.motion);
    let settled = motion
        .take_if(|(put, ..)| controls.dropped == Some(*put))
        .map_or(before, |(_, after, _)| after);
    let mut layout = controls.preview(level, settled);
    if let Some((put, ..)) = motion {
        layout[put.piece] = None;
    }
    let flow = Flow::trace(level, &layout);
    let at = |square, height: f32| Transform::from_translation(ground(square) + Vec3::Y * height);

    for (index, &piece) in level.tray().iter().enumerate() {
        let mut spot = ground(whereabouts(level, &layout, index));
        if let Some((_, after, progress)) = motion.filter(|(put, ..)| put.piece == index) {
            let [from, to] =
                [before, after].map(|layout| ground(whereabouts(level, layout, index)));
            spot = from.lerp(to, EaseFunction::SmoothStep.sample_clamped(progress))
                + Vec3::Y * arc(progress);
        } else if controls.held == Some(index) && layout[index].is_none() {
            let hand = controls.pointer.or(controls.cursor.map(|at| at.as_vec2()));
            spot = hand.map_or(spot, |hand| Vec3::new(hand.x, 0.45, hand.y));
        } else if controls.held == Some(index) {
            spot.y += 0.08;
        }
        let is_in_tray = spot == ground(home(level, index));
        let scale = Vec3::splat(if is_in_tray { SCALE_IN_TRAY } else { 1.0 });
        place(Piece::Device(piece), Transform::from_translation(spot).with_scale(scale));
    }
    let readings: Vec<_> = flow.readings().collect();
    for (cell, piece) in level.fixed().filter(|(_, piece)| piece.device != Device::Blocker) {
        match readings
            .iter()
            .find(|reading| reading.cell == cell)
            .map(|reading| (reading.is_met, reading.received))
        {
            Some((true, _)) => place(Piece::Satisfied(piece), at(square(cell), scene.hop(0.0))),
            reading => {
                place(Piece::Device(piece), at(square(cell), 0.0));
                if let Some((_, Some(received))) = reading {
                    place(Piece::Received(received), corner_of(square(cell)));
                }
            }
        }
    }
    let beams = flow.beams();
    for beam in &beams {
        draw_beam(beam, level, place);
        // A source has its power written on it.
        if level
            .fixed()
            .all(|(cell, piece)| cell != beam.from || !matches!(piece.device, Device::Source(_)))
        {
            label_beam(beam, &beams, place);
        }
    }
    for (cell, _) in flow.jams().filter(|(_, jam)| *jam != Jam::DarkInput) {
        place(Piece::Alarm, corner_of(square(cell)));
    }
    if scene.since_solved.is_some() {
        return;
    }
    let frame = |square| at(square, 0.0).with_scale(Vec3::new(1.12, 1.0, 1.12));
    if let Some(put) = scene.hint.first() {
        place(Piece::ChoiceFrame, frame(whereabouts(level, settled, put.piece)));
        if let Some(cell) = put.to {
            place(Piece::ChoiceFrame, at(square(cell), 0.0));
        }
    }
    if let Some(cursor) =
        controls.cursor.filter(|at| at.min_element() >= 0 && at.cmplt(extent(level)).all())
    {
        place(
            Piece::CursorFrame,
            frame(cursor).with_translation(ground(cursor) + Vec3::X * 0.12 * scene.nudge()),
        );
    }
}

fn corner_of(square: IVec2) -> Transform {
    Transform::from_translation(ground(square) + Vec3::new(0.36, TOP + 0.15, 0.47))
}

fn draw_beam(beam: &Beam, level: &Level, place: &mut dyn FnMut(Piece, Transform)) {
    let (from, way) = (ground(square(beam.from)) + Vec3::Y * BEAM_HEIGHT, heading(beam.heading));
    let end = square(beam.from) + IVec2::from(beam.heading.delta()) * i32::from(beam.length);
    let is_lost = cell(level, end).is_none();
    let length = f32::from(beam.length) - if is_lost { 0.5 } else { 0.3 };
    let width = 0.02 + 0.13 * (beam.power.to_f64() as f32).min(2.0).powf(0.7);
    for (layer, width) in (0..).zip([0.56, 0.34, 0.17, 0.07, 0.0].map(|more| width + more)) {
        let middle = from + way * length / 2.0 + Vec3::Y * 0.006 * f32::from(layer);
        place(
            Piece::Glow(layer),
            Transform {
                translation: middle,
                rotation: facing(beam.heading),
                scale: Vec3::new(width, 1.0, length),
            },
        );
    }
    for gap in 1..beam.length.saturating_sub(1) {
        let at = from + way * (f32::from(gap) + 0.55) + Vec3::Y * 0.04;
        place(
            Piece::Chevron,
            Transform::from_translation(at)
                .with_rotation(facing(beam.heading))
                .with_scale(Vec3::splat(1.3)),
        );
    }
    if !beam.is_taken && !is_lost {
        place(
            Piece::Spark,
            Transform::from_translation(from + way * (length - 0.16) + Vec3::Y * 0.03)
                .with_scale(Vec3::splat(0.08 + width)),
        );
    }
}

/// The squares between a beam's two ends.
fn passed(beam: &Beam) -> impl Iterator<Item = IVec2> {
    (1..beam.length.into())
        .map(|steps: i32| square(beam.from) + IVec2::from(beam.heading.delta()) * steps)
}

/// The label goes where no other beam crosses. Failing that a small one sits beside the output.
fn label_beam(beam: &Beam, beams: &[Beam], place: &mut dyn FnMut(Piece, Transform)) {
    let is_clear = |&at: &IVec2| {
        beams.iter().all(|other| other == beam || passed(other).all(|crossed| crossed != at))
    };
    let (at, scale) = match passed(beam).find(is_clear) {
        Some(at) => (ground(at), 1.0),
        None if beam.is_taken => {
            let way = heading(beam.heading);
            (ground(square(beam.from)) + way * 0.5 + Vec3::Y.cross(way) * 0.45, 0.62)
        }
        None => return,
    };
    place(
        Piece::Label(beam.power),
        Transform::from_translation(at + Vec3::Y * (TOP + 0.1)).with_scale(Vec3::splat(scale)),
    );
}

pub fn sketch(level: &Level, painter: &egui::Painter, area: egui::Rect, palette: &Palette) {
    let size = square(level.size()).as_vec2();
    let (side, first) = fit_grid(area, size.x, size.y);
    let centre = |at: IVec2| first + egui::vec2(at.x as f32, at.y as f32) * side;
    painter.rect_filled(
        egui::Rect::from_center_size(area.center(), egui::vec2(size.x, size.y) * side),
        side * 0.2,
        palette.slate.shaded(0.82),
    );
    for beam in Flow::trace(level, &vec![None; level.tray().len()]).beams() {
        let (from, (dx, dy)) = (centre(square(beam.from)), beam.heading.delta());
        let to = from + egui::vec2(dx as f32, dy as f32) * side * (f32::from(beam.length) - 0.5);
        for (width, colour) in [(0.24, palette.orange), (0.12, palette.trace)] {
            painter.line_segment([from, to], egui::Stroke::new(side * width, colour));
        }
    }
    for (cell, piece) in level.fixed() {
        let (at, rounding) = (
            centre(square(cell)),
            if matches!(piece.device, Device::Source(_)) { 0.12 } else { 0.45 },
        );
        let shape = egui::Rect::from_center_size(
            at,
            egui::Vec2::splat(side * if piece.device == Device::Blocker { 0.65 } else { 0.88 }),
        );
        painter.rect_filled(shape, side * rounding, models::colour(piece.device, palette));
        if let Device::Source(power) | Device::Target(power) = piece.device
            && side > 20.0
        {
            painter.text(
                at,
                egui::Align2::CENTER_CENTER,
                power,
                theme::bold(side * 0.4),
                palette.black.into(),
            );
        }
    }
}
