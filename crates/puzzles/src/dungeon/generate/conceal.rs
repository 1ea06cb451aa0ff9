//! Hides the traps among decoys, and adds just enough clues that winning takes no guess.

use rand::{
    RngExt,
    seq::{IndexedRandom, SliceRandom},
};

use super::furnish::is_passage;
use crate::{
    Direction,
    dungeon::{
        Buff, Level, Square, Tile,
        deduce::{CrackedStones, Stones},
    },
    search::Random,
};

/// The chance that a decoy joins other stones, where clues overlap and need some thought.
const CLUSTERING: f64 = 0.65;

/// Afterwards the clues clear every decoy on `way`, so it wins even at the level's worst.
///
/// They settle the other stones too, unless there is true sight to be found.
pub(super) fn conceal(level: &mut Level, decoys: usize, way: &[Direction], random: &mut Random) {
    for _ in 0..decoys {
        let joins = random.random_bool(CLUSTERING);
        let suits = |&square: &Square| {
            if joins {
                level.around(square).any(|near| level.tile(near).is_cracked())
            } else {
                is_passage(level, square)
            }
        };
        let sites: Vec<Square> = floor(level).filter(suits).collect();
        if let Some(&square) = sites.choose(random) {
            level.set(square, Tile::Decoy);
        }
    }

    let stones = CrackedStones::of(level);
    let needed = if level.tiles.contains(&Tile::Buff(Buff::TrueSight)) {
        stones.among(way.iter().scan(level.start, |at, &way| {
            *at = level.beside(*at, way)?;
            Some(*at)
        }))
    } else {
        stones.among(level.squares())
    };
    let mut clues: Vec<(Square, Stones)> =
        floor(level).map(|square| (square, stones.among(level.around(square)))).collect();
    clues.retain(|(_, counted)| *counted != 0);
    clues.shuffle(random);
    // A clue on one stone gives it away, so those are the first to go.
    clues.sort_by_key(|(_, counted)| (counted.count_ones(), *counted));
    clues.dedup_by_key(|(_, counted)| *counted);
    let (mut sites, mut counted): (Vec<Square>, Vec<Stones>) = clues.into_iter().unzip();
    let provable = needed & stones.settled_by(&counted);
    for index in 0..counted.len() {
        let clue = std::mem::take(&mut counted[index]);
        if provable & !stones.settled_by(&counted) != 0 {
            counted[index] = clue;
        }
    }
    let mut kept = counted.iter();
    sites.retain(|_| kept.next() != Some(&0));
    for square in sites {
        level.set(square, Tile::Clue);
    }
    for square in stones.decoys_not_in(provable | !needed) {
        level.set(square, Tile::Floor);
    }
}

fn floor(level: &Level) -> impl Iterator<Item = Square> {
    level.squares().filter(|&square| level.tile(square) == Tile::Floor)
}
