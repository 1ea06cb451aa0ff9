//! The flat art of a panel, as convex polygons that both the 3D scene and egui can draw.

use std::f32::consts::{FRAC_PI_4, TAU};

use bevy::prelude::*;
use bevy_egui::egui;
use content::palette::{Colour, Palette};
use puzzles::witness::{DotKind, Figure, Hue, Lattice, Panel, Point, Shape};

use super::{far_corner, spot};

pub const LINE_WIDTH: f32 = 0.42;
pub const START_RADIUS: f32 = 0.56;

/// Polygons in the order that they are painted.
#[derive(Default)]
pub struct Art(pub Vec<(Vec<Vec2>, Colour)>);

impl Art {
    pub fn polygon(&mut self, centre: Vec2, radius: f32, sides: usize, turn: f32, colour: Colour) {
        let corner =
            |side| centre + Vec2::from_angle(turn + TAU * side as f32 / sides as f32) * radius;
        self.0.push(((0..sides).map(corner).collect(), colour));
    }

    pub fn disc(&mut self, centre: Vec2, radius: f32, colour: Colour) {
        self.polygon(centre, radius, 20, 0.0, colour);
    }

    pub fn bar(&mut self, from: Vec2, to: Vec2, width: f32, colour: Colour) {
        let across = (to - from).normalize_or_zero().perp() * width / 2.0;
        self.0.push((vec![from - across, to - across, to + across, from + across], colour));
    }

    pub fn square(&mut self, centre: Vec2, side: f32, turn: f32, colour: Colour) {
        self.polygon(centre, side * std::f32::consts::FRAC_1_SQRT_2, 4, FRAC_PI_4 + turn, colour);
    }

    pub fn paint(self, painter: &egui::Painter, to_screen: impl Fn(Vec2) -> egui::Pos2) {
        for (corners, colour) in self.0 {
            let corners = corners.into_iter().map(&to_screen).collect();
            painter.add(egui::Shape::convex_polygon(corners, colour, egui::Stroke::NONE));
        }
    }

    pub fn include(&mut self, other: Art, offset: Vec2) {
        self.0.extend(other.0.into_iter().map(|(corners, colour)| {
            (corners.into_iter().map(|corner| corner + offset).collect(), colour)
        }));
    }
}

pub fn colour(hue: Hue, palette: &Palette) -> Colour {
    let Palette { black, white, red, orange, yellow, green, blue, purple, pink, cyan, .. } =
        *palette;
    [black, white, red, orange, yellow, green, blue, purple, pink, cyan][hue as usize]
}

/// The grooves that the line runs in, with their starts, exits and gaps.
pub fn tracks(lattice: &Lattice, panel: &Panel, palette: &Palette) -> Art {
    let (mut art, groove) = (Art::default(), palette.groove);
    for point @ (x, y) in lattice.points().filter(|(x, y)| x % 2 == 0 || y % 2 == 0) {
        let (centre, along) = (spot(point), Vec2::new((x % 2).into(), (y % 2).into()));
        match (along == Vec2::ZERO, panel.gaps.contains(&point)) {
            (true, false) => art.disc(centre, LINE_WIDTH / 2.0, groove),
            (false, false) => art.bar(centre - along, centre + along, LINE_WIDTH, groove),
            (false, true) => {
                for way in [-along, along] {
                    art.bar(centre + way * 0.36, centre + way, LINE_WIDTH, groove);
                }
            }
            (true, true) => {}
        }
    }
    for &gap in panel.gaps.iter().filter(|(x, y)| (x | y) % 2 == 0) {
        art.square(spot(gap), 0.8, 0.0, palette.slate);
    }
    for &start in &lattice.starts {
        art.disc(spot(start), START_RADIUS, palette.trace);
        art.disc(spot(start), START_RADIUS - 0.09, groove);
    }
    for &end in &lattice.ends {
        art.bar(spot(end), exit(lattice, end), LINE_WIDTH, groove);
        art.disc(exit(lattice, end), LINE_WIDTH * 0.62, groove);
        art.disc(exit(lattice, end), LINE_WIDTH * 0.3, palette.trace);
    }
    art
}

/// The tip of the stub that marks an end. It points away from the panel where it can.
pub fn exit(lattice: &Lattice, end: Point) -> Vec2 {
    let (at, far) = (spot(end), far_corner(lattice));
    let outward = Vec2::select(
        at.cmpeq(Vec2::ZERO),
        Vec2::NEG_ONE,
        Vec2::select(at.cmpeq(far), Vec2::ONE, Vec2::ZERO),
    );
    let inland = Vec2::new((1 - end.0 % 2).into(), -f32::from(1 - end.1 % 2));
    at + outward.try_normalize().unwrap_or(inland.normalize()) * 0.68
}

/// A dot for one line only has that line's colour, and a hole if it is the second line's.
pub fn dot(kind: DotKind, palette: &Palette) -> Art {
    let mut art = Art::default();
    art.polygon(Vec2::ZERO, if kind == DotKind::Any { 0.2 } else { 0.3 }, 6, 0.0, palette.black);
    match kind {
        DotKind::Any => {}
        DotKind::FirstLine => art.polygon(Vec2::ZERO, 0.22, 6, 0.0, palette.trace),
        DotKind::MirrorLine => {
            art.polygon(Vec2::ZERO, 0.22, 6, 0.0, palette.mirror_trace);
            art.disc(Vec2::ZERO, 0.09, palette.black);
        }
    }
    art
}

pub fn symbol(figure: Figure, hue: Hue, palette: &Palette) -> Art {
    let (mut art, ink) = (Art::default(), colour(hue, palette));
    match figure {
        Figure::Square => {
            let corner =
                |quarter: usize| Vec2::from_angle(FRAC_PI_4 + TAU / 4.0 * quarter as f32) * 0.36;
            let rim = (0..4).flat_map(|quarter| {
                (0..=4).map(move |step| {
                    corner(quarter)
                        + Vec2::from_angle(TAU / 4.0 * (quarter as f32 + step as f32 / 4.0)) * 0.2
                })
            });
            art.0.push((rim.collect(), ink));
        }
        Figure::Star => {
            for turn in [0.0, FRAC_PI_4] {
                art.square(Vec2::ZERO, 0.78, turn, ink);
            }
        }
        Figure::Triangle(count) => {
            for index in 0..count {
                art.polygon(
                    Vec2::new(0.46 * (f32::from(index) - f32::from(count - 1) / 2.0), 0.05),
                    0.24,
                    3,
                    -TAU / 4.0,
                    ink,
                );
            }
        }
        Figure::Polyomino { shape, rotatable, negative } => polyomino(
            &mut art,
            shape,
            if rotatable { -0.3 } else { 0.0 },
            ink,
            negative.then_some(palette.slate),
        ),
        Figure::Eliminator => {
            art.disc(Vec2::ZERO, 0.1, ink);
            for arm in 0..3 {
                art.bar(
                    Vec2::ZERO,
                    Vec2::from_angle(TAU * (arm as f32 / 3.0 - 0.25)) * 0.48,
                    0.19,
                    ink,
                );
            }
        }
    }
    // Others have no room for the pattern, and get a tag where a star could pair with them.
    if matches!(figure, Figure::Square | Figure::Star) {
        pattern(&mut art, hue, Vec2::ZERO, 0.2, palette.black);
    }
    art
}

/// A small copy of a colour's pattern in a cell's corner, for symbols that cannot carry it.
pub fn colour_tag(hue: Hue, palette: &Palette) -> Art {
    let (mut art, centre) = (Art::default(), Vec2::splat(0.56));
    art.disc(centre, 0.2, colour(hue, palette));
    pattern(&mut art, hue, centre, 0.11, palette.black);
    art
}

/// Each colour has a mark of its own, so that none need be told apart by colour.
fn pattern(art: &mut Art, hue: Hue, centre: Vec2, size: f32, ink: Colour) {
    let mut strokes = |angles: &[f32]| {
        for way in angles.iter().map(|eighths| Vec2::from_angle(FRAC_PI_4 * eighths) * size) {
            art.bar(centre - way, centre + way, size * 0.5, ink);
        }
    };
    match hue {
        Hue::Black => {}
        Hue::Red => strokes(&[1.0, 3.0]),
        Hue::Orange => strokes(&[1.0]),
        Hue::Green => strokes(&[0.0, 2.0]),
        Hue::Blue => strokes(&[2.0]),
        Hue::Cyan => strokes(&[0.0]),
        Hue::White => art.disc(centre, size * 0.45, ink),
        Hue::Yellow => art.square(centre, size * 1.2, 0.0, ink),
        Hue::Purple => art.polygon(centre, size, 3, TAU / 4.0, ink),
        Hue::Pink => {
            for x in [-0.6, 0.6] {
                art.disc(centre + Vec2::X * x * size, size * 0.4, ink);
            }
        }
    }
}

/// A tilt shows that it turns, and a hollow that it is negative.
fn polyomino(art: &mut Art, shape: Shape, tilt: f32, ink: Colour, hollow: Option<Colour>) {
    let size = spot(shape.size());
    let pitch = (1.46 / size.max_element()).min(0.72) * if tilt == 0.0 { 1.0 } else { 0.82 };
    for cell in shape.cells() {
        let centre = Vec2::from_angle(tilt).rotate((spot(cell) - (size - 1.0) / 2.0) * pitch);
        art.square(
            centre,
            pitch * 0.86,
            tilt,
            ink.shaded(if hollow.is_some() { 1.25 } else { 1.0 }),
        );
        if let Some(slate) = hollow {
            art.square(centre, pitch * 0.46, tilt, slate);
        }
    }
}
