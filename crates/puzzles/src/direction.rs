//! The four ways across a grid.

/// A way across a grid whose x runs right and whose y runs down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Direction {
    /// Towards smaller y.
    Up,
    /// Towards greater y.
    Down,
    /// Towards smaller x.
    Left,
    /// Towards greater x.
    Right,
}

impl Direction {
    /// All four, in the order of their discriminants.
    pub const ALL: [Self; 4] = [Self::Up, Self::Down, Self::Left, Self::Right];

    /// The change in x and y of one step.
    pub const fn delta(self) -> (i32, i32) {
        match self {
            Self::Up => (0, -1),
            Self::Down => (0, 1),
            Self::Left => (-1, 0),
            Self::Right => (1, 0),
        }
    }

    /// The place one step on, unless that is before the first row or column.
    pub(crate) fn step(self, (x, y): (u8, u8)) -> Option<(u8, u8)> {
        let (dx, dy) = self.delta();
        Some((x.checked_add_signed(dx as i8)?, y.checked_add_signed(dy as i8)?))
    }

    /// The way back.
    pub const fn opposite(self) -> Self {
        Self::ALL[self as usize ^ 1]
    }

    /// `up`, `down`, `left` or `right`.
    pub const fn word(self) -> &'static str {
        ["up", "down", "left", "right"][self as usize]
    }

    pub(crate) const fn letter(self) -> char {
        ['U', 'D', 'L', 'R'][self as usize]
    }

    pub(crate) fn from_letter(letter: char) -> Option<Self> {
        Self::ALL.into_iter().find(|way| way.letter() == letter.to_ascii_uppercase())
    }
}
