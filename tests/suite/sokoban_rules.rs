//! Sokoban's rules, solver and generators, against plain searches that share none of their code.

use std::collections::{HashMap, HashSet};

use proptest::prelude::*;
use puzzles::{
    Aim, Direction, Kind, Playthrough, Verdict,
    search::Budget,
    sokoban::{Cell, Level, Position, Sokoban, Tile, box_destinations, route_box, stuck_boxes},
    wins,
};

use crate::support::{count, make, seeded, solve};

/// Small rooms with walls, boxes and goals anywhere, so most are lost and some are not.
fn rooms() -> impl Strategy<Value = Level> {
    let cells = || Just((0..25).collect::<Vec<usize>>()).prop_shuffle();
    (cells(), cells(), 0..6_usize, 1..4_usize).prop_map(|(order, goal_order, walls, boxes)| {
        let mut letters = [' '; 25];
        for &cell in &order[..walls] {
            letters[cell] = '#';
        }
        // Boxes on the rim are nearly always dead, which would make the cases too easy.
        let inner = order[walls..]
            .iter()
            .filter(|&&cell| (1..4).contains(&(cell % 5)) && (1..4).contains(&(cell / 5)));
        for &cell in inner.take(boxes) {
            letters[cell] = '$';
        }
        let player = *order.iter().rfind(|&&cell| letters[cell] == ' ').unwrap();
        letters[player] = '@';
        for &cell in goal_order.iter().filter(|cell| !order[..walls].contains(cell)).take(boxes) {
            letters[cell] = match letters[cell] {
                '$' => '*',
                '@' => '+',
                _ => '.',
            };
        }
        let rows = letters.chunks(5).map(|row| format!("#{}#", String::from_iter(row)));
        Level::from_rows(
            &["#######".to_owned()]
                .into_iter()
                .chain(rows)
                .chain(["#######".to_owned()])
                .collect::<Vec<_>>(),
        )
        .unwrap()
    })
}

/// The fewest pushes and the number of ways to make them, by trying everything.
fn brute_force(level: &Level, start: Position) -> Option<(u32, u64)> {
    let key = |position: &Position| {
        let mut boxes: Vec<Cell> = position.boxes().to_vec();
        boxes.sort();
        (position.player(), boxes)
    };
    let mut seen = HashSet::from([key(&start)]);
    let mut layer = vec![(start, 1)];
    for pushes in 0.. {
        let ways: u64 = layer
            .iter()
            .filter(|(position, _)| Sokoban::is_solved(level, position))
            .map(|(_, ways)| ways)
            .sum();
        if ways > 0 || layer.is_empty() {
            return (ways > 0).then_some((pushes, ways));
        }
        let mut next = HashMap::new();
        for (position, ways) in layer {
            let (mut visited, mut stack) = (HashSet::from([position.player()]), vec![position]);
            while let Some(here) = stack.pop() {
                for after in Direction::ALL
                    .into_iter()
                    .filter_map(|way| Sokoban::apply(level, &here, way).ok())
                {
                    if after.boxes() == here.boxes() {
                        stack.extend(visited.insert(after.player()).then_some(after));
                    } else if !seen.contains(&key(&after)) {
                        next.entry(key(&after)).or_insert((after, 0)).1 += ways;
                    }
                }
            }
        }
        seen.extend(next.keys().cloned());
        layer = next.into_values().collect();
    }
    unreachable!()
}

fn pushes(level: &Level, moves: &[Direction]) -> u32 {
    Sokoban::tally(level, moves)[0].1
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn both_solvers_and_the_count_agree_with_brute_force(level in rooms()) {
        let truth = brute_force(&level, Sokoban::start(&level));
        prop_assert_eq!(count::<Sokoban>(&level), truth.map_or(0, |(_, ways)| ways));
        for aim in [Aim::Any, Aim::Optimal] {
            match (solve::<Sokoban>(&level, aim), truth) {
                (Verdict::Solved(moves), Some((fewest, _))) => {
                    prop_assert!(wins::<Sokoban>(&level, &moves));
                    prop_assert!(aim == Aim::Any || pushes(&level, &moves) == fewest);
                }
                (verdict, truth) => prop_assert_eq!((verdict, truth), (Verdict::Unsolvable, None)),
            }
        }
    }

    #[test]
    fn play_keeps_the_invariants_and_undo_restores(level in rooms(), ways in prop::collection::vec(0..4_usize, 0..30)) {
        let mut play = Playthrough::<Sokoban>::new(level.clone());
        for way in ways {
            let before = play.state().clone();
            if play.play(&[Direction::ALL[way]]).is_ok() {
                let cells: HashSet<Cell> = play.state().boxes().iter().copied().chain([play.state().player()]).collect();
                prop_assert_eq!(cells.len(), before.boxes().len() + 1);
                prop_assert!(cells.iter().all(|&cell| level.is_floor(cell)));
                play.undo();
                prop_assert_eq!(play.state(), &before);
                play.redo();
            }
        }
        if !stuck_boxes(&level, play.state()).is_empty() {
            prop_assert_eq!(brute_force(&level, play.state().clone()), None);
        }
    }

    #[test]
    fn a_routed_box_arrives_and_no_other_moves(level in rooms()) {
        let start = Sokoban::start(&level);
        let from = start.boxes()[0];
        for target in box_destinations(&level, &start, from) {
            let mut play = Playthrough::<Sokoban>::new(level.clone());
            prop_assert!(play.play(&route_box(&level, &start, from, target).unwrap()).is_ok());
            prop_assert_eq!(play.state().boxes(), [&[target], &start.boxes()[1..]].concat());
        }
    }
}

#[test]
fn generated_levels_are_measured_truly_and_get_harder() {
    let mut median_below = 0;
    for grade in 1..=5 {
        let fewest = (20..23).map(|seed| {
            let made = make::<Sokoban>(grade, seed);
            let (level, start) = (&made.puzzle, Sokoban::start(&made.puzzle));
            assert!(start.boxes().iter().all(|&cell| level.tile(cell) != Tile::Goal));
            assert!(made.metrics["idle_floor"] <= 5.0);
            assert_eq!(made.metrics["pushes"], f64::from(pushes(level, &made.solution)));
            if grade <= 2 {
                assert_eq!(brute_force(level, start).unwrap().0, pushes(level, &made.solution));
            }
            pushes(level, &made.solution)
        });
        let mut fewest: Vec<u32> = fewest.collect();
        assert!(
            fewest.iter().all(|&pushes| (grade > 1 || pushes <= 8) && (grade < 5 || pushes >= 40))
        );
        fewest.sort_unstable();
        assert!(std::mem::replace(&mut median_below, fewest[1]) < fewest[1]);
    }
}

#[test]
fn a_corral_deadlock_is_proven_without_searching_the_rest_of_the_room() {
    let rows = [
        "###########",
        "#  #      #",
        "#  $  $ $ #",
        "# #$ @ $  #",
        "####  ... #",
        "   #  ..  #",
        "   ########",
    ];
    let level = Level::from_rows(&rows).unwrap();
    let mut budget = Budget::unlimited().with_work(20);
    assert_eq!(
        Sokoban::solve(&level, &Sokoban::start(&level), Aim::Optimal, &mut budget),
        Verdict::Unsolvable
    );
}

#[test]
fn reaching_the_memory_cap_is_a_timeout() {
    let level = make::<Sokoban>(4, 0).puzzle;
    for aim in [Aim::Any, Aim::Optimal] {
        let mut budget = Budget::unlimited().with_memory(4000);
        assert_eq!(
            Sokoban::solve(&level, &Sokoban::start(&level), aim, &mut budget),
            Verdict::Timeout
        );
    }
}
