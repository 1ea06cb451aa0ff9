//! The shape of a level in JSON and RON.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{
    refraction::{Cell, Class, Device, Fraction, Level, Piece, Put, Sides},
    text::did_you_mean,
};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(in crate::refraction) struct LevelData {
    width: usize,
    height: usize,
    #[serde(default = "yes")]
    like_denominators: bool,
    fixed: Vec<PieceData>,
    tray: Vec<PieceData>,
}

fn yes() -> bool {
    true
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct PieceData {
    #[serde(rename = "type")]
    pub class: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub outputs: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub power: Option<Fraction>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub factor: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<usize>,
}

fn read_sides(letters: &[String]) -> Result<Sides, String> {
    let side = |letter: &String| {
        let known = Sides::LETTERS
            .iter()
            .find(|(known, _)| letter.eq_ignore_ascii_case(&known.to_string()));
        known
            .map(|&(_, side)| side)
            .ok_or_else(|| format!("`{letter}` is no side; use n, e, s or w"))
    };
    letters.iter().map(side).collect()
}

fn write_sides(sides: Sides) -> Vec<String> {
    Sides::LETTERS
        .iter()
        .filter(|(_, side)| sides.has(*side))
        .map(|(letter, _)| letter.to_string())
        .collect()
}

impl PieceData {
    pub fn of(piece: Piece, cell: Option<Cell>) -> Self {
        Self {
            class: piece.device.class().word().into(),
            inputs: write_sides(piece.inputs),
            outputs: write_sides(piece.outputs),
            power: if let Device::Source(power) | Device::Target(power) = piece.device {
                Some(power)
            } else {
                None
            },
            factor: if let Device::Expander(factor) = piece.device { Some(factor) } else { None },
            x: cell.map(|(x, _)| x.into()),
            y: cell.map(|(_, y)| y.into()),
        }
    }

    pub fn piece(&self) -> Result<Piece, String> {
        let (word, inputs, outputs) =
            (self.class.to_lowercase(), read_sides(&self.inputs)?, read_sides(&self.outputs)?);
        let class = Class::ALL.into_iter().find(|class| class.word() == word);
        let class = class.ok_or_else(|| {
            format!("unknown type `{word}`; {}", did_you_mean(&word, &Class::ALL.map(Class::word)))
        })?;
        let power = self.power.ok_or_else(|| format!("a {word} needs a power"));
        let device = match class {
            Class::Source => Device::Source(power?),
            Class::Target => Device::Target(power?),
            Class::Blocker => Device::Blocker,
            Class::Bender => Device::Bender,
            Class::Splitter => Device::Splitter(outputs.count() as u8),
            Class::Combiner => Device::Combiner(inputs.count() as u8),
            Class::Expander => Device::Expander(self.factor.unwrap_or(0)),
        };
        Ok(Piece { device, inputs, outputs })
    }
}

impl From<Level> for LevelData {
    fn from(level: Level) -> Self {
        Self {
            width: level.size.0.into(),
            height: level.size.1.into(),
            like_denominators: level.like_denominators,
            fixed: level.fixed().map(|(cell, piece)| PieceData::of(piece, Some(cell))).collect(),
            tray: level.tray.iter().map(|&piece| PieceData::of(piece, None)).collect(),
        }
    }
}

impl TryFrom<LevelData> for Level {
    type Error = String;

    fn try_from(data: LevelData) -> Result<Self, String> {
        let fixed = (1..).zip(&data.fixed).map(|(number, data): (u32, _)| {
            let cell = data.x.zip(data.y).ok_or("it needs an x and a y".to_owned());
            cell.and_then(|cell| Ok((cell, data.piece()?)))
                .map_err(|fault| format!("fixed piece {number}: {fault}"))
        });
        let tray = (1..).zip(&data.tray).map(|(number, data): (u32, _)| {
            data.piece().map_err(|fault| format!("piece {number} of the tray: {fault}"))
        });
        Self::new(
            (data.width, data.height),
            data.like_denominators,
            fixed.collect::<Result<_, _>>()?,
            tray.collect::<Result<_, _>>()?,
        )
    }
}

/// Reads a layout, or the list of moves that a save holds.
pub(in crate::refraction) fn read_moves(value: &Value) -> Result<Vec<Put>, String> {
    let placings = |layout: Vec<Option<Cell>>| {
        layout
            .into_iter()
            .enumerate()
            .filter(|(_, to)| to.is_some())
            .map(|(piece, to)| Put { piece, to })
            .collect()
    };
    Deserialize::deserialize(value)
        .map(placings)
        .or_else(|_| Deserialize::deserialize(value))
        .map_err(|_| "a solution has [x, y] or null for each piece of the tray".into())
}

/// Where the moves leave the pieces.
pub(in crate::refraction) fn write_layout(level: &Level, moves: &[Put]) -> Value {
    let place = |piece| moves.iter().rfind(|put| put.piece == piece).and_then(|put| put.to);
    (0..level.tray.len()).map(|piece| serde_json::json!(place(piece))).collect()
}
