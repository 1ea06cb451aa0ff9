//! The line, the symbols and the verdict, on every panel at once.

use bevy::prelude::*;
use puzzles::witness::{Figure, Lattice, Panel, Point, Review, Witness};

use super::{
    far_corner,
    glyphs::{LINE_WIDTH, START_RADIUS, exit},
    models::{Ink, Piece},
    origin, spot,
};
use crate::game::presentation::boards::Scene;

// Heights above the slate, which settle what is drawn over what.
const TILES: f32 = 0.03;
const HINT: f32 = 0.045;
const LINE: f32 = 0.06;
const HALOS: f32 = 0.075;
const SYMBOLS: f32 = 0.09;

pub const SECONDS_OF_PULSE: f32 = 1.8;

struct Pen<'a> {
    origin: Vec2,
    place: &'a mut dyn FnMut(Piece, Transform),
}

impl Pen<'_> {
    fn put(&mut self, piece: Piece, at: Vec2, height: f32, size: Vec2) {
        let at = self.origin + at;
        (self.place)(
            piece,
            Transform::from_xyz(at.x, height, at.y).with_scale(Vec3::new(size.x, 1.0, size.y)),
        );
    }

    fn bar(&mut self, ink: Ink, from: Vec2, to: Vec2, width: f32, height: f32) {
        let (middle, along) = (self.origin + from.midpoint(to), to - from);
        if along.length() > 0.001 {
            let transform = Transform::from_xyz(middle.x, height, middle.y)
                .with_rotation(Quat::from_rotation_y(-along.to_angle()));
            (self.place)(
                Piece::Square(ink),
                transform.with_scale(Vec3::new(along.length(), 1.0, width)),
            );
        }
    }

    fn stroke(&mut self, ink: Ink, path: &[Vec2], width: f32, height: f32) {
        for pair in path.windows(2) {
            self.bar(ink, pair[0], pair[1], width, height);
            self.put(Piece::Disc(ink), pair[1], height, Vec2::splat(width));
        }
    }
}

pub fn draw(scene: &Scene<Witness>, place: &mut dyn FnMut(Piece, Transform)) {
    let (lattice, controls) = (scene.puzzle.lattice(), scene.controls);
    let path = visible_path(scene);
    let is_settled = controls.is_following()
        || scene.moment.motion.is_none() && scene.moment.state.points() == controls.line;
    let hint: Vec<Vec2> = scene
        .moment
        .state
        .points()
        .last()
        .into_iter()
        .chain(scene.hint)
        .map(|&point| spot(point))
        .collect();
    for (index, panel) in scene.puzzle.panels().iter().enumerate() {
        let mut pen = Pen { origin: origin(lattice, index), place };
        draw_lines(&mut pen, lattice, &path);
        match hint[..] {
            [start] if path.is_empty() => {
                pen.put(Piece::Disc(Ink::Hint), start, HINT, Vec2::splat(START_RADIUS * 1.7))
            }
            _ => pen.stroke(Ink::Hint, &hint, LINE_WIDTH, HINT),
        }
        if let Some(start) = controls.hovered_start.filter(|_| path.is_empty()) {
            pen.put(Piece::Disc(Ink::Line), spot(start), LINE, Vec2::splat(START_RADIUS));
        }
        let review = controls.reviews.get(index).filter(|_| is_settled);
        if let Some(review) = review.filter(|_| scene.since_solved.is_some()) {
            draw_tiles(&mut pen, panel, review);
        }
        draw_symbols(&mut pen, panel, review, scene.since_move);
    }
}

/// Under the mouse the line is drawn as it is, for any lag would feel like dragging a weight.
fn visible_path(scene: &Scene<Witness>) -> Vec<Vec2> {
    let controls = scene.controls;
    let points = if controls.is_following() { &controls.line } else { scene.moment.state.points() };
    let mut path: Vec<Vec2> = points.iter().map(|&point| spot(point)).collect();
    match (path.last().copied(), scene.moment.motion) {
        (Some(head), _) if controls.is_following() && controls.lead != Vec2::ZERO => {
            path.push(head + controls.lead)
        }
        (Some(head), Some((next, _, progress))) if !controls.is_following() => {
            path.push(head.lerp(spot(next), progress))
        }
        _ if points == controls.line && !controls.reviews.is_empty() => {
            path.extend(points.last().map(|&end| exit(scene.puzzle.lattice(), end)))
        }
        _ => {}
    }
    path
}

fn draw_lines(pen: &mut Pen, lattice: &Lattice, path: &[Vec2]) {
    let Some(&start) = path.first() else { return };
    pen.put(Piece::Disc(Ink::Line), start, LINE, Vec2::splat(2.0 * START_RADIUS));
    pen.stroke(Ink::Line, path, LINE_WIDTH, LINE);
    if !lattice.symmetry.is_none() {
        let flips = BVec2::new(lattice.symmetry.mirror_x, lattice.symmetry.mirror_y);
        let image: Vec<Vec2> =
            path.iter().map(|&at| Vec2::select(flips, far_corner(lattice) - at, at)).collect();
        pen.put(Piece::Disc(Ink::Mirror), image[0], LINE, Vec2::splat(2.0 * START_RADIUS));
        pen.stroke(Ink::Mirror, &image, LINE_WIDTH, LINE);
        // Hollow, like the dots that belong to it.
        pen.put(Piece::Disc(Ink::Slate), image[0], LINE + 0.005, Vec2::splat(START_RADIUS * 0.8));
    }
}

fn draw_symbols(pen: &mut Pen, panel: &Panel, review: Option<&Review>, since_move: f32) {
    let pulse = if since_move < SECONDS_OF_PULSE {
        (since_move / SECONDS_OF_PULSE * 3.0 * std::f32::consts::PI).sin().abs()
    } else {
        0.0
    };
    let mut put = |piece, at: Point, (outline, side): (fn(Ink) -> Piece, f32)| {
        let mut size = 1.0;
        if review.is_some_and(|review| review.faults.contains(&at)) {
            size -= 0.2 * pulse;
            pen.put(outline(Ink::Fault), spot(at), HALOS, Vec2::splat(side));
            let inside = Vec2::splat(side - 0.2 - 0.3 * pulse);
            pen.put(outline(Ink::Slate), spot(at), HALOS + 0.005, inside);
        } else if review.is_some_and(|review| review.eliminated.contains(&at)) {
            size = 0.45;
        }
        pen.put(piece, spot(at), SYMBOLS, Vec2::splat(size));
    };
    for &(at, kind) in &panel.dots {
        put(Piece::Dot(kind), at, (Piece::Disc, 0.86));
    }
    for symbol in &panel.symbols {
        put(Piece::Symbol(symbol.figure, symbol.hue), symbol.at, (Piece::Square, 2.0 - LINE_WIDTH));
    }
    for symbol in panel
        .symbols
        .iter()
        .filter(|symbol| !matches!(symbol.figure, Figure::Square | Figure::Star))
    {
        if panel.symbols.iter().any(|star| star.figure == Figure::Star && star.hue == symbol.hue) {
            pen.put(Piece::ColourTag(symbol.hue), spot(symbol.at), SYMBOLS + 0.01, Vec2::ONE);
        }
    }
}

/// Each piece is laid on its cells as one joined slab. A cancelled cell is left bare.
fn draw_tiles(pen: &mut Pen, panel: &Panel, review: &Review) {
    const SIDE: f32 = 1.42;
    let is_negative = |home: Point| {
        panel.symbols.iter().any(|symbol| {
            symbol.at == home && matches!(symbol.figure, Figure::Polyomino { negative: true, .. })
        })
    };
    for (number, (home, cells)) in review.tiles.iter().enumerate() {
        let height = TILES + 0.002 * (number % 5) as f32;
        for &cell in cells {
            if is_negative(*home) {
                pen.put(Piece::Square(Ink::Hint), spot(cell), HINT, Vec2::splat(SIDE - 0.2));
                pen.put(
                    Piece::Square(Ink::Slate),
                    spot(cell),
                    HINT + 0.005,
                    Vec2::splat(SIDE - 0.44),
                );
                continue;
            }
            pen.put(Piece::Square(Ink::Tile(number)), spot(cell), height, Vec2::splat(SIDE));
            for next in [(cell.0 + 2, cell.1), (cell.0, cell.1 + 2)]
                .into_iter()
                .filter(|next| cells.contains(next))
            {
                pen.bar(Ink::Tile(number), spot(cell), spot(next), SIDE, height);
            }
        }
    }
}
