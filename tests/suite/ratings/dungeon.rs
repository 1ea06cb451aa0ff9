//! The greedy player, played out on the grid, against what the grades promise of it.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashSet},
};

use itertools::Itertools;
use puzzles::{
    Aim, Direction, Kind, Verdict,
    dungeon::{Dungeon, Level, Tile},
};

use super::features;
use crate::support::{make, solve};

fn find(level: &Level, tile: Tile) -> u16 {
    level.squares().find(|&at| level.tile(at) == tile).unwrap()
}

fn harm_at(level: &Level, square: u16) -> u32 {
    Dungeon::start(level).cost(level, level.tile(square))
}

/// The way of least harm to a square that is wanted, and that harm.
fn mildest_way(
    level: &Level,
    from: u16,
    met: &HashSet<u16>,
    is_wanted: impl Fn(u16) -> bool,
) -> Option<(u32, Vec<Direction>)> {
    let (mut ways, mut seen) = (vec![Vec::new()], HashSet::new());
    let mut waiting = BinaryHeap::from([Reverse((0, 0, from))]);
    while let Some(Reverse((harm, index, at))) = waiting.pop() {
        if is_wanted(at) {
            return Some((harm, ways.swap_remove(index)));
        } else if !seen.insert(at) || level.tile(at) == Tile::Finish {
            continue;
        }
        for (way, next) in
            Direction::ALL.into_iter().filter_map(|way| Some((way, level.beside(at, way)?)))
        {
            let more = if met.contains(&next) { 0 } else { harm_at(level, next) };
            waiting.push(Reverse((harm + more, ways.len(), next)));
            ways.push([&ways[index][..], &[way]].concat());
        }
    }
    None
}

fn greedy_wins(level: &Level) -> bool {
    let (mut hero, mut met) = (Dungeon::start(level), HashSet::new());
    while !Dungeon::is_solved(level, &hero) {
        let is_buff = |at| matches!(level.tile(at), Tile::Buff(_)) && !met.contains(&at);
        let (_, way) = mildest_way(level, hero.at(), &met, is_buff)
            .filter(|(harm, _)| *harm == 0)
            .or_else(|| mildest_way(level, hero.at(), &met, |at| level.tile(at) == Tile::Finish))
            .unwrap();
        for step in way {
            let Ok(next) = Dungeon::apply(level, &hero, step) else { return false };
            hero = next;
            if met.insert(hero.at()) && harm_at(level, hero.at()) > 0 {
                break;
            }
        }
    }
    true
}

#[test]
fn the_greedy_player_fades_through_the_grades_and_best_play_is_short_and_varied() {
    for (grade, wins) in (1..).zip([27..=30, 18..=24, 9..=15, 0..=4, 0..=0]) {
        let levels = (0..30).map(|seed| make::<Dungeon>(grade, seed).puzzle).collect_vec();
        let won = levels.iter().filter(|level| greedy_wins(level)).count();
        assert!(wins.contains(&won), "{won} of 30 at grade {grade}");
        for level in &levels {
            assert!(
                matches!(solve::<Dungeon>(level, Aim::Optimal), Verdict::Solved(way) if way.len() <= 90)
            );
        }
        let pairing = |level: &Level| {
            (level.squares().count(), find(level, Tile::Start), find(level, Tile::Finish))
        };
        assert!(levels.iter().map(pairing).unique().count() >= 24);
    }
}

#[test]
fn small_dungeons_need_exactly_their_ideas() {
    let needs = |health, rows| features::<Dungeon>(&format!("dungeon, health {health}\n{rows}"));
    assert_eq!(needs(5, "S.1.F"), ["fight"]);
    assert_eq!(needs(2, "S.1.F"), ["fight", "last_breath"]);
    assert_eq!(needs(3, "BS.4F"), ["fight", "long_way", "sword", "detour"]);
    assert!(needs(3, "BS1.4F").contains(&"sword_timing"));
}
