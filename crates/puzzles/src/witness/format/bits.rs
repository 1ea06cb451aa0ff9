//! Panels in a share code. A list is its items, each after a 1 bit, and then a 0 bit.

use crate::{
    code::{BitReader, BitWriter},
    witness::{DotKind, Figure, Hue, Lattice, Panel, Panels, Point, Shape, Symbol, Symmetry},
};

const DOT_KINDS: [DotKind; 3] = [DotKind::Any, DotKind::FirstLine, DotKind::MirrorLine];
const NONSENSE: &str = "this share code describes no panel";

fn write_point(bits: &mut BitWriter, &(x, y): &Point) {
    bits.number(x.into(), 5);
    bits.number(y.into(), 5);
}

fn read_point(bits: &mut BitReader) -> Result<Point, String> {
    Ok((bits.number(5)? as u8, bits.number(5)? as u8))
}

pub(in crate::witness) fn pack(panels: &Panels, bits: &mut BitWriter) {
    let lattice = panels.lattice();
    write_point(bits, &(lattice.cols, lattice.rows));
    bits.list(&lattice.starts, write_point);
    bits.list(&lattice.ends, write_point);
    bits.flag(lattice.symmetry.mirror_x);
    bits.flag(lattice.symmetry.mirror_y);
    bits.list(panels.panels(), |bits, panel| {
        bits.list(&panel.dots, |bits, (point, kind)| {
            write_point(bits, point);
            bits.number(*kind as usize, 2);
        });
        bits.list(&panel.gaps, write_point);
        bits.list(&panel.symbols, write_symbol);
    });
}

pub(in crate::witness) fn unpack(bits: &mut BitReader) -> Result<Panels, String> {
    let (cols, rows) = read_point(bits)?;
    let (starts, ends) = (bits.list(read_point)?, bits.list(read_point)?);
    let symmetry = Symmetry { mirror_x: bits.flag()?, mirror_y: bits.flag()? };
    let panels = bits.list(|bits| {
        let dots = bits.list(|bits| {
            Ok((read_point(bits)?, *DOT_KINDS.get(bits.number(2)?).ok_or(NONSENSE)?))
        })?;
        Ok(Panel { dots, gaps: bits.list(read_point)?, symbols: bits.list(read_symbol)? })
    })?;
    Panels::new(Lattice { cols, rows, starts, ends, symmetry }, panels)
}

fn write_symbol(bits: &mut BitWriter, symbol: &Symbol) {
    write_point(bits, &symbol.at);
    bits.number(symbol.hue as usize, 4);
    match symbol.figure {
        Figure::Square => bits.number(0, 3),
        Figure::Triangle(count) => bits.number(count.into(), 3),
        Figure::Star => bits.number(4, 3),
        Figure::Eliminator => bits.number(5, 3),
        Figure::Polyomino { shape, rotatable, negative } => {
            bits.number(6 + usize::from(negative), 3);
            bits.flag(rotatable);
            let (width, height) = shape.size();
            for side in [width, height] {
                bits.number(usize::from(side) - 1, 3);
            }
            for letter in Vec::from(shape).concat().chars() {
                bits.flag(letter == '#');
            }
        }
    }
}

fn read_symbol(bits: &mut BitReader) -> Result<Symbol, String> {
    let (at, hue) = (read_point(bits)?, *Hue::ALL.get(bits.number(4)?).ok_or(NONSENSE)?);
    let figure = match bits.number(3)? {
        0 => Figure::Square,
        count @ 1..=3 => Figure::Triangle(count as u8),
        4 => Figure::Star,
        5 => Figure::Eliminator,
        piece => {
            let (rotatable, width, height) =
                (bits.flag()?, bits.number(3)? as u8 + 1, bits.number(3)? as u8 + 1);
            let mut cells = Vec::new();
            for index in 0..width * height {
                cells.extend(bits.flag()?.then_some((index % width, index / width)));
            }
            Figure::Polyomino {
                shape: Shape::from_cells(cells).ok_or(NONSENSE)?,
                rotatable,
                negative: piece == 7,
            }
        }
    };
    Ok(Symbol { at, figure, hue })
}
