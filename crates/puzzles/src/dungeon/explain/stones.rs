//! Which numbers settle a cracked stone, and how.

use itertools::Itertools;

use super::ring;
use crate::{
    Direction,
    dungeon::{Hero, Level, Square, Tile},
    explain::{Explanation, Mark},
};

/// Stones that a clue settles, alone or less the stones of a second clue.
struct Proof {
    clue: Square,
    inner: Option<Square>,
    stones: Vec<Square>,
}

/// Everything that can be proven, simplest first, in the order in which it follows.
fn proofs(level: &Level, hero: &Hero) -> Vec<Proof> {
    let clues = level.squares().filter(|&at| level.tile(at) == Tile::Clue).collect_vec();
    let mut proofs = Vec::<Proof>::new();
    loop {
        let open = |clue: Square| {
            let is_open = |at: &Square| {
                hero.sees(level, *at).is_cracked()
                    && proofs.iter().all(|it| !it.stones.contains(at))
            };
            level.around(clue).filter(is_open).collect_vec()
        };
        let settle = |(&clue, inner): (&Square, Option<Square>)| {
            let (all, shared) = (open(clue), inner.map(open).unwrap_or_default());
            let stones = all.iter().copied().filter(|at| !shared.contains(at)).collect_vec();
            let is_settled = stones.len() + shared.len() == all.len()
                && stones.iter().map(|&at| level.tile(at)).all_equal_value().is_ok();
            is_settled.then_some(Proof { clue, inner, stones })
        };
        let pairs = clues.iter().cartesian_product(clues.iter().copied().map(Some));
        match clues.iter().map(|clue| (clue, None)).chain(pairs).find_map(settle) {
            Some(proof) => proofs.push(proof),
            None => return proofs,
        }
    }
}

/// There is none if the numbers leave the stone open. The words are for one that is safe.
pub(super) fn explain(level: &Level, hero: &Hero, stone: Square) -> Option<Explanation<Direction>> {
    let proofs = proofs(level, hero);
    let is_zero = |&at: &Square| level.tile(at) == Tile::Clue && level.traps_around(at) == 0;
    let safe = Mark::Good(level.coordinates(stone));
    if let Some(zero) = level.around(stone).find(is_zero) {
        let step =
            Explanation::new("zero", "A 0 has no trap round it, so the ticked stone is safe.");
        return Some(
            step.looking("Look at the circled number.", [ring(level, zero)]).showing([safe]),
        );
    }
    let index = proofs.iter().position(|proof| proof.stones.contains(&stone))?;
    let (Proof { clue, inner, .. }, earlier) = (&proofs[index], &proofs[..index]);
    let number = level.traps_around(*clue);
    let is_known = |at: &Square| {
        hero.sees(level, *at) == Tile::Floor || earlier.iter().any(|it| it.stones.contains(at))
    };
    let traps = level
        .around(*clue)
        .filter(|&at| level.tile(at) == Tile::Trap)
        .filter(is_known)
        .collect_vec();
    let source = earlier.iter().find(|proof| traps.iter().any(|at| proof.stones.contains(at)));
    let (technique, second, text) = match (inner, source) {
        (Some(inner), _) => (
            "overlap",
            Some(*inner),
            format!(
                "Every open stone of one number is also the other's, and those use up the {number}. So the ticked stone is safe."
            ),
        ),
        (None, Some(Proof { clue: other, inner: None, stones })) => (
            "clue_met",
            Some(*other),
            format!(
                "One circled number has {} to count, so a cross is a trap. The other, a {number}, is then full, so the ticked stone is safe.",
                if stones.len() == 1 {
                    "only one cracked stone"
                } else {
                    "just enough cracked stones"
                }
            ),
        ),
        (None, _) => (
            "clue_met",
            None,
            format!(
                "The crosses are known traps. They fill this {number}, so the ticked stone is safe."
            ),
        ),
    };
    let look = if second.is_some() {
        "Compare the circled numbers."
    } else {
        "Look at the circled number."
    };
    let focus = [*clue].into_iter().chain(second).map(|at| ring(level, at));
    let crosses = traps.into_iter().map(|at| Mark::Bad(level.coordinates(at)));
    Some(Explanation::new(technique, text).looking(look, focus).showing(crosses).showing([safe]))
}
