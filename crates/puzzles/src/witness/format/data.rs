//! The form that panels take in JSON and RON.

use serde::{Deserialize, Serialize};

use crate::{
    text::did_you_mean,
    witness::{DotKind, Figure, Hue, Lattice, Panel, Panels, Point, Shape, Symbol, Symmetry},
};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::witness) struct PanelsData {
    panels: Vec<PanelData>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct PanelData {
    cols: u8,
    rows: u8,
    starts: Vec<Point>,
    ends: Vec<Point>,
    #[serde(default)]
    dots: Vec<DotData>,
    #[serde(default)]
    gaps: Vec<GapData>,
    #[serde(default)]
    cells: Vec<CellData>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    symmetry: Option<Symmetry>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct DotData {
    x: u8,
    y: u8,
    #[serde(default)]
    kind: DotKind,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct GapData {
    x: u8,
    y: u8,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CellData {
    pub x: u8,
    pub y: u8,
    #[serde(rename = "type")]
    pub figure: String,
    pub color: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shape: Option<Shape>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rotatable: Option<bool>,
}

const FIGURES: [&str; 6] =
    ["square", "star", "triangle", "polyomino", "negative_polyomino", "eliminator"];

impl TryFrom<CellData> for Symbol {
    type Error = String;

    fn try_from(cell: CellData) -> Result<Self, String> {
        let CellData { x, y, figure: name, .. } = &cell;
        let needs = |what| format!("the {name} at {x}, {y} needs a {what}");
        let piece = |negative| {
            let shape = cell.shape.ok_or_else(|| needs("shape"))?;
            Ok::<_, String>(Figure::Polyomino {
                shape,
                rotatable: cell.rotatable == Some(true),
                negative,
            })
        };
        let (figure, usual) = match name.to_lowercase().as_str() {
            "square" => (Figure::Square, None),
            "star" => (Figure::Star, None),
            "triangle" => {
                (Figure::Triangle(cell.count.ok_or_else(|| needs("count"))?), Some(Hue::Orange))
            }
            "polyomino" => (piece(false)?, Some(Hue::Yellow)),
            "negative_polyomino" => (piece(true)?, Some(Hue::Blue)),
            "eliminator" => (Figure::Eliminator, Some(Hue::White)),
            _ => return Err(format!("unknown type `{name}`; {}", did_you_mean(name, &FIGURES))),
        };
        let hue = match &cell.color {
            Some(color) => Hue::ALL
                .into_iter()
                .find(|&hue| Hue::NAMES[hue as usize].eq_ignore_ascii_case(color))
                .ok_or_else(|| {
                    format!("unknown color `{color}`; {}", did_you_mean(color, &Hue::NAMES))
                })?,
            None => usual.ok_or_else(|| needs("color"))?,
        };
        Ok(Self { at: (*x, *y), figure, hue })
    }
}

impl From<Symbol> for CellData {
    fn from(Symbol { at: (x, y), figure, hue }: Symbol) -> Self {
        let plain = |index: usize| Self {
            x,
            y,
            figure: FIGURES[index].into(),
            color: Some(Hue::NAMES[hue as usize].into()),
            ..Self::default()
        };
        match figure {
            Figure::Square => plain(0),
            Figure::Star => plain(1),
            Figure::Triangle(count) => Self { count: Some(count), ..plain(2) },
            Figure::Polyomino { shape, rotatable, negative } => Self {
                shape: Some(shape),
                rotatable: Some(rotatable),
                ..plain(3 + usize::from(negative))
            },
            Figure::Eliminator => plain(5),
        }
    }
}

/// Joins panels that were each given with a lattice of their own.
pub(super) fn join(parts: Vec<(Lattice, Panel)>) -> Result<Panels, String> {
    let alone = |(lattice, panel): &(Lattice, Panel)| {
        Panels::new(lattice.clone(), vec![panel.clone()]).map(|alone| alone.lattice().clone())
    };
    let lattices = parts.iter().map(alone).collect::<Result<Vec<_>, _>>()?;
    let first = lattices.first().ok_or("there is no panel; add one")?;
    if let Some(index) = lattices.iter().position(|lattice| lattice != first) {
        return Err(format!(
            "panel {} differs from the first; joint panels need the same size, starts, ends and symmetry",
            index + 1
        ));
    }
    Panels::new(first.clone(), parts.into_iter().map(|(_, panel)| panel).collect())
}

impl TryFrom<PanelsData> for Panels {
    type Error = String;

    fn try_from(data: PanelsData) -> Result<Self, String> {
        let part = |PanelData { cols, rows, starts, ends, dots, gaps, cells, symmetry }| {
            let panel = Panel {
                dots: dots.into_iter().map(|DotData { x, y, kind }| ((x, y), kind)).collect(),
                gaps: gaps.into_iter().map(|GapData { x, y }| (x, y)).collect(),
                symbols: cells.into_iter().map(Symbol::try_from).collect::<Result<_, _>>()?,
            };
            Ok((
                Lattice { cols, rows, starts, ends, symmetry: symmetry.unwrap_or_default() },
                panel,
            ))
        };
        join(data.panels.into_iter().map(part).collect::<Result<_, String>>()?)
    }
}

impl From<Panels> for PanelsData {
    fn from(panels: Panels) -> Self {
        let Lattice { cols, rows, starts, ends, symmetry } = panels.lattice();
        let data = |panel: &Panel| PanelData {
            cols: *cols,
            rows: *rows,
            starts: starts.clone(),
            ends: ends.clone(),
            dots: panel.dots.iter().map(|&((x, y), kind)| DotData { x, y, kind }).collect(),
            gaps: panel.gaps.iter().map(|&(x, y)| GapData { x, y }).collect(),
            cells: panel.symbols.iter().map(|&symbol| symbol.into()).collect(),
            symmetry: Some(*symmetry).filter(|symmetry| !symmetry.is_none()),
        };
        Self { panels: panels.panels().iter().map(data).collect() }
    }
}
