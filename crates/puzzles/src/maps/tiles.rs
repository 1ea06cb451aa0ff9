//! Sets of tiles as bits, so that one operation moves a whole frontier.

use std::{
    array,
    hash::Hash,
    ops::{BitAnd, BitOr, BitXor, Not},
};

/// A set of tiles, in which the tile at `x`, `y` is bit `y * stride + x`.
pub(super) trait Tiles:
    Copy
    + Eq
    + Hash
    + Send
    + Sync
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
{
    const NONE: Self;

    /// The stride for a map of this size, if it fits. No shift may wrap from one row to the next.
    fn stride(width: usize, height: usize) -> Option<usize>;
    fn flip(&mut self, bit: usize);
    fn has(&self, bit: usize) -> bool;
    /// Every bit under this one.
    fn under(bit: usize) -> Self;
    fn count(self) -> u32;
    /// The set of just the first tile.
    fn first(self) -> Self;
    fn east(self) -> Self;
    fn west(self) -> Self;
    fn north(self, stride: usize) -> Self;
    fn south(self, stride: usize) -> Self;
}

/// One pair of registers, with a spare column. Bhaumik et al.'s 10 by 10 fits.
impl Tiles for u128 {
    const NONE: Self = 0;

    fn stride(width: usize, height: usize) -> Option<usize> {
        (width < 63 && (width + 1) * height <= 128).then_some(width + 1)
    }

    fn flip(&mut self, bit: usize) {
        *self ^= 1 << bit;
    }

    fn has(&self, bit: usize) -> bool {
        self >> bit & 1 == 1
    }

    fn under(bit: usize) -> Self {
        (1 << bit) - 1
    }

    fn count(self) -> u32 {
        self.count_ones()
    }

    fn first(self) -> Self {
        self & self.wrapping_neg()
    }

    fn east(self) -> Self {
        self << 1
    }

    fn west(self) -> Self {
        self >> 1
    }

    // The mask tells the compiler that the shift stays within a word.
    fn north(self, stride: usize) -> Self {
        self >> (stride & 63)
    }

    fn south(self, stride: usize) -> Self {
        self << (stride & 63)
    }
}

/// A word to a row.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Rows<const N: usize>([u64; N]);

macro_rules! row_by_row {
    ($($operator:ident $method:ident),+) => {$(
        impl<const N: usize> $operator for Rows<N> {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(array::from_fn(|y| self.0[y].$method(other.0[y])))
            }
        }
    )+};
}

row_by_row!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl<const N: usize> Not for Rows<N> {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(u64::not))
    }
}

impl<const N: usize> Tiles for Rows<N> {
    const NONE: Self = Self([0; N]);

    fn stride(width: usize, height: usize) -> Option<usize> {
        (width <= 64 && height <= N).then_some(64)
    }

    fn flip(&mut self, bit: usize) {
        self.0[bit / 64] ^= 1 << (bit % 64);
    }

    fn has(&self, bit: usize) -> bool {
        self.0[bit / 64] >> (bit % 64) & 1 == 1
    }

    fn under(bit: usize) -> Self {
        Self(array::from_fn(|y| match bit.saturating_sub(64 * y) {
            64.. => u64::MAX,
            part => (1 << part) - 1,
        }))
    }

    fn count(self) -> u32 {
        self.0.iter().map(|row| row.count_ones()).sum()
    }

    fn first(self) -> Self {
        let mut first = Self::NONE;
        if let Some(y) = self.0.iter().position(|&row| row != 0) {
            first.0[y] = self.0[y] & self.0[y].wrapping_neg();
        }
        first
    }

    fn east(self) -> Self {
        Self(self.0.map(|row| row << 1))
    }

    fn west(self) -> Self {
        Self(self.0.map(|row| row >> 1))
    }

    fn north(self, _: usize) -> Self {
        Self(array::from_fn(|y| if y + 1 < N { self.0[y + 1] } else { 0 }))
    }

    fn south(self, _: usize) -> Self {
        Self(array::from_fn(|y| if y > 0 { self.0[y - 1] } else { 0 }))
    }
}
