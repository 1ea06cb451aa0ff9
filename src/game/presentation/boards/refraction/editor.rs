//! Puts sources, targets and blockers on the grid, and pieces in a tray beside it.

use bevy_egui::egui::{self, Align2};
use content::palette::Palette;
use egui_phosphor::bold as icon;
use puzzles::refraction::{Class, Device, Fraction};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::models;
use crate::game::presentation::{
    boards::editor::{Editor, Place, choose_size},
    theme::{self, forms},
};

const TRAY_COLUMNS: usize = 3;
const MOST_IN_THE_TRAY: usize = 30;
const SIDES: [(&str, &str, [f32; 2]); 4] = [
    ("n", icon::ARROW_UP, [0.0, -1.0]),
    ("e", icon::ARROW_RIGHT, [1.0, 0.0]),
    ("s", icon::ARROW_DOWN, [0.0, 1.0]),
    ("w", icon::ARROW_LEFT, [-1.0, 0.0]),
];
const CLASSES: [Class; 7] = [
    Class::Source,
    Class::Target,
    Class::Blocker,
    Class::Bender,
    Class::Splitter,
    Class::Combiner,
    Class::Expander,
];

/// A piece as the JSON format has it, whose sides need not make sense yet.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
struct Draft {
    #[serde(rename = "type")]
    class: String,
    inputs: Vec<String>,
    outputs: Vec<String>,
    power: Option<(u32, u32)>,
    factor: Option<u8>,
    x: Option<usize>,
    y: Option<usize>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Bench {
    width: usize,
    height: usize,
    like_denominators: bool,
    fixed: Vec<Draft>,
    tray: Vec<Draft>,
}

pub struct RefractionEditor {
    bench: Bench,
    brush: Draft,
}

impl Default for RefractionEditor {
    fn default() -> Self {
        Self { bench: Bench::default(), brush: Draft::new(Class::Blocker) }
    }
}

impl Draft {
    fn new(class: Class) -> Self {
        let (inputs, outputs) = match class {
            Class::Source => ("", "e"),
            Class::Target => ("w", ""),
            Class::Blocker => ("", ""),
            Class::Bender => ("w", "s"),
            Class::Splitter => ("w", "ns"),
            Class::Combiner => ("ns", "e"),
            Class::Expander => ("w", "e"),
        };
        let sides = |sides: &str| sides.chars().map(String::from).collect();
        Self {
            class: class.word().into(),
            inputs: sides(inputs),
            outputs: sides(outputs),
            power: matches!(class, Class::Source | Class::Target).then_some((1, 1)),
            factor: (class == Class::Expander).then_some(2),
            ..Self::default()
        }
    }

    fn class(&self) -> Class {
        CLASSES.into_iter().find(|class| class.word() == self.class).unwrap_or(Class::Blocker)
    }

    fn paint(&self, painter: &egui::Painter, square: egui::Rect, palette: &Palette) {
        let whole = Fraction::new(1, 1).expect("one is a fraction");
        let (top, bottom) = self.power.unwrap_or_default();
        let power = if bottom == 1 { top.to_string() } else { format!("{top}/{bottom}") };
        let (device, label) = match self.class() {
            Class::Source => (Device::Source(whole), power),
            Class::Target => (Device::Target(whole), power),
            Class::Blocker => (Device::Blocker, String::new()),
            Class::Bender => (Device::Bender, String::new()),
            Class::Splitter => (Device::Splitter(2), "÷".into()),
            Class::Combiner => (Device::Combiner(2), "+".into()),
            Class::Expander => (Device::Expander(2), format!("×{}", self.factor.unwrap_or(0))),
        };
        let (centre, side) = (square.center(), square.width());
        painter.rect_filled(square.shrink(side * 0.1), side * 0.2, models::colour(device, palette));
        painter.text(
            centre,
            Align2::CENTER_CENTER,
            label,
            theme::bold((side * 0.42).round()),
            palette.black.into(),
        );
        for (name, _, out) in SIDES {
            let (out, has) = (egui::Vec2::from(out) * side, |sides: &[String]| {
                sides.iter().any(|known| known == name)
            });
            let across = out.rot90();
            if has(&self.inputs) {
                let slot = [centre + out * 0.37 - across * 0.2, centre + out * 0.37 + across * 0.2];
                painter.line_segment(slot, (side * 0.14, palette.black));
            } else if has(&self.outputs) {
                let arrow = vec![
                    centre + out * 0.55,
                    centre + out * 0.28 - across * 0.2,
                    centre + out * 0.28 + across * 0.2,
                ];
                painter.add(egui::Shape::convex_polygon(
                    arrow,
                    palette.trace,
                    (1.0, palette.black),
                ));
            }
        }
    }
}

impl RefractionEditor {
    /// Enough to leave a place free.
    fn tray_rows(&self) -> usize {
        (self.bench.tray.len() + 1).div_ceil(TRAY_COLUMNS)
    }

    fn tray_place(&self, index: usize) -> Place {
        (self.bench.width + 1 + index % TRAY_COLUMNS, index / TRAY_COLUMNS)
    }
}

impl Editor for RefractionEditor {
    fn load(&mut self, puzzle: &Value) {
        self.bench = Bench::deserialize(puzzle).unwrap_or_default();
    }

    fn puzzle(&self) -> Value {
        json!(self.bench)
    }

    fn size(&self) -> Place {
        (self.bench.width + 1 + TRAY_COLUMNS, self.bench.height.max(self.tray_rows()))
    }

    fn tools(&mut self, ui: &mut egui::Ui) {
        ui.horizontal_wrapped(|ui| {
            for class in CLASSES {
                if forms::chip(ui, class.word(), "", class == self.brush.class()) {
                    self.brush = Draft::new(class);
                }
            }
        });
        ui.horizontal_wrapped(|ui| {
            let usual = Draft::new(self.brush.class());
            let lists = [
                ("In", &mut self.brush.inputs, usual.inputs),
                ("Out", &mut self.brush.outputs, usual.outputs),
            ];
            for (label, sides, _) in lists.into_iter().filter(|(.., usual)| !usual.is_empty()) {
                ui.label(label);
                for (name, glyph, _) in SIDES {
                    let index = sides.iter().position(|side| side == name);
                    if forms::toggle(ui, &format!("{label} {name}"), glyph, index.is_some()) {
                        match index {
                            Some(index) => _ = sides.remove(index),
                            None => sides.push(name.into()),
                        }
                    }
                }
            }
            if let Some((top, bottom)) = &mut self.brush.power {
                ui.label("Power");
                forms::number(ui, "Numerator", top, 1..=99);
                ui.label("/");
                forms::number(ui, "Denominator", bottom, 1..=99);
            }
            if let Some(factor) = &mut self.brush.factor {
                forms::chips(ui, factor, &[(2, "×2"), (3, "×3"), (5, "×5")]);
            }
        });
        ui.horizontal(|ui| {
            let mut size = (self.bench.width, self.bench.height);
            choose_size(ui, &mut size, 11);
            (self.bench.width, self.bench.height) = size;
            self.bench.fixed.retain(|piece| piece.x < Some(size.0) && piece.y < Some(size.1));
            forms::flag(ui, "like denominators", &mut self.bench.like_denominators);
            forms::note(ui, "The tray is on the right.");
        });
    }

    /// A piece for the tray goes there wherever the click was.
    fn touch(&mut self, (x, y): Place, erases: bool) {
        let in_tray = (0..self.bench.tray.len()).find(|&index| self.tray_place(index) == (x, y));
        let is_fixed = matches!(self.brush.class(), Class::Source | Class::Target | Class::Blocker);
        if erases || is_fixed {
            self.bench.fixed.retain(|piece| (piece.x, piece.y) != (Some(x), Some(y)));
        }
        match in_tray {
            Some(index) if erases => _ = self.bench.tray.remove(index),
            _ if erases => {}
            _ if is_fixed && x < self.bench.width && y < self.bench.height => {
                self.bench.fixed.push(Draft { x: Some(x), y: Some(y), ..self.brush.clone() })
            }
            _ if is_fixed => {}
            Some(index) => self.bench.tray[index] = self.brush.clone(),
            None if self.bench.tray.len() < MOST_IN_THE_TRAY => {
                self.bench.tray.push(self.brush.clone())
            }
            None => {}
        }
    }

    fn paint(
        &self,
        painter: &egui::Painter,
        squares: &dyn Fn(Place) -> egui::Rect,
        palette: &Palette,
    ) {
        for place in itertools::iproduct!(0..self.bench.width, 0..self.bench.height) {
            painter.rect_filled(squares(place).shrink(0.5), 2.0, palette.slate);
        }
        for index in 0..TRAY_COLUMNS * self.tray_rows() {
            let square = squares(self.tray_place(index));
            painter.rect_filled(square.shrink(0.5), 2.0, palette.paving);
            if let Some(piece) = self.bench.tray.get(index) {
                piece.paint(painter, square, palette);
            }
        }
        for piece in &self.bench.fixed {
            piece.paint(painter, squares(piece.x.zip(piece.y).unwrap_or_default()), palette);
        }
    }
}
