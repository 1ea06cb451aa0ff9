//! What the clues prove about the cracked stones.
//!
//! Two rules are used, and both are easy by eye. A clue whose count is met, or which needs all its
//! stones, settles them. And if one clue's stones all touch another clue too, the difference of the
//! counts lies on the stones that are left.

use super::{Level, Square, Tile};

/// A set of cracked stones.
pub(super) type Stones = u128;

/// The cracked stones of a level, numbered.
pub(super) struct CrackedStones {
    squares: Vec<Square>,
    traps: Stones,
}

impl CrackedStones {
    pub fn of(level: &Level) -> Self {
        let squares = level.squares().filter(|&square| level.tile(square).is_cracked()).collect();
        let stones = Self { squares, traps: 0 };
        let traps =
            stones.among(level.squares().filter(|&square| level.tile(square) == Tile::Trap));
        Self { traps, ..stones }
    }

    pub fn among(&self, squares: impl IntoIterator<Item = Square>) -> Stones {
        let numbers =
            squares.into_iter().filter_map(|square| self.squares.binary_search(&square).ok());
        numbers.fold(0, |set, number| set | 1 << number)
    }

    /// The stones that are settled by clues which each count the traps in one set.
    pub fn settled_by(&self, clues: &[Stones]) -> Stones {
        self.settle(clues, clues)
    }

    /// The same for one who never compares two clues.
    pub fn settled_singly_by(&self, clues: &[Stones]) -> Stones {
        self.settle(clues, &[])
    }

    /// The same for one who trusts only a count of none.
    pub fn cleared_by(&self, clues: &[Stones]) -> Stones {
        clues.iter().filter(|&&clue| clue & self.traps == 0).fold(0, |all, clue| all | clue)
    }

    fn settle(&self, clues: &[Stones], compared: &[Stones]) -> Stones {
        let mut settled = 0;
        loop {
            let before = settled;
            for &outer in clues {
                let inners = compared.iter().filter(|&&inner| inner & !before & !outer == 0);
                for rest in inners.chain([&0]).map(|inner| outer & !inner & !before) {
                    if rest & self.traps == 0 || rest & self.traps == rest {
                        settled |= rest;
                    }
                }
            }
            if settled == before {
                return settled;
            }
        }
    }

    /// The decoys outside a set.
    pub fn decoys_not_in(&self, stones: Stones) -> impl Iterator<Item = Square> + use<'_> {
        let known = stones | self.traps;
        (0..).zip(&self.squares).filter(move |(bit, _)| known >> bit & 1 == 0).map(|pair| *pair.1)
    }
}

impl Level {
    /// The dungeon as a careful player must take it: each stone is a trap unless the clues clear it.
    ///
    /// Steps that win there win wherever the traps may really be, so they involve no guess.
    pub(super) fn at_its_worst(&self) -> Self {
        self.as_read_by(CrackedStones::settled_by)
    }

    pub(super) fn as_read_by(&self, settled: fn(&CrackedStones, &[Stones]) -> Stones) -> Self {
        let stones = CrackedStones::of(self);
        let clues = self.squares().filter(|&square| self.tile(square) == Tile::Clue);
        let mut clues: Vec<Stones> = clues.map(|clue| stones.among(self.around(clue))).collect();
        clues.retain(|&clue| clue != 0);
        let mut worst = self.clone();
        for square in stones.decoys_not_in(settled(&stones, &clues)) {
            worst.set(square, Tile::Trap);
        }
        worst
    }
}
