//! Where the keeper, the crates and the marks are in each frame.

use bevy::prelude::*;
use bevy_egui::egui;
use content::palette::Palette;
use puzzles::{
    Direction, Kind,
    sokoban::{Cell, Level, Position, Sokoban, Tile},
};

use super::{
    ground,
    models::{CRATE_SIZE, Piece},
};
use crate::game::presentation::boards::{Scene, arc, facing, fit_grid, heading};

pub fn draw(scene: &Scene<Sokoban>, place: &mut dyn FnMut(Piece, Transform)) {
    let (level, controls, before) = (scene.puzzle, scene.controls, scene.moment.state);
    let (after, progress) =
        scene.moment.motion.map_or((before, 0.0), |(_, after, progress)| (after, progress));
    // Half eased: a single step lands softly, and a run of them does not stutter.
    let eased = progress.midpoint(EaseFunction::SmoothStep.sample_clamped(progress));
    let between = |from, to| ground(level, from).lerp(ground(level, to), eased);
    let at = Transform::from_translation;

    for (index, (&from, &to)) in before.boxes().iter().zip(after.boxes()).enumerate() {
        let spot = between(from, to) + Vec3::Y * scene.hop(0.08 * (index % 8) as f32) * 0.6;
        let nearest = if progress < 0.8 { from } else { to };
        place(
            if level.tile(nearest) == Tile::Goal { Piece::CrateOnGoal } else { Piece::Crate },
            at(spot),
        );
        if from == to && controls.stuck.contains(&from) {
            place(Piece::Cross, at(spot + Vec3::Y * CRATE_SIZE.y));
        }
    }

    let last_way = scene.moment.history.last().copied().unwrap_or(Direction::Down);
    let (turn, lean) = match scene.moment.motion {
        Some((way, ..)) => {
            let effort = if before.boxes() == after.boxes() { 0.1 } else { 0.3 };
            (facing(last_way).slerp(facing(way), (progress * 2.5).min(1.0)), effort * arc(progress))
        }
        None if scene.since_solved.is_some() => (facing(Direction::Down), 0.0),
        None => (facing(controls.bumped.unwrap_or(last_way)), 0.25 * scene.nudge()),
    };
    let bump = controls.bumped.map_or(Vec3::ZERO, |way| heading(way) * 0.12 * scene.nudge());
    let spot = between(before.player(), after.player())
        + bump
        + Vec3::Y * (0.07 * arc(progress) + scene.hop(0.0));
    // Tipped a little away from the camera, so that the face shows under the hat, and at the front
    // of the cell, so that the hat hides no goal behind.
    place(
        Piece::Keeper,
        at(spot + Vec3::Z * 0.22)
            .with_rotation(Quat::from_rotation_x(-0.24) * turn * Quat::from_rotation_x(lean))
            .with_scale(Vec3::splat(0.92)),
    );

    if scene.since_solved.is_some() {
        return;
    }
    let on_floor = |cell| at(ground(level, cell));
    let on_lid =
        |cell| at(ground(level, cell) + Vec3::Y * CRATE_SIZE.y).with_scale(Vec3::splat(0.86));
    if let Some(cell) = controls.hovered {
        place(Piece::HoverFrame, on_floor(cell));
    }
    if let Some(cell) = controls.chosen {
        place(Piece::ChoiceFrame, on_lid(cell));
    }
    for &cell in &controls.destinations {
        place(Piece::Dot, on_floor(cell));
    }

    let (walk, pushes) = track(level, before, scene.hint);
    for cell in walk {
        place(Piece::Dot, on_floor(cell).with_scale(Vec3::splat(0.7)));
    }
    if let Some(&(crated, way)) = pushes.first() {
        place(Piece::ChoiceFrame, on_lid(crated));
        place(
            Piece::Arrow,
            at(ground(level, crated) + Vec3::Y * CRATE_SIZE.y).with_rotation(facing(way)),
        );
        // Each arrow says where the crate goes next. A way that doubles back is shown a leg at a time.
        let (mut trodden, mut end) = (vec![crated], level.beside(crated, way));
        for &(cell, way) in &pushes[1..] {
            if trodden.contains(&level.beside(cell, way)) {
                break;
            }
            place(Piece::Arrow, on_floor(cell).with_rotation(facing(way)));
            trodden.push(cell);
            end = level.beside(cell, way);
        }
        place(Piece::ChoiceFrame, on_floor(end));
    }
}

/// The walk to a crate, and each cell from which it is then pushed, with the way.
pub fn track(
    level: &Level,
    from: &Position,
    moves: &[Direction],
) -> (Vec<Cell>, Vec<(Cell, Direction)>) {
    let (mut position, mut walk, mut pushes) = (from.clone(), Vec::new(), Vec::new());
    for &way in moves {
        let Ok(next) = Sokoban::apply(level, &position, way) else { break };
        if next.boxes() != position.boxes() {
            pushes.push((next.player(), way));
        } else if pushes.is_empty() {
            walk.push(next.player());
        }
        position = next;
    }
    (walk, pushes)
}

pub fn sketch(level: &Level, painter: &egui::Painter, area: egui::Rect, palette: &Palette) {
    let (side, first) = fit_grid(area, level.width() as f32, level.height() as f32);
    let centre = |cell| first + egui::vec2(ground(level, cell).x, ground(level, cell).z) * side;
    let square = |cell, scale: f32| {
        egui::Rect::from_center_size(centre(cell), egui::Vec2::splat(side * scale))
    };
    for cell in level.cells() {
        match level.tile(cell) {
            Tile::Outside => continue,
            Tile::Wall => painter.rect_filled(square(cell, 1.0), side * 0.1, palette.wall),
            Tile::Floor | Tile::Goal => painter.rect_filled(square(cell, 1.0), 0.0, palette.floor),
        };
        if level.tile(cell) == Tile::Goal {
            painter.circle_stroke(centre(cell), side * 0.22, (side * 0.11, palette.goal));
        }
    }
    let start = Sokoban::start(level);
    for &cell in start.boxes() {
        let (fill, edge) = if level.tile(cell) == Tile::Goal {
            (palette.good, palette.good.shaded(0.7))
        } else {
            (palette.timber, palette.timber_dark)
        };
        painter.rect(
            square(cell, 0.8),
            side * 0.1,
            fill,
            (side * 0.1, edge),
            egui::StrokeKind::Inside,
        );
    }
    painter.circle_filled(
        centre(start.player()) + egui::vec2(0.0, side * 0.14),
        side * 0.28,
        palette.clothes,
    );
    painter.circle_filled(
        centre(start.player()) - egui::vec2(0.0, side * 0.18),
        side * 0.21,
        palette.skin,
    );
}
