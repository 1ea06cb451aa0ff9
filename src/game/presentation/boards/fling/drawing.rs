//! A fling plays out as a relay: each ball rolls to the next, and the last rolls into the pond.

use bevy::prelude::*;
use bevy_egui::egui;
use content::palette::Palette;
use puzzles::fling::{Board as Balls, Fling, Throw};

use super::{
    Square, ground,
    models::{self, Piece, RADIUS},
};
use crate::game::presentation::{
    boards::{Scene, arc, facing, fit_grid, heading},
    diorama::places::POND_LEVEL,
};

const SQUARES_PER_SECOND: f32 = 10.0;
/// The beat between one ball's stop and the next one's start, as the squares rolled in that time.
const BEAT: f32 = 0.6;
/// How far the last ball flies after leaving the raft.
const FLIGHT: f32 = 2.6;

/// One ball's part in a fling.
struct Leg {
    from: Square,
    /// When it starts, as the squares rolled since the fling began.
    start: f32,
    length: f32,
}

fn relay(balls: &Balls, throw: Throw) -> Vec<Leg> {
    let (origin, way) = (ground((throw.x, throw.y)), heading(throw.way));
    let along = |square: Square| (ground(square) - origin).dot(way);
    let mut line: Vec<Square> = balls
        .balls()
        .filter(|&ball| ground(ball) == origin + way * along(ball) && along(ball) >= 0.0)
        .collect();
    line.sort_by(|&a, &b| along(a).total_cmp(&along(b)));
    let brink = along((0, 0)).max(along((balls.width() - 1, balls.height() - 1))) + 0.65;
    let mut start = 0.0;
    let leg = |(index, &from): (usize, &Square)| {
        let length =
            line.get(index + 1).map_or(brink + FLIGHT, |&next| along(next) - 1.0) - along(from);
        start += length + BEAT;
        Leg { from, start: start - length - BEAT, length }
    };
    line.iter().enumerate().map(leg).collect()
}

fn total(legs: &[Leg]) -> f32 {
    legs.last().map_or(0.0, |leg| leg.start + leg.length)
}

pub fn seconds(balls: &Balls, throw: Throw) -> f32 {
    total(&relay(balls, throw)) / SQUARES_PER_SECOND
}

/// Where each ball of the puzzle is after some flings; `None` once it has left.
fn whereabouts(puzzle: &Balls, history: &[Throw]) -> Vec<Option<Square>> {
    let mut squares: Vec<_> = puzzle.balls().map(Some).collect();
    let mut balls = *puzzle;
    for &throw in history {
        let legs = relay(&balls, throw);
        for square in &mut squares {
            if let Some(index) = legs.iter().position(|leg| Some(leg.from) == *square) {
                let end = ground(legs[index].from) + heading(throw.way) * legs[index].length;
                *square = (index + 1 < legs.len()).then_some((end.x as u8, end.z as u8));
            }
        }
        balls = <Fling as puzzles::Kind>::apply(puzzle, &balls, throw).unwrap_or(balls);
    }
    squares
}

pub fn draw(scene: &Scene<Fling>, place: &mut dyn FnMut(Piece, Transform)) {
    let controls = scene.controls;
    let motion = scene.moment.motion.map(|(throw, _, progress)| {
        (relay(scene.moment.state, throw), heading(throw.way), progress)
    });
    for (number, square) in whereabouts(scene.puzzle, scene.moment.history).into_iter().enumerate()
    {
        let Some(square) = square else { continue };
        let mut ball =
            Transform::from_translation(ground(square) + Vec3::Y * (RADIUS + 2.0 * scene.hop(0.0)));
        if let Some((legs, way, progress)) = &motion
            && let Some(index) = legs.iter().position(|leg| leg.from == square)
        {
            let (leg, is_last) = (&legs[index], index + 1 == legs.len());
            let since_start = progress * total(legs) - leg.start;
            let rolled = since_start.clamp(0.0, leg.length);
            // Whole turns, so that a ball comes to rest with its eyes where they were.
            let turns = (leg.length / 2.5).ceil() * rolled / leg.length.max(1.0);
            ball.rotation =
                Quat::from_axis_angle(Vec3::Y.cross(*way), std::f32::consts::TAU * turns);
            ball.translation += *way * rolled;
            if is_last {
                let flown = (rolled - (leg.length - FLIGHT)).max(0.0) / FLIGHT;
                ball.translation -= *way * FLIGHT * 0.6 * flown * flown + Vec3::Y * 1.3 * flown;
                if flown > 0.3 {
                    let ripple =
                        Transform::from_translation(ball.translation.with_y(POND_LEVEL + 0.02));
                    place(Piece::Ripple, ripple.with_scale(Vec3::splat(0.3 + 0.7 * flown)));
                }
            } else if since_start > leg.length {
                let flash = arc((since_start - leg.length) / (2.0 * BEAT));
                place(
                    Piece::Spark,
                    Transform::from_translation(ball.translation + *way * 0.5 + Vec3::Y * 0.3)
                        .with_scale(Vec3::splat(flash.max(0.001))),
                );
            }
        } else if let Some(throw) =
            controls.refused.filter(|throw| (throw.x, throw.y) == square && scene.nudge() > 0.0)
        {
            ball.translation += heading(throw.way) * 0.2 * scene.nudge();
        } else if controls.chosen == Some(square) {
            ball.translation += Vec3::new(controls.pull.x, 0.0, controls.pull.y) * 0.3;
        }
        place(Piece::Ball(number), ball);
    }
    if scene.since_solved.is_some() || motion.is_some() {
        return;
    }

    let arrow = |throw: &Throw| {
        Transform::from_translation(ground((throw.x, throw.y)) + heading(throw.way))
            .with_rotation(facing(throw.way))
            .with_scale(Vec3::splat(1.15))
    };
    let frame = |square| Transform::from_translation(ground(square));
    if let Some(throw) = scene.hint.first() {
        place(Piece::HintFrame, frame((throw.x, throw.y)));
        place(Piece::Arrow, arrow(throw));
    }
    if let Some(square) = controls.cursor.filter(|&square| Some(square) != controls.chosen) {
        place(Piece::CursorFrame, frame(square));
    }
    if let Some(square) = controls.chosen {
        place(Piece::ChoiceFrame, frame(square));
    }
    if scene.hint.is_empty() {
        let piece = if controls.chosen.is_some() { Piece::Arrow } else { Piece::FaintArrow };
        let shown = controls
            .legal
            .iter()
            .filter(|throw| Some((throw.x, throw.y)) == controls.chosen.or(controls.cursor));
        for throw in shown {
            place(piece, arrow(throw));
        }
    }
}

pub fn sketch(balls: &Balls, painter: &egui::Painter, area: egui::Rect, palette: &Palette) {
    let (side, first) = fit_grid(area, balls.width().into(), balls.height().into());
    let centre = |(x, y): Square| first + egui::vec2(x.into(), y.into()) * side;
    for (x, y) in (0..balls.height()).flat_map(|y| (0..balls.width()).map(move |x| (x, y))) {
        let colour = if (x + y) % 2 == 0 { palette.floor } else { palette.floor_dark };
        painter.rect_filled(
            egui::Rect::from_center_size(centre((x, y)), egui::Vec2::splat(side)),
            0.0,
            colour,
        );
    }
    for (number, ball) in balls.balls().enumerate() {
        painter.circle_filled(centre(ball), side * 0.43, models::colour(number, palette));
        for eye in [-0.15, 0.15].map(|x| centre(ball) + egui::vec2(x, -0.05) * side) {
            painter.circle_filled(eye, side * 0.12, palette.white);
            painter.circle_filled(eye, side * 0.06, palette.black);
        }
    }
}
