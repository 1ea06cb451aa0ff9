//! The body of a share code.

use crate::{
    code::{BitReader, BitWriter},
    refraction::{Class, Device, Fraction, Level, Piece, Sides},
};

const SIDE_BITS: u32 = 4;
const CLASS_BITS: u32 = 3;
const FACTOR_BITS: u32 = 3;
/// A power's numbers are short or long, as a flag says.
const NUMBER_BITS: [u32; 2] = [5, 14];

pub(in crate::refraction) fn pack(level: &Level, bits: &mut BitWriter) {
    bits.number(level.size.0.into(), SIDE_BITS);
    bits.number(level.size.1.into(), SIDE_BITS);
    bits.flag(level.like_denominators);
    for piece in level.cells().map(|cell| level.fixed.get(&cell)) {
        bits.flag(piece.is_some());
        if let Some(piece) = piece {
            pack_piece(bits, piece);
        }
    }
    bits.list(&level.tray, pack_piece);
}

fn pack_piece(bits: &mut BitWriter, piece: &Piece) {
    bits.number(piece.device.class() as usize, CLASS_BITS);
    if piece.device != Device::Blocker {
        for sides in &[piece.inputs, piece.outputs] {
            bits.number(sides.0.into(), 4);
        }
    }
    match piece.device {
        Device::Source(power) | Device::Target(power) => {
            for number in [power.numerator(), power.denominator()] {
                let is_long = number >> NUMBER_BITS[0] > 0;
                bits.flag(is_long);
                bits.number(number as usize, NUMBER_BITS[usize::from(is_long)]);
            }
        }
        Device::Expander(factor) => bits.number(factor.into(), FACTOR_BITS),
        _ => {}
    }
}

pub(in crate::refraction) fn unpack(bits: &mut BitReader) -> Result<Level, String> {
    let (width, height, like_denominators) =
        (bits.number(SIDE_BITS)?, bits.number(SIDE_BITS)?, bits.flag()?);
    let mut fixed = Vec::new();
    for index in 0..width * height {
        if bits.flag()? {
            fixed.push(((index % width, index / width), unpack_piece(bits)?));
        }
    }
    Level::new((width, height), like_denominators, fixed, bits.list(unpack_piece)?)
}

fn unpack_piece(bits: &mut BitReader) -> Result<Piece, String> {
    let class =
        *Class::ALL.get(bits.number(CLASS_BITS)?).ok_or("this share code has an unknown piece")?;
    let mut sides = || {
        if class == Class::Blocker {
            Ok(Sides(0))
        } else {
            bits.number(4).map(|sides| Sides(sides as u8))
        }
    };
    let (inputs, outputs) = (sides()?, sides()?);
    let mut number = || {
        bits.flag()
            .and_then(|is_long| bits.number(NUMBER_BITS[usize::from(is_long)]))
            .map(|number| number as i64)
    };
    let mut power = || Fraction::try_from((number()?, number()?));
    let device = match class {
        Class::Source => Device::Source(power()?),
        Class::Target => Device::Target(power()?),
        Class::Blocker => Device::Blocker,
        Class::Bender => Device::Bender,
        Class::Splitter => Device::Splitter(outputs.count() as u8),
        Class::Combiner => Device::Combiner(inputs.count() as u8),
        Class::Expander => Device::Expander(bits.number(FACTOR_BITS)? as u8),
    };
    Ok(Piece { device, inputs, outputs })
}
