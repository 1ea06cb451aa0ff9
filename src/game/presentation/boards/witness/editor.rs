//! Puts starts, ends, dots and gaps on the grid, and symbols in the cells, of one panel.

use bevy::math::Vec2;
use bevy_egui::egui;
use content::palette::Palette;
use puzzles::witness::{
    DotKind, Figure, Hue, Lattice, Panel, Panels, Point, Shape, Symbol, Symmetry,
};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{glyphs, legend, spot};
use crate::game::presentation::{
    boards::editor::{Editor, Place, choose_size},
    theme::{self, forms},
};

const SHAPE_SIDE: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Tool {
    Start,
    End,
    Dot,
    Gap,
    Square,
    Star,
    Triangle,
    Block,
    Eliminator,
}

const TOOLS: [(Tool, &str); 9] = [
    (Tool::Start, "start"),
    (Tool::End, "end"),
    (Tool::Dot, "dot"),
    (Tool::Gap, "gap"),
    (Tool::Square, "square"),
    (Tool::Star, "star"),
    (Tool::Triangle, "triangles"),
    (Tool::Block, "block"),
    (Tool::Eliminator, "three-spoke"),
];

pub struct WitnessEditor {
    /// Its starts and ends may be missing for a while; all else is kept valid.
    lattice: Lattice,
    panel: Panel,
    tool: Tool,
    hue: Hue,
    dot: DotKind,
    triangles: u8,
    shape: [[bool; SHAPE_SIDE]; SHAPE_SIDE],
    rotatable: bool,
    negative: bool,
}

impl Default for WitnessEditor {
    fn default() -> Self {
        let mut shape = [[false; SHAPE_SIDE]; SHAPE_SIDE];
        (shape[0][0], shape[0][1]) = (true, true);
        let lattice = Lattice {
            cols: 1,
            rows: 1,
            starts: Vec::new(),
            ends: Vec::new(),
            symmetry: Symmetry::default(),
        };
        let (panel, tool, hue, dot) =
            (Panel::default(), Tool::Square, Hue::Black, DotKind::default());
        Self {
            lattice,
            panel,
            tool,
            hue,
            dot,
            triangles: 1,
            shape,
            rotatable: false,
            negative: false,
        }
    }
}

impl WitnessEditor {
    fn figure(&self) -> Option<Figure> {
        Some(match self.tool {
            Tool::Square => Figure::Square,
            Tool::Star => Figure::Star,
            Tool::Triangle => Figure::Triangle(self.triangles),
            Tool::Eliminator => Figure::Eliminator,
            Tool::Block => {
                let row = |row: &[bool; SHAPE_SIDE]| {
                    row.iter().map(|&on| if on { '#' } else { '.' }).collect()
                };
                let shape =
                    Shape::try_from(self.shape.iter().map(row).collect::<Vec<String>>()).ok()?;
                Figure::Polyomino { shape, rotatable: self.rotatable, negative: self.negative }
            }
            _ => return None,
        })
    }

    fn keep(&mut self, is_kept: impl Fn(Point) -> bool) {
        for points in [&mut self.lattice.starts, &mut self.lattice.ends, &mut self.panel.gaps] {
            points.retain(|&point| is_kept(point));
        }
        self.panel.dots.retain(|dot| is_kept(dot.0));
        self.panel.symbols.retain(|symbol| is_kept(symbol.at));
    }

    fn choose_shape(&mut self, ui: &mut egui::Ui) {
        let palette = theme::palette(ui.ctx());
        let (area, response) = ui
            .allocate_exact_size(egui::Vec2::splat(13.0 * SHAPE_SIDE as f32), egui::Sense::click());
        for (x, y) in itertools::iproduct!(0..SHAPE_SIDE, 0..SHAPE_SIDE) {
            let square = egui::Rect::from_min_size(
                area.min + egui::vec2(x as f32, y as f32) * 13.0,
                egui::Vec2::splat(12.0),
            );
            self.shape[y][x] ^= response.clicked()
                && response.interact_pointer_pos().is_some_and(|at| square.contains(at));
            ui.painter().rect_filled(
                square,
                2.0,
                if self.shape[y][x] { palette.accent } else { palette.button },
            );
        }
        forms::flag(ui, "may turn", &mut self.rotatable);
        forms::flag(ui, "hollow", &mut self.negative);
    }
}

impl Editor for WitnessEditor {
    fn load(&mut self, puzzle: &Value) {
        let mut first = puzzle["panels"][0].clone();
        let points = |field: &str| Vec::<Point>::deserialize(&first[field]).unwrap_or_default();
        let (starts, ends) = (points("starts"), points("ends"));
        let symmetry = Symmetry::deserialize(&first["symmetry"]).unwrap_or_default();
        (first["starts"], first["ends"], first["symmetry"]) =
            (json!([[0, 0]]), json!([[2, 2]]), Value::Null);
        if let Ok(read) = Panels::deserialize(json!({ "panels": [first] })) {
            self.lattice = Lattice { starts, ends, symmetry, ..read.lattice().clone() };
            self.panel = read.panels()[0].clone();
        }
    }

    fn puzzle(&self) -> Value {
        // Only a valid panel can be written, so it borrows a start and an end meanwhile.
        let stand_in = Lattice {
            starts: vec![(0, 0)],
            ends: vec![(2, 2)],
            symmetry: Symmetry::default(),
            ..self.lattice
        };
        let mut puzzle = json!(Panels::new(stand_in, vec![self.panel.clone()]).ok());
        if let Some(panel) = puzzle.pointer_mut("/panels/0") {
            (panel["starts"], panel["ends"]) =
                (json!(self.lattice.starts), json!(self.lattice.ends));
            panel["symmetry"] =
                json!(Some(self.lattice.symmetry).filter(|symmetry| !symmetry.is_none()));
        }
        puzzle
    }

    fn size(&self) -> Place {
        (2 * usize::from(self.lattice.cols) + 1, 2 * usize::from(self.lattice.rows) + 1)
    }

    fn tools(&mut self, ui: &mut egui::Ui) {
        ui.horizontal_wrapped(|ui| forms::chips(ui, &mut self.tool, &TOOLS));
        ui.horizontal_wrapped(|ui| {
            let mut size = (self.lattice.cols.into(), self.lattice.rows.into());
            choose_size(ui, &mut size, 10);
            (self.lattice.cols, self.lattice.rows) = (size.0 as u8, size.1 as u8);
            self.keep(|(x, y)| usize::from(x) <= 2 * size.0 && usize::from(y) <= 2 * size.1);
            forms::flag(ui, "mirror x", &mut self.lattice.symmetry.mirror_x);
            forms::flag(ui, "mirror y", &mut self.lattice.symmetry.mirror_y);
        });
        ui.horizontal(|ui| {
            match self.tool {
                Tool::Start | Tool::End | Tool::Gap => return,
                Tool::Dot => {
                    let kinds = [
                        (DotKind::Any, "any line"),
                        (DotKind::FirstLine, "first line"),
                        (DotKind::MirrorLine, "mirror line"),
                    ];
                    return forms::menu(ui, "Dot", &mut self.dot, kinds);
                }
                Tool::Triangle => _ = forms::number(ui, "Triangles", &mut self.triangles, 1..=3),
                Tool::Block => self.choose_shape(ui),
                _ => {}
            }
            forms::menu(ui, "Colour", &mut self.hue, Hue::ALL.map(|hue| (hue, format!("{hue:?}"))));
        });
    }

    fn touch(&mut self, (x, y): Place, erases: bool) {
        let (at, is_cell) = ((x as u8, y as u8), x % 2 == 1 && y % 2 == 1);
        if !erases && is_cell != self.figure().is_some() {
            return;
        }
        let before = (self.lattice.clone(), self.panel.clone());
        self.keep(|point| point != at);
        let with_image = [Some(at), self.lattice.mirror(at)].into_iter().flatten();
        match (self.tool, self.figure()) {
            _ if erases => {}
            (_, Some(figure)) => self.panel.symbols.push(Symbol { at, figure, hue: self.hue }),
            (Tool::Start, _) => self.lattice.starts.extend(with_image),
            (Tool::End, _) => self.lattice.ends.extend(with_image),
            (Tool::Dot, _) => self.panel.dots.push((at, self.dot)),
            (Tool::Gap, _) => self.panel.gaps.push(at),
            _ => {}
        }
        // One hollow block too many is the only way to get here.
        if self.puzzle().is_null() {
            (self.lattice, self.panel) = before;
        }
    }

    fn paint(
        &self,
        painter: &egui::Painter,
        squares: &dyn Fn(Place) -> egui::Rect,
        palette: &Palette,
    ) {
        let (first, (across, down)) = (squares((0, 0)), self.size());
        painter.rect_filled(
            first.union(squares((across - 1, down - 1))).expand(first.width() * 0.3),
            8.0,
            palette.slate,
        );
        let mut art = glyphs::tracks(&self.lattice, &self.panel, palette);
        legend::add_clues(&mut art, &self.panel, palette);
        let scale = first.width() / spot((1, 0)).x;
        art.paint(painter, |at: Vec2| first.center() + egui::Vec2::from((at * scale).to_array()));
    }
}
