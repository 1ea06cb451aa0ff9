//! The meshes of the crypt and of all that is in it.

use bevy::prelude::*;
use content::palette::{Colour, Palette};
use puzzles::dungeon::{Buff, Level, Tile};

use super::{ground, look};
use crate::game::presentation::diorama::{Model, landscape, lettering, places, props};

const WALL_HEIGHT: f32 = 0.3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Hero,
    Monster(u8),
    Buff(Buff),
    Stone {
        is_marked: bool,
    },
    Spikes,
    SprungTrap,
    Clue(usize),
    /// What a danger costs, whether or not a buff would pay for it.
    Price {
        cost: u32,
        is_fatal: bool,
        is_paid: bool,
    },
    Cross,
    HoverFrame,
    ChoiceFrame,
    Dot,
}

pub fn piece(piece: Piece, palette: &Palette) -> Model {
    match piece {
        Piece::Hero => props::keeper(palette),
        Piece::Monster(kind) => monster(kind, palette),
        Piece::Buff(kind) => buff(kind, palette),
        Piece::Stone { is_marked } => stone(is_marked, palette),
        Piece::Spikes => spikes(palette),
        Piece::SprungTrap => sprung_trap(palette),
        Piece::Clue(count) => clue(count, palette),
        Piece::Price { cost, is_fatal, is_paid } => price(cost, is_fatal, is_paid, palette),
        Piece::Cross => props::cross_badge(palette),
        Piece::HoverFrame => props::frame(0.06, palette.timber_dark),
        Piece::ChoiceFrame => props::frame(0.1, palette.hint),
        Piece::Dot => props::dot(palette.hint),
    }
}

pub fn ruin(level: &Level, palette: &Palette) -> Model {
    let (mut model, mut torches) = (Model::default(), Vec::<Vec3>::new());
    let is_open =
        |x, y| level.square_at(x, y).is_some_and(|square| level.tile(square) != Tile::Wall);
    for square in level.squares() {
        let (place, (x, y)) = (ground(level, square), level.coordinates(square));
        if is_open(x, y) {
            landscape::paving(&mut model, x, y, palette);
        } else if (-1..=1).any(|dx| (-1..=1).any(|dy| is_open(x + dx, y + dy))) {
            landscape::wall(&mut model, place, WALL_HEIGHT, palette.slate.shaded(1.12));
            // On a wall that has no floor behind it, where a torch hides nothing.
            if is_open(x, y + 1)
                && !is_open(x, y - 1)
                && torches.iter().all(|other| other.distance(place) > 3.2)
            {
                torches.push(place);
            }
        }
        if level.tile(square) == Tile::Start {
            model.disc(place + Vec3::Y * 0.012, 0.36, palette.paving);
        }
    }
    let glow = |at: Vec3| {
        torches
            .iter()
            .map(|torch| (1.0 - at.xz().distance(torch.xz()) / 3.6).max(0.0).powi(2))
            .sum::<f32>()
    };
    let mut model = model
        .lit_by(|at| Vec3::new(0.34, 0.34, 0.46) + Vec3::new(1.05, 0.62, 0.12) * glow(at).min(0.9));
    for &place in &torches {
        model.include(
            &places::torch(palette),
            Transform::from_translation(place + Vec3::new(0.0, WALL_HEIGHT, 0.2)),
        );
    }
    for square in level.squares().filter(|&square| level.tile(square) == Tile::Finish) {
        flag(&mut model, ground(level, square), palette);
    }
    model
}

fn clue(count: usize, palette: &Palette) -> Model {
    let mut model = Model::mark();
    model.rectangle(Vec3::ZERO, Vec2::new(0.5, 0.62), palette.paper);
    lettering::write(&mut model, &count.to_string(), Vec3::Y * 0.01, 0.4, palette.ink);
    model.in_front()
}

fn flag(model: &mut Model, place: Vec3, palette: &Palette) {
    model.lathe(place, &[(0.47, 0.0), (0.44, 0.03)], 20, palette.good);
    model.disc(place + Vec3::Y * 0.035, 0.32, palette.paper);
    let mut flag = Model::default();
    flag.lathe(Vec3::ZERO, &[(0.045, 0.0), (0.04, 1.15)], 6, palette.bark);
    flag.ball(Vec3::Y * 1.18, Vec3::splat(0.08), palette.brass);
    flag.face(
        &[Vec3::new(0.03, 0.55, 0.0), Vec3::new(0.78, 0.83, 0.0), Vec3::new(0.03, 1.1, 0.0)],
        palette.green.shaded(1.1),
    );
    model.include(
        &flag,
        Transform::from_translation(place + Vec3::new(-0.2, 0.0, 0.1))
            .with_rotation(Quat::from_rotation_x(-0.5)),
    );
}

fn eyes(model: &mut Model, between: Vec3, apart: f32, size: f32, white: Colour, palette: &Palette) {
    for side in [-apart, apart] {
        model.ball(between + Vec3::X * side, Vec3::splat(size), white);
        model.ball(
            between + Vec3::new(side, 0.3 * size, 0.62 * size),
            Vec3::splat(0.5 * size),
            palette.black,
        );
    }
}

fn monster(kind: u8, palette: &Palette) -> Model {
    let (mut model, skin) = (Model::default(), look(Tile::Monster(kind), palette).colour);

    let mut half = Model::default();
    match kind {
        0 => {
            model.ball(Vec3::Y * 0.18, Vec3::new(0.36, 0.28, 0.32), skin);
            model.ball(Vec3::new(0.0, 0.42, -0.04), Vec3::new(0.13, 0.13, 0.12), skin);
            eyes(&mut model, Vec3::new(0.0, 0.33, 0.22), 0.12, 0.09, palette.white, palette);
        }
        1 => {
            model.ball(Vec3::Y * 0.42, Vec3::new(0.2, 0.23, 0.19), skin);
            let (shoulder, tip) = (Vec3::new(0.1, 0.46, 0.0), Vec3::new(0.36, 0.78, -0.1));
            let edge = [(0.2, 0.24), (0.32, 0.4), (0.42, 0.28), (0.52, 0.5)]
                .map(|(x, y)| Vec3::new(x, y, 0.04));
            for two in edge.windows(2).chain([&[edge[3], tip][..]]) {
                half.face(&[shoulder, two[0], two[1]], skin.shaded(0.72));
            }
            half.lathe(Vec3::new(0.1, 0.58, 0.0), &[(0.07, 0.0), (0.0, 0.22)], 5, skin);
            eyes(&mut model, Vec3::new(0.0, 0.5, 0.14), 0.08, 0.07, palette.yellow, palette);
        }
        2 => {
            model.lathe(Vec3::ZERO, &[(0.33, 0.0), (0.22, 0.42), (0.1, 0.5)], 8, palette.ink);
            model.ball(Vec3::Y * 0.68, Vec3::new(0.26, 0.24, 0.23), palette.white);
            model.cuboid(Vec3::new(0.0, 0.47, 0.15), Vec3::new(0.24, 0.14, 0.18), palette.white);
            for height in [0.12, 0.26] {
                model.cuboid(
                    Vec3::new(0.0, height, 0.26),
                    Vec3::new(0.3, 0.06, 0.1),
                    palette.white,
                );
            }
            half.ball(Vec3::new(0.1, 0.71, 0.18), Vec3::new(0.075, 0.085, 0.06), palette.black);
        }
        _ => {
            model.ball(Vec3::Y * 0.32, Vec3::new(0.38, 0.36, 0.32), skin);
            model.lathe(Vec3::ZERO, &[(0.33, 0.0), (0.37, 0.2)], 10, palette.bark);
            model.ball(Vec3::new(0.0, 0.74, 0.04), Vec3::new(0.27, 0.23, 0.24), skin.shaded(1.08));
            half.ball(Vec3::new(0.38, 0.36, 0.08), Vec3::new(0.12, 0.2, 0.13), skin.shaded(0.88));
            half.lathe(Vec3::new(0.19, 0.86, 0.0), &[(0.08, 0.0), (0.0, 0.3)], 6, palette.white);
            half.lathe(Vec3::new(0.09, 0.6, 0.25), &[(0.04, 0.0), (0.0, 0.12)], 5, palette.white);
            eyes(&mut model, Vec3::new(0.0, 0.81, 0.22), 0.1, 0.065, palette.yellow, palette);
        }
    }
    for side in [1.0, -1.0] {
        model.include(&half, Transform::from_scale(Vec3::new(side, 1.0, 1.0)));
    }
    model
}

/// A token with its picture on top.
fn buff(buff: Buff, palette: &Palette) -> Model {
    const TOP: f32 = 0.16;
    let (mut model, mut picture) = (Model::default(), Model::mark());
    let colour = look(Tile::Buff(buff), palette).colour;
    model.lathe(Vec3::ZERO, &[(0.43, 0.0), (0.43, TOP - 0.03), (0.4, TOP)], 18, colour);
    let (at, ink) = (Vec2::new, palette.white);
    match buff {
        Buff::Battle => {
            picture.patch(
                &[at(-0.07, 0.1), at(0.07, 0.1), at(0.07, -0.23), at(0.0, -0.35), at(-0.07, -0.23)],
                0.0,
                ink,
            );
            picture.stroke(at(-0.15, 0.13), at(0.15, 0.13), 0.07, 0.0, ink);
            picture.stroke(at(0.0, 0.15), at(0.0, 0.3), 0.07, 0.0, ink);
        }
        Buff::Disarm => {
            picture.stroke(at(0.0, -0.05), at(0.0, 0.27), 0.11, 0.0, ink);
            picture.disc(Vec3::new(0.0, 0.0, -0.16), 0.17, ink);
            picture.stroke(at(0.0, -0.2), at(0.0, -0.29), 0.12, 0.006, colour);
        }
        Buff::TrueSight => {
            let lid = [
                (-0.34, 0.0),
                (-0.14, -0.17),
                (0.14, -0.17),
                (0.34, 0.0),
                (0.14, 0.17),
                (-0.14, 0.17),
            ];
            picture.patch(&lid.map(Vec2::from), 0.0, ink);
            picture.disc(Vec3::Y * 0.006, 0.11, palette.black);
        }
    }
    let turn = Quat::from_rotation_y(if buff == Buff::TrueSight { 0.0 } else { -0.7 });
    model.include(&picture, Transform::from_xyz(0.0, TOP + 0.008, 0.0).with_rotation(turn));
    model
}

fn stone(is_marked: bool, palette: &Palette) -> Model {
    let mut model = Model::default();
    model.block(
        Vec3::ZERO,
        Vec3::new(0.88, 0.14, 0.88),
        0.04,
        if is_marked { palette.bad } else { palette.gravel },
    );
    if is_marked {
        lettering::write(&mut model, "!", Vec3::Y * 0.08, 0.45, palette.white);
        return model;
    }
    let cracks = [
        &[(-0.36, -0.3), (-0.1, -0.14), (0.04, 0.08), (0.34, 0.28)][..],
        &[(0.04, 0.08), (-0.08, 0.22), (-0.14, 0.36)],
        &[(-0.1, -0.14), (0.12, -0.2), (0.24, -0.36)],
    ];
    for two in cracks.iter().flat_map(|crack| crack.windows(2)) {
        model.stroke(two[0].into(), two[1].into(), 0.05, 0.078, palette.bark.shaded(0.7));
    }
    model
}

fn spikes(palette: &Palette) -> Model {
    let mut model = Model::default();
    model.rectangle(Vec3::Y * 0.012, Vec2::splat(0.84), palette.bad.shaded(0.6));
    for (x, z) in [(0.0, 0.0), (-0.24, -0.24), (0.24, -0.24), (-0.24, 0.24), (0.24, 0.24)] {
        model.lathe(Vec3::new(x, 0.012, z), &[(0.1, 0.0), (0.0, 0.35)], 6, palette.white);
    }
    model
}

/// A grating over the pit. Five holes would look like a die, on a floor whose numbers are clues.
fn sprung_trap(palette: &Palette) -> Model {
    let mut model = Model::default();
    model.rectangle(Vec3::Y * 0.012, Vec2::splat(0.8), palette.bad.shaded(0.45));
    for bar in [-0.38, -0.13, 0.13, 0.38] {
        let (from, to) = (Vec2::new(bar, -0.38), Vec2::new(bar, 0.38));
        model.stroke(from, to, 0.07, 0.024, palette.metal);
        model.stroke(from.yx(), to.yx(), 0.07, 0.024, palette.metal);
    }
    model
}

/// A price that would kill is on a diamond, one that a buff would pay on a shield, and any other on a disc.
fn price(cost: u32, is_fatal: bool, is_paid: bool, palette: &Palette) -> Model {
    let (mut model, text) = (Model::mark(), cost.to_string());
    for (grown, height) in [(1.17, -0.01), (1.0, 0.0)] {
        let colour = |own| if height < 0.0 { palette.white } else { own };
        let outline = |corners: &[(f32, f32)]| {
            corners.iter().map(|&corner| Vec2::from(corner) * grown).collect::<Vec<_>>()
        };
        match (is_paid, is_fatal) {
            (true, _) => model.patch(
                &outline(&[
                    (-0.21, -0.21),
                    (0.21, -0.21),
                    (0.21, 0.13),
                    (0.0, 0.29),
                    (-0.21, 0.13),
                ]),
                height,
                colour(palette.hint),
            ),
            (_, true) => model.patch(
                &outline(&[(0.3, 0.0), (0.0, 0.3), (-0.3, 0.0), (0.0, -0.3)]),
                height,
                colour(palette.bad),
            ),
            _ => model.disc(Vec3::Y * height, 0.22 * grown, colour(palette.ink)),
        }
    }
    lettering::write(
        &mut model,
        &text,
        Vec3::Y * 0.01,
        if text.len() > 1 { 0.19 } else { 0.25 },
        palette.white,
    );
    model.in_front()
}
