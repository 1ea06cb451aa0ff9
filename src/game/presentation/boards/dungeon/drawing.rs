//! Where the hero, the dangers and their prices are in each frame.

use bevy::prelude::*;
use bevy_egui::egui;
use content::palette::Palette;
use puzzles::{
    Direction, Kind,
    dungeon::{Buff, Dungeon, Level, Tile},
};

use super::{ground, look, models::Piece, track};
use crate::game::presentation::{
    boards::{Scene, arc, facing, fit_grid, heading},
    theme,
};

/// Where a price lies, from the middle of its square. It is drawn in front of every figure.
const BADGE: Vec3 = Vec3::new(0.32, 0.03, 0.22);
/// Figures stand at the front of their squares and are this small, so that none reaches into the next.
const FIGURE: f32 = 0.86;

pub fn draw(scene: &Scene<Dungeon>, place: &mut dyn FnMut(Piece, Transform)) {
    let (level, controls, hero) = (scene.puzzle, scene.controls, scene.moment.state);
    let (after, progress) =
        scene.moment.motion.map_or((hero, 0.0), |(_, after, progress)| (after, progress));
    let at = Transform::from_translation;
    // Tipped a little away from the camera, so that faces show.
    let tipped = Quat::from_rotation_x(-0.55);
    let unarmed = Dungeon::start(level);
    let has_sight = hero.held(Buff::TrueSight) > 0;

    for square in level.squares() {
        let (spot, tile) = (ground(level, square), hero.sees(level, square));
        let leaving = if square == after.at() { (2.0 * progress - 1.0).max(0.0) } else { 0.0 };
        let price = Piece::Price {
            cost: unarmed.cost(level, tile),
            is_paid: hero.cost(level, tile) == 0,
            is_fatal: hero.cost(level, tile) >= hero.health(level),
        };
        match tile {
            Tile::Monster(kind) => {
                let spin = Quat::from_rotation_y(6.0 * leaving);
                place(
                    Piece::Monster(kind),
                    at(spot + Vec3::new(-0.14, 0.1 + leaving, 0.34))
                        .with_rotation(tipped * spin)
                        .with_scale(Vec3::splat(FIGURE * (1.0 - leaving))),
                );
                place(price, at(spot + BADGE));
            }
            Tile::Buff(buff) => place(
                Piece::Buff(buff),
                at(spot + Vec3::Y * leaving).with_scale(Vec3::splat(1.0 - leaving)),
            ),
            Tile::Trap if has_sight || leaving > 0.0 => {
                place(Piece::Spikes, at(spot));
                place(price, at(spot + BADGE));
            }
            Tile::Trap | Tile::Decoy => {
                place(Piece::Stone { is_marked: controls.marked.contains(&square) }, at(spot))
            }
            Tile::Clue => {
                // It makes room for the hero, and stays in view.
                let (offset, size) = if [hero.at(), after.at()].contains(&square) {
                    (BADGE, 0.72)
                } else {
                    (Vec3::Y * BADGE.y, 1.0)
                };
                place(
                    Piece::Clue(level.traps_around(square)),
                    at(spot + offset).with_scale(Vec3::splat(size)),
                );
            }
            Tile::Floor if level.tile(square) == Tile::Trap => place(Piece::SprungTrap, at(spot)),
            _ => {}
        }
    }

    let (from, to) = (ground(level, hero.at()), ground(level, after.at()));
    let last_way = scene.moment.history.last().copied().unwrap_or(Direction::Down);
    let turn = match scene.moment.motion {
        Some((way, ..)) => facing(last_way).slerp(facing(way), (progress * 2.5).min(1.0)),
        None if scene.since_solved.is_some() => facing(Direction::Down),
        None => facing(controls.bumped.unwrap_or(last_way)),
    };
    let hurt = hero.health(level) - after.health(level);
    let bump = controls.bumped.map_or(Vec3::ZERO, |way| heading(way) * 0.12 * scene.nudge());
    let lift = if hurt > 0 { 0.4 } else { 0.07 } * arc(progress) + scene.hop(0.0);
    let spot = from.lerp(to, progress) + bump + Vec3::Y * lift;
    if hero.health(level) == 0 {
        place(
            Piece::Hero,
            at(spot + Vec3::new(0.0, 0.3, 0.4)).with_rotation(Quat::from_rotation_x(-1.5)),
        );
        place(Piece::Cross, at(spot + Vec3::new(0.26, 1.0, 0.6)));
    } else {
        let stance = at(spot + Vec3::new(-0.04, 0.1, 0.36)).with_scale(Vec3::splat(FIGURE));
        place(Piece::Hero, stance.with_rotation(tipped * turn));
    }
    if hurt > 0 {
        place(
            Piece::Price { cost: hurt, is_fatal: true, is_paid: false },
            at(spot + Vec3::Y * (1.3 + progress)).with_scale(Vec3::splat(1.5)),
        );
    }

    if scene.since_solved.is_none() {
        if let Some(square) = controls.hovered {
            place(Piece::HoverFrame, at(ground(level, square)));
        }
        let hinted: Vec<_> = track(level, hero, scene.hint).collect();
        if let Some((&goal, walk)) = hinted.split_last() {
            for &square in walk {
                place(Piece::Dot, at(ground(level, square)).with_scale(Vec3::splat(0.8)));
            }
            place(Piece::ChoiceFrame, at(ground(level, goal) + Vec3::Y * 0.04));
        }
    }
}

pub fn sketch(level: &Level, painter: &egui::Painter, area: egui::Rect, palette: &Palette) {
    let (side, first) = fit_grid(area, level.width() as f32, level.height() as f32);
    painter.rect_filled(
        egui::Rect::from_center_size(
            area.center(),
            egui::vec2(level.width() as f32, level.height() as f32) * side,
        ),
        side * 0.2,
        palette.wall,
    );
    for square in level.squares().filter(|&square| level.tile(square) != Tile::Wall) {
        let centre = first + egui::Vec2::from(ground(level, square).xz().to_array()) * side;
        painter.rect_filled(
            egui::Rect::from_center_size(centre, egui::Vec2::splat(side + 0.5)),
            0.0,
            palette.floor,
        );
        // A sketch must not give the traps away.
        let look = match level.tile(square) {
            Tile::Floor | Tile::Clue => continue,
            Tile::Trap => look(Tile::Decoy, palette),
            tile => look(tile, palette),
        };
        if side < 12.0 {
            painter.circle_filled(centre, side * 0.38, look.colour);
        } else {
            painter.text(
                centre,
                egui::Align2::CENTER_CENTER,
                look.icon,
                theme::icons((side * 0.9).round()),
                look.colour.into(),
            );
        }
    }
}
