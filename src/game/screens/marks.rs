//! A hint's picture, drawn over the board. Each mark has a shape of its own as well as a colour.

use bevy::prelude::*;
use bevy_egui::{
    EguiContexts,
    egui::{self, Color32, Painter, Pos2, Shape},
};
use content::palette::Colour;
use egui_phosphor::bold as icon;
use puzzles::explain::Mark;

use crate::game::{
    foundation::navigation::{AddView, Screen},
    play::session::{Table, is_played},
    presentation::{
        boards::Board,
        diorama::Stage,
        theme::{self, widgets},
    },
};

const WIDTH: f32 = 4.5;

pub fn plugin(app: &mut App) {
    puzzles::for_each_kind!(K => app.add_screen(Screen::Playing, show::<K>.run_if(is_played::<K>)));
}

struct Pen<'a> {
    painter: Painter,
    stage: &'a Stage,
    paper: Color32,
}

impl Pen<'_> {
    fn place(&self, point: Vec3) -> Pos2 {
        Pos2::from((self.stage.project(point) / self.painter.ctx().zoom_factor()).to_array())
    }

    /// A pale rim keeps it legible on any ground.
    fn strokes(&self, paths: &[Vec<Pos2>], colour: Colour) {
        for stroke in [(WIDTH + 4.0, self.paper), (WIDTH, colour.into())] {
            self.painter.extend(paths.iter().map(|path| Shape::line(path.clone(), stroke)));
        }
    }

    fn ring(&self, centre: Vec3, radius: f32, colour: Colour) {
        let on_rim = |step| {
            let (x, z) = (step as f32 * std::f32::consts::TAU / 40.0).sin_cos();
            self.place(centre + Vec3::new(x, 0.0, z) * radius)
        };
        self.strokes(&[(0..=41).map(on_rim).collect()], colour);
    }

    fn badge(&self, at: Pos2, glyph: &str, colour: Colour) {
        self.painter.circle_filled(at, 14.0, self.paper);
        widgets::badge(&self.painter, at, glyph, colour);
    }

    /// It keeps clear of what stands at its foot. Returns the middle of its shaft.
    fn arrow(&self, from: Vec3, to: Vec3, colour: Colour) -> Pos2 {
        let (foot, tip) = (
            self.place(from.move_towards(to, 0.3)),
            self.place(to.move_towards(from, if from.distance(to) > 1.5 { 0.45 } else { 0.0 })),
        );
        let back = (foot - tip).normalized() * 10.0;
        self.strokes(
            &[vec![foot, tip], vec![tip + back + back.rot90(), tip, tip + back - back.rot90()]],
            colour,
        );
        foot.lerp(tip, 0.2)
    }
}

fn show<K: Board>(mut contexts: EguiContexts, table: Res<Table<K>>, stage: Res<Stage>) -> Result {
    let Some(session) = table.session.as_ref().filter(|session| session.playback.is_still()) else {
        return Ok(());
    };
    let (context, puzzle) = (contexts.ctx_mut()?, session.play.puzzle());
    let palette = theme::palette(context);
    let painter = context.layer_painter(egui::LayerId::background());
    let pen = Pen { painter, stage: &stage, paper: palette.paper.into() };
    let marks = session.guide.marks(&session.play);
    let has_a_cross = marks.iter().any(|mark| matches!(mark, Mark::Bad(_)));
    for mark in marks {
        let (from, to) = match mark {
            Mark::Ring(spot) | Mark::Good(spot) | Mark::Bad(spot) => (spot, spot),
            Mark::Line(from, to) | Mark::Way(from, to) | Mark::NoWay(from, to) => (from, to),
            Mark::Piece(piece) => {
                if let Some(at) = K::locate_piece(puzzle, session.play.state(), piece) {
                    pen.ring(at, K::RING, palette.hint);
                }
                continue;
            }
            _ => continue,
        };
        for (from, to) in K::locate(puzzle, from).into_iter().zip(K::locate(puzzle, to)) {
            match mark {
                Mark::Ring(_) => pen.ring(from, K::RING, palette.hint),
                Mark::Good(_) => pen.badge(pen.place(from), icon::CHECK, palette.good),
                Mark::Bad(_) => pen.badge(pen.place(from), icon::X, palette.bad),
                Mark::Line(..) => {
                    pen.strokes(&[vec![pen.place(from), pen.place(to)]], palette.good)
                }
                Mark::Way(..) => drop(pen.arrow(from, to, palette.hint)),
                _ if has_a_cross => drop(pen.arrow(from, to, palette.bad)),
                _ => pen.badge(pen.arrow(from, to, palette.bad), icon::X, palette.bad),
            }
        }
    }
    Ok(())
}
